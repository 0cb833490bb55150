//! All that is written for others: programs, tables, layers and pictures.

mod geojson;
pub(crate) mod layer;
mod nxc;
pub(crate) mod picture;
mod python;
mod route;

#[cfg(feature = "cli")]
pub(crate) use python::pybricks_omission;
pub use route::ExportFormat;
