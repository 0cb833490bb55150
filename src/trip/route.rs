//! A path with the commands that drive it.

use super::assurance::{Assurance, Fix};
use super::timing::{LEAST_TURN, direction};
use crate::file::InputError;
use crate::geometry::{Point, legs};
use crate::map::Units;
use crate::path::{Path, PathFinder};
use crate::robot::{Command, Pose, Robot, Script, shortest_turn};

/// Where a route goes, before it is put into commands.
#[derive(Debug, Clone)]
pub(crate) struct Course {
    /// Paths that join end to start. There is at least one.
    pub sections: Vec<Path>,
    pub heading: f64,
    pub end_heading: Option<f64>,
    /// How many of the sections end at a stop, and the seconds to wait there.
    pub stops: usize,
    pub pause: f64,
}

impl Course {
    /// One closed path, with no stop on it.
    pub fn round(path: Path, heading: f64) -> Self {
        Self { sections: vec![path], heading, end_heading: None, stops: 0, pause: 0.0 }
    }

    fn script(&self, units: Units) -> Script {
        let mut commands = Vec::new();
        let mut heading = self.heading;
        let mut face = |wanted: f64, commands: &mut Vec<Command>| {
            let turn = shortest_turn(wanted - heading);
            if turn.abs() >= LEAST_TURN {
                commands.push(Command::Turn(turn));
                heading = wanted;
            }
        };
        for (number, section) in self.sections.iter().enumerate() {
            let first = commands.len();
            for leg in legs(section.points()).filter(|leg| leg.from != leg.to) {
                face(direction(leg.from, leg.to), &mut commands);
                let mm = leg.length() * units.millimetres();
                match commands[first..].last_mut() {
                    Some(Command::Drive(so_far)) => *so_far += mm,
                    _ => commands.push(Command::Drive(mm)),
                }
            }
            if self.pause > 0.0 && number < self.stops {
                commands.push(Command::Wait(self.pause));
            }
        }
        self.end_heading.into_iter().for_each(|wanted| face(wanted, &mut commands));
        Script::new(commands)
    }
}

/// A path with the commands that drive it.
#[derive(Debug, Clone, PartialEq)]
pub struct Route {
    path: Path,
    heading: f64,
    clearance: f64,
    /// None in a map without units.
    script: Option<Script>,
    seconds: Option<f64>,
    stops: Vec<Point>,
    order: Vec<usize>,
    order_is_optimal: Option<bool>,
    assurance: Option<Assurance>,
}

impl Route {
    pub(crate) fn along(paths: &PathFinder, course: &Course, robot: &Robot) -> Self {
        let path = Path::through(course.sections.iter().flat_map(Path::points).copied().collect());
        let script = paths.map().units.map(|units| course.script(units));
        Self {
            clearance: paths.free_space().clearance(path.points()),
            path,
            heading: course.heading,
            seconds: script.as_ref().map(|script| script.seconds(robot)),
            script,
            stops: course.sections[..course.stops]
                .iter()
                .flat_map(|section| section.points().last())
                .copied()
                .collect(),
            order: (0..course.stops).collect(),
            order_is_optimal: None,
            assurance: None,
        }
    }

    /// The waypoints, stops included, in the map's units.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where the robot must be put down, in the map's units.
    pub fn start(&self) -> Pose {
        let Point { x, y } = self.path.points()[0];
        Pose::new(x, y, self.heading)
    }

    /// The least distance from the path to an obstacle or wall; infinite if the map has none.
    pub fn clearance(&self) -> f64 {
        self.clearance
    }

    /// The turns and drives, in degrees and millimetres.
    ///
    /// # Errors
    /// If the map has no units.
    pub fn script(&self) -> Result<&Script, InputError> {
        self.script.as_ref().ok_or_else(Units::missing_for_motion)
    }

    /// How long the robot takes; none if the map has no units.
    pub fn seconds(&self) -> Option<f64> {
        self.seconds
    }

    /// The stops, in the order that they are visited. A patrol has none.
    pub fn stops(&self) -> &[Point] {
        &self.stops
    }

    /// The indices of the trip's stops, in the order that they are visited.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// Whether no other order is better; none unless the best order was asked for.
    pub fn order_is_optimal(&self) -> Option<bool> {
        self.order_is_optimal
    }

    /// The chance of touching something, from simulated runs; none unless it is a reliable route.
    pub fn risk(&self) -> Option<f64> {
        self.assurance.as_ref().map(|assurance| assurance.risk)
    }

    /// Where the robot stops to fix its position. It also listens on the way, with no stop.
    pub fn fixes(&self) -> &[Fix] {
        self.assurance.as_ref().map_or(&[], |assurance| &assurance.fixes)
    }

    pub(crate) fn assurance(&self) -> Option<&Assurance> {
        self.assurance.as_ref()
    }

    pub(super) fn assured(self, script: Script, assurance: Assurance, robot: &Robot) -> Self {
        Self {
            seconds: Some(script.seconds(robot)),
            script: Some(script),
            assurance: Some(assurance),
            ..self
        }
    }

    pub(super) fn in_order(self, order: Vec<usize>, order_is_optimal: Option<bool>) -> Self {
        Self { order, order_is_optimal, ..self }
    }
}
