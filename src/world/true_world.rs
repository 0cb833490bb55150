//! The room as it really is: the map's walls, and the things that the map lacks.
//!
//! Polygons may overlap. They are not merged, so a world is quick to build for each simulated run.

use std::sync::atomic::{AtomicU64, Ordering};

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use super::Things;
use crate::geometry::{Bounds, Containment, Point, Polygon, Segment, Side, side};
use crate::map::Wall;
use crate::map::{FreeSpace, Map};

/// A point of a wall belongs to a shape that is this near, since crossings are rounded.
const SKIN_MM: f64 = 0.5;

/// What a face is in the way of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Height {
    /// The body and the beam.
    Full,
    /// The body only.
    Low,
    /// The top of the beam only.
    Overhang,
}

/// One side of a wall or a thing. It has the free floor on its left.
#[derive(Debug, Clone, Copy)]
pub(super) struct Face {
    pub wall: Wall,
    pub height: Height,
    pub is_mapped: bool,
    /// Whether some of it may lie within something soft.
    pub may_be_soft: bool,
}

#[derive(Debug)]
pub(crate) struct TrueWorld {
    faces: Vec<Face>,
    /// Each entry holds an index into `faces`.
    index: RTree<GeomWithData<Line<[f64; 2]>, usize>>,
    /// People's legs. They echo, and step over the robot.
    legs: Vec<Face>,
    soft: Vec<(Bounds, Polygon)>,
    revision: u64,
}

impl TrueWorld {
    /// `mm` is the length of the unit of `space`. Its `map` tells which furniture is soft.
    pub fn new(space: &FreeSpace, map: Option<&Map>, mm: f64, things: &Things) -> Self {
        let soft_polygons = soft_furniture(map, mm).into_iter().chain(things.soft.iter().cloned());
        let framed = |polygon: Polygon| Some((frame(&polygon)?, polygon));
        let soft: Vec<(Bounds, Polygon)> = soft_polygons.filter_map(framed).collect();
        let face = |wall: Wall, height, is_mapped| {
            let may_be_soft = soft.iter().any(|(frame, _)| frame.overlaps(wall.face.bounds()));
            Face { wall, height, is_mapped, may_be_soft }
        };
        let mut faces: Vec<Face> =
            walls_of(space.rings(), mm).map(|wall| face(wall, Height::Full, true)).collect();
        let mapped: Vec<[[u64; 2]; 2]> = sorted_ends(faces.iter().map(|face| face.wall.face));
        let mut backed = Vec::new();
        for (polygons, height) in [
            (&things.obstacles, Height::Full),
            (&things.low, Height::Low),
            (&things.overhangs, Height::Overhang),
        ] {
            for wall in polygons.iter().flat_map(sides_of) {
                let reversed = Segment::new(wall.face.to, wall.face.from);
                if height == Height::Full && mapped.binary_search(&ends(reversed)).is_ok() {
                    backed.push(reversed);
                } else {
                    faces.push(face(wall, height, false));
                }
            }
        }
        // Nothing reaches a wall behind its skirting, and each such face would slow the echoes.
        let backed = sorted_ends(backed.into_iter());
        faces
            .retain(|face| !face.is_mapped || backed.binary_search(&ends(face.wall.face)).is_err());
        let entry = |(number, face): (usize, &Face)| {
            let Segment { from, to } = face.wall.face;
            GeomWithData::new(Line::new(from.into(), to.into()), number)
        };
        let index = RTree::bulk_load(faces.iter().enumerate().map(entry).collect());
        Self { faces, index, legs: Vec::new(), soft, revision: next_revision() }
    }

    /// Replaces the legs of the people who are walking about.
    pub fn set_legs(&mut self, legs: &[Polygon]) {
        if legs.is_empty() && self.legs.is_empty() {
            return;
        }
        let face = |wall| Face { wall, height: Height::Full, is_mapped: false, may_be_soft: true };
        self.legs = legs.iter().flat_map(sides_of).map(face).collect();
        self.revision = next_revision();
    }

    /// Differs between any two worlds, and after any change, so that a cache knows when it is stale.
    pub(super) fn revision(&self) -> u64 {
        self.revision
    }

    /// The distance to the nearest thing that stops the body.
    pub fn wall_distance(&self, point: Point) -> f64 {
        let mut nearest_first =
            self.index.nearest_neighbor_iter(point.into()).map(|entry| &self.faces[entry.data]);
        let nearest = nearest_first.find(|face| face.height != Height::Overhang);
        nearest.map_or(f64::INFINITY, |face| face.wall.face.distance_to_point(point))
    }

    /// The faces that stop the body: at least those that reach into `bounds`.
    pub(super) fn solid_faces_in(&self, bounds: Bounds) -> impl Iterator<Item = &Face> {
        self.faces_in(bounds).filter(|face| face.height != Height::Overhang)
    }

    /// The faces that sound meets: at least those that reach into `bounds`.
    pub(super) fn echoing_faces_in(&self, bounds: Bounds) -> impl Iterator<Item = &Face> {
        self.faces_in(bounds).filter(|face| face.height != Height::Low).chain(&self.legs)
    }

    fn faces_in(&self, bounds: Bounds) -> impl Iterator<Item = &Face> {
        let envelope = AABB::from_corners(bounds.min.into(), bounds.max.into());
        self.index.locate_in_envelope_intersecting(envelope).map(|entry| &self.faces[entry.data])
    }

    /// Whether a face returns no sound at `point`.
    pub(super) fn is_soft(&self, point: Point) -> bool {
        let mut near = self.soft.iter().filter(|(frame, _)| frame.contains(point));
        near.any(|(_, polygon)| {
            polygon.edges().any(|edge| edge.distance_to_point(point) < SKIN_MM)
                || polygon.containment(point) != Containment::Outside
        })
    }
}

fn next_revision() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

fn frame(polygon: &Polygon) -> Option<Bounds> {
    Some(Bounds::of(polygon.points())?.padded(SKIN_MM))
}

fn ends(segment: Segment) -> [[u64; 2]; 2] {
    [segment.from.flushed().key(), segment.to.flushed().key()]
}

fn sorted_ends(segments: impl Iterator<Item = Segment>) -> Vec<[[u64; 2]; 2]> {
    let mut keys: Vec<_> = segments.map(ends).collect();
    keys.sort_unstable();
    keys
}

fn soft_furniture(map: Option<&Map>, mm: f64) -> Vec<Polygon> {
    let Some(map) = map else { return Vec::new() };
    let scaled = |ring: &[Point]| ring.iter().map(|&at| at * mm).collect();
    let in_mm = |polygon: Polygon| {
        let holes = polygon.holes().iter().map(|hole| scaled(hole)).collect();
        Polygon::new(scaled(polygon.outline()), holes)
    };
    let soft = map.obstacles.iter().filter(|obstacle| obstacle.soft);
    soft.flat_map(|obstacle| obstacle.shape.polygons(map.units)).map(in_mm).collect()
}

/// The straight stretches of closed rings, with their lengths multiplied by `mm`.
pub(super) fn walls_of<'a>(
    rings: impl Iterator<Item = &'a [Point]>,
    mm: f64,
) -> impl Iterator<Item = Wall> {
    rings.flat_map(move |ring| walls_between(corners_of(ring).map(|at| at * mm).collect()))
}

/// The sides of a thing, each with the outside on its left.
fn sides_of(polygon: &Polygon) -> impl Iterator<Item = Wall> {
    polygon.rings().flat_map(|ring| walls_between(corners_of(ring).rev().collect()))
}

fn corners_of(ring: &[Point]) -> impl DoubleEndedIterator<Item = Point> {
    let at = |index: usize| ring[index % ring.len()];
    (1..=ring.len()).filter(move |&k| side(at(k - 1), at(k), at(k + 1)) != Side::On).map(at)
}

fn walls_between(corners: Vec<Point>) -> impl Iterator<Item = Wall> {
    (0..corners.len()).map(move |k| {
        let [before, from, to] = [k, k + 1, k + 2].map(|k| corners[k % corners.len()]);
        Wall { face: Segment::new(from, to), before }
    })
}
