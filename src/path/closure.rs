//! Where the way between two points is closed.

use super::PathFinder;
use crate::geometry::{Containment, Point, Polygon, Segment, legs};
use crate::map::FreeSpace;

/// Of two places that are closed alike, the one that is less out of the way is named.
const DETOUR_WEIGHT: f64 = 0.02;
const SAMPLES: u32 = 64;

/// The part of `space` that holds `point`, or is nearest to it.
pub(crate) fn part_at(space: &FreeSpace, point: Point) -> Option<Polygon> {
    let point = space.nearest_free(point)?;
    space.parts().into_iter().find(|part| part.containment(point) != Containment::Outside)
}

/// The tightest place on the way of a smaller disc, away from its ends.
pub(super) fn narrowest(
    smaller: &PathFinder,
    from: Point,
    to: Point,
    radius: f64,
) -> Option<Point> {
    let (path, space) = (smaller.shortest(from, to).ok()?, smaller.free_space());
    // A path hugs every corner, so the width is taken to the wall on the other side.
    let gap = |at: Point| {
        let near = space.nearest_wall(at)?.nearest_point(at);
        let away = (at - near).unit();
        let widths = (1..=SAMPLES).map(|step| radius * f64::from(step) / f64::from(SAMPLES));
        let fits = |half: &f64| space.wall_distance(near + away * *half) >= 0.99 * half;
        let half = widths.take_while(fits).last().unwrap_or(0.0);
        Some((half, if half > 0.0 { near + away * half } else { at }))
    };
    let along = |leg: Segment| {
        (0..=SAMPLES)
            .map(move |step| leg.from.towards(leg.to, f64::from(step) / f64::from(SAMPLES)))
    };
    let tight = legs(path.points()).flat_map(along).filter(|&at| space.wall_distance(at) < radius);
    tight.filter_map(gap).min_by(|a, b| a.0.total_cmp(&b.0)).map(|gap| gap.1)
}

/// The middle of the thinnest wall between the part of `from` and that of `to`.
pub(super) fn thinnest(space: &FreeSpace, from: Point, to: Point) -> Option<Point> {
    let (here, there) =
        (part_at(space, from)?, FreeSpace::within(part_at(space, to)?.edges()).ok()?);
    let crossing = |near: Point| {
        let far = there.nearest_wall(near)?.nearest_point(near);
        Some((
            near.distance(far) + DETOUR_WEIGHT * (from.distance(near) + far.distance(to)),
            near.towards(far, 0.5),
        ))
    };
    let tried = here.edges().flat_map(|edge| {
        [edge.from.towards(edge.to, 0.5), edge.nearest_point(from.towards(to, 0.5))]
    });
    tried.filter_map(crossing).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}
