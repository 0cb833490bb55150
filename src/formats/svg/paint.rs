//! The inherited properties that decide what ground an element covers.

use svgtypes::Color;

use super::css::pieces;
use super::document::Links;
use super::geometry::{Axis, Viewport};
use super::style::Declared;
use crate::formats::colour::Colour;
use crate::formats::drawing::{Cap, FillRule, Join, Look, Pen};

/// Beyond this a mitre is bevelled, whatever the file allows.
const LONGEST_MITRE: f64 = 1000.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Ink {
    None,
    Current,
    Plain(Color),
    /// A gradient, a pattern, or a colour in a space that is not known here.
    Other,
}

const BLACK: Ink = Ink::Plain(Color { red: 0, green: 0, blue: 0, alpha: 255 });

#[derive(Debug, Clone, Copy)]
pub(super) struct Paint {
    pub visible: bool,
    pub markers: bool,
    /// In a clip path, shapes count by their outlines, however they are painted.
    pub is_clip: bool,
    /// Of the fill and the stroke.
    inks: [Ink; 2],
    opacities: [f64; 2],
    /// What `currentColor` is.
    current: Ink,
    /// Of the groups round it, all together.
    opacity: f64,
    /// Whether a filter, a mask or a blend may let what is beneath show through.
    is_blended: bool,
    rule: FillRule,
    width: f64,
    cap: Cap,
    join: Join,
    mitre_limit: f64,
}

impl Paint {
    pub const INITIAL: Self = Self {
        visible: true,
        markers: false,
        is_clip: false,
        inks: [BLACK, Ink::None],
        opacities: [1.0; 2],
        current: BLACK,
        opacity: 1.0,
        is_blended: false,
        rule: FillRule::NonZero,
        width: 1.0,
        cap: Cap::Butt,
        join: Join::Mitre(f64::INFINITY),
        mitre_limit: 4.0,
    };

    /// The paint of a child that declares `own`.
    pub fn with(mut self, own: &Declared, viewport: Viewport, links: &Links) -> Self {
        let keyword = |name| own.get(name).map(str::to_ascii_lowercase);
        let coloured = |name| keyword(name).map(|text| text != "none" && text != "normal");
        for (layer, [ink, opacity]) in
            [["fill", "fill-opacity"], ["stroke", "stroke-opacity"]].into_iter().enumerate()
        {
            let paint = own.get(ink).map(|text| or_fallback(text, links).to_ascii_lowercase());
            self.inks[layer] = paint.and_then(|text| Ink::parse(&text)).unwrap_or(self.inks[layer]);
            self.opacities[layer] =
                own.get(opacity).and_then(share).unwrap_or(self.opacities[layer]);
        }
        let current = keyword("color").and_then(|text| Ink::parse(&text));
        self.current = current.filter(|&ink| ink != Ink::Current).unwrap_or(self.current);
        self.opacity *= own.get("opacity").and_then(share).unwrap_or(1.0);
        self.is_blended |= ["filter", "mask", "mix-blend-mode"]
            .into_iter()
            .any(|name| coloured(name) == Some(true));
        self.visible = keyword("visibility").map_or(self.visible, |word| word == "visible");
        let markers = ["marker", "marker-start", "marker-mid", "marker-end"].map(coloured);
        self.markers = markers.into_iter().flatten().reduce(|a, b| a || b).unwrap_or(self.markers);
        self.rule = match keyword(if self.is_clip { "clip-rule" } else { "fill-rule" }).as_deref() {
            Some("evenodd") => FillRule::EvenOdd,
            Some("nonzero") => FillRule::NonZero,
            _ => self.rule,
        };
        self.cap = match keyword("stroke-linecap").as_deref() {
            Some("butt") => Cap::Butt,
            Some("square") => Cap::Square,
            Some("round") => Cap::Round,
            _ => self.cap,
        };
        self.join = match keyword("stroke-linejoin").as_deref() {
            Some("round") => Join::Round,
            Some("bevel") => Join::Mitre(1.0),
            Some(_) => Self::INITIAL.join,
            None => self.join,
        };
        let limit = own.get("stroke-miterlimit").and_then(|text| text.parse::<f64>().ok());
        self.mitre_limit =
            limit.filter(|&l| l >= 1.0).unwrap_or(self.mitre_limit).min(LONGEST_MITRE);
        self.width =
            viewport.size(own, "stroke-width", Axis::Diagonal).ok().flatten().unwrap_or(self.width);
        self
    }

    pub fn for_a_clip(self) -> Self {
        Self { is_clip: true, ..self }
    }

    fn ink(self, layer: usize) -> Ink {
        if self.inks[layer] == Ink::Current { self.current } else { self.inks[layer] }
    }

    /// From 0 where it is not painted, to 1 where it is opaque.
    fn cover(self, layer: usize) -> f64 {
        let alpha = match self.ink(layer) {
            Ink::None => 0.0,
            Ink::Plain(colour) => f64::from(colour.alpha) / 255.0,
            _ => 1.0,
        };
        alpha * self.opacities[layer] * self.opacity
    }

    /// Of the fill or else of the stroke, as the file gives it.
    pub fn colour(self, filled: bool) -> Option<Colour> {
        let Ink::Plain(Color { red, green, blue, .. }) = self.ink(usize::from(!filled)) else {
            return None;
        };
        Some(Colour([red, green, blue]))
    }

    pub fn look(self, filled: bool) -> Look {
        let seen = |layer: usize| {
            let colour = self.colour(layer == 0).filter(|_| self.cover(layer) > 0.0);
            colour.map(|colour| colour.on_paper((255.0 * self.cover(layer)).round() as u8))
        };
        let opaque = !self.is_blended
            && self.colour(filled).is_some()
            && self.cover(usize::from(!filled)) > 0.95;
        Look {
            fill: seen(0).filter(|_| filled),
            stroke: seen(1),
            opaque,
            is_plain: filled && self.ink(0) == self.ink(1),
        }
    }

    pub fn fill(self) -> Option<FillRule> {
        (self.is_clip || self.cover(0) > 0.0).then_some(self.rule)
    }

    pub fn pen(self) -> Option<Pen> {
        let join = match self.join {
            Join::Mitre(limit) => Join::Mitre(limit.min(self.mitre_limit)),
            other => other,
        };
        let pen = Pen { width: self.width, transformed: true, cap: self.cap, join };
        (!self.is_clip && self.cover(1) > 0.0 && self.width > 0.0).then_some(pen)
    }
}

impl Ink {
    /// Of a colour for each theme, as draw.io gives, the one on white paper. None if it is inherited.
    fn parse(text: &str) -> Option<Self> {
        let light = text.strip_prefix("light-dark(").and_then(|both| pieces(both, ',').next());
        Some(match light.unwrap_or(text) {
            "unset" => return None,
            "none" => Self::None,
            "currentcolor" => Self::Current,
            text => text.parse().map_or(Self::Other, Self::Plain),
        })
    }
}

/// A paint that names a gradient or a pattern which the file lacks is what follows that name.
fn or_fallback<'a>(paint: &'a str, links: &Links) -> &'a str {
    match paint.split_once(')') {
        Some((server, fallback))
            if paint.starts_with("url(")
                && !fallback.trim().is_empty()
                && links.named_by(server).is_none() =>
        {
            fallback.trim()
        }
        _ => paint,
    }
}

fn share(text: &str) -> Option<f64> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    number.parse().ok().filter(|n: &f64| !n.is_nan()).map(|n| (n / whole).clamp(0.0, 1.0))
}
