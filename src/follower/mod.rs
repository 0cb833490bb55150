//! Our program's side of a brick: the route file, the messages and a run. Knows no maps.
//!
//! The exports need the route file, so that alone is built with no feature.

#[cfg(any(feature = "link", feature = "emulator"))]
mod builds;
#[cfg(feature = "cli")]
mod doctor;
mod guided;
#[cfg(any(feature = "link", feature = "emulator"))]
mod messages;
#[cfg(any(feature = "link", feature = "emulator"))]
mod outcome;
mod pace;
#[cfg_attr(not(any(feature = "link", feature = "emulator")), expect(dead_code))]
mod route_file;
#[cfg(any(feature = "link", feature = "emulator"))]
mod run;
#[cfg(any(feature = "link", feature = "emulator"))]
mod watch;

pub(crate) use route_file::{FOLLOWER, FOLLOWER_105, NAVIGATOR, RouteFile};
#[cfg(feature = "cli")]
pub(crate) use {
    doctor::{Check, Verdict},
    messages::{FOLLOWER_NAME, Stopped},
    outcome::Cause,
};
#[cfg(all(test, feature = "cli"))]
pub(crate) use {messages::State, run::ROUTE_NAME};
#[cfg(any(feature = "link", feature = "emulator"))]
pub use {
    outcome::{RunReport, RunStatus},
    run::{Progress, RunOptions},
};
