//! A grid of free and blocked cells, and the outlines of its free space.
//!
//! Cells that share only a corner are not connected. Cost: O(cells) time, and O(corners) memory
//! beside the grid.

use std::collections::{HashMap, VecDeque};

use super::limits;
use crate::file::{InputError, Message};
use crate::geometry::{Point, Polygon};

/// A cell, or the lattice point at its lower left corner.
pub(crate) type Cell = (i32, i32);

/// Right, up, left and down.
pub(crate) const STEPS: [Cell; 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
/// The cells round a lattice point: the one on the left of each of [`STEPS`].
const QUADRANTS: [Cell; 4] = [(0, 0), (-1, 0), (-1, -1), (0, -1)];

pub(crate) fn moved((x, y): Cell, (dx, dy): Cell) -> Cell {
    (x + dx, y + dy)
}

/// Everything outside it is blocked.
pub(crate) struct Grid {
    pub width: i32,
    pub height: i32,
    free: Vec<bool>,
}

/// The outline of a connected region and then its holes, with the free side on the left.
pub(crate) type Region = Vec<Vec<Cell>>;

impl Grid {
    /// `free` holds the rows from y = 0 up.
    pub fn new(width: usize, free: Vec<bool>) -> Self {
        Self { width: width as i32, height: (free.len() / width) as i32, free }
    }

    pub fn blocked(width: usize, height: usize) -> Self {
        Self::new(width, vec![false; width * height])
    }

    #[inline]
    pub fn index(&self, (x, y): Cell) -> Option<usize> {
        let inside = (0..self.width).contains(&x) && (0..self.height).contains(&y);
        inside.then(|| y as usize * self.width as usize + x as usize)
    }

    #[inline]
    pub fn is_free(&self, cell: Cell) -> bool {
        self.index(cell).is_some_and(|index| self.free[index])
    }

    pub fn set(&mut self, cell: Cell, free: bool) {
        if let Some(index) = self.index(cell) {
            self.free[index] = free;
        }
    }

    /// How many corners of the outlines lie on a lattice point: two where cells meet diagonally.
    #[inline]
    pub fn corners_at(&self, point: Cell) -> usize {
        match QUADRANTS.map(|quadrant| self.is_free(moved(point, quadrant))) {
            [true, false, true, false] | [false, true, false, true] => 2,
            [a, b, c, d] => usize::from(a ^ b ^ c ^ d),
        }
    }

    pub fn corners(&self) -> usize {
        let on_line = |y| {
            // A corner ends an upright edge in the row above it or in the row below.
            let above = self.changes(y).map(|x| self.corners_at((x, y)));
            let below =
                self.changes(y - 1).filter(|&x| self.is_free((x - 1, y)) == self.is_free((x, y)));
            above.sum::<usize>() + below.count()
        };
        (0..=self.height).map(on_line).sum()
    }

    /// Each x in a row where a cell differs from the one before it.
    fn changes(&self, y: i32) -> impl Iterator<Item = i32> {
        let row = self.index((0, y)).map_or(&[][..], |at| &self.free[at..at + self.width as usize]);
        let ends = row.chunk_by(|a, b| a == b).scan(0, |end, run| {
            *end += run.len() as i32;
            Some((*end, run[0]))
        });
        let first = (row.first() == Some(&true)).then_some(0);
        first.into_iter().chain(ends.filter(|&(x, free)| free || x < self.width).map(|(x, _)| x))
    }

    /// Frees each group of up to `most` blocked cells that touches neither another nor the edge,
    /// and counts them.
    pub fn drop_specks(&mut self, most: usize) -> usize {
        let (mut seen, mut dropped) = (self.free.clone(), 0);
        let (mut queue, mut speck) = (VecDeque::new(), Vec::new());
        for first in 0..seen.len() {
            if std::mem::replace(&mut seen[first], true) {
                continue;
            }
            queue.push_back((first as i32 % self.width, first as i32 / self.width));
            speck.clear();
            let mut keep = false;
            while let Some(cell) = queue.pop_front() {
                keep |= speck.len() == most;
                speck.extend((!keep).then_some(cell));
                for next in (0..9).map(|k| moved(cell, (k % 3 - 1, k / 3 - 1))) {
                    match self.index(next) {
                        None => keep = true,
                        Some(index) if !std::mem::replace(&mut seen[index], true) => {
                            queue.push_back(next);
                        }
                        Some(_) => {}
                    }
                }
            }
            if !keep {
                speck.iter().for_each(|&cell| self.set(cell, true));
                dropped += 1;
            }
        }
        dropped
    }

    /// The regions of a grid from a file, which may have too many corners, or none.
    pub fn checked_regions(
        &self,
        help_if_none: impl Into<Message>,
    ) -> Result<Vec<Region>, InputError> {
        match self.corners() {
            0 => Err(InputError::new("nothing in it is free", help_if_none)),
            count => limits::check_vertices(count).map(|()| self.regions()),
        }
    }

    /// A scan meets an outline first where the free space begins, and a hole where it ends.
    pub fn regions(&self) -> Vec<Region> {
        let mut regions: Vec<Region> = Vec::new();
        // The region of each upright edge, by its lower end and by the column that it runs in.
        let mut owners: HashMap<Cell, usize> = HashMap::new();
        let mut in_column = vec![0; self.width as usize + 1];
        for y in 0..self.height {
            let mut current = 0;
            for x in self.changes(y) {
                let sides = |y| (self.is_free((x - 1, y)), self.is_free((x, y)));
                let (left, right) = sides(y);
                if sides(y - 1) != (left, right) {
                    if !owners.contains_key(&(x, y)) {
                        if right {
                            current = regions.len();
                            regions.push(Vec::new());
                        }
                        let ring = self.ring((x, y), usize::from(left));
                        let next = ring.iter().cycle().skip(1);
                        let upright = ring.iter().zip(next).filter(|(a, b)| a.0 == b.0);
                        owners.extend(upright.map(|(&a, &b)| (a.min(b), current)));
                        regions[current].push(ring);
                    }
                    in_column[x as usize] = owners[&(x, y)];
                }
                current = in_column[x as usize];
            }
        }
        regions
    }

    fn ring(&self, start: Cell, first_step: usize) -> Vec<Cell> {
        let (mut ring, mut at, mut step) = (vec![start], start, first_step);
        loop {
            at = moved(at, STEPS[step]);
            let ahead = |turn: usize| self.is_free(moved(at, QUADRANTS[(step + turn) % 4]));
            step = match (ahead(0), ahead(3)) {
                (false, _) => (step + 1) % 4,
                (true, true) => (step + 3) % 4,
                (true, false) => continue,
            };
            if (at, step) == (start, first_step) {
                return ring;
            }
            ring.push(at);
        }
    }
}

/// The polygons of `regions`, with each lattice point where `place` puts it.
pub(crate) fn polygons(regions: Vec<Region>, mut place: impl FnMut(Cell) -> Point) -> Vec<Polygon> {
    let polygon = |region: Region| {
        let mut rings = region.into_iter().map(|ring| ring.into_iter().map(&mut place).collect());
        Polygon::new(rings.next().unwrap_or_default(), rings.collect())
    };
    regions.into_iter().map(polygon).collect()
}
