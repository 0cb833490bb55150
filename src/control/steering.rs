//! The steering law: pure pursuit of a point on the planned line.

use crate::constants::navigator::{
    MAX_APPROACH_RAD, MAX_LOOKAHEAD_MM, MAX_WHEEL_LEAD, MIN_LOOKAHEAD_MM, STEERING_MM,
};

/// The heading that leads a robot that is `left_mm` off its line back onto it, with `to_go_mm`
/// of it left; negative is backwards.
pub(super) fn pursuit_heading(course: f64, left_mm: f64, to_go_mm: f64) -> f64 {
    let lookahead = to_go_mm.abs().clamp(MIN_LOOKAHEAD_MM, MAX_LOOKAHEAD_MM).copysign(to_go_mm);
    course - (left_mm / lookahead).clamp(-MAX_APPROACH_RAD, MAX_APPROACH_RAD)
}

/// The share of its speed by which the right wheel leads, for a robot that has `turn` radians to
/// make up. `way` is 1 forwards and -1 backwards.
pub(super) fn wheel_lead(turn: f64, curvature_bias: f64, way: f64, track: f64) -> f64 {
    let curvature = turn / STEERING_MM - way * curvature_bias;
    way * (curvature * track / 2.0).clamp(-MAX_WHEEL_LEAD, MAX_WHEEL_LEAD)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Pose;

    #[test]
    fn a_robot_beside_its_line_returns_to_it_forwards_and_backwards_and_does_not_swing_past() {
        for (way, left_mm) in [(1.0, 100.0), (1.0, -40.0), (-1.0, 100.0), (-1.0, -40.0)] {
            let mut pose = Pose::new(0.0, left_mm, 0.0);
            for _ in 0..100 {
                let turn = pursuit_heading(0.0, pose.y, way * 1000.0) - pose.heading.to_radians();
                let lead = wheel_lead(turn, 0.0, way, 112.0);
                pose = pose.rolled(way * 18.0 * (1.0 - lead), way * 18.0 * (1.0 + lead), 112.0);
                assert!(pose.y / left_mm > -0.02, "{pose:?}");
            }
            assert!(pose.y.abs() < 1.0, "{pose:?}");
        }
    }
}
