//! A path with the commands that drive it.

use std::ops::Range;

use super::course::{Course, Halt};
use super::risk_report::{Fix, RiskReport};
use crate::file::InputError;
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::map::Units;
use crate::motion::Script;
use crate::path::{Path, PathFinder};
use crate::robot::Robot;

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
    risk_report: Option<RiskReport>,
    halts: Vec<Halt>,
    /// For each halt, the indices of the commands that are given there.
    spans: Vec<Range<usize>>,
}

impl Route {
    pub(crate) fn along(paths: &PathFinder, course: &Course, robot: &Robot) -> Self {
        let (sections, units) = (course.led_sections(paths), paths.map().units);
        let (script, spans) = units.map(|units| course.script(&sections, robot, units)).unzip();
        let clearance = |section: &Path| paths.free_space().clearance(section.points());
        let with_steps = sections
            .iter()
            .zip(&course.halts)
            .flat_map(|(section, halt)| section.points().iter().chain(&halt.track));
        let stops: Vec<&Halt> =
            course.halts.iter().take(course.lap).filter(|halt| halt.stop.is_some()).collect();
        Self {
            clearance: sections.iter().map(clearance).fold(f64::INFINITY, f64::min),
            path: Path::through(with_steps.copied().collect()),
            heading: course.heading,
            seconds: script.as_ref().map(|script| script.seconds(robot)),
            script,
            stops: stops.iter().map(|halt| halt.at).collect(),
            order: stops.iter().filter_map(|halt| halt.stop).collect(),
            order_is_optimal: None,
            risk_report: None,
            halts: course.halts.clone(),
            spans: spans.unwrap_or_default(),
        }
    }

    /// The ends of its sections, each with the indices of the commands that are given there.
    pub(crate) fn halts(&self) -> impl Iterator<Item = (&Halt, Range<usize>)> {
        self.halts.iter().zip(self.spans.iter().cloned())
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

    /// The least distance from the path to an obstacle or wall, leaving out the steps at its stops;
    /// infinite if the map has none.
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

    /// The stops, in the order that they are visited in one lap. A patrol has none.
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
        self.risk_report.as_ref().map(|risk_report| risk_report.risk)
    }

    /// The share of those runs that stopped as lost; none unless it is a reliable route.
    pub fn lost_rate(&self) -> Option<f64> {
        self.risk_report.as_ref().map(|report| report.lost_rate)
    }

    /// Where the robot stops to fix its position. It also listens on the way, with no stop.
    pub fn fixes(&self) -> &[Fix] {
        self.risk_report.as_ref().map_or(&[], |risk_report| &risk_report.fixes)
    }

    pub(crate) fn risk_report(&self) -> Option<&RiskReport> {
        self.risk_report.as_ref()
    }

    pub(super) fn assured(
        self,
        (script, spans): (Script, Vec<Range<usize>>),
        risk_report: RiskReport,
        robot: &Robot,
    ) -> Self {
        Self {
            seconds: Some(script.seconds(robot)),
            script: Some(script),
            risk_report: Some(risk_report),
            spans,
            ..self
        }
    }

    pub(super) fn in_order(self, order_is_optimal: Option<bool>) -> Self {
        Self { order_is_optimal, ..self }
    }
}
