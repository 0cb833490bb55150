//! Routes: planned, explained, simulated and exported.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};

use super::failure::{Answer, Failure};
use super::import::point;
use super::menu::{Menus, pick};
use super::room::{Onward, Rooms};
use crate::app::{
    self, Misfit, PatrolRequest, Plan, PlanFailure, Purpose, SimulationRun, Whereabouts,
};
use crate::cover::Limit;
use crate::file::InputError;
use crate::map::Map;
use crate::motion::Command;
use crate::path::RouteError;
use crate::trip::{Objective, Trip, Visit};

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
        let placed =
            |error: InputError| InputError::new(format!("at stop {number}, {error}"), error.help());
        Ok(Visit::new(visit.heading, steps.map_err(placed)?))
    }
}

#[derive(Deserialize)]
pub(super) struct StepsRequest {
    steps: Vec<String>,
}

/// Refuses steps that a map could not hold.
pub(super) fn check_steps(StepsRequest { steps }: StepsRequest) -> Answer {
    steps.iter().try_for_each(|line| line.parse::<Command>().map(drop))?;
    Ok(json!({}))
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

/// `end` is where the robot stands and all that it knows of the room, if the route goes on from there.
pub(super) fn plan(
    mut request: PlanRequest,
    end: Option<(Whereabouts, Map)>,
    rooms: &Rooms,
    cancel: &AtomicBool,
) -> Answer {
    let mut room = rooms.room(request.room)?;
    let id = rooms.begin_route();
    let onward = request.onward.map(|end| Onward { end, given: room.map().clone() });
    if let Some((here, known)) = end {
        let pose = here.pose.scaled(room.units()?.millimetres().recip());
        (request.start, request.heading) = ([pose.x, pose.y], pose.heading);
        room = Arc::new(room.updated(&known, here.put_down(&room.robot), room.radius)?);
    }
    let (start, risk) = (point(request.start)?, request.risk.unwrap_or(Trip::USUAL_RISK));
    let errand = if request.patrol {
        let limit = Limit::after(PATROL_TIME).or_when(cancel);
        app::PlanRequest::Patrol(PatrolRequest {
            start: Some(start),
            heading: request.heading,
            range: request.range,
            limit,
            laps: 1,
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
            ..Trip::new(start, start)
        })
    };
    match app::plan(&room, errand) {
        Ok(planned) => {
            let answer = describe(id, &planned);
            rooms.keep_route(id, request.room, planned, onward);
            Ok(answer)
        }
        Err(PlanFailure { error: RouteError::Input(error), .. }) => Err(error.into()),
        // The full explanation tries smaller robots, which is too slow to follow a drag.
        Err(PlanFailure { error: RouteError::NoRoute(from, to), .. }) => Ok(json!({
            "status": "no-route",
            "message": "there is no way to this point",
            "help": "",
            "at": to,
            "between": [from, to],
        })),
        Err(refusal) => Ok(json!(refusal.explained(&room.planner))),
    }
}

fn describe(id: u64, planned: &Plan) -> Value {
    let route = &planned.route;
    let patrol = match &planned.purpose {
        Purpose::Trip(_) => Value::Null,
        Purpose::Patrol(patrol) => json!({
            "seen_fraction": patrol.seen_fraction(),
            "optimal": patrol.is_optimal(),
            "cut_short": patrol.is_cut_short(),
            "unseen": patrol.unseen(),
        }),
    };
    let mm = planned.room.map().units.map_or(1.0, |units| units.millimetres());
    let risk_report = route.risk_report().into_iter();
    json!({
        "status": "ok",
        "route": id,
        "path": route.path().points(),
        "length": route.path().length(),
        "clearance": route.clearance(),
        "seconds": route.seconds(),
        "commands": route.script().ok(),
        "order": route.order(),
        "misfit": planned.check_fit().err().map(|why| why.to_string()),
        "doubt": planned.room.map().doubt_about(route.path().points()),
        "patrol": patrol,
        "risk": route.risk(),
        "fixes": route.fixes(),
        "doubts": risk_report.clone().flat_map(|all| &all.covariances).map(|&(at, doubt)| doubt.ellipse_95(at, mm)).collect::<Vec<_>>(),
        "faces": risk_report.flat_map(|all| &all.walls).map(|face| [face.from, face.to]).collect::<Vec<_>>(),
        "advice": route.risk().and_then(|_| planned.advice()),
    })
}

pub(super) fn explain(request: &ExplainRequest, rooms: &Rooms) -> Answer {
    let (from, to) = (point(request.between[0])?, point(request.between[1])?);
    let refusal = PlanFailure { start: from, goal: to, error: RouteError::NoRoute(from, to) };
    Ok(json!(refusal.explained(&rooms.room(request.room)?.planner)))
}

/// The perfect run moment by moment, and how imperfect ones fare.
pub(super) fn simulate(request: &RouteRequest, rooms: &Rooms) -> Answer {
    let rehearsal = SimulationRun::of_route(&*rooms.route(request.route)?)?;
    let risk = rehearsal.risk(RISK_RUNS, 0);
    Ok(json!({
        "timeline": rehearsal.timeline(),
        "collision": rehearsal.run.collision,
        "tracks": risk.tracks.iter().take(SHOWN_TRACKS).collect::<Vec<_>>(),
        "risk": risk,
    }))
}

pub(super) fn export(request: &RouteRequest, rooms: &Rooms, menus: &Menus) -> Answer {
    let planned = rooms.route(request.route)?;
    if request.format == "svg" {
        return Ok(json!({"extension": "svg", "text": planned.picture()}));
    }
    let format = pick(&menus.exports, &request.format)?;
    if format.is_program() {
        planned.check_fit().map_err(|misfit| unfit(&misfit))?;
    }
    let exported = planned.export(format)?;
    exported.misfit.map_or(Ok(()), |misfit| Err(unfit(&misfit)))?;
    Ok(json!({"extension": format.names().1, "text": exported.text, "omission": exported.omission}))
}

pub(super) fn unfit(cause: &Misfit) -> Failure {
    Failure::new(409, "error", cause, "plan for the robot's size, in a map that has units")
}
