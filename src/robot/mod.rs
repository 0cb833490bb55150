//! What a robot is: its profile, and its sensors and their mounts. Knows no scripts or maps.

mod model;
mod profile;
mod profile_writer;
mod sensors;

pub use model::{HubPort, MotorPort, Robot, RobotErrors};
#[cfg(feature = "cli")]
pub(crate) use profile::MAX_PROFILE_BYTES;
pub use sensors::{Bar, Sonar};
