//! How a run ended, and how much of that the robot knows.

use super::messages::{Report, State};
use super::route_file::RouteFile;
use crate::constants::protocol::{
    LOST_DEAF, LOST_NO_WALL, LOST_SONAR_GONE, LOST_TOO_UNCERTAIN, LOST_WRONG_ECHOES,
};
use crate::geometry::Pose;
use crate::localization::PoseEstimate;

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

/// More on why a run ended as it did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunCause {
    /// Lost: too many walls were not where the estimate puts them.
    WrongEchoes,
    /// Lost: the position error may exceed the clearance ahead.
    TooUncertain,
    /// Lost: the bar did not meet a wall where it should have.
    NoWall,
    /// Lost: the sonar heard no wall at the start.
    Deaf,
    /// Lost: a sonar no longer answers.
    SonarGone,
    /// The motor load rose suddenly, so the robot has run into something and its wheels have spun.
    Struck,
    /// Stalled: it is the attachment that is blocked.
    Attachment,
    /// Obstructed: the sonar hears something so many millimetres ahead.
    Heard(i32),
    /// Arrived, but no fix has checked one of the room's axes in the last so many millimetres.
    Unchecked(i32),
}

impl RunCause {
    fn of(report: &Report) -> Option<Self> {
        match (report.state, report.cause) {
            (State::Struck, _) => Some(Self::Struck),
            (State::Jammed, _) => Some(Self::Attachment),
            (State::Obstructed, mm) => Some(Self::Heard(mm)),
            (State::Arrived, mm @ 1..) => Some(Self::Unchecked(mm)),
            (State::Lost, LOST_WRONG_ECHOES) => Some(Self::WrongEchoes),
            (State::Lost, LOST_TOO_UNCERTAIN) => Some(Self::TooUncertain),
            (State::Lost, LOST_NO_WALL) => Some(Self::NoWall),
            (State::Lost, LOST_DEAF) => Some(Self::Deaf),
            (State::Lost, LOST_SONAR_GONE) => Some(Self::SonarGone),
            _ => None,
        }
    }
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
    /// The 95% radius: the millimetres from `end` within which the robot is that sure to be;
    /// none if it cannot say.
    pub end_doubt: Option<f64>,
    /// Whether `end` rests on odometry alone, in one direction at least, with no
    /// sensor to check it.
    pub is_counted: bool,
    /// More on why it ended so, where the robot knows more.
    pub cause: Option<RunCause>,
    /// `end` with its covariance; none if the robot cannot say how far off it may be.
    pub estimate: Option<PoseEstimate>,
    /// The same by the wheels' counts, even if the wheels have spun since.
    pub(crate) counted_estimate: Option<PoseEstimate>,
}

impl RunReport {
    pub(crate) fn unmoved(status: RunStatus) -> Self {
        Self {
            status,
            end: Pose::default(),
            commands_done: 0,
            seconds: 0.0,
            end_doubt: None,
            is_counted: true,
            cause: None,
            estimate: None,
            counted_estimate: None,
        }
    }

    /// `filtered` is the navigator's newest estimate.
    pub(super) fn of(
        status: RunStatus,
        route: &RouteFile,
        last: &Report,
        filtered: PoseEstimate,
    ) -> Self {
        let (cause, end, robot) = (RunCause::of(last), last.pose(route), &route.robot);
        let commands = route.script.commands();
        let done = last.done.min(commands.len());
        let has_spun = cause == Some(RunCause::Struck);
        let counted_estimate = match (status, last.estimated) {
            (RunStatus::Lost | RunStatus::LinkLost, _) if !has_spun => None,
            // Wheels that have stalled may have spun first.
            (RunStatus::Stalled, Some(_)) if cause.is_none() => None,
            (_, Some(_)) => Some(filtered.moved_to(end)),
            (_, None) => {
                let begun = &commands[..(done + 1).min(commands.len())];
                let start = PoseEstimate::at_start_of(&route.script, robot);
                Some(start.dead_reckoned(begun, robot).moved_to(end))
            }
        };
        let is_counted = route.guided.is_none()
            || matches!(cause, Some(RunCause::Unchecked(_)))
            || (robot.sonars.is_empty() && robot.bumper.is_none());
        let seconds = if last.state == State::Ready { 0.0 } else { f64::from(last.ms) / 1000.0 };
        let report =
            Self { end, commands_done: done, seconds, is_counted, cause, ..Self::unmoved(status) };
        Self { counted_estimate, ..report.with_estimate(counted_estimate.filter(|_| !has_spun)) }
    }

    /// With `estimate` as all that it claims to know of its end.
    pub(crate) fn with_estimate(self, estimate: Option<PoseEstimate>) -> Self {
        Self {
            end: estimate.map_or(self.end, |estimate| estimate.pose()),
            end_doubt: estimate.map(|estimate| estimate.radius_95()),
            estimate,
            counted_estimate: estimate,
            ..self
        }
    }

    /// The same, for a route that starts at `origin`.
    pub(crate) fn in_frame_of(self, origin: Pose) -> Self {
        let placed = |estimate: Option<PoseEstimate>| estimate.map(|own| own.in_frame_of(origin));
        Self {
            end: origin.compose(self.end),
            estimate: placed(self.estimate),
            counted_estimate: placed(self.counted_estimate),
            ..self
        }
    }

    /// What the brick's screen is to say.
    pub(super) fn state(&self) -> State {
        match (self.status, self.cause) {
            (RunStatus::Arrived | RunStatus::Uploaded, _) => State::Arrived,
            (RunStatus::Lost | RunStatus::Bumped, Some(RunCause::Struck)) => State::Struck,
            (RunStatus::Stalled, Some(RunCause::Attachment)) => State::Jammed,
            (RunStatus::Stalled, _) => State::Stalled,
            (RunStatus::Bumped, _) => State::Bumped,
            (RunStatus::Lost, _) => State::Lost,
            (RunStatus::Obstructed, _) => State::Obstructed,
            (RunStatus::Stopped | RunStatus::LinkLost, _) => State::Stopped,
        }
    }
}

impl Report {
    /// Where the robot believes that it is.
    pub(super) fn pose(&self, route: &RouteFile) -> Pose {
        self.estimated.unwrap_or_else(|| route.odometry(self.done, self.counts))
    }
}
