//! Planning: a trip or a patrol in, a route or the reason for none out.

use std::sync::Arc;

use super::room::Room;
use crate::cover::{Limit, Patrol};
use crate::geometry::Point;
use crate::path::{Explanation, RouteError, explain};
use crate::planner::Planner;
use crate::trip::{Route, Trip};

/// What a route is wanted for.
pub(crate) enum Errand<'a> {
    Trip(Trip),
    Patrol(Round<'a>),
}

/// A patrol as it is asked for.
pub(crate) struct Round<'a> {
    /// With none, a good one is chosen.
    pub start: Option<Point>,
    pub heading: f64,
    pub range: Option<f64>,
    pub limit: Limit<'a>,
    /// Set for a reliable patrol.
    pub risk: Option<f64>,
}

/// What a route was planned for.
pub(crate) enum Purpose {
    Trip(Trip),
    Patrol(Patrol),
}

/// A route with all that it was planned from.
pub(crate) struct Planned {
    pub room: Arc<Room>,
    pub purpose: Purpose,
    pub route: Route,
    /// The bound that a reliable route was asked to keep.
    pub risk: f64,
}

/// Why there is no route.
pub(crate) struct Refusal {
    pub start: Point,
    pub error: RouteError,
}

impl Refusal {
    /// This tries smaller robots, so it takes longer than the plan did.
    pub fn explained(&self, planner: &Planner) -> Explanation {
        explain(planner.paths(), self.start, &self.error)
    }
}

pub(crate) fn plan(room: &Arc<Room>, errand: Errand) -> Result<Planned, Refusal> {
    let Room { planner, robot } = &**room;
    let risk = match &errand {
        Errand::Trip(trip) => trip.risk,
        Errand::Patrol(round) => round.risk.unwrap_or(Trip::USUAL_RISK),
    };
    let (route, purpose) = match errand {
        Errand::Trip(trip) => {
            let route = planner.plan(&trip, robot);
            (route.map_err(|error| Refusal { start: trip.start, error })?, Purpose::Trip(trip))
        }
        Errand::Patrol(Round { start, heading, range, limit, risk }) => {
            let refusal = |error| Refusal { start: start.unwrap_or_default(), error };
            let patrol = Patrol::new(planner, start, range, limit).map_err(refusal)?;
            let (route, patrol) = match risk {
                Some(risk) => {
                    let (patrol, route) = patrol
                        .reliable(planner, heading, robot, range, risk, limit)
                        .map_err(refusal)?;
                    (route, patrol)
                }
                None => (patrol.route(planner, heading, robot), patrol),
            };
            (route, Purpose::Patrol(patrol))
        }
    };
    Ok(Planned { room: Arc::clone(room), purpose, route, risk })
}

/// Whether each stop can be reached from the one before, with no search for a path.
pub(crate) fn reachable(room: &Room, trip: &Trip) -> Result<(), Refusal> {
    let go = |from: Point, &to: &Point| {
        room.planner.reachable(from, to)?.then_some(to).ok_or(RouteError::NoRoute(from, to))
    };
    let end = trip.stops.iter().try_fold(trip.start, go);
    end.map(drop).map_err(|error| Refusal { start: trip.start, error })
}
