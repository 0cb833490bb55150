//! What `drive` and `run` share: the arguments that send a script to the robot.

use std::time::Duration;

use super::log::LogArgs;
use super::port::PortArgs;
use super::values::within;
use crate::app::{ButtonWatch, outcome_mishap, stop_name};
use crate::cli::report::{Exit, Report};
use crate::cli::watching::{before_moving, describe, run_with_progress, summary};
use crate::emulator::Emulator;
use crate::follower::{RunCause, RunOptions, RunReport, RunStatus};
use crate::map::{Units, measure, rounded};
use crate::navigation::{CheckedRun, DriveOptions, DriveOutcome, Event, GaveUp};

#[derive(clap::Args)]
pub(in crate::cli) struct DrivingArgs {
    /// Start at once, even over USB
    #[arg(long, overrides_with = "no_start", help_heading = "Brick")]
    start: bool,
    /// Only upload; the robot waits for its orange button
    #[arg(long, help_heading = "Brick")]
    no_start: bool,
    /// Seconds to keep trying to reach the robot if the link drops in mid-run
    #[arg(long, value_name = "S", default_value_t = 30.0, value_parser = within(5.0, 500.0),
          help_heading = "Brick")]
    reconnect: f64,
    #[command(flatten)]
    log: LogArgs,
    #[command(flatten)]
    pub port: PortArgs,
}

impl DrivingArgs {
    /// The outcome is there if the robot was told to go, however that ended.
    pub fn drive(
        &self,
        job: &CheckedRun,
        robot_name: &str,
        replan: bool,
        mut observe: impl FnMut(&CheckedRun, Event),
    ) -> Result<(Report, DriveOutcome), Report> {
        let robot = job.robot();
        let [wheels, track] = [robot.mean_diameter(), robot.track].map(|mm| rounded(mm, 3));
        log::info!("the robot is {robot_name}, with wheels of {wheels} mm, {track} mm apart");
        let mut connection = self.port.connect_for(job)?;
        let mut recorder = self.log.open(job.map(), robot)?;
        let run = RunOptions {
            start: (self.start || self.no_start).then_some(self.start),
            reconnect: Duration::from_secs_f64(self.reconnect),
        };
        let options = DriveOptions { run, replan };
        let (hand, mut button) = (
            connection.emulator.clone().filter(|_| !self.port.emulator.presses_buttons()),
            ButtonWatch::default(),
        );
        let result = run_with_progress(&mut connection.brick, job, &options, |run, event| {
            observe(run, event);
            if let Some(recorder) = &mut recorder {
                recorder.record(run, event);
            }
            if let Some(emulator) = hand.as_ref().filter(|_| button.is_due(run, event)) {
                log::info!("pressing the emulated brick's orange button");
                emulator.press_button();
            }
        });
        if let Err(error) = self.port.finish(&connection) {
            connection.check()?;
            log::error!("{error}");
        }
        let outcome = result.map_err(before_moving)?;
        let report = self.report(&outcome, connection.emulator.as_ref());
        let report =
            report.and_line(format!("robot        {robot_name}")).with("robot_name", robot_name);
        Ok((self.log.close(recorder, &outcome, report), outcome))
    }

    fn report(&self, outcome: &DriveOutcome, emulator: Option<&Emulator>) -> Report {
        let (run, job, units) = (outcome.report, &outcome.last, outcome.last.units());
        if run.status == RunStatus::Uploaded {
            let text = "The route is on the brick. Unplug any cable, put the robot at the start \
                        and press its orange button.\nTo drive it again: My Files, Software \
                        files, nxtpath.";
            return Report::new(Exit::Done, run.status.name(), text);
        }

        let how = if run.is_counted { "by odometry" } else { "believed at" };
        let ending = match outcome.gave_up().and(outcome_mishap(outcome, self.reconnect)) {
            Some((message, help)) => Report::failure(Exit::Robot, run.status.name(), message, help),
            None => summary(&run, job.script(), self.reconnect),
        };
        let outlines =
            outcome.found.iter().flat_map(|obstacle| obstacle.shape.polygons(Some(units)));
        let mut report = ending
            .with("replans", outcome.replans)
            .with("touched", outcome.touched())
            .with("found", outlines.map(|polygon| polygon.outline().to_vec()).collect::<Vec<_>>())
            .and_line(format!("{how}  {}", describe(run.end, units)))
            .and_line(format!("uncertainty  {}", uncertainty_in_words(&run, units)))
            .with("end", run.end)
            .with("end_doubt", run.end_doubt)
            .with("counted", run.is_counted)
            .with("commands_done", run.commands_done)
            .with("seconds", run.seconds)
            .with("units", units);
        report = with_stops(report, outcome);
        if outcome.replans + outcome.found.len() > 0 {
            report = report.and_line(format!(
                "obstacles    {} found, {} planned round",
                outcome.found.len(),
                outcome.replans
            ));
        }
        if let Some(emulator) = emulator {
            let truth = job.on_map(emulator.true_pose());
            let line = format!("true pose    {}", describe(truth, units));
            report = self.port.emulator.world.with_contacts(
                report
                    .and_line(line)
                    .with("true_end", truth)
                    .with("attachment_degrees", emulator.attachment_degrees()),
                emulator,
                units,
            );
        }
        report
    }
}

fn uncertainty_in_words(run: &RunReport, units: Units) -> String {
    let Some(radius) = run.end_doubt.map(|radius| measure(radius, Some(units))) else {
        return "unknown: the robot may be far from there".to_owned();
    };
    let how_far = format!("may be {radius} off, or more if it touched anything or was moved");
    match run.cause {
        Some(RunCause::Unchecked(mm)) => format!(
            "in one direction, no wall has checked the last {:.1} m, so the end {how_far}",
            f64::from(mm) / 1000.0
        ),
        _ if run.is_counted => format!("the end is by odometry alone, and {how_far}"),
        _ => format!("95% sure to be within {radius} of that"),
    }
}

/// Adds the stops that are done, and the one that something stands on.
fn with_stops(report: Report, outcome: &DriveOutcome) -> Report {
    let name = |stop: Option<usize>| Some(stop_name(outcome.last.map()?, outcome.place_of(stop)?));
    let done: Vec<String> =
        outcome.stops_done().iter().filter_map(|&stop| name(Some(stop))).collect();
    let covered = match outcome.gave_up() {
        Some(GaveUp::Covered { stop }) => name(stop),
        _ => None,
    };
    let report = report
        .with("stops_done", done.len())
        .with("stop_names_done", &done)
        .with("covered_stop", covered);
    if done.is_empty() || outcome.status() == RunStatus::Arrived {
        return report;
    }
    report.and_line(format!("stops done   {}", crate::file::printable(done.join("; "))))
}
