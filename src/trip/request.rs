//! A journey as it is asked for, and the route that answers it.

use crate::file::{InputError, excerpt};
use crate::geometry::Point;
use crate::localization::PoseEstimate;
use crate::map::{Map, SavedStop, SavedTrip, Units};
use crate::motion::Command;
use crate::path::Algorithm;

/// What makes one route better than another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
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

impl Objective {
    pub(crate) fn from_name(name: &str) -> Result<Self, InputError> {
        serde_json::from_value(name.trim().to_lowercase().into()).map_err(|_| {
            InputError::new(
                format!("{:?} is no objective", excerpt(name)),
                "write shortest, fastest, safest, reliable or any",
            )
        })
    }
}

/// What the robot does at a stop.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// The way that it turns to face first.
    pub heading: Option<f64>,
    /// What it does then. These may touch an obstacle; the route goes on from where they end.
    pub steps: Vec<Command>,
}

impl Visit {
    /// Faces `heading`, if there is one, and takes the `steps`.
    pub fn new(heading: Option<f64>, steps: Vec<Command>) -> Self {
        Self { heading, steps }
    }

    /// `stop` is the `number`th of `trip`.
    pub(crate) fn saved(trip: &str, number: usize, stop: &SavedStop) -> Result<Self, InputError> {
        let steps = stop.steps.iter().map(|line| line.parse()).collect::<Result<_, InputError>>();
        let placed =
            |error: InputError| error.after(format!("in stop {number} of the trip {trip:?}, "));
        Ok(Self::new(stop.heading, steps.map_err(placed)?))
    }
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
    /// What to do at the stop of the same index. Stops beyond its end have none.
    pub visits: Vec<Visit>,
    /// Whether the last stop stays last in the best order.
    pub keep_last: bool,
    /// Whether legs are driven backwards where that saves turning.
    pub reverse: bool,
    /// How often to go round, for a trip that ends at its start.
    pub laps: usize,
    /// Whether a start or a stop may be nearer to a wall than the planner's radius, as long as the
    /// robot's body fits there.
    pub use_margin: bool,
    /// How uncertain the start is. With none, the robot is put down by hand.
    pub(crate) prior: Option<PoseEstimate>,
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
            visits: Vec::new(),
            keep_last: false,
            reverse: false,
            laps: 1,
            use_margin: false,
            prior: None,
        }
    }

    /// This trip for a robot that stands where `estimate` says, in a map of these `units`.
    ///
    /// The plan, its risk and the brick's filter all start from the estimate's covariance, in
    /// place of the errors with which the profile says that a hand puts the robot down.
    pub fn starting_from(self, estimate: PoseEstimate, units: Units) -> Self {
        let pose = estimate.pose().scaled(units.millimetres().recip());
        Self {
            start: pose.position().flushed(),
            heading: pose.heading,
            prior: Some(estimate),
            ..self
        }
    }

    /// One of the map's own trips. Its robot is for the caller to load.
    ///
    /// # Errors
    /// If it has no start, or a place, a step or its objective is unknown.
    pub fn saved(map: &Map, saved: &SavedTrip) -> Result<Self, InputError> {
        let start = saved.start.as_ref().or(map.start.as_ref()).ok_or_else(|| {
            InputError::new(
                format!("the trip {:?} has no start", saved.name),
                r#"give it or the map a "start""#,
            )
        })?;
        Self::saved_from(map, saved, map.locate(start)?)
    }

    pub(crate) fn saved_from(
        map: &Map,
        saved: &SavedTrip,
        start: Point,
    ) -> Result<Self, InputError> {
        let SavedTrip { best_order, keep_last, come_home, reverse, end_heading, .. } = *saved;
        let visit = |(stop, number)| Visit::saved(&saved.name, number, stop);
        Ok(Self {
            heading: saved.heading.or(map.heading).unwrap_or(0.0),
            stops: saved.stops.iter().map(|stop| map.locate(&stop.at)).collect::<Result<_, _>>()?,
            visits: saved.stops.iter().zip(1..).map(visit).collect::<Result<_, _>>()?,
            objective: saved
                .objective
                .as_deref()
                .map(Objective::from_name)
                .transpose()?
                .unwrap_or_default(),
            pause: saved.pause.unwrap_or(0.0),
            risk: saved.risk.unwrap_or(Self::USUAL_RISK),
            use_margin: true,
            best_order,
            keep_last,
            come_home,
            reverse,
            end_heading,
            ..Self::new(start, start)
        })
    }
}
