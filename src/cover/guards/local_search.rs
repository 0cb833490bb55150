//! Finds a small set cover fast, with no proof.
//!
//! The search holds one column fewer than its best cover and swaps columns in and out. A row
//! grows heavier while it is uncovered, which drives the search out of dead ends.
//! Source: Gao, Yao, Weise and Li, "An efficient local search heuristic with row weighting for
//! the unicost set covering problem", 2015.

use std::cmp::Reverse;

use fastrand::Rng;

use super::rows::{Row, transposed};
use crate::cover::Limit;

/// The search ends after this many swaps for each row without a better cover.
const PATIENCE: usize = 10;

struct Search<'a> {
    rows: &'a [Row],
    columns: Vec<Row>,
    chosen: Vec<u32>,
    uncovered: Vec<u32>,
    weights: Vec<i64>,
    /// For each row, how many chosen columns it holds, and their sum: with one, that column.
    covers: Vec<(u32, u64)>,
    /// For each column, the weight of the rows that adding or removing it would change.
    stakes: Vec<i64>,
    last_moved: Vec<usize>,
    clock: usize,
}

/// A cover, searched for from the columns of `start`.
pub(super) fn improve(
    rows: &[Row],
    width: usize,
    start: &[u32],
    random: &mut Rng,
    limit: Limit,
) -> Vec<u32> {
    let columns = transposed(rows, width);
    let mut search = Search {
        rows,
        stakes: columns.iter().map(|rows| rows.len() as i64).collect(),
        columns,
        chosen: Vec::new(),
        uncovered: (0..rows.len() as u32).collect(),
        weights: vec![1; rows.len()],
        covers: vec![(0, 0); rows.len()],
        last_moved: vec![0; width],
        clock: 1,
    };
    start.iter().for_each(|&column| search.add(column));
    while let Some(&row) = search.uncovered.last() {
        search.cover(row);
    }
    let (mut best, mut idle) = (Vec::new(), 0);
    loop {
        while search.uncovered.is_empty() {
            (best, idle) = (search.chosen.clone(), 0);
            search.remove_cheapest();
        }
        idle += 1;
        if search.chosen.is_empty() || idle > PATIENCE * rows.len() || limit.is_reached() {
            return best;
        }
        search.remove_cheapest();
        search.cover(search.uncovered[random.usize(..search.uncovered.len())]);
        for &row in &search.uncovered {
            search.weights[row as usize] += 1;
            rows[row as usize].iter().for_each(|&column| search.stakes[column as usize] += 1);
        }
    }
}

impl Search<'_> {
    /// Lower is better: a column that has only just moved comes last, and an old one first.
    fn rank<T>(&self, column: u32, merit: impl Fn(i64) -> T) -> (bool, T, usize) {
        let moved = self.last_moved[column as usize];
        (moved == self.clock, merit(self.stakes[column as usize]), moved)
    }

    fn note_move(&mut self, column: u32) {
        self.clock += 1;
        self.last_moved[column as usize] = self.clock;
    }

    fn cover(&mut self, row: u32) {
        if let Some(&best) = self.rows[row as usize].iter().min_by_key(|&&c| self.rank(c, Reverse))
        {
            self.add(best);
        }
    }

    fn add(&mut self, column: u32) {
        self.chosen.push(column);
        self.note_move(column);
        self.shift_stakes(column, true);
        self.uncovered.retain(|&row| self.covers[row as usize].0 == 0);
    }

    fn remove_cheapest(&mut self) {
        let rank = |&slot: &usize| self.rank(self.chosen[slot], |stake| stake);
        if let Some(slot) = (0..self.chosen.len()).min_by_key(rank) {
            let column = self.chosen.swap_remove(slot);
            self.note_move(column);
            self.shift_stakes(column, false);
        }
    }

    fn shift_stakes(&mut self, column: u32, adding: bool) {
        for &row in &self.columns[column as usize] {
            let (count, sum) = &mut self.covers[row as usize];
            if !adding {
                (*count, *sum) = (*count - 1, *sum - u64::from(column));
            }
            let change = self.weights[row as usize] * if adding { -1 } else { 1 };
            if *count == 0 {
                let others = self.rows[row as usize].iter().filter(|&&other| other != column);
                others.for_each(|&other| self.stakes[other as usize] += change);
                self.uncovered.extend((!adding).then_some(row));
            } else if *count == 1 {
                self.stakes[*sum as usize] += change;
            }
            if adding {
                (*count, *sum) = (*count + 1, *sum + u64::from(column));
            }
        }
    }
}
