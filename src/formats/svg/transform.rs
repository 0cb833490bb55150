//! An element's own transform, as the attribute or CSS gives it.

use svgtypes::{Length, LengthUnit, TransformOrigin};

use super::calc::evaluate;
use super::css::pieces;
use super::geometry::{Axis, Viewport};
use super::style::Declared;
use crate::formats::drawing::Affine;
use crate::geometry::{Bounds, Point};

/// CSS applies these in this order.
const PROPERTIES: [&str; 4] = ["translate", "rotate", "scale", "transform"];

/// Whether the transform refers to the box round the element itself.
pub(super) fn needs_box(own: &Declared) -> bool {
    own.get("transform-box").is_some()
        && !own.is("transform-box", "view-box")
        && PROPERTIES.iter().any(|name| own.get(name).is_some())
}

/// None if it is not valid. Percentages and the origin refer to `frame`.
pub(super) fn transform(own: &Declared, viewport: Viewport, frame: Bounds) -> Option<Affine> {
    let viewport = viewport.resized(frame.max - frame.min);
    let mut whole = None;
    for name in PROPERTIES.into_iter().filter(|name| !own.is(name, "none")) {
        let Some(text) = own.get(name).map(str::to_ascii_lowercase) else { continue };
        let calls = if name == "transform" { text } else { format!("{name}({text})") };
        for call in pieces(&calls, ')') {
            let (function, arguments) = call.trim_start_matches([',', ' ']).split_once('(')?;
            whole = Some(
                whole.unwrap_or(Affine::identity()) * step(function.trim(), arguments, viewport)?,
            );
        }
    }
    let Some(whole) = whole else { return Some(Affine::identity()) };
    let origin = own.get("transform-origin").and_then(|text| text.parse::<TransformOrigin>().ok());
    let offsets = origin.map_or([Length::new(0.0, LengthUnit::None); 2], |origin| {
        [origin.x_offset, origin.y_offset]
    });
    let pivot = frame.min
        + Point::new(viewport.pixels(offsets[0], Axis::X), viewport.pixels(offsets[1], Axis::Y));
    Some(Affine::shift(pivot) * whole * Affine::shift(-pivot))
}

fn step(function: &str, arguments: &str, viewport: Viewport) -> Option<Affine> {
    // The attribute may run its numbers together, as in `1-2`.
    let plain = svgtypes::NumberListParser::from(arguments)
        .take(17)
        .map(|number| Some(number.ok()?.to_string()));
    let spaced = || {
        pieces(arguments, ',')
            .flat_map(|piece| pieces(piece, ' '))
            .take(17)
            .map(str::to_owned)
            .collect()
    };
    let arguments: Vec<String> = plain.collect::<Option<_>>().unwrap_or_else(spaced);
    let length = |k: usize, axis| viewport.value(arguments.get(k)?, axis);
    let number =
        |k: usize| viewport.resized(Point::new(1.0, 1.0)).value(arguments.get(k)?, Axis::X);
    let angle = |k: usize| evaluate(arguments.get(k)?, &degrees).map(f64::to_radians);
    let shift = |x, y| Affine::shift(Point::new(x, y));
    let skew = |x: f64, y: f64| {
        Affine::new(Point::new(1.0, y.tan()), Point::new(x.tan(), 1.0), Point::default())
    };
    let column = |k: usize| Some(Point::new(number(k)?, number(k + 1)?));
    Some(match (function, arguments.len()) {
        ("matrix", 6) => Affine::new(column(0)?, column(2)?, column(4)?),
        ("matrix3d", 16) => Affine::new(column(0)?, column(4)?, column(12)?),
        ("translate" | "translatex", 1) => shift(length(0, Axis::X)?, 0.0),
        ("translatey", 1) => shift(0.0, length(0, Axis::Y)?),
        ("translate" | "translate3d", 2 | 3) => shift(length(0, Axis::X)?, length(1, Axis::Y)?),
        ("translatez" | "scalez", 1) => Affine::identity(),
        ("scale", 1) => Affine::scale(number(0)?, number(0)?),
        ("scale" | "scale3d", 2 | 3) => Affine::scale(number(0)?, number(1)?),
        ("scalex", 1) => Affine::scale(number(0)?, 1.0),
        ("scaley", 1) => Affine::scale(1.0, number(0)?),
        ("rotate" | "rotatez", 1) => Affine::turn(angle(0)?),
        ("rotate", 3) => {
            let (x, y) = (length(1, Axis::X)?, length(2, Axis::Y)?);
            shift(x, y) * Affine::turn(angle(0)?) * shift(-x, -y)
        }
        ("rotatex", 1) => Affine::scale(1.0, angle(0)?.cos()),
        ("rotatey", 1) => Affine::scale(angle(0)?.cos(), 1.0),
        ("skew" | "skewx", 1) => skew(angle(0)?, 0.0),
        ("skewy", 1) => skew(0.0, angle(0)?),
        ("skew", 2) => skew(angle(0)?, angle(1)?),
        _ => return None,
    })
}

fn degrees(text: &str) -> Option<f64> {
    let units =
        [("deg", 1.0), ("grad", 0.9), ("rad", 1f64.to_degrees()), ("turn", 360.0), ("", 1.0)];
    let (number, factor) =
        units.into_iter().find_map(|(unit, factor)| Some((text.strip_suffix(unit)?, factor)))?;
    Some(number.parse::<f64>().ok()? * factor)
}
