//! Reading a drawing for a route, and what to try if it gives none.

use std::path::Path;

use serde::Serialize;

use super::Room;
use super::wording::as_flag;
use crate::diagnosis::{self, Journey, Reader};
use crate::file::{Hint, InputError};
use crate::formats::{ReadOptions, Reading};
use crate::geometry::Point;
use crate::map::{Location, Map};

/// Flags that were tried, and the length of the route that they gave.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct ImportSuggestion {
    /// As words of a command line.
    pub flags: Vec<String>,
    pub length: f64,
    #[serde(skip)]
    pub map: Map,
}

impl Room {
    fn journey(&self, points: Vec<Point>) -> Journey {
        Journey { points, radius: self.planner.radius(), body: self.body() }
    }

    /// Whether the robot can drive from each of the points to the next.
    pub(crate) fn joins(&self, points: Vec<Point>) -> bool {
        self.journey(points).is_possible_by(self.planner.paths())
    }
}

/// The reading of a file that suits the points in `options`, given the `plain` one, and the room
/// that `furnish` makes of its map.
pub(crate) fn chosen_reading(
    plain: Reading,
    options: &ReadOptions,
    read: Reader,
    furnish: impl Fn(&Map) -> Result<Room, InputError>,
) -> (Reading, Result<Room, InputError>) {
    let points = options.floor_points(plain.map.units);
    let mut room = match furnish(&plain.map) {
        Ok(room) if plain.format.is_drawn() && !points.is_empty() => room,
        room => return (plain, room),
    };
    let (journey, mut reading) = (room.journey(points), plain);
    if !journey.is_possible_by(room.planner.paths()) {
        reading = diagnosis::reading_for(&journey, reading, options, read);
        if reading.map == *room.map() {
            return (reading, Ok(room));
        }
        room = match furnish(&reading.map) {
            Ok(room) => room,
            error => return (reading, error),
        };
    }
    diagnosis::warn_of_leaving(&journey, &mut reading, room.planner.paths());
    (reading, Ok(room))
}

/// For a trip through `stops` that has no route in `room`, which was read with `options`.
pub(crate) fn import_suggestions(
    room: &Room,
    stops: &[Point],
    options: &ReadOptions,
    file_bytes: usize,
    read: Reader,
) -> Vec<ImportSuggestion> {
    let (journey, space) = (room.journey(stops.to_vec()), room.planner.free_space());
    // A point that is joined to the others, but too near a wall, is the user's to move.
    if journey.is_joined_in(space) && stops.iter().any(|&stop| room.gate(stop).is_err()) {
        return Vec::new();
    }
    let known_floor = stops.iter().copied().map(Location::At).collect();
    let options = ReadOptions { known_floor, ..options.clone() };
    let words = |hint: &Hint| {
        [as_flag(&hint.setting().into())].into_iter().chain(hint.value().map(str::to_owned))
    };
    let worded = |found: diagnosis::ImportSuggestion| ImportSuggestion {
        flags: found.hints.iter().flat_map(words).collect(),
        length: found.length,
        map: found.map,
    };
    diagnosis::import_suggestions(&journey, &options, file_bytes, read)
        .into_iter()
        .map(worded)
        .collect()
}

pub(crate) fn import_suggestions_of_file(
    room: &Room,
    stops: &[Point],
    options: &ReadOptions,
    path: &Path,
) -> Vec<ImportSuggestion> {
    let file_bytes = path.metadata().map_or(0, |file| file.len() as usize);
    import_suggestions(room, stops, options, file_bytes, &|options| {
        Reading::again_from_file(path, options)
    })
}
