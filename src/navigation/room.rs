//! A map and a robot: what every question about a route starts from.

use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::Point;
use crate::map::{Length, Map, Units, measure};
use crate::path::RouteError;
use crate::planner::Planner;
use crate::robot::Robot;
use crate::simulation::Simulator;
use crate::trip::gate;

#[derive(Debug)]
pub(crate) struct Room {
    pub planner: Planner,
    pub robot: Robot,
    /// What was given in place of the robot's radius and margin. It is kept everywhere.
    pub radius: Option<Length>,
}

/// What routes keep from obstacles, in the map's units: `given`, or else what the robot needs.
pub(crate) fn planning_radius(
    given: Option<Length>,
    robot: &Robot,
    units: Option<Units>,
) -> Result<f64, InputError> {
    match (given, units) {
        (Some(radius), _) => radius.in_units(units),
        (None, Some(units)) => Ok((robot.radius + robot.margin) / units.millimetres()),
        (None, None) => Err(InputError::new(
            "the map does not state its units, which the robot's size needs",
            message![
                "name them with ",
                Setting::Units.set_to_any("mm, cm, m, in or ft"),
                ", or plan for a point with ",
                Setting::Radius.set_to(0)
            ],
        )
        .of_kind(InputErrorKind::MissingUnits)),
    }
}

impl Room {
    /// A `radius` replaces the robot's own radius and margin.
    pub fn new(map: &Map, robot: Robot, radius: Option<Length>) -> Result<Self, InputError> {
        robot.check()?;
        let planner = Planner::new(map, planning_radius(radius, &robot, map.units)?)?;
        Ok(Self { planner, robot, radius })
    }

    pub fn map(&self) -> &Map {
        self.planner.map()
    }

    /// Where paths from `point` begin, for a robot that may stand in its margin.
    pub fn gate(&self, point: Point) -> Result<Point, RouteError> {
        gate(self.planner.paths(), point, self.body())
    }

    /// The robot's own radius in the map's units, unless a radius was given that holds everywhere.
    pub(crate) fn body(&self) -> Option<f64> {
        let units = self.map().units.filter(|_| self.radius.is_none())?;
        Some(self.robot.radius / units.millimetres())
    }

    pub fn units(&self) -> Result<Units, InputError> {
        self.map().units_for_motion()
    }

    /// A length in the map's units, as text.
    pub fn measure(&self, length: f64) -> String {
        measure(length, self.map().units)
    }

    pub fn simulator(&self) -> Result<Simulator<'_>, InputError> {
        Ok(Simulator::new(self.planner.free_space(), self.units()?, &self.robot)
            .furnished(self.map()))
    }
}
