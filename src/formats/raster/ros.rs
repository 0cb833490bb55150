//! The YAML file of a ROS `map_server` map.

use super::yaml::{self, Entry};
use crate::file::{InputError, closest, excerpt};
use crate::formats::Remarks;
use crate::geometry::Point;

const KEYS: [&str; 7] =
    ["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"];
/// The grey in which ROS saves what it has not seen.
pub(super) const UNKNOWN_GREY: u8 = 205;
/// What `map_saver` writes.
const USUAL_FREE_THRESHOLD: f64 = 0.196;

pub(super) struct Settings {
    pub image: String,
    pub image_line: usize,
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

/// The entry for each of [`KEYS`].
struct Entries([Option<Entry>; KEYS.len()]);

impl Settings {
    pub fn parse(text: &str, remarks: &mut Remarks) -> Result<Self, InputError> {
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
        let image = entries.one("image", "a file's name", |name| {
            Some(name.to_owned()).filter(|name| !["", "~"].contains(&&**name))
        })?;
        let resolution = entries
            .one("resolution", "a finite number above 0", |t| number(t).filter(|n| *n >= 1e-9))?;
        let origin =
            entries.value("origin", "three finite numbers, as in [0.0, 0.0, 0.0]", |pieces| {
                <[f64; 3]>::try_from(
                    pieces.iter().map(|piece| number(piece)).collect::<Option<Vec<_>>>()?,
                )
                .ok()
            })?;
        let negate =
            entries.one("negate", "0 or 1", |text| match text.to_lowercase().as_str() {
                "0" | "false" | "no" | "off" => Some(false),
                "1" | "true" | "yes" | "on" => Some(true),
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
            image_line: entries.0[0].as_ref().map_or(1, |entry| entry.line),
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

impl Entries {
    fn parse(text: &str, remarks: &mut Remarks) -> Result<Self, InputError> {
        let (mut found, mut unknown) = (<[Option<Entry>; KEYS.len()]>::default(), Vec::new());
        for entry in yaml::entries(text)? {
            match KEYS.iter().position(|known| known.eq_ignore_ascii_case(&entry.key)) {
                Some(index) if found[index].is_some() => {
                    let cause = format!("the key {:?} is given twice", entry.key);
                    return Err(InputError::new(cause, "keep one of the two").at_line(entry.line));
                }
                Some(index) => found[index] = Some(entry),
                None => unknown.push(entry),
            }
        }
        for Entry { key, line, .. } in unknown {
            // A map needs no `mode`, and `node` or `model` is no slip for it.
            let absent = KEYS.into_iter().zip(&found).filter(|(known, found)| {
                found.is_none() && (*known != "mode" || !["model", "node", "code"].contains(&&*key))
            });
            if let Some(meant) = closest(excerpt(&key), absent.map(|(key, _)| key)) {
                let cause = format!("unknown key {:?}", excerpt(&key));
                return Err(
                    InputError::new(cause, format!("did you mean {meant:?}?")).at_line(line)
                );
            }
            remarks.skip("unknown keys");
        }
        Ok(Self(found))
    }

    fn value<T>(
        &self,
        key: &str,
        expected: &str,
        parse: impl Fn(&[&str]) -> Option<T>,
    ) -> Result<Option<T>, InputError> {
        let Some((_, Some(entry))) = KEYS.iter().zip(&self.0).find(|(known, _)| **known == key)
        else {
            return Ok(None);
        };
        let pieces: Vec<&str> = entry.items.iter().map(|item| &**item).collect();
        parse(&pieces).map(Some).ok_or_else(|| {
            let cause =
                format!("{key} is {:?}, which is not {expected}", excerpt(&pieces.join(" ")));
            InputError::new(cause, "correct it; the file may have been cut short")
                .at_line(entry.line)
        })
    }

    fn one<T>(
        &self,
        key: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, InputError> {
        self.value(key, expected, |pieces| if let [only] = pieces { parse(only) } else { None })
    }
}
