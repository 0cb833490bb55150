//! Routes for a robot: an objective a file, and the order of stops.

pub(crate) mod fastest;
mod journey;
mod polish;
mod request;
mod route;
mod safest;
pub(crate) mod stations;
pub(crate) mod timing;
mod tour;

pub(crate) use journey::Router;
pub use request::{Objective, Trip};
pub(crate) use route::Course;
pub use route::Route;
