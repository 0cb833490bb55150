//! All that is written for others: programs, tables, layers and pictures.

mod geojson;
pub(crate) mod layer;
mod nxc;
pub(crate) mod picture;
mod pybricks;
mod python;
mod route;

#[cfg(feature = "cli")]
pub(crate) use pybricks::{as_pybricks_drives, pybricks_omission};
pub use route::ExportFormat;
