//! Point location: slabs, the trapezoidal map and its search structure.

mod floor;
mod located;
mod map;
mod slabs;
#[cfg(test)]
mod tests;

pub(crate) use floor::FreeTrapezoids;
pub use located::TrapezoidalMap;
#[cfg(feature = "cli")]
pub(crate) use map::Fork;
pub(crate) use map::{Hit, TrapezoidId, TrapezoidMap};
pub(crate) use slabs::slab_borders;
