//! Moves a path's bends until each leg has the room that its uncertainty needs.
//!
//! A pattern search on the seconds that the path takes plus a price on its chance of touching.
//! Only that price is approximate: every leg is clear for the planner's disc, exactly.

use super::deadline::Deadline;
use super::surroundings::Surroundings;
use crate::geometry::{Point, Segment, chain_length, legs};
use crate::localization::PositionCovariance;
use crate::path::PathFinder;
use crate::trip::timing::{Timing, direction};

/// A leg's hazard is the sum of those of pieces of at most this many mm.
const PIECE_MM: f64 = 700.0;
const MAX_PIECES: f64 = 12.0;
const STEPS_MM: [f64; 5] = [160.0, 64.0, 28.0, 12.0, 5.0];
const MAX_PASSES: usize = 5;
/// A gain of fewer seconds is not worth another pass.
const MIN_GAIN: f64 = 0.002;
/// Seconds for each mm that an anchored bend moves: more than it could save by cutting a corner.
const ANCHOR_PRICE: f64 = 0.02;

pub(super) struct Shaper<'a> {
    pub surroundings: &'a Surroundings<'a>,
    pub paths: &'a PathFinder,
    pub timing: Timing<'a>,
    /// Seconds for a certain touch.
    pub price: f64,
    /// At even steps from the start to the end.
    pub covariances: &'a [PositionCovariance],
    pub deadline: Deadline<'a>,
}

/// A path under improvement, in the map's units.
struct Draft<'a> {
    shaper: &'a Shaper<'a>,
    points: Vec<Point>,
    /// Each point's share of the way, which gives its uncertainty.
    shares: Vec<f64>,
    anchors: Option<Vec<Point>>,
}

impl Shaper<'_> {
    /// The better path and its cost. Anchored bends stay, and move only as far as they must.
    pub fn improve(&self, points: &[Point], anchored: bool) -> (Vec<Point>, f64) {
        let length = chain_length(points);
        if length == 0.0 {
            return (points.to_vec(), 0.0);
        }
        let shares =
            (1..=points.len()).map(|count| chain_length(&points[..count]) / length).collect();
        let mut draft = Draft {
            shaper: self,
            points: points.to_vec(),
            shares,
            anchors: anchored.then(|| points.to_vec()),
        };
        for step in STEPS_MM.map(|mm| mm / self.timing.mm) {
            for _ in 0..MAX_PASSES {
                let moved = (1..draft.points.len() - 1)
                    .take_while(|_| !self.deadline.has_passed())
                    .filter(|&bend| draft.nudge(bend, step))
                    .count();
                if (anchored || !draft.restructure(step)) && moved == 0 {
                    break;
                }
            }
        }
        let last = draft.points.len() - 1;
        let cost = draft.cost(0, last, &draft.inner(0, last));
        (draft.points, cost)
    }

    fn hazard(&self, leg: Segment, [first, last]: [f64; 2]) -> f64 {
        let pieces = (leg.length() * self.timing.mm / PIECE_MM).ceil().clamp(1.0, MAX_PIECES);
        let at = |piece: f64| leg.from.lerp(leg.to, piece / pieces) * self.timing.mm;
        let of_piece = |piece: f64| {
            let share = first + (last - first) * (piece + 0.75) / pieces;
            let covariance = self.covariances[((share * self.covariances.len() as f64) as usize)
                .min(self.covariances.len() - 1)];
            let nearby_walls = self.surroundings.nearby_walls(
                Segment::new(at(piece), at(piece + 1.0)),
                self.surroundings.horizon(covariance),
                |_| true,
            );
            self.surroundings.hazard(&nearby_walls, covariance)
        };
        (0..pieces as u32).map(f64::from).map(of_piece).sum()
    }
}

impl Draft<'_> {
    fn inner(&self, first: usize, last: usize) -> Vec<(Point, f64)> {
        (first + 1..last).map(|index| (self.points[index], self.shares[index])).collect()
    }

    /// Of the stretch between two of its points, were it to go by `bends`.
    fn cost(&self, first: usize, last: usize, bends: &[(Point, f64)]) -> f64 {
        let Shaper { timing, price, .. } = *self.shaper;
        let end = |index: usize| (self.points[index], self.shares[index]);
        let (points, shares): (Vec<_>, Vec<_>) =
            [&[end(first)], bends, &[end(last)]].concat().into_iter().unzip();
        if legs(&points).any(|leg| leg.from == leg.to) {
            return f64::INFINITY;
        }
        let heading =
            first.checked_sub(1).map(|before| direction(self.points[before], self.points[first]));
        let end_heading =
            self.points.get(last + 1).map(|&after| direction(self.points[last], after));
        let timing = Timing {
            heading: heading.or(timing.heading),
            end_heading: end_heading.or(timing.end_heading),
            ..timing
        };
        let hazards = legs(&points)
            .zip(shares.windows(2))
            .map(|(leg, ends)| self.shaper.hazard(leg, [ends[0], ends[1]]));
        timing.seconds(&points) + price * hazards.sum::<f64>()
    }

    fn is_clear(&self, first: usize, last: usize, bends: &[(Point, f64)]) -> bool {
        let paths = self.shaper.paths;
        let inner = bends.iter().map(|&(at, _)| at);
        let points: Vec<Point> =
            [self.points[first]].into_iter().chain(inner).chain([self.points[last]]).collect();
        points.iter().all(|at| at.in_range())
            && legs(&points).all(|leg| paths.free_space().is_clear(leg, paths.radius()))
    }

    /// Goes from `first` to `last` by the cheapest of `ways`, if that gains anything.
    fn try_ways(&mut self, first: usize, last: usize, ways: &[Vec<(Point, f64)>]) -> bool {
        let cost = |bends: &[(Point, f64)]| {
            let anchors = self.anchors.iter().flat_map(|anchors| &anchors[first + 1..]);
            let moved: f64 = anchors.zip(bends).map(|(anchor, &(at, _))| anchor.distance(at)).sum();
            self.cost(first, last, bends) + ANCHOR_PRICE * moved * self.shaper.timing.mm
        };
        let mut best = (cost(&self.inner(first, last)) - MIN_GAIN, None);
        for way in ways.iter().filter(|way| self.is_clear(first, last, way)) {
            let cost = cost(way);
            if cost < best.0 {
                best = (cost, Some(way));
            }
        }
        let Some(way) = best.1 else { return false };
        self.points.splice(first + 1..last, way.iter().map(|&(at, _)| at));
        self.shares.splice(first + 1..last, way.iter().map(|&(_, share)| share));
        true
    }

    /// Along either leg, or square to it, since the best way often keeps one leg's line.
    fn nudge(&mut self, bend: usize, step: f64) -> bool {
        let at = self.points[bend];
        let along = [bend - 1, bend + 1].map(|other| (self.points[other] - at).unit() * step);
        let moves =
            along.into_iter().flat_map(|way| [way, way.left()]).flat_map(|way| [way, way * -1.0]);
        let ways: Vec<_> =
            moves.map(|way| vec![((at + way).flushed(), self.shares[bend])]).collect();
        self.try_ways(bend - 1, bend + 1, &ways)
    }

    /// Tries a bend more in each leg, a bend less, and one in place of two.
    fn restructure(&mut self, step: f64) -> bool {
        let (mut changed, mut first) = (false, 0);
        while first + 1 < self.points.len() {
            let between = |draft: &Self, index: usize, share: f64, aside: f64| {
                let (from, to) = (draft.points[index], draft.points[index + 1]);
                let at = from.lerp(to, share) + (to - from).unit().left() * (aside * step);
                vec![(
                    at.flushed(),
                    draft.shares[index] + share * (draft.shares[index + 1] - draft.shares[index]),
                )]
            };
            if first + 3 < self.points.len() {
                let ways = [-1.0, -0.4, 0.4, 1.0].map(|aside| between(self, first + 1, 0.5, aside));
                changed |= self.try_ways(first, first + 3, &ways);
            }
            if first + 2 < self.points.len() {
                changed |= self.try_ways(first, first + 2, &[Vec::new()]);
            }
            let ends = [self.shares[first], self.shares[first + 1]];
            let leg = Segment::new(self.points[first], self.points[first + 1]);
            if self.shaper.price * self.shaper.hazard(leg, ends) > 0.5 {
                let places =
                    [0.15, 0.5, 0.85].into_iter().flat_map(|share| [(share, -1.0), (share, 1.0)]);
                let ways: Vec<_> =
                    places.map(|(share, aside)| between(self, first, share, aside)).collect();
                if self.try_ways(first, first + 1, &ways) {
                    (changed, first) = (true, first + 1);
                }
            }
            first += 1;
        }
        changed
    }
}
