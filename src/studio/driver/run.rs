//! What the page is shown of a run, and what the thread that drives shares with the others.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use serde::Serialize;

use crate::app::{CLEAR_THE_WAY, GO_ON, Tape, mishap};
use crate::emulator::Emulator;
use crate::follower::{Progress, RunOptions, RunReport, RunStatus};
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::map::Map;
use crate::motion::{Command, Script};
use crate::navigation::{Itinerary, LastPose};
use crate::nxt::{Brick, BrickError};
use crate::studio::lock;

pub(super) const EMULATOR: &str = "emulator";
const KEPT_ECHOES: usize = 150;
/// A longer trail loses every other point, since the page asks for all of it many times a second.
const MAX_TRAIL_POINTS: usize = 1000;

/// Poses are in the map's units.
#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(in crate::studio) struct RunState {
    /// Counts the runs of this launch, and the Stops between them.
    pub number: u64,
    /// Names this run, in this launch and any other. Unlike `number`, a later Stop leaves it.
    pub id: Option<u64>,
    /// What the page said that it is driving, so that it knows the run again after a reload.
    pub label: String,
    /// `route`, `sense` or `test`.
    pub task: &'static str,
    pub active: bool,
    pub stopping: bool,
    pub stage: &'static str,
    pub fraction: f64,
    pub pose: Option<Pose>,
    pub true_pose: Option<Pose>,
    /// The distance from `pose` within which the robot is 95% sure to be.
    #[serde(rename = "doubt")]
    pub radius_95: Option<f64>,
    pub echoes: Vec<Point>,
    /// Where it has driven: truly if it is emulated, and else as it estimates.
    pub trail: Vec<Point>,
    pub command: Option<usize>,
    pub commands: usize,
    #[cfg_attr(test, ts(type = "Command | null"))]
    pub doing: Option<Command>,
    /// The outlines of what the map lacks, and the route round them.
    pub found: Vec<Vec<Point>>,
    pub detour: Vec<Point>,
    /// How it ended: a [`RunStatus`] by name, or `error`.
    pub status: Option<&'static str>,
    pub seconds: f64,
    #[serde(rename = "end_doubt")]
    pub end_radius_95: Option<f64>,
    pub counted: bool,
    /// Names its end, if another run may go on from there.
    pub end: Option<u64>,
    /// The names, or else the coordinates, of the trip's stops that are done.
    pub stops_done: Vec<String>,
    /// The stops that are left of a trip that was cut short, if it can go on from that end.
    pub rest: Vec<Point>,
    /// Whether the call `log` has its log.
    pub has_log: bool,
    pub message: String,
    pub help: String,
    /// Each sonar's reading in mm, and whether the bumper is pressed.
    pub ranges: Vec<Option<f64>>,
    pub pressed: Option<bool>,
    /// What the emulated floor shows after a test.
    pub tape: Option<Tape>,
    /// The profile that a robot has found for itself.
    pub calibrated: Option<String>,
    /// Whether a brick was out of reach when it should have been braked, and is not yet seen to rest.
    pub may_be_moving: bool,
    /// The port of a brick that may be moving although nobody watches it.
    #[serde(skip)]
    pub unwatched: Option<String>,
}

/// Where the last run ended.
#[derive(Clone)]
pub(in crate::studio) struct End {
    pub number: u64,
    pub here: LastPose,
    /// The map as the page had it, and with all that was found.
    pub maps: [Map; 2],
    pub port: String,
    /// Of the trip that it was on.
    pub itinerary: Option<Itinerary>,
}

#[derive(Default)]
pub(super) struct Shared {
    pub run: Mutex<RunState>,
    pub end: Mutex<Option<End>>,
    /// That of the run under way, or of the last.
    pub emulator: Mutex<Option<Emulator>>,
    /// That of the last route that was driven.
    pub log: Mutex<Option<String>>,
    pub stop: AtomicBool,
    pub closed: AtomicBool,
}

impl Shared {
    /// A real brick counts as moving from now on, until it is seen to rest.
    pub fn connect(&self, port: &str, emulator: Option<&Emulator>) -> Result<Brick, BrickError> {
        *lock(&self.emulator) = emulator.cloned();
        if let Some(emulator) = emulator {
            return Ok(emulator.connect());
        }
        let brick = Brick::open(Some(port))?;
        lock(&self.run).unwatched = Some(port.to_owned());
        Ok(brick)
    }
}

impl RunState {
    pub fn note(&mut self, progress: Progress, script: &Script) {
        match progress {
            Progress::Transferring { what, fraction } => {
                (self.stage, self.fraction) = (what, fraction)
            }
            Progress::Driving { pose, command } => {
                let commands = script.commands();
                (self.stage, self.pose, self.command) = ("driving", Some(pose), Some(command));
                (self.commands, self.doing) = (commands.len(), commands.get(command).copied());
                self.fraction = command as f64 / commands.len().max(1) as f64;
            }
            Progress::Believing { doubt, echo } => {
                self.radius_95 = Some(doubt);
                self.echoes.extend(echo.filter(|echo| self.echoes.last() != Some(echo)));
                self.echoes.drain(..self.echoes.len().saturating_sub(KEPT_ECHOES));
            }
            Progress::Telemetry(_) => {}
            Progress::Reconnecting => self.stage = "the link dropped; reconnecting",
        }
    }

    pub fn extend_trail(&mut self) {
        let at = self.true_pose.or(self.pose).map(|pose| pose.position());
        self.trail.extend(at.filter(|at| self.trail.last() != Some(at)));
        if self.trail.len() > MAX_TRAIL_POINTS {
            self.trail = self.trail.iter().copied().step_by(2).collect();
        }
    }

    /// Two pieces of advice are about the command line's way of going on, where the page has buttons.
    pub fn explain(&mut self, (message, help): (String, &str)) {
        let help = match help {
            CLEAR_THE_WAY => "clear the way, and put the robot back where it began",
            GO_ON => "put the robot back where it began before you drive again",
            other => other,
        };
        (self.message, self.help) = (message, help.to_owned());
    }

    pub fn finish(&mut self, report: &RunReport, script: &Script, is_emulated: bool) {
        (self.pose, self.radius_95) = (Some(report.end), report.end_doubt);
        (self.status, self.seconds, self.counted) =
            (Some(report.status.name()), report.seconds, report.is_counted);
        (self.command, self.end_radius_95) = (Some(report.commands_done), report.end_doubt);
        if let Some(words) = mishap(report, script, RunOptions::default().reconnect.as_secs_f64()) {
            self.explain(words);
        }
        if !is_emulated && !matches!(report.status, RunStatus::Uploaded | RunStatus::LinkLost) {
            self.unwatched = None;
        }
    }
}
