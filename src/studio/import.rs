//! Maps that come from the page as bytes, or from a generator. No file system is touched.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::failure::{Answer, Failure};
use super::menu::{Menus, pick};
use crate::app::{Room, as_label, chosen_reading};
use crate::file::InputError;
use crate::formats::{Format, Guess, Layer, Note, ReadOptions, Reading};
use crate::geometry::{Point, Polygon};
use crate::map::{FreeSpace, Length, Location, Map, generate};
use crate::robot::Robot;

const MAX_RANDOM_VERTICES: usize = 100_000;

#[derive(Deserialize)]
pub(super) struct ImportRequest {
    /// The name and size of each file, in the order of their bytes: the map, then its companions.
    files: Vec<(String, usize)>,
    units: Option<String>,
    scale: Option<f64>,
    resolution: Option<String>,
    #[serde(default)]
    ignore: Vec<String>,
    #[serde(default)]
    floor: Vec<String>,
    #[serde(default)]
    only: Vec<String>,
    level: Option<String>,
    page: Option<usize>,
    wall_thickness: Option<String>,
    specks: Option<usize>,
    threshold: Option<u8>,
    #[serde(default)]
    invert: bool,
    #[serde(default)]
    open: Vec<String>,
    #[serde(default)]
    no_guess: Vec<Guess>,
    /// Points of the floor that a robot can drive between.
    #[serde(default)]
    through: Vec<[f64; 2]>,
}

/// For a call whose file is one that the user chose.
#[derive(Deserialize)]
pub(super) struct NamedRequest {
    pub name: String,
}

#[derive(Deserialize)]
pub(super) struct RandomRequest {
    kind: String,
    vertices: usize,
    seed: u64,
}

/// Each kind of thing that a reader left out, with the ground that it covers.
pub(super) type Unread = Vec<(String, Vec<Polygon>)>;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct MapText {
    map: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Imported {
    map: String,
    unread: Unread,
    vertices: usize,
    format: Format,
    notes: Vec<Note>,
    layers: Vec<Layer>,
    // Whether a robot can drive between the points that were given, if any were.
    joined: Option<bool>,
}

/// A point from the page, in the range that the exact predicates need.
pub(super) fn point(given: [f64; 2]) -> Result<Point, InputError> {
    let point = Some(Point::from(given)).filter(|point| point.in_range());
    point.map(Point::flushed).ok_or_else(|| {
        InputError::new("a point is more than 1e12 from the origin", "move it into the room")
    })
}

/// A map from the page. Its line numbers would mean nothing to the user, who never saw the text.
pub(super) fn parse_map(text: &[u8]) -> Result<Map, Failure> {
    Map::from_json(&String::from_utf8_lossy(text)).map_err(|error| {
        let message = error.to_string();
        Failure::new(422, "error", message.trim_start_matches("line 1: "), error.help())
    })
}

/// The page's map, checked and laid out as a file.
pub(super) fn tidy(text: &[u8]) -> Answer<MapText> {
    Ok(MapText { map: parse_map(text)?.to_json() })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct FloorParts {
    parts: Vec<Polygon>,
}

/// What a map's obstacles leave of its floor. The page cuts a doorway out of a polygon with this.
pub(super) fn parts(text: &[u8]) -> Answer<FloorParts> {
    Ok(FloorParts { parts: FreeSpace::new(&parse_map(text)?)?.parts() })
}

/// The files of an import.
pub(super) struct Upload<'a> {
    name: &'a str,
    pub content: &'a [u8],
    companions: Vec<(&'a str, &'a [u8])>,
}

impl ImportRequest {
    pub fn upload<'a>(&'a self, mut bytes: &'a [u8]) -> Result<Upload<'a>, Failure> {
        let cut_short = || Failure::malformed(400, "the files do not have the sizes given");
        let mut files =
            self.files.iter().map(|(name, size)| Some((&**name, bytes.split_off(..*size)?)));
        let (name, content) = files.next().flatten().ok_or_else(cut_short)?;
        Ok(Upload {
            name,
            content,
            companions: files.collect::<Option<_>>().ok_or_else(cut_short)?,
        })
    }

    pub fn options(&self) -> Result<ReadOptions, InputError> {
        Ok(ReadOptions {
            units: self.units.as_deref().map(str::parse).transpose()?,
            scale: self.scale,
            resolution: self.resolution.as_deref().map(str::parse).transpose()?,
            only: self.only.clone(),
            ignore: self.ignore.clone(),
            floor: self.floor.clone(),
            level: self.level.clone(),
            page: self.page,
            wall_thickness: self.wall_thickness.as_deref().map(str::parse).transpose()?,
            specks: self.specks.unwrap_or(0),
            threshold: self.threshold,
            invert: self.invert,
            open: self.open.iter().map(|text| text.parse()).collect::<Result<_, _>>()?,
            no_guess: self.no_guess.clone(),
            known_floor: self
                .through
                .iter()
                .map(|&at| point(at).map(Location::At))
                .collect::<Result<_, _>>()?,
            trusts_ground: false,
        })
    }
}

impl Upload<'_> {
    pub fn read(&self, options: &ReadOptions) -> Result<Reading, InputError> {
        let companion = |wanted: &str| {
            let bare = wanted.rsplit(['/', '\\']).next().unwrap_or(wanted);
            let found = self.companions.iter().find(|(name, _)| name.eq_ignore_ascii_case(bare));
            found.map(|(_, content)| content.to_vec()).ok_or_else(|| {
                InputError::new(
                    format!("it needs the file {bare:?}"),
                    "open the two files together",
                )
            })
        };
        Reading::from_bytes(Path::new(self.name), self.content, options, &companion)
    }
}

pub(super) fn read(request: &ImportRequest, bytes: &[u8]) -> Answer<Imported> {
    let (upload, options) = (request.upload(bytes)?, request.options()?);
    let (mut reading, mut joined) = (upload.read(&options)?, None);
    if !options.known_floor.is_empty() {
        let furnish = |map: &Map| {
            Room::new(map, Robot::default(), map.units.is_none().then_some(Length::ZERO))
        };
        let room;
        (reading, room) =
            chosen_reading(reading, &options, &|options| upload.read(options).ok(), furnish);
        joined = Some(room?.joins(options.floor_points(reading.map.units)));
    }
    let reading = reading.worded(as_label);
    Ok(Imported {
        map: reading.map.to_json(),
        unread: reading.map.unread.things().to_vec(),
        vertices: reading.map.vertex_count(),
        format: reading.format,
        notes: reading.notes,
        layers: reading.layers,
        joined,
    })
}

pub(super) fn random(request: &RandomRequest, menus: &Menus) -> Answer<MapText> {
    if request.vertices > MAX_RANDOM_VERTICES {
        let cause = format!("the studio makes maps of up to {MAX_RANDOM_VERTICES} vertices");
        return Err(InputError::new(cause, "`nxtpath generate` makes larger ones").into());
    }
    let map = generate(pick(&menus.generators, &request.kind)?, request.vertices, request.seed)?;
    Ok(MapText { map: map.to_json() })
}
