//! Rounding to the digits that matter, and the Boolean operations that work at that precision.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::threading::threaded;
use crate::file::InputError;
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::validate::check_polygon;

const FEW_PIECES: usize = 12;

type Polygons = Result<Vec<Polygon>, InputError>;

/// A decimal grid with twelve digits across the drawing. It hides the noise of transforms, so
/// that 0.30000000000000004 is 0.3 again.
#[derive(Debug, Clone, Copy)]
pub(in super::super) struct Snap {
    steps_a_unit: f64,
}

impl Snap {
    pub fn within(bounds: Bounds) -> Self {
        let reach = bounds.min.magnitude().max(bounds.max.magnitude());
        let digits = (11.0 - bounds.extent().log10().floor()).min(14.0 - reach.log10().floor());
        Self { steps_a_unit: 10f64.powi(digits.clamp(0.0, 22.0) as i32) }
    }

    pub(super) fn step(self) -> f64 {
        self.steps_a_unit.recip()
    }

    pub fn value(self, value: f64) -> f64 {
        (value * self.steps_a_unit).round() / self.steps_a_unit + 0.0
    }

    pub fn point(self, p: Point) -> Point {
        Point::new(self.value(p.x), self.value(p.y))
    }

    /// The valid polygons that `rings` fill.
    pub(super) fn resolve(self, rings: &[Vec<Point>], rule: FillRule) -> Polygons {
        self.overlay(
            [rings.iter().map(Vec::as_slice).collect(), vec![]],
            OverlayRule::Subject,
            rule,
        )
    }

    /// The polygons within `a`, and within `b`, may overlap.
    pub(super) fn combine(self, a: &[Polygon], rule: OverlayRule, b: &[Polygon]) -> Polygons {
        let rings = [a, b].map(|polygons| polygons.iter().flat_map(Polygon::rings).collect());
        self.overlay(rings, rule, FillRule::NonZero)
    }

    /// Unites neighbours in the list first, which spares most of the crossings inside the union.
    pub(super) fn unite(self, pieces: &[Polygon]) -> Polygons {
        let (first, second) = pieces.split_at(pieces.len() / 2);
        if pieces.len() <= FEW_PIECES {
            return self.combine(first, OverlayRule::Union, second);
        }
        self.combine(&self.unite(first)?, OverlayRule::Union, &self.unite(second)?)
    }

    fn overlay(self, rings: [Vec<&[Point]>; 2], rule: OverlayRule, fill: FillRule) -> Polygons {
        let all = threaded(&rings.concat(), self.step())?;
        let rings = <[_; 2]>::from(all.split_at(rings[0].len()));
        let at_scale = |scale: f64| -> Vec<Polygon> {
            let mut overlay = Overlay::<i64>::new(0);
            let whole = |value: f64| (value * scale).round().clamp(-1e18, 1e18) as i64;
            for (rings, kind) in rings.into_iter().zip([ShapeType::Subject, ShapeType::Clip]) {
                for ring in rings {
                    let points = ring.iter().map(|p| IntPoint::new(whole(p.x), whole(p.y)));
                    overlay.add_contour(&points.collect::<Vec<_>>(), kind);
                }
            }
            let point = |p: &IntPoint<i64>| Point::new(p.x as f64 / scale, p.y as f64 / scale);
            let polygon = |shape: &Vec<Vec<IntPoint<i64>>>| {
                let mut rings = shape.iter().map(|ring| ring.iter().map(point).collect());
                Polygon::new(rings.next().unwrap_or_default(), rings.collect())
            };
            overlay.overlay(rule, fill).iter().map(polygon).collect()
        };
        let polygons = at_scale(self.steps_a_unit);
        if polygons.iter().all(|polygon| check_polygon(polygon).is_ok()) {
            return Ok(polygons);
        }
        // Decimals are not exact in binary, so a corner that touched an edge may now cross it.
        Ok(at_scale(self.steps_a_unit.log2().floor().exp2()))
    }
}
