//! Pulls a patrol taut: drops, joins and moves waypoints, as long as nothing goes out of sight.
//!
//! What the robot sees between waypoints counts here, so most stops melt into longer legs.

use std::f64::consts::TAU;

use super::Scene;
use super::sight::{Eye, Patches, in_range};
use crate::cover::Limit;
use crate::geometry::{Bounds, Cell, Point, Segment, chain_length, edges, legs};

const MAX_PASSES: usize = 8;
/// Passes end when one saves less than this share of the length.
const MIN_SAVING: f64 = 1e-3;
/// A waypoint moves in steps from a quarter of its legs down to this share of them.
const FINEST_STEP: f64 = 1e-3;
const DIRECTIONS: u32 = 12;

/// What one leg sees, its end included.
struct Watch {
    eyes: Vec<Eye>,
    bounds: Bounds,
}

/// What is tried with a waypoint. Dropping it is always tried first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Drop,
    Move,
    /// With the next one.
    Join,
}

impl Change {
    /// How many waypoints it takes.
    fn count(self) -> usize {
        if self == Self::Join { 2 } else { 1 }
    }
}

struct Tightener<'a> {
    scene: &'a Scene<'a>,
    target: &'a Patches,
    limit: Limit<'a>,
    /// The area that may yet go out of sight.
    spare: f64,
    route: Vec<Point>,
    /// One for each leg.
    watches: Vec<Watch>,
}

/// The floor that only some legs in a row see, and points of it that trials have missed.
struct Duty {
    patches: Patches,
    pitfalls: Vec<Point>,
    /// The area of it that the last chain to pass does not see.
    lost: f64,
}

/// `route` is closed, and sees all of `target` from its waypoints. An area of `spare` may be given up.
pub(super) fn tighten(
    scene: &Scene,
    target: &Patches,
    route: Vec<Point>,
    spare: f64,
    limit: Limit,
) -> Vec<Point> {
    let mut this = Tightener { scene, target, limit, spare, route, watches: Vec::new() };
    for leg in legs(&this.route) {
        if limit.is_reached() {
            return this.route.clone();
        }
        this.watches.push(this.watch(leg));
    }
    // Dropping waypoints is quick and gains the most, so it comes first in case time runs out.
    let mut index = 1;
    while index + 1 < this.route.len() && !limit.is_reached() {
        index += usize::from(!this.improve(index, Change::Drop));
    }
    for _ in 0..MAX_PASSES {
        let before = this.cost(&this.route);
        for change in [Change::Move, Change::Join] {
            let mut index = 1;
            while index + change.count() < this.route.len() && !limit.is_reached() {
                index += usize::from(!this.improve(index, change));
            }
        }
        log::debug!("{} waypoints, length {}", this.route.len(), chain_length(&this.route));
        if this.cost(&this.route) >= before * (1.0 - MIN_SAVING) {
            break;
        }
    }
    this.route
}

impl Tightener<'_> {
    /// A turn takes a robot as long as a short drive.
    fn cost(&self, chain: &[Point]) -> f64 {
        chain_length(chain) + chain.len() as f64 * self.scene.radius / 2.0
    }

    fn watch(&self, leg: Segment) -> Watch {
        let Scene { floor, range, .. } = self.scene;
        let eyes: Vec<Eye> =
            floor.samples(leg, *range, 1).map(|at| floor.eye(at, *range)).collect();
        let tiles = eyes.iter().flat_map(|eye| &eye.views).map(|&(tile, _)| tile);
        let seen =
            tiles.flat_map(|tile| floor.tiling.corners(tile)).fold(leg.bounds(), Bounds::with);
        let reach = leg.bounds().padded(*range);
        Watch { eyes, bounds: Bounds { min: reach.clamp(seen.min), max: reach.clamp(seen.max) } }
    }

    /// The duty of the legs that meet `count` waypoints from `index` on.
    fn duty(&self, index: usize, count: usize) -> Duty {
        let floor = &self.scene.floor;
        let (earlier, rest) = self.watches.split_at(index - 1);
        let (own, later) = rest.split_at(count + 1);
        let own_eyes = || own.iter().flat_map(|watch| &watch.eyes);
        let bounds =
            own.iter().fold(own[0].bounds, |all, w| all.with(w.bounds.min).with(w.bounds.max));
        let frame: Vec<Segment> = edges(&bounds.ring()).collect();
        let mut patches = Patches::default();
        for &(tile, _) in own_eyes().flat_map(|eye| &eye.views) {
            patches.0.entry(tile).or_insert_with(|| {
                let cells = self.target.0.get(&tile).into_iter().flatten().cloned();
                cells.filter_map(|cell| cell.carve(&frame, &mut Vec::new())).collect()
            });
        }
        // The legs next to these see the most of what these see.
        let mut others: Vec<(usize, &Watch)> =
            (0..).zip(earlier.iter().rev()).chain((0..).zip(later)).collect();
        others.retain(|(_, watch)| watch.bounds.overlaps(bounds));
        others.sort_by_key(|&(steps, _)| steps);
        floor.erase(&mut patches, &floor.eye(self.route[0], self.scene.range));
        others
            .iter()
            .flat_map(|(_, watch)| &watch.eyes)
            .take_while(|_| !self.limit.is_over())
            .for_each(|eye| floor.erase(&mut patches, eye));
        floor.sift(&mut patches);

        let mut neglected = patches.clone();
        own_eyes().for_each(|eye| floor.erase(&mut neglected, eye));
        floor.sift(&mut neglected);
        patches.remove(&neglected, self.limit);
        floor.sift(&mut patches);
        Duty { patches, pitfalls: Vec::new(), lost: 0.0 }
    }

    fn is_drivable(&self, chain: &[Point]) -> bool {
        chain[1..chain.len() - 1].iter().all(|&at| self.scene.can_stop(at))
            && legs(chain).all(|leg| self.scene.is_clear(leg))
    }

    fn fulfils(&self, chain: &[Point], duty: &mut Duty) -> bool {
        let Scene { floor, range, .. } = self.scene;
        let samples = || legs(chain).flat_map(|leg| floor.samples(leg, *range, 1));
        let is_seen = |&point: &Point| {
            floor.space.locate(point).is_none_or(|from| {
                samples()
                    .any(|at| in_range(at, point, *range) && floor.space.mesh().sees(&from, at))
            })
        };
        if self.limit.is_over() || !duty.pitfalls.iter().rev().take(12).all(is_seen) {
            return false;
        }
        let mut left = duty.patches.clone();
        for at in chain[1..].iter().copied().chain(samples()) {
            if !left.0.is_empty() {
                floor.erase(&mut left, &floor.eye(at, *range));
            }
        }
        floor.sift(&mut left);
        if self.spare > 0.0 {
            let lost = left.cells().map(Cell::area).sum();
            return (lost <= self.spare / 8.0).then(|| duty.lost = lost).is_some();
        }
        let largest = left.cells().max_by(|a, b| a.area().total_cmp(&b.area()));
        duty.pitfalls.extend(largest.map(|cell| cell.centre()));
        largest.is_none()
    }

    /// Tries to do better than the waypoints from `index` on. Says if they are now fewer.
    fn improve(&mut self, index: usize, change: Change) -> bool {
        let count = change.count();
        let old = self.route[index - 1..=index + count].to_vec();
        let (before, after) = (old[0], old[count + 1]);
        let mut duty = None;
        let mut is_better = |chain: &[Point], than: &[Point]| {
            self.cost(chain)
                <= self.cost(than) * if chain.len() < than.len() { 1.0 + 1e-12 } else { 1.0 - 1e-6 }
                && self.is_drivable(chain)
                && self.fulfils(chain, duty.get_or_insert_with(|| self.duty(index, count)))
        };
        let mut best = old.clone();
        if is_better(&[before, after], &old) {
            best = vec![before, after];
        } else if let [_, first, second, _] = old[..] {
            let (arriving, leaving) = (first - before, after - second);
            let meeting =
                first + arriving * ((second - first).cross(leaving) / arriving.cross(leaving));
            let joins =
                [first.lerp(second, 0.5), meeting].map(|at| vec![before, at.flushed(), after]);
            best = joins.into_iter().find(|chain| is_better(chain, &old)).unwrap_or(best);
        } else if change == Change::Move {
            let span = old[1].distance(before).max(old[1].distance(after)).min(self.scene.range);
            let mut step = span / 4.0;
            while step > span * FINEST_STEP {
                let round = (0..DIRECTIONS)
                    .map(|k| Point::from_angle(TAU * f64::from(k) / f64::from(DIRECTIONS)));
                let directions =
                    [before, after].map(|end| (end - best[1]).unit()).into_iter().chain(round);
                let mut moves: Vec<[Point; 3]> = directions
                    .map(|direction| [before, (best[1] + direction * step).flushed(), after])
                    .collect();
                moves.sort_by(|a, b| chain_length(a).total_cmp(&chain_length(b)));
                match moves.into_iter().find(|chain| is_better(chain, &best)) {
                    Some(chain) => best = chain.to_vec(),
                    None => step /= 2.0,
                }
            }
        }
        if best != old {
            self.spare -= duty.map_or(0.0, |duty| duty.lost);
            let watches: Vec<Watch> = legs(&best).map(|leg| self.watch(leg)).collect();
            self.watches.splice(index - 1..index + count, watches);
            self.route.splice(index - 1..=index + count, best.iter().copied());
        }
        best.len() < old.len()
    }
}
