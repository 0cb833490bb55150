//! The arguments that say which robot it is, and how large.

use std::sync::Arc;

use clap::Args;

use super::map::MapArgs;
use super::robot::RobotArgs;
use crate::app::Room;
use crate::file::InputError;
use crate::map::Length;
use crate::robot::Robot;

#[derive(Args, Debug, Clone)]
pub(in crate::cli) struct SizeArgs {
    #[command(flatten)]
    pub which: RobotArgs,
    /// The distance to keep from obstacles, in place of the profile's radius plus margin; 0 plans for a point
    #[arg(long, value_name = "LEN", allow_hyphen_values = true, help_heading = "Robot")]
    pub radius: Option<Length>,
}

impl SizeArgs {
    pub fn robot(&self) -> Result<Robot, InputError> {
        if self.radius == Some(Length::ZERO) {
            self.which.load_quietly()
        } else {
            self.which.load()
        }
    }

    /// Loads the map and the robot.
    pub fn room(&self, args: &MapArgs) -> Result<Arc<Room>, InputError> {
        let room = Room::new(&args.load()?, self.robot()?, self.radius);
        room.map(Arc::new).map_err(|error| error.in_file(&args.map))
    }
}
