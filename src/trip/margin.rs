//! The way out of the margin and into it, for a robot that stands nearer to a wall than routes go.

use crate::geometry::{Point, Segment};
use crate::path::{Path, PathFinder, RouteError};

/// A distance that is measured twice may differ by this share.
const ROUNDING: f64 = 1.0 - 1e-9;

/// Where paths from `point` begin: the point itself, or the nearest one outside the margin if a
/// disc of radius `body` can go straight there.
pub(crate) fn gate(
    paths: &PathFinder,
    point: Point,
    body: Option<f64>,
) -> Result<Point, RouteError> {
    let space = paths.free_space();
    paths.enter(point).map(|_| point).or_else(|blocked| {
        let body = body.filter(|_| space.contains(point));
        let fits = |gate: &Point| {
            body.is_some_and(|body| space.is_clear(Segment::new(point, *gate), body * ROUNDING))
        };
        body.and_then(|_| paths.centre_space().nearest_free(point)).filter(fits).ok_or(blocked)
    })
}

/// A path between two gates, from `from` and on to `to`.
pub(super) fn led(paths: &PathFinder, from: Point, section: &Path, to: Point) -> Path {
    let mut points = section.points().to_vec();
    if [from, to] == [points[0], points[points.len() - 1]] {
        return section.clone();
    } else if from == to && section.length() == 0.0 {
        return Path::through(vec![from]);
    }
    for end in [to, from] {
        points.reverse();
        if end != points[0] && leaves_soon(paths, end, points[1]) {
            points[0] = end;
        } else if end != points[0] {
            points.insert(0, end);
        }
    }
    Path::through(points)
}

/// Whether the straight way goes no deeper into the margin, and is soon out of it for good.
fn leaves_soon(paths: &PathFinder, from: Point, to: Point) -> bool {
    let (space, radius) = (paths.free_space(), paths.radius());
    let out = from.lerp(to, (2.0 * radius / from.distance(to)).min(1.0));
    space.is_clear(Segment::new(from, out), space.wall_distance(from) * ROUNDING)
        && space.is_clear(Segment::new(out, to), radius)
}
