//! Directed line segments.

use super::{Bounds, Point, Side, orientation, side, strictly_between};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
}

impl Segment {
    pub fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    pub fn length(self) -> f64 {
        self.from.distance(self.to)
    }

    /// The same segment from its lesser end to its greater, in [`Point::order`].
    pub fn rightwards(self) -> Self {
        if self.from.order(self.to).is_gt() { Self::new(self.to, self.from) } else { self }
    }

    /// Equal for equal segments, for hashing.
    pub fn key(self) -> [[u64; 2]; 2] {
        [self.from.key(), self.to.key()]
    }

    /// The point a `fraction` of the way along; exactly the end at 1.
    pub fn at(self, fraction: f64) -> Point {
        if fraction == 1.0 { self.to } else { self.from.lerp(self.to, fraction).flushed() }
    }

    pub fn bounds(self) -> Bounds {
        Bounds::at(self.from).with(self.to)
    }

    #[inline]
    pub fn side_of(self, p: Point) -> Side {
        side(self.from, self.to, p)
    }

    /// Exact; the ends count.
    pub fn contains(self, p: Point) -> bool {
        p == self.from || p == self.to || strictly_between(self.from, self.to, p)
    }

    /// Exact: whether each passes from one side of the other to the opposite side.
    #[inline]
    pub fn crosses(self, other: Self) -> bool {
        let separates = |a: Self, b: Self| {
            let first = a.side_of(b.from);
            first != Side::On && a.side_of(b.to) == first.opposite()
        };
        separates(self, other) && separates(other, self)
    }

    /// The rounded point at which two segments that [cross](Self::crosses) do so.
    pub fn crossing(self, other: Self) -> Point {
        let [near, far] = [self.from, self.to].map(|p| orientation(other.from, other.to, p).abs());
        let rounded = if near <= far {
            self.from + (self.to - self.from) * (near / (near + far))
        } else {
            self.to + (self.from - self.to) * (far / (near + far))
        };
        // Clamping keeps a crossing with a level or upright segment exactly on it.
        other.bounds().clamp(self.bounds().clamp(rounded)).flushed()
    }

    pub fn nearest_point(self, p: Point) -> Point {
        let along = self.to - self.from;
        match (p - self.from).dot(along) {
            reach if reach <= 0.0 => self.from,
            reach if reach >= along.dot(along) => self.to,
            reach => self.from + along * (reach / along.dot(along)),
        }
    }

    #[inline]
    pub fn distance_to_point(self, p: Point) -> f64 {
        let along = self.to - self.from;
        match (p - self.from).dot(along) {
            reach if reach <= 0.0 => p.distance(self.from),
            reach if reach >= along.dot(along) => p.distance(self.to),
            _ => orientation(self.from, self.to, p).abs() / along.length(),
        }
    }

    /// Whether [`Self::distance`] is under `limit`.
    #[inline]
    pub fn is_within(self, limit: f64, other: Self) -> bool {
        let has_near_end = |a: Self, b: Self| {
            b.distance_to_point(a.from) < limit || b.distance_to_point(a.to) < limit
        };
        has_near_end(self, other)
            || has_near_end(other, self)
            || (limit > 0.0 && self.crosses(other))
    }

    pub fn distance(self, other: Self) -> f64 {
        if self.crosses(other) {
            return 0.0;
        }
        let to_ends = |a: Self, b: Self| a.distance_to_point(b.from).min(a.distance_to_point(b.to));
        to_ends(self, other).min(to_ends(other, self))
    }
}

/// The legs of an open chain.
pub(crate) fn legs(chain: &[Point]) -> impl Iterator<Item = Segment> + Clone {
    chain.windows(2).map(|pair| Segment::new(pair[0], pair[1]))
}

/// The length of an open chain.
pub(crate) fn chain_length(chain: &[Point]) -> f64 {
    legs(chain).fold(0.0, |sum, leg| sum + leg.length())
}

/// The edges of a closed ring whose first point is not repeated.
pub(crate) fn edges(ring: &[Point]) -> impl Iterator<Item = Segment> + Clone {
    let closing = ring.last().zip(ring.first());
    legs(ring).chain(closing.map(|(&last, &first)| Segment::new(last, first)))
}
