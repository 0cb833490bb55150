//! What a reader is told, and what it has to say.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Format;
use crate::file::{InputError, printable};
use crate::map::{Length, Map, Units};

/// How to read a map. An option that a format has no use for brings a warning.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The units of a file that does not say. They override those of a DXF drawing, and make
    /// GeoJSON a plain plane.
    pub units: Option<Units>,
    /// 50 for an SVG or DXF drawing at 1:50.
    pub scale: Option<f64>,
    /// The size of one pixel of an image.
    pub resolution: Option<Length>,
    /// If not empty, the only layers, ids, labels or types to read.
    pub only: Vec<String>,
    /// Layers, ids, labels or types to leave out.
    pub ignore: Vec<String>,
    /// Layers, ids, labels or types that are the floor.
    pub floor: Vec<String>,
    /// The storey to read from GeoJSON that has several.
    pub level: Option<String>,
    /// The thickness of lines that have no width of their own.
    pub wall_thickness: Option<Length>,
    /// Obstacles of up to this many pixels are dropped from an image or a ROS map.
    pub specks: usize,
}

impl ReadOptions {
    /// Refuses values that make no sense, and warns of options that `format` has no use for.
    pub(super) fn check(&self, format: Format, remarks: &mut Remarks) -> Result<(), InputError> {
        use Format::*;
        let value = |length: Option<Length>| length.map(|length| length.value);
        let sizes = [
            ("scale", self.scale),
            ("resolution", value(self.resolution)),
            ("wall-thickness", value(self.wall_thickness)),
        ];
        for (flag, size) in sizes {
            if let Some(size) = size.filter(|size| !(1e-9..=1e9).contains(size)) {
                let help = "give a number from 1e-9 to 1e9";
                return Err(InputError::new(format!("--{flag} cannot be {size}"), help));
            }
        }
        let uses: [(&str, bool, &[Format]); 8] = [
            ("scale", self.scale.is_some(), &[Svg, Dxf]),
            ("resolution", self.resolution.is_some(), &[Image]),
            ("only", !self.only.is_empty(), &[Json, Svg, Dxf, GeoJson]),
            ("ignore", !self.ignore.is_empty(), &[Json, Svg, Dxf, GeoJson]),
            ("floor", !self.floor.is_empty(), &[Json, Svg, Dxf, GeoJson]),
            ("level", self.level.is_some(), &[GeoJson]),
            ("wall-thickness", self.wall_thickness.is_some(), &[Svg, Dxf, GeoJson]),
            ("specks", self.specks > 0, &[Image, Ros]),
        ];
        for (flag, given, formats) in uses {
            if given && !formats.contains(&format) {
                remarks.warn(format!("--{flag} has no effect on {format}"));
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
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Note {
    /// Whether something may be wrong, rather than just worth knowing.
    pub warning: bool,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Layer {
    pub name: String,
    /// `layer`, `block`, `label`, `id`, `class`, `colour`, `type` or `name`.
    pub kind: &'static str,
    /// How many shapes it picks.
    pub count: usize,
}

impl Reading {
    /// Logs the notes and gives the map.
    pub fn logged(self) -> Map {
        for note in &self.notes {
            let level = if note.warning { log::Level::Warn } else { log::Level::Info };
            log::log!(level, "{}", note.text);
        }
        self.map
    }
}

/// Collects a reader's remarks.
#[derive(Debug, Default)]
pub(super) struct Remarks {
    notes: Vec<Note>,
    skipped: BTreeMap<String, usize>,
    pub layers: Vec<Layer>,
}

impl Remarks {
    pub fn say(&mut self, warning: bool, text: impl Into<String>) {
        self.notes.push(Note { warning, text: printable(text.into()) });
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.say(false, text);
    }

    pub fn warn(&mut self, text: impl Into<String>) {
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
        Reading { map, format, notes: self.notes, layers: self.layers }
    }
}
