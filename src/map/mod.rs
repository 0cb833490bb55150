//! Maps, their units and their free space. Knows no file format.

mod free_space;
#[cfg(any(test, feature = "cli"))]
mod generate;
mod geo_frame;
pub(crate) mod grid;
pub(crate) mod limits;
mod measure;
mod model;
#[cfg(feature = "cli")]
mod octagons;
mod shape;
mod units;
pub(crate) mod validate;

pub use free_space::FreeSpace;
#[cfg(test)]
pub(crate) use free_space::testing;
#[cfg(any(test, feature = "cli"))]
pub(crate) use generate::{MapKind, generate};
pub(crate) use geo_frame::GeoFrame;
pub(crate) use measure::measure;
#[cfg(any(test, feature = "cli", feature = "fuzzing"))]
pub(crate) use measure::rounded;
pub use model::{Location, Map, Obstacle};
pub use shape::Shape;
pub use units::{Length, Units};
