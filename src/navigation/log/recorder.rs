//! Writing a log as the robot drives.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::lines::{
    Ending, FORMAT, Header, Line, LoggedPose, Outcome, Reading, RouteStart, VERSION,
};
use crate::file::{InputError, InputErrorKind};
use crate::follower::{Progress, RunCause, RunReport, Telemetry};
use crate::geometry::Point;
use crate::map::Map;
use crate::navigation::checked_run::CheckedRun;
use crate::navigation::drive::Event;
use crate::navigation::gave_up::GaveUp;
use crate::navigation::outcome::DriveOutcome;
use crate::robot::Robot;

/// Writes the log of a drive. Each line is flushed, so the log opens even if the program is killed.
///
/// A write that fails in mid-run does not disturb the drive: the log ends there, and
/// [`Self::finish`] returns the error.
///
/// ```no_run
/// use std::sync::atomic::AtomicBool;
/// use nxtpath::navigation::{CheckedRun, DriveOptions, Recorder, Replay};
/// use nxtpath::{Brick, Map, Robot, Trip};
///
/// # fn drive(brick: &mut Brick, map: &Map, robot: &Robot, trip: &Trip) -> Result<(), Box<dyn std::error::Error>> {
/// let (run, stop) = (CheckedRun::plan(map, robot, trip)?, AtomicBool::new(false));
/// let mut log = Recorder::create("run.jsonl", Some(map), robot)?;
/// let outcome = run.drive(brick, &DriveOptions::default(), &stop, |run, event| log.record(run, event))?;
/// log.finish(&outcome)?;
/// println!("{:?}", Replay::read("run.jsonl")?.summary().verdicts);
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Recorder<W> {
    writer: W,
    file: Option<PathBuf>,
    profile: String,
    /// The newest time, wheel counts and pose of the route under way.
    seconds: f64,
    counts: [i32; 2],
    pose: LoggedPose,
    failure: Option<InputError>,
}

impl Recorder<File> {
    /// Starts a log in a file, which replaces any that is there.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn create(
        path: impl AsRef<Path>,
        map: Option<&Map>,
        robot: &Robot,
    ) -> Result<Self, InputError> {
        let path = path.as_ref();
        let created = File::create(path).map_err(|error| unwritable(&error));
        let started = created.and_then(|file| Self::new(file, map, robot));
        Ok(Self { file: Some(path.to_owned()), ..started.map_err(|error| error.in_file(path))? })
    }
}

impl<W: Write> Recorder<W> {
    /// Starts a log of `robot` in `map`, by writing its header.
    ///
    /// # Errors
    /// If that write fails.
    pub fn new(writer: W, map: Option<&Map>, robot: &Robot) -> Result<Self, InputError> {
        let mut recorder = Self {
            writer,
            file: None,
            profile: robot.to_exact_profile(),
            seconds: 0.0,
            counts: [0; 2],
            pose: LoggedPose::default(),
            failure: None,
        };
        let map = map.map(|map| serde_json::from_str(&map.to_json())).transpose();
        let header = Header {
            format: FORMAT.to_owned(),
            version: VERSION,
            release: env!("CARGO_PKG_VERSION").to_owned(),
            map: map.map_err(|error| unwritable(&error.into()))?,
            robot: recorder.profile.clone(),
        };
        recorder.write(&header).map_err(|error| unwritable(&error))?;
        Ok(recorder)
    }

    /// Takes each event of [`CheckedRun::drive`].
    pub fn record(&mut self, run: &CheckedRun, event: Event) {
        let line = match event {
            Event::Began => Some(self.begin(run)),
            Event::Progress(&progress) => self.progress(run, progress),
            Event::Ended(report) => {
                self.pose = report.end.into();
                Some(Line::End(ending(report, 1.0)))
            }
        };
        if let Some(line) = line {
            self.append(&line);
        }
    }

    /// Takes a reading that the computer has asked for itself, with the robot at rest.
    #[cfg(feature = "cli")]
    pub(crate) fn record_range(&mut self, port: u8, range: Option<f64>) {
        let Self { seconds: t, counts, pose, .. } = *self;
        self.append(&Line::Reading(Reading { t, counts, pose, port, range }));
    }

    /// Writes how the drive ended. Another drive in the same map may follow.
    ///
    /// # Errors
    /// If this or any earlier line could not be written.
    pub fn finish(&mut self, outcome: &DriveOutcome) -> Result<(), InputError> {
        let units = outcome.last.units();
        let mm = units.millimetres();
        let found = outcome.found.iter().flat_map(|obstacle| obstacle.shape.polygons(Some(units)));
        self.append(&Line::Outcome(Outcome {
            ending: ending(&outcome.report, mm),
            gave_up: outcome.gave_up().map(|why| name_of_giving_up(why).to_owned()),
            replans: outcome.replans(),
            touched: outcome.touched(),
            stops_done: outcome.stops_done().len(),
            found: found.map(|polygon| scaled(polygon.outline(), mm)).collect(),
        }));
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// What it writes to.
    pub fn writer(&self) -> &W {
        &self.writer
    }

    fn begin(&mut self, run: &CheckedRun) -> Line {
        (self.seconds, self.counts, self.pose) = (0.0, [0; 2], run.start().into());
        let mm = run.units().millimetres();
        Line::Route(RouteStart {
            start: self.pose,
            path: run.route().map(|route| scaled(route.path().points(), mm)),
            script: run.script().to_string(),
            robot: Some(run.robot().to_exact_profile()).filter(|own| *own != self.profile),
        })
    }

    fn progress(&mut self, run: &CheckedRun, progress: Progress) -> Option<Line> {
        match progress {
            Progress::Driving { pose, command } => {
                let pose = pose.scaled(run.units().millimetres()).into();
                let has_moved = std::mem::replace(&mut self.pose, pose) != pose;
                has_moved.then_some(Line::Pose { t: self.seconds, pose, command })
            }
            Progress::Telemetry(telemetry) => Some(self.telemetry(telemetry)),
            Progress::Reconnecting => Some(Line::Reconnecting { t: self.seconds }),
            Progress::Transferring { .. } | Progress::Believing { .. } => None,
        }
    }

    fn telemetry(&mut self, telemetry: Telemetry) -> Line {
        match telemetry {
            Telemetry::Wheels { seconds, counts } => {
                (self.seconds, self.counts) = (seconds, counts);
                Line::Wheels { t: seconds, counts }
            }
            Telemetry::Reading { seconds, counts, pose, port, range } => {
                Line::Reading(Reading { t: seconds, counts, pose: pose.into(), port, range })
            }
            Telemetry::Estimate { seconds, counts, estimate } => {
                let (pose, covariance) = (estimate.pose().into(), estimate.covariance());
                Line::Estimate { t: seconds, counts, pose, covariance }
            }
            Telemetry::Gap { readings } => {
                Line::Gap { readings: readings.try_into().unwrap_or(u32::MAX) }
            }
        }
    }

    /// After one failure nothing more is written, so that only the last line can be cut short.
    fn append(&mut self, line: &Line) {
        if self.failure.is_some() {
            return;
        }
        if let Err(error) = self.write(line) {
            log::warn!("the log ends here, since it cannot be written: {}", error.kind());
            let failure = unwritable(&error);
            self.failure = Some(match &self.file {
                Some(file) => failure.in_file(file),
                None => failure,
            });
        }
    }

    fn write(&mut self, line: &impl Serialize) -> io::Result<()> {
        let mut bytes = serde_json::to_vec(line)?;
        bytes.push(b'\n');
        self.writer.write_all(&bytes)?;
        self.writer.flush()
    }
}

fn unwritable(error: &io::Error) -> InputError {
    let help = "check that its folder exists, that you may write there and that the disk has room";
    InputError::new(format!("cannot write the log: {}", error.kind()), help)
        .of_kind(InputErrorKind::Io)
}

fn scaled(points: &[Point], mm: f64) -> Vec<Point> {
    points.iter().map(|&at| at * mm).collect()
}

/// `mm` is the length of the unit that `report` is in.
fn ending(report: &RunReport, mm: f64) -> Ending {
    Ending {
        status: report.status.name().to_owned(),
        cause: report.cause.map(|cause| name_of_cause(cause).to_owned()),
        end: report.end.scaled(mm).into(),
        radius_95: report.end_doubt.map(|radius| radius * mm),
        counted: report.is_counted,
        commands_done: report.commands_done,
        seconds: report.seconds,
    }
}

fn name_of_cause(cause: RunCause) -> &'static str {
    match cause {
        RunCause::WrongEchoes => "wrong-echoes",
        RunCause::TooUncertain => "too-uncertain",
        RunCause::NoWall => "no-wall",
        RunCause::Deaf => "deaf",
        RunCause::SonarGone => "sonar-gone",
        RunCause::Struck => "struck",
        RunCause::Attachment => "attachment",
        RunCause::Heard(_) => "heard",
        RunCause::Unchecked(_) => "unchecked",
    }
}

fn name_of_giving_up(why: GaveUp) -> &'static str {
    match why {
        GaveUp::NoWayRound => "no-way-round",
        GaveUp::Covered { .. } => "covered",
        GaveUp::InStep => "in-step",
        GaveUp::TooManyReplans => "too-many-replans",
        GaveUp::Unlocated => "unlocated",
        GaveUp::Unfit => "unfit",
        GaveUp::Interrupted => "interrupted",
    }
}
