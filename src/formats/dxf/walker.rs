//! Goes through the entities and the blocks that they insert, and makes figures of them.

use std::collections::HashSet;
use std::rc::Rc;

use nalgebra::Vector3;

use super::faces::{Model, faces};
use super::records::{Record, Sections, array, block_of, unescaped};
use super::{entities, hatch, masking};
use crate::file::{InputError, excerpt};
use crate::formats::Remarks;
use crate::formats::drawing::{Affine, Clip, Drawing, Figure, Role};
use crate::formats::picker::{Pick, Picker, Tag};
use crate::geometry::{Point, Polygon};
use crate::map::limits;
use crate::map::validate::check_points;

const EXTERNAL_BLOCK: u32 = 4;
/// Entities that only annotate, or that draw nothing.
const NOTES: &str = "TEXT MTEXT RTEXT ATTRIB ATTDEF DIMENSION ARC_DIMENSION LARGE_RADIAL_DIMENSION LEADER \
    MLEADER MULTILEADER TOLERANCE POINT RAY XLINE VIEWPORT ACAD_TABLE LIGHT SUN SHAPE OLE2FRAME";
const FILLS: [&str; 5] = ["HATCH", "MPOLYGON", "WIPEOUT", "3DFACE", "MESH"];

/// What a block's entities take from its insert.
pub(super) struct Scope<'a> {
    pub transform: Affine,
    /// What is added to a height, and what it is multiplied by first.
    pub heights: [f64; 2],
    /// Of the entities on layer 0.
    pub layer: &'a str,
    pub clip: Option<Rc<Clip>>,
}

pub(super) struct Walker<'a, 'r> {
    pub sections: &'a Sections<'a>,
    /// Layers, in upper case. An insert on a frozen one hides its whole block.
    pub off: HashSet<String>,
    pub frozen: HashSet<String>,
    /// Layers that never appear on paper, and so hold construction lines.
    pub unplotted: HashSet<String>,
    pub picker: Picker<'a>,
    pub drawing: Drawing<'a>,
    pub model: Model,
    pub tags: Vec<Tag>,
    pub remarks: &'r mut Remarks,
}

impl Walker<'_, '_> {
    pub fn visit(&mut self, entities: &[Record], outer: &Scope) -> Result<(), InputError> {
        for index in masking::drawing_order(entities, &self.sections.sorted) {
            let entity = entities[index];
            if entity.is("VERTEX") || entity.is("SEQEND") {
                continue;
            }
            let layer = unescaped(entity.text(8).filter(|&own| own != "0").unwrap_or(outer.layer));
            let scope =
                Scope { layer: limits::short_name(&layer), clip: outer.clip.clone(), ..*outer };
            let (key, is_insert) = (layer.to_uppercase(), entity.is("INSERT"));
            let depth = self.tags.len();
            self.tags.push(self.picker.tag("layer", &layer));
            if entity.flags(67)? == 1 {
                self.remarks.skip("in paper space");
            } else if entity.flags(60)? == 1
                || self.frozen.contains(&key)
                || (self.off.contains(&key) && !is_insert)
            {
                self.remarks.skip("hidden or on hidden layers");
            } else if !is_insert && self.is_construction(&key) {
                self.remarks.skip("on layers that are not plotted");
            } else if is_insert {
                self.insert(entity, &scope)?;
            } else if entities::DRAWN.iter().chain(&FILLS).any(|kind| entity.is(kind)) {
                self.draw(entity, &entities[index + 1..], &scope)?;
            } else {
                self.leave_out(entity, &scope);
            }
            self.tags.truncate(depth);
        }
        Ok(())
    }

    /// A layer that is not plotted still counts if it is picked, or if its name says that it is walls.
    fn is_construction(&mut self, layer: &str) -> bool {
        let is_left_out = self.unplotted.contains(layer)
            && !layer.contains("WALL")
            && !self.picker.asks_for(&self.tags);
        if is_left_out {
            // This lists it among the names that can be picked.
            self.picker.pick(&self.tags);
        }
        is_left_out
    }

    fn draw(
        &mut self,
        entity: Record,
        following: &[Record],
        scope: &Scope,
    ) -> Result<(), InputError> {
        let role = match self.picker.pick(&self.tags) {
            Pick::Dropped => return Ok(()),
            Pick::Kept => None,
            Pick::Floor => Some(Role::Floor),
        };
        let placed = |figure: Figure| Figure {
            name: (scope.layer != "0").then(|| scope.layer.to_owned()),
            role: role.filter(|_| figure.role != Role::Mask).unwrap_or(figure.role),
            clip: scope.clip.clone(),
            ..figure
        };
        let is_mesh = entity.is("POLYLINE") && entity.flags(70)? & entities::POLYLINE_MESH != 0;
        if is_mesh || entity.is("3DFACE") || entity.is("MESH") {
            let on_map = |corner: Vector3<f64>| {
                let at = scope.transform.apply(Point::new(corner.x, corner.y));
                Vector3::new(at.x, at.y, scope.heights[0] + scope.heights[1] * corner.z)
            };
            for face in faces(entity, following)? {
                let face: Vec<Vector3<f64>> = face.into_iter().map(on_map).collect();
                let points: Vec<Point> = face
                    .iter()
                    .flat_map(|c| [Point::new(c.x, c.y), Point::new(c.z, 0.0)])
                    .collect();
                check_points("a face", &points).map_err(|error| entity.place(error))?;
                self.picker.weigh(
                    &self.tags,
                    Figure::filled(&Vec::from_iter(points.into_iter().step_by(2)), 0).edge_weight(),
                );
                self.model.add(placed(Figure::new(Vec::new(), entity.offset())), face)?;
            }
            return Ok(());
        }
        let figures = match entity.kind.to_uppercase().as_str() {
            "WIPEOUT" => vec![Figure {
                role: Role::Mask,
                ..Figure::filled(&masking::frame(entity)?, entity.offset())
            }],
            "HATCH" | "MPOLYGON" => match hatch::hatch(entity) {
                Ok(hatch) => vec![hatch],
                Err(_) => {
                    self.leave_out(entity, scope);
                    Vec::new()
                }
            },
            _ => entities::figures(entity, following)?,
        };
        for figure in figures {
            let figure = placed(Figure { transform: scope.transform * figure.transform, ..figure });
            self.picker.weigh(&self.tags, figure.edge_weight());
            self.drawing.add(figure)?;
        }
        Ok(())
    }

    fn leave_out(&mut self, entity: Record, scope: &Scope) {
        let kind = entity.kind.to_uppercase();
        self.remarks.skip(&kind);
        if !NOTES.split(' ').any(|note| note == kind)
            && self.picker.pick(&self.tags) != Pick::Dropped
        {
            let frame = entity.is("IMAGE").then(|| masking::frame(entity).ok()).flatten();
            let ring = frame
                .map(|ring| Vec::from_iter(ring.into_iter().map(|at| scope.transform.apply(at))));
            let outline = ring
                .filter(|ring| ring.iter().all(|at| at.in_range()))
                .map(|ring| Polygon::new(ring, Vec::new()));
            let what = format!("the {} on layer {:?}", excerpt(&kind), excerpt(scope.layer));
            self.remarks.leave_unread(&what, Vec::from_iter(outline));
        }
    }

    fn insert(&mut self, insert: Record, outer: &Scope) -> Result<(), InputError> {
        let name = unescaped(insert.text(2).unwrap_or_default());
        let block = match block_of(self.sections, insert) {
            Some(block)
                if block.head.flags(70)? & EXTERNAL_BLOCK == 0 || !block.entities.is_empty() =>
            {
                block
            }
            _ => {
                self.remarks.skip(&format!("INSERT of {name} (not in the file)"));
                if !self.picker.ignores(&self.tags) {
                    self.remarks.leave_unread(
                        &format!("the block {:?} of another file", excerpt(&name)),
                        Vec::new(),
                    );
                }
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
        let placed = outer.transform
            * entities::plane(insert)?
            * Affine::shift(insert.point(10)?)
            * Affine::turn(insert.number_or(50, 0.0)?.to_radians());
        let sized = Affine::scale(insert.number_or(41, 1.0)?, insert.number_or(42, 1.0)?)
            * Affine::shift(-base);
        let (across, up) = (insert.number_or(44, 0.0)?, insert.number_or(45, 0.0)?);
        let ([columns, rows], crop) = (array(insert)?, masking::crop(self.sections, insert)?);
        let ([lift, scale], own) = (outer.heights, insert.number_or(43, 1.0)?);
        let heights = [
            lift + scale * (insert.number_or(30, 0.0)? - own * block.head.number_or(30, 0.0)?),
            scale * own,
        ];
        for cell in 0..columns * rows {
            let step =
                Point::new(f64::from(cell % columns) * across, f64::from(cell / columns) * up);
            let transform = placed * Affine::shift(step) * sized;
            let mut clip = outer.clip.clone();
            if let Some(crop) = &crop {
                let window = Figure { transform: transform * crop.transform, ..crop.clone() };
                check_points("a crop", &Vec::from_iter(window.points()))
                    .map_err(|error| insert.place(error))?;
                clip = Some(Rc::new(Clip { figures: vec![window], outer: clip }));
            }
            self.visit(&block.entities, &Scope { transform, heights, layer: outer.layer, clip })?;
        }
        Ok(())
    }
}
