//! Chooses stops that see all of the target, and their order: a covering tour, by local search.
//!
//! The tour must see a set of witness points. A few stops at a time are taken out, and the sites
//! that see the most for the least detour are put in. Whatever the stops still miss of the target
//! gives further witnesses, until they miss nothing.

use std::collections::HashSet;
use std::rc::Rc;
use std::time::Instant;

use fastrand::Rng;

use super::Scene;
use super::distances::{Crowd, Distances};
use super::sight::{Floor, Patches, in_range};
use super::sites::Sites;
use crate::cover::Limit;
use crate::geometry::Point;

/// After so many rounds of new witnesses, stops are only added, so that the search ends.
const SEARCHING_ROUNDS: usize = 14;
/// The tour is shortened only while there is time for so many more rounds.
const ROUNDS_IN_HAND: u32 = 8;
const MANY_WITNESSES: usize = 10_000;
const TRIALS_IN_A_ROUND: usize = 250;
const MAX_TAKEN_OUT: usize = 6;
/// A witness lies this far from its cell's centre towards a corner, where it is hardest to see.
const TOWARDS_CORNER: f64 = 0.99;

#[derive(Clone)]
struct Stop {
    site: u32,
    distances: Rc<[f32]>,
}

impl Stop {
    fn to(&self, site: u32) -> f32 {
        self.distances[site as usize]
    }
}

struct Search<'a> {
    sites: &'a [Point],
    distances: Distances<'a>,
    /// For each site, the witnesses that it sees; for each witness, the sites.
    sees: Vec<Vec<u32>>,
    watchers: Vec<Vec<u32>>,
    /// For each witness, how many stops see it.
    watched: Vec<u32>,
    /// The witnesses that no stop sees, and perhaps others.
    missed: Vec<u32>,
    /// For each site, how many of the missed witnesses it sees.
    gains: Vec<u32>,
    /// Begins with the start, which stays.
    tour: Vec<Stop>,
    /// What a stop counts as, beside the way to it.
    stop_cost: f32,
    random: Rng,
}

/// The stops in order, from the start, and whether there was time to make them see everything.
pub(super) fn choose_stops(scene: &Scene, sites: &Sites, limit: Limit) -> (Vec<Point>, bool) {
    let (floor, centres, points) = (&scene.floor, Floor::new(scene.centres), &sites.points[..]);
    let crowd = Crowd::new(floor, points);
    let mut search = Search {
        sites: points,
        distances: Distances::new(&centres, points),
        sees: vec![Vec::new(); points.len()],
        watchers: Vec::new(),
        watched: Vec::new(),
        missed: Vec::new(),
        gains: vec![0; points.len()],
        tour: Vec::new(),
        stop_cost: (floor.extent.min(scene.range) / 1000.0) as f32,
        random: Rng::with_seed(1),
    };
    search.insert(0, 0);
    let mut is_complete = false;
    for round in 0.. {
        let began = Instant::now();
        let mut unseen = sites.target.clone();
        for stop in search.tour.iter().take_while(|_| !limit.is_over()) {
            floor.erase(&mut unseen, &floor.eye(points[stop.site as usize], scene.range));
        }
        floor.sift(&mut unseen);
        let mut fresh = witnesses(&unseen);
        if round == 0 && scene.range.is_finite() {
            fresh.extend(points);
        }
        let known = search.watchers.len();
        let is_large = fresh.len() > MANY_WITNESSES;
        if is_large {
            search.random.shuffle(&mut fresh);
        }
        for (number, at) in fresh.into_iter().take_while(|_| !limit.is_over()).enumerate() {
            let mut watchers = crowd.seen_from(at, scene.range);
            watchers.retain(|&site| in_range(points[site as usize], at, scene.range));
            search.add_witness(watchers);
            // So that a search which is cut short has a tour to show.
            if round >= SEARCHING_ROUNDS || (is_large && number.is_power_of_two()) {
                search.complete(limit);
            }
        }
        search.complete(limit);
        log::debug!("{} stops, {} witnesses, length {}", search.tour.len(), known, search.cost());
        if limit.is_over() {
            break;
        } else if search.watchers.len() == known {
            is_complete = true;
            break;
        } else if round < SEARCHING_ROUNDS && limit.leaves(ROUNDS_IN_HAND * began.elapsed()) {
            search.improve(limit.share(0.15));
        }
    }
    (search.tour.iter().map(|stop| points[stop.site as usize]).collect(), is_complete)
}

/// A few points for each tile: near the corners of its largest cells, and in their middles.
fn witnesses(unseen: &Patches) -> Vec<Point> {
    let mut points = Vec::new();
    for cells in unseen.0.values() {
        let mut cells: Vec<_> = cells.iter().map(|cell| (cell.area(), cell)).collect();
        cells.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (rank, (_, cell)) in cells.into_iter().enumerate().take(200) {
            let near_corners =
                cell.corners().map(|corner| cell.centre().lerp(corner, TOWARDS_CORNER));
            points.extend(near_corners.filter(|_| rank < 2).map(Point::flushed));
            points.push(cell.centre());
        }
    }
    points
}

impl Search<'_> {
    /// Keeps a witness that some site sees and no stop does.
    fn add_witness(&mut self, watchers: Vec<u32>) {
        if watchers.is_empty()
            || self.tour.iter().any(|stop| watchers.binary_search(&stop.site).is_ok())
        {
            return;
        }
        let witness = self.watchers.len() as u32;
        for &site in &watchers {
            self.sees[site as usize].push(witness);
            self.gains[site as usize] += 1;
        }
        self.watchers.push(watchers);
        self.watched.push(0);
        self.missed.push(witness);
    }

    fn count(&mut self, site: u32, change: i32) {
        for &witness in &self.sees[site as usize] {
            let before = self.watched[witness as usize];
            let after = before.wrapping_add_signed(change);
            self.watched[witness as usize] = after;
            if before == 0 || after == 0 {
                for &watcher in &self.watchers[witness as usize] {
                    self.gains[watcher as usize] =
                        self.gains[watcher as usize].wrapping_add_signed(-change);
                }
                self.missed.extend((after == 0).then_some(witness));
            }
        }
    }

    fn insert(&mut self, slot: usize, site: u32) {
        self.tour.insert(slot, Stop { site, distances: self.distances.from(site) });
        self.count(site, 1);
    }

    fn remove(&mut self, slot: usize) {
        let site = self.tour.remove(slot).site;
        self.count(site, -1);
    }

    /// The stops at the ends of the leg that leads to a slot.
    fn leg(&self, slot: usize) -> [&Stop; 2] {
        [&self.tour[slot - 1], &self.tour[slot % self.tour.len()]]
    }

    fn cost(&self) -> f32 {
        let legs = (1..=self.tour.len()).map(|slot| self.leg(slot));
        legs.map(|[from, to]| from.to(to.site) + self.stop_cost).sum()
    }

    /// Adds stops until every witness is seen.
    fn complete(&mut self, limit: Limit) {
        // How much seeing more counts against a longer detour differs from trial to trial.
        let greed = self.random.f32() * 1.5;
        while !self.missed.is_empty() && !limit.is_over() {
            let witness = self.missed.swap_remove(self.random.usize(..self.missed.len())) as usize;
            if self.watched[witness] > 0 {
                continue;
            }
            let watchers = &self.watchers[witness];
            let detour = |slot: usize, site: u32| {
                let [from, to] = self.leg(slot);
                (from.to(site) + to.to(site) - from.to(to.site)).max(0.0)
            };
            // Only the legs that pass nearest to a few of the watchers are tried for all of them.
            let probes = || watchers.iter().step_by(watchers.len().div_ceil(4));
            let nearness = |slot| probes().map(|&site| detour(slot, site)).fold(f32::MAX, f32::min);
            let mut slots: Vec<(f32, usize)> =
                (1..=self.tour.len()).map(|slot| (nearness(slot), slot)).collect();
            if slots.len() > 8 {
                slots.select_nth_unstable_by(8, |a, b| a.0.total_cmp(&b.0));
                slots.truncate(8);
            }
            let offers = watchers.iter().filter_map(|&site| {
                let detours = slots.iter().map(|&(_, slot)| (detour(slot, site), slot));
                let (detour, slot) = detours.min_by(|a, b| a.0.total_cmp(&b.0))?;
                let gain = (self.gains[site as usize] as f32).powf(greed);
                Some(((detour + self.stop_cost * (1.0 + 20.0 * greed)) / gain, slot, site))
            });
            if let Some((_, slot, site)) = offers.min_by(|a, b| a.0.total_cmp(&b.0)) {
                self.insert(slot, site);
            }
        }
    }

    fn drop_needless(&mut self) {
        for slot in (1..self.tour.len()).rev() {
            let seen = &self.sees[self.tour[slot].site as usize];
            if seen.iter().all(|&witness| self.watched[witness as usize] > 1) {
                self.remove(slot);
            }
        }
    }

    /// Reverses stretches of the tour while that shortens it (2-opt), starting from new legs.
    fn untangle(&mut self, old: &[Stop]) {
        let key = |a: &Stop, b: &Stop| (a.site.min(b.site), a.site.max(b.site));
        let mut settled: HashSet<_> =
            old.iter().zip(old.iter().cycle().skip(1)).map(|(a, b)| key(a, b)).collect();
        let mut slot = 1;
        while slot <= self.tour.len() {
            let [a, b] = self.leg(slot);
            let saves = |&other: &usize| {
                let [c, d] = self.leg(other);
                let (now, then) = (a.to(b.site) + c.to(d.site), a.to(c.site) + b.to(d.site));
                other != slot && then < now * 0.9999
            };
            let others = if settled.insert(key(a, b)) { self.tour.len() } else { 0 };
            match (1..=others).find(saves) {
                Some(other) => {
                    self.tour[slot.min(other)..slot.max(other)].reverse();
                    slot = slot.min(other);
                }
                None => slot += 1,
            }
        }
    }

    /// Takes out a run of stops, or those nearest to one.
    fn ruin(&mut self) {
        let count = self.random.usize(1..=MAX_TAKEN_OUT);
        let centre = self.random.usize(1..self.tour.len());
        let at = |slot: usize| self.sites[self.tour[slot].site as usize];
        let mut slots: Vec<usize> = (1..self.tour.len()).collect();
        if self.random.bool() {
            slots.sort_by_key(|slot| slot.abs_diff(centre));
        } else {
            slots.sort_by_cached_key(|&slot| at(slot).distance(at(centre)).to_bits());
        }
        slots.truncate(count);
        slots.sort_unstable();
        slots.into_iter().rev().for_each(|slot| self.remove(slot));
    }

    fn restore(&mut self, tour: Vec<Stop>) {
        let dropped = std::mem::replace(&mut self.tour, tour);
        let [old, new] = [&dropped, &self.tour].map(|tour| {
            let mut sites: Vec<u32> = tour.iter().map(|stop| stop.site).collect();
            sites.sort_unstable();
            sites
        });
        new.iter()
            .filter(|site| old.binary_search(site).is_err())
            .for_each(|&site| self.count(site, 1));
        old.iter()
            .filter(|site| new.binary_search(site).is_err())
            .for_each(|&site| self.count(site, -1));
    }

    /// A slightly longer tour is accepted too, less so as the trials go on.
    fn improve(&mut self, limit: Limit) {
        self.drop_needless();
        self.untangle(&[]);
        let (mut best, mut least) = (self.tour.clone(), self.cost());
        let trials = TRIALS_IN_A_ROUND + 8 * self.tour.len();
        for trial in (0..trials).take_while(|_| !limit.is_reached()) {
            if self.tour.len() < 2 {
                break;
            }
            let (before, cost) = (self.tour.clone(), self.cost());
            self.ruin();
            self.complete(limit);
            self.drop_needless();
            self.untangle(&before);
            let patience = 0.2 * (1.0 - trial as f32 / trials as f32) * self.random.f32();
            if self.cost() > cost * (1.0 + patience / before.len() as f32) {
                self.restore(before);
            } else if self.cost() < least {
                (best, least) = (self.tour.clone(), self.cost());
            }
        }
        self.restore(best);
    }
}
