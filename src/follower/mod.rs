//! Our program's side of a brick: the route file, the messages and a run. Knows no maps.
//!
//! The exports need the route file, so that alone is built with no feature.

#[cfg(any(feature = "link", feature = "emulator"))]
mod builds;
mod guided;
#[cfg(any(feature = "link", feature = "emulator"))]
mod loading;
#[cfg(any(feature = "link", feature = "emulator"))]
mod messages;
#[cfg(any(feature = "link", feature = "emulator"))]
mod outcome;
mod pace;
#[cfg(any(feature = "link", feature = "emulator"))]
mod progress;
#[cfg_attr(not(any(feature = "link", feature = "emulator")), expect(dead_code))]
mod route_file;
#[cfg(any(feature = "link", feature = "emulator"))]
mod run;
#[cfg(any(feature = "link", feature = "emulator"))]
mod telemetry;
#[cfg(any(feature = "link", feature = "emulator"))]
mod watch;

pub(crate) use route_file::{FOLLOWER, FOLLOWER_105, NAVIGATOR, RouteFile};
#[cfg(all(test, feature = "cli"))]
pub(crate) use {loading::ROUTE_NAME, messages::State};
#[cfg(feature = "cli")]
pub(crate) use {
    loading::{LOW_MV, RECHARGE},
    messages::{FOLLOWER_NAME, Stopped},
};
#[cfg(any(feature = "link", feature = "emulator"))]
pub use {
    outcome::{RunCause, RunReport, RunStatus},
    progress::Progress,
    run::RunOptions,
    telemetry::Telemetry,
};
#[cfg(any(feature = "link", feature = "emulator"))]
pub(crate) use {route_file::motor_step, run::Session};
