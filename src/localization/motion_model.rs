//! The motion model: what the wheels count, and how fast the error of that odometry grows.

use crate::motion::Primitive;
use crate::robot::Robot;

/// With a sonar to learn it from, a wheel's diameter is never trusted to a smaller share. Tuned.
const MIN_WHEEL_SIGMA: f64 = 0.003;
/// Speeding up and slowing down multiply the slip by this. Measured on the emulated brick.
const SLIP_ALLOWANCE: f64 = 1.25;
/// A profile gives the slip over this distance.
const SLIP_DISTANCE_MM: f64 = 1000.0;
/// Errors that last, such as a carpet's drift, count as the random ones that match them over a
/// usual stretch between fixes. These are estimates of that stretch.
const USUAL_DISTANCE_MM: f64 = 5000.0;
const USUAL_TURNING_RAD: f64 = 4.0;

/// What a home adds to the noise: a rug's pile and edges, and a caster that kicks the robot by
/// about a degree after a turn. Tuned in simulated homes.
const RUG_POSITION_PER_MM: f64 = 0.06;
const RUG_HEADING_PER_MM: f64 = 1.5e-7;
const CASTER_HEADING_PER_RAD: f64 = 3e-4;

/// A step as the wheels count it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Odometry {
    /// Negative if backwards.
    pub ahead_mm: f64,
    pub turn_rad: f64,
    /// The mean distance that a wheel rolled, either way. Slip grows with it.
    pub rolled_mm: f64,
}

impl Odometry {
    /// From how far the left and the right wheel rolled forwards.
    pub fn of_wheels([left, right]: [f64; 2], track: f64) -> Self {
        Self {
            ahead_mm: (left + right) / 2.0,
            turn_rad: (right - left) / track,
            rolled_mm: (left.abs() + right.abs()) / 2.0,
        }
    }

    pub fn of_move(primitive: Primitive, robot: &Robot) -> Self {
        Self::of_wheels(primitive.wheel_travel(robot), robot.track)
    }

    pub fn straight(mm: f64) -> Self {
        Self { ahead_mm: mm, turn_rad: 0.0, rolled_mm: mm.abs() }
    }
}

/// The process noise, as variances.
#[derive(Debug, Clone, Copy)]
pub(crate) struct MotionNoise {
    /// Of x and of y, in mm² for each mm rolled.
    pub position_per_mm: f64,
    /// Of the heading, in rad² for each mm rolled.
    pub heading_per_mm: f64,
    /// Of the heading, in rad² for each radian turned.
    pub heading_per_rad: f64,
    /// Of the curvature bias before any has been learnt, in (rad/mm)².
    pub curvature_bias: f64,
}

impl MotionNoise {
    pub fn of(robot: &Robot) -> Self {
        let (errors, track) = (robot.errors, robot.track);
        let min_wheel_sigma = if robot.sonars.is_empty() { 0.0 } else { MIN_WHEEL_SIGMA };
        let wheel_variance = (errors.wheel_error / 100.0).max(min_wheel_sigma).powi(2);
        let drift_variance = (errors.drift / 100.0).powi(2);
        let track_variance = (errors.track_error / track).powi(2);
        let slip_per_mm = SLIP_DISTANCE_MM * (SLIP_ALLOWANCE * errors.slip / 100.0).powi(2);
        let lived_in = if robot.can_fix_position() { errors.clutter.min(1.0) } else { 0.0 };
        Self {
            position_per_mm: (drift_variance + wheel_variance) / 2.0 * USUAL_DISTANCE_MM
                + slip_per_mm / 2.0
                + lived_in * RUG_POSITION_PER_MM,
            heading_per_mm: 2.0 * slip_per_mm / (track * track) + lived_in * RUG_HEADING_PER_MM,
            heading_per_rad: (track_variance + wheel_variance / 2.0) * USUAL_TURNING_RAD
                + lived_in * CASTER_HEADING_PER_RAD,
            curvature_bias: 2.0 * wheel_variance / (track * track),
        }
    }
}
