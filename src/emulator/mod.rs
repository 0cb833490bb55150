//! An emulated NXT that runs a real firmware image on a two-wheel chassis.
//!
//! Real, because the firmware's own machine code runs: the protocol, the file system, the
//! bytecode interpreter, mailboxes, menus and the sleep timer. Modelled: the processor (`cpu`),
//! its peripherals (`chip`), the other chips (`board`) and the motors (`chassis`). `machine`
//! joins these and does no I/O; `bench` adds faults. The same input always gives the same run.

mod bench;
mod board;
mod chassis;
mod chip;
mod cpu;
mod faults;
mod idle;
mod link;
mod machine;
mod pace;
#[cfg(all(unix, feature = "cli"))]
mod pty;
#[cfg(all(unix, feature = "cli"))]
mod serve;
mod sonars;
#[cfg(test)]
mod tests;
#[cfg(all(unix, feature = "cli"))]
mod usb_socket;
mod walker;
mod world_config;

#[cfg(test)]
pub(crate) use bench::Sample;
#[cfg(feature = "cli")]
pub(crate) use bench::Setup;
#[cfg(feature = "cli")]
pub(crate) use board::{Button, SonarMode};
#[cfg(feature = "cli")]
pub(crate) use chassis::{ChassisConfig, Contact};
#[cfg(feature = "cli")]
pub(crate) use faults::Faults;
pub use link::Emulator;
#[cfg(feature = "cli")]
pub(crate) use link::MAX_CLUTTER;
#[cfg(all(unix, feature = "cli"))]
pub(crate) use serve::Ending;
#[cfg(feature = "cli")]
pub(crate) use sonars::Turret;
#[cfg(feature = "cli")]
pub(crate) use walker::Walker;
#[cfg(feature = "cli")]
pub(crate) use world_config::WorldConfig;

/// Master clock of the NXT's AT91SAM7S256. All simulated time is counted in its cycles.
const CLOCK_HZ: u64 = 48_054_850;

/// Converts microseconds to master clock cycles.
const fn micros(us: u64) -> u64 {
    us * CLOCK_HZ / 1_000_000
}

/// Tests one bit of a word.
#[inline]
const fn bit(word: u32, index: u32) -> bool {
    (word >> index) & 1 != 0
}
