//! A length as a person types it. `core/lengths.js` in the studio's page is its twin.

use std::str::FromStr;

use super::Units;
use super::decimal::as_typed;
use crate::file::{InputError, excerpt};
use crate::geometry::Point;

const HELP: &str = r#"write it like 110, 11cm, 2.5 m, 17'1" or 5 1/2 in, from 0 to 1e12"#;
/// Word processors replace a hyphen with the other two.
pub(super) const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
const SPELLINGS: [(&str, &str); 18] = [
    ("−", "-"),
    ("–", "-"),
    ("′", "'"),
    ("’", "'"),
    ("″", "\""),
    ("”", "\""),
    ("''", "\""),
    ("'", "ft"),
    ("\"", "in"),
    ("½", " 1/2"),
    ("¼", " 1/4"),
    ("¾", " 3/4"),
    ("⅛", " 1/8"),
    ("⅜", " 3/8"),
    ("⅝", " 5/8"),
    ("⅞", " 7/8"),
    ("⅓", " 1/3"),
    ("⅔", " 2/3"),
];

/// A length as a user types it: `11cm`, `17'1"`, `5 1/2 in`, `3,5 m`, or a bare number in the map's units.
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

    /// Reads a length that may be negative, as a coordinate or a drive backwards is.
    pub(crate) fn signed(text: &str) -> Result<Self, InputError> {
        match text.trim().strip_prefix(MINUS_SIGNS) {
            Some(size) => size.parse().map(|size: Self| Self { value: -size.value, ..size }),
            None => text.parse(),
        }
    }

    /// The length in a map's units.
    pub(crate) fn in_units(self, map: Option<Units>) -> Result<f64, InputError> {
        match (self.units, map) {
            (Some(own), Some(map)) if own != map => {
                Ok(as_typed(self.value * own.millimetres() / map.millimetres(), 0.0))
            }
            (Some(own), None) if self.value != 0.0 => {
                Err(Units::missing(format!("a length in {own}")))
            }
            _ => Ok(self.value),
        }
    }
}

impl FromStr for Length {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let wrong = |why: &str| {
            InputError::new(format!("{:?} is not a length{why}", excerpt(text.trim())), HELP)
        };
        let spelt = SPELLINGS
            .iter()
            .fold(text.trim().to_lowercase(), |text, (from, to)| text.replace(from, to));
        let (mut rest, mut sum) = (spelt.as_str(), None::<Self>);
        while sum.is_none() || !rest.is_empty() {
            let (number, unit);
            (number, unit, rest) = term(rest);
            let after_feet = sum.is_some_and(|sum| sum.units == Some(Units::Ft));
            // A dash between two parts joins them, as in 4'-7". It never subtracts.
            let number = number.strip_prefix('-').filter(|_| sum.is_some()).unwrap_or(number);
            let value = quantity(number.trim()).map_err(wrong)?;
            if value.is_sign_negative() && (sum.is_some() || !rest.is_empty()) {
                return Err(wrong(""));
            }
            let units =
                if unit.is_empty() { after_feet.then_some(Units::In) } else { Some(unit.parse()?) };
            let before = match sum.map(|sum| (sum.value, sum.units, units)) {
                None => 0.0,
                Some((value, Some(larger), Some(smaller))) if divides(smaller, larger) => {
                    value * (larger.millimetres() / smaller.millimetres()).round()
                }
                Some((_, _, None)) => return Err(wrong(", since its last part has no unit")),
                Some(_) => return Err(wrong(", since its units do not go together")),
            };
            sum = Some(Self { value: before + value, units });
        }
        sum.filter(|sum| (0.0..=Point::LIMIT).contains(&sum.value)).ok_or_else(|| wrong(""))
    }
}

/// A length that may be negative, in a map's units.
pub(crate) fn signed_length(text: &str, map: Option<Units>) -> Result<f64, InputError> {
    Length::signed(text)?.in_units(map)
}

fn divides(smaller: Units, larger: Units) -> bool {
    matches!(
        (larger, smaller),
        (Units::Ft, Units::In) | (Units::M, Units::Cm | Units::Mm) | (Units::Cm, Units::Mm)
    )
}

/// A number, the letters after it, and the rest.
fn term(text: &str) -> (&str, &str, &str) {
    let is_unit = |&(at, c): &(usize, char)| {
        c.is_alphabetic()
            && !(c == 'e' && text[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.'))
    };
    let (number, rest) =
        text.split_at(text.char_indices().find(is_unit).map_or(text.len(), |found| found.0));
    let (unit, rest) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
    (number.trim(), unit, rest)
}

/// The error continues "is not a length".
fn quantity(text: &str) -> Result<f64, &'static str> {
    if let Some((before, below)) = text.split_once('/') {
        let (whole, above) = before.trim().rsplit_once([' ', '-']).unwrap_or(("0", before));
        let whole = whole.trim_end().strip_suffix('-').unwrap_or(whole);
        return match [whole, above, below].map(|part| part.trim().parse::<u32>().map(f64::from)) {
            [Ok(whole), Ok(above), Ok(below)] if above < below => Ok(whole + above / below),
            [Ok(_), Ok(_), Ok(1.0..)] => {
                Err(", since its fraction is ambiguous: put a space after the whole number")
            }
            _ => Err(""),
        };
    }
    let is_grouped = |(whole, part): (&str, &str)| {
        whole.len() <= 3 && whole.starts_with(|c| ('1'..='9').contains(&c)) && part.len() == 3
    };
    if text.split_once(',').is_some_and(is_grouped) || text.matches([',', '.']).count() > 1 {
        return Err(", since its comma is ambiguous: it may mark decimals or thousands");
    }
    text.replace(',', ".").parse().map_err(|_| "")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tests of the page, of scripts and of profiles read the same table.
    #[test]
    fn every_way_to_type_a_length_is_read_or_refused_with_its_cause() {
        let cases: Vec<(String, serde_json::Value)> =
            serde_json::from_str(include_str!("../../tests/lengths.json")).unwrap();
        for (text, expected) in cases {
            match signed_length(&text, Some(Units::Mm)) {
                Ok(mm) => assert_eq!(Some(mm), expected.as_f64(), "{text}"),
                Err(error) => {
                    assert!(error.to_string().contains(expected.as_str().expect(&text)), "{error}")
                }
            }
        }
    }
}
