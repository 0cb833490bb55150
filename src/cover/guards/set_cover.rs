//! The fewest columns such that every row holds one.
//!
//! Rows and columns that others make needless are struck out first. What is left falls into
//! independent blocks, and each is solved as an integer program.

use fastrand::Rng;

use super::local_search::improve;
use super::program::{rounded_up, solve};
use super::rows::{Row, transposed};
use crate::cover::Limit;

pub(super) struct SetCover {
    /// Columns that some least cover has.
    forced: Vec<u32>,
    blocks: Vec<Block>,
}

/// Rows that share columns, which are numbered afresh.
struct Block {
    names: Vec<u32>,
    rows: Vec<Row>,
}

impl SetCover {
    /// Also drops from `rows` those that others imply.
    pub fn new(rows: &mut Vec<Row>, width: usize, limit: Limit) -> Self {
        drop_implied(rows, width, limit);
        let mut rows = rows.clone();
        while !limit.is_reached() {
            let columns = transposed(&rows, width);
            let mut needless = vec![false; width];
            for column in (0..width).take_while(|_| !limit.is_reached()) {
                needless[column] = supersets(column, &columns, &rows).any(|other| !needless[other]);
            }
            if !needless.contains(&true) {
                break;
            }
            rows.iter_mut().for_each(|row| row.retain(|&column| !needless[column as usize]));
            drop_implied(&mut rows, width, limit);
        }
        let mut blocks = blocks(&rows, width);
        let single = blocks.extract_if(.., |block| block.names.len() == 1);
        let forced = single.map(|block| block.names[0]).collect();
        blocks.sort_by_key(|block| block.rows.len());
        Self { forced, blocks }
    }

    /// A lower bound that takes no search.
    pub fn quick_bound(&self, limit: Limit) -> usize {
        self.forced.len() + self.blocks.iter().map(|block| block.priced(limit)).sum::<usize>()
    }

    /// A small cover, by local search from the columns of `near`.
    pub fn good_cover(&self, near: &[u32], random: &mut Rng, limit: Limit) -> Vec<u32> {
        let mut cover = self.forced.clone();
        for block in &self.blocks {
            let found = improve(&block.rows, block.names.len(), &block.own(near), random, limit);
            cover.extend(found.into_iter().map(|column| block.names[column as usize]));
        }
        cover
    }

    /// Improves a [good cover](Self::good_cover) to a least one. At the limit, the lower bound
    /// that comes with it may be less than its size.
    pub fn least_cover(&self, good: &[u32], limit: Limit) -> (Vec<u32>, usize) {
        let (mut cover, mut bound) = (self.forced.clone(), self.forced.len());
        for (done, block) in self.blocks.iter().enumerate() {
            let (mut best, mut least) = (block.own(good), block.priced(limit));
            if least < best.len() && !limit.is_reached() {
                let share = if done + 1 < self.blocks.len() { 0.3 } else { 0.9 };
                let (width, limit) = (block.names.len(), limit.share(share));
                if let Err(error) = solve(&block.rows, width, (&mut best, &mut least), limit) {
                    log::debug!("the integer program failed: {error}");
                }
            }
            cover.extend(best.into_iter().map(|column| block.names[column as usize]));
            bound += least;
        }
        (cover, bound)
    }
}

impl Block {
    /// The block's numbers for those of `columns` that it has.
    fn own(&self, columns: &[u32]) -> Vec<u32> {
        let numbers = columns.iter().filter_map(|name| self.names.binary_search(name).ok());
        numbers.map(|number| number as u32).collect()
    }

    /// The Lagrangian bound: with any prices on the rows, a cover has at least their sum, less
    /// what each column's rows cost above 1. Subgradient steps raise it.
    fn priced(&self, limit: Limit) -> usize {
        let columns = transposed(&self.rows, self.names.len());
        let busiest = |row: &Row| row.iter().map(|&c| columns[c as usize].len()).max().unwrap_or(1);
        let mut prices: Vec<f64> = self.rows.iter().map(|row| 1.0 / busiest(row) as f64).collect();
        let (mut best, mut stride) = (1.0_f64, 0.3);
        for _ in 0..300 {
            let mut bound: f64 = prices.iter().sum();
            let mut slopes = vec![1.0_f64; prices.len()];
            for rows in &columns {
                let excess = rows.iter().map(|&row| prices[row as usize]).sum::<f64>() - 1.0;
                if excess > 0.0 {
                    bound -= excess;
                    rows.iter().for_each(|&row| slopes[row as usize] -= 1.0);
                }
            }
            best = best.max(bound);
            let moving = slopes.iter().zip(&prices).filter(|&(&s, &price)| s > 0.0 || price > 0.0);
            let norm: f64 = moving.map(|(slope, _)| slope * slope).sum();
            if norm == 0.0 || limit.is_reached() {
                break;
            }
            let step = (best * (1.0 + stride) - bound) / norm;
            prices.iter_mut().zip(slopes).for_each(|(p, slope)| *p = (*p + step * slope).max(0.0));
            stride *= 0.98;
        }
        rounded_up(best)
    }
}

/// The other sets that hold all members of one. `holders` is the transpose of `sets`.
fn supersets(index: usize, sets: &[Row], holders: &[Row]) -> impl Iterator<Item = usize> {
    let set = &sets[index];
    let rarest = set.iter().map(|&member| &holders[member as usize]).min_by_key(|all| all.len());
    rarest.into_iter().flatten().map(|&other| other as usize).filter(move |&other| {
        let mut rest = sets[other].iter();
        other != index
            && sets[other].len() >= set.len()
            && set.iter().all(|member| rest.find(|&next| next >= member) == Some(member))
    })
}

/// A row that holds all of another is covered whenever that one is.
fn drop_implied(rows: &mut Vec<Row>, width: usize, limit: Limit) {
    rows.sort_by_key(Vec::len);
    let columns = transposed(rows, width);
    let mut implied = vec![false; rows.len()];
    for row in (0..rows.len()).take_while(|_| !limit.is_reached()) {
        if !implied[row] {
            supersets(row, rows, &columns).for_each(|other| implied[other] = true);
        }
    }
    let mut implied = implied.into_iter();
    rows.retain(|_| implied.next() == Some(false));
}

fn blocks(rows: &[Row], width: usize) -> Vec<Block> {
    let mut columns = transposed(rows, width);
    let (mut taken, mut blocks) = (vec![false; rows.len()], Vec::new());
    for seed in 0..rows.len() {
        let (mut pending, mut names, mut members) = (vec![seed as u32], Vec::new(), Vec::new());
        while let Some(row) = pending.pop() {
            if !std::mem::replace(&mut taken[row as usize], true) {
                members.push(row);
                for &column in &rows[row as usize] {
                    names.extend((!columns[column as usize].is_empty()).then_some(column));
                    pending.append(&mut columns[column as usize]);
                }
            }
        }
        names.sort_unstable();
        let mut block = Block { names, rows: Vec::new() };
        block.rows = members.iter().map(|&row| block.own(&rows[row as usize])).collect();
        blocks.extend((!members.is_empty()).then_some(block));
    }
    blocks
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;
    use crate::map::testing::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn finds_as_small_a_cover_as_trying_every_set(sets in vec(btree_set(0..11u32, 1..5), 0..30)) {
            let rows: Vec<Row> = sets.into_iter().map(Vec::from_iter).collect();
            let covers = |set: &u32| rows.iter().all(|row| row.iter().any(|c| set >> c & 1 == 1));
            let fewest = (0..1 << 11).filter(covers).map(u32::count_ones).min().unwrap() as usize;

            let limit = Limit::after(std::time::Duration::MAX);
            let problem = SetCover::new(&mut rows.clone(), 11, limit);
            let (cover, bound) = problem.least_cover(&Vec::from_iter(0..11), limit);
            prop_assert!(covers(&cover.iter().map(|column| 1 << column).sum()));
            prop_assert_eq!((cover.len(), bound), (fewest, fewest));
            prop_assert!(problem.quick_bound(limit) <= fewest);

            // Unreduced, which leaves the cutting planes more to do.
            let (mut cover, mut bound) = (Vec::from_iter(0..11), 0);
            solve(&rows, 11, (&mut cover, &mut bound), limit).unwrap();
            prop_assert_eq!((cover.len(), bound), (fewest, fewest));
        }
    }
}
