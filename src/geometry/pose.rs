//! Where a robot stands and which way it faces.

use nalgebra::{Isometry2, Point2, Vector2};
use serde::Serialize;

use super::Point;

/// The midpoint of a robot's axle and the way it faces.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Pose {
    /// To the right, seen from above.
    pub x: f64,
    /// Up, seen from above.
    pub y: f64,
    /// Degrees counter-clockwise from +x.
    pub heading: f64,
}

impl Pose {
    /// A pose at (`x`, `y`) that faces `heading` degrees.
    pub const fn new(x: f64, y: f64, heading: f64) -> Self {
        Self { x, y, heading }
    }

    pub(crate) fn position(self) -> Point {
        Point::new(self.x, self.y)
    }

    /// The unit vector straight ahead.
    pub(crate) fn facing(self) -> Point {
        Point::from_angle(self.heading.to_radians())
    }

    /// The same pose in a unit that is `factor` times smaller.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.heading)
    }

    /// The rigid transform from the robot's frame to the one that the pose is given in.
    fn isometry(self) -> Isometry2<f64> {
        Isometry2::new(Vector2::new(self.x, self.y), self.heading.to_radians())
    }

    /// The pose that `step` is, when measured from this one.
    pub(crate) fn compose(self, step: Self) -> Self {
        let at = self.isometry() * Point2::new(step.x, step.y);
        // Headings add as degrees, so that four right angles make exactly none.
        Self::new(at.x, at.y, shortest_turn(self.heading + step.heading))
    }

    /// The pose after the wheels roll `left` and `right` at a steady ratio, `track` apart.
    #[cfg(any(test, feature = "link", feature = "emulator"))]
    pub(crate) fn rolled(self, left: f64, right: f64, track: f64) -> Self {
        let half_turn = (right - left) / track / 2.0;
        let shortening = if half_turn == 0.0 { 1.0 } else { half_turn.sin() / half_turn };
        let chord = (left + right) / 2.0 * shortening;
        let (sin, cos) = half_turn.sin_cos();
        self.compose(Self::new(chord * cos, chord * sin, (2.0 * half_turn).to_degrees()))
    }
}

/// The turn in (-180, 180] that ends facing the same way as a turn of `degrees`.
pub(crate) fn shortest_turn(degrees: f64) -> f64 {
    match degrees % 360.0 {
        turn if turn > 180.0 => turn - 360.0,
        turn if turn <= -180.0 => turn + 360.0,
        // Adding zero turns -0 into 0.
        turn => turn + 0.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_go_the_short_way_round() {
        for (long, short) in [(270.0, -90.0), (-180.0, 180.0), (180.0, 180.0), (-725.0, -5.0)] {
            assert_eq!(shortest_turn(long), short);
        }
    }

    #[test]
    fn one_wheel_rolling_pivots_about_the_other() {
        let end = Pose::default().rolled(0.0, 100.0 * std::f64::consts::FRAC_PI_2, 100.0);
        let misses = [end.x - 50.0, end.y - 50.0, end.heading - 90.0];
        assert!(misses.iter().all(|miss| miss.abs() < 1e-9), "{end:?}");
    }
}
