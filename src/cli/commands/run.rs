//! `nxtpath run`: drives a motion script, with no map.

use std::path::PathBuf;

use crate::cli::args::driving::DrivingArgs;
use crate::cli::args::robot::RobotArgs;
use crate::cli::report::Outcome;
use crate::motion::Script;
use crate::navigation::CheckedRun;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath run square.txt --port emulator")]
pub(super) struct Args {
    /// A file of lines such as `turn 90`, `drive 500`, `wait 2`, `motor A 90`, `beep` and `button`
    script: PathBuf,
    #[command(flatten)]
    robot: RobotArgs,
    #[command(flatten)]
    driving: DrivingArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let (script, robot) = (Script::read(&args.script)?, args.robot.load()?);
    args.driving
        .drive(&CheckedRun::of_script(&script, &robot)?, &args.robot.name(), false, |_, _| {})
        .map(|(report, _)| report)
}
