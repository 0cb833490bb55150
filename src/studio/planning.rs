//! Routes: planned, explained, simulated and exported.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::failure::{Answer, Done, Failure};
use super::import::point;
use super::menu::{Menus, pick};
use super::room::{Onward, Rooms};
use crate::app::{self, Misfit, PatrolRequest, Plan, PlanFailure, Purpose, SimulationRun};
use crate::cover::Limit;
use crate::file::InputError;
use crate::geometry::Point;
use crate::localization::PoseEstimate;
use crate::map::Map;
use crate::motion::{Command, Script};
use crate::navigation::Itinerary;
use crate::path::{Explanation, RouteError};
use crate::simulation::{Collision, Moment, Risk, Track};
use crate::trip::{Fix, Objective, Trip, Visit};

const RISK_RUNS: usize = 200;
const SHOWN_TRACKS: usize = 60;
const PATROL_TIME: Duration = Duration::from_secs(10);

#[derive(Deserialize)]
pub(super) struct PlanRequest {
    pub room: u64,
    start: [f64; 2],
    #[serde(default)]
    heading: f64,
    #[serde(default)]
    stops: Vec<[f64; 2]>,
    #[serde(default)]
    objective: Objective,
    #[serde(default)]
    best_order: bool,
    #[serde(default)]
    come_home: bool,
    end_heading: Option<f64>,
    #[serde(default)]
    pause: f64,
    /// Whether to patrol from the start, in place of visiting the stops.
    #[serde(default)]
    patrol: bool,
    range: Option<f64>,
    /// For the stop of the same index.
    #[serde(default)]
    visits: Vec<VisitRequest>,
    #[serde(default)]
    keep_last: bool,
    #[serde(default)]
    reverse: bool,
    risk: Option<f64>,
    /// The end of a run, to go on from in place of `start`.
    pub onward: Option<u64>,
    /// Whether to go on with the stops that are left of that run's trip, in place of `stops`.
    #[serde(default)]
    rest: bool,
}

#[derive(Deserialize)]
struct VisitRequest {
    heading: Option<f64>,
    /// Lines of a motion script.
    steps: Vec<String>,
}

impl VisitRequest {
    fn parsed((visit, number): (&Self, usize)) -> Result<Visit, InputError> {
        let steps = visit.steps.iter().map(|line| line.parse()).collect::<Result<_, InputError>>();
        let placed = |error: InputError| error.after(format!("at stop {number}, "));
        Ok(Visit::new(visit.heading, steps.map_err(placed)?))
    }
}

#[derive(Deserialize)]
pub(super) struct StepsRequest {
    steps: Vec<String>,
}

/// Refuses steps that a map could not hold.
pub(super) fn check_steps(StepsRequest { steps }: StepsRequest) -> Answer<Done> {
    steps.iter().try_for_each(|line| line.parse::<Command>().map(drop))?;
    Ok(Done {})
}

#[derive(Deserialize)]
pub(super) struct ExplainRequest {
    room: u64,
    between: [[f64; 2]; 2],
}

#[derive(Deserialize)]
pub(super) struct RouteRequest {
    route: u64,
    /// For an export.
    #[serde(default)]
    format: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub(super) enum PlanAnswer {
    Route(Box<Route>),
    Refusal(Box<Refusal>),
}

/// A planned route. Lengths are in the map's units, and those of `commands` in mm.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Route {
    #[cfg_attr(test, ts(type = "\"ok\""))]
    status: &'static str,
    /// What later calls name it by.
    route: u64,
    path: Vec<Point>,
    length: f64,
    clearance: Option<f64>,
    seconds: Option<f64>,
    #[cfg_attr(test, ts(type = "Array<Command> | null"))]
    commands: Option<Script>,
    order: Vec<usize>,
    /// Why the robot may not drive it.
    misfit: Option<String>,
    /// What it crosses that the map's reader left out.
    #[serde(rename = "doubt")]
    warning: Option<String>,
    patrol: Option<Coverage>,
    risk: Option<f64>,
    /// Whether no simulated run touched anything, so that the true risk is under `risk`.
    risk_is_upper_bound: bool,
    /// The chance that the robot stops because it is lost.
    lost_rate: Option<f64>,
    fixes: Vec<Fix>,
    /// The outlines of the 95% ellipses of the predicted position.
    #[serde(rename = "doubts")]
    ellipses_95: Vec<Vec<Point>>,
    /// The walls that the robot listens to on the way.
    #[serde(rename = "faces")]
    landmarks: Vec<[Point; 2]>,
    advice: Option<String>,
}

/// How much of the floor a patrol sees.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Coverage {
    seen_fraction: f64,
    optimal: bool,
    cut_short: bool,
    unseen: Vec<Vec<Point>>,
}

/// Why there is no route.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub(super) enum Refusal {
    Explained(Explanation),
    /// The full explanation tries smaller robots, which is too slow to follow a drag.
    Unexplained {
        status: &'static str,
        message: &'static str,
        help: &'static str,
        at: Point,
        nearest: Option<Point>,
        /// The two points that no way joins, which `explain` has more to say about.
        between: [Point; 2],
    },
}

impl Refusal {
    fn explained(failure: &PlanFailure, room: &app::Room) -> Self {
        Self::Explained(failure.explained(&room.planner).worded(app::as_label))
    }

    fn unexplained(from: Point, to: Point) -> Self {
        Self::Unexplained {
            status: "no-route",
            message: "there is no way to this point",
            help: "",
            at: to,
            nearest: None,
            between: [from, to],
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Simulation {
    timeline: Vec<Moment>,
    collision: Option<Collision>,
    tracks: Vec<Track>,
    risk: Risk,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Exported {
    extension: &'static str,
    text: String,
    /// What the format cannot hold of the route.
    omission: Option<String>,
}

/// What a route that goes on from the end of a run starts from.
pub(super) struct RunEnd {
    pub estimate: PoseEstimate,
    /// The map with all that the run found.
    pub known: Map,
    /// What is left of its trip, if it was cut short.
    pub itinerary: Option<Itinerary>,
}

pub(super) fn plan(
    mut request: PlanRequest,
    end: Option<RunEnd>,
    rooms: &Rooms,
    cancel: &AtomicBool,
) -> Answer<PlanAnswer> {
    let mut room = rooms.room(request.room)?;
    let id = rooms.begin_route();
    let itinerary = end.as_ref().and_then(|end| end.itinerary.clone()).filter(|_| request.rest);
    if request.rest && itinerary.is_none() {
        return Err(InputError::new("no trip was cut short", "drive it from its start").into());
    }
    let rest = itinerary.as_ref().map(Itinerary::rest);
    let onward = request.onward.map(|end| Onward { end, given: room.map().clone(), itinerary });
    let prior = end.as_ref().map(|end| end.estimate);
    if let Some(RunEnd { estimate, known, .. }) = end {
        let pose = estimate.pose().scaled(room.units()?.millimetres().recip());
        (request.start, request.heading) = ([pose.x, pose.y], pose.heading);
        room = Arc::new(room.updated(&known, room.robot.clone(), room.radius)?);
    }
    let (start, risk) = (point(request.start)?, request.risk.unwrap_or(Trip::USUAL_RISK));
    let errand = if let Some((rest, here)) = rest.zip(prior) {
        app::PlanRequest::Trip(rest.starting_from(here, room.units()?))
    } else if request.patrol {
        let limit = Limit::after(PATROL_TIME).or_when(cancel);
        app::PlanRequest::Patrol(PatrolRequest {
            start: Some(start),
            heading: request.heading,
            range: request.range,
            limit,
            laps: 1,
            prior,
            reverse: request.reverse,
            risk: (room.usual_objective() == Objective::Reliable).then_some(risk),
        })
    } else {
        app::PlanRequest::Trip(Trip {
            heading: request.heading,
            stops: request.stops.into_iter().map(point).collect::<Result<_, _>>()?,
            objective: request.objective,
            best_order: request.best_order,
            come_home: request.come_home,
            end_heading: request.end_heading,
            pause: request.pause,
            visits: request
                .visits
                .iter()
                .zip(1..)
                .map(VisitRequest::parsed)
                .collect::<Result<_, _>>()?,
            keep_last: request.keep_last && request.best_order,
            reverse: request.reverse,
            risk,
            prior,
            ..Trip::new(start, start)
        })
    };
    match app::plan(&room, errand) {
        Ok(planned) => {
            let answer = describe(id, &planned);
            rooms.keep_route(id, request.room, planned, onward);
            Ok(PlanAnswer::Route(Box::new(answer)))
        }
        Err(PlanFailure { error: RouteError::Input(error), .. }) => Err(error.into()),
        Err(PlanFailure { error: RouteError::NoRoute(from, to), .. }) => {
            Ok(PlanAnswer::Refusal(Box::new(Refusal::unexplained(from, to))))
        }
        Err(failure) => Ok(PlanAnswer::Refusal(Box::new(Refusal::explained(&failure, &room)))),
    }
}

fn describe(id: u64, planned: &Plan) -> Route {
    let route = &planned.route;
    let patrol = match &planned.purpose {
        Purpose::Trip(_) => None,
        Purpose::Patrol(patrol) => Some(Coverage {
            seen_fraction: patrol.seen_fraction(),
            optimal: patrol.is_optimal(),
            cut_short: patrol.is_cut_short(),
            unseen: patrol.unseen().to_vec(),
        }),
    };
    let mm = planned.room.map().units.map_or(1.0, |units| units.millimetres());
    let risk_report = route.risk_report().into_iter();
    let covariances = risk_report.clone().flat_map(|report| &report.covariances);
    let walls = risk_report.flat_map(|report| &report.walls);
    Route {
        status: "ok",
        route: id,
        path: route.path().points().to_vec(),
        length: route.path().length(),
        clearance: Some(route.clearance()).filter(|clearance| clearance.is_finite()),
        seconds: route.seconds(),
        commands: route.script().ok().cloned(),
        order: route.order().to_vec(),
        misfit: planned.check_fit().err().map(|why| why.to_string()),
        warning: planned.room.map().warning_about(route.path().points()),
        patrol,
        risk: route.risk(),
        risk_is_upper_bound: route.risk_report().is_some_and(|report| report.is_upper_bound),
        lost_rate: route.lost_rate(),
        fixes: route.fixes().to_vec(),
        ellipses_95: covariances.map(|&(at, covariance)| covariance.ellipse_95(at, mm)).collect(),
        landmarks: walls.map(|wall| [wall.from, wall.to]).collect(),
        advice: route.risk().and_then(|_| planned.advice()),
    }
}

pub(super) fn explain(request: &ExplainRequest, rooms: &Rooms) -> Answer<Refusal> {
    let (from, to) = (point(request.between[0])?, point(request.between[1])?);
    let failure = PlanFailure { start: from, goal: to, error: RouteError::NoRoute(from, to) };
    Ok(Refusal::explained(&failure, &*rooms.room(request.room)?))
}

/// The perfect run moment by moment, and how imperfect ones fare.
pub(super) fn simulate(request: &RouteRequest, rooms: &Rooms) -> Answer<Simulation> {
    let simulation = SimulationRun::of_route(&*rooms.route(request.route)?)?;
    let risk = simulation.risk(RISK_RUNS, 0);
    Ok(Simulation {
        timeline: simulation.timeline(),
        collision: simulation.run.collision,
        tracks: risk.tracks.iter().take(SHOWN_TRACKS).cloned().collect(),
        risk,
    })
}

pub(super) fn export(request: &RouteRequest, rooms: &Rooms, menus: &Menus) -> Answer<Exported> {
    let planned = rooms.route(request.route)?;
    if request.format == "svg" {
        return Ok(Exported { extension: "svg", text: planned.picture(), omission: None });
    }
    let format = pick(&menus.exports, &request.format)?;
    if format.is_program() {
        planned.check_fit().map_err(|misfit| unfit(&misfit))?;
    }
    let exported = planned.export(format)?;
    exported.misfit.map_or(Ok(()), |misfit| Err(unfit(&misfit)))?;
    Ok(Exported { extension: format.names().1, text: exported.text, omission: exported.omission })
}

pub(super) fn unfit(cause: &Misfit) -> Failure {
    Failure::new(409, "error", cause, "plan for the robot's size, in a map that has units")
}
