//! Why a reliable route can be relied on: its fixes, its uncertainty and its risk.

use serde::Serialize;

use crate::geometry::{Point, Segment};
use crate::localization::PositionCovariance;

/// How a robot that has stopped finds out where it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum FixKind {
    /// It turns its sonar to a wall.
    Look,
    /// It pushes its bar flat on a wall.
    Square,
}

/// A stop for a position fix. Points are in the map's units.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fix {
    /// What the robot does.
    pub kind: FixKind,
    /// Where on its path it stops.
    pub at: Point,
    /// The point that it hears or pushes on.
    pub wall: Point,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct RiskReport {
    pub risk: f64,
    /// Whether no run touched anything, so that the risk is only known to be under that.
    pub is_upper_bound: bool,
    pub lost_rate: f64,
    pub fixes: Vec<Fix>,
    /// Points of the path, each with the covariance there in mm².
    pub covariances: Vec<(Point, PositionCovariance)>,
    /// What is listened to on the way.
    pub walls: Vec<Segment>,
}

impl RiskReport {
    pub(super) fn scale(&mut self, factor: f64) {
        for fix in &mut self.fixes {
            (fix.at, fix.wall) = (fix.at * factor, fix.wall * factor);
        }
        for (at, _) in &mut self.covariances {
            *at = *at * factor;
        }
        for wall in &mut self.walls {
            *wall = Segment::new(wall.from * factor, wall.to * factor);
        }
    }
}
