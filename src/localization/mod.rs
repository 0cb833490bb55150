//! Where the robot is, and how sure that is.
//!
//! A [`PoseEstimate`] is what a run ends with, and what a [`Trip`](crate::Trip) can start from.
//!
//! ```
//! use nxtpath::localization::PoseEstimate;
//! use nxtpath::{Command, Pose, Robot};
//!
//! let robot = Robot::default();
//! let start = PoseEstimate::placed(Pose::new(500.0, 500.0, 0.0), &robot);
//! let end = start.dead_reckoned(&[Command::Drive(3000.0)], &robot);
//! assert!(end.radius_95() > 5.0 * start.radius_95());
//! ```
//!
//! Inside are the extended Kalman filter (EKF) that the brick runs, its motion and sonar models,
//! and the tracking of walls. All work in millimetres and radians, and none uses the simulated
//! world's code. `docs/localization.md` explains them.

mod association;
pub(crate) mod beam;
mod covariance;
mod ekf;
mod estimate;
mod motion_model;
#[cfg(any(feature = "link", feature = "emulator"))]
mod scan;
mod sonar_model;
mod wall_tracker;

pub(crate) use association::clutter_odds;
pub(crate) use covariance::PositionCovariance;
pub(crate) use ekf::Ekf;
#[cfg(feature = "cli")]
pub(crate) use ekf::RangeJacobian;
pub use estimate::PoseEstimate;
pub(crate) use motion_model::{MotionNoise, Odometry};
#[cfg(any(feature = "link", feature = "emulator"))]
pub(crate) use scan::{Scan, ScanReading};
pub(crate) use sonar_model::WallLandmark;
pub(crate) use wall_tracker::WallTracker;
