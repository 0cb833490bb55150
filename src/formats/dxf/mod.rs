//! Reads the model space of an ASCII DXF drawing, seen from above.

mod entities;
mod records;
mod spline;

use std::collections::{HashMap, HashSet};

use records::{Block, Record, Sections, unescaped};

use super::drawing::{Affine, Drawing, Figure, Role};
use super::picker::{Pick, Picker, Tag};
use super::{ReadOptions, Remarks};
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::limits::{self, Expansion};
use crate::map::{Map, Units};

const FROZEN: u32 = 1;
const EXTERNAL_BLOCK: u32 = 4;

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
        picker: Picker::new(options),
        drawing: Drawing::new(text, units),
        tags: Vec::new(),
        remarks,
    };
    for layer in &sections.layers {
        let name = unescaped(layer.text(2).unwrap_or_default());
        walker.picker.tag("layer", &name);
        walker.frozen.extend((layer.flags(70)? & FROZEN != 0).then(|| name.to_uppercase()));
        walker.off.extend((layer.number_or(62, 0.0)? < 0.0).then(|| name.to_uppercase()));
    }
    let scale = factor * options.scale.unwrap_or(1.0);
    walker.visit(&sections.entities, Affine::scale(scale, scale), "0")?;
    let Walker { picker, mut drawing, .. } = walker;
    picker.finish(remarks)?;
    if let Some(units) = units {
        drawing
            .doubt_size(&format!("if its units are not {units}, name them with --units"), remarks);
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

fn block_of<'a>(sections: &'a Sections, insert: Record) -> Option<&'a Block<'a>> {
    sections.blocks.get(&insert.text(2)?.to_uppercase())
}

/// The columns and rows of an insert.
fn array(insert: Record) -> Result<[u32; 2], InputError> {
    Ok([insert.flags(70)?.max(1), insert.flags(71)?.max(1)])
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

struct Walker<'a, 'r> {
    sections: &'a Sections<'a>,
    /// Layers, in upper case. An insert on a frozen one hides its whole block.
    off: HashSet<String>,
    frozen: HashSet<String>,
    picker: Picker<'a>,
    drawing: Drawing<'a>,
    tags: Vec<Tag>,
    remarks: &'r mut Remarks,
}

impl Walker<'_, '_> {
    /// Entities on layer 0 take on `outer_layer`, that of their block's insert.
    fn visit(
        &mut self,
        entities: &[Record],
        transform: Affine,
        outer_layer: &str,
    ) -> Result<(), InputError> {
        for (index, &entity) in entities.iter().enumerate() {
            if entity.is("VERTEX") || entity.is("SEQEND") {
                continue;
            }
            let layer = unescaped(entity.text(8).filter(|&own| own != "0").unwrap_or(outer_layer));
            let (key, is_insert) = (layer.to_uppercase(), entity.is("INSERT"));
            let is_mesh = entity.is("POLYLINE") && entity.flags(70)? & entities::POLYLINE_MESH != 0;
            let depth = self.tags.len();
            self.tags.push(self.picker.tag("layer", &layer));
            if entity.flags(67)? == 1 {
                self.remarks.skip("in paper space");
            } else if entity.flags(60)? == 1
                || self.frozen.contains(&key)
                || (self.off.contains(&key) && !is_insert)
            {
                self.remarks.skip("hidden or on hidden layers");
            } else if is_insert {
                self.insert(entity, transform, limits::short_name(&layer))?;
            } else if is_mesh {
                self.remarks.skip("meshes");
            } else if !entities::DRAWN.iter().any(|kind| entity.is(kind)) {
                self.remarks.skip(&entity.kind.to_uppercase());
            } else if let pick @ (Pick::Kept | Pick::Floor) = self.picker.pick(&self.tags) {
                let role = if pick == Pick::Floor { Role::Floor } else { Role::Obstacle };
                for figure in entities::figures(entity, &entities[index + 1..])? {
                    let name = (layer != "0").then(|| layer.clone());
                    let transform = transform * figure.transform;
                    self.drawing.add(Figure { name, role, transform, ..figure })?;
                }
            }
            self.tags.truncate(depth);
        }
        Ok(())
    }

    fn insert(&mut self, insert: Record, outer: Affine, layer: &str) -> Result<(), InputError> {
        let name = unescaped(insert.text(2).unwrap_or_default());
        let block = match block_of(self.sections, insert) {
            Some(block)
                if block.head.flags(70)? & EXTERNAL_BLOCK == 0 || !block.entities.is_empty() =>
            {
                block
            }
            _ => {
                self.remarks.skip(&format!("INSERT of {name} (not in the file)"));
                return Ok(());
            }
        };
        // The anonymous blocks *D1, *D2 and so on are the pictures of dimensions.
        if name.to_uppercase().starts_with("*D") {
            self.remarks.skip("DIMENSION");
            return Ok(());
        }
        self.tags.extend((!name.starts_with('*')).then(|| self.picker.tag("block", &name)));
        let base = Point::new(block.head.number_or(10, 0.0)?, block.head.number_or(20, 0.0)?);
        let placed = outer
            * entities::plane(insert)?
            * Affine::shift(insert.point(10)?)
            * Affine::turn(insert.number_or(50, 0.0)?.to_radians());
        let sized = Affine::scale(insert.number_or(41, 1.0)?, insert.number_or(42, 1.0)?)
            * Affine::shift(-base);
        let (across, up) = (insert.number_or(44, 0.0)?, insert.number_or(45, 0.0)?);
        let [columns, rows] = array(insert)?;
        for cell in 0..columns * rows {
            let step =
                Point::new(f64::from(cell % columns) * across, f64::from(cell / columns) * up);
            self.visit(&block.entities, placed * Affine::shift(step) * sized, layer)?;
        }
        Ok(())
    }
}
