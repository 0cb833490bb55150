//! Shortest paths for a point by whichever way is cheaper: a search, or the index.
//!
//! Queries are searched until they have cost as much as the index is likely to. Then it is built,
//! but given up at twice their cost, and tried again later. So whatever the map and the queries,
//! the total is within a small factor of the better choice.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::Settled;
use super::index::{GaveUp, Index};
use super::shortest::by_tangents;
use crate::geometry::{Mesh, Point, Position};
use crate::visibility::TangentGraph;

/// Costs are counted in settled corners. Among rooms, the index takes this times corners^1.5.
const INDEX_COST: f64 = 2.0;
/// What a search spends on its two ends.
const SEARCH_COST: u64 = 40;
/// It also clears arrays, at this many vertices to the cost of a corner.
const VERTICES_PER_CORNER: u64 = 200;

#[derive(Debug)]
pub(crate) struct Auto {
    tangents: TangentGraph,
    /// Holds none if it would be too large.
    index: OnceLock<Option<Index>>,
    building: Mutex<()>,
    /// The cost of searching that makes the index worth a try.
    threshold: AtomicU64,
    spent: AtomicU64,
    holds: AtomicUsize,
}

/// While this lives, no query starts the index, so answers do not depend on their order.
#[must_use]
pub(crate) struct Hold<'a>(&'a AtomicUsize);

impl Drop for Hold<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

impl Auto {
    pub fn new(mesh: &Mesh) -> Self {
        let corners = mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)).count();
        let likely_cost = (INDEX_COST * (corners as f64).powf(1.5)) as u64 + 100 * SEARCH_COST;
        Self {
            tangents: TangentGraph::new(mesh),
            index: OnceLock::new(),
            building: Mutex::new(()),
            threshold: AtomicU64::new(likely_cost),
            spent: AtomicU64::new(0),
            holds: AtomicUsize::new(0),
        }
    }

    /// Builds the index now; false if there will be none.
    pub fn prepare(&self, mesh: &Mesh) -> bool {
        self.try_index(mesh, u64::MAX, u64::MAX);
        self.has_index()
    }

    pub fn has_index(&self) -> bool {
        matches!(self.index.get(), Some(Some(_)))
    }

    /// Runs `sample`, and builds the index if `times` as many such queries repay it.
    pub fn hold(&self, mesh: &Mesh, times: u64, sample: impl FnOnce()) -> Hold<'_> {
        self.holds.fetch_add(1, Relaxed);
        let (hold, before) = (Hold(&self.holds), self.spent.load(Relaxed));
        sample();
        let to_come = (self.spent.load(Relaxed) - before).saturating_mul(times);
        self.try_index(mesh, before.saturating_add(to_come), to_come);
        hold
    }

    fn try_index(&self, mesh: &Mesh, searching_cost: u64, budget: u64) {
        let _alone = self.building.lock().unwrap_or_else(PoisonError::into_inner);
        if self.index.get().is_some() || searching_cost < self.threshold.load(Relaxed) {
            return;
        }
        match Index::new(mesh, budget) {
            Err(GaveUp::OverBudget) => {
                self.threshold.store(searching_cost.saturating_mul(4), Relaxed)
            }
            built => _ = self.index.set(built.ok()),
        }
    }

    #[inline]
    pub fn path(&self, mesh: &Mesh, ends @ [start, goal]: [&Position; 2]) -> Option<Vec<Point>> {
        if !mesh.connects(start, goal) {
            return None;
        }
        if mesh.sees(start, goal.point) {
            return Some(vec![start.point, goal.point]);
        }
        if self.index.get().is_none() && self.holds.load(Relaxed) == 0 {
            let spent = self.spent.load(Relaxed);
            self.try_index(mesh, spent, 2 * spent);
        }
        if let Some(Some(index)) = self.index.get() {
            return index.path(mesh, ends);
        }
        let mut cost = SEARCH_COST + mesh.points().len() as u64 / VERTICES_PER_CORNER;
        let path = self.search(mesh, ends, |_| cost += 1);
        self.spent.fetch_add(cost, Relaxed);
        path
    }

    /// For ends that do not see each other.
    pub fn search(
        &self,
        mesh: &Mesh,
        ends: [&Position; 2],
        observe: impl FnMut(Settled),
    ) -> Option<Vec<Point>> {
        by_tangents(mesh, &self.tangents, ends, observe)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{FreeSpace, MapKind, generate};

    #[test]
    fn an_index_is_built_only_for_queries_that_repay_it() {
        let space = FreeSpace::new(&generate(MapKind::Scatter, 1000, 1).unwrap()).unwrap();
        let (mesh, auto) = (space.mesh(), Auto::new(space.mesh()));
        let mut random = fastrand::Rng::with_seed(1);
        let mut query = || {
            let ends = [(); 2].map(|()| space.locate(*random.choice(mesh.points()).unwrap()));
            auto.path(mesh, ends.each_ref().map(|end| end.as_ref().unwrap()));
        };
        let likely_cost = auto.threshold.load(Relaxed);

        // In an open field the index costs more than is likely, so the first try is given up.
        let hold = auto.hold(mesh, 0, || ());
        auto.try_index(mesh, likely_cost, likely_cost);
        assert!(auto.index.get().is_none() && auto.threshold.load(Relaxed) > likely_cost);

        while auto.spent.load(Relaxed) < 8 * likely_cost {
            query();
            assert!(auto.index.get().is_none());
        }
        drop(hold);
        (0..20).for_each(|_| query());
        assert!(matches!(auto.index.get(), Some(Some(_))));
    }
}
