//! A point as a person gives it.

use std::str::FromStr;

use crate::file::InputError;
use crate::geometry::Point;

/// A point, given by its coordinates or by the name of a place.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Location {
    /// Coordinates in the map's units.
    At(Point),
    /// One of the map's places.
    Named(String),
}

/// Reads `X,Y` as coordinates, and anything else as a name.
impl FromStr for Location {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let text = text.trim();
        let bare = text.trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
        let numbers: Result<Vec<f64>, _> =
            bare.split(',').map(|part| part.trim().parse()).collect();
        let cause = match numbers.as_deref() {
            Ok(&[x, y]) if Point::new(x, y).in_range() => {
                return Ok(Self::At(Point::new(x, y).flushed()));
            }
            Ok([_, _]) => format!("{text:?} is not finite, or is larger than 1e12"),
            Ok([_, _, _, ..]) => format!("{text:?} has more than two numbers"),
            _ if text.is_empty() => "the point is empty".to_owned(),
            _ => return Ok(Self::Named(text.to_owned())),
        };
        Err(InputError::new(cause, "give X,Y with decimal points, or the name of a place"))
    }
}
