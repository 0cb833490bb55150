//! Reads the model space of a DXF drawing, seen from above.

mod binary;
mod entities;
mod faces;
mod hatch;
mod masking;
mod records;
mod spline;
mod walker;

use std::collections::{HashMap, HashSet};

pub(super) use binary::as_text;
use faces::Model;
use records::{Record, Sections, array, block_of, unescaped};
use walker::{Scope, Walker};

use super::drawing::{Affine, Drawing};
use super::picker::Picker;
use super::{ReadOptions, Remarks};
use crate::file::{InputError, Setting, message};
use crate::map::limits::{self, Expansion};
use crate::map::{Map, Units};

const FROZEN: u32 = 1;
/// The layer of the points that dimensions refer to, which CAD programs never plot.
const DEFINITION_POINTS: &str = "DEFPOINTS";

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let sections = Sections::parse(text)?;
    measure(&sections, &sections.entities, &mut Vec::new(), &mut HashMap::new())?;
    let (units, factor) = units(&sections, options, remarks)?;
    let mut walker = Walker {
        sections: &sections,
        off: HashSet::new(),
        frozen: HashSet::new(),
        unplotted: HashSet::from([DEFINITION_POINTS.to_owned()]),
        picker: Picker::new(options),
        drawing: Drawing::new(text, units, options),
        model: Model::default(),
        tags: Vec::new(),
        remarks,
    };
    for layer in &sections.layers {
        let name = unescaped(layer.text(2).unwrap_or_default());
        walker.picker.tag("layer", &name);
        walker.frozen.extend((layer.flags(70)? & FROZEN != 0).then(|| name.to_uppercase()));
        walker.unplotted.extend((layer.number_or(290, 1.0)? == 0.0).then(|| name.to_uppercase()));
        walker.off.extend((layer.number_or(62, 0.0)? < 0.0).then(|| name.to_uppercase()));
    }
    let scale = factor * options.scale.unwrap_or(1.0);
    let scope = Scope {
        transform: Affine::scale(scale, scale),
        heights: [0.0, scale],
        layer: "0",
        clip: None,
    };
    walker.visit(&sections.entities, &scope)?;
    let Walker { picker, mut drawing, model, .. } = walker;
    model.figures(units.map(Units::millimetres)).try_for_each(|figure| drawing.add(figure))?;
    picker.finish(remarks)?;
    if let Some(units) = units {
        let advice =
            message![format!("if its units are not {units}, name them with "), Setting::Units];
        drawing.warn_of_odd_size(advice, remarks);
    }
    drawing.line_width = options.wall_thickness;
    drawing.finish(remarks)
}

/// The map's units, and how many of them one unit of the drawing is.
fn units(
    sections: &Sections,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Option<Units>, f64), InputError> {
    let stated = sections.header.and_then(|header| {
        let mut pairs = header.pairs().skip_while(|pair| !pair.1.eq_ignore_ascii_case("$INSUNITS"));
        Some(header.parse(pairs.nth(1)?.1))
    });
    let (units, factor) = match stated.transpose()?.unwrap_or(0.0) as u32 {
        1 => (Units::In, 1.0),
        2 => (Units::Ft, 1.0),
        3 => (Units::Ft, 5280.0),
        4 => (Units::Mm, 1.0),
        5 => (Units::Cm, 1.0),
        6 => (Units::M, 1.0),
        7 => (Units::M, 1000.0),
        8 => (Units::In, 1e-6),
        9 => (Units::In, 1e-3),
        10 => (Units::Ft, 3.0),
        13 => (Units::Mm, 1e-3),
        14 => (Units::M, 0.1),
        15 => (Units::M, 10.0),
        16 => (Units::M, 100.0),
        21 => (Units::Ft, 1.000_002),
        _ => return Ok((options.units, 1.0)),
    };
    match options.units {
        Some(given) if (given, 1.0) != (units, factor) => {
            remarks
                .note(format!("read in {given}, though it says that a unit is {factor} {units}"));
            Ok((Some(given), 1.0))
        }
        _ => Ok((Some(units), factor)),
    }
}

/// What `entities` expand to. Blocks are known by their offset in the file.
fn measure(
    sections: &Sections,
    entities: &[Record],
    open: &mut Vec<usize>,
    measured: &mut HashMap<usize, Expansion>,
) -> Result<Expansion, InputError> {
    let mut total = Expansion::of_element(0);
    for &entity in entities {
        let placed = |error| entity.place(error);
        total.include(Expansion::of_element(entity.body.len()), 1).map_err(placed)?;
        let Some(block) = entity.is("INSERT").then(|| block_of(sections, entity)).flatten() else {
            continue;
        };
        let key = block.head.offset();
        if open.contains(&key) {
            return Err(entity.invalid("puts a block inside itself"));
        }
        if !measured.contains_key(&key) {
            limits::check_nesting(open.len()).map_err(placed)?;
            open.push(key);
            let size = measure(sections, &block.entities, open, measured)?;
            open.pop();
            measured.insert(key, size);
        }
        let [columns, rows] = array(entity)?.map(u64::from);
        total.include(measured[&key], columns * rows).map_err(placed)?;
    }
    Ok(total)
}
