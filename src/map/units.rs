//! Units of length.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use super::decimal::as_typed;
use crate::file::InputError;

/// The unit of a map's coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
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
    pub(crate) fn missing(needed_for: &str) -> InputError {
        InputError::new(
            format!("the map does not state its units, which {needed_for} needs"),
            "name them with --units mm, cm, m, in or ft",
        )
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

/// A length as a user types it: parsed from `11cm`, or a bare number in the map's units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Length {
    pub(crate) value: f64,
    pub(crate) units: Option<Units>,
}

/// A length in the map's own units.
impl From<f64> for Length {
    fn from(value: f64) -> Self {
        Self { value, units: None }
    }
}

impl Length {
    /// The radius of a point.
    #[cfg(feature = "cli")]
    pub(crate) const ZERO: Self = Self { value: 0.0, units: None };

    /// The length in a map's units.
    pub(crate) fn in_units(self, map: Option<Units>) -> Result<f64, InputError> {
        match (self.units, map) {
            (Some(own), Some(map)) if own != map => {
                Ok(as_typed(self.value * own.millimetres() / map.millimetres(), 0.0))
            }
            (Some(own), None) if self.value != 0.0 => {
                Err(Units::missing(&format!("a length in {own}")))
            }
            _ => Ok(self.value),
        }
    }
}

impl FromStr for Length {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let text = text.trim();
        let number = text.trim_end_matches(char::is_alphabetic);
        let value = number
            .trim()
            .parse()
            .ok()
            .filter(|value| (0.0..=crate::geometry::Point::LIMIT).contains(value));
        let value = value.ok_or_else(|| {
            let help = "give a number from 0 to 1e12, with a unit if you like: 110 or 11cm";
            InputError::new(format!("{text:?} is not a length"), help)
        })?;
        let unit = &text[number.len()..];
        Ok(Self { value, units: (!unit.is_empty()).then(|| unit.parse()).transpose()? })
    }
}
