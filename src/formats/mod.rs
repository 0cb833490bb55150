//! Map files: one reader a format, chosen by the file's content.

mod colour;
mod detect;
mod drawing;
mod dxf;
mod examples;
mod geojson;
mod json;
mod json_tree;
mod json_writer;
mod movingai;
mod opening;
mod options;
#[cfg(feature = "pdf")]
mod pdf;
mod picker;
mod places;
mod pol;
#[cfg(any(test, feature = "cli", feature = "fuzzing"))]
mod queries;
mod raster;
mod second_look;
mod svg;
mod sweet_home;
#[cfg(test)]
pub(crate) mod tests;
mod valetudo;
mod wkt;
mod wkt_writer;

use std::path::Path;

pub(crate) use detect::Format;
pub(crate) use drawing::Doorway;
#[cfg(feature = "cli")]
pub(crate) use examples::EXAMPLES;
pub use opening::Opening;
#[cfg(feature = "cli")]
pub(crate) use options::Note;
use options::Remarks;
pub use options::{Guess, ReadOptions};
pub(crate) use options::{Layer, Reading};
#[cfg(any(test, feature = "fuzzing"))]
pub(crate) use queries::parse_queries;
#[cfg(feature = "cli")]
pub(crate) use queries::read_queries;

use crate::file::{InputError, InputErrorKind, Setting, decode_in_place, message, read_bytes};
use crate::map::{Map, limits};

/// Gives the bytes of a file that the map names, as a ROS map names its image.
pub(crate) type Companion<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>, InputError>;

impl Map {
    /// Reads a map in any supported format, which is recognised by its content.
    ///
    /// What the reader assumed or skipped goes to the `log` crate.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// Reads a map as [`Map::read`] does, with options such as its units or scale.
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, InputError> {
        Reading::from_file(path.as_ref(), options).map(Reading::logged)
    }

    /// Reads the JSON map format.
    pub fn from_json(text: &str) -> Result<Self, InputError> {
        json::read(&json_tree::Tree::parse(text.trim_start_matches('\u{feff}'))?)
    }

    /// Reads a WKT `POLYGON` or `MULTIPOLYGON` of the free space. The map has no units.
    pub fn from_wkt(text: &str) -> Result<Self, InputError> {
        let mut remarks = Remarks::default();
        let map = wkt::read(text.trim_start_matches('\u{feff}'), &mut remarks)?;
        Ok(remarks.finish(map, Format::Wkt).logged())
    }
}

impl Reading {
    pub fn from_file(path: &Path, options: &ReadOptions) -> Result<Self, InputError> {
        let bytes = read_bytes(path, limits::FILE_BYTES)?;
        let beside = |name: &str| {
            // A map saved on another machine may name its image by a path that is not there.
            let bare = name.rsplit(['/', '\\']).next().unwrap_or(name);
            let [as_named, moved] = [name, bare].map(|name| path.with_file_name(name));
            let found = if !as_named.exists() && moved.is_file() { moved } else { as_named };
            if found.exists() && !found.is_file() {
                return Err(InputError::new("it is not a plain file", "name an image")
                    .of_kind(InputErrorKind::Io)
                    .in_file(found));
            }
            read_bytes(&found, limits::FILE_BYTES)
        };
        Self::from_bytes(path, &bytes, options, &beside)
    }

    /// For a file that has been read once. None if it fails, or is a pipe, which cannot be read twice.
    pub fn again_from_file(path: &Path, options: &ReadOptions) -> Option<Self> {
        path.is_file().then(|| Self::from_file(path, options).ok())?
    }

    /// Reads a file's content and touches no file system: `name` is for messages, and for a
    /// format that the content does not give away.
    pub fn from_bytes(
        name: &Path,
        bytes: &[u8],
        options: &ReadOptions,
        companion: Companion,
    ) -> Result<Self, InputError> {
        read(name, bytes, options, companion).map_err(|error| error.in_file(name))
    }
}

fn read(
    name: &Path,
    bytes: &[u8],
    options: &ReadOptions,
    companion: Companion,
) -> Result<Reading, InputError> {
    let binary = Format::of_bytes(bytes)?;
    let unpacked = match binary {
        Some(Format::Dxf) => dxf::as_text(bytes)?,
        Some(Format::SweetHome) => sweet_home::unpacked(bytes)?,
        _ => Vec::new(),
    };
    let text = decode_in_place(if binary.is_some() { &unpacked } else { bytes });
    let mut format = binary.map_or_else(|| Format::of_text(&text, name), Ok)?;
    let tree = (format == Format::Json).then(|| json_tree::Tree::parse(&text)).transpose()?;
    if tree.as_ref().is_some_and(geojson::is_geojson) {
        format = Format::GeoJson;
    } else if tree.as_ref().is_some_and(valetudo::is_valetudo) {
        format = Format::Valetudo;
    }
    let mut all_remarks = Remarks::default();
    let remarks = &mut all_remarks;
    options.check(format, remarks)?;
    let mut map = match (format, &tree) {
        (Format::GeoJson, Some(tree)) => geojson::read(tree, options, remarks)?,
        (Format::Valetudo, Some(tree)) => valetudo::read(tree, options, remarks)?,
        (_, Some(tree)) => picker::pick_obstacles(json::read(tree)?, options, remarks)?,
        (Format::Wkt, _) => wkt::read(&text, remarks)?,
        (Format::Pol, _) => pol::read(&text, remarks)?,
        (Format::MovingAi, _) => movingai::read(&text, remarks)?,
        (Format::Svg, _) => svg::read(&text, options, remarks)?,
        #[cfg(feature = "pdf")]
        (Format::Pdf, _) => pdf::read(bytes, options, remarks)?,
        (Format::Dxf, _) => dxf::read(&text, options, remarks)?,
        (Format::SweetHome, _) => sweet_home::read(&text, options, remarks)?,
        (Format::Ros, _) => raster::read_ros(&text, options, companion, remarks)?,
        _ => raster::read_image(bytes, options, remarks)?,
    };
    match (map.units, options.units) {
        (None, given) => map.units = given,
        (Some(own), Some(given)) if own != given && format != Format::Svg => {
            remarks.warn(message![
                Setting::Units.set_to(given),
                format!(" has no effect: the map says that it is in {own}")
            ]);
        }
        _ => {}
    }
    opening::open_by_hand(&mut map, &options.open, remarks)?;
    Ok(all_remarks.finish(map, format))
}
