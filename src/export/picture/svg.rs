//! SVG elements, in pixels.

use std::fmt::Write;

use super::{Colour, Style};
use crate::geometry::{Bounds, Point};

/// XML parsers refuse attributes of many megabytes.
const LONGEST_PATH_DATA: usize = 1 << 20;

/// Chains as `<path>` elements. Closed ones are filled together, by the even-odd rule.
pub(super) fn path(
    chains: impl Iterator<Item = impl Iterator<Item = Point>>,
    closed: bool,
    style: Style,
) -> String {
    let mut pieces = vec![String::new()];
    for chain in chains {
        let mut data = pieces.pop().unwrap_or_default();
        for (index, Point { x, y }) in chain.enumerate() {
            _ = write!(data, "{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' });
        }
        if closed {
            data.push('Z');
        }
        let full = !style.is_filled() && data.len() > LONGEST_PATH_DATA;
        pieces.push(data);
        pieces.extend(full.then(String::new));
    }
    let attributes = style.attributes();
    pieces
        .iter()
        .filter(|data| !data.is_empty())
        .map(|data| format!("<path {attributes} d=\"{data}\"/>\n"))
        .collect()
}

pub(super) const END_CLIP: &str = "</svg>\n";

/// What follows, up to [`END_CLIP`], shows only within `window`.
pub(super) fn begin_clip(window: Bounds) -> String {
    let (Point { x, y }, width, height) = (window.min, window.width(), window.height());
    format!(
        "<svg x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\">\n"
    )
}

pub(super) fn circles(centres: impl Iterator<Item = Point>, radius: f64, style: Style) -> String {
    let circle = |Point { x, y }| format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"/>"#);
    format!("<g {}>{}</g>\n", style.attributes(), centres.map(circle).collect::<String>())
}

/// Text that starts at `at`, on its baseline.
pub(super) fn text(at: Point, size: f64, colour: Colour, content: &str) -> String {
    let (Point { x, y }, content) = (at, escaped(content));
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.0}\" fill=\"{}\">{content}</text>\n",
        colour.0
    )
}

/// Text centred on `at`, with a halo that keeps it legible over lines.
pub(super) fn label(at: Point, size: f64, halo: Colour, upright: bool, content: &str) -> String {
    let turn = if upright { " rotate(-90)" } else { "" };
    format!(
        "<text transform=\"translate({:.1} {:.1}){turn}\" y=\"{:.1}\" font-size=\"{size:.0}\" \
         text-anchor=\"middle\" fill=\"{}\" stroke=\"{}\" stroke-width=\"3\" paint-order=\"stroke\">{}</text>\n",
        at.x,
        at.y,
        size * 0.35,
        Colour::INK.0,
        halo.0,
        escaped(content)
    )
}

/// A generous guess, since the viewer chooses the font.
pub(super) fn text_width(content: &str, size: f64) -> f64 {
    content.chars().count() as f64 * size * 0.56
}

fn escaped(text: &str) -> String {
    let allowed = |c: &char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars()
        .filter(allowed)
        .collect::<String>()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
