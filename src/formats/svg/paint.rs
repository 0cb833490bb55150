//! The inherited properties that decide what ground an element covers.

use svgtypes::Color;

use super::css::pieces;
use super::geometry::{Axis, Viewport};
use super::style::Declared;
use crate::file::InputError;
use crate::formats::drawing::{Cap, FillRule, Join, Pen};

/// Beyond this a mitre is bevelled, whatever the file allows.
const LONGEST_MITRE: f64 = 1000.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Paint {
    pub visible: bool,
    pub markers: bool,
    /// Whether each has a colour, and whether it has any opacity.
    fill: [bool; 2],
    stroke: [bool; 2],
    /// Of the fill and the stroke, where they are plain.
    colours: [Option<Color>; 2],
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
        fill: [true, true],
        stroke: [false, true],
        colours: [Some(Color { red: 0, green: 0, blue: 0, alpha: 255 }), None],
        rule: FillRule::NonZero,
        width: 1.0,
        cap: Cap::Butt,
        join: Join::Mitre(f64::INFINITY),
        mitre_limit: 4.0,
    };

    /// The paint of a child that declares `own`.
    pub fn with(mut self, own: &Declared, viewport: Viewport) -> Result<Self, InputError> {
        let keyword = |name| own.get(name).map(str::to_ascii_lowercase);
        let opaque = |name| own.get(name).map(has_opacity);
        let coloured = |name| {
            let clear = |text: &str| plain_colour(text).is_some_and(|colour| colour.alpha == 0);
            keyword(name).map(|text| text != "none" && !clear(&text))
        };
        for (layer, colour, opacity) in [
            (&mut self.fill, "fill", "fill-opacity"),
            (&mut self.stroke, "stroke", "stroke-opacity"),
        ] {
            *layer = [coloured(colour).unwrap_or(layer[0]), opaque(opacity).unwrap_or(layer[1])];
        }
        for (colour, name) in self.colours.iter_mut().zip(["fill", "stroke"]) {
            *colour = own.get(name).map_or(*colour, plain_colour);
        }
        self.visible = keyword("visibility").map_or(self.visible, |word| word == "visible");
        let markers = ["marker", "marker-start", "marker-mid", "marker-end"].map(coloured);
        self.markers = markers.into_iter().flatten().reduce(|a, b| a || b).unwrap_or(self.markers);
        self.rule = match keyword("fill-rule").as_deref() {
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
        self.width = viewport.size(own, "stroke-width", Axis::Diagonal)?.unwrap_or(self.width);
        Ok(self)
    }

    /// The colour of the fill or else of the stroke, as `#rrggbb`.
    pub fn colour(self, filled: bool) -> Option<String> {
        let Color { red, green, blue, .. } = self.colours[usize::from(!filled)]?;
        Some(format!("#{red:02x}{green:02x}{blue:02x}"))
    }

    pub fn fill(self) -> Option<FillRule> {
        (self.fill == [true, true]).then_some(self.rule)
    }

    pub fn pen(self) -> Option<Pen> {
        let join = match self.join {
            Join::Mitre(limit) => Join::Mitre(limit.min(self.mitre_limit)),
            other => other,
        };
        let pen = Pen { width: self.width, transformed: true, cap: self.cap, join };
        (self.stroke == [true, true] && self.width > 0.0).then_some(pen)
    }
}

/// Of a colour for each theme, as draw.io gives, the one on white paper.
fn plain_colour(text: &str) -> Option<Color> {
    let light = text.strip_prefix("light-dark(").and_then(|both| pieces(both, ',').next());
    light.unwrap_or(text).parse().ok()
}

pub(super) fn has_opacity(text: &str) -> bool {
    !text.trim_end_matches('%').parse::<f64>().is_ok_and(|opacity| opacity <= 0.0)
}
