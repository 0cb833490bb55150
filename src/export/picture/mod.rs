//! Pictures, as SVG.

mod assurance;
mod canvas;
mod cover;
mod layers;
mod names;
mod route;
mod style;
mod svg;

pub use canvas::Picture;
pub(crate) use style::{Colour, Style};
