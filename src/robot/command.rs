//! One step of a route.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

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
        }
    }

    pub(crate) fn needs_sensing(self) -> bool {
        matches!(self, Self::Look | Self::Square(_) | Self::Arrive(_))
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, amount) = self.parts();
        f.write_str(word)?;
        amount.map_or(Ok(()), |amount| f.write_str(" ").and_then(|()| amount.fmt(f)))
    }
}

/// As `{"drive": 100.0}` or `{"look": true}`.
impl Serialize for Command {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1))?;
        match self.parts() {
            (word, Some(amount)) => map.serialize_entry(word, &amount)?,
            (word, None) => map.serialize_entry(word, &true)?,
        }
        map.end()
    }
}
