//! Paths for a point or a disc: the road map, the search and its index, the medial axis.
//! Knows no robots.

mod auto;
mod chain;
mod closure;
mod error;
mod explain;
mod finder;
mod index;
mod medial;
mod roadmap;
mod search;
mod shortest;
#[cfg(any(test, feature = "cli", feature = "fuzzing"))]
mod survey;
mod tidy;
mod wall_crossing;

#[cfg(test)]
pub(crate) use auto::Auto;
#[cfg(feature = "cli")]
pub(crate) use auto::Hold;
pub use chain::Path;
#[cfg(feature = "cli")]
pub(crate) use closure::part_at;
pub use error::RouteError;
pub(crate) use explain::explain;
#[cfg(feature = "cli")]
pub(crate) use explain::obstacle_at;
pub use explain::{Explanation, NoRouteKind};
pub use finder::Algorithm;
pub(crate) use finder::PathFinder;
pub(crate) use medial::{MedialAxis, Passage};
pub use roadmap::Roadmap;
pub(crate) use search::{Queue, Settled};
#[cfg(feature = "cli")]
pub(crate) use survey::Survey;
#[cfg(any(test, feature = "cli", feature = "fuzzing"))]
pub(crate) use survey::survey;
pub(crate) use tidy::Join;
#[cfg(feature = "cli")]
pub(crate) use wall_crossing::wall_crossings;
