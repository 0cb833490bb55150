//! `nxtpath stop`: brakes the robot.

use crate::cli::args::port::PortArgs;
use crate::cli::report::{Outcome, Report};
use crate::follower::{FOLLOWER_NAME, Stopped};
use crate::geometry::Pose;
use crate::nxt::{Brick, BrickError};
use crate::robot::Robot;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath stop --port /dev/rfcomm0")]
pub(super) struct Args {
    #[command(flatten)]
    port: PortArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let mut connection = args.port.connect(&Robot::default(), Pose::default(), None)?;
    let stopped = connection.brick.persist(Brick::halt).map_err(|fault| {
        Report::from(BrickError(fault)).and_line("  the brick's orange button also stops the robot")
    })?;
    args.port.finish(&connection)?;
    let program = match &stopped {
        Stopped::Nothing => None,
        Stopped::Follower => Some(FOLLOWER_NAME),
        Stopped::Program(name) => Some(name.as_str()),
    };
    let text = match program {
        Some(name) => format!("stopped {name}, and braked the motors"),
        None => "no program was running; the motors are braked".to_owned(),
    };
    Ok(Report::ok(text).with("stopped", program))
}
