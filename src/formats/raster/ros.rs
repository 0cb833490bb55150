//! The YAML file of a ROS `map_server` map: flat keys with plain values, and one list.

use crate::file::{InputError, closest, excerpt};
use crate::formats::Remarks;
use crate::geometry::Point;

const KEYS: [&str; 7] =
    ["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"];
/// What `map_saver` writes.
const USUAL_FREE_THRESHOLD: f64 = 0.196;

pub(super) struct Settings<'a> {
    pub image: &'a str,
    pub resolution: f64,
    /// Of the image's lower left corner.
    pub origin: Point,
    pub yaw: f64,
    negate: bool,
    free_threshold: f64,
    occupied_threshold: f64,
    /// Whether a pixel's value is its occupancy in per cent.
    raw: bool,
}

struct Entries<'a> {
    text: &'a str,
    /// For each of [`KEYS`], its line and the pieces of its value.
    found: [Option<(&'a str, Vec<&'a str>)>; KEYS.len()],
}

impl<'a> Settings<'a> {
    pub fn parse(text: &'a str, remarks: &mut Remarks) -> Result<Self, InputError> {
        let entries = Entries::parse(text, remarks)?;
        let missing = |key: &str| {
            let help = "add it; the file may have been cut short";
            InputError::new(format!("the key {key:?} is missing"), help)
                .at_offset(text.trim_end(), usize::MAX)
        };
        let number = |text: &str| text.parse().ok().filter(|n: &f64| n.abs() <= Point::LIMIT);
        let share = |key| {
            entries
                .one(key, "a number from 0 to 1", |t| number(t).filter(|n| (0.0..=1.0).contains(n)))
        };
        let image = entries.one("image", "a file's name", Some)?;
        let resolution = entries
            .one("resolution", "a finite number above 0", |t| number(t).filter(|n| *n >= 1e-9))?;
        let origin =
            entries.value("origin", "three finite numbers, as in [0.0, 0.0, 0.0]", |pieces| {
                let open = pieces.first()?.starts_with('[') && !pieces.last()?.ends_with(']');
                let items =
                    pieces.iter().flat_map(|piece| piece.split([',', '[', ']'])).map(str::trim);
                let numbers: Vec<f64> =
                    items.filter(|item| !item.is_empty()).map(number).collect::<Option<_>>()?;
                <[f64; 3]>::try_from(numbers).ok().filter(|_| !open)
            })?;
        let negate =
            entries.one("negate", "0 or 1", |text| match text.to_lowercase().as_str() {
                "0" | "false" | "no" => Some(false),
                "1" | "true" | "yes" => Some(true),
                _ => None,
            })?;
        let raw = entries.one("mode", "trinary, scale or raw", |text| {
            match text.to_lowercase().as_str() {
                "trinary" | "scale" => Some(false),
                "raw" => Some(true),
                _ => None,
            }
        })?;
        let free_threshold = share("free_thresh")?;
        let (image, resolution) = (
            image.ok_or_else(|| missing("image"))?,
            resolution.ok_or_else(|| missing("resolution"))?,
        );
        let [x, y, yaw] = origin.ok_or_else(|| missing("origin"))?;
        for (absent, key, value) in [
            (negate.is_none(), "negate", 0.0),
            (free_threshold.is_none(), "free_thresh", USUAL_FREE_THRESHOLD),
        ] {
            if absent {
                remarks
                    .warn(format!("it has no {key}, so {value} is used; was the file cut short?"));
            }
        }
        Ok(Self {
            image,
            resolution,
            origin: Point::new(x, y),
            yaw,
            negate: negate.unwrap_or(false),
            free_threshold: free_threshold.unwrap_or(USUAL_FREE_THRESHOLD),
            occupied_threshold: share("occupied_thresh")?.unwrap_or(1.0),
            raw: raw.unwrap_or(false),
        })
    }

    /// Whether a pixel is free, by the sum of its red, green and blue.
    pub fn is_free(&self, sum: usize) -> bool {
        let shade = sum as f64 / 3.0;
        let occupancy = match (self.raw, self.negate) {
            (true, _) => shade / 100.0,
            (false, true) => shade / 255.0,
            (false, false) => (255.0 - shade) / 255.0,
        };
        occupancy < self.free_threshold && occupancy <= self.occupied_threshold
    }
}

impl<'a> Entries<'a> {
    fn parse(text: &'a str, remarks: &mut Remarks) -> Result<Self, InputError> {
        let mut entries = Self { text, found: Default::default() };
        let (mut current, mut unknown) = (None, Vec::new());
        for line in
            text.lines().map(without_comment).filter(|line| !["", "---", "..."].contains(line))
        {
            let wrong =
                |cause: String, help: &str| InputError::new(cause, help).at_part(text, line);
            let piece = match line.split_once(':') {
                _ if line.starts_with('%') => continue,
                Some((key, value)) => {
                    let key = unquoted(key.trim());
                    current = KEYS.iter().position(|known| known.eq_ignore_ascii_case(key));
                    match current.map(|index| entries.found[index].replace((line, Vec::new()))) {
                        Some(Some(_)) => {
                            return Err(wrong(
                                format!("the key {key:?} is given twice"),
                                "keep one of the two",
                            ));
                        }
                        Some(None) => {}
                        None => unknown.push(key),
                    }
                    value.trim()
                }
                None => line.strip_prefix("- ").unwrap_or(line).trim(),
            };
            if let Some((_, pieces)) = current.and_then(|index| entries.found[index].as_mut()) {
                pieces.extend((!piece.is_empty()).then_some(piece));
            }
        }
        for key in unknown {
            let absent = KEYS.into_iter().zip(&entries.found).filter(|(_, found)| found.is_none());
            if let Some(meant) = closest(excerpt(key), absent.map(|(key, _)| key)) {
                let cause = format!("unknown key {:?}", excerpt(key));
                return Err(
                    InputError::new(cause, format!("did you mean {meant:?}?")).at_part(text, key)
                );
            }
            remarks.skip("unknown keys");
        }
        Ok(entries)
    }

    fn value<T>(
        &self,
        key: &str,
        expected: &str,
        parse: impl Fn(&[&'a str]) -> Option<T>,
    ) -> Result<Option<T>, InputError> {
        let found = KEYS.iter().zip(&self.found).find(|(known, _)| **known == key);
        let Some((_, Some((line, pieces)))) = found else { return Ok(None) };
        parse(pieces).map(Some).ok_or_else(|| {
            let cause =
                format!("{key} is {:?}, which is not {expected}", excerpt(&pieces.join(" ")));
            InputError::new(cause, "correct it; the file may have been cut short")
                .at_part(self.text, line)
        })
    }

    fn one<T>(
        &self,
        key: &str,
        expected: &str,
        parse: impl Fn(&'a str) -> Option<T>,
    ) -> Result<Option<T>, InputError> {
        self.value(
            key,
            expected,
            |pieces| if let [only] = pieces { parse(unquoted(only)) } else { None },
        )
    }
}

fn without_comment(line: &str) -> &str {
    let quoted = |before: &str| {
        before.matches('"').count() % 2 == 1
            || (before.contains(": '") && before.matches('\'').count() == 1)
    };
    let begins =
        |&at: &usize| (at == 0 || line[..at].ends_with([' ', '\t'])) && !quoted(&line[..at]);
    let comment = line.match_indices('#').map(|(at, _)| at).take(16).find(begins);
    line[..comment.unwrap_or(line.len())].trim()
}

fn unquoted(text: &str) -> &str {
    ['"', '\'']
        .iter()
        .find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote))
        .unwrap_or(text)
}
