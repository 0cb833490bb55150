//! Where the way between two points is closed.

use super::PathFinder;
use super::wall_crossing::wall_crossings;
#[cfg(feature = "cli")]
use crate::geometry::{Containment, Polygon};
use crate::geometry::{Point, Segment, legs};
use crate::map::FreeSpace;

const DOOR_MM: f64 = 800.0;
const SAMPLES: u32 = 64;

/// The part of `space` that holds `point`, or is nearest to it.
#[cfg(feature = "cli")]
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
        (0..=SAMPLES).map(move |step| leg.from.lerp(leg.to, f64::from(step) / f64::from(SAMPLES)))
    };
    let tight = legs(path.points()).flat_map(along).filter(|&at| space.wall_distance(at) < radius);
    tight.filter_map(gap).min_by(|a, b| a.0.total_cmp(&b.0)).map(|gap| gap.1)
}

/// The thickest of the least that must be broken through between two points.
pub(super) fn thinnest(space: &FreeSpace, from: Point, to: Point, door: f64) -> Option<Point> {
    wall_crossings(space, from, to, door)
        .into_iter()
        .max_by(|a, b| a.thickness.total_cmp(&b.thickness))
        .map(|crossing| crossing.at)
}

/// The width of a door in the map's units; with none, a share of the map's size.
pub(super) fn door_width(paths: &PathFinder) -> f64 {
    let usual = paths.free_space().frame(&[]).extent() / 20.0;
    paths.map().units.map_or(usual, |units| (DOOR_MM / units.millimetres()).min(5.0 * usual))
}
