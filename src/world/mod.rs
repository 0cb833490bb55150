//! The world that the simulator and the emulated brick share: floors that slip, walls, echoes.
//!
//! All lengths are in millimetres. `docs/arriving.md` has the models and where they come from.

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "flags reach the rest")
)]

mod caster;
mod clutter;
mod echo;
mod floor;
mod footprint;
mod furniture;
mod mirrors;
#[cfg(feature = "emulator")]
mod outline;
mod random;
#[cfg(test)]
mod recorded_scans;
mod rugs;
mod sensor;
mod things;
mod true_world;

pub(crate) use clutter::Clutter;
pub(crate) use echo::Beam;
#[cfg(feature = "emulator")]
pub(crate) use floor::Motion;
pub(crate) use floor::{Rolling, Surface};
pub(crate) use footprint::{BAR_TRAVEL_MM, BarSkew, Footprint, Gap, Part};
pub(crate) use furniture::with_furniture_moved;
#[cfg(feature = "emulator")]
pub(crate) use outline::Outline;
pub(crate) use random::Random;
pub(crate) use sensor::{Acoustics, Echoes, NO_ECHO, Sensor};
pub(crate) use things::Things;
pub(crate) use true_world::TrueWorld;
