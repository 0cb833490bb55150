//! Lands the corners of turned shapes on what they touch as typed.
//!
//! A slanted corner is rounded, and so falls a hair to one side of the corner or the edge that it
//! was meant to meet. It is moved onto that corner, or the edge is led through it. Corners that
//! were given outright never move, and all later decisions are exact. O(n log n).

use std::borrow::Cow;

use rstar::{AABB, RTree};

use super::Map;
use crate::geometry::{Bounds, Point, Polygon, Segment, edges};

/// As a share of the largest coordinate: some hundreds of roundings, and nothing that is typed.
const HAIR: f64 = 1e-13;
/// A map with more corners was not typed, and its reader has closed its hairline gaps.
pub(crate) const MAX_CORNERS: usize = 5000;

/// The polygons of the floor, and those of the obstacles.
pub(super) fn welded(map: &Map) -> [Cow<'_, [Polygon]>; 2] {
    let mut solids: Vec<(Polygon, bool)> = Vec::new();
    for shape in map.obstacles.iter().map(|obstacle| &obstacle.shape) {
        let is_slanted = shape.is_slanted();
        solids.extend(shape.polygons(map.units).into_iter().map(|polygon| (polygon, is_slanted)));
    }
    if solids.iter().all(|solid| !solid.1) || map.vertex_count() > MAX_CORNERS {
        return [Cow::Borrowed(&map.floor), solids.into_iter().map(|solid| solid.0).collect()];
    }
    let all = || {
        map.floor
            .iter()
            .map(|floor| (floor, false))
            .chain(solids.iter().map(|(polygon, is_slanted)| (polygon, *is_slanted)))
    };
    let hair = HAIR
        * all().flat_map(|(polygon, _)| polygon.points()).map(Point::magnitude).fold(0.0, f64::max);
    let given =
        all().filter(|(_, is_slanted)| !is_slanted).flat_map(|(polygon, _)| polygon.points());
    let given = RTree::<[f64; 2]>::bulk_load(given.map(Into::into).collect());
    let mut worked_out = RTree::<[f64; 2]>::new();
    let mut landed = |at: Point| {
        let known = within(&given, Bounds::at(at), hair)
            .chain(within(&worked_out, Bounds::at(at), hair))
            .next();
        known.unwrap_or_else(|| {
            worked_out.insert(at.into());
            at
        })
    };
    for (polygon, _) in solids.iter_mut().filter(|solid| solid.1) {
        *polygon = Polygon::new(polygon.points().map(&mut landed).collect(), Vec::new());
    }
    let led = |polygon: &Polygon, is_slanted: bool| {
        let side =
            |edge: Segment| {
                let others = within(&given, edge.bounds(), hair)
                    .filter(|_| is_slanted)
                    .chain(within(&worked_out, edge.bounds(), hair));
                let is_between = |at: &Point| {
                    edge.distance_to_point(*at) <= hair
                        && at.distance(edge.from).min(at.distance(edge.to)) > 2.0 * hair
                };
                let mut points: Vec<Point> = others.filter(is_between).chain([edge.from]).collect();
                points.sort_by(|a, b| a.distance(edge.from).total_cmp(&b.distance(edge.from)));
                points
            };
        let mut rings = polygon.rings().map(|ring| edges(ring).flat_map(side).collect());
        Polygon::new(rings.next().unwrap_or_default(), rings.collect())
    };
    [
        map.floor.iter().map(|floor| led(floor, false)).collect(),
        solids.iter().map(|(polygon, is_slanted)| led(polygon, *is_slanted)).collect(),
    ]
}

fn within(corners: &RTree<[f64; 2]>, bounds: Bounds, hair: f64) -> impl Iterator<Item = Point> {
    let Bounds { min, max } = bounds.padded(hair);
    corners.locate_in_envelope(AABB::from_corners(min.into(), max.into())).map(|&at| at.into())
}
