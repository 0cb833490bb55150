//! How a whole drive ended.

use super::checked_run::CheckedRun;
use super::detour::with_obstacles;
use super::gave_up::GaveUp;
use super::itinerary::Itinerary;
use super::last_pose::LastPose;
use crate::follower::{RunCause, RunReport, RunStatus};
use crate::localization::PoseEstimate;
use crate::map::{Map, Obstacle};
use crate::nxt::BrickError;

/// All the routes of one drive.
#[derive(Debug)]
pub struct DriveOutcome {
    /// Of the last route, but with the seconds of all and the end after any looking about. Its
    /// `end` and that end's radius are in the map's units.
    pub(crate) report: RunReport,
    pub(crate) last: CheckedRun,
    pub(crate) replans: usize,
    pub(crate) found: Vec<Obstacle>,
    pub(crate) gave_up: Option<GaveUp>,
    pub(crate) error: Option<BrickError>,
    pub(crate) touched: bool,
    /// None for a script.
    pub(crate) itinerary: Option<Itinerary>,
    pub(crate) here: Option<LastPose>,
}

impl DriveOutcome {
    /// How it ended.
    pub fn status(&self) -> RunStatus {
        self.report.status
    }

    /// More on why, such as why the robot is lost.
    pub fn cause(&self) -> Option<RunCause> {
        self.report.cause
    }

    /// Why it did not go round an obstacle, if it tried to.
    pub fn gave_up(&self) -> Option<GaveUp> {
        self.gave_up
    }

    /// The failure of the brick or the link that interrupted it between two routes.
    pub fn error(&self) -> Option<&BrickError> {
        self.error.as_ref()
    }

    /// Where the robot is on the map, in millimetres; none if it cannot say.
    pub fn estimate(&self) -> Option<PoseEstimate> {
        self.report.estimate
    }

    /// What [`CheckedRun::resume`] goes on from; none if the robot cannot say where it is.
    pub fn last_pose(&self) -> Option<&LastPose> {
        self.here.as_ref()
    }

    /// How long the robot moved, by its own clock.
    pub fn seconds(&self) -> f64 {
        self.report.seconds
    }

    /// How many new routes it set off on.
    pub fn replans(&self) -> usize {
        self.replans
    }

    /// Whether it felt anything that it was not meant to touch.
    pub fn touched(&self) -> bool {
        self.touched
    }

    /// The indices of the trip's stops that are done, in order, with those of the drives that this
    /// one went on from. A patrol has none.
    pub fn stops_done(&self) -> &[usize] {
        let itinerary = self.itinerary.as_ref().filter(|itinerary| !itinerary.is_patrol);
        itinerary.map_or(&[], |itinerary| &itinerary.done)
    }

    /// The likely outlines of what the map lacks.
    pub fn found(&self) -> &[Obstacle] {
        &self.found
    }

    /// `map` with what was found.
    pub fn added_to(&self, map: &Map) -> Map {
        with_obstacles(map, &self.found)
    }

    /// Where the trip's stop of this index is; with none, its start.
    #[cfg(feature = "cli")]
    pub(crate) fn place_of(&self, stop: Option<usize>) -> Option<crate::geometry::Point> {
        let trip = &self.itinerary.as_ref()?.trip;
        stop.map_or(Some(trip.start), |stop| trip.stops.get(stop).copied())
    }
}
