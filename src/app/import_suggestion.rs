//! When a file gives no route, tries its few other readings and finds the flags that give one.

use std::cell::Cell;
use std::path::Path;

use serde::Serialize;

use super::wording::as_flag;
use crate::file::Setting;
use crate::formats::{Format, Layer, Opening, ReadOptions, Reading};
use crate::geometry::Point;
use crate::map::{FreeSpace, Map, rounded};
use crate::navigation::Room;
use crate::path::{RouteError, door_width, explain, wall_crossings};

/// The vertices that all the readings together may have, which is a few seconds' work. A reading
/// counts as at least `MIN_WORK`, and the bytes of its file count too.
const MAX_WORK: usize = 1_200_000;
const MIN_WORK: usize = 8000;
const BYTES_A_VERTEX: usize = 200;
const MAX_NAMES: usize = 4;
const MAX_OPENINGS: usize = 8;
const NAMES_TRIED: usize = 64;
const FLOORS_TRIED: usize = 6;
/// A name with more than this share of the long edges is taken to be the walls.
const WALLS_EDGE_SHARE: f64 = 0.5;
/// Names that are never left out. A legend's frames can outweigh the walls, so weight alone is not enough.
const WALLS: [&str; 13] = [
    "wall",
    "wand",
    "wänd",
    "mur",
    "pared",
    "vegg",
    "outline",
    "struct",
    "partition",
    "floorplan",
    "floor plan",
    "floor_plan",
    "grundriss",
];
/// Names that are tried first.
const NO_WALLS: [&str; 22] = [
    "door", "tür", "tuer", "porte", "puerta", "porta", "swing", "text", "label", "dim", "anno",
    "note", "grid", "symbol", "icon", "roof", "ceil", "beam", "light", "elec", "legend", "hatch",
];

/// Flags that were tried, and the length of the route that they gave.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct ImportSuggestion {
    pub flags: Vec<String>,
    pub length: f64,
    #[serde(skip)]
    pub map: Map,
}

/// A change to how the file is read.
#[derive(Debug, Clone, PartialEq)]
enum Change {
    Ignore(String),
    Floor(String),
    Invert,
    Threshold(u8),
    Specks(usize),
    Open(Point),
}

impl Change {
    fn apply(&self, options: &mut ReadOptions) {
        match self.clone() {
            Self::Ignore(name) => options.ignore.push(name),
            Self::Floor(name) => options.floor.push(name),
            Self::Invert => options.invert = true,
            Self::Threshold(brightness) => options.threshold = Some(brightness),
            Self::Specks(pixels) => options.specks = pixels,
            Self::Open(at) => options.open.push(Opening::new(at)),
        }
    }

    fn flags(&self) -> Vec<String> {
        let hint = match self {
            Self::Ignore(name) => Setting::Ignore.set_to(name),
            Self::Floor(name) => Setting::Floor.set_to(name),
            Self::Invert => Setting::Invert.into(),
            Self::Threshold(brightness) => Setting::Threshold.set_to(brightness),
            Self::Specks(pixels) => Setting::Specks.set_to(pixels),
            Self::Open(at) => Setting::Open.set_to(at),
        };
        let flag = as_flag(&hint.setting().into());
        [flag].into_iter().chain(hint.value().map(str::to_owned)).collect()
    }
}

/// Reads the file again, with other options.
pub(crate) type Reader<'a> = &'a dyn Fn(&ReadOptions) -> Option<Reading>;

struct Search<'a> {
    room: &'a Room,
    stops: &'a [Point],
    options: &'a ReadOptions,
    read: Reader<'a>,
    file_bytes: usize,
    work: Cell<usize>,
}

/// For a trip through `stops` that has no route in `room`, which was read with `options`.
pub(crate) fn import_suggestions(
    room: &Room,
    stops: &[Point],
    options: &ReadOptions,
    file_bytes: usize,
    read: Reader,
) -> Vec<ImportSuggestion> {
    let search = Search { room, stops, options, read, file_bytes, work: Cell::new(0) };
    let Some(Reading { format, layers, .. }) = search.reading(&[]) else { return Vec::new() };
    if matches!(format, Format::Json | Format::Wkt | Format::Pol | Format::MovingAi) {
        return Vec::new();
    }
    let names = droppable(&layers, format);
    let stands = |changes: &[Change]| {
        search
            .reading(changes)
            .and_then(|reading| FreeSpace::new(&reading.map).ok())
            .is_some_and(|space| stops.iter().all(|&stop| space.contains(stop)))
    };
    let other_floor = || {
        other_readings(&layers, format)
            .into_iter()
            .map(|change| vec![change])
            .find(|changes| stands(changes))
    };
    let Some(base) = stands(&[])
        .then(Vec::new)
        .or_else(other_floor)
        .or_else(|| least(Vec::new(), &names, &stands))
    else {
        return Vec::new();
    };
    let passes = |changes: &[Change]| search.length(changes).is_some();
    let by_names = least(base.clone(), &names, &passes);
    let by_hand = if by_names.as_ref() == Some(&base) { None } else { search.opened(base) };
    search.work.set(0);
    let suggestion = |changes: Vec<Change>| {
        let reading = search.reading(&changes)?;
        Some(ImportSuggestion {
            flags: changes.iter().flat_map(Change::flags).collect(),
            length: search.through(&search.room(&reading)?).ok()?,
            map: reading.map,
        })
    };
    [by_names, by_hand]
        .into_iter()
        .flatten()
        .filter(|changes| !changes.is_empty())
        .filter_map(suggestion)
        .collect()
}

pub(crate) fn import_suggestions_of_file(
    room: &Room,
    stops: &[Point],
    options: &ReadOptions,
    path: &Path,
) -> Vec<ImportSuggestion> {
    // A pipe cannot be read twice.
    let Some(file) = path.metadata().ok().filter(|file| file.is_file()) else { return Vec::new() };
    import_suggestions(room, stops, options, file.len() as usize, &|options| {
        Reading::from_file(path, options).ok()
    })
}

/// Readings in which other things are the floor.
fn other_readings(layers: &[Layer], format: Format) -> Vec<Change> {
    let mut fills: Vec<&Layer> = layers
        .iter()
        .filter(|layer| {
            ["colour", "type", "value"].contains(&layer.kind) && !has_word(layer, &WALLS)
        })
        .collect();
    fills.sort_by(|a, b| b.edge_share.total_cmp(&a.edge_share));
    let floors =
        fills.into_iter().take(FLOORS_TRIED).map(|layer| Change::Floor(layer.name.clone()));
    let shades = [Change::Threshold(128), Change::Threshold(64), Change::Invert]
        .into_iter()
        .filter(|_| format == Format::Image);
    floors.chain(shades).collect()
}

fn has_word(layer: &Layer, words: &[&str]) -> bool {
    words.iter().any(|word| layer.name.to_lowercase().contains(word))
}

/// What may be left out, the least like walls first. A lone shape's id may be any wall's.
fn droppable(layers: &[Layer], format: Format) -> Vec<Change> {
    let is_plain = |layer: &&Layer| {
        has_word(layer, &NO_WALLS)
            || (layer.edge_share <= WALLS_EDGE_SHARE
                && !has_word(layer, &WALLS)
                && (layer.kind != "id" || layer.count > 1))
    };
    // Walls are black, grey or dark.
    let is_ink = |layer: &&Layer| {
        let channel = |k: usize| u8::from_str_radix(layer.name.get(1 + 2 * k..3 + 2 * k)?, 16).ok();
        let channels = || (0..3).filter_map(channel);
        layer.kind == "colour"
            && channels()
                .max()
                .zip(channels().min())
                .is_some_and(|(most, least)| most < 128 || most - least < 24)
    };
    let mut names: Vec<&Layer> = layers
        .iter()
        .filter(is_plain)
        .filter(|layer| !is_ink(layer) && !layer.name.contains('*'))
        .collect();
    let rank =
        |layer: &Layer| (!has_word(layer, &NO_WALLS), layer.kind == "id", layer.kind == "colour");
    names.sort_by(|a, b| rank(a).cmp(&rank(b)).then(a.edge_share.total_cmp(&b.edge_share)));
    let specks = matches!(format, Format::Image | Format::Ros).then_some(Change::Specks(16));
    specks
        .into_iter()
        .chain(names.into_iter().take(NAMES_TRIED).map(|layer| Change::Ignore(layer.name.clone())))
        .collect()
}

/// `changes` with the few of `choices` that it needs to work, the earliest that will do.
fn least(
    mut changes: Vec<Change>,
    mut choices: &[Change],
    works: &dyn Fn(&[Change]) -> bool,
) -> Option<Vec<Change>> {
    for _ in 0..=MAX_NAMES {
        if works(&changes) {
            return Some(changes);
        }
        // Leaving out too much may take the floor with it, so the count grows until it works.
        let with = |count: usize| works(&[&changes, &choices[..count]].concat());
        let doubled = (0..usize::BITS)
            .map(|power| (1 << power).min(choices.len()))
            .take(choices.len().max(1).ilog2() as usize + 2);
        let (mut low, mut high) = (0, 0);
        doubled.into_iter().find(|&count| {
            (low, high) = (high, count);
            count > low && with(count)
        })?;
        while high - low > 1 {
            let middle = low.midpoint(high);
            *(if with(middle) { &mut high } else { &mut low }) = middle;
        }
        changes.push(choices[high - 1].clone());
        choices = &choices[..high - 1];
    }
    None
}

impl Search<'_> {
    fn reading(&self, changes: &[Change]) -> Option<Reading> {
        let mut options = self.options.clone();
        changes.iter().for_each(|change| change.apply(&mut options));
        let work = self.room.map().vertex_count().max(MIN_WORK) + self.file_bytes / BYTES_A_VERTEX;
        self.work.set(self.work.get() + work);
        (self.work.get() <= MAX_WORK).then(|| (self.read)(&options))?
    }

    fn room(&self, reading: &Reading) -> Option<Room> {
        Room::new(&reading.map, self.room.robot.clone(), self.room.radius).ok()
    }

    fn through(&self, room: &Room) -> Result<f64, RouteError> {
        let leg = |ends: &[Point]| {
            Ok(room.planner.shortest(room.gate(ends[0])?, room.gate(ends[1])?)?.length())
        };
        self.stops.windows(2).map(leg).sum()
    }

    fn length(&self, changes: &[Change]) -> Option<f64> {
        self.through(&self.room(&self.reading(changes)?)?).ok()
    }

    /// `changes` with doors opened where the least is in the way.
    fn opened(&self, mut changes: Vec<Change>) -> Option<Vec<Change>> {
        self.work.set(MAX_WORK / 2);
        for _ in 0..=MAX_OPENINGS {
            let room = self.room(&self.reading(&changes)?)?;
            let (from, to) = match self.through(&room) {
                Ok(_) => return Some(changes),
                Err(RouteError::NoRoute(from, to)) => (from, to),
                Err(_) => return None,
            };
            let (paths, door) = (room.planner.paths(), door_width(room.planner.paths()));
            let at = match wall_crossings(paths.free_space(), from, to, door).first() {
                Some(crossing) => (crossing.thickness < door).then_some(crossing.at)?,
                None => explain(paths, from, Some(to), &RouteError::NoRoute(from, to)).closed_at?,
            };
            let [x, y] = [at.x, at.y].map(|value| {
                rounded(value, 3 + (value.abs() / door).max(1.0).log10() as i32)
                    .parse()
                    .unwrap_or(value)
            });
            changes.push(Change::Open(Point::new(x, y)));
        }
        None
    }
}
