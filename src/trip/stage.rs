//! One stage of a trip: the section to a stop, and the steps that the robot takes there.

use std::sync::OnceLock;

use super::course::{Course, Halt};
use super::fastest::fastest;
use super::margin::{gate, led};
use super::safest::safest;
use super::stations::Stations;
use super::timing::{Timing, end_headings};
use super::{Objective, Trip};
use crate::geometry::{Point, Pose};
use crate::path::{Path, PathFinder, RouteError};

/// What is common to all the stages of one trip.
#[derive(Clone, Copy)]
pub(super) struct StagePlanner<'a> {
    pub paths: &'a PathFinder,
    pub stations: &'a OnceLock<Stations>,
    pub trip: &'a Trip,
    pub timing: Timing<'a>,
    /// What each section is best at, which may differ from the trip's objective.
    pub objective: Objective,
}

/// Where a stage leads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Destination {
    /// The index of the trip's stop; none for the way home.
    pub stop: Option<usize>,
    pub ends_the_lap: bool,
}

pub(super) struct Stage {
    pub section: Path,
    pub halt: Halt,
    /// Where the steps leave the robot.
    pub end: Pose,
}

impl StagePlanner<'_> {
    /// Whether orders are compared by their time, and not by their length.
    pub fn is_timed(&self) -> bool {
        self.trip.objective == Objective::Fastest
    }

    pub fn start(&self) -> Pose {
        Pose::new(self.trip.start.x, self.trip.start.y, self.trip.heading)
    }

    /// The stops in `order`, and then the way home if the trip has one.
    pub fn destinations(&self, order: &[usize]) -> Vec<Destination> {
        let mut stops: Vec<Option<usize>> = order.iter().copied().map(Some).collect();
        if self.trip.come_home {
            stops.push(None);
        }
        let count = stops.len();
        let numbered = stops.into_iter().zip(1..);
        numbered.map(|(stop, number)| Destination { stop, ends_the_lap: number == count }).collect()
    }

    /// Where paths from `point` begin, for a robot that may stand in its margin.
    pub fn gate(&self, point: Point) -> Result<Point, RouteError> {
        let may_use_margin = self.trip.use_margin && self.paths.map().units.is_some();
        gate(self.paths, point, may_use_margin.then_some(self.timing.robot.radius / self.timing.mm))
    }

    /// The path between two gates.
    pub fn section(&self, [from, to]: [Point; 2], timing: Timing) -> Result<Path, RouteError> {
        match self.objective {
            Objective::Shortest | Objective::Reliable => {
                self.paths.shortest_by(self.trip.algorithm, from, to)
            }
            Objective::Fastest => fastest(self.paths, self.stations, from, to, timing),
            Objective::Safest => safest(self.paths, from, to, timing),
            Objective::Any => self.paths.any(from, to),
        }
    }

    pub fn stage(&self, start: Pose, to: Destination) -> Result<Stage, RouteError> {
        let trip = self.trip;
        let stop_heading = to.stop.and_then(|stop| trip.visits.get(stop)?.heading);
        let (from, at) = (start.position(), to.stop.map_or(trip.start, |stop| trip.stops[stop]));
        let timing = Timing {
            heading: Some(start.heading),
            end_heading: stop_heading.or(trip.end_heading.filter(|_| to.ends_the_lap)),
            ..self.timing
        };
        let section = match self.section([self.gate(from)?, self.gate(at)?], timing) {
            Err(RouteError::NoRoute(..)) => return Err(RouteError::NoRoute(from, at)),
            other => other?,
        };
        let [_, arriving] = end_headings(&led(self.paths, from, &section, at));
        let (halt, end) = self.halt(to, arriving.unwrap_or(start.heading))?;
        Ok(Stage { section, halt, end })
    }

    /// What a robot that comes facing `arriving` does at `to`, and where that leaves it.
    pub fn halt(&self, to: Destination, arriving: f64) -> Result<(Halt, Pose), RouteError> {
        let (trip, mm) = (self.trip, self.timing.mm);
        let mut halt = match to.stop {
            Some(stop) => {
                Halt { at: trip.stops[stop], stop: to.stop, pause: trip.pause, ..Halt::default() }
            }
            None => Halt { at: trip.start, ..Halt::default() },
        };
        if let Some(visit) = to.stop.and_then(|stop| trip.visits.get(stop)) {
            halt = halt.visited(self.paths, visit, arriving, self.timing.robot, mm)?;
        }
        if !to.ends_the_lap {
            halt.back_out(self.paths, mm);
        }
        let Point { x, y } = halt.leaves_from();
        let end = Pose::new(x, y, halt.last_heading().unwrap_or(arriving));
        Ok((halt, end))
    }

    /// What a stage from `start` adds to the route's time, or else to its length.
    pub fn cost(&self, start: Pose, to: Destination, stage: Stage) -> f64 {
        let course = Course {
            start: start.position(),
            heading: start.heading,
            sections: vec![stage.section],
            halts: vec![stage.halt],
            lap: 1,
            end_heading: self.trip.end_heading.filter(|_| to.ends_the_lap),
            reverse: false,
            prior: None,
        };
        let (sections, robot) = (course.led_sections(self.paths), self.timing.robot);
        match self.paths.map().units.filter(|_| self.is_timed()) {
            Some(units) => course.script(&sections, robot, units).0.seconds(robot),
            None => Path::through([sections[0].points(), &course.halts[0].track].concat()).length(),
        }
    }
}
