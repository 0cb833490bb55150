//! A journey as it is asked for, and the route that answers it.

use crate::geometry::Point;
use crate::path::Algorithm;

/// What makes one route better than another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// The least length
    #[default]
    Shortest,
    /// The least time for this robot, turns and stops included
    Fastest,
    /// The most room at the narrowest point
    Safest,
    /// Whatever the road map through the trapezoids gives
    Any,
    /// The least length, with the position fixes that it needs, for a bounded risk of touching
    Reliable,
}

/// Where to go, and how. Make one with [`Trip::new`], then set what else you need.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trip {
    /// Where the robot stands.
    pub start: Point,
    /// The way it faces, in degrees counter-clockwise from +x.
    pub heading: f64,
    /// The points to visit. The last is the goal.
    pub stops: Vec<Point>,
    /// What to make the most or the least of.
    pub objective: Objective,
    /// How shortest paths are found.
    pub algorithm: Algorithm,
    /// Whether to visit the stops in the best order rather than the one given.
    pub best_order: bool,
    /// Whether to end back at the start.
    pub come_home: bool,
    /// The way to face at the end.
    pub end_heading: Option<f64>,
    /// Seconds to wait at each stop.
    pub pause: f64,
    /// The chance of touching something that a reliable route stays under: 0.001 to 0.5.
    pub risk: f64,
}

impl Trip {
    pub(crate) const USUAL_RISK: f64 = 0.01;

    /// The shortest trip from `start` to `goal`, for a robot that faces +x.
    pub fn new(start: Point, goal: Point) -> Self {
        Self {
            start,
            heading: 0.0,
            stops: vec![goal],
            objective: Objective::default(),
            algorithm: Algorithm::default(),
            best_order: false,
            come_home: false,
            end_heading: None,
            pause: 0.0,
            risk: Self::USUAL_RISK,
        }
    }
}
