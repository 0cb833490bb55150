//! What a robot is told to do: commands, scripts and their text, timing and odometry. Knows no maps.

mod command;
mod guide;
mod odometry;
mod script;
mod script_text;
mod timing;

pub use command::{Command, Swing};
pub(crate) use guide::{
    ExpectedWall, Guide, Limits, MAX_FACES, MAX_LIMIT, aim_before, nearer_axis,
};
pub use script::Script;
pub(crate) use timing::{LOOK_SECONDS, PUSH_MM};
