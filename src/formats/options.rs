//! What a reader is told, and what it has to say.

use std::collections::BTreeMap;
use std::fmt::Display;

use serde::{Deserialize, Serialize};

use super::drawing::Doorway;
use super::{Format, Opening};
use crate::file::{InputError, Message, Setting, message, printable};
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::{Length, Location, Map, Units, Unread};

/// How to read a map. An option that a format has no use for brings a warning.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The units of a file that does not say. They override those of a DXF drawing, and make
    /// GeoJSON a plain plane.
    pub units: Option<Units>,
    /// 50 for a drawing at 1:50, or for plain GeoJSON in which a unit stands for 50 `units`.
    pub scale: Option<f64>,
    /// The size of one pixel of an image.
    pub resolution: Option<Length>,
    /// If not empty, the only layers, ids, labels or types to read.
    pub only: Vec<String>,
    /// Layers, ids, labels, types or colours to leave out.
    pub ignore: Vec<String>,
    /// Layers, ids, labels, types or colours that are the floor.
    pub floor: Vec<String>,
    /// The storey to read from GeoJSON or a Sweet Home 3D file that has several.
    pub level: Option<String>,
    /// The page of a PDF, counted from 1. With none, it is the first.
    pub page: Option<usize>,
    /// The thickness of lines that have no width of their own.
    pub wall_thickness: Option<Length>,
    /// Obstacles of up to this many pixels are dropped from an image or a ROS map.
    pub specks: usize,
    /// The brightness, from 0 to 255, below which a pixel of an image is solid. With none, the
    /// image's colours decide.
    pub threshold: Option<u8>,
    /// Whether an image has light walls on a dark ground.
    pub invert: bool,
    /// Doors to open by hand.
    pub open: Vec<Opening>,
    /// The guesses that are not to be made.
    pub no_guess: Vec<Guess>,
    /// The points of the route that the map is read for.
    pub(crate) known_floor: Vec<Location>,
    /// Whether what is painted under those points is taken to be floor.
    pub(crate) trusts_ground: bool,
}

/// A guess at what a drawing means, which a reader makes unless it is told not to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Guess {
    /// A thin quarter circle that is hinged at a gap in a wall is an open door
    Swings,
    /// A pale fill that reaches from wall to wall is floor
    Tints,
    /// A shape in the colour of the floor, or a wipeout, hides what is beneath it
    Paint,
    /// GeoJSON rooms that lie side by side have a wall between them
    Rooms,
    /// Letters that were turned into outlines are not obstacles
    Lettering,
    /// What is painted under the start and the goal is floor, and what lies round the plan is not
    Ground,
    /// Small, ragged marks in a row are a label, if they close the way
    Labels,
    /// A pale strip across a wall between two rooms is a doorway, if it closes the way
    Doorways,
}

impl ReadOptions {
    pub(crate) fn guesses(&self, guess: Guess) -> bool {
        // A guess that the user has refused does not come back under another name.
        let plainer = match guess {
            Guess::Ground => Guess::Tints,
            Guess::Doorways => Guess::Paint,
            other => other,
        };
        !self.no_guess.contains(&guess) && !self.no_guess.contains(&plainer)
    }

    /// The points that are known to be floor, in a map of these units. Names of places are left out.
    pub(crate) fn floor_points(&self, units: Option<Units>) -> Vec<Point> {
        let bare = Map { units, ..Map::default() };
        self.known_floor.iter().filter_map(|location| bare.locate(location).ok()).collect()
    }

    /// Refuses values that make no sense, and warns of options that `format` has no use for.
    pub(super) fn check(&self, format: Format, remarks: &mut Remarks) -> Result<(), InputError> {
        use Format::*;
        let value = |length: Option<Length>| length.map(|length| length.value);
        let sizes = [
            (Setting::Scale, self.scale),
            (Setting::Resolution, value(self.resolution)),
            (Setting::WallThickness, value(self.wall_thickness)),
        ];
        for (setting, size) in sizes {
            if let Some(size) = size.filter(|size| !(1e-9..=1e9).contains(size)) {
                let help = "give a number from 1e-9 to 1e9";
                return Err(InputError::new(message![setting, format!(" cannot be {size}")], help));
            }
        }
        let named = [Json, Svg, Pdf, Dxf, GeoJson, SweetHome, Valetudo];
        let uses: [(Setting, bool, &[Format]); 12] = [
            (Setting::Scale, self.scale.is_some(), &[Svg, Pdf, Dxf, GeoJson]),
            (Setting::Resolution, self.resolution.is_some(), &[Image]),
            (Setting::Only, !self.only.is_empty(), &named),
            (Setting::Ignore, !self.ignore.is_empty() && format != Image, &named),
            (Setting::Floor, !self.floor.is_empty(), &[Json, Svg, Pdf, Dxf, GeoJson, Image]),
            (Setting::Level, self.level.is_some(), &[GeoJson, SweetHome]),
            (Setting::Page, self.page.is_some(), &[Pdf]),
            (Setting::WallThickness, self.wall_thickness.is_some(), &[Svg, Pdf, Dxf, GeoJson]),
            (Setting::Specks, self.specks > 0, &[Image, Pdf, Ros, Valetudo]),
            (Setting::Threshold, self.threshold.is_some(), &[Image, Pdf]),
            (Setting::Invert, self.invert, &[Image, Pdf]),
            (Setting::NoGuess, !self.no_guess.is_empty(), &[Svg, Pdf, Dxf, GeoJson, Image]),
        ];
        for (setting, given, formats) in uses {
            if given && !formats.contains(&format) {
                remarks.warn(message![setting, format!(" has no effect on {format}")]);
            }
        }
        Ok(())
    }
}

/// A map with all that its reader has to say about it.
#[derive(Debug, Clone)]
#[cfg_attr(
    not(feature = "cli"),
    expect(dead_code, reason = "only `check` lists the format and layers")
)]
pub(crate) struct Reading {
    pub map: Map,
    pub format: Format,
    pub notes: Vec<Note>,
    /// What `only`, `ignore` and `floor` can pick, whether or not it was picked.
    pub layers: Vec<Layer>,
    /// Solid strips that have a door's size, and are much paler than what they end on.
    pub pale_strips: Vec<Doorway>,
    /// Set if the map was read from pixels.
    pub sheet: Option<Sheet>,
}

/// The picture that a map was read from.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(
    not(feature = "cli"),
    expect(dead_code, reason = "only the search for settings counts pixels")
)]
pub(crate) struct Sheet {
    pub pixels: usize,
    /// Round its solid pixels.
    pub inked: Option<Bounds>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Note {
    /// Whether something may be wrong, rather than just worth knowing.
    pub warning: bool,
    pub text: Message,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guess: Option<Guess>,
    /// How to undo the guess, for a front end that has no control for it beside the note.
    #[serde(skip)]
    undo: Message,
}

impl Note {
    /// Its text, and how to undo its guess if it has one.
    pub fn in_full(&self) -> Message {
        message![self.text.clone(), self.undo.clone()]
    }
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "DrawingLayer"))]
pub(crate) struct Layer {
    pub name: String,
    /// `layer`, `block`, `label`, `id`, `class`, `colour`, `type`, `name` or `value`.
    pub kind: &'static str,
    /// How many shapes it picks.
    pub count: usize,
    /// Their share of the drawing's long edges, which is large for walls.
    #[serde(skip)]
    pub edge_share: f64,
}

impl Reading {
    /// The same reading, whose notes name each setting as `wording` does.
    #[cfg(feature = "cli")]
    pub fn worded(mut self, wording: impl Fn(&crate::file::Hint) -> String) -> Self {
        for note in &mut self.notes {
            note.text = note.text.worded(&wording);
            note.undo = note.undo.worded(&wording);
        }
        self
    }

    /// The same reading after `change`, which adds its remarks to the notes.
    pub(super) fn changed(
        &self,
        change: impl FnOnce(&mut Map, &mut Remarks) -> Option<()>,
    ) -> Option<Self> {
        let (mut reading, mut remarks) = (self.clone(), Remarks::default());
        change(&mut reading.map, &mut remarks)?;
        reading.notes.extend(remarks.notes);
        Some(reading)
    }

    /// Logs the notes and gives the map.
    pub fn logged(self) -> Map {
        for note in &self.notes {
            let level = if note.warning { log::Level::Warn } else { log::Level::Info };
            log::log!(level, "{}", note.in_full());
        }
        self.map
    }
}

/// Collects a reader's remarks.
#[derive(Debug, Default)]
pub(super) struct Remarks {
    pub notes: Vec<Note>,
    skipped: BTreeMap<String, usize>,
    pub layers: Vec<Layer>,
    pub pale_strips: Vec<Doorway>,
    pub sheet: Option<Sheet>,
    unread: Unread,
}

impl Remarks {
    /// Says a guess, with the setting that undoes it.
    pub fn guess(&mut self, guess: Guess, text: impl Display) {
        let name = format!("{guess:?}").to_lowercase();
        self.notes.push(Note {
            warning: false,
            text: printable(text.to_string()).into(),
            guess: Some(guess),
            undo: message!["; ", Setting::NoGuess.set_to(name), " undoes that"],
        });
    }

    /// Notes something that is left out though it may be a wall. With no polygons it may be anywhere.
    pub fn leave_unread(&mut self, what: &str, polygons: Vec<Polygon>) {
        self.unread.add(printable(what.to_owned()), polygons);
    }

    pub fn say(&mut self, warning: bool, text: impl Into<Message>) {
        let text = text.into().printable();
        self.notes.push(Note { warning, text, guess: None, undo: Message::default() });
    }

    pub fn note(&mut self, text: impl Into<Message>) {
        self.say(false, text);
    }

    pub fn warn(&mut self, text: impl Into<Message>) {
        self.say(true, text);
    }

    /// Counts one thing of a `kind` that is in the file but not in the map.
    pub fn skip(&mut self, kind: &str) {
        *self.skipped.entry(kind.to_owned()).or_default() += 1;
    }

    pub fn skipped(&self) -> Option<String> {
        let counted = |(kind, count): (&String, _)| format!("{} ({count})", kind.escape_debug());
        let counts: Vec<String> = self.skipped.iter().map(counted).collect();
        (!counts.is_empty()).then(|| format!("skipped: {}", counts.join(", ")))
    }

    pub fn finish(mut self, map: Map, format: Format) -> Reading {
        if let Some(skipped) = self.skipped() {
            self.warn(skipped);
        }
        Reading {
            map: Map { unread: self.unread, ..map },
            format,
            notes: self.notes,
            layers: self.layers,
            pale_strips: self.pale_strips,
            sheet: self.sheet,
        }
    }
}
