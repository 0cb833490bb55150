//! The lines of a log. Lengths are in millimetres on the map, and `t` is in seconds by the brick's
//! clock from the start of the route.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::geometry::{Point, Pose};

pub(super) const FORMAT: &str = "nxtpath-log";
pub(super) const VERSION: u64 = 1;

/// The first line.
#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub format: String,
    pub version: u64,
    /// Of the nxtpath that wrote it.
    pub release: String,
    /// A JSON map, in its own units; none for a script.
    pub map: Option<Value>,
    /// The text of a profile.
    pub robot: String,
}

/// A pose as x, y and the heading in degrees.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct LoggedPose(f64, f64, f64);

impl From<Pose> for LoggedPose {
    /// Hundredths are finer than anything that a robot knows, and keep the lines short.
    fn from(Pose { x, y, heading }: Pose) -> Self {
        let [x, y, heading] = [x, y, heading].map(|value| (value * 100.0).round() / 100.0 + 0.0);
        Self(x, y, heading)
    }
}

impl LoggedPose {
    pub fn pose(self) -> Pose {
        Pose::new(self.0, self.1, self.2)
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(super) enum Line {
    Route(RouteStart),
    Wheels { t: f64, counts: [i32; 2] },
    Pose { t: f64, pose: LoggedPose, command: usize },
    Reading(Reading),
    Estimate { t: f64, counts: [i32; 2], pose: LoggedPose, covariance: [[f64; 3]; 3] },
    Gap { readings: u32 },
    Reconnecting { t: f64 },
    End(Ending),
    Outcome(Outcome),
}

/// A script is about to be uploaded. The lines up to the next such one are about it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct RouteStart {
    pub start: LoggedPose,
    /// None for a script, and for a move that only looks at an obstacle.
    pub path: Option<Vec<Point>>,
    pub script: String,
    /// The profile that it is driven with, if that is not the header's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub robot: Option<String>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Reading {
    pub t: f64,
    pub counts: [i32; 2],
    pub pose: LoggedPose,
    pub port: u8,
    /// None for no echo. The field itself must be there.
    #[serde(deserialize_with = "Option::deserialize")]
    pub range: Option<f64>,
}

/// How a route ended.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Ending {
    pub status: String,
    pub cause: Option<String>,
    pub end: LoggedPose,
    pub radius_95: Option<f64>,
    pub counted: bool,
    pub commands_done: usize,
    pub seconds: f64,
}

/// How a whole drive ended.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Outcome {
    #[serde(flatten)]
    pub ending: Ending,
    pub gave_up: Option<String>,
    pub replans: usize,
    pub touched: bool,
    pub stops_done: usize,
    /// The likely outlines of what the map lacks.
    pub found: Vec<Vec<Point>>,
}
