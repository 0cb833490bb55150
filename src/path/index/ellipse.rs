//! The points by way of which a path between two ends may be at most so long.

use crate::geometry::Point;

/// Outweighs the rounding of a path's length, and of the test here.
const ROUNDING: f64 = 1.0 + 1e-9;

pub(super) struct Ellipse {
    start: Point,
    /// Along it and across it, each as long as the inverse of its half axis.
    axes: [Point; 2],
    middle: f64,
}

impl Ellipse {
    /// `length` is clearly more than the distance between the ends.
    pub fn new([start, goal]: [Point; 2], length: f64) -> Self {
        let length = length * ROUNDING;
        let (way, apart) = ((goal - start).unit(), start.distance(goal));
        let breadth = ((length - apart) * (length + apart)).sqrt();
        Self {
            start,
            axes: [way * (2.0 / length), way.left() * (2.0 / breadth)],
            middle: apart / length,
        }
    }

    #[inline]
    pub fn holds(&self, point: Point) -> bool {
        let [along, across] = self.axes.map(|axis| axis.dot(point - self.start));
        (along - self.middle) * (along - self.middle) + across * across <= ROUNDING
    }
}
