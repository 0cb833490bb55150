//! A robot on a floor, in numbers: the perfect run, and the risk of imperfect ones.

mod conditions;
mod open_loop;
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
#[cfg(all(test, feature = "cli"))]
pub(crate) use {
    conditions::Conditions,
    trial::{Ending, Trial},
};
