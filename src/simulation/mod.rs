//! A robot on a floor, in numbers: the perfect run, and the risk of imperfect ones.

mod risk;
mod simulator;
#[cfg(feature = "cli")]
mod timeline;

#[cfg(test)]
pub(crate) use risk::Flaws;
pub use risk::Risk;
#[cfg(feature = "cli")]
pub(crate) use risk::Track;
pub use simulator::{Collision, Simulation, Simulator};
#[cfg(feature = "cli")]
pub(crate) use timeline::Moment;
