//! How a run ended, and how much of that the robot knows.

use super::messages::{Belief, Report, State};
use super::route_file::RouteFile;
use crate::geometry::Point;
use crate::geometry::{Pose, shortest_turn};
use crate::map::{FreeSpace, Map, Units};
use crate::motion::Script;
use crate::robot::Robot;
use crate::simulation::Simulator;
use crate::world::NO_ECHO;

/// Enough for the doubt of a counted end to be right to a tenth.
const DOUBT_RUNS: usize = 200;
/// At least 95% of a plane normal distribution is within this many roots of its total variance.
const SURE_RADII: f64 = 1.96;
/// A report has no figure for the heading, which the navigator knows to about this.
const NAVIGATED_HEADING_DEG: f64 = 2.0;

/// How a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunStatus {
    /// Every command was driven.
    Arrived,
    /// The route is on the brick, which waits for its orange button.
    Uploaded,
    /// The bumper was pressed, or the motors' load showed a collision.
    Bumped,
    /// A wheel or an attachment was blocked.
    Stalled,
    /// The stop flag or a button on the brick ended it.
    Stopped,
    /// The link did not come back. The robot may still be moving.
    LinkLost,
    /// The robot no longer knows where it is, and has stopped.
    Lost,
    /// Something that the map lacks closes the way.
    Obstructed,
}

/// More on how a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    WrongEchoes,
    TooMuchDoubt,
    NoWall,
    Deaf,
    SonarGone,
    /// The motors' load rose at a stroke.
    Struck,
    Attachment,
    /// The sonar hears something so many mm ahead.
    Heard(i32),
    /// It has arrived, but no fix has checked one of the room's axes in the last so many mm.
    Unchecked(i32),
}

impl Cause {
    /// From 1, as in `firmware/navigator.nxc`.
    const NUMBERED: [Self; 5] =
        [Self::WrongEchoes, Self::TooMuchDoubt, Self::NoWall, Self::Deaf, Self::SonarGone];
}

impl RunStatus {
    /// Its name in JSON: `ok`, `uploaded`, `bumped`, `stalled`, `stopped`, `link-lost`, `lost`
    /// or `obstructed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Arrived => "ok",
            Self::Uploaded => "uploaded",
            Self::Bumped => "bumped",
            Self::Stalled => "stalled",
            Self::Stopped => "stopped",
            Self::LinkLost => "link-lost",
            Self::Lost => "lost",
            Self::Obstructed => "obstructed",
        }
    }
}

/// The result of a run.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RunReport {
    /// How it ended.
    pub status: RunStatus,
    /// Where the robot last believed that it was, in millimetres from 0,0 with heading 0.
    pub end: Pose,
    /// How many commands were driven to their end.
    pub commands_done: usize,
    /// How long the robot drove, by its own clock.
    pub seconds: f64,
    /// The millimetres from `end` within which the robot is 95% sure to be; none if it cannot say.
    pub end_doubt: Option<f64>,
    /// Whether `end` rests on counting the wheels' turns alone, in one direction at least, with no
    /// sensor to check it.
    pub is_counted: bool,
    pub(crate) cause: Option<Cause>,
    /// Standard deviations of `end`, in mm and in degrees, before any spinning of the wheels.
    pub(crate) deviations: Option<[f64; 2]>,
}

impl RunReport {
    pub(super) fn unmoved(status: RunStatus) -> Self {
        Self {
            status,
            end: Pose::default(),
            commands_done: 0,
            seconds: 0.0,
            end_doubt: None,
            is_counted: true,
            cause: None,
            deviations: None,
        }
    }

    pub(super) fn of(status: RunStatus, route: &RouteFile, last: &Report) -> Self {
        let cause = match (last.state, last.belief.map(|belief| belief.cause)) {
            (State::Struck, _) => Some(Cause::Struck),
            (State::Jammed, _) => Some(Cause::Attachment),
            (State::Obstructed, Some(mm)) => Some(Cause::Heard(mm)),
            (State::Arrived, Some(mm @ 1..)) => Some(Cause::Unchecked(mm)),
            (State::Lost, Some(number)) => {
                Cause::NUMBERED.get((number as usize).wrapping_sub(1)).copied()
            }
            _ => None,
        };
        let done = last.done.min(route.steps.len());
        let has_spun = cause == Some(Cause::Struck);
        let doubts = match (status, last.belief) {
            (RunStatus::Lost | RunStatus::LinkLost, _) if !has_spun => None,
            // Wheels that have stalled may have spun first.
            (RunStatus::Stalled, Some(_)) if cause.is_none() => None,
            (_, Some(belief @ Belief { variance, .. })) => {
                Some((belief.doubt(), [(variance / 2.0).sqrt(), NAVIGATED_HEADING_DEG]))
            }
            (_, None) => counted_doubt(route, done),
        };
        let is_counted = route.guided.is_none()
            || matches!(cause, Some(Cause::Unchecked(_)))
            || (route.robot.sonars.is_empty() && route.robot.bumper.is_none());
        Self {
            status,
            end: last.pose(route),
            commands_done: done,
            seconds: if last.state == State::Ready { 0.0 } else { f64::from(last.ms) / 1000.0 },
            end_doubt: doubts.filter(|_| !has_spun).map(|doubts| doubts.0),
            deviations: doubts.map(|doubts| doubts.1),
            is_counted,
            cause,
        }
    }
}

/// How far off a robot with its profile's errors may be, in or after the command of this index.
fn counted_doubt(route: &RouteFile, done: usize) -> Option<(f64, [f64; 2])> {
    let so_far = Script::new(route.script.commands().iter().take(done + 1).copied().collect());
    let plane = FreeSpace::new(&Map::default()).ok()?;
    let risk = Simulator::new(&plane, Units::Mm, &route.robot).risk(
        Pose::default(),
        &so_far,
        DOUBT_RUNS,
        0,
    );
    Some((
        risk.end_spread_95,
        [risk.end_spread * std::f64::consts::FRAC_1_SQRT_2, risk.heading_spread],
    ))
}

impl Belief {
    pub(super) fn doubt(self) -> f64 {
        SURE_RADII * self.variance.sqrt()
    }

    /// For a report from the way.
    pub(super) fn echo(self, robot: &Robot) -> Option<Point> {
        let sonar = robot.sonars.iter().find(|sonar| i32::from(sonar.port) == self.cause / 256)?;
        let cm = Some(self.cause as u8).filter(|&cm| cm != 0 && cm != NO_ECHO)?;
        let heard =
            sonar.mount() + Point::from_angle(sonar.facing.to_radians()) * (10.0 * f64::from(cm));
        Some(self.pose.position() + heard.rotated(self.pose.facing()))
    }
}

impl Report {
    /// Where the robot believes that it is.
    pub(super) fn pose(&self, route: &RouteFile) -> Pose {
        let believed = self
            .belief
            .map(|belief| Pose { heading: shortest_turn(belief.pose.heading), ..belief.pose });
        believed.unwrap_or_else(|| route.odometry(self.done, self.counts))
    }
}
