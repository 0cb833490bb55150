//! Makes outlines fit for the clipper, which rounds each crossing to its grid.
//!
//! Long edges that lie within a few grid steps of each other cross anew after each rounding, and
//! twenty of them take minutes. Threaded through each other's ends, they coincide exactly.

use std::ops::ControlFlow;

use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{Point, Segment, close_pairs, edges};
use crate::map::limits;

const MAX_CROSSINGS: usize = 100_000;
/// An edge moves by no more than so many grid steps, nor this share of its length.
const REACH: (f64, f64) = (64.0, 1e-4);

/// The rings, with each slanted edge led through the corners that all but lie on it.
pub(super) fn threaded(rings: &[&[Point]], step: f64) -> Result<Vec<Vec<Point>>, InputError> {
    let all: Vec<Segment> = rings.iter().flat_map(|ring| edges(ring)).collect();
    let (mut stops, mut crossings) = (Vec::new(), 0);
    let search = close_pairs(&all, REACH.0 * step, |i, j| {
        crossings += usize::from(all[i].crosses(all[j]));
        for (own, other) in [(i, all[j]), (j, all[i])] {
            let stop = |corner| Some((own, share_along(all[own], corner, step)?, corner));
            stops.extend([other.from, other.to].into_iter().filter_map(stop));
        }
        let within = crossings <= MAX_CROSSINGS && stops.len() <= limits::VERTICES;
        if within { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    if search.is_break() {
        let cause = format!("a shape crosses itself more often than the limit of {MAX_CROSSINGS}");
        return Err(InputError::new(
            cause,
            message!["simplify it, or leave it out with ", Setting::Ignore],
        )
        .of_kind(InputErrorKind::LimitExceeded));
    }
    stops.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let (mut stops, mut numbers) = (stops.into_iter().peekable(), 0..);
    let thread = |ring: &&[Point]| {
        let mut points = Vec::with_capacity(ring.len());
        for (edge, number) in edges(ring).zip(&mut numbers) {
            points.push(edge.from);
            points.extend(std::iter::from_fn(|| Some(stops.next_if(|stop| stop.0 == number)?.2)));
        }
        points.dedup();
        points
    };
    Ok(rings.iter().map(thread).collect())
}

/// Level and upright edges need no threading, since rounding cannot tilt them.
fn share_along(edge: Segment, corner: Point, step: f64) -> Option<f64> {
    let (along, offset) = (edge.to - edge.from, corner - edge.from);
    if along.x == 0.0 || along.y == 0.0 || corner == edge.from || corner == edge.to {
        return None;
    }
    let length = along.length();
    let (share, aside) = (offset.dot(along) / (length * length), offset.cross(along) / length);
    let near = aside.abs() <= (REACH.0 * step).min(REACH.1 * length);
    (near && 0.0 < share && share < 1.0).then_some(share)
}
