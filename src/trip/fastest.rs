//! The route that takes the least time.
//!
//! A* over (station, arriving edge) finds the fastest chain that turns only at stations. It and
//! the shortest path are then polished, and the faster is kept. On a large map the search keeps
//! near the shortest path, and to the best arrivals at each distance from the goal.

use std::sync::OnceLock;

use super::polish::polish;
use super::stations::Stations;
use super::timing::{Timing, direction};
use crate::geometry::{Mesh, Point, Position, Segment, chain_length};
use crate::path::{Path, PathFinder, Queue, RouteError};

/// A chain this much slower than the shortest path may still polish up faster.
const WORTH_POLISHING: f64 = 1.1;
/// Beyond those that the shortest path needs, so many stations are considered.
const SPARE_STATIONS: usize = 15_000;
/// After so many arrivals, each band of distance from the goal takes only so many in all.
const FREE_ARRIVALS: usize = 3000;
const BANDS: usize = 200;
const ARRIVALS_IN_A_BAND: usize = 40;

pub(super) fn fastest(
    paths: &PathFinder,
    stations: &OnceLock<Stations>,
    from: Point,
    to: Point,
    timing: Timing,
) -> Result<Path, RouteError> {
    let shortest = paths.shortest(from, to)?.points().to_vec();
    let mesh = paths.centre_space().mesh();
    let stations = stations.get_or_init(|| Stations::new(mesh));
    let limit = WORTH_POLISHING * timing.seconds(&shortest);
    let searched = search(
        mesh,
        stations,
        [&paths.enter(from)?, &paths.enter(to)?],
        timing,
        [chain_length(&shortest), limit],
    );
    let clear = |from, to| paths.free_space().is_clear(Segment::new(from, to), paths.radius());
    let [shortest, searched] =
        [Some(shortest), searched.map(|points| paths.with_ends(from, points, to))]
            .map(|chain| chain.map(|chain| polish(chain, timing, clear)));
    let best = shortest
        .into_iter()
        .chain(searched)
        .min_by(|a, b| timing.seconds(a).total_cmp(&timing.seconds(b)));
    best.map(Path::straightened).ok_or(RouteError::NoRoute(from, to))
}

/// The robot at rest on a station, or on the start or goal.
#[derive(Clone, Copy)]
struct Arrival {
    at: Point,
    heading: Option<f64>,
    seconds: f64,
    /// An index into the settled arrivals.
    previous: Option<usize>,
}

/// Where a queued leg ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Goal,
    Station(u32),
}

/// The fastest chain over the stations, if it takes at most `limit` seconds. `shortest` is the
/// length of the shortest path.
pub(crate) fn search(
    mesh: &Mesh,
    stations: &Stations,
    [start, goal]: [&Position; 2],
    timing: Timing,
    [shortest, limit]: [f64; 2],
) -> Option<Vec<Point>> {
    let points = stations.points();
    let mut sees_goal = vec![false; points.len()];
    let last = stations.seen_from_point(mesh, goal);
    last.iter().for_each(|&id| sees_goal[id as usize] = true);
    let first = stations.seen_from_point(mesh, start);
    // Time is concave in distance, so no chain beats one drive as long as the shortest path.
    let mut spare = SPARE_STATIONS;
    let distances = stations.distances(mesh, (goal.point, &last), start.point, |length| {
        spare -= usize::from(length > shortest);
        spare > 0 && timing.robot.drive_seconds(length * timing.mm) <= limit
    });
    let to_goal: Vec<f64> =
        distances.iter().map(|distance| timing.robot.drive_seconds(distance * timing.mm)).collect();

    let mut settled =
        vec![Arrival { at: start.point, heading: timing.heading, seconds: 0.0, previous: None }];
    let mut settled_at: Vec<Vec<Arrival>> = vec![Vec::new(); points.len()];
    let mut queue = Queue::new();
    let drive = |settled: &[Arrival], from: usize, at: Point| {
        let here = settled[from];
        let heading = if at == here.at { here.heading } else { Some(direction(here.at, at)) };
        let seconds = here.seconds + timing.turn(here.heading, heading) + timing.drive(here.at, at);
        Arrival { at, heading, seconds, previous: Some(from) }
    };
    // An arrival is useless if an earlier one could have turned to its heading in time.
    let beaten = |rivals: &[Arrival], new: &Arrival| {
        rivals
            .iter()
            .any(|rival| rival.seconds + timing.turn(rival.heading, new.heading) <= new.seconds)
    };

    // By band: its arrivals, and the least distance of one. A nearer one is always taken.
    let mut bands = [(0, f64::INFINITY); BANDS];
    let band =
        |id: u32| ((distances[id as usize] / shortest * BANDS as f64) as usize).min(BANDS - 1);
    let is_crowded = |bands: &[(usize, f64)], settled: usize, id: u32| {
        let (count, nearest) = bands[band(id)];
        settled > FREE_ARRIVALS && count >= ARRIVALS_IN_A_BAND && distances[id as usize] >= nearest
    };

    let (mut onward, mut can_finish) = (&first[..], mesh.sees(start, goal.point));
    loop {
        let from = settled.len() - 1;
        if can_finish {
            let end = drive(&settled, from, goal.point);
            queue.push(
                end.seconds + timing.turn(end.heading, timing.end_heading),
                (End::Goal, from),
            );
        }
        for &id in onward {
            if to_goal[id as usize] > limit || is_crowded(&bands, from, id) {
                continue;
            }
            let next = drive(&settled, from, points[id as usize]);
            let estimate = next.seconds + to_goal[id as usize];
            if estimate <= limit && !beaten(&settled_at[id as usize], &next) {
                queue.push(estimate, (End::Station(id), from));
            }
        }
        let (id, arrival) = loop {
            let (_, (end, from)) = queue.pop().filter(|&(estimate, _)| estimate <= limit)?;
            let End::Station(id) = end else {
                let chain = std::iter::successors(Some(from), |&at| settled[at].previous);
                let mut chain: Vec<Point> =
                    [goal.point].into_iter().chain(chain.map(|at| settled[at].at)).collect();
                chain.reverse();
                return Some(chain);
            };
            if is_crowded(&bands, settled.len(), id) {
                continue;
            }
            let arrival = drive(&settled, from, points[id as usize]);
            if !beaten(&settled_at[id as usize], &arrival) {
                let (count, nearest) = &mut bands[band(id)];
                (*count, *nearest) = (*count + 1, nearest.min(distances[id as usize]));
                break (id as usize, arrival);
            }
        };
        settled.push(arrival);
        settled_at[id].push(arrival);
        (onward, can_finish) = (stations.seen_from(mesh, id), sees_goal[id]);
    }
}
