//! Where the robot is: the extended Kalman filter, and the walls that it listens to.

mod ekf;
mod wall_tracker;

pub(crate) use ekf::{Ekf, MotionNoise, PositionCovariance};
pub(crate) use wall_tracker::{WallLandmark, WallTracker};
