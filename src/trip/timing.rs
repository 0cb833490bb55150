//! What a chain of waypoints costs a robot in time.

use crate::geometry::shortest_turn;
use crate::geometry::{Point, legs};
use crate::path::Path;
use crate::robot::Robot;

/// A turn of fewer degrees than this is the rounding of waypoints that are in line.
pub(crate) const MIN_TURN: f64 = 1e-9;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Timing<'a> {
    pub robot: &'a Robot,
    /// Millimetres to the map's unit.
    pub mm: f64,
    /// The way the robot faces at the start, if that is known.
    pub heading: Option<f64>,
    /// The way it must face at the end, if any.
    pub end_heading: Option<f64>,
}

pub(crate) fn direction(from: Point, to: Point) -> f64 {
    (to - from).angle().to_degrees()
}

/// The headings of a path's first and last legs. A path of no length has none.
pub(super) fn end_headings(path: &Path) -> [Option<f64>; 2] {
    let points = path.points();
    [0, points.len() - 2]
        .map(|at| (points[at] != points[at + 1]).then(|| direction(points[at], points[at + 1])))
}

impl Timing<'_> {
    pub fn drive(&self, from: Point, to: Point) -> f64 {
        self.robot.drive_seconds(from.distance(to) * self.mm)
    }

    /// Free where either heading is open.
    pub fn turn(&self, from: Option<f64>, to: Option<f64>) -> f64 {
        let degrees = from.zip(to).map(|(from, to)| shortest_turn(to - from).abs());
        degrees
            .filter(|&degrees| degrees >= MIN_TURN)
            .map_or(0.0, |degrees| self.robot.turn_seconds(degrees))
    }

    /// With a stop at every waypoint.
    pub fn seconds(&self, points: &[Point]) -> f64 {
        let (mut seconds, mut heading) = (0.0, self.heading);
        for leg in legs(points).filter(|leg| leg.from != leg.to) {
            let wanted = Some(direction(leg.from, leg.to));
            seconds += self.turn(heading, wanted) + self.drive(leg.from, leg.to);
            heading = wanted;
        }
        seconds + self.turn(heading, self.end_heading)
    }
}
