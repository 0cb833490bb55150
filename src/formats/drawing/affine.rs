//! Affine transforms of the plane.

use std::ops::Mul;

use nalgebra::{Matrix2, Vector2};

use crate::geometry::Point;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in super::super) struct Affine {
    linear: Matrix2<f64>,
    translation: Vector2<f64>,
}

impl Affine {
    /// Takes the unit vectors to `x` and `y`, and the origin to `origin`.
    pub fn new(x: Point, y: Point, origin: Point) -> Self {
        Self {
            linear: Matrix2::new(x.x, y.x, x.y, y.y),
            translation: Vector2::new(origin.x, origin.y),
        }
    }

    pub fn identity() -> Self {
        Self::scale(1.0, 1.0)
    }

    pub fn shift(by: Point) -> Self {
        Self::new(Point::new(1.0, 0.0), Point::new(0.0, 1.0), by)
    }

    pub fn scale(x: f64, y: f64) -> Self {
        Self::new(Point::new(x, 0.0), Point::new(0.0, y), Point::default())
    }

    pub fn turn(radians: f64) -> Self {
        let along = Point::from_angle(radians);
        Self::new(along, along.left(), Point::default())
    }

    pub fn apply(self, p: Point) -> Point {
        let moved = self.linear * Vector2::new(p.x, p.y) + self.translation;
        Point::new(moved.x, moved.y)
    }

    /// The least and the most that it stretches a length: its singular values.
    pub fn stretch(self) -> (f64, f64) {
        let [[m11, m21], [m12, m22]] = self.linear.into();
        let turning = (m11 + m22).hypot(m21 - m12) / 2.0;
        let mirroring = (m11 - m22).hypot(m21 + m12) / 2.0;
        ((turning - mirroring).abs(), turning + mirroring)
    }

    /// The scale of a transform that keeps circles round, to the digits that files have.
    pub fn even_scale(self) -> Option<f64> {
        let (least, most) = self.stretch();
        (most - least <= most * 1e-6).then_some(most)
    }
}

/// `a * b` applies `b` first.
impl Mul for Affine {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            linear: self.linear * other.linear,
            translation: self.linear * other.translation + self.translation,
        }
    }
}
