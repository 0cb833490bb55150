//! Plans a whole trip: the order of its stops, and a section from each to the next.

use std::sync::OnceLock;

use super::course::{Course, Halt};
use super::fastest::fastest;
use super::margin::{gate, led};
use super::reliable::reliable;
use super::safest::safest;
use super::stations::Stations;
use super::timing::{Timing, direction};
use super::tour::{Costs, MAX_EXACT_STOPS, exact_order, good_order};
use super::{Objective, Route, Trip, Visit};
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::Point;
use crate::map::Units;
use crate::parallel;
use crate::path::{Path, PathFinder, RouteError};
use crate::robot::Robot;

const MAX_STOPS: usize = 1000;
const MAX_TRIED_STOPS: usize = 4;
const MAX_LAPS: usize = 100;
const LONGEST_PAUSE: f64 = 3600.0;
/// A map without units is timed as if it were this many millimetres across.
const ASSUMED_SIZE_MM: f64 = 5000.0;

/// Plans routes for a robot on the paths of one disc.
#[derive(Debug)]
pub(crate) struct Router {
    pub paths: PathFinder,
    stations: OnceLock<Stations>,
}

impl Router {
    pub fn new(paths: PathFinder) -> Self {
        Self { paths, stations: OnceLock::new() }
    }

    pub fn plan(&self, trip: &Trip, robot: &Robot) -> Result<Route, RouteError> {
        robot.check()?;
        check(trip)?;
        trip.visits.iter().try_for_each(|visit| visit.check(robot))?;
        let mm = match self.paths.map().units {
            Some(units) => units.millimetres(),
            None if trip.objective == Objective::Fastest => {
                return Err(Units::missing("the fastest route").into());
            }
            None if trip.visits.iter().any(|visit| !visit.steps.is_empty()) => {
                return Err(Units::missing("the steps at a stop").into());
            }
            None => ASSUMED_SIZE_MM / self.paths.free_space().frame(&trip.stops).extent(),
        };
        let timing =
            Timing { robot, mm, heading: Some(trip.heading), end_heading: trip.end_heading };
        let route = self.plan_timed(trip, timing)?;
        if trip.objective == Objective::Safest
            && route.order_is_optimal() == Some(false)
            && trip.stops.len() <= MAX_TRIED_STOPS
        {
            return self.in_every_order(trip, timing, route);
        }
        if trip.objective != Objective::Fastest || (trip.stops.len() == 1 && !trip.come_home) {
            return Ok(route);
        }
        // Each section is the fastest from where the last left off, which the whole need not be.
        let shortest =
            self.plan_timed(&Trip { objective: Objective::Shortest, ..trip.clone() }, timing)?;
        Ok(if shortest.seconds() < route.seconds() { shortest } else { route })
    }

    /// A safest section depends on its direction and on the heading before it, so only trying each
    /// order proves one the best.
    fn in_every_order(
        &self,
        trip: &Trip,
        timing: Timing,
        mut best: Route,
    ) -> Result<Route, RouteError> {
        let count = trip.stops.len();
        for code in 0..count.pow(count as u32) {
            let order: Vec<usize> =
                (0..count as u32).map(|place| code / count.pow(place) % count).collect();
            if (0..count).all(|stop| order.contains(&stop))
                && (!trip.keep_last || order[count - 1] == count - 1)
            {
                let other = self.plan_in_order(trip, &order, timing).ok();
                best = other
                    .filter(|other| other.path().length() < best.path().length())
                    .unwrap_or(best);
            }
        }
        Ok(best.in_order(Some(true)))
    }

    /// The robot's radius in the map's units, if it may stand in its margin.
    fn body(&self, trip: &Trip, timing: Timing) -> Option<f64> {
        (trip.use_margin && self.paths.map().units.is_some())
            .then_some(timing.robot.radius / timing.mm)
    }

    fn plan_timed(&self, trip: &Trip, timing: Timing) -> Result<Route, RouteError> {
        let (paths, body) = (&self.paths, self.body(trip, timing));
        let order = match trip.best_order {
            true => {
                let places = std::iter::once(&trip.start)
                    .chain(&trip.stops)
                    .map(|&place| gate(paths, place, body));
                self.best_order(trip, &places.collect::<Result<Vec<_>, _>>()?, timing)?
            }
            false => (0..trip.stops.len()).collect(),
        };
        self.plan_in_order(trip, &order, timing)
    }

    fn plan_in_order(
        &self,
        trip: &Trip,
        order: &[usize],
        timing: Timing,
    ) -> Result<Route, RouteError> {
        let (paths, mm, body) = (&self.paths, timing.mm, self.body(trip, timing));
        let stops = order.iter().map(|&stop| Halt {
            at: trip.stops[stop],
            stop: Some(stop),
            pause: trip.pause,
            ..Halt::default()
        });
        let goals: Vec<Halt> = stops
            .chain(trip.come_home.then(|| Halt { at: trip.start, ..Halt::default() }))
            .collect();
        let (lap, idle) = (goals.len(), Visit::default());
        let (mut from, mut heading, mut sections, mut halts) =
            (trip.start, trip.heading, Vec::new(), Vec::new());
        for (number, goal) in goals.into_iter().enumerate() {
            let visit = goal.stop.and_then(|stop| trip.visits.get(stop)).unwrap_or(&idle);
            let end_heading = visit.heading.or(timing.end_heading.filter(|_| number + 1 == lap));
            let ends = [gate(paths, from, body)?, gate(paths, goal.at, body)?];
            let section = self.section(
                trip,
                trip.objective,
                ends,
                Timing { heading: Some(heading), end_heading, ..timing },
            );
            let section = section.map_err(|error| match error {
                RouteError::NoRoute(..) => RouteError::NoRoute(from, goal.at),
                other => other,
            })?;
            let arriving = Connection::of(&led(paths, from, &section, goal.at), 0.0)
                .arriving
                .unwrap_or(heading);
            let mut halt = goal.visited(paths, visit, arriving, mm)?;
            if number + 1 < lap {
                halt.back_out(paths, mm);
            }
            (from, heading) = (halt.leaves_from(), halt.last_heading().unwrap_or(arriving));
            sections.push(section);
            halts.push(halt);
        }
        if trip.laps > 1 && from != trip.start {
            return Err(InputError::new(
                "only a trip that ends at its start has laps",
                message!["add ", Setting::ComeHome],
            )
            .of_kind(InputErrorKind::Unsuitable)
            .into());
        }
        // The order is that of bare stops on the shortest route, which may have become second best.
        let is_bare = halts.iter().all(|halt| {
            halt.leaves_from() == halt.at
                && (halt.heading.is_none() || trip.objective != Objective::Fastest)
        });
        let is_exact = is_bare
            && !matches!(trip.objective, Objective::Reliable | Objective::Safest | Objective::Any)
            && !(trip.reverse && trip.objective == Objective::Fastest);
        let optimal = trip.stops.len() == 1 || (is_exact && trip.stops.len() <= MAX_EXACT_STOPS);
        let Trip { start, heading, end_heading, reverse, prior, .. } = *trip;
        let course = Course { start, heading, sections, halts, lap, end_heading, reverse, prior }
            .repeated(trip.laps);
        let route = match trip.objective {
            Objective::Reliable => reliable(paths, &course, timing.robot, trip.risk, false)?,
            _ => Route::along(paths, &course, timing.robot),
        };
        Ok(route.in_order(trip.best_order.then_some(optimal)))
    }

    fn section(
        &self,
        trip: &Trip,
        objective: Objective,
        [from, to]: [Point; 2],
        timing: Timing,
    ) -> Result<Path, RouteError> {
        match objective {
            Objective::Shortest | Objective::Reliable => {
                self.paths.shortest_by(trip.algorithm, from, to)
            }
            Objective::Fastest => fastest(&self.paths, &self.stations, from, to, timing),
            Objective::Safest => safest(&self.paths, from, to, timing),
            Objective::Any => self.paths.any(from, to),
        }
    }

    /// Indices into the trip's stops. `places` are the start and those stops.
    fn best_order(
        &self,
        trip: &Trip,
        places: &[Point],
        timing: Timing,
    ) -> Result<Vec<usize>, RouteError> {
        if trip.keep_last && trip.stops.len() == 1 {
            return Ok(vec![0]);
        }
        let exact = trip.stops.len() <= MAX_EXACT_STOPS;
        // Every order passes the same narrowest place, so the safest is the shortest of safe routes.
        let objective = if exact { trip.objective } else { Objective::Shortest };
        let timed = trip.objective == Objective::Fastest;
        let open = Timing { heading: None, end_heading: None, ..timing };
        let connect = |from: usize, to: usize| {
            let path = self.section(trip, objective, [places[from], places[to]], open)?;
            Ok(Connection::of(
                &path,
                if timed { open.seconds(path.points()) } else { path.length() },
            ))
        };
        let pairs = places
            .iter()
            .enumerate()
            .flat_map(|(k, &to)| places[..k].iter().map(move |&from| [from, to]));
        // Threads must not change the answers.
        let _hold = (!exact).then(|| self.paths.commit_to(pairs));
        let row = |to: usize| {
            (0..to).map(|from| connect(from, to)).collect::<Result<Vec<_>, RouteError>>()
        };
        let rows = if exact {
            (0..places.len()).map(row).collect()
        } else {
            parallel::map(places.len(), row)
        };
        let table = Connections {
            rows: rows.into_iter().collect::<Result<_, _>>()?,
            timing: timed.then_some(timing),
            come_home: trip.come_home,
            keep_last: trip.keep_last,
        };
        Ok(if exact { exact_order(&table) } else { good_order(&table) }
            .into_iter()
            .map(|place| place - 1)
            .chain(trip.keep_last.then_some(trip.stops.len() - 1))
            .collect())
    }
}

fn check(trip: &Trip) -> Result<(), InputError> {
    let refuse = |cause: String, help: &str| Err(InputError::new(cause, help));
    if !(1..=MAX_STOPS).contains(&trip.stops.len()) {
        refuse(
            format!("the trip has {} stops", trip.stops.len()),
            &format!("give from 1 to {MAX_STOPS}"),
        )
    } else if !(0.0..=LONGEST_PAUSE).contains(&trip.pause) {
        refuse(
            format!("{} is not a pause", trip.pause),
            &format!("give from 0 to {LONGEST_PAUSE} seconds"),
        )
    } else if !trip
        .visits
        .iter()
        .filter_map(|visit| visit.heading)
        .chain(trip.end_heading)
        .chain([trip.heading])
        .all(f64::is_finite)
    {
        refuse("a heading is not a finite number".to_owned(), "give it in degrees")
    } else {
        check_laps(trip.laps)
    }
}

pub(crate) fn check_laps(laps: usize) -> Result<(), InputError> {
    match laps {
        1..=MAX_LAPS => Ok(()),
        _ => Err(InputError::new(
            format!("the trip has {laps} laps"),
            format!("give from 1 to {MAX_LAPS}"),
        )),
    }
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
        let points = path.points();
        let heading = |at: usize| {
            (points[at] != points[at + 1]).then(|| direction(points[at], points[at + 1]))
        };
        Self { cost, leaving: heading(0), arriving: heading(points.len() - 2) }
    }
}

struct Connections<'a> {
    /// By place, the ways to it from those with a lower number.
    rows: Vec<Vec<Connection>>,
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
