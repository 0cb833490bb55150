//! Moves every wall of a region inwards, leaving the places where a disc fits.
//!
//! Each ring is traced at the disc's distance, loops and all; the result is what the traces wind
//! round. An arc becomes the polygon outside it, and the distance has a margin for the integer
//! grid of the clipper, so the result is never too large.

use std::f64::consts::PI;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::mesh::Narrows;
use super::{Bounds, Point, is_reflex};

/// The clipper's coordinates stay within this of zero.
const GRID_REACH: f64 = (1 << 29) as f64;
/// Grid steps added to the radius. The clipper moves a point by one or two.
const MARGIN_STEPS: f64 = 8.0;

/// In radians: a gap this near to where the polygon touches anyway needs no side of its own.
const MIN_ARC: f64 = 1e-4;

/// How closely polygons follow arcs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arcs {
    /// Four corners to a quarter circle, which stand out by 1.96% of the radius.
    Coarse,
    /// Eight, which stand out by 0.49%.
    Fine,
}

impl Arcs {
    /// The most that a corner is from the arc's centre, in radii.
    pub fn reach(self) -> f64 {
        (self.step() / 2.0).cos().recip()
    }

    fn step(self) -> f64 {
        // The excess keeps a right angle that rounding has widened from taking a further corner.
        let excess = 1.001;
        excess * if self == Self::Coarse { PI / 8.0 } else { PI / 16.0 }
    }
}

/// The integer grid on which the clipper works.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Lattice {
    centre: Point,
    pub step: f64,
}

impl Lattice {
    /// For walls within `bounds`.
    pub fn new(bounds: Bounds, radius: f64) -> Self {
        let reach = bounds.extent() / 2.0 + 1.5 * radius;
        // A power of two makes the way back from the grid exact, but for adding the centre.
        let step = (1.01 * reach / GRID_REACH)
            .max(bounds.centre().magnitude() * f64::EPSILON)
            .log2()
            .ceil()
            .exp2();
        let snap = |value: f64| (value / step).round();
        Self { centre: Point::new(snap(bounds.centre().x), snap(bounds.centre().y)) * step, step }
    }
}

/// The rings of the eroded region. With `open`, the region is what lies outside all of `rings`.
/// Towards each of `narrows`, the polygon touches its arc, so that it does not shut the gap.
pub(crate) fn erode(
    rings: &[&[Point]],
    open: bool,
    radius: f64,
    arcs: Arcs,
    narrows: &Narrows,
    Lattice { centre, step }: Lattice,
) -> Vec<Vec<Point>> {
    let snap = |value: f64| (value / step).round();
    let distance = radius + MARGIN_STEPS * step;

    let mut clipper = Overlay::<i32>::new(4 * rings.iter().map(|ring| ring.len()).sum::<usize>());
    for ring in rings {
        let on_grid =
            |p: Point| IntPoint::new(snap(p.x - centre.x) as i32, snap(p.y - centre.y) as i32);
        let trace: Vec<_> = trace(ring, distance, arcs, narrows).into_iter().map(on_grid).collect();
        clipper.add_contour(&trace, ShapeType::Subject);
    }
    let shapes = clipper
        .overlay(OverlayRule::Subject, if open { FillRule::Negative } else { FillRule::Positive });
    let off_grid =
        |p: IntPoint<i32>| (centre + Point::new(p.x.into(), p.y.into()) * step).flushed();
    let mut eroded: Vec<Vec<Point>> =
        shapes.into_iter().flatten().map(|ring| ring.into_iter().map(off_grid).collect()).collect();
    if open {
        eroded.iter_mut().for_each(|ring| ring.reverse());
    }
    eroded
}

/// The curve that bounds the ring's inside less a box on each wall and a fan on each reflex corner.
fn trace(ring: &[Point], distance: f64, arcs: Arcs, narrows: &Narrows) -> Vec<Point> {
    let mut curve = Vec::with_capacity(4 * ring.len());
    for (index, &at) in ring.iter().enumerate() {
        let (before, after) =
            (ring[(index + ring.len() - 1) % ring.len()], ring[(index + 1) % ring.len()]);
        let (first, last) = ((at - before).unit().left(), (after - at).unit().left());
        let (sine, cosine) = (first.cross(last).abs(), first.dot(last));
        // Two boxes overlap in a kite. It can be left out where it is clear of their other ends.
        let kite = distance * sine.max(sine / (1.0 + cosine));
        if is_reflex([before, at, after]) {
            let turn = sine.atan2(cosine);
            let gaps = narrows
                .get(&at.key())
                .into_iter()
                .flatten()
                .map(|&way| way.cross(first).atan2(way.dot(first)));
            let mut touches: Vec<f64> =
                gaps.filter(|&angle| angle > MIN_ARC && angle < turn - MIN_ARC).collect();
            touches.sort_by(f64::total_cmp);
            touches.dedup_by(|next, kept| *next - *kept < MIN_ARC);
            let mut done = 0.0;
            for until in touches.into_iter().chain([turn]) {
                let (start, turn) = (first.angle() - done, until - done);
                let corners = (turn / arcs.step()).ceil().max(1.0);
                let reach = distance / (turn / corners / 2.0).cos();
                let angles =
                    (0..corners as u32).map(|k| start - (f64::from(k) + 0.5) * turn / corners);
                curve.extend(angles.map(|angle| at + Point::from_angle(angle) * reach));
                done = until;
            }
        } else if cosine > -0.5 && 2.0 * kite <= at.distance(before).min(at.distance(after)) {
            curve.push(at + (first + last) * (distance / (1.0 + cosine)));
        } else {
            curve.extend([at + first * distance, at, at + last * distance]);
        }
    }
    curve
}
