//! Upright rectangles.

use super::Point;

/// A rectangle with level and upright sides.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    /// The lower left corner.
    pub min: Point,
    /// The upper right corner.
    pub max: Point,
}

impl Bounds {
    pub(crate) fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    /// The least rectangle that holds the points, if there are any.
    pub(crate) fn of(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = Self::at(points.next()?);
        Some(points.fold(first, Self::with))
    }

    #[inline]
    pub(crate) fn with(self, point: Point) -> Self {
        Self {
            min: Point::new(self.min.x.min(point.x), self.min.y.min(point.y)),
            max: Point::new(self.max.x.max(point.x), self.max.y.max(point.y)),
        }
    }

    pub(crate) fn padded(self, by: f64) -> Self {
        Self { min: self.min - Point::new(by, by), max: self.max + Point::new(by, by) }
    }

    /// The size along x.
    pub fn width(self) -> f64 {
        self.max.x - self.min.x
    }

    /// The size along y.
    pub fn height(self) -> f64 {
        self.max.y - self.min.y
    }

    /// The longer side.
    pub(crate) fn extent(self) -> f64 {
        self.width().max(self.height())
    }

    pub(crate) fn centre(self) -> Point {
        self.min.lerp(self.max, 0.5)
    }

    pub(crate) fn clamp(self, p: Point) -> Point {
        Point::new(p.x.clamp(self.min.x, self.max.x), p.y.clamp(self.min.y, self.max.y))
    }

    pub(crate) fn contains(self, p: Point) -> bool {
        self.overlaps(Self::at(p))
    }

    /// Touching counts.
    #[inline]
    pub(crate) fn overlaps(self, other: Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }

    /// The corners, counter-clockwise.
    pub(crate) fn corners(self) -> [Point; 4] {
        let Self { min, max } = self;
        [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
    }

    pub(crate) fn ring(self) -> Vec<Point> {
        self.corners().to_vec()
    }
}
