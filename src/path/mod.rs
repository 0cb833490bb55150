//! Paths for a point or a disc: the road map, the search and its index, the medial axis.
//! Knows no robots.

mod auto;
#[cfg(any(test, feature = "cli", feature = "fuzzing"))]
mod breach;
mod chain;
#[cfg(any(test, feature = "cli", feature = "fuzzing"))]
mod closure;
mod error;
#[cfg(any(test, feature = "cli", feature = "fuzzing"))]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the survey needs one function"))]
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

#[cfg(test)]
pub(crate) use auto::Auto;
#[cfg(feature = "cli")]
pub(crate) use auto::Hold;
#[cfg(feature = "cli")]
pub(crate) use breach::breaches;
pub use chain::Path;
#[cfg(feature = "cli")]
pub(crate) use closure::{door_width, part_at};
pub use error::RouteError;
#[cfg(feature = "cli")]
pub(crate) use explain::{Explanation, explain, obstacle_at};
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
