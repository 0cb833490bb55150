//! Chooses the order of a trip's stops, and says whether it is proved to be the best.

use std::collections::HashMap;

use super::order_search::OrderSearch;
use super::stage::{Destination, StagePlanner};
use super::timing::{Timing, end_headings};
use super::tour::{Costs, MAX_EXACT_STOPS, exact_order, good_order};
use super::{Objective, Visit};
use crate::geometry::Point;
use crate::parallel;
use crate::path::{Path, RouteError};

/// The cost of a way that does not exist. It is far above that of any route, and finite so that
/// orders can still be compared.
const NO_WAY: f64 = 1e30;

pub(super) struct Order {
    /// Indices into the trip's stops.
    pub stops: Vec<usize>,
    /// Whether the trip would be no shorter, or for `fastest` no quicker, in any other order.
    pub is_optimal: bool,
}

pub(super) fn best_order(planner: StagePlanner) -> Result<Order, RouteError> {
    let trip = planner.trip;
    let places = std::iter::once(&trip.start).chain(&trip.stops);
    let gates = places.map(|&place| planner.gate(place)).collect::<Result<Vec<_>, _>>()?;
    if trip.stops.len() == 1 {
        return Ok(Order { stops: vec![0], is_optimal: true });
    }
    let by_pairs = order_by_pairs(planner, &gates)?;
    // The way that each leg is driven, and the heading on which a later lap begins, change the time
    // but are not counted.
    let counts_all = match trip.objective {
        Objective::Shortest => true,
        Objective::Fastest => !trip.reverse && trip.laps == 1,
        Objective::Safest | Objective::Any | Objective::Reliable => false,
    };
    // Pairs tell nothing of steps, of turns to a stop's heading, or of the way out of the margin.
    let has_drives = trip.visits.iter().any(Visit::drives);
    let has_turns = trip.visits.iter().any(|visit| visit.heading.is_some() || visit.moves());
    let is_in_margin = gates[0] != trip.start || gates[1..] != trip.stops;
    let pairs_miss_a_detail = is_in_margin || (has_turns && planner.is_timed());
    let is_small = trip.stops.len() <= MAX_EXACT_STOPS;
    let needs_search = has_drives || (pairs_miss_a_detail && counts_all && is_small);
    if !needs_search {
        return Ok(Order { stops: by_pairs, is_optimal: counts_all && is_small });
    }
    // A search plans thousands of stages, so it takes the shortest in place of slower kinds.
    let objective = if counts_all && is_small { planner.objective } else { Objective::Shortest };
    Ok(match OrderSearch::new(StagePlanner { objective, ..planner }).best(&by_pairs) {
        Some(stops) => Order { stops, is_optimal: counts_all },
        None => {
            let search =
                OrderSearch::new(StagePlanner { objective: Objective::Shortest, ..planner });
            Order { stops: search.improved(by_pairs), is_optimal: false }
        }
    })
}

/// The order by a table of the ways between each two places. `gates` are those of the start and of
/// the stops.
fn order_by_pairs(planner: StagePlanner, gates: &[Point]) -> Result<Vec<usize>, RouteError> {
    let trip = planner.trip;
    let exact = trip.stops.len() <= MAX_EXACT_STOPS;
    // Every order passes the same narrowest place, so the safest is the shortest of safe routes.
    let objective = if exact { planner.objective } else { Objective::Shortest };
    let planner = StagePlanner { objective, ..planner };
    let open = Timing { heading: None, end_heading: None, ..planner.timing };
    let has_drives = trip.visits.iter().any(Visit::drives);
    let connect = |from: Point, to: Point| match planner.section([from, to], open) {
        Ok(path) if planner.is_timed() => Ok(Connection::of(&path, open.seconds(path.points()))),
        Ok(path) => Ok(Connection::of(&path, path.length())),
        // A step may lead through a gap that is too narrow for a route.
        Err(RouteError::NoRoute(..)) if has_drives => {
            Ok(Connection { cost: NO_WAY, ..Connection::default() })
        }
        Err(error) => Err(error),
    };
    let pairs = gates
        .iter()
        .enumerate()
        .flat_map(|(k, &to)| gates[..k].iter().map(move |&from| [from, to]));
    // Threads must not change the answers.
    let _hold = (!exact).then(|| planner.paths.commit_to(pairs));
    let ways = |place: usize| {
        let to_it: Result<Vec<_>, _> =
            gates[..place].iter().map(|&from| connect(from, gates[place])).collect();
        let departure = place.checked_sub(1).and_then(|stop| fixed_departure(planner, stop));
        let onward = departure.map(|from| gates.iter().map(|&to| connect(from, to)).collect());
        Ok::<(_, Option<Vec<_>>), RouteError>((to_it?, onward.transpose()?))
    };
    let all_ways =
        if exact { (0..gates.len()).map(ways).collect() } else { parallel::map(gates.len(), ways) };
    let mut table = Connections {
        rows: Vec::new(),
        departures: HashMap::new(),
        timing: planner.is_timed().then_some(planner.timing),
        come_home: trip.come_home,
        keep_last: trip.keep_last,
    };
    for (place, ways) in all_ways.into_iter().enumerate() {
        let (to_it, onward) = ways?;
        table.rows.push(to_it);
        table.departures.extend(onward.map(|onward| (place, onward)));
    }
    let places = if exact { exact_order(&table) } else { good_order(&table) };
    let last = trip.keep_last.then_some(trip.stops.len() - 1);
    Ok(places.into_iter().map(|place| place - 1).chain(last).collect())
}

/// The gate at which a stop's steps leave the robot however it came, unless they end at the stop.
fn fixed_departure(planner: StagePlanner, stop: usize) -> Option<Point> {
    let heading = planner.trip.visits.get(stop)?.heading?;
    let (halt, end) =
        planner.halt(Destination { stop: Some(stop), ends_the_lap: false }, heading).ok()?;
    if end.position() == halt.at { None } else { planner.gate(end.position()).ok() }
}

/// The way from one place to another. It has no headings if they are the same point.
#[derive(Debug, Default, Clone, Copy)]
struct Connection {
    cost: f64,
    leaving: Option<f64>,
    arriving: Option<f64>,
}

impl Connection {
    fn of(path: &Path, cost: f64) -> Self {
        let [leaving, arriving] = end_headings(path);
        Self { cost, leaving, arriving }
    }
}

struct Connections<'a> {
    /// By place, the ways to it from those with a lower number.
    rows: Vec<Vec<Connection>>,
    /// For a stop whose steps end elsewhere, the ways from there to every place.
    departures: HashMap<usize, Vec<Connection>>,
    /// Set where turns count.
    timing: Option<Timing<'a>>,
    come_home: bool,
    /// The last stop is then the end, as far as the order goes.
    keep_last: bool,
}

impl Connections<'_> {
    fn between(&self, from: usize, to: usize) -> Connection {
        let end = if self.come_home { 0 } else { from };
        let to = if to == self.rows.len() { end } else { to };
        if let Some(ways) = self.departures.get(&from).filter(|_| from != to) {
            return ways[to];
        }
        match from.cmp(&to) {
            std::cmp::Ordering::Less => self.rows[to][from],
            std::cmp::Ordering::Equal => Connection::default(),
            std::cmp::Ordering::Greater => {
                let (Connection { cost, leaving, arriving }, about) =
                    (self.rows[from][to], |heading| heading + 180.0);
                Connection { cost, leaving: arriving.map(about), arriving: leaving.map(about) }
            }
        }
    }
}

impl Costs for Connections<'_> {
    fn stops(&self) -> usize {
        self.rows.len() - 1 - usize::from(self.keep_last)
    }

    fn travel(&self, from: usize, to: usize) -> f64 {
        let way = self.between(from, to);
        match self.timing {
            Some(timing) if from == 0 => way.cost + timing.turn(timing.heading, way.leaving),
            Some(_) if self.keep_last && to + 1 == self.rows.len() => {
                way.cost + self.turn(from, to, to + 1)
            }
            Some(timing) if to == self.rows.len() => {
                way.cost + timing.turn(way.arriving, timing.end_heading)
            }
            _ => way.cost,
        }
    }

    fn turn(&self, from: usize, at: usize, to: usize) -> f64 {
        let parked = self
            .timing
            .filter(|_| to == self.rows.len() && !self.come_home)
            .and_then(|timing| timing.end_heading);
        self.timing.map_or(0.0, |timing| {
            timing.turn(self.between(from, at).arriving, self.between(at, to).leaving.or(parked))
        })
    }
}
