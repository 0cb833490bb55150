//! `nxtpath doctor`: checks the computer, the link and the brick.

use crate::app::{Check, Verdict};
use crate::cli::args::port::PortArgs;
use crate::cli::args::robot::RobotArgs;
use crate::cli::report::{Exit, Outcome, Report};
use crate::geometry::Pose;
use crate::nxt::{BrickError, Fault};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath doctor --port /dev/rfcomm0")]
pub(super) struct Args {
    #[command(flatten)]
    robot: RobotArgs,
    #[command(flatten)]
    port: PortArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let robot = args.robot.load()?;
    let checks = match args.port.connect(&robot, Pose::default(), None) {
        Ok(mut connection) => {
            let checks = connection.brick.examine(&robot);
            args.port.finish(&connection)?;
            checks
        }
        Err(BrickError(Fault::Input(error))) => return Err(error.into()),
        Err(error) => [Check::of_computer(), vec![Check::failed("port", error)]].concat(),
    };
    let text = checks.iter().map(lines).collect::<Vec<_>>().join("\n");
    let report = match checks.iter().find(|check| check.verdict == Verdict::Problem) {
        Some(problem) => Report::new(Exit::Robot, "error", text)
            .with("message", &problem.finding)
            .with("help", &problem.fix),
        None => Report::ok(text),
    };
    Ok(report.with("checks", checks))
}

fn lines(check: &Check) -> String {
    let verdict = match check.verdict {
        Verdict::Ok => "ok",
        Verdict::Warning => "warning",
        Verdict::Problem => "PROBLEM",
    };
    let fix = check.fix.as_ref().map(|fix| format!("\n{:21}fix: {fix}", "")).unwrap_or_default();
    format!("{verdict:<8}{:<13}{}{fix}", check.name, check.finding)
}
