//! A door that is opened by hand.

use std::f64::consts::TAU;
use std::str::FromStr;

use super::{Remarks, drawing};
use crate::file::{InputError, Setting, excerpt, message};
use crate::geometry::{Point, Polygon};
use crate::map::{Length, Map, Units, measure};

const USUAL_WIDTH_MM: f64 = 900.0;
const SIDES: u32 = 16;

/// A round patch that is floor, whatever the file has there. As text, `X,Y` or `X,Y,WIDTH`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Opening {
    /// Its middle.
    pub at: Point,
    /// The units of `at`, if they are not the map's.
    pub units: Option<Units>,
    /// Its diameter; 0.9 m if none is given.
    pub width: Option<Length>,
}

impl Opening {
    /// An opening of the usual width.
    pub fn new(at: Point) -> Self {
        Self { at, units: None, width: None }
    }

    /// Its middle and its diameter, in a map's units.
    fn on_map(self, units: Option<Units>) -> Result<(Point, f64), InputError> {
        let [x, y] =
            [self.at.x, self.at.y].map(|value| Length { value, units: self.units }.in_units(units));
        let at = Point::new(x?, y?);
        let width = match (self.width, units) {
            (Some(width), _) => width.in_units(units)?,
            (None, Some(units)) => USUAL_WIDTH_MM / units.millimetres(),
            (None, None) => {
                return Err(Units::missing(message!["the usual width of ", Setting::Open]));
            }
        };
        let least = at.magnitude().max(1.0) * 1e-9;
        (at.in_range() && (least..=1e9).contains(&width)).then_some((at, width)).ok_or_else(|| {
            InputError::new(
                message![Setting::Open, " is out of range"],
                "give a point of the map, and a width above 0",
            )
        })
    }
}

/// As `FromStr` reads it, for an opening in the map's own units.
#[cfg(feature = "cli")]
impl Opening {
    pub(crate) fn in_words(self) -> String {
        self.width.map_or(self.at.to_string(), |width| format!("{},{}", self.at, width.value))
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
        let [x, y] = [parts.next(), parts.next()].map(|part| part.map(str::trim).ok_or_else(wrong));
        let (x, y, width) = (x?, y?, parts.next().map(str::parse).transpose()?);
        let (x, y) = (Length::signed(x)?, Length::signed(y)?);
        let mm = |length: Length| length.in_units(Some(Units::Mm));
        match (x.units, y.units) {
            (None, None) => Ok(Self { at: Point::new(x.value, y.value), units: None, width }),
            (Some(_), Some(_)) => {
                Ok(Self { at: Point::new(mm(x)?, mm(y)?), units: Some(Units::Mm), width })
            }
            _ => Err(InputError::new(
                format!("in {:?}, only one of X and Y is a bare number", excerpt(text)),
                "write it like 2000,1500 or 2m,1.5m",
            )),
        }
    }
}

pub(super) fn open_by_hand(
    map: &mut Map,
    openings: &[Opening],
    remarks: &mut Remarks,
) -> Result<(), InputError> {
    let mut doorways = Vec::new();
    for opening in openings {
        let (at, width) = opening.on_map(map.units)?;
        let corner =
            |side| at + Point::from_angle(TAU * f64::from(side) / f64::from(SIDES)) * (width / 2.0);
        doorways.push(Polygon::new((0..SIDES).map(corner).collect(), Vec::new()));
        let width = measure(width, map.units);
        remarks.warn(message![
            Setting::Open,
            format!(" clears {width} round {at}, walls too: make sure that a door is there")
        ]);
    }
    if doorways.is_empty() { Ok(()) } else { drawing::open(map, doorways) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_opening_takes_units_on_both_coordinates_or_on_neither() {
        let in_cm = |text: &str| text.parse::<Opening>()?.on_map(Some(Units::Cm));
        assert_eq!(in_cm("200,-150").unwrap(), (Point::new(200.0, -150.0), 90.0));
        assert_eq!(in_cm("2m,-5',2'6\"").unwrap(), (Point::new(200.0, -152.4), 76.2));
        assert_eq!(in_cm("1/2,3/4").unwrap().0, Point::new(0.5, 0.75));
        for wrong in ["2m,150", "2m", "a,b", "1,2,0"] {
            assert!(in_cm(wrong).is_err(), "{wrong}");
        }
    }
}
