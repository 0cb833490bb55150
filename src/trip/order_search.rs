//! The best order of stops whose steps move the robot, from the stages that it would truly drive.
//!
//! Steps that begin on the heading of arrival end at a pose that depends on all the stops before, so
//! no table of costs between pairs describes such a trip. This is Held and Karp's dynamic programme
//! with the robot's pose in the state, in place of the last stop. Orders that leave the robot at the
//! same pose merge, so it takes O(2ⁿ n³) steps if each stop has a heading, and O(n!) if none has.
//! Past a limit on its work it gives up, and a local search is left.

use std::collections::HashMap;

use super::Objective;
use super::stage::{Destination, StagePlanner};
use super::tour::MAX_EXACT_STOPS;
use crate::geometry::Pose;

/// How many stages a search may plan. That is enough for every order of 7 stops and the way home.
const MAX_STAGES: usize = 20_000;
/// The same where each takes a search for the fastest section: every order of 6 stops.
const MAX_FASTEST_STAGES: usize = 5000;
/// In one layer of the programme, which bounds its memory to about 100 MB.
const MAX_STATES: usize = 500_000;
/// A sum of the same costs in another order may differ by this share.
const ROUNDING: f64 = 1e-9;

/// A pose by its bits, so that it can be a key.
type PoseKey = [u64; 3];

fn key(pose: Pose) -> PoseKey {
    [pose.x, pose.y, pose.heading].map(f64::to_bits)
}

/// The cheapest way found to visit a set of stops and end at a pose.
#[derive(Clone)]
struct State {
    order: Vec<usize>,
    /// A bit for each stop of `order`.
    visited: u32,
    pose: Pose,
    cost: f64,
}

pub(super) struct OrderSearch<'a> {
    planner: StagePlanner<'a>,
    /// The end and the cost of each stage that was planned; none if it cannot be driven.
    stages: HashMap<(PoseKey, Destination), Option<(Pose, f64)>>,
}

impl<'a> OrderSearch<'a> {
    pub fn new(planner: StagePlanner<'a>) -> Self {
        Self { planner, stages: HashMap::new() }
    }

    /// The best of all orders, which is `known` if none is better or none can be driven. None if
    /// that takes too much work to prove.
    pub fn best(mut self, known: &[usize]) -> Option<Vec<usize>> {
        if known.len() > MAX_EXACT_STOPS {
            return None;
        }
        let to_beat = self.cost_of(known) * (1.0 - ROUNDING);
        let start = State { order: Vec::new(), visited: 0, pose: self.planner.start(), cost: 0.0 };
        let mut layer = vec![start];
        for _ in known {
            layer = self.next_layer(&layer, to_beat)?;
        }
        let mut best = (to_beat, known.to_vec());
        for state in layer {
            let cost = self.cost_of(&state.order);
            if cost < best.0 {
                best = (cost, state.order);
            }
        }
        Some(best.1)
    }

    /// The states that have one stop more, and still cost less than `to_beat`.
    fn next_layer(&mut self, layer: &[State], to_beat: f64) -> Option<Vec<State>> {
        let trip = self.planner.trip;
        let count = trip.stops.len();
        // The list keeps the order of insertion, so that ties fall the same way in every run.
        let (mut next, mut index_of) = (Vec::<State>::new(), HashMap::new());
        for state in layer {
            let is_last = state.order.len() + 1 == count;
            let choices = if trip.keep_last && !is_last { count - 1 } else { count };
            for stop in (0..choices).filter(|stop| state.visited & (1 << stop) == 0) {
                if self.is_spent() || next.len() > MAX_STATES {
                    return None;
                }
                let to = Destination { stop: Some(stop), ends_the_lap: is_last && !trip.come_home };
                let Some((pose, cost)) = self.stage(state.pose, to) else { continue };
                let (visited, cost) = (state.visited | (1 << stop), state.cost + cost);
                if cost >= to_beat {
                    continue;
                }
                let index = *index_of.entry((visited, key(pose))).or_insert(next.len());
                let reached =
                    || State { order: [&state.order[..], &[stop]].concat(), visited, pose, cost };
                match next.get_mut(index) {
                    None => next.push(reached()),
                    Some(rival) if cost < rival.cost => *rival = reached(),
                    Some(_) => {}
                }
            }
        }
        Some(next)
    }

    /// `order`, with single stops moved to other places for as long as that helps.
    pub fn improved(mut self, mut order: Vec<usize>) -> Vec<usize> {
        let movable = order.len() - usize::from(self.planner.trip.keep_last);
        let mut least = self.cost_of(&order);
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for (from, to) in (0..movable).flat_map(|from| (0..movable).map(move |to| (from, to))) {
                if self.is_spent() {
                    return order;
                }
                let mut other = order.clone();
                let stop = other.remove(from);
                other.insert(to, stop);
                let cost = self.cost_of(&other);
                if cost < least * (1.0 - ROUNDING) {
                    (order, least, has_improved) = (other, cost, true);
                }
            }
        }
        order
    }

    fn is_spent(&self) -> bool {
        let is_slow = self.planner.objective == Objective::Fastest;
        self.stages.len() > if is_slow { MAX_FASTEST_STAGES } else { MAX_STAGES }
    }

    /// Infinite if the order cannot be driven.
    fn cost_of(&mut self, order: &[usize]) -> f64 {
        let (mut pose, mut total) = (self.planner.start(), 0.0);
        for to in self.planner.destinations(order) {
            let Some((end, cost)) = self.stage(pose, to) else { return f64::INFINITY };
            (pose, total) = (end, total + cost);
        }
        total
    }

    fn stage(&mut self, start: Pose, to: Destination) -> Option<(Pose, f64)> {
        let planner = self.planner;
        *self.stages.entry((key(start), to)).or_insert_with(|| {
            let stage = planner.stage(start, to).ok()?;
            let mut end = stage.end;
            // A length depends on the heading only where the next stop is on the same spot.
            let mut stops = planner.trip.stops.iter().enumerate();
            let is_on_a_stop =
                stops.any(|(stop, &at)| at == end.position() && Some(stop) != to.stop);
            if !planner.is_timed() && !is_on_a_stop {
                end.heading = 0.0;
            }
            Some((end, planner.cost(start, to, stage)))
        })
    }
}
