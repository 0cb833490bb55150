//! Watching a run from a terminal, and saying how it went.

use indicatif::{ProgressBar, ProgressStyle};

use super::interrupt::interrupted;
use super::report::{Exit, Report};
use crate::app::{as_flag, mishap};
use crate::follower::{Progress, RunReport, RunStatus};
use crate::geometry::Pose;
use crate::map::Units;
use crate::motion::Script;
use crate::navigation::{CheckedRun, DriveOptions, DriveOutcome, Event};
use crate::nxt::{Brick, BrickError};

const BAR_STEPS: f64 = 1000.0;

/// Runs with a progress bar, and with Ctrl-C as the brake.
pub(super) fn run_with_progress(
    brick: &mut Brick,
    job: &CheckedRun,
    options: &DriveOptions,
    mut observe: impl FnMut(&CheckedRun, Event),
) -> Result<DriveOutcome, BrickError> {
    let shown = log::log_enabled!(log::Level::Info);
    let bar = if shown { ProgressBar::new(BAR_STEPS as u64) } else { ProgressBar::hidden() };
    if let Ok(style) = ProgressStyle::with_template("{bar:30} {wide_msg}") {
        bar.set_style(style);
    }
    let mut last_stage = String::new();
    let result = job.drive(brick, options, interrupted(), |run, event| {
        observe(run, event);
        let progress = match (event, run.planned()) {
            (Event::Progress(&progress), _) => progress,
            (Event::Began, Some(detour)) if !std::ptr::eq(run, job) => {
                log::info!("planned again. {}", detour.headline());
                if let Some(advice) = detour.advice() {
                    log::warn!("{advice}");
                }
                return;
            }
            _ => return,
        };
        let commands = run.script().commands();
        let (stage, fraction) = match progress {
            Progress::Believing { .. } | Progress::Telemetry(_) => return,
            _ if job.planned().is_some() && run.planned().is_none() => {
                ("looking at what is in the way".to_owned(), 0.0)
            }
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
    let error = error.worded(as_flag);
    let message = format!("{error}; the robot was not started");
    Report::failure(Exit::Robot, RunStatus::LinkLost.name(), message, error.help())
        .with("commands_done", 0)
}

pub(super) fn summary(run: &RunReport, script: &Script, reconnect: f64) -> Report {
    let Some((message, help)) = mishap(run, script, reconnect) else {
        let total = script.commands().len();
        let (how, plural) =
            (if run.is_counted { ", by odometry" } else { "" }, if total == 1 { "" } else { "s" });
        return Report::ok(format!(
            "arrived{how}: {total} command{plural} in {:.1} s",
            run.seconds
        ));
    };
    Report::failure(Exit::Robot, run.status.name(), message, help)
        .with("command", script.commands().get(run.commands_done))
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
