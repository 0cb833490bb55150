//! The fewest vertices that together see the whole floor.
//!
//! A witness is a patch of floor with the vertices that see it, one of which must be a guard. The
//! least cover of the witnesses is a lower bound. What that cover leaves unseen is found exactly,
//! piece by piece in an orthogonal map and triangle by triangle in any other, and gives the next
//! witnesses; with guards added for it, the cover is an upper bound. The two meet in the end.
//! A witness is an exact cell with an area, never a rounded point, so the proof holds for the
//! coordinates as given. The problem is NP-hard, and no bound on the time holds.
//! Source: Tomás, Bajuelos and Marques; Couto, de Rezende and de Souza, "An exact algorithm
//! for minimizing vertex guards on art galleries", 2011.

mod local_search;
mod program;
mod rows;
mod set_cover;

use std::collections::BinaryHeap;

use fastrand::Rng;

use super::tiling::{Cone, Tiling};
use super::views::{View, Views, corners};
use super::{Limit, pieces};
use crate::file::InputError;
use crate::geometry::{Cell, EdgeId, Mesh, Point};
use crate::map::FreeSpace;
use rows::{Row, transposed};
use set_cover::SetCover;

/// Pieces can be as many as the square of the vertices. Past this, triangles stand in for them.
const MAX_PIECES: usize = 20_000;

/// Vertices of a map that together see all of its floor.
///
/// ```
/// use std::time::Duration;
/// use nxtpath::{FreeSpace, Guards, Limit, Map, Point, Polygon};
///
/// let corners = [[0., 0.], [9., 0.], [9., 9.], [6., 9.], [6., 3.], [3., 3.], [3., 9.], [0., 9.]];
/// let mut map = Map::default();
/// map.floor.push(Polygon::new(corners.map(Point::from).to_vec(), Vec::new()));
/// let guards = Guards::new(&FreeSpace::new(&map)?, Limit::after(Duration::from_secs(60)))?;
/// assert!(guards.points().len() == 2 && guards.is_optimal());
/// # Ok::<(), nxtpath::InputError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Guards {
    points: Vec<Point>,
    lower_bound: usize,
}

impl Guards {
    /// Finds the fewest guards, or at the limit the fewest so far, which still see everything.
    /// An open plane is cut to a box round its obstacles, whose corners count as vertices.
    ///
    /// # Errors
    /// If an open plane cannot be cut to its box.
    pub fn new(space: &FreeSpace, limit: Limit) -> Result<Self, InputError> {
        Self::observed(space, limit, &mut |_| {})
    }

    pub(crate) fn observed(
        space: &FreeSpace,
        limit: Limit,
        observe: &mut dyn FnMut(Attempt),
    ) -> Result<Self, InputError> {
        let framed = space.framed(&[])?;
        let mesh = framed.as_ref().unwrap_or(space).mesh();
        let (corners, numbers) = corners(mesh);
        let best = corner_of_each_triangle(mesh, &numbers, corners.len());
        let mut bounds = Gap { lower: best.len().min(1), best };
        let tiling = match pieces(mesh, MAX_PIECES) {
            Ok(pieces) => Tiling::of_pieces(mesh, &pieces),
            Err(_) => Tiling::of_triangles(mesh),
        };
        if let Some(views) = Views::new(mesh, tiling, limit) {
            bounds.close(&views, limit, observe);
        }
        bounds.best.sort_unstable();
        let points = bounds.best.iter().map(|&corner| corners[corner as usize].at).collect();
        Ok(Self { points, lower_bound: bounds.lower })
    }

    /// Where the guards stand, from left to right. Two may share a point, one on each side of a
    /// wall of no thickness.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// It is proven that no fewer vertices than this see everything.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the guards are as few as the lower bound.
    pub fn is_optimal(&self) -> bool {
        self.points.len() == self.lower_bound
    }
}

/// One round of the search: guards that see all witnesses so far, and what they miss.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only a lesson reads it"))]
pub(crate) struct Attempt<'a> {
    pub guards: Vec<Point>,
    pub unseen: &'a [(usize, Cell)],
    pub witnesses: usize,
    /// The fewest guards are from the first to the second.
    pub bounds: [usize; 2],
}

/// The best complete cover, and the size below which there is none.
struct Gap {
    best: Vec<u32>,
    lower: usize,
}

impl Gap {
    fn close(&mut self, views: &Views, limit: Limit, observe: &mut dyn FnMut(Attempt)) {
        let mut random = Rng::with_seed(1);
        let (mut rows, mut guess) = (Vec::new(), Vec::new());
        while let Some(unseen) = unseen(views, &guess, limit) {
            let Some(extra) = complete(views, &unseen, limit) else { return };
            if guess.len() + extra.len() < self.best.len() {
                self.best = [&guess[..], &extra].concat();
            }
            let guards = guess.iter().map(|&corner| views.corners[corner as usize].at).collect();
            observe(Attempt {
                guards,
                unseen: &unseen,
                witnesses: rows.len(),
                bounds: [self.lower, self.best.len()],
            });
            log::debug!("{} to {} guards; {} witnesses", self.lower, self.best.len(), rows.len());
            if self.lower == self.best.len() {
                return;
            }
            let in_time = unseen.iter().take_while(|_| !limit.is_reached());
            let mut fresh: Vec<Row> =
                in_time.map(|(tile, cell)| witness(views, *tile, cell, &mut random)).collect();
            // The witnesses that the fewest vertices see say the most.
            fresh.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            fresh.dedup();
            rows.extend(fresh.into_iter().take(2 * views.corners.len()));

            let problem = SetCover::new(&mut rows, views.corners.len(), limit);
            self.lower = self.lower.max(problem.quick_bound(limit));
            guess = problem.good_cover(&guess, &mut random, limit);
            if guess.len() >= self.best.len() && self.lower < self.best.len() {
                let bound;
                (guess, bound) = problem.least_cover(&guess, limit);
                if unseen.is_empty() && bound <= self.lower && guess.len() >= self.best.len() {
                    return;
                }
                self.lower = self.lower.max(bound);
            }
        }
    }
}

/// A cover that needs no look at all.
fn corner_of_each_triangle(mesh: &Mesh, corner_of_vertex: &[u32], corners: usize) -> Vec<u32> {
    let number = |side: EdgeId| corner_of_vertex[mesh.origin(side).index()];
    let rows: Vec<Row> = mesh.triangle_ids().map(|t| t.edges().map(number).into()).collect();
    greedy(&rows, corners)
}

/// The cells that no guard sees, each with its tile. None if the limit is reached first.
fn unseen(views: &Views, guards: &[u32], limit: Limit) -> Option<Vec<(usize, Cell)>> {
    let mut is_guard = vec![false; views.corners.len()];
    guards.iter().for_each(|&guard| is_guard[guard as usize] = true);
    let mut found = Vec::new();
    for (tile, seen) in views.of_tile.iter().enumerate() {
        if limit.is_reached() {
            return None;
        }
        let guarded = seen.iter().filter(|view| is_guard[view.corner as usize]);
        if guarded.clone().all(|view| view.cone != Cone::WHOLE) {
            let mut cells = vec![views.tiling.cell(tile)];
            guarded.for_each(|&view| Cell::subtract(&mut cells, &views.sides(view)));
            found.extend(cells.into_iter().map(|cell| (tile, cell)));
        }
    }
    Some(found)
}

/// Further guards, such that one sees each cell wholly. Every tile has a vertex that can.
fn complete(views: &Views, unseen: &[(usize, Cell)], limit: Limit) -> Option<Vec<u32>> {
    let watchers = |(tile, cell): &(usize, Cell)| {
        let whole = views.of_tile[*tile].iter().filter(|&&view| cell.is_within(&views.sides(view)));
        let row: Row = whole.map(|view| view.corner).collect();
        (!row.is_empty() && !limit.is_reached()).then_some(row)
    };
    let rows: Vec<Row> = unseen.iter().map(watchers).collect::<Option<_>>()?;
    Some(greedy(&rows, views.corners.len()))
}

/// Shrinks a cell into the shadow of every vertex that does not see all of it, and names the
/// others. What is left of the cell has an area, and only they see it.
fn witness(views: &Views, tile: usize, cell: &Cell, random: &mut Rng) -> Row {
    let mut by_corner: Vec<&[View]> =
        views.of_tile[tile].chunk_by(|a, b| a.corner == b.corner).collect();
    random.shuffle(&mut by_corner);
    let (mut cell, mut row) = (cell.clone(), Row::new());
    for cones in by_corner {
        let mut shadows = Vec::new();
        if !cones.iter().any(|&view| cell.is_within(&views.sides(view))) {
            shadows.push(cell.clone());
            cones.iter().for_each(|&view| Cell::subtract(&mut shadows, &views.sides(view)));
        }
        match shadows.pop() {
            Some(shadow) => cell = shadow,
            None => row.push(cones[0].corner),
        }
    }
    row.sort_unstable();
    row
}

/// Takes the column that covers the most rows, until all are covered.
fn greedy(rows: &[Row], width: usize) -> Vec<u32> {
    let columns = transposed(rows, width);
    let mut queue: BinaryHeap<(usize, u32)> = columns.iter().map(Vec::len).zip(0..).collect();
    let (mut covered, mut chosen) = (vec![false; rows.len()], Vec::new());
    while let Some((hoped @ 1.., column)) = queue.pop() {
        let members = &columns[column as usize];
        let gain = members.iter().filter(|&&row| !covered[row as usize]).count();
        if gain < hoped {
            queue.push((gain, column));
        } else {
            members.iter().for_each(|&row| covered[row as usize] = true);
            chosen.push(column);
        }
    }
    chosen
}
