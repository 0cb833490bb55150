//! What the front ends ask of a room, beside a route.

use crate::file::InputError;
use crate::geometry::Point;
use crate::map::{Length, Map};
use crate::navigation::{PlanFailure, Room, planning_radius};
use crate::path::{Explanation, RouteError};
use crate::planner::Planner;
use crate::robot::Robot;
use crate::trip::{Objective, Trip};

impl Room {
    /// The same as [`Self::new`], but quicker for a large map that differs little from this one's.
    pub fn updated(
        &self,
        map: &Map,
        robot: Robot,
        radius: Option<Length>,
    ) -> Result<Self, InputError> {
        if planning_radius(radius, &robot, map.units)? != self.planner.radius() {
            return Self::new(map, robot, radius);
        }
        robot.check()?;
        Ok(Self { planner: self.planner.updated(map)?, robot, radius })
    }

    /// For a request that names none.
    pub fn usual_objective(&self) -> Objective {
        match self.robot.can_fix_position() && self.map().units.is_some() {
            true => Objective::Reliable,
            false => Objective::Shortest,
        }
    }
}

impl PlanFailure {
    /// This tries smaller robots, so it takes longer than the plan did.
    pub fn explained(&self, planner: &Planner) -> Explanation {
        planner.explain(self.start, self.goal, &self.error)
    }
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
