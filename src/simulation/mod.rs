//! A robot on a floor, in numbers: the perfect run, the risk of imperfect ones, and the twin of
//! the navigator that the brick runs.

mod navigator;
mod risk;
mod simulated_robot;
mod simulator;
#[cfg(feature = "cli")]
mod timeline;
mod trial;

pub use risk::Risk;
#[cfg(feature = "cli")]
pub(crate) use risk::Track;
pub use simulator::{Collision, Simulation, Simulator};
#[cfg(feature = "cli")]
pub(crate) use timeline::Moment;
#[cfg(test)]
pub(crate) use trial::{Conditions, Ending, Trial};
