//! Reads SVG, in millimetres from the page's lower left corner.
//!
//! XML, CSS and the syntax of attributes come from crates. The geometry is worked out here, since
//! the renderers work in `f32` and drop the labels of layers.

mod calc;
mod css;
mod document;
mod geometry;
mod page;
mod paint;
mod path;
mod style;
mod transform;
mod variables;
mod walker;

use document::{Links, is_from_sweet_home, maker};
use style::Sheet;
use variables::Variables;
use walker::Walker;

use super::drawing::Drawing;
use super::picker::Picker;
use super::{ReadOptions, Remarks};
use crate::file::{InputError, Setting, message};
use crate::map::{Map, Units};

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let document = document::parse(text)?;
    let (links, sheet) = (Links::of(&document)?, Sheet::of(&document, remarks)?);
    let (root, from_sweet_home) = (document.root_element(), is_from_sweet_home(&document));
    let implied = (from_sweet_home && options.scale.is_none()).then_some(Units::Cm);
    let options = &ReadOptions { units: options.units.or(implied), ..options.clone() };
    let skipped = text.len() - document.input_text().len();
    let own = sheet.declared(root, &mut Variables::default());
    let page = own.and_then(|own| page::page(&own, maker(&document), options, remarks));
    let (page, fit, viewport) =
        page.map_err(|e| e.at_offset(text, skipped + root.range().start))?;
    let least_width = options.wall_thickness.map(|t| t.in_units(Some(Units::Mm))).transpose()?;
    let mut walker = Walker {
        text,
        skipped,
        links,
        sheet,
        options,
        picker: Picker::new(options),
        drawing: Drawing::new(text, Some(Units::Mm), options),
        remarks,
        pixel: page.stretch().1,
        least_width: least_width.unwrap_or(0.0),
        black_is_lettering: from_sweet_home,
        progress: Default::default(),
    };
    walker.walk(root, page * fit, viewport)?;
    let Walker { picker, mut drawing, .. } = walker;
    picker.finish(remarks)?;
    let advice = message!["if it is drawn to scale, say so, as in ", Setting::Scale.set_to(50)];
    drawing.warn_of_odd_size(advice, remarks);
    // A shape that was picked out alone is wanted as an obstacle.
    drawing.floor_from_bottom =
        options.floor.is_empty().then_some(usize::from(!options.only.is_empty()));
    drawing.finish(remarks)
}
