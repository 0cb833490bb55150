//! Driving on past what the map lacks: back off, look at it, add it to the map, and plan again.

use std::sync::atomic::AtomicBool;

use super::drive::Run;
use super::finding::{EXTENTS, Finding};
use super::plan::{Plan, Purpose};
use super::remainder::Remainder;
use super::whereabouts::Whereabouts;
use crate::follower::{Cause, Progress, RunOptions, RunReport, RunStatus};
use crate::geometry::shortest_turn;
use crate::geometry::{Point, Segment};
use crate::map::{Map, Obstacle};
use crate::motion::Command;
use crate::nxt::{Brick, BrickError};

const MAX_REPLANS: usize = 8;
/// The first of these that the map has room for.
const BACKING_MM: [f64; 3] = [160.0, 100.0, 50.0];
/// How far the wheels count on after the bumper closes, and before their load shows a collision.
const BUMP_OVERRUN_MM: f64 = 10.0;
const STRIKE_OVERRUN_MM: f64 = 120.0;
/// What each adds to the deviations of the place and of the heading.
const BUMP_DOUBTS: [f64; 2] = [10.0, 4.0];
const STRIKE_DOUBTS: [f64; 2] = [40.0, 12.0];
/// With a beam of 15° to each side, these leave no gap.
const GLANCES_DEG: [f64; 3] = [0.0, 25.0, -25.0];
/// From a nearer echo, the robot backs off to have room to turn.
const CLOSE_ECHO_MM: i32 = 250;
const FARTHEST_ECHO_MM: f64 = 600.0;
/// An echo from within this many mm of a wall, beside the robot's own doubt, is that wall's.
const MAPPED_MM: f64 = 40.0;
/// A route round a large outline is passed over for one round a smaller if it is riskier than this.
const BEARABLE_RISK: f64 = 0.1;
const PATIENCE_SECONDS: f64 = 5.0;

/// All the runs of one drive.
pub(crate) struct DriveOutcome {
    /// Of the last route, but with the seconds of all, and the end after any looking about.
    pub report: RunReport,
    pub last: Run,
    pub replans: usize,
    pub found: Vec<Obstacle>,
    /// Why it did not go on, if it tried to.
    pub gave_up: Option<String>,
    /// Where another run may go on from.
    pub here: Option<Whereabouts>,
}

impl DriveOutcome {
    /// `map` with what was found.
    pub fn added_to(&self, map: &Map) -> Map {
        with(map, &self.found)
    }
}

fn with(map: &Map, found: &[Obstacle]) -> Map {
    let mut map = map.clone();
    map.obstacles.extend_from_slice(found);
    map
}

/// Why the robot does not go on.
enum End {
    NoWay(String),
    /// One of the moves to look about ended so.
    Run(RunStatus),
    Brick(BrickError),
}

impl<E: Into<BrickError>> From<E> for End {
    fn from(error: E) -> Self {
        Self::Brick(error.into())
    }
}

struct Scout<'a> {
    first: &'a Plan,
    brick: &'a mut Brick,
    options: RunOptions,
    stop: &'a AtomicBool,
    observe: &'a mut dyn FnMut(&Run, Progress),
    outcome: DriveOutcome,
    findings: Vec<Finding>,
    mm: f64,
    /// None once a move has ended unaccountably.
    here: Option<Whereabouts>,
    /// Whether the last stop of the sonar's showed nothing.
    was_false_alarm: bool,
}

impl Run {
    /// Drives, and with `replan` goes round what the map lacks. Leaves the end on the brick.
    ///
    /// An error means that the robot never moved.
    pub fn drive_on(
        &self,
        brick: &mut Brick,
        options: &RunOptions,
        stop: &AtomicBool,
        replan: bool,
        mut observe: impl FnMut(&Self, Progress),
    ) -> Result<DriveOutcome, BrickError> {
        let report = self.drive(brick, options, stop, |progress| observe(self, progress))?;
        let outcome = DriveOutcome {
            report,
            last: self.clone(),
            replans: 0,
            found: Vec::new(),
            gave_up: None,
            here: None,
        };
        let Some(first) = self.planned() else { return Ok(outcome) };
        let (mm, options) =
            (self.units().millimetres(), RunOptions { start: Some(true), ..options.clone() });
        let (here, findings) = (Whereabouts::after(&report, mm), Vec::new());
        let mut scout = Scout {
            first,
            brick,
            options,
            stop,
            observe: &mut observe,
            outcome,
            findings,
            mm,
            here,
            was_false_alarm: false,
        };
        while replan && scout.is_surprised() {
            if let Err(end) = scout.go_round() {
                scout.give_up(end);
                break;
            }
        }
        let Scout { mut outcome, brick, here, .. } = scout;
        // A bar cannot tell what it has found from a wall, so its later fixes prove nothing.
        if first.room.robot.sonars.is_empty() && outcome.replans > 0 {
            (outcome.report.is_counted, outcome.report.end_doubt) = (true, None);
        }
        outcome.here = here.filter(|_| outcome.report.end_doubt.is_some());
        if let Some(here) = outcome.here
            && let Err(error) =
                here.store(brick, [first.room.map(), &outcome.added_to(first.room.map())])
        {
            log::warn!("the end could not be kept for --from here: {error}");
        }
        Ok(outcome)
    }
}

impl Scout<'_> {
    /// A robot that only counts cannot tell where it is once its wheels have spun.
    fn is_surprised(&self) -> bool {
        let RunReport { status, cause, is_counted, .. } = self.outcome.report;
        self.here.is_some()
            && match cause {
                Some(Cause::Struck) => !is_counted,
                _ => matches!(status, RunStatus::Bumped | RunStatus::Obstructed),
            }
    }

    fn give_up(&mut self, end: End) {
        let DriveOutcome { report, last, gave_up, .. } = &mut self.outcome;
        (report.status, *gave_up) = match end {
            End::NoWay(why) => (RunStatus::Obstructed, Some(why)),
            End::Run(status) => {
                (status, Some("it was cut short as it looked at what is in the way".to_owned()))
            }
            End::Brick(error) => (report.status, Some(format!("it cannot go on, since {error}"))),
        };
        report.end = self.here.map_or(report.end, |here| last.on_map(here.pose));
        // Of a plane normal distribution, 95% is within this many deviations.
        report.end_doubt = self.here.map(|here| 2.45 * here.deviations[0] / self.mm);
    }

    fn here(&self) -> Result<Whereabouts, End> {
        self.here.ok_or(End::Run(RunStatus::Lost))
    }

    fn go_round(&mut self) -> Result<(), End> {
        let (report, last) = (self.outcome.report, self.outcome.last.clone());
        let is_patrol = matches!(self.first.purpose, Purpose::Patrol(_));
        let remainder = last
            .planned()
            .and_then(|planned| Remainder::of(planned, report.commands_done, is_patrol));
        let (touched, ahead) = self.back_off()?;
        let mut points = [touched.clone(), self.look_about(ahead)?].concat();
        if let (true, true, Some(Cause::Heard(range))) =
            (points.is_empty(), self.was_false_alarm, report.cause)
        {
            // Twice is no passer-by, though the echo seems to be a wall's.
            let (pose, reach) =
                (self.here()?.pose, self.first.room.robot.sonars[0].mount().length());
            points.push(
                pose.position()
                    + Point::from_angle(ahead.to_radians()) * (reach + f64::from(range)),
            );
        }
        self.was_false_alarm = points.is_empty();
        let is_heard_only = touched.is_empty() && !points.is_empty();
        match points.is_empty() {
            true => log::info!("what was in the way has gone"),
            false => {
                self.findings.push(Finding { seen_from: self.here()?.pose.position(), points })
            }
        }
        self.outcome.found = self.obstacles(1);
        if self.outcome.replans == MAX_REPLANS {
            return Err(End::NoWay(format!(
                "the way is still closed after {MAX_REPLANS} new routes"
            )));
        }
        let remainder =
            remainder.ok_or_else(|| End::NoWay("something is in the way at a stop".to_owned()))?;
        let mut next = self.plan(&remainder)?;
        if next.is_none() && is_heard_only {
            self.probe(Command::Wait(PATIENCE_SECONDS))?;
            if self.look_about(ahead)?.is_empty() {
                self.findings.pop();
                next = self.plan(&remainder)?;
            }
        }
        let next = next.ok_or_else(|| {
            End::NoWay("there is no way round what the robot has found".to_owned())
        })?;
        let run = Run::of_route(&next, last.is_forced())
            .map_err(|_| End::NoWay("the way round does not suit the robot".to_owned()))?;
        log::info!("planned again. {}", next.headline());
        next.advice().into_iter().for_each(|advice| log::warn!("{advice}"));
        let mut report = run.drive(self.brick, &self.options, self.stop, |progress| {
            (self.observe)(&run, progress)
        })?;
        if report.status == RunStatus::Stopped && report.seconds == 0.0 {
            return Err(End::Run(RunStatus::Stopped));
        }
        report.seconds += self.outcome.report.seconds;
        self.here = Whereabouts::after(&report, self.mm);
        (self.outcome.report, self.outcome.last, self.outcome.replans) =
            (report, run, self.outcome.replans + 1);
        Ok(())
    }

    fn obstacles(&self, extent: usize) -> Vec<Obstacle> {
        self.findings.iter().map(|finding| finding.obstacle(EXTENTS[extent], self.mm)).collect()
    }

    fn plan(&mut self, remainder: &Remainder) -> Result<Option<Plan>, End> {
        let (here, risk) = (self.here()?, |planned: &Plan| planned.route.risk().unwrap_or(0.0));
        let mut best: Option<(Plan, usize)> = None;
        for extent in 0..EXTENTS.len() {
            let planned = remainder.plan(
                &self.first.room,
                &with(self.first.room.map(), &self.obstacles(extent)),
                here,
            );
            // A smaller outline is only a guess too, so it must be much the safer.
            let better = planned.filter(|planned| {
                best.as_ref().is_none_or(|best| 2.0 * risk(planned) < risk(&best.0))
            });
            best = better.map(|planned| (planned, extent)).or(best);
            if self.findings.is_empty()
                || best.as_ref().is_some_and(|best| risk(&best.0) <= BEARABLE_RISK)
            {
                break;
            }
        }
        self.outcome.found = self.obstacles(best.as_ref().map_or(1, |best| best.1.max(1)));
        Ok(best.map(|best| best.0))
    }

    fn probe(&mut self, command: Command) -> Result<(), End> {
        let here = self.here()?;
        let run = self.outcome.last.probe(here.pose, command)?;
        let report = run.drive(self.brick, &self.options, self.stop, |progress| {
            (self.observe)(&run, progress)
        })?;
        self.outcome.report.seconds += report.seconds;
        let is_known = report.end_doubt.is_some()
            || (report.status == RunStatus::Stopped && report.seconds == 0.0);
        self.here = is_known
            .then(|| Whereabouts { pose: report.end.scaled(self.mm), ..here }.doubted([1.0, 0.5]));
        if report.status == RunStatus::Arrived { Ok(()) } else { Err(End::Run(report.status)) }
    }

    /// Returns the points that were touched, and the direction in which the robot was going.
    fn back_off(&mut self) -> Result<(Vec<Point>, f64), End> {
        let (DriveOutcome { report, last, .. }, robot, here) =
            (&self.outcome, &self.first.room.robot, self.here()?);
        let of_bar = robot.bar.map_or(1.0, |bar| bar.way());
        let (way, reach, overrun, doubts) =
            match (report.cause, last.script().commands().get(report.commands_done)) {
                (Some(Cause::Heard(CLOSE_ECHO_MM..)), _) => {
                    return Ok((Vec::new(), here.pose.heading));
                }
                (Some(Cause::Heard(_)), _) => (1.0, robot.radius, 0.0, [0.0; 2]),
                (Some(Cause::Struck), Some(Command::Drive(mm))) => {
                    (mm.signum(), robot.radius, STRIKE_OVERRUN_MM, STRIKE_DOUBTS)
                }
                (Some(Cause::Struck), _) => {
                    (of_bar, robot.radius, STRIKE_OVERRUN_MM, STRIKE_DOUBTS)
                }
                _ => (
                    of_bar,
                    robot.bar.map_or(robot.radius, |bar| bar.ahead.abs()),
                    BUMP_OVERRUN_MM,
                    BUMP_DOUBTS,
                ),
            };
        let has_touched = !matches!(report.cause, Some(Cause::Heard(_)));
        let pose = here.pose.after(Command::Drive(-way * overrun));
        self.here = Some(Whereabouts { pose, ..here }.doubted(doubts));
        let (front, aside) = (
            pose.after(Command::Drive(way * reach)).position(),
            pose.facing().left() * (robot.radius / 2.0),
        );
        let has_room = |&mm: &f64| {
            let [from, to] = [mm / 2.0, mm]
                .map(|mm| pose.after(Command::Drive(-way * mm)).position() * self.mm.recip());
            self.first
                .room
                .planner
                .free_space()
                .is_clear(Segment::new(from, to), robot.radius / self.mm)
        };
        self.probe(Command::Drive(
            -way * BACKING_MM.into_iter().find(has_room).unwrap_or(BACKING_MM[2]),
        ))?;
        Ok((
            if has_touched { vec![front - aside, front + aside] } else { Vec::new() },
            pose.heading + if way < 0.0 { 180.0 } else { 0.0 },
        ))
    }

    /// The echoes about the direction `ahead` that the map does not explain.
    fn look_about(&mut self, ahead: f64) -> Result<Vec<Point>, End> {
        let (room, mut points) = (&self.first.room, Vec::new());
        let Some(sonar) = room.robot.sonar_towards(0.0).map(|(index, _)| room.robot.sonars[index])
        else {
            return Ok(points);
        };
        for glance in GLANCES_DEG {
            let turn = shortest_turn(ahead + glance - sonar.facing - self.here()?.pose.heading);
            if turn.abs() > 3.0 {
                self.probe(Command::Turn(turn))?;
            }
            let Some(range) =
                self.brick.sonar_range(sonar.port)?.filter(|&mm| mm < FARTHEST_ECHO_MM)
            else {
                continue;
            };
            let Whereabouts { pose, deviations } = self.here()?;
            let origin = pose.position() + sonar.mount().rotated(pose.facing());
            let on_arc = |aside: f64| {
                origin
                    + Point::from_angle((pose.heading + sonar.facing + aside).to_radians()) * range
            };
            let is_mapped = |aside: f64| {
                let (space, at) = (room.planner.free_space(), on_arc(aside) * self.mm.recip());
                !space.contains(at) || space.wall_distance(at) * self.mm < MAPPED_MM + deviations[0]
            };
            let arc: &[f64] = if glance == 0.0 { &[0.0] } else { &[-15.0, 0.0, 15.0] };
            points.extend((!arc.iter().copied().any(is_mapped)).then(|| on_arc(0.0)));
        }
        Ok(points)
    }
}
