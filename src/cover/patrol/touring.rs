//! The shortest closed route through a start that sees all of a polygon without holes.
//!
//! It visits the pockets of the essential cuts in their order round the polygon. Going from cut to
//! cut, this finds the length of the best route so far to every point of the cut. That is a convex
//! function, and piece by piece the distance from one source: a corner, or its image in the cuts
//! that the route bounced off. Which pocket comes first is not known, so all k are tried: k²
//! functions. They hold to eleven digits of the map's size.
//! Source: Chin and Ntafos, "Shortest Watchman Routes in Simple Polygons", 1991; Dror, Efrat, Lubiw
//! and Mitchell, "Touring a Sequence of Polygons", 2003.

use super::cuts::{Cut, essential_cuts};
use super::geodesic::{Spot, Tree};
use crate::cover::Limit;
use crate::geometry::{Bounds, Point, Segment, Side, chain_length, orientation};

const PRECISION: f64 = 1e-11;
const MAX_HALVINGS: u32 = 44;
/// For one cut. Only a map whose detail is lost in rounding needs more.
const MAX_TRIALS: u32 = 20_000;

/// The route, and whether every order was tried. None if not even one could be finished.
pub(super) fn shortest_tour(tree: &Tree, start: Spot, limit: Limit) -> Option<(Vec<Point>, bool)> {
    let cuts = essential_cuts(tree, start);
    let bounds = tree.mesh.points().iter().fold(Bounds::at(start.at), |all, &p| all.with(p));
    let rounding = bounds.min.magnitude().max(bounds.max.magnitude()) * 64.0 * f64::EPSILON;
    let tolerance = (PRECISION * bounds.extent()).max(rounding);

    // The nearest pocket is the likeliest to come first or last, in case time runs out.
    let distances: Vec<f64> =
        cuts.iter().map(|cut| chain_length(&tree.path(start, cut.ends[0]))).collect();
    let detour = |first: usize| distances[first] + distances[(first + cuts.len() - 1) % cuts.len()];
    let mut firsts: Vec<usize> = (0..cuts.len()).collect();
    firsts.sort_by(|&a, &b| detour(a).total_cmp(&detour(b)));

    let mut best = cuts.is_empty().then(|| vec![start.at]);
    for first in firsts {
        let mut tour = Tour { tree, start, tolerance, fronts: Vec::new() };
        let stop = || if best.is_some() { limit.is_reached() } else { limit.is_cancelled() };
        for cut in cuts[first..].iter().chain(&cuts[..first]) {
            let Some(front) = tour.front(cut, &stop) else { return best.map(|best| (best, false)) };
            tour.fronts.push(front);
        }
        let route = tour.route();
        if best.as_ref().is_none_or(|best| chain_length(&route) < chain_length(best) - tolerance) {
            best = Some(route);
        }
    }
    best.map(|best| (best, true))
}

/// The distance from a source that is beside a cut, plus the length of the route to the source.
#[derive(Debug, Clone, Copy)]
struct Wave {
    /// How far along the cut the source is, and how far from its line.
    source: Point,
    delay: f64,
}

impl Wave {
    fn at(self, along: f64) -> f64 {
        self.delay + self.source.distance(Point::new(along, 0.0))
    }

    /// Where this wave would hand over to the next, if none came between them.
    fn handover(self, next: Self, [mut low, mut high]: [f64; 2], tolerance: f64) -> f64 {
        let lead = |along: f64| self.at(along) - next.at(along);
        let (first, last) = (lead(low), lead(high));
        if first * last < 0.0 && first.abs().min(last.abs()) > tolerance {
            for _ in 0..52 {
                let middle = low.midpoint(high);
                *(if lead(middle) * first > 0.0 { &mut low } else { &mut high }) = middle;
            }
            return low;
        }
        // Waves that do not cross touch, in line with both sources.
        let (a, b) = (self.source, next.source);
        let along = a.x + (b.x - a.x) * a.y / (a.y - b.y);
        if along.is_nan() { high } else { along.max(low).min(high) }
    }
}

/// The best lengths along one cut, for routes that have visited all pockets before it.
struct Front<'a> {
    cut: &'a Cut,
    /// Each with the stretch of the cut that it holds for.
    waves: Vec<([f64; 2], Wave)>,
}

/// The best route to a point.
struct Arrival {
    length: f64,
    /// Where its last leg seems to come from.
    source: Point,
    /// The last cut that it must go out of its way for, and how far along.
    touch: Option<(usize, f64)>,
}

struct Tour<'a> {
    tree: &'a Tree<'a>,
    start: Spot,
    tolerance: f64,
    fronts: Vec<Front<'a>>,
}

fn beside(cut: &Cut, point: Point) -> Point {
    let offset = point - cut.ends[0].at;
    Point::new(offset.dot(cut.direction), offset.cross(cut.direction).abs())
}

impl<'a> Tour<'a> {
    /// Halves the next cut until the waves at the ends of each stretch account for all of it.
    fn front(&self, cut: &'a Cut, stop: &impl Fn() -> bool) -> Option<Front<'a>> {
        let wave_at = |along: f64| {
            let spot = cut.spot(self.tree.mesh, along);
            let Arrival { length, source, .. } = self.arrival(self.fronts.len(), spot);
            Wave { source: beside(cut, source), delay: length - source.distance(spot.at) }
        };
        let agree = |a: Wave, b: Wave, at: f64| (a.at(at) - b.at(at)).abs() <= self.tolerance;
        // Two waves can cross at the true value and yet be wrong just beside it.
        let holds = |wave: Wave, [low, high]: [f64; 2]| {
            let mut probes =
                [0.5, 0.999, 0.001].into_iter().map(|share| low + (high - low) * share);
            high == low || probes.all(|along| agree(wave, wave_at(along), along))
        };
        let mut trials = 0..MAX_TRIALS;
        let mut waves: Vec<([f64; 2], Wave)> = Vec::new();
        let marks: Vec<_> = self.marks(cut).into_iter().map(|at| (at, wave_at(at))).collect();
        let stretch = |two: &[(f64, Wave)]| ([two[0].0, two[1].0], [two[0].1, two[1].1], 0);
        let mut pending: Vec<_> = marks.windows(2).rev().map(stretch).collect();
        while let Some(([low, high], [first, last], halvings)) = pending.pop() {
            if stop() || trials.next().is_none() {
                return None;
            }
            let change = first.handover(last, [low, high], self.tolerance);
            let parts = [([low, change], first), ([change, high], last)];
            let fits = agree(first, last, change)
                && agree(first, wave_at(change), change)
                && parts.iter().all(|&(stretch, wave)| holds(wave, stretch));
            if !fits && halvings < MAX_HALVINGS {
                let (middle, wave) = (low.midpoint(high), wave_at(low.midpoint(high)));
                pending.push(([middle, high], [wave, last], halvings + 1));
                pending.push(([low, middle], [first, wave], halvings + 1));
                continue;
            }
            for ([low, high], wave) in parts {
                let probes = [low, low.midpoint(high), high];
                match waves.last_mut() {
                    Some((stretch, kept)) if probes.iter().all(|&at| agree(*kept, wave, at)) => {
                        stretch[1] = high;
                    }
                    _ => waves.push(([low, high], wave)),
                }
            }
        }
        Some(Front { cut, waves })
    }

    /// The ends of a cut, and both sides of where it crosses earlier ones. Between two marks no
    /// wave holds twice, which is why the waves at the ends of a stretch can speak for it.
    fn marks(&self, cut: &Cut) -> Vec<f64> {
        let chord = |cut: &Cut| Segment::new(cut.ends[0].at, cut.ends[1].at);
        let mut marks = vec![0.0, cut.length()];
        for other in self.fronts.iter().map(|front| front.cut) {
            if chord(other).distance(chord(cut)) <= self.tolerance {
                let offset = other.ends[0].at - cut.ends[0].at;
                let along = offset.cross(other.direction) / cut.direction.cross(other.direction);
                let sides = [-1e-6, 1e-6].map(|share| along + share * cut.length());
                marks.extend(sides.into_iter().filter(|at| (0.0..cut.length()).contains(at)));
            }
        }
        marks.sort_by(f64::total_cmp);
        marks
    }

    /// For routes that visit the first `visited` pockets. Those that hold the spot cost nothing.
    fn arrival(&self, visited: usize, spot: Spot) -> Arrival {
        for (index, front) in self.fronts[..visited].iter().enumerate().rev() {
            let to_corner = self.tree.path(spot, front.cut.ends[0]);
            if !front.cut.pocket_holds(&to_corner) {
                return self
                    .arrival_from(index, [to_corner, self.tree.path(spot, front.cut.ends[1])]);
            }
        }
        let path = self.tree.path(spot, self.start);
        Arrival { length: chain_length(&path), source: path[1], touch: None }
    }

    /// For a spot outside a pocket, given its paths to both ends of the cut.
    fn arrival_from(&self, index: usize, paths: [Vec<Point>; 2]) -> Arrival {
        let Front { cut, waves } = &self.fronts[index];
        let funnel = Funnel::new(&paths, cut.pocket_side, self.tolerance);
        // The best point is where a wave's stretch comes nearest to a line to a funnel's corner.
        let aim = |wave: Wave, corner: Point| {
            let (a, b) = (wave.source, beside(cut, corner));
            if a.y > 0.0 { a.x + (b.x - a.x) * a.y / (a.y + b.y) } else { a.x }
        };
        let mut best = Arrival { length: f64::INFINITY, source: paths[0][0], touch: None };
        for &([low, high], wave) in waves {
            for corner in funnel.corners() {
                let along = aim(wave, corner).max(low).min(high);
                let touch = cut.ends[0].at + cut.direction * along;
                let (rest, bend) = funnel.reach(touch);
                if wave.at(along) + rest < best.length {
                    let image = cut.direction * wave.source.x + cut.inwards() * wave.source.y;
                    let bounces = (low..=high).contains(&aim(wave, paths[0][0]));
                    let source =
                        bend.unwrap_or(if bounces { cut.ends[0].at + image } else { touch });
                    best = Arrival {
                        length: wave.at(along) + rest,
                        source,
                        touch: Some((index, along)),
                    };
                }
            }
        }
        best
    }

    /// The whole route, traced back from its end.
    fn route(&self) -> Vec<Point> {
        let (mut spot, mut visited, mut route) = (self.start, self.fronts.len(), Vec::new());
        while let Some((index, along)) = self.arrival(visited, spot).touch {
            let touch = self.fronts[index].cut.spot(self.tree.mesh, along);
            route.extend(self.tree.path(spot, touch));
            (spot, visited) = (touch, index);
        }
        route.extend(self.tree.path(spot, self.start));
        route.dedup();
        route
    }
}

/// The shortest paths from one point to all points of a cut.
struct Funnel<'a> {
    /// What they all share.
    stem: &'a [Point],
    /// From the end of the stem, the corners towards each end of the cut, and the way they bend.
    chains: [(&'a [Point], f64); 2],
    tolerance: f64,
}

impl<'a> Funnel<'a> {
    fn new(paths: &'a [Vec<Point>; 2], pocket_side: Side, tolerance: f64) -> Self {
        let [a, b] = paths.each_ref().map(|path| &path[..path.len() - 1]);
        let apex = a.iter().zip(b).take_while(|(a, b)| a == b).count() - 1;
        let bend = if pocket_side == Side::Left { 1.0 } else { -1.0 };
        Self { stem: &a[..=apex], chains: [(&a[apex..], bend), (&b[apex..], -bend)], tolerance }
    }

    fn corners(&self) -> impl Iterator<Item = Point> {
        self.chains[0].0.iter().chain(&self.chains[1].0[1..]).copied()
    }

    /// The length of the path to a point of the cut, and its first bend.
    fn reach(&self, point: Point) -> (f64, Option<Point>) {
        let [first, second] = self.chains.map(|(chain, bend)| {
            // A point in line with a leg is as far either way, unless it is on the leg.
            let wraps = |leg: &&[Point]| {
                bend * orientation(leg[0], leg[1], point) > self.tolerance * leg[0].distance(leg[1])
            };
            &chain[..=chain.windows(2).take_while(wraps).count()]
        });
        let chain = if first.len() > 1 { first } else { second };
        let last_leg = chain[chain.len() - 1].distance(point);
        let length = chain_length(self.stem) + chain_length(chain) + last_leg;
        (length, self.stem.get(1).or(chain.get(1)).copied())
    }
}
