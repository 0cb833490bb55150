//! Routes for a robot: an objective a file, and the order of stops.

mod assurance;
pub(crate) mod fastest;
mod journey;
mod polish;
mod reliable;
mod request;
mod route;
mod safest;
pub(crate) mod stations;
pub(crate) mod timing;
mod tour;

pub(crate) use assurance::Assurance;
pub use assurance::{Fix, FixKind};
pub(crate) use journey::Router;
#[cfg(feature = "cli")]
pub(crate) use reliable::RISKS;
pub(crate) use reliable::reliable;
pub use request::{Objective, Trip};
pub(crate) use route::Course;
pub use route::Route;
