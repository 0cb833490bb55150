//! Door swings in a picture: a leaf, and a thin quarter ellipse from its tip to a gap in a wall.
//!
//! All sizes are in pixels, and a mark that is not surely a swing stays solid.

mod arc;
mod doorway;

use crate::map::grid::{Grid, Region};
use arc::{Door, Finder, LONGEST_GUESS, straight_from};

/// These bound the work on a picture that is no floor plan.
const MAX_LEAVES: usize = 100_000;
const MAX_DOORS: usize = 5000;

/// Frees the pixels of the doors, and counts them. `regions` are the grid's.
pub(super) fn open_doors(grid: &mut Grid, regions: &[Region], pixel_mm: f64) -> usize {
    let finder = Finder::new(grid, pixel_mm);
    let corners =
        regions.iter().flatten().flat_map(|ring| (0..ring.len()).map(move |tip| (ring, tip)));
    let leaves = corners.flat_map(|(ring, tip)| {
        [true, false].map(|is_forward| (straight_from(ring, tip, is_forward), is_forward))
    });
    let long = leaves.filter(|(piece, _)| LONGEST_GUESS * piece.length() >= finder.least_leaf());
    let doors: Vec<Door> = long
        .take(MAX_LEAVES)
        .filter_map(|(piece, is_forward)| finder.door_along(piece, is_forward))
        .take(MAX_DOORS)
        .collect();
    let (mut cells, mut opened) = (Vec::new(), Vec::<Door>::new());
    for &door in &doors {
        let is_twin = |other: &Door| {
            other.axes[0].dot(door.axes[0]) < 0.0
                && other.at(other.width, 0.0).distance(door.at(door.width, 0.0)) < 0.4 * door.width
        };
        let is_same = |other: &Door| {
            other.at(0.0, other.leaf).distance(door.at(0.0, door.leaf)) < 0.15 * door.leaf
                && other.axes[0].dot(door.axes[0]) > 0.0
        };
        let twin = doors.iter().find(|other| is_twin(other));
        let span = door.width + twin.map_or(0.0, |twin| twin.width);
        if let Some(doorway) = finder
            .doorway(door, span)
            .filter(|_| !opened.iter().any(is_same) && finder.is_round(&door))
        {
            cells.extend(finder.strokes(door, &doorway));
            opened.push(door);
        }
    }
    cells.into_iter().for_each(|cell| grid.set(cell, true));
    opened.len()
}
