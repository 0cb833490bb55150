//! What a robot is and what it is told to do: the profile, scripts, poses, timing, calibration.

pub mod calibration;
mod command;
mod guide;
mod model;
mod pose;
mod profile;
mod profile_writer;
mod script;
mod script_text;
mod sensors;
mod timing;

pub use command::{Command, Swing};
pub(crate) use guide::{Face, Guide, Limits, MOST_FACES, MOST_LIMIT, aim_before, nearer_axis};
pub use model::{HubPort, MotorPort, Robot, RobotErrors};
pub use pose::Pose;
pub(crate) use pose::shortest_turn;
#[cfg(feature = "cli")]
pub(crate) use profile::MAX_PROFILE_BYTES;
pub use script::Script;
pub use sensors::{Bar, Sonar};
pub(crate) use timing::{LOOK_SECONDS, PUSH_MM};
