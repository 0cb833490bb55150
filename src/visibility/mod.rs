//! What sees what: visibility regions and visibility graphs.

mod expansion;
mod graph;
mod region;
mod sweep;
mod tangent;
#[cfg(test)]
mod tests;
mod textbook;

pub(crate) use expansion::{Cone, Sight, look_from_point, look_from_port, look_from_vertex};
pub use graph::VisibilityGraph;
pub use region::Region;
pub(crate) use region::check_range;
#[cfg(feature = "cli")]
pub(crate) use sweep::Stop;
pub(crate) use sweep::sweep;
pub(crate) use tangent::{Link, Port, TangentGraph};
pub(crate) use textbook::{Method, TextbookGraph};
