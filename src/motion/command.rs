//! One step of a route.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Primitive;
use crate::robot::HubPort;

/// A turn of a motor that drives no wheel.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Swing {
    /// The motor's socket.
    pub port: HubPort,
    /// How far it turns.
    pub degrees: f64,
    /// In degrees a second; 300 if there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub speed: Option<f64>,
}

impl Swing {
    /// A turn at the usual speed.
    pub const fn new(port: HubPort, degrees: f64) -> Self {
        Self { port, degrees, speed: None }
    }

    pub(crate) fn is_in_range(self) -> bool {
        self.degrees.abs() <= 36_000.0 && (10.0..=1000.0).contains(&self.speed())
    }

    pub(crate) fn speed(self) -> f64 {
        self.speed.unwrap_or(300.0)
    }
}

/// One step of a route. A fix leaves a perfect robot where it was.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// Turn on the spot by so many degrees; positive is to the left.
    Turn(f64),
    /// Drive straight for so many millimetres; negative is backwards.
    Drive(f64),
    /// Stand still for so many seconds.
    Wait(f64),
    /// A fix: stand, and measure the distance to the face that the sonar points at.
    Look,
    /// A fix: push the bar flat on a wall that is so many millimetres from it, and come back.
    Square(f64),
    /// Make sure of the place, and close in on it if it is more than so many millimetres off.
    Arrive(f64),
    /// Turn an attachment's motor, and hold it there.
    Motor(Swing),
    /// Sound a short tone.
    Beep,
    /// Wait for the orange button.
    Button,
}

impl Command {
    /// Its word in a script, and its number.
    pub(crate) fn parts(self) -> (&'static str, Option<f64>) {
        match self {
            Self::Turn(degrees) => ("turn", Some(degrees)),
            Self::Drive(mm) => ("drive", Some(mm)),
            Self::Wait(seconds) => ("wait", Some(seconds)),
            Self::Look => ("look", None),
            Self::Square(mm) => ("square", Some(mm)),
            Self::Arrive(mm) => ("arrive", Some(mm)),
            Self::Motor(swing) => ("motor", Some(swing.degrees)),
            Self::Beep => ("beep", None),
            Self::Button => ("button", None),
        }
    }

    pub(crate) fn is_move(self) -> bool {
        match self.primitive() {
            Primitive::Straight { .. } | Primitive::Spin { .. } => true,
            Primitive::Rest | Primitive::Push { .. } => false,
        }
    }

    pub(crate) fn is_action(self) -> bool {
        matches!(self, Self::Motor(_) | Self::Beep | Self::Button)
    }

    pub(crate) fn needs_sensing(self) -> bool {
        matches!(self, Self::Look | Self::Square(_) | Self::Arrive(_))
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, amount) = self.parts();
        f.write_str(word)?;
        if let Self::Motor(swing) = self {
            write!(f, " {}", swing.port)?;
        }
        amount.map_or(Ok(()), |amount| f.write_str(" ").and_then(|()| amount.fmt(f)))?;
        match self {
            Self::Motor(Swing { speed: Some(speed), .. }) => write!(f, " speed {speed}"),
            _ => Ok(()),
        }
    }
}

/// As `{"drive": 100.0}` or `{"look": true}`.
impl Serialize for Command {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1))?;
        match (self, self.parts()) {
            (Self::Motor(swing), (word, _)) => map.serialize_entry(word, swing)?,
            (_, (word, Some(amount))) => map.serialize_entry(word, &amount)?,
            (_, (word, None)) => map.serialize_entry(word, &true)?,
        }
        map.end()
    }
}
