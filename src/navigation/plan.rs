//! Planning: a trip or a patrol in, a route or the reason for none out.

use std::sync::Arc;

use super::room::Room;
use crate::cover::{Limit, Patrol};
use crate::geometry::Point;
use crate::localization::PoseEstimate;
use crate::path::RouteError;
use crate::trip::{Course, Route, Trip, check_laps};

/// What a route is wanted for.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the front ends ask for patrols"))]
pub(crate) enum PlanRequest<'a> {
    Trip(Trip),
    Patrol(PatrolRequest<'a>),
}

/// A patrol as it is asked for.
pub(crate) struct PatrolRequest<'a> {
    /// With none, a good one is chosen.
    pub start: Option<Point>,
    pub heading: f64,
    pub range: Option<f64>,
    pub limit: Limit<'a>,
    /// Set for a reliable patrol.
    pub risk: Option<f64>,
    pub laps: usize,
    pub reverse: bool,
    /// How uncertain the start is. With none, the robot is put down by hand.
    pub prior: Option<PoseEstimate>,
}

/// What a route was planned for.
#[derive(Debug, Clone)]
pub(crate) enum Purpose {
    Trip(Box<Trip>),
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the front ends show it"))]
    Patrol(Patrol),
}

/// A route with all that it was planned from.
#[derive(Debug, Clone)]
pub(crate) struct Plan {
    pub room: Arc<Room>,
    pub purpose: Purpose,
    pub route: Route,
    /// The bound that a reliable route was asked to keep.
    pub risk: f64,
}

/// Why there is no route.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the front ends draw the ends"))]
pub(crate) struct PlanFailure {
    pub start: Point,
    /// The first stop; with none, the start.
    pub goal: Point,
    pub error: RouteError,
}

pub(crate) fn plan(room: &Arc<Room>, request: PlanRequest) -> Result<Plan, PlanFailure> {
    let Room { planner, robot, .. } = &**room;
    let risk = match &request {
        PlanRequest::Trip(trip) => trip.risk,
        PlanRequest::Patrol(patrol) => patrol.risk.unwrap_or(Trip::USUAL_RISK),
    };
    let (route, purpose) = match request {
        PlanRequest::Trip(trip) => {
            let trip = Trip { use_margin: room.radius.is_none(), ..trip };
            let route = planner.plan(&trip, robot);
            (
                route.map_err(|error| PlanFailure {
                    start: trip.start,
                    goal: *trip.stops.first().unwrap_or(&trip.start),
                    error,
                })?,
                Purpose::Trip(Box::new(trip)),
            )
        }
        PlanRequest::Patrol(PatrolRequest {
            start,
            heading,
            range,
            limit,
            risk,
            laps,
            reverse,
            prior,
        }) => {
            let refusal = |error| PlanFailure {
                start: start.unwrap_or_default(),
                goal: start.unwrap_or_default(),
                error,
            };
            check_laps(laps).map_err(|error| refusal(error.into()))?;
            let gate = start.map(|start| room.gate(start)).transpose().map_err(refusal)?;
            let patrol = Patrol::new(
                planner,
                gate,
                range,
                if risk.is_some() { limit.share(0.5) } else { limit },
            )
            .map_err(refusal)?;
            let course = |path| {
                let mut course =
                    Course { reverse, prior, ..Course::round(path, heading) }.repeated(laps);
                if let Some(start) = start {
                    (course.start, course.halts[laps - 1].at) = (start, start);
                }
                course
            };
            let (patrol, route) = match risk {
                Some(risk) => patrol
                    .reliable_as(planner, course, robot, range, risk, limit)
                    .map_err(refusal)?,
                None => {
                    let route =
                        Route::along(planner.paths(), &course(patrol.path().clone()), robot);
                    (patrol, route)
                }
            };
            (route, Purpose::Patrol(patrol))
        }
    };
    Ok(Plan { room: Arc::clone(room), purpose, route, risk })
}
