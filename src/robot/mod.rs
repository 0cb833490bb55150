//! What a robot is and what it is told to do: the profile, scripts, poses, timing, calibration.

pub mod calibration;
mod model;
mod pose;
mod profile;
mod script;
mod timing;

pub use model::{MotorPort, Robot, RobotErrors};
pub use pose::Pose;
pub(crate) use pose::shortest_turn;
#[cfg(feature = "cli")]
pub(crate) use profile::MAX_PROFILE_BYTES;
pub use script::{Command, Script};
