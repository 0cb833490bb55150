//! Chooses among the few readings of a drawing by the user's points.
//!
//! The plain reading is kept if the journey is possible in it. Otherwise three further guesses are
//! tried, and as few of them are made as the journey needs. Each is said in a note.

use std::path::Path;

use super::journey::Journey;
use super::outdoors::Outdoors;
use super::solid_grid::SolidGrid;
use crate::file::InputError;
use crate::formats::{Doorway, Guess, ReadOptions, Reading};
use crate::geometry::Point;
use crate::map::{FreeSpace, Location, Map};
use crate::path::PathFinder;

/// In metres: how far beyond a doorway the floor, and beside it the wall, is looked for.
const PROBE: f64 = 0.08;

/// Reads the file again, with other options.
pub(crate) type Reader<'a> = &'a dyn Fn(&ReadOptions) -> Option<Reading>;

impl Map {
    /// Reads a map as [`Map::read_with`] does, and lets a route's `points` choose how a drawing or
    /// a picture is understood: they are floor, and a disc of `radius` can go from each to the
    /// next. Both are in the map's units. What was chosen goes to the `log` crate.
    ///
    /// # Errors
    /// As [`Map::read_with`]. It is no error if no reading joins the points.
    pub fn read_for_route(
        path: impl AsRef<Path>,
        options: &ReadOptions,
        points: &[Point],
        radius: f64,
    ) -> Result<Self, InputError> {
        let (path, known_floor) =
            (path.as_ref(), points.iter().copied().map(Location::At).collect());
        let options = ReadOptions { known_floor, ..options.clone() };
        let plain = Reading::from_file(path, &options)?;
        let journey = Journey { points: points.to_vec(), radius, body: None };
        if !plain.format.is_drawn() {
            return Ok(plain.logged());
        }
        let (mut paths, mut reading) = (journey.paths_in(&plain.map), plain);
        if paths.is_none() {
            let read = |options: &ReadOptions| Reading::again_from_file(path, options);
            reading = reading_for(&journey, reading, &options, &read);
            paths = journey.paths_in(&reading.map);
        }
        if let Some(paths) = paths {
            warn_of_leaving(&journey, &mut reading, &paths);
        }
        Ok(reading.logged())
    }
}

/// Warns if the way between points indoors runs round the outside of the building, as it does
/// where windows were too faint to be read.
pub(crate) fn warn_of_leaving(journey: &Journey, reading: &mut Reading, paths: &PathFinder) {
    let has_an_outside = reading.sheet.is_some() || paths.free_space().is_open();
    if !has_an_outside || journey.points.len() < 2 {
        return;
    }
    let grid = SolidGrid::of(paths.free_space(), Point::new(1.0, 0.0), reading.metre());
    let outdoors = Outdoors::new(&grid, reading);
    if journey.points.iter().any(|&point| outdoors.holds(point)) {
        return;
    }
    let ways = journey.ways_by(paths).unwrap_or_default();
    if let Some(at) = ways.iter().find_map(|way| outdoors.left_by(way.points())) {
        reading.warn(format!("near {:.0},{:.0} the way seems to run outside the building, so a window or a faint wall may have been read as open", at.x, at.y));
    }
}

/// The best reading for a journey that is not possible in the `plain` one, which `options` gave.
pub(crate) fn reading_for(
    journey: &Journey,
    plain: Reading,
    options: &ReadOptions,
    read: Reader,
) -> Reading {
    if !plain.format.is_drawn() || journey.points.is_empty() {
        return plain;
    }
    let is_possible = |reading: &Reading| journey.paths_in(&reading.map).is_some();
    let stands = |reading: &Reading| journey.stands_on(&reading.map);
    if let Some(opened) = with_fewest_guesses(journey, &plain, options) {
        return opened;
    }
    let Some(by_ground) = ground_reading(&plain, options, read) else { return plain };
    if is_possible(&by_ground) {
        return by_ground;
    }
    match with_fewest_guesses(journey, &by_ground, options) {
        Some(opened) => opened,
        // There is no route, but this reading can at least say where the way is closed.
        None if stands(&by_ground) && !stands(&plain) => by_ground,
        None => plain,
    }
}

/// The reading in which the ground under the points is floor, if that is another.
fn ground_reading(plain: &Reading, options: &ReadOptions, read: Reader) -> Option<Reading> {
    let is_wanted = options.guesses(Guess::Ground) && plain.format.has_colours();
    let reading =
        is_wanted.then(|| read(&ReadOptions { trusts_ground: true, ..options.clone() }))??;
    (reading.map != plain.map).then_some(reading)
}

/// `reading` less its labels, with its doorways open, or both, if that makes the journey possible.
fn with_fewest_guesses(
    journey: &Journey,
    reading: &Reading,
    options: &ReadOptions,
) -> Option<Reading> {
    let works = |reading: &Reading| journey.paths_in(&reading.map).is_some();
    let unlabelled = without_labels(reading, options);
    if unlabelled.as_ref().is_some_and(works) {
        return unlabelled;
    }
    let opened = with_doorways(reading, options)?;
    if works(&opened) { Some(opened) } else { without_labels(&opened, options).filter(works) }
}

/// `reading` with every guess that could open a way.
#[cfg(feature = "cli")]
pub(super) fn with_all_guesses(reading: Reading, options: &ReadOptions) -> Reading {
    let reading = with_doorways(&reading, options).unwrap_or(reading);
    without_labels(&reading, options).unwrap_or(reading)
}

fn without_labels(reading: &Reading, options: &ReadOptions) -> Option<Reading> {
    (options.guesses(Guess::Labels) && reading.format.is_drawn())
        .then(|| reading.without_labels())?
}

/// Opens the pale strips that lie across a wall between two rooms. A window looks the same, but
/// has the outdoors on one side.
fn with_doorways(reading: &Reading, options: &ReadOptions) -> Option<Reading> {
    if reading.pale_strips.is_empty() || !options.guesses(Guess::Doorways) {
        return None;
    }
    let (space, metre) = (FreeSpace::new(&reading.map).ok()?, reading.metre());
    let grid = SolidGrid::of(&space, Point::new(1.0, 0.0), metre);
    let outdoors = Outdoors::new(&grid, reading);
    let joins_two_rooms = |strip: &&Doorway| {
        let (along, reach) = (strip.direction(), PROBE * metre);
        let sides = [-1.0, 1.0];
        let is_free_before = |side: f64| {
            space.contains(strip.middle() + along.left() * (side * (strip.depth / 2.0 + reach)))
        };
        let is_solid_beside = |side: f64| {
            !space.contains(strip.middle() + along * (side * (strip.width() / 2.0 + reach / 2.0)))
        };
        // A pale wall that runs from one dark wall to another is no gap in either.
        let is_a_wall_end = |end: f64| {
            let jamb = strip.middle() + along * (end * (strip.width() / 2.0 + reach / 2.0));
            sides.into_iter().all(|side| {
                space.contains(jamb + along.left() * (side * (strip.depth / 2.0 + reach)))
            })
        };
        !space.contains(strip.middle())
            && sides.into_iter().any(is_a_wall_end)
            && sides.into_iter().all(|side| is_free_before(side) && is_solid_beside(side))
            && !outdoors.lies_beyond(strip)
    };
    let doorways: Vec<Doorway> =
        reading.pale_strips.iter().filter(joins_two_rooms).copied().collect();
    (!doorways.is_empty()).then(|| reading.with_doorways(&doorways))?
}
