//! Maps, their units and their free space. Knows no file format.

mod decimal;
mod free_space;
#[cfg(any(test, feature = "cli"))]
mod generate;
mod geo_frame;
pub(crate) mod grid;
mod length;
pub(crate) mod limits;
mod location;
mod measure;
mod model;
#[cfg(feature = "cli")]
mod octagons;
mod saved_trip;
mod shape;
mod units;
mod unread;
pub(crate) mod validate;
mod wall_index;
mod weld;

pub(crate) use free_space::Change;
pub use free_space::FreeSpace;
#[cfg(test)]
pub(crate) use free_space::testing;
#[cfg(any(test, feature = "cli"))]
pub(crate) use generate::{MapKind, generate};
pub(crate) use geo_frame::GeoFrame;
pub use length::Length;
pub(crate) use length::signed_length;
pub use location::Location;
pub(crate) use measure::{measure, rounded};
pub use model::{Map, Obstacle};
pub use saved_trip::{SavedStop, SavedTrip};
pub use shape::Shape;
pub use units::Units;
pub(crate) use unread::Unread;
pub(crate) use wall_index::{Material, Wall, WallIndex};
pub(crate) use weld::MAX_CORNERS as MAX_TYPED_CORNERS;
