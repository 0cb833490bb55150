//! The groups of arguments that several commands share.

pub(super) mod course;
pub(super) mod driving;
pub(super) mod emulator;
pub(super) mod log;
pub(super) mod map;
pub(super) mod planning;
pub(super) mod port;
pub(super) mod robot;
pub(super) mod route;
pub(super) mod size;
pub(super) mod values;
pub(super) mod watch;
mod world;
