//! Lengths, viewports, transforms and the outlines of SVG's shapes.

use std::f64::consts::{FRAC_PI_2, TAU};

use svgtypes::{Align, AspectRatio, Length, LengthUnit, NumberListParser, ViewBox};

use super::calc::evaluate;
use super::path;
use super::style::Declared;
use crate::file::{InputError, excerpt};
use crate::formats::drawing::{Affine, Contour};
use crate::geometry::{Bounds, Point};
use crate::map::limits;

pub(super) const SHAPES: [&str; 7] =
    ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];
pub(super) const PIXELS_AN_INCH: f64 = 96.0;
const PIXELS_AN_EM: f64 = 16.0;

/// The sizes, in user units, that percentages and `em` refer to.
#[derive(Debug, Clone, Copy)]
pub(super) struct Viewport {
    pub size: Point,
    em: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Axis {
    X,
    Y,
    Diagonal,
}

fn unreadable(name: &str, value: &str) -> InputError {
    let cause = format!("cannot read {name}={:?}", excerpt(value));
    InputError::new(cause, "correct it, or open the drawing in Inkscape and save it as plain SVG")
}

/// The unit of a length that is given and is no percentage.
pub(super) fn unit(own: &Declared, name: &str) -> Option<LengthUnit> {
    let text = own.get(name).filter(|_| !own.is(name, "auto"))?;
    let unit = text.to_ascii_lowercase().replace(' ', "").parse().map(|length: Length| length.unit);
    Some(unit.unwrap_or(LengthUnit::None)).filter(|_| !text.contains('%'))
}

impl Viewport {
    pub fn new(size: Point) -> Self {
        Self { size, em: PIXELS_AN_EM }
    }

    /// Within an element that may have a font size. Keywords such as `large` change nothing.
    pub fn with_font(self, own: &Declared) -> Self {
        let of_font = Self { size: Point::new(self.em, self.em), ..self };
        let em = of_font.size(own, "font-size", Axis::X).ok().flatten();
        Self { em: em.unwrap_or(self.em), ..self }
    }

    pub fn resized(self, size: Point) -> Self {
        Self { size, ..self }
    }

    pub fn pixels(self, length: Length, axis: Axis) -> f64 {
        let unit = match (length.unit, axis) {
            (LengthUnit::None | LengthUnit::Px, _) => 1.0,
            (LengthUnit::In, _) => PIXELS_AN_INCH,
            (LengthUnit::Cm, _) => PIXELS_AN_INCH / 2.54,
            (LengthUnit::Mm, _) => PIXELS_AN_INCH / 25.4,
            (LengthUnit::Pt, _) => PIXELS_AN_INCH / 72.0,
            (LengthUnit::Pc, _) => PIXELS_AN_INCH / 6.0,
            (LengthUnit::Em, _) => self.em,
            (LengthUnit::Ex, _) => self.em / 2.0,
            (LengthUnit::Percent, Axis::X) => self.size.x / 100.0,
            (LengthUnit::Percent, Axis::Y) => self.size.y / 100.0,
            (LengthUnit::Percent, Axis::Diagonal) => self.size.length() / 2f64.sqrt() / 100.0,
        };
        length.number * unit
    }

    /// In user units, of a length or a `calc()`.
    pub fn value(self, text: &str, axis: Axis) -> Option<f64> {
        let measure = |text: &str| match text.strip_suffix("rem") {
            Some(number) => Some(number.parse::<f64>().ok()? * PIXELS_AN_EM),
            None => Some(self.pixels(text.parse().ok()?, axis)),
        };
        let text = text.to_ascii_lowercase();
        let value =
            evaluate(&if text.contains('(') { text } else { text.replace(' ', "") }, &measure);
        value.filter(|value| value.abs() <= Point::LIMIT)
    }

    pub fn length(self, own: &Declared, name: &str, axis: Axis) -> Result<Option<f64>, InputError> {
        let text = own.get(name).filter(|_| !own.is(name, "auto"));
        text.map(|text| self.value(text, axis).ok_or_else(|| unreadable(name, text))).transpose()
    }

    /// A length that may not be negative.
    pub fn size(self, own: &Declared, name: &str, axis: Axis) -> Result<Option<f64>, InputError> {
        match self.length(own, name, axis)? {
            Some(..0.0) => Err(unreadable(name, own.get(name).unwrap_or_default())),
            size => Ok(size),
        }
    }

    pub fn point(self, own: &Declared, x: &str, y: &str) -> Result<Point, InputError> {
        let (x, y) = (self.length(own, x, Axis::X)?, self.length(own, y, Axis::Y)?);
        Ok(Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0)))
    }

    /// An element's `width` and `height`, or else those of `default`.
    pub fn extent(self, own: &Declared, default: Point) -> Result<Point, InputError> {
        let (x, y) = (self.size(own, "width", Axis::X)?, self.size(own, "height", Axis::Y)?);
        Ok(Point::new(x.unwrap_or(default.x), y.unwrap_or(default.y)))
    }

    /// The transform into a new viewport of `size`, and that viewport in its own units.
    pub fn open(self, own: &Declared, size: Point) -> Result<(Affine, Self), InputError> {
        let Some(view) = view_box(own)? else {
            return Ok((Affine::identity(), Self { size, ..self }));
        };
        let ratio = own.get("preserveAspectRatio").and_then(|text| text.parse().ok());
        let AspectRatio { align, slice, .. } = ratio.unwrap_or_default();
        let (x, y) = (size.x / view.w, size.y / view.h);
        let even = if slice { x.max(y) } else { x.min(y) };
        let (x, y) = if align == Align::None { (x, y) } else { (even, even) };
        let (right, down) = match align {
            Align::None | Align::XMinYMin => (0.0, 0.0),
            Align::XMidYMin => (0.5, 0.0),
            Align::XMaxYMin => (1.0, 0.0),
            Align::XMinYMid => (0.0, 0.5),
            Align::XMidYMid => (0.5, 0.5),
            Align::XMaxYMid => (1.0, 0.5),
            Align::XMinYMax => (0.0, 1.0),
            Align::XMidYMax => (0.5, 1.0),
            Align::XMaxYMax => (1.0, 1.0),
        };
        let slack = Point::new((size.x - view.w * x) * right, (size.y - view.h * y) * down);
        let fit =
            Affine::shift(slack) * Affine::scale(x, y) * Affine::shift(-Point::new(view.x, view.y));
        Ok((fit, Self { size: Point::new(view.w, view.h), ..self }))
    }

    /// The outlines of the shape called `kind`, and its radius if it is a circle.
    pub fn outlines(
        self,
        kind: &str,
        own: &Declared,
    ) -> Result<(Vec<Contour>, Option<f64>), InputError> {
        let radii = || -> Result<Point, InputError> {
            let (x, y) = (self.size(own, "rx", Axis::X)?, self.size(own, "ry", Axis::Y)?);
            Ok(Point::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
        };
        let contour = match kind {
            "path" => return Ok((path::contours(own.get("d").unwrap_or_default())?, None)),
            "rect" => {
                rect(self.point(own, "x", "y")?, self.extent(own, Point::default())?, radii()?)
            }
            "line" => {
                let ends = [self.point(own, "x1", "y1")?, self.point(own, "x2", "y2")?];
                Some(Contour::through(&ends, false))
            }
            "circle" | "ellipse" => {
                let r = self.size(own, "r", Axis::Diagonal)?.unwrap_or(0.0);
                let Point { x, y } = if kind == "circle" { Point::new(r, r) } else { radii()? };
                let frame = Affine::shift(self.point(own, "cx", "cy")?) * Affine::scale(x, y);
                let outline = (x > 0.0 && y > 0.0).then(|| Contour::arc(frame, 0.0, TAU));
                return Ok((Vec::from_iter(outline), (x == y).then_some(x)));
            }
            _ => {
                let points = points(own.get("points").unwrap_or_default())?;
                (points.len() > 1).then(|| Contour::through(&points, kind == "polygon"))
            }
        };
        Ok((Vec::from_iter(contour), None))
    }
}

pub(super) fn view_box(own: &Declared) -> Result<Option<ViewBox>, InputError> {
    own.get("viewBox").map(|text| text.parse().map_err(|_| unreadable("viewBox", text))).transpose()
}

fn points(text: &str) -> Result<Vec<Point>, InputError> {
    let numbers = NumberListParser::from(text).take(2 * limits::VERTICES + 2);
    let numbers = numbers.collect::<Result<Vec<f64>, _>>().ok().filter(|all| all.len() % 2 == 0);
    let numbers = numbers.ok_or_else(|| unreadable("points", text))?;
    Ok(numbers.chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect())
}

fn rect(corner: Point, size: Point, radii: Point) -> Option<Contour> {
    if size.x <= 0.0 || size.y <= 0.0 {
        return None;
    }
    let radii = Point::new(radii.x.min(size.x / 2.0), radii.y.min(size.y / 2.0));
    if radii.x == 0.0 || radii.y == 0.0 {
        return Some(Contour::through(&Bounds::at(corner).with(corner + size).ring(), true));
    }
    let centres = Bounds { min: corner + radii, max: corner + size - radii }.ring();
    let ways = [(-1.0, 0.0), (0.0, -1.0), (1.0, 0.0), (0.0, 1.0)].map(|(x, y)| Point::new(x, y));
    let mut contour = Contour::at(centres[0] - Point::new(radii.x, 0.0));
    for (centre, way) in centres.into_iter().zip(ways) {
        let frame = Affine::shift(centre) * Affine::scale(radii.x, radii.y);
        contour.line_to(frame.apply(way));
        contour.arc_to(frame, way.angle(), FRAC_PI_2, frame.apply(way.left()));
    }
    contour.closed = true;
    Some(contour)
}
