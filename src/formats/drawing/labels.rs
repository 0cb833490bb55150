//! Lettering that no format marks as such, as in a picture or where text was turned into outlines.
//!
//! It is told from furniture by its shape: small, ragged islands close together in a row.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::file::InputError;
use crate::geometry::{Bounds, Point, Polygon, Segment, convex_hull, edges, signed_area};
use crate::map::{FreeSpace, Map};

/// In metres, on the map. A chair is larger.
const LETTER_HEIGHTS: std::ops::RangeInclusive<f64> = 0.04..=0.42;
/// As shares of a letter's height: the widest space in a line, and the widest single letter.
const WIDEST_SPACE: f64 = 0.9;
const WIDEST_LETTER: f64 = 1.5;
/// An outline's length over that of its hull: for most letters, and for letters that run together.
const RAGGED_LETTER: f64 = 1.1;
const RAGGED_WORD: f64 = 1.25;
/// Letters that run together have at least this many corners for each height of their length.
const WORD_CORNERS: f64 = 8.0;

struct Island {
    bounds: Bounds,
    raggedness: f64,
    corners: usize,
}

type Boxes = RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>;

fn indexed(boxes: impl Iterator<Item = Bounds>) -> Boxes {
    let entry = |(index, Bounds { min, max })| {
        GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), index)
    };
    RTree::bulk_load(boxes.enumerate().map(entry).collect())
}

fn meeting(boxes: &Boxes, Bounds { min, max }: Bounds) -> impl Iterator<Item = usize> {
    boxes
        .locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into()))
        .map(|found| found.data)
}

/// Takes the lettering out of a map, and counts its lines. `metre` is in the map's units.
pub(in super::super) fn remove_labels(map: &mut Map, metre: f64) -> Result<usize, InputError> {
    let space = FreeSpace::new(map)?;
    let islands: Vec<Island> =
        space.rings().filter(|ring| signed_area(ring) < 0.0).filter_map(island).collect();
    let mut lines = lines_of_text(&islands, metre);
    // Upright lines are level ones in a mirror.
    let mirrored = |Bounds { min, max }| Bounds {
        min: Point::new(min.y, min.x),
        max: Point::new(max.y, max.x),
    };
    let upright: Vec<Island> = islands
        .iter()
        .map(|island| Island { bounds: mirrored(island.bounds), ..*island })
        .collect();
    lines.extend(lines_of_text(&upright, metre).into_iter().map(mirrored));

    // Dots, commas and accents go with their line.
    let within =
        |outer: Bounds, inner: Bounds| outer.contains(inner.min) && outer.contains(inner.max);
    let reach = |line: &Bounds| line.padded(line.width().min(line.height()) / 2.0);
    let near_lines = indexed(lines.iter().map(reach));
    let letters: Vec<Bounds> = islands
        .iter()
        .map(|island| island.bounds)
        .filter(|&bounds| {
            meeting(&near_lines, bounds).any(|line| within(reach(&lines[line]), bounds))
        })
        .collect();
    let near_letters = indexed(letters.iter().copied());
    let is_lettering = |bounds: Option<Bounds>| {
        bounds.is_some_and(|bounds| {
            meeting(&near_letters, bounds).any(|letter| within(letters[letter], bounds))
        })
    };
    let units = map.units;
    map.obstacles.retain(|obstacle| {
        !is_lettering(Bounds::of(obstacle.shape.polygons(units).iter().flat_map(Polygon::points)))
    });
    map.floor.retain(|floor| !is_lettering(Bounds::of(floor.points())));
    for floor in &mut map.floor {
        let holes =
            floor.holes().iter().filter(|hole| !is_lettering(Bounds::of(hole.iter().copied())));
        *floor = Polygon::new(floor.outline().to_vec(), holes.cloned().collect());
    }
    Ok(lines.len())
}

fn island(ring: &[Point]) -> Option<Island> {
    let length = |ring: &[Point]| edges(ring).map(Segment::length).sum::<f64>();
    Some(Island {
        bounds: Bounds::of(ring.iter().copied())?,
        raggedness: length(ring) / length(&convex_hull(ring.to_vec())),
        corners: ring.len(),
    })
}

impl Island {
    /// How many letters it is, at the least; none if it cannot be lettering.
    fn letters(&self, metre: f64) -> Option<usize> {
        let (width, height) = (self.bounds.width(), self.bounds.height());
        let is_word =
            self.raggedness >= RAGGED_WORD && self.corners as f64 >= WORD_CORNERS * width / height;
        match LETTER_HEIGHTS.contains(&(height / metre)) {
            true if width <= WIDEST_LETTER * height => Some(1),
            true if is_word => Some((width / height).ceil() as usize),
            _ => None,
        }
    }

    fn is_beside(&self, other: &Self) -> bool {
        let (a, b) = (self.bounds, other.bounds);
        let (low, high) = (a.height().min(b.height()), a.height().max(b.height()));
        let shared = a.max.y.min(b.max.y) - a.min.y.max(b.min.y);
        let space = (a.min.x - b.max.x).max(b.min.x - a.max.x);
        high <= 2.0 * low && shared >= low / 2.0 && space <= WIDEST_SPACE * high
    }
}

/// The boxes round the level lines of text.
fn lines_of_text(islands: &[Island], metre: f64) -> Vec<Bounds> {
    let letters: Vec<&Island> =
        islands.iter().filter(|island| island.letters(metre).is_some()).collect();
    let boxes = indexed(letters.iter().map(|letter| letter.bounds));
    let (mut is_taken, mut lines) = (vec![false; letters.len()], Vec::new());
    for first in 0..letters.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut row, mut done) = (vec![letters[first]], 0);
        while let Some(&letter) = row.get(done) {
            for next in meeting(&boxes, letter.bounds.padded(2.0 * letter.bounds.height())) {
                if letter.is_beside(letters[next]) && !std::mem::replace(&mut is_taken[next], true)
                {
                    row.push(letters[next]);
                }
            }
            done += 1;
        }
        let bounds = Bounds::of(row.iter().flat_map(|letter| letter.bounds.corners()));
        lines.extend(bounds.filter(|&bounds| is_text(&row, bounds, metre)));
    }
    lines
}

/// Stools and posts in a row are smooth or all alike, and letters are neither.
fn is_text(row: &[&Island], bounds: Bounds, metre: f64) -> bool {
    let count: usize = row.iter().filter_map(|letter| letter.letters(metre)).sum();
    let ragged = row.iter().filter(|letter| letter.raggedness >= RAGGED_LETTER).count();
    let is_like_the_first = |letter: &&Island| {
        let ratios =
            [letter.raggedness / row[0].raggedness, letter.bounds.width() / row[0].bounds.width()];
        ratios.iter().all(|ratio| (0.97..=1.03).contains(ratio))
    };
    let tallest = row.iter().map(|letter| letter.bounds.height()).fold(0.0, f64::max);
    count >= 3
        && 3 * ragged >= row.len()
        && (row.len() == 1 || !row.iter().all(is_like_the_first))
        && bounds.height() <= 2.0 * tallest
}
