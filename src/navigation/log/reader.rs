//! Reading a log, and checking every line of it.

use serde_json::Value;

use super::lines::{Ending, FORMAT, Header, Line, LoggedPose, RouteStart, VERSION};
use crate::file::{InputError, InputErrorKind, excerpt, printable};
use crate::geometry::{Point, Pose};
use crate::localization::PoseEstimate;
use crate::map::{Map, Units};
use crate::robot::Robot;

/// Nearly two days of driving with a sonar, which logs about 3 kB a second.
pub(super) const MAX_LOG_BYTES: u64 = 512 << 20;
/// The brick's clock counts milliseconds in 31 bits.
const MAX_SECONDS: f64 = i32::MAX as f64 / 1000.0;
/// The sonar's longest reading.
const MAX_RANGE_MM: f64 = 2550.0;
const UNEDITED: &str = "replay the file as it was recorded, or remove that line";

/// A log whose lines are sound.
#[derive(Debug)]
pub(super) struct Log {
    pub release: String,
    pub map: Option<Map>,
    pub routes: Vec<LoggedRoute>,
    /// Whether the last line stops halfway, and was left out.
    pub is_cut: bool,
}

#[derive(Debug)]
pub(super) struct LoggedRoute {
    pub start: Pose,
    pub path: Option<Vec<Point>>,
    pub robot: Robot,
    /// All that follow its `route` line.
    pub lines: Vec<Line>,
}

impl Log {
    pub fn parse(text: &str) -> Result<Self, InputError> {
        if text.len() as u64 > MAX_LOG_BYTES {
            let cause = format!("it is larger than the limit of {} MB", MAX_LOG_BYTES >> 20);
            let error = InputError::new(cause, "keep its first lines, and remove the rest");
            return Err(error.of_kind(InputErrorKind::LimitExceeded));
        }
        // A file that was open when the power failed may end in zeros.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\0');
        let mut lines =
            text.split_inclusive('\n').zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let (first, number) = lines.next().unwrap_or(("", 1));
        let (mut log, robot) = Self::start(first).map_err(|error| error.at_line(number))?;
        for (text, number) in lines {
            let added = match serde_json::from_str(text) {
                Ok(line) => log.add(line, &robot),
                Err(error) if error.is_eof() && !text.ends_with('\n') => {
                    log.is_cut = true;
                    Ok(())
                }
                Err(error) => Err(malformed(&error)),
            };
            added.map_err(|error| error.at_line(number))?;
        }
        Ok(log)
    }

    /// The map's units; a script's are millimetres.
    pub fn units(&self) -> Units {
        self.map.as_ref().and_then(|map| map.units).unwrap_or(Units::Mm)
    }

    pub fn lines(&self) -> impl DoubleEndedIterator<Item = &Line> {
        self.routes.iter().flat_map(|route| &route.lines)
    }

    fn start(first_line: &str) -> Result<(Self, Robot), InputError> {
        let fields: Value = serde_json::from_str(first_line).unwrap_or_default();
        if fields["format"] != FORMAT {
            let help =
                "give a file that was recorded while the robot drove, with its first line whole";
            let error = InputError::new("it does not begin as a run log does", help);
            return Err(error.of_kind(InputErrorKind::UnknownFormat));
        }
        if let Some(version) = fields["version"].as_u64().filter(|&version| version > VERSION) {
            let cause =
                format!("it is a log of version {version}, and this release reads up to {VERSION}");
            return Err(
                InputError::new(cause, "update nxtpath").of_kind(InputErrorKind::NewerVersion)
            );
        }
        let header: Header = serde_json::from_value(fields).map_err(|error| malformed(&error))?;
        require(header.version == VERSION, "a log has no version 0")?;
        let map = header.map.map(|map| Map::from_json(&map.to_string())).transpose();
        let map = map.map_err(|error| error.after("in its map, "))?;
        let release = printable(excerpt(&header.release).to_owned());
        Ok((Self { release, map, routes: Vec::new(), is_cut: false }, profile(&header.robot)?))
    }

    fn add(&mut self, line: Line, usual_robot: &Robot) -> Result<(), InputError> {
        if let Line::Route(RouteStart { start, path, robot, .. }) = line {
            check_pose(start)?;
            check_points(path.iter().flatten())?;
            let robot = robot.as_deref().map_or_else(|| Ok(usual_robot.clone()), profile)?;
            self.routes.push(LoggedRoute { start: start.pose(), path, robot, lines: Vec::new() });
            return Ok(());
        }
        let Some(route) = self.routes.last_mut() else {
            return Err(InputError::new("no `route` line comes before it", UNEDITED));
        };
        check(&line, &route.robot)?;
        route.lines.push(line);
        Ok(())
    }
}

impl LoggedRoute {
    /// The filter's estimates, in order.
    pub fn estimates(&self) -> impl Iterator<Item = PoseEstimate> {
        self.lines.iter().filter_map(|line| match *line {
            Line::Estimate { pose, covariance, .. } => {
                PoseEstimate::new(pose.pose(), covariance).ok()
            }
            _ => None,
        })
    }

    /// Where the robot believed that it was, from the start to the end.
    pub fn track(&self) -> impl Iterator<Item = Pose> {
        let believed = self.lines.iter().filter_map(|line| match line {
            Line::Pose { pose, .. } | Line::End(Ending { end: pose, .. }) => Some(pose.pose()),
            _ => None,
        });
        std::iter::once(self.start).chain(believed)
    }
}

fn profile(text: &str) -> Result<Robot, InputError> {
    Robot::parse(text).map_err(|error| error.after("in its profile, "))
}

fn malformed(error: &serde_json::Error) -> InputError {
    // Its own "line 1" would contradict the file's line.
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
    InputError::new(format!("it is no line of a run log: {cause}"), UNEDITED)
}

fn require(holds: bool, otherwise: &str) -> Result<(), InputError> {
    if holds { Ok(()) } else { Err(InputError::new(otherwise.to_owned(), UNEDITED)) }
}

fn check(line: &Line, robot: &Robot) -> Result<(), InputError> {
    match line {
        Line::Route(_) | Line::Gap { .. } => Ok(()),
        Line::Wheels { t, .. } | Line::Reconnecting { t } => check_time(*t),
        Line::Pose { t, pose, .. } => check_time(*t).and(check_pose(*pose)),
        Line::Reading(reading) => {
            let has_sonar = robot.sonars.iter().any(|sonar| sonar.port == reading.port);
            require(has_sonar, "the profile has no sonar on its `port`")?;
            let is_range = reading.range.is_none_or(|mm| (0.0..=MAX_RANGE_MM).contains(&mm));
            require(is_range, "its `range` is not one that a sonar reads, in millimetres")?;
            check_time(reading.t).and(check_pose(reading.pose))
        }
        Line::Estimate { t, pose, covariance, .. } => {
            check_time(*t).and(check_pose(*pose))?;
            let is_bounded = covariance.iter().flatten().all(|entry| entry.abs() <= Point::LIMIT);
            let is_sound = is_bounded && PoseEstimate::new(pose.pose(), *covariance).is_ok();
            require(is_sound, "its `covariance` is not symmetric and positive semi-definite")
        }
        Line::End(ending) => check_ending(ending),
        Line::Outcome(outcome) => {
            require(outcome.gave_up.as_deref().is_none_or(is_name), "its `gave_up` is no name")?;
            check_ending(&outcome.ending).and(check_points(outcome.found.iter().flatten()))
        }
    }
}

fn check_ending(ending: &Ending) -> Result<(), InputError> {
    let has_names = is_name(&ending.status) && ending.cause.as_deref().is_none_or(is_name);
    require(has_names, "its `status` or its `cause` is no name")?;
    let is_radius = ending.radius_95.is_none_or(|mm| (0.0..=Point::LIMIT).contains(&mm));
    require(is_radius, "its `radius_95` is out of range")?;
    check_time(ending.seconds).and(check_pose(ending.end))
}

/// Later releases may add names, so only their form is checked.
fn is_name(text: &str) -> bool {
    const MAX_LENGTH: usize = 40;
    (1..=MAX_LENGTH).contains(&text.len())
        && text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')
}

fn check_time(seconds: f64) -> Result<(), InputError> {
    require(
        (0.0..=MAX_SECONDS).contains(&seconds),
        "its time is negative, or beyond the brick's clock",
    )
}

fn check_pose(pose: LoggedPose) -> Result<(), InputError> {
    let pose = pose.pose();
    require(
        pose.position().in_range() && pose.heading.abs() <= Point::LIMIT,
        "its pose is out of range",
    )
}

fn check_points<'a>(mut points: impl Iterator<Item = &'a Point>) -> Result<(), InputError> {
    require(points.all(|point| point.in_range()), "one of its points is out of range")
}
