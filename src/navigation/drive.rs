//! Driving a checked run on a brick, and carrying out what its recovery decides.

use std::sync::atomic::AtomicBool;

use super::checked_run::CheckedRun;
use super::detour::{Detour, plan_detour, usual_outlines};
use super::gave_up::GaveUp;
use super::last_pose::LastPose;
use super::outcome::DriveOutcome;
use super::recovery::{self, Action, Recovery};
use super::room::Room;
use crate::constants::filter::READING_AGE_MS;
use crate::follower::{Progress, RunCause, RunOptions, RunReport, RunStatus, Session, Telemetry};
use crate::geometry::{Pose, shortest_turn};
use crate::localization::{PoseEstimate, Scan, ScanReading};
use crate::motion::{Command, Primitive};
use crate::nxt::{Brick, BrickError, BrickErrorKind};
use crate::robot::Robot;

/// In degrees a second. The navigator then takes a reading every 4° or so.
const SCAN_SPEED: f64 = 60.0;
/// A whole turn with fewer readings has lost too many on the link to be matched.
const MIN_SCAN_READINGS: usize = 24;
/// With no telemetry, the robot glances in these directions. The narrowest beam leaves no gap.
const GLANCES_DEG: [f64; 3] = [0.0, 25.0, -25.0];
/// A glance needs no smaller turn.
const MIN_GLANCE_DEG: f64 = 3.0;

/// How [`CheckedRun::drive`] goes about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DriveOptions {
    /// For the link and the start.
    pub run: RunOptions,
    /// Whether to go round what the map lacks, as it does by default, or to stop there.
    pub replan: bool,
}

impl Default for DriveOptions {
    fn default() -> Self {
        Self { run: RunOptions::default(), replan: true }
    }
}

/// What a drive is doing now. Each comes with the run that it is about.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The run is about to be uploaded: the first, a detour, or a move to look at an obstacle.
    Began,
    /// Its poses and lengths are on the map and in its units. Telemetry stays in millimetres.
    Progress(&'a Progress),
    /// How that run ended, in millimetres on the map.
    Ended(&'a RunReport),
}

/// Why a recovery ended between two routes.
enum Interruption {
    /// A move to look about ended so.
    Run(RunStatus, Option<RunCause>),
    Brick(BrickError),
}

impl<E: Into<BrickError>> From<E> for Interruption {
    fn from(error: E) -> Self {
        Self::Brick(error.into())
    }
}

struct Driver<'a> {
    session: Session<'a>,
    observe: &'a mut dyn FnMut(&CheckedRun, Event),
    /// The readings of the last run, each with the robot's heading then.
    readings: Vec<(f64, u8, Option<f64>)>,
    /// Scans turn each way in turn, so that a cable is not wound up.
    scan_turn: f64,
}

impl CheckedRun {
    /// Has the robot drive it, and go round what the map lacks. Leaves the end on the brick, for
    /// [`LastPose::recall`].
    ///
    /// Setting `stop`, or pressing a button of the brick, brakes the robot and ends the whole
    /// drive, at any moment of it.
    ///
    /// # Errors
    /// Only if the robot never moved.
    pub fn drive(
        &self,
        brick: &mut Brick,
        options: &DriveOptions,
        stop: &AtomicBool,
        mut observe: impl FnMut(&Self, Event),
    ) -> Result<DriveOutcome, BrickError> {
        let session = Session::new(brick, &options.run, stop);
        let mut driver =
            Driver { session, observe: &mut observe, readings: Vec::new(), scan_turn: 360.0 };
        let report = driver.run(self)?;
        let mut outcome = DriveOutcome {
            report,
            last: self.clone(),
            replans: 0,
            found: Vec::new(),
            gave_up: None,
            error: None,
            touched: has_touched(&report),
            itinerary: self.itinerary_after(report.commands_done),
            here: None,
        };
        if let Some(first) = self.planned().filter(|_| options.replan) {
            driver.recover(&first.room, &mut outcome);
        }
        // A bar cannot tell what it has found from a wall, so its later fixes prove nothing.
        if self.robot().sonars.is_empty() && outcome.replans > 0 {
            outcome.report = RunReport { is_counted: true, ..outcome.report.with_estimate(None) };
        }
        driver.session.close(&outcome.report);

        if let Some((estimate, map)) = outcome.report.estimate.zip(self.map()) {
            let here =
                LastPose::new(estimate, outcome.itinerary.as_ref(), [map, &outcome.added_to(map)]);
            if outcome.status() != RunStatus::LinkLost
                && let Err(error) = here.store(brick)
            {
                log::warn!("the end could not be kept on the brick for a later drive: {error}");
            }
            outcome.here = Some(here);
        }
        let report = &mut outcome.report;
        report.end = self.on_map(report.end);
        report.end_doubt = report.end_doubt.map(|mm| mm / self.units().millimetres());
        Ok(outcome)
    }

    /// Progress from this run's own frame, on the map.
    fn placed(&self, progress: Progress) -> Progress {
        let on_map = |pose: Pose| self.on_map(self.start().compose(pose));
        match progress {
            Progress::Driving { pose, command } => {
                Progress::Driving { pose: on_map(pose), command }
            }
            Progress::Believing { doubt: radius_95, echo } => Progress::Believing {
                doubt: radius_95 / self.units().millimetres(),
                echo: echo.map(|at| on_map(Pose::new(at.x, at.y, 0.0)).position()),
            },
            Progress::Telemetry(telemetry) => {
                Progress::Telemetry(telemetry.in_frame_of(self.start()))
            }
            Progress::Transferring { .. } | Progress::Reconnecting => progress,
        }
    }

    fn ending(&self, report: &RunReport) -> recovery::Event {
        let done = report.commands_done;
        let during = self
            .script()
            .commands()
            .get(done)
            .map_or(Primitive::Rest, |command| command.primitive());
        let is_in_step = self.route().is_some_and(|route| {
            route.halts().any(|(halt, span)| span.contains(&done) && !halt.track.is_empty())
        });
        recovery::Event::RouteEnded { report: Box::new(*report), during, is_in_step }
    }
}

fn has_touched(report: &RunReport) -> bool {
    report.cause == Some(RunCause::Struck)
        || matches!((report.status, report.cause), (RunStatus::Bumped | RunStatus::Stalled, None))
}

impl Driver<'_> {
    /// The report is in millimetres on the map.
    fn run(&mut self, run: &CheckedRun) -> Result<RunReport, BrickError> {
        (self.observe)(run, Event::Began);
        self.readings.clear();
        let report = self.session.run(run.script(), run.robot(), &mut |progress| {
            let progress = run.placed(progress);
            if let Progress::Telemetry(Telemetry::Reading { pose, port, range, .. }) = progress {
                self.readings.push((pose.heading, port, range));
            }
            (self.observe)(run, Event::Progress(&progress));
        })?;
        let report = report.in_frame_of(run.start());
        (self.observe)(run, Event::Ended(&report));
        Ok(report)
    }

    fn recover(&mut self, room: &Room, outcome: &mut DriveOutcome) {
        let can_match = outcome.last.script().has_fixes() && !room.robot.sonars.is_empty();
        let mut recovery = Recovery::new(room, can_match);
        let mut event = outcome.last.ending(&outcome.report);
        let (why, interruption) = loop {
            let result = match (recovery.next(event), recovery.here) {
                (Action::Finish, _) => return,
                (Action::GiveUp(why), _) => break (why, None),
                (_, None) => break (GaveUp::Unlocated, None),
                (Action::Move(command), Some(_)) => self
                    .probe(command, room.robot.clone(), &mut recovery, outcome)
                    .map(recovery::Event::Moved),
                (Action::Scan { .. }, Some(_)) if can_match => {
                    self.scan(&room.robot, &mut recovery, outcome)
                }
                (Action::Scan { ahead }, Some(_)) => {
                    self.glance(ahead, &room.robot, &mut recovery, outcome)
                }
                (Action::Replan, Some(here)) => self.replan(room, here, &mut recovery, outcome),
            };
            match result {
                Ok(next) => event = next,
                Err(interruption) => break (GaveUp::Interrupted, Some(interruption)),
            }
        };
        outcome.found = usual_outlines(room, &recovery.detected);
        // A button that was pressed while the computer thought is the true cause.
        let interruption = interruption.or_else(|| self.check_not_called_off().err());
        let RunReport { status, cause, .. } = outcome.report;
        outcome.gave_up = Some(if interruption.is_some() { GaveUp::Interrupted } else { why });
        let (status, cause) = match (interruption, why) {
            (Some(Interruption::Run(status, cause)), _) => (status, cause),
            (Some(Interruption::Brick(error)), _) => {
                let is_link = matches!(
                    error.kind(),
                    BrickErrorKind::TimedOut
                        | BrickErrorKind::Disconnected
                        | BrickErrorKind::Corrupted
                );
                outcome.error = Some(error);
                if is_link { (RunStatus::LinkLost, None) } else { (status, cause) }
            }
            (None, GaveUp::Unlocated) => {
                (RunStatus::Lost, cause.filter(|&cause| cause == RunCause::Struck))
            }
            (None, GaveUp::InStep)
                if outcome.touched && cause.is_none_or(|cause| cause == RunCause::Struck) =>
            {
                (RunStatus::Bumped, cause)
            }
            (None, _) => (RunStatus::Obstructed, cause),
        };
        outcome.report = RunReport { status, cause, ..outcome.report.with_estimate(recovery.here) };
    }

    fn check_not_called_off(&mut self) -> Result<(), Interruption> {
        if self.session.is_called_off()? {
            Err(Interruption::Run(RunStatus::Stopped, None))
        } else {
            Ok(())
        }
    }

    /// Makes one move. Returns the estimate after it.
    fn probe(
        &mut self,
        command: Command,
        robot: Robot,
        recovery: &mut Recovery,
        outcome: &mut DriveOutcome,
    ) -> Result<PoseEstimate, Interruption> {
        let lost = Interruption::Run(RunStatus::Lost, None);
        let Some(here) = recovery.here else { return Err(lost) };
        let report = self.run(&outcome.last.probe(here, command, robot)?)?;
        outcome.report.seconds += report.seconds;
        outcome.report.end = report.end;
        match (report.status, report.estimate) {
            (RunStatus::Arrived, Some(estimate)) => Ok(estimate),
            (RunStatus::Arrived, None) => Err(lost),
            (status, estimate) => {
                recovery.here = estimate;
                Err(Interruption::Run(status, report.cause))
            }
        }
    }

    /// A whole turn, whose readings come as telemetry.
    fn scan(
        &mut self,
        robot: &Robot,
        recovery: &mut Recovery,
        outcome: &mut DriveOutcome,
    ) -> Result<recovery::Event, Interruption> {
        self.scan_turn = -self.scan_turn;
        let slow = Robot { turn_speed: robot.turn_speed.min(SCAN_SPEED), ..robot.clone() };
        let lag = (slow.turn_speed * READING_AGE_MS / 1000.0).copysign(self.scan_turn);
        let here = self.probe(Command::Turn(self.scan_turn), slow, recovery, outcome)?;
        let reading = |&(heading, port, range): &(f64, u8, Option<f64>)| {
            let sonar = *robot.sonars.iter().find(|sonar| sonar.port == port)?;
            Some(ScanReading { sonar, turn: heading - lag - here.pose().heading, range })
        };
        let readings: Vec<ScanReading> = self.readings.iter().filter_map(reading).collect();
        Ok(recovery::Event::Scanned(
            here,
            Scan { is_whole_turn: readings.len() >= MIN_SCAN_READINGS, readings },
        ))
    }

    /// A few readings about the direction `ahead`, which the computer takes itself.
    fn glance(
        &mut self,
        ahead: f64,
        robot: &Robot,
        recovery: &mut Recovery,
        outcome: &mut DriveOutcome,
    ) -> Result<recovery::Event, Interruption> {
        let lost = || Interruption::Run(RunStatus::Lost, None);
        let sonar = robot.sonars[robot.sonar_towards(0.0).ok_or_else(lost)?.0];
        let before = recovery.here.ok_or_else(lost)?;
        let (mut here, mut readings) = (before, Vec::new());
        for aside in GLANCES_DEG {
            let turn = shortest_turn(ahead + aside - sonar.facing - here.pose().heading);
            if turn.abs() > MIN_GLANCE_DEG {
                here = self.probe(Command::Turn(turn), robot.clone(), recovery, outcome)?;
                recovery.here = Some(here);
            }
            let range = self.session.brick.lone_sonar_range(robot, sonar.port);
            self.check_not_called_off()?;
            let range = range.map_err(|error| match error.kind() {
                BrickErrorKind::Unsuitable => {
                    Interruption::Run(RunStatus::Lost, Some(RunCause::SonarGone))
                }
                _ => error.into(),
            })?;
            readings.push(ScanReading { sonar, turn: here.pose().heading, range });
        }
        for reading in &mut readings {
            reading.turn -= here.pose().heading;
        }
        // The recovery tells from this how far the scan has turned the robot.
        recovery.here = Some(before);
        Ok(recovery::Event::Scanned(here, Scan { readings, is_whole_turn: false }))
    }

    fn replan(
        &mut self,
        room: &Room,
        here: PoseEstimate,
        recovery: &mut Recovery,
        outcome: &mut DriveOutcome,
    ) -> Result<recovery::Event, Interruption> {
        let Some(left) = outcome.itinerary.as_ref().filter(|itinerary| !itinerary.left.is_empty())
        else {
            return Ok(recovery::Event::NoDetour(GaveUp::InStep));
        };
        let Detour { plan, itinerary, found } =
            match plan_detour(room, &recovery.detected, left, here) {
                Ok(detour) => detour,
                Err(why) => return Ok(recovery::Event::NoDetour(why)),
            };
        let Ok(run) = CheckedRun::of_route(&plan, outcome.last.is_forced()) else {
            return Ok(recovery::Event::NoDetour(GaveUp::Unfit));
        };
        let run = run.continuing(Some(itinerary));
        let report = self.run(&run)?;
        if report.seconds == 0.0
            && report.status != RunStatus::Arrived
            && report.status != RunStatus::LinkLost
        {
            // It never set off.
            return Err(Interruption::Run(report.status, report.cause));
        }
        recovery.replans += 1;
        outcome.replans = recovery.replans;
        outcome.found = found;
        outcome.touched |= has_touched(&report);
        outcome.itinerary = run.itinerary_after(report.commands_done);
        outcome.report = RunReport { seconds: outcome.report.seconds + report.seconds, ..report };
        outcome.last = run;
        Ok(outcome.last.ending(&report))
    }
}
