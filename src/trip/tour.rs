//! The order in which to visit stops.
//!
//! Held and Karp's dynamic programme is exact in O(2ⁿ n³), with the cost of turning at each stop.
//! Beyond its reach, 2-opt and Or-opt moves with random kicks give a good order.

/// The most stops that are ordered exactly.
pub(super) const MAX_EXACT_STOPS: usize = 13;
const KICKS: usize = 200;
/// Fewer kicks for many stops: together they look at about this many pairs.
const KICKED_PAIRS: usize = 5_000_000;

/// Places are numbered: the start is 0, the stops are 1 to `stops`, and the end comes after them.
pub(super) trait Costs {
    fn stops(&self) -> usize;

    /// It may differ from the cost of the way back.
    fn travel(&self, from: usize, to: usize) -> f64;

    /// What it costs to go on from `at`, beside the travel.
    fn turn(&self, from: usize, at: usize, to: usize) -> f64;
}

/// The stops in their best order.
pub(super) fn exact_order(costs: &impl Costs) -> Vec<usize> {
    let count = costs.stops();
    let (places, all) = (count + 1, (1 << count) - 1);
    let state = |visited: usize, from: usize, at: usize| (visited * places + from) * places + at;
    let bit = |stop: usize| 1 << (stop - 1);
    let triples = (0..places * places * places)
        .map(|index| (index / places / places, index / places % places, index % places));
    let steps: Vec<f64> =
        triples.map(|(from, at, to)| costs.turn(from, at, to) + costs.travel(at, to)).collect();

    // For each set of stops and the last two of them: the least cost, and the place before those.
    let mut best = vec![(f64::INFINITY, 0u8); state(all + 1, 0, 0)];
    (1..=count).for_each(|stop| best[state(bit(stop), 0, stop)].0 = costs.travel(0, stop));
    let pairs = || (0..places).flat_map(|from| (1..places).map(move |at| (from, at)));
    for visited in 1..all {
        for (from, at) in pairs() {
            let so_far = best[state(visited, from, at)].0;
            for to in (1..=count).filter(|&to| so_far.is_finite() && visited & bit(to) == 0) {
                let (cost, next) =
                    (so_far + steps[state(from, at, to)], state(visited | bit(to), at, to));
                if cost < best[next].0 {
                    best[next] = (cost, from as u8);
                }
            }
        }
    }

    let total = |&(from, at): &(usize, usize)| {
        best[state(all, from, at)].0 + costs.turn(from, at, places) + costs.travel(at, places)
    };
    let (mut from, mut at) =
        pairs().min_by(|a, b| total(a).total_cmp(&total(b))).unwrap_or_default();
    let (mut order, mut visited) = (Vec::new(), all);
    while at != 0 {
        order.push(at);
        (visited, from, at) = (visited ^ bit(at), best[state(visited, from, at)].1.into(), from);
    }
    order.reverse();
    order
}

/// The stops in an order that is short by travel alone, and no longer than the one given.
pub(super) fn good_order(costs: &impl Costs) -> Vec<usize> {
    let count = costs.stops();
    let length =
        |tour: &[usize]| tour.windows(2).map(|leg| costs.travel(leg[0], leg[1])).sum::<f64>();
    let mut best: Vec<usize> = (0..=count + 1).collect();
    improve(costs, &mut best);
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..KICKS.min(KICKED_PAIRS / (count * count)) {
        // Swapping two stretches is a change that the moves below cannot undo.
        let mut cuts = [(); 3].map(|()| random.usize(1..=count + 1));
        cuts.sort_unstable();
        let mut tour = best.clone();
        tour[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);
        improve(costs, &mut tour);
        if length(&tour) < length(&best) {
            best = tour;
        }
    }
    best[1..=count].to_vec()
}

/// Reverses stretches, and moves runs of up to three stops, until neither helps.
fn improve(costs: &impl Costs, tour: &mut [usize]) {
    let last = tour.len() - 2;
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for (i, j) in (1..last).flat_map(|i| (i + 1..=last).map(move |j| (i, j))) {
            let sum = |legs: &[(usize, usize)]| {
                legs.iter().map(|&(a, b)| costs.travel(tour[a], tour[b])).sum::<f64>()
            };
            // The factor keeps rounding from undoing a move for ever.
            let gains = |new: &[(usize, usize)], old: &[(usize, usize)]| {
                sum(new) < sum(old) * (1.0 - 1e-12)
            };
            let swap_gains = |k: &usize| {
                gains(
                    &[(i - 1, *k), (j, i), (k - 1, j + 1)],
                    &[(i - 1, i), (k - 1, *k), (j, j + 1)],
                )
            };
            let mut cuts = [i + 1, i + 2, i + 3, j.saturating_sub(2), j - 1, j]
                .into_iter()
                .filter(|&k| i < k && k <= j);
            let (new_ends, old_ends) = ([(i - 1, j), (i, j + 1)], [(i - 1, i), (j, j + 1)]);
            // The legs within a reversed stretch may cost more backwards.
            let gains_with_its_legs = || {
                let new: Vec<_> = (i..j).map(|k| (k + 1, k)).chain(new_ends).collect();
                let old: Vec<_> = (i..j).map(|k| (k, k + 1)).chain(old_ends).collect();
                gains(&new, &old)
            };
            if gains(&new_ends, &old_ends) && gains_with_its_legs() {
                tour[i..=j].reverse();
                improved = true;
            } else if let Some(k) = cuts.find(swap_gains) {
                tour[i..=j].rotate_left(k - i);
                improved = true;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::Point;
    use crate::map::testing::{half_step_point, seeded};

    /// Straight lines, and a cost for each radian turned.
    struct Plane(Vec<Point>, f64);

    impl Costs for Plane {
        fn stops(&self) -> usize {
            self.0.len() - 2
        }

        fn travel(&self, from: usize, to: usize) -> f64 {
            self.0[from].distance(self.0[to])
        }

        fn turn(&self, from: usize, at: usize, to: usize) -> f64 {
            let (arriving, leaving) = (self.0[at] - self.0[from], self.0[to] - self.0[at]);
            self.1 * arriving.cross(leaving).abs().atan2(arriving.dot(leaving))
        }
    }

    fn cost(plane: &Plane, order: &[usize]) -> f64 {
        let tour = [&[0], order, &[plane.stops() + 1]].concat();
        tour.windows(2).map(|leg| plane.travel(leg[0], leg[1])).sum::<f64>()
            + tour.windows(3).map(|bend| plane.turn(bend[0], bend[1], bend[2])).sum::<f64>()
    }

    fn least_by_trying_all(plane: &Plane, order: &[usize]) -> f64 {
        let rest = (1..=plane.stops()).filter(|stop| !order.contains(stop));
        rest.map(|stop| least_by_trying_all(plane, &[order, &[stop]].concat()))
            .reduce(f64::min)
            .unwrap_or_else(|| cost(plane, order))
    }

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn the_exact_order_is_the_best_of_all(points in prop::collection::vec(half_step_point(), 3..9), turning in 0..3u8) {
            let plane = Plane(points, turning.into());
            let order = exact_order(&plane);
            prop_assert_eq!(order.len(), plane.stops());
            prop_assert!((cost(&plane, &order) - least_by_trying_all(&plane, &[])).abs() < 1e-9);
        }

        #[test]
        fn local_search_comes_close_to_it(points in prop::collection::vec(half_step_point(), 12)) {
            let plane = Plane(points, 0.0);
            let mut order = good_order(&plane);
            prop_assert!(cost(&plane, &order) <= 1.01 * cost(&plane, &exact_order(&plane)));
            order.sort_unstable();
            prop_assert_eq!(order, (1..=10).collect::<Vec<_>>());
        }
    }
}
