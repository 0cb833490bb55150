//! The lengths of many shortest paths.

use crate::file::InputError;
use crate::geometry::Point;
use crate::path::{Algorithm, Hold, RouteError};
use crate::planner::Planner;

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

    /// The length, and the status of its row.
    pub fn answer(&self, &[start, goal]: &[Point; 2]) -> (Option<f64>, &'static str) {
        match self.planner.shortest_by(self.algorithm, start, goal) {
            Ok(path) => (Some(path.length()), "ok"),
            Err(RouteError::Blocked(_)) => (None, "blocked"),
            Err(RouteError::NoRoute(..)) => (None, "no-route"),
            Err(RouteError::Input(_)) => (None, "error"),
        }
    }
}
