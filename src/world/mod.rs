//! The world that the simulator and the emulated brick share: floors that slip, walls, echoes.
//!
//! All lengths are in millimetres. `docs/arriving.md` has the models and where they come from.

mod echo;
mod floor;
mod footprint;
mod furniture;
mod random;
mod room;
mod sensor;

pub(crate) use echo::Beam;
#[cfg(feature = "emulator")]
pub(crate) use floor::Motion;
pub(crate) use floor::{Rolling, Surface};
pub(crate) use footprint::{BAR_TRAVEL_MM, BarSkew, Footprint, Gap, Part};
pub(crate) use furniture::with_furniture_moved;
pub(crate) use random::Random;
pub(crate) use room::{Material, Room};
pub(crate) use sensor::{Acoustics, NO_ECHO, Sensor, closeness};
