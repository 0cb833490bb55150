//! Coastal navigation: ways across a wide floor that keep a wall in earshot for as long as they can.

use crate::geometry::{Point, Segment, chain_length, edges, legs};
use crate::path::{Path, PathFinder};

/// How far from a wall the robot follows it: clear of clutter, and within any sonar's reach.
pub(super) const STANDOFF_MM: f64 = 600.0;
/// Farther than this from every wall, the robot hears none.
const OPEN_FLOOR_MM: f64 = 1500.0;
/// Places at which to leave the wall are alike if they are nearer to each other than this.
const ALIKE_MM: f64 = 1500.0;
const MAX_WAYS: usize = 3;

/// Whether some of `section` is out of earshot of every wall, on a map whose unit is `mm` long.
pub(super) fn crosses_open_floor(paths: &PathFinder, section: &Path, mm: f64) -> bool {
    let mut samples = legs(section.points())
        .flat_map(|leg| [0.25, 0.5, 0.75, 1.0].map(|share| leg.from.lerp(leg.to, share)));
    samples.any(|at| paths.free_space().wall_distance(at) * mm > OPEN_FLOOR_MM)
}

/// Ways with the ends of `section` that go to the nearest wall, follow it, and leave it where it
/// is nearest to the end. `coast` is for a disc of the standoff. The shortest comes first.
pub(super) fn coastal_ways(
    paths: &PathFinder,
    coast: &PathFinder,
    section: &Path,
    mm: f64,
) -> Vec<Path> {
    let (from, to) = (section.points()[0], section.points()[section.points().len() - 1]);
    let gap = |edge: &Segment| edge.distance_to_point(from);
    let nearest_gap =
        |ring: &[Point]| edges(ring).map(|edge| gap(&edge)).fold(f64::INFINITY, f64::min);
    let rings = coast.centre_space().rings();
    let Some(ring) = rings.into_iter().min_by(|a, b| nearest_gap(a).total_cmp(&nearest_gap(b)))
    else {
        return Vec::new();
    };
    let shore: Vec<Segment> = edges(ring).collect();
    let entry =
        (0..shore.len()).min_by(|&a, &b| gap(&shore[a]).total_cmp(&gap(&shore[b]))).unwrap_or(0);

    let leaves_at = |edge: usize| shore[edge].nearest_point(to);
    let mut by_nearness: Vec<usize> = (0..shore.len()).collect();
    by_nearness.sort_by(|&a, &b| leaves_at(a).distance(to).total_cmp(&leaves_at(b).distance(to)));
    let mut exits: Vec<usize> = Vec::new();
    for edge in by_nearness {
        let is_new =
            exits.iter().all(|&other| leaves_at(other).distance(leaves_at(edge)) * mm > ALIKE_MM);
        if is_new && exits.len() < MAX_WAYS {
            exits.push(edge);
        }
    }

    let way = |exit: usize| {
        let count = shore.len();
        let onwards =
            (0..(exit + count - entry) % count).map(|step| shore[(entry + step) % count].to);
        let backwards = (0..(entry + count - exit) % count)
            .map(|step| shore[(entry + count - step) % count].from);
        let [start, end] = [shore[entry].nearest_point(from), leaves_at(exit)].map(Point::flushed);
        let [onwards, backwards] = [onwards.collect::<Vec<_>>(), backwards.collect()]
            .map(|corners| [vec![start], corners, vec![end]].concat());
        let along =
            if chain_length(&onwards) <= chain_length(&backwards) { onwards } else { backwards };
        let (to_wall, from_wall) =
            (paths.shortest(from, start).ok()?, paths.shortest(end, to).ok()?);
        let mut points = [to_wall.points(), &along, from_wall.points()].concat();
        points.dedup();
        Some(Path::through(points))
    };
    let mut ways: Vec<Path> = exits.into_iter().filter_map(way).collect();
    ways.sort_by(|a, b| a.length().total_cmp(&b.length()));
    ways
}
