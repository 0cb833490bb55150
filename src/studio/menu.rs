//! The choices that the page lists. They come from the library's enums, so it names none itself.

use serde::Serialize;

use super::failure::Failure;
use crate::export::ExportFormat;
use crate::export::layer::LayerKind;
use crate::map::MapKind;
use crate::trip::Objective;

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(T = ())))]
pub(crate) struct Choice<T> {
    pub name: String,
    pub help: String,
    #[serde(skip)]
    pub value: T,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Menus {
    #[cfg_attr(test, ts(as = "Vec<Choice<()>>"))]
    pub layers: Vec<Choice<LayerKind>>,
    #[cfg_attr(test, ts(as = "Vec<Choice<()>>"))]
    pub objectives: Vec<Choice<Objective>>,
    #[cfg_attr(test, ts(as = "Vec<Choice<()>>"))]
    pub exports: Vec<Choice<ExportFormat>>,
    #[cfg_attr(test, ts(as = "Vec<Choice<()>>"))]
    pub generators: Vec<Choice<MapKind>>,
}

pub(super) fn pick<T: Copy>(menu: &[Choice<T>], name: &str) -> Result<T, Failure> {
    let choice = menu.iter().find(|choice| choice.name == name);
    choice.map(|choice| choice.value).ok_or_else(|| unknown(name))
}

pub(super) fn unknown(name: &str) -> Failure {
    Failure::malformed(400, format!("{name:?} is not one of the choices"))
}
