//! The brick: links, telegrams, files, the route file, and running it. Knows no maps.
//!
//! The exports need the route file, so that alone is built with no feature.

#[cfg(any(feature = "link", feature = "emulator"))]
mod brick;
#[cfg(any(feature = "link", feature = "emulator"))]
mod directory;
#[cfg(feature = "cli")]
mod doctor;
#[cfg(any(feature = "link", feature = "emulator"))]
mod error;
#[cfg(any(feature = "link", feature = "emulator"))]
mod files;
#[cfg(any(feature = "link", feature = "emulator"))]
mod follower;
mod guided;
#[cfg(feature = "link")]
mod link;
#[cfg(any(feature = "link", feature = "emulator"))]
mod outcome;
mod pace;
#[cfg_attr(not(any(feature = "link", feature = "emulator")), expect(dead_code))]
mod route_file;
#[cfg(any(feature = "link", feature = "emulator"))]
mod run;
#[cfg(any(feature = "link", feature = "emulator"))]
mod sensors;
#[cfg(any(feature = "link", feature = "emulator"))]
mod telegram;
#[cfg(any(feature = "link", feature = "emulator"))]
mod transport;
#[cfg(any(feature = "link", feature = "emulator"))]
mod watch;

#[cfg(all(test, feature = "cli"))]
pub(crate) use follower::State;
#[cfg(feature = "link")]
pub use link::Device;
pub(crate) use route_file::{FOLLOWER, FOLLOWER_105, NAVIGATOR, RouteFile};
#[cfg(all(test, feature = "cli"))]
pub(crate) use run::ROUTE_NAME;
#[cfg(feature = "emulator")]
pub(crate) use transport::{Medium, Transport};
#[cfg(any(feature = "link", feature = "emulator"))]
pub use {
    brick::Brick,
    directory::BrickFile,
    error::BrickError,
    outcome::{RunReport, RunStatus},
    run::{Progress, RunOptions},
};
#[cfg(feature = "cli")]
pub(crate) use {
    doctor::{Check, Verdict},
    error::Fault,
    follower::{FOLLOWER_NAME, Stopped},
    link::Census,
    outcome::Cause,
};
