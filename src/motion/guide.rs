//! What a script tells a robot about the room, so that the robot needs no map.

use std::fmt;

use super::Command;
use crate::constants::navigator::MAX_LOOKAHEAD_MM;
use crate::constants::protocol::{LIMIT_RANGE, MAX_WALLS_PER_DRIVE};
use crate::file::{InputError, Setting, message};
use crate::robot::Robot;

/// The most that each number of a wall may be.
pub(crate) const WALL_RANGES: [[f64; 2]; 5] =
    [[-360.0, 360.0], [-30_000.0, 30_000.0], [1.0, 63.0], [0.0, 20_000.0], [0.0, 20_000.0]];
pub(crate) const QUIET_RANGES: [[f64; 2]; 3] = [[0.0, 20_000.0], [0.0, 20_000.0], [0.0, 2500.0]];
pub(crate) const MAX_LIMIT: f64 = (LIMIT_RANGE - 1) as f64;
/// A sonar that points more degrees than this from a wall's normal does not hear it.
const MAX_INCIDENCE_DEG: f64 = 22.0;

/// A wall, or a flat side of some furniture, as a perfect robot finds it when a command starts. In millimetres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ExpectedWall {
    /// Of the line from the robot square to the wall, in degrees to the left of the heading.
    pub bearing: f64,
    /// Along that line, from the middle of the axle.
    pub distance: f64,
    /// How far the wall may be from where the map has it, as a standard deviation.
    pub sigma: f64,
    /// The stretch of the drive from which it can be heard.
    pub from: f64,
    pub to: f64,
}

/// Standard deviations of the position, in millimetres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Limits {
    /// Along each of the room's axes: beyond this the robot looks at a spare wall.
    pub axes: [f64; 2],
    /// Across the way: beyond this it is lost.
    pub max_lateral_sigma: f64,
}

/// A stretch of a drive on which the forward sonar hears mapped walls beside the way. In mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct QuietStretch {
    pub from: f64,
    pub to: f64,
    /// Only a nearer echo raises the alarm there.
    pub range: f64,
}

/// What goes with one command.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Guide {
    /// The walls that a drive passes, in order; or the one wall of a look or a squaring.
    pub listens: Vec<ExpectedWall>,
    /// The walls that the robot may stop and turn to, if it has to.
    pub spares: Vec<ExpectedWall>,
    pub limits: Option<Limits>,
    pub quiet: Option<QuietStretch>,
    /// Whether the move may touch something on purpose.
    pub touch: bool,
}

impl ExpectedWall {
    pub fn new([bearing, distance, sigma, from, to]: [f64; 5]) -> Self {
        Self { bearing, distance, sigma, from, to }
    }
}

/// Which of the room's two axes a direction is nearer to, given its degrees from the first.
pub(crate) fn nearer_axis(degrees: f64) -> usize {
    usize::from((45.0..135.0).contains(&degrees.rem_euclid(180.0)))
}

/// How far along its line the turn before `next` aims; 0 if it just takes a heading.
pub(crate) fn aim_before(next: Option<&Command>) -> f64 {
    match next {
        Some(Command::Drive(mm)) => mm.clamp(-MAX_LOOKAHEAD_MM, MAX_LOOKAHEAD_MM).round(),
        _ => 0.0,
    }
}

impl Guide {
    pub(super) fn has_fixes(&self) -> bool {
        !self.listens.is_empty()
            || !self.spares.is_empty()
            || self.limits.is_some()
            || self.quiet.is_some()
    }

    pub fn limits(&self) -> Limits {
        self.limits.unwrap_or(Limits { axes: [MAX_LIMIT; 2], max_lateral_sigma: MAX_LIMIT })
    }

    /// Refuses what `command` could not use.
    pub(super) fn check(&self, command: Command) -> Result<(), InputError> {
        let Self { listens, spares, limits, quiet, touch } = self;
        let only = |walls: usize| listens.len() == walls && spares.is_empty() && quiet.is_none();
        let (fits, rule) = match command {
            _ if *touch && !command.is_move() => (false, "no `touch`".to_owned()),
            Command::Drive(_) => (
                listens.len() + spares.len() <= MAX_WALLS_PER_DRIVE
                    && listens.is_sorted_by(|a, b| a.to <= b.from)
                    && listens.iter().chain(spares).all(|wall| wall.from <= wall.to),
                format!(
                    "up to {MAX_WALLS_PER_DRIVE} walls, and listens to one at a time, in order"
                ),
            ),
            Command::Look | Command::Square(_) => {
                (only(1) && limits.is_none(), "one `listen` line".to_owned())
            }
            Command::Arrive(_) => (only(0), "only `limits`".to_owned()),
            _ => (!self.has_fixes(), "no `listen`, `spare` or `limits`".to_owned()),
        };
        let cause = format!("the lines before `{command}` do not suit it");
        let help = format!("`{}` takes {rule}", command.parts().0);
        if fits { Ok(()) } else { Err(InputError::new(cause, help)) }
    }

    /// Refuses a robot that lacks the sensor or the motor that this was planned for.
    pub(super) fn check_sensors(&self, command: Command, robot: &Robot) -> Result<(), InputError> {
        if matches!(command, Command::Motor(swing) if robot.wheel_ports().contains(&swing.port)) {
            let cause = format!("`{command}` names a motor that drives a wheel");
            return Err(InputError::new(
                cause,
                "give the attachment's port, or check the profile's motors",
            ));
        }
        let is_heard = |wall: &ExpectedWall| {
            robot.sonar_towards(wall.bearing).is_some_and(|(_, miss)| miss <= MAX_INCIDENCE_DEG)
        };
        let is_pushed = |wall: &ExpectedWall| {
            robot.bar.is_some_and(|bar| bar.way() == wall.bearing.to_radians().cos().round())
        };
        let lacking = match command {
            Command::Square(_) if !self.listens.iter().all(is_pushed) => "a bar at that end",
            Command::Square(_) => return Ok(()),
            _ if !self.listens.iter().all(is_heard) => "a sonar that points that way",
            _ if !self.spares.is_empty() && robot.sonars.is_empty() => "a sonar",
            _ => return Ok(()),
        };
        Err(InputError::new(
            format!("`{command:.0}` needs {lacking}, which this robot does not have"),
            message!["give the profile that the route was planned for as ", Setting::Robot],
        ))
    }
}

/// The lines that go before the command.
impl fmt::Display for Guide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.touch {
            writeln!(f, "  touch")?;
        }
        for (word, walls) in [("listen", &self.listens), ("spare", &self.spares)] {
            for ExpectedWall { bearing, distance, sigma, from, to } in walls {
                writeln!(f, "  {word} {bearing} {distance} {sigma} {from} {to}")?;
            }
        }
        if let Some(QuietStretch { from, to, range }) = self.quiet {
            writeln!(f, "  quiet {from} {to} {range}")?;
        }
        self.limits.map_or(Ok(()), |Limits { axes: [first, second], max_lateral_sigma }| {
            writeln!(f, "  limits {first} {second} {max_lateral_sigma}")
        })
    }
}
