//! What a script tells a robot about the room, so that the robot needs no map.

use std::fmt;

use super::Command;
use crate::file::InputError;
use crate::robot::Robot;

/// What the brick has room for in one command.
pub(crate) const MAX_FACES: usize = 60;
/// The most that each number of a face may be.
pub(crate) const FACE_RANGES: [[f64; 2]; 5] =
    [[-360.0, 360.0], [-30_000.0, 30_000.0], [1.0, 63.0], [0.0, 20_000.0], [0.0, 20_000.0]];
pub(crate) const MAX_LIMIT: f64 = 1023.0;
/// A sonar that points more degrees than this from a face's normal does not hear it.
const MAX_ASKEW: f64 = 22.0;
/// A turn aims at the line that follows it, at most this many mm along.
const FARTHEST_AIM: f64 = 300.0;

/// A flat face of the room, as a perfect robot finds it when a command starts. In millimetres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ExpectedWall {
    /// Of the line from the robot square to the face, in degrees to the left of the heading.
    pub bearing: f64,
    /// Along that line, from the middle of the axle.
    pub distance: f64,
    /// How far the face may be from where the map has it, as a standard deviation.
    pub doubt: f64,
    /// The stretch of the drive from which it can be heard.
    pub from: f64,
    pub to: f64,
}

/// Standard deviations of the position, in millimetres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Limits {
    /// Along each of the room's axes: beyond this the robot looks at a spare face.
    pub axes: [f64; 2],
    /// Across the way: beyond this it is lost.
    pub hopeless: f64,
}

/// What goes with one command.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Guide {
    /// The faces that a drive passes, in order; or the one face of a look or a squaring.
    pub listens: Vec<ExpectedWall>,
    /// The faces that the robot may stop and turn to, if it has to.
    pub spares: Vec<ExpectedWall>,
    pub limits: Option<Limits>,
    /// Whether the move may touch something on purpose.
    pub touch: bool,
}

impl ExpectedWall {
    pub fn new([bearing, distance, doubt, from, to]: [f64; 5]) -> Self {
        Self { bearing, distance, doubt, from, to }
    }
}

/// Which of the room's two axes a direction is nearer to, given its degrees from the first.
pub(crate) fn nearer_axis(degrees: f64) -> usize {
    usize::from((45.0..135.0).contains(&degrees.rem_euclid(180.0)))
}

/// How far along its line the turn before `next` aims; 0 if it just takes a heading.
pub(crate) fn aim_before(next: Option<&Command>) -> f64 {
    match next {
        Some(Command::Drive(mm)) => mm.clamp(-FARTHEST_AIM, FARTHEST_AIM).round(),
        _ => 0.0,
    }
}

impl Guide {
    /// For one of the steps at a stop.
    pub fn at_stop(command: Command) -> Self {
        Self { touch: command.is_move(), ..Self::default() }
    }

    pub(super) fn has_fixes(&self) -> bool {
        !self.listens.is_empty() || !self.spares.is_empty() || self.limits.is_some()
    }

    pub fn limits(&self) -> Limits {
        self.limits.unwrap_or(Limits { axes: [MAX_LIMIT; 2], hopeless: MAX_LIMIT })
    }

    /// Refuses what `command` could not use.
    pub(super) fn check(&self, command: Command) -> Result<(), InputError> {
        let Self { listens, spares, limits, touch } = self;
        let only = |faces: usize| listens.len() == faces && spares.is_empty();
        let (fits, rule) = match command {
            _ if *touch && !command.is_move() => (false, "no `touch`".to_owned()),
            Command::Drive(_) => (
                listens.len() + spares.len() <= MAX_FACES
                    && listens.is_sorted_by(|a, b| a.to <= b.from)
                    && listens.iter().chain(spares).all(|face| face.from <= face.to),
                format!("up to {MAX_FACES} faces, and listens to one at a time, in order"),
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
        let is_heard = |face: &ExpectedWall| {
            robot.sonar_towards(face.bearing).is_some_and(|(_, miss)| miss <= MAX_ASKEW)
        };
        let is_pushed = |face: &ExpectedWall| {
            robot.bar.is_some_and(|bar| bar.way() == face.bearing.to_radians().cos().round())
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
            "give --robot the profile that the route was planned for",
        ))
    }
}

/// The lines that go before the command.
impl fmt::Display for Guide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.touch {
            writeln!(f, "  touch")?;
        }
        for (word, faces) in [("listen", &self.listens), ("spare", &self.spares)] {
            for ExpectedWall { bearing, distance, doubt, from, to } in faces {
                writeln!(f, "  {word} {bearing} {distance} {doubt} {from} {to}")?;
            }
        }
        self.limits.map_or(Ok(()), |Limits { axes: [first, second], hopeless }| {
            writeln!(f, "  limits {first} {second} {hopeless}")
        })
    }
}
