//! The lengths of many shortest paths.

use std::convert::Infallible;

use crate::file::InputError;
use crate::geometry::Point;
use crate::parallel;
use crate::path::{Algorithm, Hold, RouteError};
use crate::planner::Planner;

/// Queries to a job: enough to dwarf its overhead, few enough to keep the output flowing.
const JOB: usize = 256;
/// The index answers so many in a few seconds at most.
const INDEXED_BLOCK: usize = 1 << 18;

/// The length, and the status of its row.
pub(crate) type Answer = (Option<f64>, &'static str);

/// Threads can share it, and its answers do not depend on their order.
pub(crate) struct Batch<'a> {
    planner: &'a Planner,
    algorithm: Algorithm,
    _hold: Option<Hold<'a>>,
}

impl<'a> Batch<'a> {
    /// Builds the index first, if these queries repay it.
    pub fn new(
        planner: &'a Planner,
        algorithm: Algorithm,
        queries: &[[Point; 2]],
    ) -> Result<Self, InputError> {
        planner.paths().check_size(algorithm)?;
        let commit = || planner.paths().commit_to(queries.iter().copied());
        Ok(Self { planner, algorithm, _hold: (algorithm == Algorithm::Auto).then(commit) })
    }

    /// Has `write` make something of each few answers, on any thread, and hands that to `take` in
    /// the order of the queries, with their number.
    pub fn run<T: Send, E>(
        &self,
        queries: &[[Point; 2]],
        threads: usize,
        write: impl Fn(&[[Point; 2]], &[Answer]) -> T + Sync,
        mut take: impl FnMut(T, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let is_indexed = self.algorithm == Algorithm::Auto && self.planner.paths().has_index();
        for block in queries.chunks(INDEXED_BLOCK) {
            let known = is_indexed.then(|| self.answer_by_place(block, threads));
            let span = |job: usize| job * JOB..block.len().min((job + 1) * JOB);
            let job = |job: usize| {
                let answers: Vec<Answer> = match &known {
                    Some(known) => known[span(job)].to_vec(),
                    None => block[span(job)].iter().map(|query| self.answer(query)).collect(),
                };
                (write(&block[span(job)], &answers), answers.len())
            };
            parallel::in_order(block.len().div_ceil(JOB), threads, job, |(rows, count)| {
                take(rows, count)
            })?;
        }
        Ok(())
    }

    /// Queries whose ends are close read the same parts of the index, which then stay in the cache.
    fn answer_by_place(&self, queries: &[[Point; 2]], threads: usize) -> Vec<Answer> {
        let frame = self.planner.free_space().frame(&[]);
        let cell = |at: Point| {
            let [x, y] = <[f64; 2]>::from((at - frame.min) * (256.0 / frame.extent()))
                .map(|steps| steps as u8);
            (0..8).fold(0, |code, bit| {
                code | u64::from(x >> bit & 1) << (2 * bit)
                    | u64::from(y >> bit & 1) << (2 * bit + 1)
            })
        };
        let key = |(&[start, goal], index): (&[Point; 2], u64)| {
            (cell(start) >> 10) << 48 | cell(goal) << 32 | index
        };
        let mut order: Vec<u64> = queries.iter().zip(0..).map(key).collect();
        order.sort_unstable();
        let (jobs, mut answers): (Vec<&[u64]>, _) =
            (order.chunks(4 * JOB).collect(), vec![(None, ""); queries.len()]);
        let job = |job: usize| {
            let mine: Vec<_> = jobs[job]
                .iter()
                .map(|&key| key as u32 as usize)
                .map(|index| (index, queries[index]))
                .collect();
            mine.into_iter().map(|(index, query)| (index, self.answer(&query))).collect()
        };
        let Ok(()) = parallel::in_order(jobs.len(), threads, job, |done: Vec<(usize, Answer)>| {
            done.into_iter().for_each(|(index, answer)| answers[index] = answer);
            Ok::<(), Infallible>(())
        });
        answers
    }

    fn answer(&self, &[start, goal]: &[Point; 2]) -> Answer {
        match self.planner.shortest_by(self.algorithm, start, goal) {
            Ok(path) => (Some(path.length()), "ok"),
            Err(RouteError::Blocked(_)) => (None, "blocked"),
            Err(RouteError::NoRoute(..)) => (None, "no-route"),
            Err(RouteError::Input(_)) => (None, "error"),
        }
    }
}
