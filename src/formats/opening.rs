//! A door that is opened by hand.

use std::f64::consts::TAU;
use std::str::FromStr;

use super::{Remarks, drawing};
use crate::file::{InputError, excerpt};
use crate::geometry::{Point, Polygon};
use crate::map::{Length, Map, Units, measure};

const USUAL_WIDTH_MM: f64 = 900.0;
const SIDES: u32 = 16;

/// A round patch that is floor, whatever the file has there. As text, `X,Y` or `X,Y,WIDTH`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Opening {
    /// Its middle, in the map's units.
    pub at: Point,
    /// Its diameter; 0.9 m if none is given.
    pub width: Option<Length>,
}

impl Opening {
    /// An opening of the usual width.
    pub fn new(at: Point) -> Self {
        Self { at, width: None }
    }

    fn diameter(self, units: Option<Units>) -> Result<f64, InputError> {
        let width = match (self.width, units) {
            (Some(width), _) => width.in_units(units)?,
            (None, Some(units)) => USUAL_WIDTH_MM / units.millimetres(),
            (None, None) => return Err(Units::missing("the usual width of --open")),
        };
        let least = self.at.magnitude().max(1.0) * 1e-9;
        (self.at.in_range() && (least..=1e9).contains(&width)).then_some(width).ok_or_else(|| {
            InputError::new(
                "--open is out of range",
                "give a point of the map, and a width above 0",
            )
        })
    }
}

impl FromStr for Opening {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let wrong = || {
            InputError::new(
                format!("{:?} is not X,Y or X,Y,WIDTH", excerpt(text)),
                "write it like 2000,1500,80cm",
            )
        };
        let mut parts = text.splitn(3, ',');
        let mut number =
            || parts.next().and_then(|part| part.trim().parse().ok()).ok_or_else(wrong);
        let at = Point::new(number()?, number()?);
        Ok(Self { at, width: parts.next().map(str::parse).transpose()? })
    }
}

pub(super) fn open_by_hand(
    map: &mut Map,
    openings: &[Opening],
    remarks: &mut Remarks,
) -> Result<(), InputError> {
    let mut doorways = Vec::new();
    for opening in openings {
        let (at, width) = (opening.at, opening.diameter(map.units)?);
        let corner =
            |side| at + Point::from_angle(TAU * f64::from(side) / f64::from(SIDES)) * (width / 2.0);
        doorways.push(Polygon::new((0..SIDES).map(corner).collect(), Vec::new()));
        remarks.warn(format!(
            "--open clears {} round {at}, walls too: make sure that a door is there",
            measure(width, map.units)
        ));
    }
    if doorways.is_empty() { Ok(()) } else { drawing::open(map, doorways) }
}
