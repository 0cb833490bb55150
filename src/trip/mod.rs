//! Routes for a robot: an objective a file, and the order of stops.

mod course;
pub(crate) mod fastest;
mod journey;
mod margin;
mod order_search;
mod polish;
mod reliable;
mod request;
mod risk_report;
mod route;
mod safest;
mod stage;
pub(crate) mod stations;
mod stop_order;
pub(crate) mod timing;
mod touch;
mod tour;
mod visit;

pub(crate) use course::Course;
pub(crate) use journey::Router;
#[cfg(any(feature = "link", feature = "emulator"))]
pub(crate) use journey::check_laps;
pub(crate) use margin::gate;
#[cfg(feature = "cli")]
pub(crate) use reliable::RISKS;
pub(crate) use reliable::{Deadline, reliable};
pub use request::{Objective, Trip, Visit};
pub(crate) use risk_report::RiskReport;
pub use risk_report::{Fix, FixKind};
pub use route::Route;
