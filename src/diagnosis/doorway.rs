//! Finds what looks like a doorway: a gap as wide as a door, between the end of a wall and another
//! end or a wall across, with no more than thin lines in it.
//!
//! The map is looked at along each of its main directions, as a grid whose rows run that way.

use super::outdoors::THICKEST_HOLLOW_WALL;
use super::solid_grid::SolidGrid;
use crate::formats::Doorway;
use crate::geometry::Point;
use crate::map::FreeSpace;

/// All in metres. The widest gap is a double door's.
const GAP_WIDTHS: [f64; 2] = [0.5, 2.0];
const THICKEST_WALL: f64 = 0.5;
/// A jamb is measured this far into its wall, which must be at least so long.
const JAMB_LENGTH: f64 = 0.15;
/// The broadest line that draws a door, and the longest stretch of a door's arc that looks straight.
const BROADEST_LINE: f64 = 0.08;
const STRAIGHT: f64 = 0.45;
/// No leaf is longer, so a longer edge is a wall's.
pub(super) const LONGEST_LEAF: f64 = 1.25;
/// A direction is a main one if it has this share of the length of the long edges.
const MAIN_SHARE: f64 = 0.03;
const MAX_DIRECTIONS: usize = 3;

/// A doorway that may be drawn shut.
pub(super) struct Gap {
    pub doorway: Doorway,
    /// Whether lines from jamb to jamb are a door. If not, only a swing before it may be.
    pub may_hold_a_door: bool,
}

/// One direction's view of the map.
pub(super) struct View {
    grid: SolidGrid,
    /// The solid cells, and those between the two faces of a hollow wall that runs along the rows.
    filled: Vec<bool>,
}

/// The end of a wall.
#[derive(Clone, Copy)]
struct Jamb {
    /// The first row of the wall, and the one after its last.
    rows: [usize; 2],
    is_hollow: bool,
}

impl Jamb {
    fn thickness(self) -> usize {
        self.rows[1] - self.rows[0]
    }
}

/// The directions in which most walls run, each with the one square to it.
pub(super) fn main_directions(space: &FreeSpace, metre: f64) -> Vec<Point> {
    // By whole degrees within a quarter turn: the edges' length, and the sum of length times angle.
    let mut bins = [[0.0; 2]; 90];
    for edge in space.edges().filter(|edge| edge.length() >= STRAIGHT * metre) {
        let degrees = ((edge.to - edge.from).angle().to_degrees() + 0.5).rem_euclid(90.0);
        let [length, moment] = &mut bins[degrees as usize % 90];
        (*length, *moment) = (*length + edge.length(), *moment + edge.length() * (degrees - 0.5));
    }
    let whole: f64 = bins.iter().map(|bin| bin[0]).sum();
    bins.sort_by(|a, b| b[0].total_cmp(&a[0]));
    let mut angles: Vec<f64> = Vec::new();
    for [length, moment] in bins.into_iter().take_while(|bin| bin[0] > MAIN_SHARE * whole) {
        let is_new = |known: &f64| (3.0..87.0).contains(&(known - moment / length).abs());
        if angles.len() < MAX_DIRECTIONS && angles.iter().all(is_new) {
            angles.push(moment / length);
        }
    }
    let directions = angles.into_iter().map(|degrees| Point::from_angle(degrees.to_radians()));
    directions.flat_map(|along| [along, along.left()]).collect()
}

impl View {
    pub fn new(space: &FreeSpace, along: Point, metre: f64) -> Self {
        let grid = SolidGrid::of(space, along, metre);
        let (mut filled, hollow) = (grid.solid.clone(), grid.cells(THICKEST_HOLLOW_WALL));
        let mut last_solid_row = vec![None; grid.width];
        for at in (0..filled.len()).filter(|&at| grid.solid[at]) {
            let (x, y) = (at % grid.width, at / grid.width);
            if let Some(below) = last_solid_row[x].replace(y).filter(|&below| y - below <= hollow) {
                (below + 1..y).for_each(|row| filled[row * grid.width + x] = true);
            }
        }
        Self { grid, filled }
    }

    /// How far `mask` runs on from a cell, in steps of `stride` either way, but at most `most`.
    fn run(mask: &[bool], at: usize, stride: usize, most: usize) -> [usize; 2] {
        let before = (1..=most)
            .take_while(|step| at.checked_sub(step * stride).is_some_and(|near| mask[near]));
        let after = (1..=most)
            .take_while(|step| mask.get(at + step * stride).is_some_and(|&is_set| is_set));
        [before.count(), after.count()]
    }

    /// Whether a point is on a line that runs straight along the rows or across them.
    pub fn is_on_a_straight_line(&self, point: Point) -> bool {
        let (grid, least) = (&self.grid, self.grid.cells(STRAIGHT));
        grid.cells_near(point, grid.cell / 2.0).filter(|&at| grid.solid[at]).any(|at| {
            [1, grid.width].into_iter().any(|stride| {
                Self::run(&grid.solid, at, stride, least).iter().sum::<usize>() >= least
            })
        })
    }

    pub fn gaps(&self) -> Vec<Gap> {
        let grid = &self.grid;
        // The grid makes each jamb up to a cell longer.
        let widths = grid.cells(GAP_WIDTHS[0]).saturating_sub(1).max(2)..=grid.cells(GAP_WIDTHS[1]);
        let (mut gaps, mut found) = (Vec::new(), Vec::<([usize; 2], [usize; 2])>::new());
        for (y, row) in grid.solid.chunks(grid.width).enumerate() {
            found.retain(|(_, rows)| y < rows[1]);
            let mut end = 0;
            for run in row.chunk_by(|a, b| a == b) {
                let columns @ [first, _] = [end, end + run.len()];
                end = columns[1];
                let is_known = |(known, _): &([usize; 2], _)| {
                    known[0].abs_diff(first) + known[1].abs_diff(end) <= 2
                };
                if run[0]
                    || first == 0
                    || end == grid.width
                    || !widths.contains(&run.len())
                    || found.iter().any(is_known)
                {
                    continue;
                }
                if let Some((gap, rows)) = self.gap(y, columns) {
                    found.push((columns, rows));
                    gaps.push(gap);
                }
            }
        }
        gaps
    }

    /// The doorway that a free stretch of a row may lie in, and its rows.
    fn gap(&self, y: usize, [first, end]: [usize; 2]) -> Option<(Gap, [usize; 2])> {
        let grid = &self.grid;
        let ends = [(y * grid.width + first - 1, false), (y * grid.width + end, true)];
        let (jamb, is_matched) = match ends.map(|(at, rightwards)| self.jamb(at, rightwards)) {
            [Some(left), Some(right)] => {
                let (thin, thick) = if left.thickness() <= right.thickness() {
                    (left, right)
                } else {
                    (right, left)
                };
                (
                    Jamb { is_hollow: thin.is_hollow && thick.is_hollow, ..thin },
                    thick.thickness() <= 3 * thin.thickness(),
                )
            }
            [Some(jamb), None] => (jamb, self.is_wall_across(ends[1], jamb)),
            [None, Some(jamb)] => (jamb, self.is_wall_across(ends[0], jamb)),
            [None, None] => return None,
        };
        let broadest = grid.cells(BROADEST_LINE).max(2).min(jamb.thickness() / 2 + 1);
        let mut may_hold_a_door = is_matched && jamb.thickness() > 3;
        for x in [1, 2, 3].map(|quarters| first + quarters * (end - first) / 4) {
            let rows = jamb.rows[0].saturating_sub(1)..(jamb.rows[1] + 1).min(grid.height());
            let column: Vec<bool> = rows.map(|row| grid.solid[row * grid.width + x]).collect();
            let lines: Vec<usize> =
                column.chunk_by(|a, b| a == b).filter(|run| run[0]).map(<[bool]>::len).collect();
            // Two lines between hollow walls are just more of the same wall.
            may_hold_a_door &= lines.iter().all(|&breadth| breadth <= broadest)
                && !(jamb.is_hollow && lines.len() > 1);
        }
        let middle =
            jamb.rows[0].midpoint(jamb.rows[1]) as f64 + (jamb.thickness() % 2) as f64 / 2.0;
        let doorway = Doorway {
            jambs: [first, end].map(|x| grid.point(x as f64, middle)),
            depth: jamb.thickness() as f64 * grid.cell,
        };
        Some((Gap { doorway, may_hold_a_door }, jamb.rows))
    }

    /// How far a wall runs on along its row, from a cell at its end.
    fn length_from(mask: &[bool], (at, rightwards): (usize, bool), most: usize) -> usize {
        1 + Self::run(mask, at, 1, most)[usize::from(rightwards)]
    }

    /// The wall that ends in a solid cell, if one runs on from it along the row.
    fn jamb(&self, at: usize, rightwards: bool) -> Option<Jamb> {
        let grid = &self.grid;
        let (thickest, least) = (grid.cells(THICKEST_WALL) + 1, grid.cells(JAMB_LENGTH).max(2));
        let length = Self::length_from(&self.filled, (at, rightwards), 2 * thickest);
        let inside = |steps: usize| if rightwards { at + steps } else { at - steps };
        let rows_at = |steps: usize| {
            let [below, above] = Self::run(&self.filled, inside(steps), grid.width, thickest);
            [at / grid.width - below, at / grid.width + above + 1]
        };
        let span = |rows: &[usize; 2]| rows[1] - rows[0];
        // A leaf or an arc that is joined to the jamb makes it seem thicker in places.
        let rows = (1..least.min(length)).map(rows_at).min_by_key(span)?;
        let meets_a_wall = || (1..length).any(|steps| span(&rows_at(steps)) > thickest);
        let is_wall = length >= least
            && span(&rows) <= thickest
            && (length >= 2 * span(&rows) || meets_a_wall());
        let core = rows[0].midpoint(rows[1]) * grid.width + inside(least - 1) % grid.width;
        is_wall.then(|| Jamb { rows, is_hollow: !grid.solid[core] })
    }

    /// Whether a gap ends at a wall across it that is about as stout as the jamb at its other end.
    fn is_wall_across(&self, end @ (at, rightwards): (usize, bool), jamb: Jamb) -> bool {
        let grid = &self.grid;
        let hollow = grid.cells(THICKEST_HOLLOW_WALL);
        let thickness = Self::length_from(&grid.solid, end, hollow);
        let beyond =
            |steps: usize| if rightwards { at.checked_add(steps) } else { at.checked_sub(steps) };
        let has_second_face = || {
            (thickness..=hollow).filter_map(beyond).any(|near| grid.solid.get(near) == Some(&true))
        };
        3 * thickness >= jamb.thickness() && !jamb.is_hollow || has_second_face()
    }
}
