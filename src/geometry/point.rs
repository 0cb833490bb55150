//! Points of the plane, which also serve as vectors.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use serde::{Deserialize, Serialize};

/// A point of the plane: x to the right, y up. In JSON it is `[x, y]`.
#[derive(Debug, Default, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "[x: number, y: number]"))]
pub struct Point {
    /// Distance to the right of the origin.
    pub x: f64,
    /// Distance above the origin.
    pub y: f64,
}

impl Point {
    /// The largest coordinate that a map or a query may have.
    pub const LIMIT: f64 = 1e12;
    /// Smaller coordinates count as zero, which keeps the exact predicates from underflowing.
    const SMALLEST: f64 = 1e-40;

    /// The point at `x`, `y`.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The Euclidean distance to `other`.
    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The unit vector at `radians` counter-clockwise from +x.
    pub(crate) fn from_angle(radians: f64) -> Self {
        let (sin, cos) = radians.sin_cos();
        Self::new(cos, sin)
    }

    /// Radians counter-clockwise from +x.
    pub(crate) fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    #[inline]
    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    #[inline]
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Rounded: for measuring. Decisions go through [`super::side`].
    #[inline]
    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// This vector turned a quarter to the left.
    pub(crate) fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// Turned by the angle of the unit vector `by`.
    pub(crate) fn rotated(self, by: Self) -> Self {
        by * self.x + by.left() * self.y
    }

    /// In the frame at `origin` whose +x is the unit vector `facing`.
    pub(crate) fn seen_from(self, origin: Self, facing: Self) -> Self {
        Self::new(facing.dot(self - origin), facing.cross(self - origin))
    }

    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        Self::new(self.x / length, self.y / length)
    }

    /// The point a `fraction` of the way to `other`.
    pub(crate) fn lerp(self, other: Self, fraction: f64) -> Self {
        self + (other - self) * fraction
    }

    /// The larger coordinate, without its sign.
    pub(crate) fn magnitude(self) -> f64 {
        self.x.abs().max(self.y.abs())
    }

    /// Whether both coordinates are finite and within [`Self::LIMIT`].
    #[inline]
    pub(crate) fn in_range(self) -> bool {
        self.x.abs() <= Self::LIMIT && self.y.abs() <= Self::LIMIT
    }

    /// The same point with vanishing coordinates, and -0, as 0.
    #[inline]
    pub(crate) fn flushed(self) -> Self {
        let flush = |value: f64| if value.abs() < Self::SMALLEST { 0.0 } else { value };
        Self::new(flush(self.x), flush(self.y))
    }

    /// Orders by x, then y: a symbolic shear under which no two points share an x.
    #[inline]
    pub(crate) fn order(self, other: Self) -> Ordering {
        (self.x, self.y).partial_cmp(&(other.x, other.y)).unwrap_or(Ordering::Equal)
    }

    /// Equal for equal points, for hashing.
    pub(crate) fn key(self) -> [u64; 2] {
        [(self.x + 0.0).to_bits(), (self.y + 0.0).to_bits()]
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.x, self.y)
    }
}

impl Add for Point {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Neg for Point {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}
