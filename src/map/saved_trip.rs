//! A trip as a map keeps it. Its words mean something only to the planner.

use super::Location;

/// A named trip of a map. [`Trip::saved`](crate::Trip::saved) makes it ready to plan.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct SavedTrip {
    /// What [`Map::trip`](super::Map::trip) finds it by.
    pub name: String,
    /// With none, the map's.
    pub start: Option<Location>,
    /// At the start; with none, the map's.
    pub heading: Option<f64>,
    /// A preset, or a profile's path from the map's folder.
    pub robot: Option<String>,
    /// The name of an objective.
    pub objective: Option<String>,
    /// At least one.
    pub stops: Vec<SavedStop>,
    /// Whether the stops are visited in the best order.
    pub best_order: bool,
    /// Whether the last stop then stays last.
    pub keep_last: bool,
    /// Whether it ends at its start.
    pub come_home: bool,
    /// Whether legs may be driven backwards.
    pub reverse: bool,
    /// The way to face at the end.
    pub end_heading: Option<f64>,
    /// Seconds to wait at each stop.
    pub pause: Option<f64>,
    /// What to keep clear beyond the robot's radius, in mm, in place of its profile's margin.
    pub margin: Option<f64>,
    /// The chance of touching anything that a reliable route stays under, from 0.001 to 0.5.
    pub risk: Option<f64>,
}

/// A stop of a [`SavedTrip`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SavedStop {
    /// Where it is.
    pub at: Location,
    /// The way to face there.
    pub heading: Option<f64>,
    /// Lines of a motion script, to be run then.
    pub steps: Vec<String>,
}

impl SavedStop {
    /// A stop at which nothing is done.
    pub fn new(at: Location) -> Self {
        Self { at, heading: None, steps: Vec::new() }
    }
}
