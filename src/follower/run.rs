//! Running scripts. A drive of several keeps the follower running between them, so that the
//! brick's buttons stop the whole of it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::loading::{ROUTE_NAME, refusal};
use super::messages::{Mail, State};
use super::outcome::{RunCause, RunReport, RunStatus};
use super::progress::{Caller, Progress};
use super::route_file::RouteFile;
use crate::constants::protocol::ORDER_SHOW;
use crate::localization::PoseEstimate;
use crate::motion::Script;
use crate::nxt::{Brick, BrickError, Fault};
use crate::robot::Robot;

/// How [`Brick::run`] goes about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RunOptions {
    /// Whether the robot starts at once, or waits for its orange button. By default it waits
    /// over USB, so that the cable can be pulled first.
    pub start: Option<bool>,
    /// How long to try to reach the robot again when the link drops in mid-run: 30 s by default.
    pub reconnect: Duration,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { start: None, reconnect: Duration::from_secs(30) }
    }
}

impl Brick {
    /// Uploads `script`, with the follower if the brick lacks it, and watches the robot drive it.
    ///
    /// Setting `stop`, from any thread, brakes the robot. An error means that the robot was
    /// never told to go; once it has been, every ending is a [`RunStatus`]. The cause of a stop
    /// stays on the brick's screen until a button is pressed.
    pub fn run(
        &mut self,
        script: &Script,
        robot: &Robot,
        options: &RunOptions,
        stop: &AtomicBool,
        mut progress: impl FnMut(Progress),
    ) -> Result<RunReport, BrickError> {
        let mut session = Session::new(self, options, stop);
        let report = session.run(script, robot, &mut progress)?;
        session.close(&report);
        Ok(report)
    }
}

/// The routes of one drive. They all have fixes, or none has, since one program drives them.
pub(crate) struct Session<'a> {
    pub brick: &'a mut Brick,
    options: &'a RunOptions,
    stop: &'a AtomicBool,
    /// How many routes the robot has been told to drive.
    started: usize,
    /// Whether the route on the brick is one that starts in mid-drive.
    holds_later_route: bool,
    usual_recovery_time: Duration,
}

impl<'a> Session<'a> {
    pub fn new(brick: &'a mut Brick, options: &'a RunOptions, stop: &'a AtomicBool) -> Self {
        let usual_recovery_time = brick.recovery_time;
        Self { brick, options, stop, started: 0, holds_later_route: false, usual_recovery_time }
    }

    /// An error means that the robot was not told to drive this script.
    pub fn run(
        &mut self,
        script: &Script,
        robot: &Robot,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<RunReport, BrickError> {
        let route = RouteFile::new(script, robot)?;
        let mut caller = Caller { stop: self.stop, progress };
        let ending = match self.started {
            0 => self.prepare_first(&route, &mut caller)?,
            _ => self.prepare_next(&route, &mut caller)?,
        };
        if let Some(report) = ending {
            return Ok(report);
        }
        self.started += 1;
        self.brick.recovery_time = self.options.reconnect;
        Ok(self.brick.watch(&route, self.options.reconnect, &mut caller))
    }

    /// Returns the ending, if the robot is not to go now.
    fn prepare_first(
        &mut self,
        route: &RouteFile,
        caller: &mut Caller,
    ) -> Result<Option<RunReport>, BrickError> {
        match self.brick.prepare(route, caller) {
            Err(Fault::Interrupted) => return Ok(Some(RunReport::unmoved(RunStatus::Stopped))),
            prepared => prepared?,
        }
        if caller.wants_stop() {
            self.brick.stop()?;
            return Ok(Some(RunReport::unmoved(RunStatus::Stopped)));
        }
        let starts = self.options.start.unwrap_or(!self.brick.tethered);
        Ok((!starts).then(|| RunReport::unmoved(RunStatus::Uploaded)))
    }

    fn prepare_next(
        &mut self,
        route: &RouteFile,
        caller: &mut Caller,
    ) -> Result<Option<RunReport>, BrickError> {
        let start = PoseEstimate::at_start_of(&route.script, &route.robot);
        let unmoved = |status| RunReport::unmoved(status).with_estimate(Some(start));
        self.holds_later_route = true;
        let report = match self.brick.prepare_next(route, caller) {
            Ok(Some(report)) if !caller.wants_stop() => report,
            Ok(_) | Err(Fault::Interrupted) => return Ok(Some(unmoved(RunStatus::Stopped))),
            Err(fault) => return Err(fault.into()),
        };
        let is_sonar = route.robot.sonars.iter().any(|sonar| i32::from(sonar.port) == report.cause);
        match report.state {
            State::Ready if report.route == route.checksum() => Ok(None),
            State::BadSensor if is_sonar => {
                Ok(Some(RunReport { cause: Some(RunCause::SonarGone), ..unmoved(RunStatus::Lost) }))
            }
            _ => Err(refusal(&report, &route.robot).into()),
        }
    }

    /// Whether the caller or a button has ended the drive since its last route.
    pub fn is_called_off(&mut self) -> Result<bool, BrickError> {
        if self.stop.load(Ordering::Relaxed) {
            return Ok(true);
        }
        Ok(match self.brick.persist(Brick::mail)? {
            Mail::Report(report) => report.is_called_off,
            Mail::NoProgram => true,
            Mail::Empty => false,
        })
    }

    /// Lets the follower go, or has it show why the drive ended as `report` says.
    pub fn close(self, report: &RunReport) {
        self.brick.recovery_time = self.usual_recovery_time;
        if self.started == 0 || report.status == RunStatus::LinkLost {
            return;
        }
        // The result is in hand, and a follower that misses this leaves by itself.
        if report.status == RunStatus::Arrived {
            _ = self.brick.dismiss_follower();
        } else {
            _ = self.brick.order(ORDER_SHOW + report.state() as u8);
        }
        // The brick's menu would drive it from wherever the robot is put down.
        if self.holds_later_route {
            _ = self.brick.persist(|brick| brick.delete(ROUTE_NAME));
        }
    }
}
