//! `nxtpath run`: drives a motion script, with no map.

use std::path::PathBuf;

use crate::app::Run;
use crate::cli::args::driving::DrivingArgs;
use crate::cli::report::Outcome;
use crate::robot::{Robot, Script};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath run square.txt --port emulator")]
pub(super) struct Args {
    /// A file of `turn DEGREES`, `drive MM` and `wait SECONDS` lines
    script: PathBuf,
    /// A robot profile, or a preset: tribot, nxt2 or education
    #[arg(long, value_name = "R", default_value = "tribot")]
    robot: PathBuf,
    #[command(flatten)]
    driving: DrivingArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let (script, robot) = (Script::read(&args.script)?, Robot::load(&args.robot)?);
    args.driving.drive(&Run::of_script(&script, &robot)?)
}
