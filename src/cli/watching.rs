//! Watching a run from a terminal, and saying how it went.

use indicatif::{ProgressBar, ProgressStyle};

use super::interrupt::interrupted;
use super::report::{Exit, Report};
use crate::app::Run;
use crate::map::Units;
use crate::nxt::{Brick, BrickError, Progress, RunOptions, RunReport, RunStatus};
use crate::robot::{Command, Pose, Script};

const BAR_STEPS: f64 = 1000.0;

/// Runs with a progress bar, and with Ctrl-C as the brake.
pub(super) fn run_with_progress(
    brick: &mut Brick,
    job: &Run,
    options: &RunOptions,
    mut observe: impl FnMut(Progress),
) -> Result<RunReport, BrickError> {
    let shown = log::log_enabled!(log::Level::Info);
    let bar = if shown { ProgressBar::new(BAR_STEPS as u64) } else { ProgressBar::hidden() };
    if let Ok(style) = ProgressStyle::with_template("{bar:30} {wide_msg}") {
        bar.set_style(style);
    }
    let (commands, mut last_stage) = (job.script().commands(), String::new());
    let result = job.drive(brick, options, interrupted(), |progress| {
        observe(progress);
        let (stage, fraction) = match progress {
            Progress::Transferring { what, fraction } => (what.to_owned(), fraction),
            Progress::Driving { command, .. } => {
                let Some(under_way) = commands.get(command) else { return };
                let stage = format!("{}/{}: {under_way:.1}", command + 1, commands.len());
                (stage, command as f64 / commands.len() as f64)
            }
            Progress::Reconnecting => ("the link dropped; reconnecting".to_owned(), 0.0),
        };
        bar.set_position((fraction * BAR_STEPS) as u64);
        if stage != last_stage {
            // Where standard error is no terminal, each stage gets a line instead.
            if bar.is_hidden() {
                log::info!("{stage}");
            }
            bar.set_message(stage.clone());
            last_stage = stage;
        }
    });
    bar.finish_and_clear();
    result
}

pub(super) fn before_moving(error: BrickError) -> Report {
    if !error.0.is_lost_link() {
        return error.into();
    }
    let message = format!("{error}; the robot was not started");
    Report::failure(Exit::Robot, RunStatus::LinkLost.name(), message, error.help())
        .with("commands_done", 0)
}

pub(super) fn summary(run: &RunReport, script: &Script, reconnect: f64) -> Report {
    let (done, total) = (run.commands_done, script.commands().len());
    let under_way: Option<&Command> = script.commands().get(done);
    let place = match under_way {
        Some(command) => format!("command {} of {total} ({command:.1})", done + 1),
        None => "the end of the route".to_owned(),
    };
    let (message, help) = match run.status {
        RunStatus::Arrived | RunStatus::Uploaded => {
            let plural = if total == 1 { "" } else { "s" };
            return Report::ok(format!("arrived: {total} command{plural} in {:.1} s", run.seconds));
        }
        RunStatus::Bumped => (
            format!("the bumper was pressed in {place}, and the robot braked"),
            "clear the way or add the obstacle to the map, and plan again from where the robot is",
        ),
        RunStatus::Stalled => (
            format!("a wheel was blocked in {place}, and the motors are off"),
            "free the wheel, and check that the motors are in the ports that the profile names",
        ),
        RunStatus::Stopped => (
            format!("the robot was stopped at {place}"),
            "put it back at the start before driving the route again",
        ),
        RunStatus::LinkLost => (
            format!(
                "the link dropped in {place} and was not back within {reconnect} s; the robot \
                 may still be moving"
            ),
            "it drives on to the end of its route; its orange button stops it",
        ),
    };
    Report::failure(Exit::Robot, run.status.name(), message, help).with("command", under_way)
}

/// A pose to a tenth of a millimetre or better.
pub(super) fn describe(pose: Pose, units: Units) -> String {
    let digits = units.millimetres().log10().ceil() as usize + 1;
    let tidy = |value: f64, digits: usize| {
        let scale = 10_f64.powi(digits as i32);
        format!("{:.digits$}", (value * scale).round() / scale + 0.0)
    };
    let (x, y) = (tidy(pose.x, digits), tidy(pose.y, digits));
    format!("{x},{y} {units}, heading {}°", tidy(pose.heading, 1))
}
