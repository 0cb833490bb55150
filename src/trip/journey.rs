//! Plans a whole trip: the order of its stops, and a section from each to the next.

use std::sync::OnceLock;

use super::Course;
use super::fastest::fastest;
use super::reliable::reliable;
use super::safest::safest;
use super::stations::Stations;
use super::timing::{Timing, direction};
use super::tour::{Costs, MOST_EXACT_STOPS, exact_order, good_order};
use super::{Objective, Route, Trip};
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::Units;
use crate::parallel;
use crate::path::{Path, PathFinder, RouteError};
use crate::robot::Robot;

const MOST_STOPS: usize = 1000;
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
        let mm = match self.paths.map().units {
            Some(units) => units.millimetres(),
            None if trip.objective == Objective::Fastest => {
                return Err(Units::missing("the fastest route").into());
            }
            None => ASSUMED_SIZE_MM / self.paths.free_space().frame(&trip.stops).extent(),
        };
        let timing =
            Timing { robot, mm, heading: Some(trip.heading), end_heading: trip.end_heading };
        let route = self.plan_timed(trip, timing)?;
        if trip.objective != Objective::Fastest || (trip.stops.len() == 1 && !trip.come_home) {
            return Ok(route);
        }
        // Each section is the fastest from where the last left off, which the whole need not be.
        let shortest =
            self.plan_timed(&Trip { objective: Objective::Shortest, ..trip.clone() }, timing)?;
        Ok(if shortest.seconds() < route.seconds() { shortest } else { route })
    }

    fn plan_timed(&self, trip: &Trip, timing: Timing) -> Result<Route, RouteError> {
        let order = if trip.best_order {
            self.best_order(trip, timing)?
        } else {
            (0..trip.stops.len()).collect()
        };
        let goals: Vec<Point> = order
            .iter()
            .map(|&stop| trip.stops[stop])
            .chain(trip.come_home.then_some(trip.start))
            .collect();
        let (mut from, mut heading, mut sections) = (trip.start, timing.heading, Vec::new());
        for (number, &to) in goals.iter().enumerate() {
            let end_heading = timing.end_heading.filter(|_| number + 1 == goals.len());
            let section = self.section(
                trip,
                trip.objective,
                [from, to],
                Timing { heading, end_heading, ..timing },
            )?;
            (from, heading) = (to, Connection::of(&section, 0.0).arriving.or(heading));
            sections.push(section);
        }
        let optimal = trip.best_order.then_some(trip.stops.len() <= MOST_EXACT_STOPS);
        let Trip { heading, end_heading, pause, .. } = *trip;
        let course = Course { sections, heading, end_heading, stops: order.len(), pause };
        let route = match trip.objective {
            Objective::Reliable => reliable(&self.paths, &course, timing.robot, trip.risk, false)?,
            _ => Route::along(&self.paths, &course, timing.robot),
        };
        // The order is the shortest route's, which the room and the fixes may have made second best.
        let proven = trip.objective != Objective::Reliable || trip.stops.len() == 1;
        Ok(route.in_order(order, optimal.map(|optimal| optimal && proven)))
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

    /// Indices into the trip's stops.
    fn best_order(&self, trip: &Trip, timing: Timing) -> Result<Vec<usize>, RouteError> {
        let places = [&[trip.start], &trip.stops[..]].concat();
        let exact = trip.stops.len() <= MOST_EXACT_STOPS;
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
        };
        Ok(if exact { exact_order(&table) } else { good_order(&table) }
            .into_iter()
            .map(|place| place - 1)
            .collect())
    }
}

fn check(trip: &Trip) -> Result<(), InputError> {
    let refuse = |cause: String, help: &str| Err(InputError::new(cause, help));
    if !(1..=MOST_STOPS).contains(&trip.stops.len()) {
        refuse(
            format!("the trip has {} stops", trip.stops.len()),
            &format!("give from 1 to {MOST_STOPS}"),
        )
    } else if !(0.0..=LONGEST_PAUSE).contains(&trip.pause) {
        refuse(
            format!("{} is not a pause", trip.pause),
            &format!("give from 0 to {LONGEST_PAUSE} seconds"),
        )
    } else if !trip.end_heading.into_iter().chain([trip.heading]).all(f64::is_finite) {
        refuse("a heading is not a finite number".to_owned(), "give it in degrees")
    } else {
        Ok(())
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
        self.rows.len() - 1
    }

    fn travel(&self, from: usize, to: usize) -> f64 {
        let way = self.between(from, to);
        match self.timing {
            Some(timing) if from == 0 => way.cost + timing.turn(timing.heading, way.leaving),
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
