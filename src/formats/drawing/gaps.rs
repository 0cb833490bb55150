//! Closes the hairline gaps that rounding leaves, as where a drawn block ends on a wall.
//!
//! The gaps are looked for in the exact free space, so only those that are really open get a
//! patch, and no other corner moves. Cost: O(n log n).

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::Snap;
use crate::file::InputError;
use crate::formats::Remarks;
use crate::geometry::{
    Bounds, Point, Polygon, Segment, Side, chain_length, close_pairs, convex_hull, in_wedge, side,
    signed_area,
};
use crate::map::{FreeSpace, Map, Obstacle, Shape};

/// A crack that ends within so many corners leads nowhere, and can stay.
const DEAD_END_CORNERS: usize = 12;

/// The search gives up after this many pairs of edges, so that a knot of detail cannot stall it.
const MAX_PAIRS: usize = 50_000_000;
const MAX_GAPS: usize = 200_000;

/// Adds patches to the floor and to the obstacles.
pub(super) fn close(
    map: &mut Map,
    widest: f64,
    snap: Snap,
    remarks: &mut Remarks,
) -> Result<(), InputError> {
    let mut seams = Vec::new();
    if map.floor.len() > 1 {
        let floor = FreeSpace::new(&Map { floor: map.floor.clone(), ..Map::default() })?;
        let outside = floor.rings().map(|ring| ring.iter().rev().copied().collect()).collect();
        seams = Outlines { rings: outside }.patches(widest, snap, Gap::Seam, remarks);
        map.floor.extend_from_slice(&seams);
    }
    let rings = FreeSpace::new(map)?.rings().map(<[Point]>::to_vec).collect();
    let plugs = Outlines { rings }.patches(widest, snap, Gap::Passage, remarks);
    let count = seams.len() + plugs.len();
    map.obstacles.extend(plugs.into_iter().map(|plug| Obstacle::new(Shape::Polygon(plug))));
    if count > 0 {
        remarks.note(format!("hairline gaps closed: {count}"));
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Gap {
    /// Between two floors, which it would part.
    Seam,
    /// Between two obstacles, which a path could pass.
    Passage,
}

/// Rings with the gaps on their left.
struct Outlines {
    rings: Vec<Vec<Point>>,
}

/// A ring, and in it a corner or the edge that leaves that corner.
type Place = (usize, usize);

impl Outlines {
    fn step(&self, (ring, index): Place, by: isize) -> Place {
        (ring, (index as isize + by).rem_euclid(self.rings[ring].len() as isize) as usize)
    }

    fn point(&self, (ring, index): Place) -> Point {
        self.rings[ring][index]
    }

    fn edge(&self, place: Place) -> Segment {
        Segment::new(self.point(place), self.point(self.step(place, 1)))
    }

    fn patches(&self, widest: f64, snap: Snap, gap: Gap, remarks: &mut Remarks) -> Vec<Polygon> {
        let corners =
            |(ring, points): (usize, &Vec<Point>)| (0..points.len()).map(move |k| (ring, k));
        let places: Vec<Place> = self.rings.iter().enumerate().flat_map(corners).collect();
        let edges: Vec<Segment> = places.iter().map(|&place| self.edge(place)).collect();
        // Each gap is the corners of two edges that are near the other edge, with their feet on it.
        let mut gaps: Vec<Vec<[Point; 2]>> = Vec::new();
        let mut pairs = 0;
        let search = close_pairs(&edges, widest, |i, j| {
            let (mut spans, mut open) = (Vec::new(), false);
            for (own, other, edge) in
                [(places[i], places[j], edges[j]), (places[j], places[i], edges[i])]
            {
                for corner in [own, self.step(own, 1)] {
                    let point = self.point(corner);
                    if edge.distance_to_point(point) <= widest {
                        spans.push([point, edge.nearest_point(point)]);
                        open |= self.faces(corner, edge)
                            && (gap == Gap::Seam || !self.is_dead_end(corner, other, widest));
                    }
                }
            }
            gaps.extend(open.then_some(spans));
            pairs += 1;
            if pairs < MAX_PAIRS && gaps.len() < MAX_GAPS {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        if search.is_break() {
            remarks.warn("it has so much fine detail that hairline gaps may be left open");
        }
        let length = |spans: &[[Point; 2]]| Bounds::of(spans.concat()).map_or(0.0, Bounds::extent);
        gaps.retain(|spans| gap == Gap::Passage || length(spans) > 4.0 * widest);
        gaps.sort_by(|a, b| length(b).total_cmp(&length(a)));
        let (mut covered, mut patches) = (HashSet::new(), Vec::new());
        for spans in gaps {
            let keys = spans.iter().map(|span| span.map(Point::key));
            if keys.filter(|&key| covered.insert(key)).count() > 0 {
                patches.extend(patch(&spans, widest, snap));
            }
        }
        patches
    }

    /// Whether a corner juts towards `edge`, with open ground between them.
    fn faces(&self, corner: Place, edge: Segment) -> bool {
        let [before, at, after] = [-1, 0, 1].map(|by| self.point(self.step(corner, by)));
        let foot = edge.nearest_point(at);
        // Across the narrowest gaps the foot is lost in rounding, but the edge's normal is not.
        let towards = if foot == edge.from || foot == edge.to {
            foot
        } else {
            at - (edge.to - edge.from).left()
        };
        edge.side_of(at) == Side::Left
            && side(before, at, after) != Side::Left
            && in_wedge([before, at, after], towards)
    }

    /// Whether the outline soon leads from `corner` to the edge at `other`, round a mere sliver.
    fn is_dead_end(&self, corner: Place, other: Place, widest: f64) -> bool {
        [(1, other), (-1, self.step(other, 1))].into_iter().any(|(way, end)| {
            let walk = (0..DEAD_END_CORNERS as isize).map(|k| self.step(corner, way * k));
            let Some(count) = walk.clone().position(|place| place == end) else { return false };
            let mut sliver: Vec<Point> =
                walk.take(count + 1).map(|place| self.point(place)).collect();
            sliver.push(self.edge(other).nearest_point(sliver[0]));
            signed_area(&sliver).abs() <= widest * chain_length(&sliver)
        })
    }
}

/// A polygon that covers the spans, and overlaps both sides of the gap by a hair.
fn patch(spans: &[[Point; 2]], widest: f64, snap: Snap) -> Option<Polygon> {
    let margin = (widest / 64.0).max(4.0 * snap.step());
    let squares = spans.iter().flatten().flat_map(|&p| Bounds::at(p).padded(margin).ring());
    let ring = convex_hull(squares.map(|p| snap.point(p)).collect());
    (ring.len() > 2).then(|| Polygon::new(ring, Vec::new()))
}
