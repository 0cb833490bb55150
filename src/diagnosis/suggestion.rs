//! When no reading of a file gives a route, finds the settings that the user could give for one.
//!
//! Each is tried on the exact map before it is offered. The work is counted, not timed, so the
//! answer is the same on every machine.

use std::cell::Cell;

use super::choice::{Reader, reading_for, with_all_guesses};
use super::journey::Journey;
use super::names::{droppable, is_surely_no_wall, possible_floors};
use super::opening::DoorFinder;
use crate::file::{Hint, Setting};
use crate::formats::{Format, Guess, Layer, Opening, ReadOptions, Reading};
use crate::geometry::Point;
use crate::map::{FreeSpace, Map};
use crate::path::{Path, wall_crossings};

/// The work of one search, as the vertices of the maps that it may make: a few seconds. A map
/// counts as at least `MIN_WORK`, and so many bytes or pixels of its file as one vertex more.
const MAX_WORK: usize = 250_000;
const MIN_WORK: usize = 4000;
const BYTES_A_VERTEX: usize = 200;
const PIXELS_A_VERTEX: usize = 60;
/// However large a file is, a search may read it so often.
const MIN_READINGS: usize = 3;
const MAX_NAMES: usize = 4;
const SPECK_PIXELS: usize = 16;
/// In metres.
const DOOR_WIDTH: f64 = 0.8;
/// In cells of the grid, which thickens walls: how much nearer to them a way may come. The bolder
/// is tried first.
const SLACKS: [f32; 2] = [1.0, -1.0];

/// Settings that were tried, with the map and the length of the route that they gave.
#[derive(Debug, Clone)]
pub(crate) struct ImportSuggestion {
    pub hints: Vec<Hint>,
    pub length: f64,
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
    Open(Opening),
}

impl Change {
    fn apply(&self, options: &mut ReadOptions) {
        match self.clone() {
            Self::Ignore(name) => options.ignore.push(name),
            Self::Floor(name) => options.floor.push(name),
            Self::Invert => options.invert = true,
            Self::Threshold(brightness) => options.threshold = Some(brightness),
            Self::Specks(pixels) => options.specks = pixels,
            Self::Open(opening) => options.open.push(opening),
        }
    }

    fn hint(&self) -> Hint {
        match self {
            Self::Ignore(name) => Setting::Ignore.set_to(name),
            Self::Floor(name) => Setting::Floor.set_to(name),
            Self::Invert => Setting::Invert.into(),
            Self::Threshold(brightness) => Setting::Threshold.set_to(brightness),
            Self::Specks(pixels) => Setting::Specks.set_to(pixels),
            Self::Open(opening) => Setting::Open.set_to(opening.in_words()),
        }
    }
}

fn changed(options: &ReadOptions, changes: &[Change]) -> ReadOptions {
    let mut options = options.clone();
    changes.iter().for_each(|change| change.apply(&mut options));
    options
}

fn ignoring<'a>(layers: impl Iterator<Item = &'a Layer>) -> Vec<Change> {
    layers.map(|layer| Change::Ignore(layer.name.clone())).collect()
}

struct Search<'a> {
    journey: &'a Journey,
    /// The user's, trusting the ground under the points if only that makes them floor.
    options: ReadOptions,
    read: Reader<'a>,
    /// Whether the guesses that are made only for a route change this file's map.
    needs_guesses: bool,
    readings_allowed: usize,
    readings_left: Cell<usize>,
}

/// For a journey that is not possible as the file was read. The likeliest comes first, and has no
/// hints if the file only needs to be read with the journey's points.
pub(crate) fn import_suggestions(
    journey: &Journey,
    options: &ReadOptions,
    file_bytes: usize,
    read: Reader,
) -> Vec<ImportSuggestion> {
    let Some(plain) = read(options) else { return Vec::new() };
    if matches!(plain.format, Format::Json | Format::Wkt | Format::Pol | Format::MovingAi) {
        return Vec::new();
    }
    let (search, first) = Search::new(journey, options, plain, file_bytes, read);
    // The user's next command reads the file afresh, and so does this.
    let tried = |changes: Vec<Change>| {
        let options = changed(options, &changes);
        let mut reading = read(&options)?;
        let mut paths = journey.paths_in(&reading.map);
        if paths.is_none() {
            reading = reading_for(journey, reading, &options, read);
            paths = journey.paths_in(&reading.map);
        }
        let length = journey.ways_by(&paths?)?.iter().map(Path::length).sum();
        Some(ImportSuggestion {
            hints: changes.iter().map(Change::hint).collect(),
            length,
            map: reading.map,
        })
    };
    search.candidates(first).into_iter().filter_map(tried).collect()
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

/// `all`, which works, less each of its last `tries` items that it works without.
fn without_the_needless<T: Clone>(
    mut all: Vec<T>,
    tries: usize,
    works: &dyn Fn(&[T]) -> bool,
) -> Vec<T> {
    for index in (0..all.len()).rev().take(tries) {
        let mut fewer = all.clone();
        fewer.remove(index);
        if works(&fewer) {
            all = fewer;
        }
    }
    all
}

impl<'a> Search<'a> {
    /// With the reading that it starts from.
    fn new(
        journey: &'a Journey,
        options: &ReadOptions,
        plain: Reading,
        file_bytes: usize,
        read: Reader<'a>,
    ) -> (Self, Reading) {
        let work = plain.map.vertex_count().max(MIN_WORK)
            + plain
                .sheet
                .map_or(file_bytes / BYTES_A_VERTEX, |sheet| sheet.pixels / PIXELS_A_VERTEX);
        let (mut options, mut first) = (options.clone(), plain);
        if first.format.has_colours() && !journey.stands_on(&first.map) {
            let trusting =
                ReadOptions { trusts_ground: options.guesses(Guess::Ground), ..options.clone() };
            if let Some(by_ground) =
                read(&trusting).filter(|reading| journey.stands_on(&reading.map))
            {
                (options, first) = (trusting, by_ground);
            }
        }
        let notes = first.notes.len();
        let first = with_all_guesses(first, &options);
        let readings_allowed = (MAX_WORK / work).max(MIN_READINGS);
        let (needs_guesses, readings_left) =
            (first.notes.len() > notes, Cell::new(readings_allowed));
        (Self { journey, options, read, needs_guesses, readings_allowed, readings_left }, first)
    }

    /// Sets of changes that give a route, the likeliest first.
    fn candidates(&self, first: Reading) -> Vec<Vec<Change>> {
        let Some((base, reading)) = self.standing(first) else { return Vec::new() };
        let Ok(space) = FreeSpace::new(&reading.map) else { return Vec::new() };
        if self.journey.is_joined_in(&space) && self.journey.paths_in(&reading.map).is_some() {
            return vec![base];
        }
        let names = droppable(&reading, &self.closed_at(&space, reading.metre()));
        let harmless = ignoring(names.iter().copied().filter(|layer| is_surely_no_wall(layer)));
        let has_pixels =
            reading.sheet.is_some() || matches!(reading.format, Format::Ros | Format::Valetudo);
        let specks = has_pixels.then_some(Change::Specks(SPECK_PIXELS));
        let choices: Vec<Change> = specks.into_iter().chain(ignoring(names.into_iter())).collect();

        self.readings_left.set(self.readings_allowed);
        let passes = |changes: &[Change]| {
            *changes != *base
                && self
                    .reading(changes)
                    .is_some_and(|reading| self.journey.paths_in(&reading.map).is_some())
        };
        // Most often, what closes the way says by its name that it is no wall.
        if (1..=MAX_NAMES).contains(&harmless.len()) && passes(&[&base[..], &harmless].concat()) {
            let needed = without_the_needless(harmless, MAX_NAMES, &|names| {
                passes(&[&base[..], names].concat())
            });
            return vec![[base, needed].concat()];
        }
        let by_names = least(base.clone(), &choices, &passes);
        let mut by_doors = self.doors(&reading, &space).map(|doors| [base.clone(), doors].concat());
        if by_names.is_none() && by_doors.is_none() && !harmless.is_empty() {
            self.readings_left.set(self.readings_allowed);
            by_doors = self.reading(&[base.clone(), harmless.clone()].concat()).and_then(|bare| {
                let doors = self.doors(&bare, &FreeSpace::new(&bare.map).ok()?)?;
                let with_doors = [base.clone(), doors].concat();
                least(with_doors.clone(), &harmless, &passes)
                    .or(Some([with_doors, harmless.clone()].concat()))
            });
        }
        // A doorway is surer than a name that says nothing.
        let is_sure = by_names
            .iter()
            .flatten()
            .all(|change| base.contains(change) || harmless.contains(change));
        let ordered = if is_sure { [by_names, by_doors] } else { [by_doors, by_names] };
        ordered.into_iter().flatten().collect()
    }

    /// The changes with which the points are on the floor, and the reading that they give.
    fn standing(&self, first: Reading) -> Option<(Vec<Change>, Reading)> {
        if self.journey.stands_on(&first.map) {
            return Some((Vec::new(), first));
        }
        let stands = |changes: &[Change]| {
            !changes.is_empty()
                && self.reading(changes).is_some_and(|reading| self.journey.stands_on(&reading.map))
        };
        // In a picture the points have had their say on colours, and one that is off the floor is misplaced.
        let floors = possible_floors(&first.layers).into_iter().filter(|_| first.sheet.is_none());
        let shades = [Change::Invert, Change::Threshold(128), Change::Threshold(64)];
        let is_painted = first.notes.iter().any(|note| note.guess == Some(Guess::Ground));
        let others = floors
            .map(|layer| Change::Floor(layer.name.clone()))
            .chain(shades.into_iter().filter(|_| first.sheet.is_some() && !is_painted));
        let changes =
            others.map(|change| vec![change]).find(|changes| stands(changes)).or_else(|| {
                self.readings_left.set(self.readings_allowed);
                least(
                    Vec::new(),
                    &ignoring(droppable(&first, &self.journey.points).into_iter()),
                    &stands,
                )
            })?;
        self.readings_left.set(1);
        Some((changes.clone(), self.reading(&changes)?))
    }

    fn reading(&self, changes: &[Change]) -> Option<Reading> {
        self.readings_left.set(self.readings_left.get().checked_sub(1)?);
        let options = changed(&self.options, changes);
        let reading = (self.read)(&options)?;
        Some(if self.needs_guesses { with_all_guesses(reading, &options) } else { reading })
    }

    /// Where the cheapest way of the journey's first leg that is closed crosses something solid.
    fn closed_at(&self, space: &FreeSpace, metre: f64) -> Vec<Point> {
        let is_closed = |ends: &&[Point]| {
            !Journey { points: ends.to_vec(), ..*self.journey }.is_joined_in(space)
        };
        let Some(ends) = self.journey.points.windows(2).find(is_closed) else { return Vec::new() };
        wall_crossings(space, ends[0], ends[1], DOOR_WIDTH * metre)
            .into_iter()
            .map(|crossing| crossing.at)
            .collect()
    }

    /// Doors that give a route when they are opened, none of which it can do without.
    fn doors(&self, reading: &Reading, space: &FreeSpace) -> Option<Vec<Change>> {
        if !reading.format.is_drawn() && reading.format != Format::GeoJson {
            return None;
        }
        let finder = DoorFinder::new(reading, space, self.journey);
        let works = |openings: &[Opening]| {
            !openings.is_empty()
                && reading
                    .with_openings(openings)
                    .is_some_and(|opened| self.journey.paths_in(&opened.map).is_some())
        };
        let found = SLACKS
            .into_iter()
            .map_while(|slack| finder.openings(self.journey, slack))
            .find(|openings| works(openings))?;
        let openings = without_the_needless(found, self.readings_allowed / 2, &works);
        Some(openings.into_iter().map(Change::Open).collect())
    }
}
