//! All that is written for others: programs, tables, layers and pictures.

mod geojson;
pub(crate) mod layer;
mod nxc;
pub(crate) mod picture;
mod python;
mod route;

pub use route::ExportFormat;
