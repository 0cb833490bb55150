//! Takes away what a viewer does not show: what is clipped, and what is painted over.

use std::collections::HashMap;
use std::rc::Rc;

use i_overlay::core::overlay_rule::OverlayRule;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::shapes::Shaper;
use super::{Clip, Figure, Role, Snap};
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{Bounds, Point, Polygon, Segment, Side, convex_hull};
use crate::map::{Shape, Units};

/// Of all the corners that go into the cuts, which is a few seconds' work.
const MAX_CORNERS: usize = 20_000_000;

/// Ground that is cut out of the obstacles painted before `order`.
pub(super) struct Cut {
    pub polygons: Vec<Polygon>,
    pub order: usize,
    /// The widest stroke along its edge that goes with it, as the outline of a wall at a doorway.
    pub hairline: f64,
}

pub(super) struct Cutter {
    snap: Snap,
    units: Option<Units>,
    clips: HashMap<*const Clip, Rc<[Polygon]>>,
    cuts: Vec<Cut>,
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// Whether each cut has taken anything away.
    pub used: Vec<bool>,
    corners: usize,
}

pub(super) fn bounds_of(polygons: &[Polygon]) -> Option<Bounds> {
    Bounds::of(polygons.iter().flat_map(Polygon::points))
}

impl Cutter {
    pub fn new(snap: Snap, units: Option<Units>) -> Self {
        let (clips, cuts, index, used) = Default::default();
        Self { snap, units, clips, cuts, index, used, corners: 0 }
    }

    pub fn set_cuts(&mut self, cuts: Vec<Cut>) {
        let boxed = |(index, cut): (usize, &Cut)| {
            let Bounds { min, max } = bounds_of(&cut.polygons)?.padded(cut.hairline);
            Some(GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), index))
        };
        self.index = RTree::bulk_load(cuts.iter().enumerate().filter_map(boxed).collect());
        (self.used, self.cuts) = (vec![false; cuts.len()], cuts);
    }

    fn spend(&mut self, polygons: &[Polygon]) -> Result<(), InputError> {
        self.corners += polygons.iter().flat_map(Polygon::rings).map(<[Point]>::len).sum::<usize>();
        if self.corners <= MAX_CORNERS {
            return Ok(());
        }
        let cause = format!("its clips and covers take more than the limit of {MAX_CORNERS} steps");
        Err(InputError::new(
            cause,
            message![
                "leave out dense detail with ",
                Setting::Ignore,
                ", or give ",
                Setting::NoGuess.set_to("paint")
            ],
        )
        .of_kind(InputErrorKind::LimitExceeded))
    }

    fn combine(
        &mut self,
        a: &[Polygon],
        rule: OverlayRule,
        b: &[Polygon],
    ) -> Result<Vec<Polygon>, InputError> {
        self.spend(a).and(self.spend(b))?;
        self.snap.combine(a, rule, b)
    }

    fn region(
        &mut self,
        clip: &Rc<Clip>,
        shaper: &mut Shaper,
    ) -> Result<Rc<[Polygon]>, InputError> {
        if let Some(known) = self.clips.get(&Rc::as_ptr(clip)) {
            return Ok(Rc::clone(known));
        }
        let mut region = Vec::new();
        for figure in &clip.figures {
            let shapes = shaper.obstacle(figure)?;
            let own = self.polygons(&shapes);
            let rule = if figure.role == Role::Mask {
                OverlayRule::Difference
            } else {
                OverlayRule::Union
            };
            region = self.combine(&region, rule, &own)?;
        }
        if let Some(outer) = &clip.outer {
            let outer = self.region(outer, shaper)?;
            region = self.combine(&region, OverlayRule::Intersect, &outer)?;
        }
        Ok(Rc::clone(self.clips.entry(Rc::as_ptr(clip)).or_insert(region.into())))
    }

    pub fn polygons(&self, shapes: &[Shape]) -> Vec<Polygon> {
        shapes.iter().flat_map(|shape| shape.polygons(self.units)).collect()
    }

    /// What the figure's clip leaves of its shapes. Those that it leaves whole stay as they are.
    pub fn clipped(
        &mut self,
        shapes: Vec<Shape>,
        figure: &Figure,
        shaper: &mut Shaper,
    ) -> Result<Vec<Shape>, InputError> {
        let Some(clip) = &figure.clip else { return Ok(shapes) };
        let crossing = shaper.crossing;
        let (region, mut kept) = (self.region(clip, shaper)?, Vec::new());
        shaper.crossing = crossing;
        for shape in shapes {
            let polygons = shape.polygons(self.units);
            let is_behind = |edge: Segment, b: Bounds| {
                b.corners().iter().all(|&p| edge.side_of(p) != Side::Right)
            };
            self.spend(&region)?;
            let is_plainly_inside = matches!((&*region, bounds_of(&polygons)), ([only], Some(b)) if only.edges().all(|edge| is_behind(edge, b)));
            if is_plainly_inside
                || self.combine(&polygons, OverlayRule::Difference, &region)?.is_empty()
            {
                kept.push(shape);
            } else {
                kept.extend(
                    self.combine(&polygons, OverlayRule::Intersect, &region)?
                        .into_iter()
                        .map(Shape::Polygon),
                );
            }
        }
        Ok(kept)
    }

    /// What the cuts leave of a shape that was painted at `order`. `stroke` is its width if it is a line.
    pub fn uncovered(
        &mut self,
        shape: Shape,
        order: usize,
        stroke: Option<f64>,
    ) -> Result<Vec<Shape>, InputError> {
        let polygons = if self.cuts.is_empty() { Vec::new() } else { shape.polygons(self.units) };
        let Some(Bounds { min, max }) = bounds_of(&polygons) else { return Ok(vec![shape]) };
        let near =
            self.index.locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into()));
        let near: Vec<usize> =
            near.map(|found| found.data).filter(|&cut| self.cuts[cut].order > order).collect();
        let mut blades = Vec::new();
        for &index in &near {
            let cut = &self.cuts[index];
            // Paint that was meant to be flush with a wall's faces may fall a little short.
            let reach = stroke.filter(|&width| width <= cut.hairline).unwrap_or(cut.hairline / 8.0);
            let longest = cut
                .polygons
                .iter()
                .flat_map(Polygon::edges)
                .map(Segment::length)
                .fold(0.0, f64::max);
            let faces = cut
                .polygons
                .iter()
                .flat_map(Polygon::edges)
                .filter(|edge| reach > 0.0 && edge.length() > longest / 2.0);
            let blade: Vec<Polygon> = cut
                .polygons
                .iter()
                .cloned()
                .chain(faces.filter_map(|edge| self.widened(edge, reach)))
                .collect();
            self.spend(&blade)?;
            if near.len() > 1 && !self.used[index] {
                self.used[index] =
                    !self.combine(&polygons, OverlayRule::Intersect, &blade)?.is_empty();
            }
            blades.extend(blade);
        }
        if blades.is_empty() || self.combine(&polygons, OverlayRule::Intersect, &blades)?.is_empty()
        {
            return Ok(vec![shape]);
        }
        self.used[near[0]] |= near.len() == 1;
        Ok(self
            .combine(&polygons, OverlayRule::Difference, &blades)?
            .into_iter()
            .map(Shape::Polygon)
            .collect())
    }

    fn widened(&self, edge: Segment, by: f64) -> Option<Polygon> {
        let out = (edge.to - edge.from).unit().left() * by;
        let corners = [edge.from, edge.to].map(|end| [end - out, end + out]);
        let ring =
            convex_hull(corners.as_flattened().iter().map(|&p| self.snap.point(p)).collect());
        (ring.len() > 2).then(|| Polygon::new(ring, Vec::new()))
    }
}
