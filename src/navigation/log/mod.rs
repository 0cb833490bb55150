//! The run log: all that a drive heard and believed, kept as JSON Lines, and read again.
//!
//! A [`Recorder`] writes it as the robot drives. A [`Replay`] reads it, draws it, and says how well
//! the map and the models fit it. `docs/logs.md` has the format.

mod lines;
mod motion_fit;
mod picture;
#[cfg(feature = "cli")]
mod playback;
mod reader;
mod recorder;
mod replay;
mod sonar_fit;
mod summary;
mod table;

pub use motion_fit::MotionFit;
#[cfg(feature = "cli")]
pub(crate) use playback::Playback;
pub use recorder::Recorder;
pub use replay::Replay;
pub use sonar_fit::{SonarFit, SonarOffset};
pub use summary::RunSummary;
