//! The ground that a pen covers, as convex pieces that overlap. Round parts only grow.

use std::f64::consts::{PI, TAU};

use super::contour::Leg;
use crate::geometry::Point;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in super::super) struct Pen {
    pub width: f64,
    /// Whether the width is in the shape's own coordinates, and not the map's.
    pub transformed: bool,
    pub cap: Cap,
    pub join: Join,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in super::super) enum Cap {
    Butt,
    Square,
    Round,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in super::super) enum Join {
    /// Pointed, up to this many widths long, and otherwise bevelled.
    Mitre(f64),
    Round,
    /// As a wall of the JSON map is joined.
    Wall,
}

impl Pen {
    pub fn wall(width: f64) -> Self {
        Self { width, transformed: false, cap: Cap::Butt, join: Join::Wall }
    }

    /// Whether it draws these straight legs just as a wall would be drawn.
    pub(super) fn draws_a_wall(self, legs: &[Leg], closed: bool) -> bool {
        let like_a_wall = |(a, b): (&Leg, &Leg)| match self.join {
            Join::Wall => true,
            Join::Mitre(limit) => limit >= 1.5 && a.tangents()[1].dot(b.tangents()[0]) >= -1e-9,
            Join::Round => false,
        };
        !legs.is_empty()
            && (closed || self.cap == Cap::Butt)
            && bends(legs, closed).all(like_a_wall)
    }

    /// Each piece is the convex hull of its points. With no legs, there may be a dot at `start`.
    pub(super) fn pieces(
        self,
        start: Point,
        legs: &[Leg],
        closed: bool,
        tolerance: f64,
    ) -> Vec<Vec<Point>> {
        let half = self.width / 2.0;
        let mut joints = bends(legs, closed).map(|(a, b)| self.joint(a, b, tolerance));
        let in_order =
            legs.iter().flat_map(|leg| [Some(body(leg, half, tolerance)), joints.next()]);
        let mut pieces: Vec<_> = in_order.flatten().collect();
        let ends = match (legs.first(), legs.last()) {
            (Some(_), _) if closed => return pieces,
            (Some(first), Some(last)) => [
                (first.chord.from, -first.tangents()[0], overlap(first, half)),
                (last.chord.to, last.tangents()[1], overlap(last, half)),
            ],
            _ => [1.0, -1.0].map(|x| (start, Point::new(x, 0.0), 0.0)),
        };
        for (at, outward, overlap) in ends {
            let across = outward.left() * half;
            let tip = match self.cap {
                Cap::Butt => continue,
                Cap::Square => vec![at + across + outward * half, at - across + outward * half],
                Cap::Round => fan(at, -across, PI, tolerance),
            };
            pieces.push([tip, vec![at + across, at - across, at - outward * overlap]].concat());
        }
        pieces
    }

    fn joint(self, before: &Leg, after: &Leg, tolerance: f64) -> Vec<Point> {
        let (at, half) = (after.chord.from, self.width / 2.0);
        let (arriving, leaving) = (before.tangents()[1], after.tangents()[0]);
        let (turn, cosine) = (arriving.cross(leaving), arriving.dot(leaving));
        let outward = if turn >= 0.0 { -half } else { half };
        let (first, last) = (arriving.left() * outward, leaving.left() * outward);
        let mut points = vec![at + first, at + last, at - first, at - last];
        points.extend([at - arriving * overlap(before, half), at + leaving * overlap(after, half)]);
        let within = |limit: f64| (1.0 + cosine) * limit * limit >= 2.0;
        match self.join {
            Join::Round => {
                let sweep = turn.abs().atan2(cosine).copysign(-outward);
                points.extend(fan(at, first, sweep, tolerance));
            }
            Join::Wall if cosine < 0.0 => {
                points.extend([at + first + arriving * half, at + last - leaving * half]);
            }
            Join::Mitre(limit) if !within(limit) => {}
            _ => points.push(at + (first + last) * (1.0 + cosine).recip()),
        }
        points
    }
}

fn bends(legs: &[Leg], closed: bool) -> impl Iterator<Item = (&Leg, &Leg)> {
    legs.iter().zip(legs.iter().skip(1).chain(legs.first().filter(|_| closed)))
}

/// How far a joint or a cap reaches back into a leg, so that rounding leaves no crack.
fn overlap(leg: &Leg, half: f64) -> f64 {
    leg.chord.length().min(half) * 1e-3
}

fn body(leg: &Leg, half: f64, tolerance: f64) -> Vec<Point> {
    if 2.0 * half * (leg.flare() - 1.0) > tolerance && leg.chord.length() < half {
        // At a cusp the pen swings round on the spot.
        return leg
            .points()
            .flat_map(|at| fan(at, Point::new(half, 0.0), TAU, tolerance))
            .collect();
    }
    let [leaving, arriving] = leg.tangents();
    let along = (leg.chord.to - leg.chord.from).unit() * leg.flare();
    let between = leg.controls.iter().map(|&control| (control, along));
    let spine = [(leg.chord.from, leaving), (leg.chord.to, arriving)].into_iter().chain(between);
    spine.flat_map(|(at, way)| [at + way.left() * half, at - way.left() * half]).collect()
}

/// The corners of the tangents round the arc that `radius` sweeps about `centre`.
fn fan(centre: Point, radius: Point, sweep: f64, tolerance: f64) -> Vec<Point> {
    let widest = 2.0 * (1.0 + tolerance / radius.length()).recip().acos();
    let count = (sweep.abs() / widest.clamp(PI / 128.0, PI / 2.0)).ceil().max(1.0);
    let step = sweep / count;
    let reach = radius.length() / (step / 2.0).cos();
    let corner = |k: u32| Point::from_angle(radius.angle() + step * (f64::from(k) + 0.5));
    (0..count as u32).map(|k| centre + corner(k) * reach).collect()
}
