//! Driving a trip to its end: the check before it, going round what the map lacks, and going on
//! from where the last drive stopped.
//!
//! ```no_run
//! use std::sync::atomic::AtomicBool;
//! use nxtpath::navigation::{CheckedRun, DriveOptions};
//! use nxtpath::{Brick, Map, Objective, Point, Robot, Trip};
//!
//! # fn drive(brick: &mut Brick) -> Result<(), Box<dyn std::error::Error>> {
//! let (map, robot) = (Map::read("home.json")?, Robot::load("scout")?);
//! let mut trip = Trip::new(Point::new(400.0, 400.0), Point::new(3000.0, 2000.0));
//! trip.objective = Objective::Reliable;
//! let run = CheckedRun::plan(&map, &robot, &trip)?;
//! let outcome = run.drive(brick, &DriveOptions::default(), &AtomicBool::new(false), |_, _| {})?;
//! println!("{:?} after {} new routes", outcome.status(), outcome.replans());
//! # Ok(()) }
//! ```
//!
//! `recovery` decides, as a pure function of its state and of what happened. `drive` only carries
//! its decisions out on a brick.

mod checked_run;
mod detour;
mod drive;
mod fit;
mod gave_up;
mod itinerary;
mod last_pose;
mod log;
mod obstacle;
mod outcome;
mod plan;
mod recovery;
mod room;
#[cfg(test)]
mod tests;

pub use self::log::{MotionFit, Recorder, Replay, RunSummary, SonarFit, SonarOffset};
pub use checked_run::CheckedRun;
pub use drive::{DriveOptions, Event};
pub use gave_up::GaveUp;
pub use last_pose::LastPose;
pub use outcome::DriveOutcome;
#[cfg(feature = "cli")]
pub(crate) use {
    checked_run::Unfit,
    fit::Misfit,
    itinerary::Itinerary,
    last_pose::is_same_room,
    log::Playback,
    plan::{PatrolRequest, Plan, PlanFailure, PlanRequest, Purpose, plan},
    room::{Room, planning_radius},
};
