//! Planning: a trip or a patrol in, a route or the reason for none out.

use std::sync::Arc;

use super::room::Room;
use crate::cover::{Limit, Patrol};
use crate::geometry::Point;
use crate::path::{Explanation, RouteError};
use crate::planner::Planner;
use crate::trip::{Course, Route, Trip, check_laps};

/// What a route is wanted for.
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
}

/// What a route was planned for.
#[derive(Clone)]
pub(crate) enum Purpose {
    Trip(Trip),
    Patrol(Patrol),
}

/// A route with all that it was planned from.
#[derive(Clone)]
pub(crate) struct Plan {
    pub room: Arc<Room>,
    pub purpose: Purpose,
    pub route: Route,
    /// The bound that a reliable route was asked to keep.
    pub risk: f64,
}

/// Why there is no route.
pub(crate) struct PlanFailure {
    pub start: Point,
    /// The first stop; with none, the start.
    pub goal: Point,
    pub error: RouteError,
}

impl PlanFailure {
    /// This tries smaller robots, so it takes longer than the plan did.
    pub fn explained(&self, planner: &Planner) -> Explanation {
        planner.explain(self.start, self.goal, &self.error)
    }
}

pub(crate) fn plan(room: &Arc<Room>, errand: PlanRequest) -> Result<Plan, PlanFailure> {
    let Room { planner, robot, .. } = &**room;
    let risk = match &errand {
        PlanRequest::Trip(trip) => trip.risk,
        PlanRequest::Patrol(round) => round.risk.unwrap_or(Trip::USUAL_RISK),
    };
    let (route, purpose) = match errand {
        PlanRequest::Trip(trip) => {
            let trip = Trip { use_margin: room.radius.is_none(), ..trip };
            let route = planner.plan(&trip, robot);
            (
                route.map_err(|error| PlanFailure {
                    start: trip.start,
                    goal: *trip.stops.first().unwrap_or(&trip.start),
                    error,
                })?,
                Purpose::Trip(trip),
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
                let mut course = Course { reverse, ..Course::round(path, heading) }.repeated(laps);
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

/// Whether each stop can be reached from the one before, with no search for a path.
pub(crate) fn reachable(room: &Room, trip: &Trip) -> Result<(), PlanFailure> {
    let go = |from: Point, &to: &Point| {
        room.planner
            .reachable(room.gate(from)?, room.gate(to)?)?
            .then_some(to)
            .ok_or(RouteError::NoRoute(from, to))
    };
    let end = trip.stops.iter().try_fold(trip.start, go);
    end.map(drop).map_err(|error| PlanFailure {
        start: trip.start,
        goal: *trip.stops.first().unwrap_or(&trip.start),
        error,
    })
}
