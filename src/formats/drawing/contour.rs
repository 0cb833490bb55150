//! Chains of lines and curves.
//!
//! Every curve is a rational Bézier curve with positive weights, so it lies within the convex
//! hull of its control points. Halving it shrinks the hull onto the curve, from the outside.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Affine;
use crate::geometry::{Bounds, Point, Segment};

/// One curve becomes at most 2 to this power legs. Its hulls cover it however few they are.
const MAX_HALVINGS: u32 = 8;

/// A control point and its weight.
pub(in super::super) type Control = (Point, f64);

#[derive(Debug, Clone)]
pub(in super::super) struct Contour {
    pub start: Point,
    pieces: Vec<Piece>,
    pub closed: bool,
}

#[derive(Debug, Clone)]
struct Piece {
    /// The control points between the ends, whose weights are 1. A line has none.
    inner: Box<[Control]>,
    end: Point,
}

/// A line, or a piece of a curve that is nearly one.
#[derive(Debug, Clone)]
pub(super) struct Leg {
    pub chord: Segment,
    pub controls: Vec<Point>,
}

impl Leg {
    /// The ends with the control points between them.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = Point> {
        [self.chord.from].into_iter().chain(self.controls.iter().copied()).chain([self.chord.to])
    }

    /// The directions in which it leaves its start and arrives at its end.
    pub fn tangents(&self) -> [Point; 2] {
        let Segment { from, to } = self.chord;
        // A control point that only rounding keeps from an end gives no direction.
        let apart = |p: &Point, end: Point| p.distance(end) > self.chord.length() * 1e-6;
        let second = self.points().find(|p| apart(p, from)).unwrap_or(to);
        let last_but_one = self.points().rev().find(|p| apart(p, to)).unwrap_or(from);
        [(second - from).unit(), (to - last_but_one).unit()]
    }

    /// How much wider than its chord's box a stroke along it may be, as a factor up to 2.
    pub fn flare(&self) -> f64 {
        let along = (self.chord.to - self.chord.from).unit();
        self.tangents()
            .iter()
            .map(|tangent| tangent.dot(along))
            .fold(1.0, f64::min)
            .max(0.5)
            .recip()
    }
}

impl Contour {
    pub fn at(start: Point) -> Self {
        Self { start, pieces: Vec::new(), closed: false }
    }

    pub fn through(points: &[Point], closed: bool) -> Self {
        let mut contour = Self { closed, ..Self::at(points.first().copied().unwrap_or_default()) };
        points.iter().skip(1).for_each(|&point| contour.line_to(point));
        contour
    }

    /// The points `frame(cos t, sin t)` from `t = from` on through `sweep` radians.
    pub fn arc(frame: Affine, from: f64, sweep: f64) -> Self {
        let at = |angle| frame.apply(Point::from_angle(angle));
        let mut contour = Self { closed: sweep.abs() >= TAU, ..Self::at(at(from)) };
        let end = if contour.closed { contour.start } else { at(from + sweep) };
        contour.arc_to(frame, from, sweep, end);
        contour
    }

    pub fn end(&self) -> Point {
        self.pieces.last().map_or(self.start, |piece| piece.end)
    }

    pub fn line_to(&mut self, end: Point) {
        self.curve_to(&[], end);
    }

    pub fn curve_to(&mut self, inner: &[Control], end: Point) {
        self.pieces.push(Piece { inner: inner.into(), end });
    }

    /// Goes on as [`Self::arc`] does, and stops exactly at `end`.
    pub fn arc_to(&mut self, frame: Affine, from: f64, sweep: f64, end: Point) {
        let sweep = sweep.clamp(-TAU, TAU);
        let count = ((sweep.abs() / FRAC_PI_2 - 1e-9).ceil() as u32).max(1);
        let step = sweep / f64::from(count);
        let weight = (step / 2.0).cos();
        for k in 1..=count {
            let angle = from + step * f64::from(k);
            let corner = frame.apply(Point::from_angle(angle - step / 2.0) * weight.recip());
            let stop = if k == count { end } else { frame.apply(Point::from_angle(angle)) };
            self.curve_to(&[(corner, weight)], stop);
        }
    }

    /// Goes on by an arc. `bulge` is the tangent of a quarter of its counter-clockwise angle.
    pub fn bulge_to(&mut self, bulge: f64, to: Point) {
        let from = self.end();
        if bulge.abs() < 1e-7 || from == to {
            return self.line_to(to);
        }
        let centre =
            from.lerp(to, 0.5) + (to - from).left() * ((1.0 - bulge * bulge) / (4.0 * bulge));
        let radius = from - centre;
        self.arc_to(Affine::new(radius, radius.left(), centre), 0.0, 4.0 * bulge.atan(), to);
    }

    /// Its ends, corners and control points.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let of_pieces = (self.pieces.iter())
            .flat_map(|piece| piece.inner.iter().map(|control| control.0).chain([piece.end]));
        [self.start].into_iter().chain(of_pieces)
    }

    /// The box round the curve itself, which its control points may leave.
    pub fn bounds(&self) -> Bounds {
        let rough = self.points().fold(Bounds::at(self.start), Bounds::with);
        let legs = self.legs(rough.extent() * 1e-5, 0.0);
        legs.fold(Bounds::at(self.start), |all, leg| all.with(leg.chord.to))
    }

    pub fn is_straight(&self) -> bool {
        self.pieces.iter().all(|piece| piece.inner.is_empty())
    }

    pub fn transformed(&self, by: Affine) -> Self {
        let piece = |piece: &Piece| Piece {
            inner: piece.inner.iter().map(|&(point, weight)| (by.apply(point), weight)).collect(),
            end: by.apply(piece.end),
        };
        let pieces = self.pieces.iter().map(piece).collect();
        Self { start: by.apply(self.start), pieces, closed: self.closed }
    }

    /// Each of its lines and curves alone, with the line that closes it.
    pub(super) fn parts(&self) -> impl Iterator<Item = Self> {
        let closing = self.closed.then(|| Piece { inner: Box::default(), end: self.start });
        let mut at = self.start;
        self.pieces.iter().cloned().chain(closing).map(move |piece| Self {
            start: std::mem::replace(&mut at, piece.end),
            pieces: vec![piece],
            closed: false,
        })
    }

    /// Goes on along `other`, which starts, or if `backwards` ends, where this one ends.
    pub fn append(&mut self, other: &Self, backwards: bool) {
        if !backwards {
            return self.pieces.extend_from_slice(&other.pieces);
        }
        for (index, piece) in other.pieces.iter().enumerate().rev() {
            let end = index.checked_sub(1).map_or(other.start, |before| other.pieces[before].end);
            self.pieces.push(Piece { inner: piece.inner.iter().rev().copied().collect(), end });
        }
    }

    /// Legs so short that the hull of each, stroked `half` to either side, is within `tolerance`
    /// of the truth. A closed contour comes back to its start.
    pub(super) fn legs(&self, tolerance: f64, half: f64) -> impl Iterator<Item = Leg> {
        self.parts().flat_map(move |Self { start: from, pieces, .. }| {
            let piece = &pieces[0];
            let curve = [&[(from, 1.0)], &*piece.inner, &[(piece.end, 1.0)]].concat();
            let mut legs = Vec::new();
            flatten(curve, tolerance, half, MAX_HALVINGS, &mut legs);
            legs
        })
    }
}

/// The control point a `fraction` of the way from `a` to `b`.
pub(in super::super) fn blend(a: Control, b: Control, fraction: f64) -> Control {
    let weight = a.1 * (1.0 - fraction) + b.1 * fraction;
    (a.0.lerp(b.0, b.1 * fraction / weight), weight)
}

fn flatten(mut curve: Vec<Control>, tolerance: f64, half: f64, depth: u32, legs: &mut Vec<Leg>) {
    let last = curve.len() - 1;
    let chord = Segment::new(curve[0].0, curve[last].0);
    let leg = Leg { chord, controls: curve[1..last].iter().map(|control| control.0).collect() };
    let sag = leg.controls.iter().map(|&p| chord.distance_to_point(p)).fold(0.0, f64::max);
    if depth == 0 || last == 1 || sag + 2.0 * half * (leg.flare() - 1.0) <= tolerance {
        return legs.extend((chord.length() > 0.0).then_some(leg));
    }
    // De Casteljau's algorithm leaves the second half in `curve`.
    let mut first_half = Vec::with_capacity(curve.len());
    for round in (0..=last).rev() {
        first_half.push(curve[0]);
        (0..round).for_each(|k| curve[k] = blend(curve[k], curve[k + 1], 0.5));
    }
    flatten(first_half, tolerance, half, depth - 1, legs);
    flatten(curve, tolerance, half, depth - 1, legs);
}
