//! The boundary of a hatch.

use std::iter::Peekable;

use super::entities::{plane, sweep};
use super::records::Record;
use super::spline::from_controls;
use crate::file::InputError;
use crate::formats::drawing::{Affine, Contour, Figure, FillRule, Role};
use crate::geometry::Point;

const POLYLINE_PATH: u32 = 2;
const TEXT_BOX: u32 = 8;

/// The pairs of a record, which must be read in order, since its codes come again and again.
struct Cursor<'a, I: Iterator> {
    record: Record<'a>,
    pairs: Peekable<I>,
}

pub(super) fn hatch(record: Record) -> Result<Figure, InputError> {
    let mut cursor = Cursor { record, pairs: record.pairs().peekable() };
    let mut contours = Vec::new();
    while let Some((_, flags)) = cursor.pairs.find(|pair| pair.0 == 92) {
        let flags = record.parse(flags)? as u32;
        let is_polyline = flags & POLYLINE_PATH != 0 || record.is("MPOLYGON");
        let mut contour = if is_polyline { cursor.polyline()? } else { cursor.edges()? };
        contour.iter_mut().for_each(|contour| contour.closed = true);
        contours.extend(contour.filter(|_| flags & TEXT_BOX == 0));
    }
    let is_solid = record.flags(if record.is("MPOLYGON") { 71 } else { 70 })? == 1;
    Ok(Figure {
        role: Role::Hatch { patterned: !is_solid },
        fill: Some(FillRule::EvenOdd),
        transform: plane(record)?,
        ..Figure::new(contours, record.offset())
    })
}

impl<'a, I: Iterator<Item = (i32, &'a str)>> Cursor<'a, I> {
    fn optional(&mut self, code: i32) -> Result<Option<f64>, InputError> {
        self.pairs.next_if(|pair| pair.0 == code).map(|pair| self.record.parse(pair.1)).transpose()
    }

    fn number(&mut self, code: i32) -> Result<f64, InputError> {
        self.optional(code)?.ok_or_else(|| {
            self.record.invalid(&format!("lacks a group code {code} in its boundary"))
        })
    }

    fn point(&mut self, code: i32) -> Result<Point, InputError> {
        let point = Point::new(self.number(code)?, self.number(code + 10)?);
        self.optional(code + 20).map(|_| point)
    }

    fn polyline(&mut self) -> Result<Option<Contour>, InputError> {
        while self.pairs.next_if(|pair| matches!(pair.0, 72 | 73)).is_some() {}
        let (mut contour, mut bulge) = (None::<Contour>, 0.0);
        for _ in 0..self.number(93)? as u32 {
            let at = self.point(10)?;
            match &mut contour {
                Some(contour) => contour.bulge_to(bulge, at),
                None => contour = Some(Contour::at(at)),
            }
            bulge = self.optional(42)?.unwrap_or(0.0);
        }
        contour.iter_mut().for_each(|contour| contour.bulge_to(bulge, contour.start));
        Ok(contour)
    }

    /// Programs do not always give each edge the way that the boundary runs.
    fn edges(&mut self) -> Result<Option<Contour>, InputError> {
        let mut whole = None::<Contour>;
        for index in 0..self.number(93)? as u32 {
            let edge = self.edge()?;
            let gap = |from: Point| from.distance(edge.start).min(from.distance(edge.end()));
            let Some(whole) = &mut whole else {
                whole = Some(edge);
                continue;
            };
            if index == 1 && gap(whole.start) < gap(whole.end()) / 2.0 {
                let first = std::mem::replace(whole, Contour::at(whole.end()));
                whole.append(&first, true);
            }
            let backwards = whole.end().distance(edge.end()) < whole.end().distance(edge.start);
            whole.line_to(if backwards { edge.end() } else { edge.start });
            whole.append(&edge, backwards);
        }
        Ok(whole)
    }

    fn edge(&mut self) -> Result<Contour, InputError> {
        match self.number(72)? as u32 {
            1 => Ok(Contour::through(&[self.point(10)?, self.point(11)?], false)),
            kind @ (2 | 3) => {
                let centre = self.point(10)?;
                let (major, ratio) = if kind == 2 {
                    (Point::new(self.number(40)?, 0.0), 1.0)
                } else {
                    (self.point(11)?, self.number(40)?)
                };
                // An ellipse has true angles here, and a clockwise arc has its angles mirrored.
                let parameter = |degrees: f64| {
                    degrees.to_radians().sin().atan2(ratio * degrees.to_radians().cos())
                };
                let (from, to) = (self.number(50)?, self.number(51)?);
                let way = if self.optional(73)? == Some(0.0) { -1.0 } else { 1.0 };
                let (from, to) = if (to - from).abs() > 359.99 {
                    (0.0, 0.0)
                } else {
                    (parameter(from), parameter(to))
                };
                Ok(Contour::arc(
                    Affine::new(major, major.left() * (ratio * way), centre),
                    from,
                    sweep(from, to),
                ))
            }
            4 => self.spline(),
            _ => Err(self.record.invalid("has an edge of no known kind")),
        }
    }

    fn spline(&mut self) -> Result<Contour, InputError> {
        let (mut degree, mut knots, mut points, mut weights) =
            (0, Vec::new(), Vec::new(), Vec::new());
        while let Some(&(code @ (94 | 73 | 74 | 95 | 96 | 40 | 10 | 42 | 97 | 11..=13), _)) =
            self.pairs.peek()
        {
            match code {
                94 => degree = self.number(code)? as usize,
                40 => knots.push(self.number(code)?),
                42 => weights.push(self.number(code)?),
                10 => points.push(self.point(code)?),
                11..=13 => _ = self.point(code)?,
                _ => _ = self.number(code)?,
            }
        }
        from_controls(self.record, degree, &knots, points, weights)
    }
}
