//! Pictures, as SVG.

mod canvas;
mod cover;
mod layers;
mod names;
mod risk_report;
mod route;
mod style;
mod svg;

pub use canvas::Picture;
pub(crate) use style::{Colour, Style};
