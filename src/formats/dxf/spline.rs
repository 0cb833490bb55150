//! Splines, cut into Bézier curves.

use super::records::Record;
use crate::file::InputError;
use crate::formats::drawing::{Contour, Control, blend};
use crate::geometry::Point;

const HIGHEST_DEGREE: usize = 11;
/// A closed spline is fitted as an open one that runs on by this many points at each end.
const OVERRUN: usize = 16;

pub(super) fn spline(record: Record) -> Result<Contour, InputError> {
    let points = record.points(10)?;
    if points.is_empty() {
        return fitted(record);
    }
    from_controls(
        record,
        record.flags(71)? as usize,
        &record.numbers(40)?,
        points,
        record.numbers(41)?,
    )
}

pub(super) fn from_controls(
    record: Record,
    degree: usize,
    knots: &[f64],
    points: Vec<Point>,
    mut weights: Vec<f64>,
) -> Result<Contour, InputError> {
    if weights.is_empty() {
        weights = vec![1.0; points.len()];
    }
    let sound = (1..=HIGHEST_DEGREE.min(points.len().saturating_sub(1))).contains(&degree)
        && knots.len() == points.len() + degree + 1
        && knots.is_sorted()
        && weights.len() == points.len()
        && weights.iter().all(|weight| (1e-6..=1e6).contains(weight));
    let unsound = || record.invalid("has a degree, knots or weights that do not fit its points");
    if !sound {
        return Err(unsound());
    }
    let controls: Vec<Control> = points.into_iter().zip(weights).collect();
    let mut contour: Option<Contour> = None;
    for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
        let curve: Vec<Control> =
            (0..=degree).map(|k| blossom(&controls, knots, degree, span, k)).collect();
        // The same curve with weights of 1 at its ends.
        let (first, last) = (curve[0], curve[degree]);
        let rescaled = |k: usize| {
            let share = k as f64 / degree as f64;
            (curve[k].0, curve[k].1 / (first.1.powf(1.0 - share) * last.1.powf(share)))
        };
        let inner: Vec<Control> = (1..degree).map(rescaled).collect();
        contour.get_or_insert_with(|| Contour::at(first.0)).curve_to(&inner, last.0);
    }
    contour.ok_or_else(unsound)
}

/// Bézier control point `index` of a span: de Boor's algorithm, run `index` times with the span's
/// end and otherwise with its start.
fn blossom(
    controls: &[Control],
    knots: &[f64],
    degree: usize,
    span: usize,
    index: usize,
) -> Control {
    let mut points = controls[span - degree..=span].to_vec();
    for round in 1..=degree {
        let at = knots[span + usize::from(round <= index)];
        for k in (round..=degree).rev() {
            let (low, high) = (knots[span - degree + k], knots[span + 1 + k - round]);
            points[k] = blend(points[k - 1], points[k], (at - low) / (high - low));
        }
    }
    points[degree]
}

/// The cubic spline through the fit points, with chord lengths for its parameter.
fn fitted(record: Record) -> Result<Contour, InputError> {
    let mut points = record.points(11)?;
    points.dedup();
    let closed = record.flags(70)? & 1 != 0 && points.len() > 2;
    if closed && points.first() == points.last() {
        points.pop();
    }
    if points.len() < 2 {
        return Err(record.invalid("has fewer than two points"));
    }
    let mut spans = 0..points.len() - 1;
    let mut ends = [None; 2];
    if closed {
        let count = points.len();
        spans = OVERRUN..OVERRUN + count;
        points = (0..=count + 2 * OVERRUN).map(|k| points[k % count]).collect();
    } else {
        for (end, code) in ends.iter_mut().zip([12, 13]) {
            *end = record.points(code)?.first().map(|way| way.unit()).filter(|way| way.in_range());
        }
    }
    let tangents = tangents(&points, ends);
    let mut contour = Contour::at(points[spans.start]);
    for k in spans {
        let third = points[k].distance(points[k + 1]) / 3.0;
        let inner = [points[k] + tangents[k] * third, points[k + 1] - tangents[k + 1] * third];
        contour.curve_to(&inner.map(|point| (point, 1.0)), points[k + 1]);
    }
    Ok(contour)
}

/// Solves the tridiagonal system that makes the curvature continuous, and zero at a free end.
fn tangents(points: &[Point], ends: [Option<Point>; 2]) -> Vec<Point> {
    let last = points.len() - 1;
    let gap = |k: usize| points[k].distance(points[k + 1]);
    let slope = |k: usize| (points[k + 1] - points[k]).unit() * 3.0;
    let (mut tangents, mut ratios) = (Vec::<Point>::new(), Vec::new());
    for k in 0..=last {
        let (below, middle, above, value) = match ends {
            [Some(way), _] if k == 0 => (0.0, 1.0, 0.0, way),
            [_, Some(way)] if k == last => (0.0, 1.0, 0.0, way),
            _ if k == 0 => (0.0, 2.0, 1.0, slope(0)),
            _ if k == last => (1.0, 2.0, 0.0, slope(k - 1)),
            _ => {
                let (before, after) = (gap(k - 1), gap(k));
                (after, 2.0 * (before + after), before, slope(k - 1) * after + slope(k) * before)
            }
        };
        let pivot = middle - below * ratios.last().unwrap_or(&0.0);
        tangents
            .push((value - tangents.last().copied().unwrap_or_default() * below) * pivot.recip());
        ratios.push(above / pivot);
    }
    (0..last).rev().for_each(|k| tangents[k] = tangents[k] - tangents[k + 1] * ratios[k]);
    tangents
}
