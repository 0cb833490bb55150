//! Something that the map lacks, from the few points of it that the robot heard or touched.

use crate::geometry::{Point, Polygon, convex_hull};
use crate::map::{Obstacle, Shape};

/// How far a thing is taken to reach to each side of those points, and behind them, in mm. A
/// sonar hears only the nearest part of a face, so routes go round the largest that leaves a way.
pub(super) const EXTENTS: [[f64; 2]; 3] = [[200.0, 450.0], [100.0, 280.0], [15.0, 50.0]];

/// In millimetres.
pub(super) struct Finding {
    /// Where the robot stood.
    pub seen_from: Point,
    pub points: Vec<Point>,
}

impl Finding {
    /// In a map whose unit is `mm` long.
    pub fn obstacle(&self, [aside, behind]: [f64; 2], mm: f64) -> Obstacle {
        let away = self
            .points
            .iter()
            .fold(Point::default(), |sum, &at| sum + (at - self.seen_from).unit())
            .unit();
        let offsets = [(0.0, -aside), (0.0, aside), (behind, -aside), (behind, aside)]
            .map(|(x, y)| Point::new(x, y).rotated(away));
        let on_map = |at: Point| Point::new(at.x.round() / mm, at.y.round() / mm).flushed();
        let corners = self.points.iter().flat_map(|&at| offsets.map(|offset| on_map(at + offset)));
        let shape = Shape::Polygon(Polygon::new(convex_hull(corners.collect()), Vec::new()));
        Obstacle { name: Some("found".to_owned()), movable: true, ..Obstacle::new(shape) }
    }
}
