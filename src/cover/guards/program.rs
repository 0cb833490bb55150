//! A set cover as an integer program: cutting planes, then `microlp`'s branch and bound.
//!
//! The relaxation falls short wherever half guards can stand in an odd ring, and branching on many
//! such rings multiplies. So each is cut off first: a sum of rows whose demand is odd is halved and
//! rounded up. That is integer arithmetic, so rounding can miss a cut but never make a wrong one.
//! Source: Koster, Zymolka and Kutschka, "Algorithms to Separate {0, ½}-Chvátal-Gomory Cuts", 2009.

use std::collections::BTreeMap;
use std::time::Duration;

use microlp::{
    ComparisonOp, Error, OptimizationDirection, Problem, SolveOptions, SolveOutcome, Variable,
};

use super::rows::Row;
use crate::cover::Limit;

/// The solver is paused this often, to ask the limit.
const SLICE: Duration = Duration::from_millis(50);
/// Far above the error of a relaxed value, and far below 1.
const SLACK: f64 = 1e-4;
const MAX_ROUNDS: usize = 40;
/// Cutting ends when a round raises the bound by less than this.
const MIN_RISE: f64 = 0.005;
/// The sums of more rows than this are not searched.
const MAX_TIGHT_ROWS: usize = 8000;

/// The least whole number that a computed bound proves.
pub(super) fn rounded_up(bound: f64) -> usize {
    (bound - SLACK).ceil() as usize
}

/// The chosen columns, each times its weight, must add up to the demand.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Demand {
    terms: Vec<(u32, u32)>,
    least: u32,
}

impl Demand {
    fn excess(&self, values: &[f64]) -> f64 {
        let supply = self.terms.iter().map(|&(c, weight)| values[c as usize] * f64::from(weight));
        supply.sum::<f64>() - f64::from(self.least)
    }

    fn half_sum<'a>(demands: impl Iterator<Item = &'a Self>) -> Self {
        let (mut weights, mut least) = (BTreeMap::<u32, u32>::new(), 0);
        for demand in demands {
            least += demand.least;
            demand.terms.iter().for_each(|&(c, weight)| *weights.entry(c).or_default() += weight);
        }
        let terms = weights.into_iter().map(|(c, weight)| (c, weight.div_ceil(2))).collect();
        Self { terms, least: least.div_ceil(2) }
    }
}

/// Shrinks the cover `best` and raises the bound `least` until they meet, or the limit comes.
pub(super) fn solve(
    rows: &[Row],
    width: usize,
    (best, least): (&mut Vec<u32>, &mut usize),
    limit: Limit,
) -> Result<(), Error> {
    let once = |row: &Row| Demand { terms: row.iter().map(|&c| (c, 1)).collect(), least: 1 };
    let mut demands: Vec<Demand> = rows.iter().map(once).collect();
    let mut previous = 0.0;
    for _ in 0..MAX_ROUNDS {
        let (outcome, columns) = run(&demands, width, None, limit)?;
        let Some(relaxed) = outcome.solution().filter(|_| outcome.is_optimal()) else {
            return Ok(());
        };
        *least = rounded_up(relaxed.objective()).max(*least);
        if *least >= best.len() {
            return Ok(());
        }
        let values: Vec<f64> = columns.iter().map(|&column| relaxed.var_value(column)).collect();
        let old_cuts = demands.split_off(rows.len());
        demands.extend(old_cuts.into_iter().filter(|cut| cut.excess(&values) < SLACK));
        let cuts = violated_cuts(&demands, &values);
        log::debug!("relaxed {:.2} of {}; {} cuts", relaxed.objective(), best.len(), cuts.len());
        if cuts.is_empty() || relaxed.objective() < previous + MIN_RISE {
            break;
        }
        previous = relaxed.objective();
        demands.extend(cuts);
    }

    let (outcome, columns) = run(&demands, width, Some(best), limit)?;
    if let Some(solution) = outcome.solution() {
        let is_taken = |&column: &u32| solution.var_value(columns[column as usize]) > 0.5;
        let found: Vec<u32> = (0..width as u32).filter(is_taken).collect();
        if found.len() < best.len() {
            *best = found;
        }
    }
    let bound = outcome.stats().best_bound.map_or(0, rounded_up);
    *least = if outcome.is_optimal() { best.len() } else { bound.max(*least) };
    Ok(())
}

/// Solves in whole numbers from a `start`, and the relaxation without one.
fn run(
    demands: &[Demand],
    width: usize,
    start: Option<&[u32]>,
    limit: Limit,
) -> Result<(SolveOutcome, Vec<Variable>), Error> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let add_column = |_| match start {
        Some(_) => problem.add_binary_var(1.0),
        None => problem.add_var(1.0, (0.0, f64::INFINITY)),
    };
    let columns: Vec<Variable> = (0..width).map(add_column).collect();
    for Demand { terms, least } in demands {
        let terms = terms.iter().map(|&(c, weight)| (columns[c as usize], f64::from(weight)));
        problem.add_constraint(terms, ComparisonOp::Ge, f64::from(*least));
    }
    let mut options = SolveOptions::default();
    (options.time_limit, options.presolve) = (Some(SLICE), false);
    options.warm_start = start.map(|start| {
        columns.iter().zip(0..).map(|(&var, c)| (var, f64::from(start.contains(&c)))).collect()
    });
    let mut outcome = problem.solve_with(options)?;
    while !outcome.is_optimal() && !limit.is_reached() {
        outcome = outcome.resume()?;
    }
    Ok((outcome, columns))
}

/// A sum of demands, modulo 2.
#[derive(Clone)]
struct Sum {
    odd_columns: Vec<u64>,
    members: Vec<u64>,
    odd_demand: bool,
}

fn ones(bits: &[u64]) -> impl Iterator<Item = usize> {
    bits.iter().enumerate().flat_map(|(index, &word)| {
        let words = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        words
            .take_while(|&word| word != 0)
            .map(move |word| 64 * index + word.trailing_zeros() as usize)
    })
}

/// Gaussian elimination over the demands that are just met, from the most used column to the
/// least. A sum whose odd columns are used less than once in all makes a cut.
fn violated_cuts(demands: &[Demand], values: &[f64]) -> Vec<Demand> {
    let mut used: Vec<usize> = (0..values.len()).filter(|&c| values[c] > SLACK).collect();
    used.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    let mut rank = vec![None; values.len()];
    used.iter().enumerate().for_each(|(index, &column)| rank[column] = Some(index));
    let tight: Vec<&Demand> =
        demands.iter().filter(|d| d.excess(values) < SLACK).take(MAX_TIGHT_ROWS).collect();
    let single = |(index, demand): (usize, &&Demand)| {
        let [mut odd_columns, mut members] =
            [used.len(), tight.len()].map(|n| vec![0; n.div_ceil(64)]);
        let odd = demand.terms.iter().filter(|term| term.1 % 2 == 1);
        odd.filter_map(|term| rank[term.0 as usize])
            .for_each(|c| odd_columns[c / 64] |= 1 << (c % 64));
        members[index / 64] |= 1 << (index % 64);
        Sum { odd_columns, members, odd_demand: demand.least % 2 == 1 }
    };
    let mut sums: Vec<Sum> = tight.iter().enumerate().map(single).collect();

    let mut cuts = Vec::new();
    let size = |sum: &Sum| sum.members.iter().map(|word| word.count_ones()).sum::<u32>();
    for column in 0..used.len() {
        let holds = |sum: &Sum| sum.odd_columns[column / 64] >> (column % 64) & 1 == 1;
        let holders = (0..sums.len()).filter(|&index| holds(&sums[index]));
        let Some(pivot) = holders.min_by_key(|&index| size(&sums[index])) else { continue };
        let pivot = sums.swap_remove(pivot);
        sums.retain_mut(|sum| {
            if !holds(sum) {
                return true;
            }
            sum.odd_columns.iter_mut().zip(&pivot.odd_columns).for_each(|(a, b)| *a ^= b);
            sum.members.iter_mut().zip(&pivot.members).for_each(|(a, b)| *a ^= b);
            sum.odd_demand ^= pivot.odd_demand;
            let cuts_off = sum.odd_demand
                && ones(&sum.odd_columns).map(|c| values[used[c]]).sum::<f64>() < 0.7;
            cuts.extend(cuts_off.then(|| Demand::half_sum(ones(&sum.members).map(|m| tight[m]))));
            !cuts_off
        });
    }
    // Short cuts are the strongest, and keep the program sparse.
    cuts.sort_by(|a, b| (a.least, a.terms.len(), a).cmp(&(b.least, b.terms.len(), b)));
    cuts.dedup();
    cuts.truncate(50 + used.len() / 2);
    cuts
}
