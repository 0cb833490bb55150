//! Where a room meets another floor.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::features::{Feature, Part};
use crate::formats::picker::Pick;
use crate::geometry::{Bounds, Containment, Polygon, Segment};

/// In metres: how far beyond its edge the other floor is looked for.
const REACH: f64 = 0.02;
const PROBES: [f64; 5] = [0.5, 0.3, 0.7, 0.05, 0.95];
/// Once so many edges have been tested, all further ones count as shared.
const MAX_STEPS: usize = 200_000_000;

/// The edges of rooms that have floor beyond them. The outline of an `indoor=room` is a wall anyway.
pub(super) fn shared_edges<'a, 'b>(
    picked: impl Iterator<Item = (&'a Feature<'b>, Pick)>,
    metre: f64,
) -> Vec<(&'a Feature<'b>, Segment)> {
    let mut floors: Vec<(&Feature, Polygon)> = Vec::new();
    for (feature, _) in picked.filter(|(feature, pick)| *pick == Pick::Floor || feature.is_floor())
    {
        floors.extend(feature.parts.iter().filter_map(|part| {
            let Part::Polygon(rings) = part else { return None };
            let (outline, holes) = rings.split_first()?;
            rings
                .iter()
                .flatten()
                .all(|at| at.in_range())
                .then(|| (feature, Polygon::new(outline.clone(), holes.to_vec())))
        }));
    }
    let boxed = |(index, (_, floor)): (usize, &(&Feature, Polygon))| {
        Bounds::of(floor.points())
            .map(|b| GeomWithData::new(Rectangle::from_corners(b.min.into(), b.max.into()), index))
    };
    let tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>> =
        RTree::bulk_load(floors.iter().enumerate().filter_map(boxed).collect());
    let (mut shared, mut steps) = (Vec::new(), 0);
    for (feature, room) in
        floors.iter().filter(|(feature, _)| feature.is_room() && !feature.has("indoor", "room"))
    {
        for edge in room.edges().filter(|edge| edge.length() > 0.0) {
            let has_floor = |share: f64| {
                let beyond = edge.from.lerp(edge.to, share)
                    - (edge.to - edge.from).unit().left() * (REACH * metre);
                tree.locate_in_envelope_intersecting(AABB::from_point(beyond.into())).any(|found| {
                    let floor = &floors[found.data].1;
                    steps += floor.outline().len();
                    steps > MAX_STEPS || floor.containment(beyond) == Containment::Inside
                })
            };
            shared.extend(PROBES.into_iter().any(has_floor).then_some((*feature, edge)));
        }
    }
    shared
}
