//! What a robot is told to do: commands, scripts and their text, timing and odometry. Knows no maps.

mod command;
mod guide;
mod odometry;
mod primitive;
mod prior;
mod script;
mod script_text;
mod timing;

pub use command::{Command, Swing};
pub(crate) use guide::{
    ExpectedWall, Guide, Limits, MAX_LIMIT, QuietStretch, aim_before, nearer_axis,
};
pub(crate) use primitive::Primitive;
pub(crate) use prior::is_covariance;
#[cfg(any(feature = "link", feature = "emulator"))]
pub(crate) use prior::{from_upper_triangle, upper_triangle};
pub use script::Script;
pub(crate) use timing::LOOK_SECONDS;
