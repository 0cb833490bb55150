//! Units of length.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::file::{InputError, InputErrorKind, Message, Setting, message};

/// The unit of a map's coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Units {
    /// Millimetres.
    Mm,
    /// Centimetres.
    Cm,
    /// Metres.
    M,
    /// Inches.
    In,
    /// Feet.
    Ft,
}

impl Units {
    /// How many millimetres one unit is.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::M => 1000.0,
            Self::In => 25.4,
            Self::Ft => 304.8,
        }
    }

    /// The error for a job that needs units on a map that has none.
    pub(crate) fn missing(needed_for: impl Into<Message>) -> InputError {
        InputError::new(
            message!["the map does not state its units, which ", needed_for, " needs"],
            message!["name them with ", Setting::Units.set_to_any("mm, cm, m, in or ft")],
        )
        .of_kind(InputErrorKind::MissingUnits)
    }

    pub(crate) fn missing_for_motion() -> InputError {
        Self::missing("the robot's motion")
    }
}

impl FromStr for Units {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        match text.trim().to_lowercase().as_str() {
            "mm" | "millimetres" | "millimeters" => Ok(Self::Mm),
            "cm" | "centimetres" | "centimeters" => Ok(Self::Cm),
            "m" | "metres" | "meters" => Ok(Self::M),
            "in" | "inch" | "inches" => Ok(Self::In),
            "ft" | "foot" | "feet" => Ok(Self::Ft),
            _ => Err(InputError::new(format!("unknown unit {text:?}"), "use mm, cm, m, in or ft")),
        }
    }
}

impl fmt::Display for Units {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mm => "mm",
            Self::Cm => "cm",
            Self::M => "m",
            Self::In => "in",
            Self::Ft => "ft",
        })
    }
}
