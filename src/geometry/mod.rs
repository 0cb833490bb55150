//! Points, poses, exact predicates, polygons and triangulations. Knows no units, files or robots.

mod bounds;
mod cell;
mod erode;
mod hull;
mod mesh;
mod monotone;
mod overlay;
mod pairs;
mod patch;
mod point;
mod polygon;
mod pose;
mod predicates;
mod segment;
mod thin;

pub use bounds::Bounds;
pub(crate) use cell::Cell;
pub(crate) use erode::{Arcs, Lattice, erode};
pub(crate) use hull::convex_hull;
pub(crate) use mesh::{EdgeId, Mesh, Position, TriangleId, VertexId};
#[cfg(feature = "cli")]
pub(crate) use monotone::{MonotoneStep, VertexKind};
pub(crate) use monotone::{monotone_pieces, triangulate_monotone};
pub(crate) use overlay::{MAX_CROSSINGS, TooTangled, overlay};
pub(crate) use pairs::{close_groups, close_pairs};
pub(crate) use patch::{near, patched};
pub use point::Point;
pub use polygon::Polygon;
#[cfg(test)]
pub(crate) use polygon::winding_number;
pub(crate) use polygon::{Containment, signed_area};
pub use pose::Pose;
pub(crate) use pose::shortest_turn;
pub(crate) use predicates::{
    Side, angular_order, in_wedge, is_reflex, open_sides, orientation, side, strictly_between,
};
pub(crate) use segment::{Segment, chain_length, edges, legs};
pub(crate) use thin::{retraced, two_faced};
