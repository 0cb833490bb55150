//! Plans a whole trip: the order of its stops, and a section from each to the next.

use std::sync::OnceLock;

use super::course::Course;
use super::reliable::reliable;
use super::stage::{Stage, StagePlanner};
use super::stations::Stations;
use super::stop_order::best_order;
use super::timing::Timing;
use super::{Objective, Route, Trip};
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::map::Units;
use crate::path::{PathFinder, RouteError};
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
        let planner = StagePlanner {
            paths: &self.paths,
            stations: &self.stations,
            trip,
            timing,
            objective: trip.objective,
        };
        let route = plan_trip(planner)?;
        if trip.objective == Objective::Safest
            && route.order_is_optimal() == Some(false)
            && trip.stops.len() <= MAX_TRIED_STOPS
        {
            return Ok(in_every_order(planner, route));
        }
        if trip.objective != Objective::Fastest || (trip.stops.len() == 1 && !trip.come_home) {
            return Ok(route);
        }
        // Each section is the fastest from where the last left off, which the whole need not be.
        match plan_trip(StagePlanner { objective: Objective::Shortest, ..planner }) {
            Ok(shortest) => {
                let is_optimal = route.order_is_optimal().min(shortest.order_is_optimal());
                let quicker = if shortest.seconds() < route.seconds() { shortest } else { route };
                Ok(quicker.in_order(is_optimal))
            }
            // On its heading of arrival, the steps at a stop may lead into a wall.
            Err(_) => Ok(route),
        }
    }
}

fn plan_trip(planner: StagePlanner) -> Result<Route, RouteError> {
    if !planner.trip.best_order {
        let as_given: Vec<usize> = (0..planner.trip.stops.len()).collect();
        return plan_in_order(planner, &as_given);
    }
    let order = best_order(planner)?;
    Ok(plan_in_order(planner, &order.stops)?.in_order(Some(order.is_optimal)))
}

/// A safest section depends on its direction and on the heading before it, so only trying each
/// order proves one the best.
fn in_every_order(planner: StagePlanner, mut best: Route) -> Route {
    let count = planner.trip.stops.len();
    for code in 0..count.pow(count as u32) {
        let order: Vec<usize> =
            (0..count as u32).map(|place| code / count.pow(place) % count).collect();
        if (0..count).all(|stop| order.contains(&stop))
            && (!planner.trip.keep_last || order[count - 1] == count - 1)
        {
            let other = plan_in_order(planner, &order).ok();
            best =
                other.filter(|other| other.path().length() < best.path().length()).unwrap_or(best);
        }
    }
    best.in_order(Some(true))
}

fn plan_in_order(planner: StagePlanner, order: &[usize]) -> Result<Route, RouteError> {
    let StagePlanner { paths, trip, timing, .. } = planner;
    let (mut pose, mut sections, mut halts) = (planner.start(), Vec::new(), Vec::new());
    for destination in planner.destinations(order) {
        let Stage { section, halt, end } = planner.stage(pose, destination)?;
        sections.push(section);
        halts.push(halt);
        pose = end;
    }
    if trip.laps > 1 && pose.position() != trip.start {
        let cause = "only a trip that ends at its start has laps";
        let error = InputError::new(cause, message!["add ", Setting::ComeHome]);
        return Err(error.of_kind(InputErrorKind::Unsuitable).into());
    }
    let Trip { start, heading, end_heading, reverse, prior, .. } = *trip;
    let course = Course {
        start,
        heading,
        lap: sections.len(),
        sections,
        halts,
        end_heading,
        reverse,
        prior,
    }
    .repeated(trip.laps);
    match trip.objective {
        Objective::Reliable => {
            Ok(reliable(paths, &course, timing.robot, trip.risk, false, Default::default())?)
        }
        _ => Ok(Route::along(paths, &course, timing.robot)),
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
