//! The walls of a free space in millimetres, indexed by place, and what they are made of.

use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};

use super::{FreeSpace, Map, Shape};
use crate::geometry::{Bounds, Containment, Point, Polygon, Segment, strictly_between};

/// A point of a wall belongs to a shape that is this near, since crossings are rounded.
const SKIN_MM: f64 = 0.5;

/// It has the free space on its left.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Wall {
    pub face: Segment,
    /// The far end of the wall that meets this one at its start.
    pub before: Point,
}

/// In the order of how little a fix can rely on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Material {
    Masonry,
    Furniture,
    Movable,
    Soft,
}

type Cover = GeomWithData<Rectangle<[f64; 2]>, (Polygon, Material)>;

#[derive(Debug)]
pub(crate) struct WallIndex {
    walls: RTree<GeomWithData<Line<[f64; 2]>, Point>>,
    shapes: RTree<Cover>,
}

impl Wall {
    pub fn seen_from(&self, origin: Point, facing: Point) -> Self {
        let [before, from, to] =
            [self.before, self.face.from, self.face.to].map(|at| at.seen_from(origin, facing));
        Self { face: Segment::new(from, to), before }
    }
}

fn envelope(bounds: Bounds) -> AABB<[f64; 2]> {
    AABB::from_corners(bounds.min.into(), bounds.max.into())
}

fn wall(entry: &GeomWithData<Line<[f64; 2]>, Point>) -> Wall {
    Wall {
        face: Segment::new(entry.geom().from.into(), entry.geom().to.into()),
        before: entry.data,
    }
}

impl WallIndex {
    /// `mm` is the length of the map's unit. With no `map`, everything is masonry.
    pub fn new(space: &FreeSpace, map: Option<&Map>, mm: f64) -> Self {
        let mut walls = Vec::new();
        for ring in space.rings() {
            let at = |index: usize| ring[index % ring.len()];
            let bends =
                (1..=ring.len()).filter(|&k| !strictly_between(at(k - 1), at(k + 1), at(k)));
            let corners: Vec<Point> = bends.map(|k| at(k) * mm).collect();
            walls.extend((0..corners.len()).map(|k| {
                let [before, from, to] = [k, k + 1, k + 2].map(|k| corners[k % corners.len()]);
                GeomWithData::new(Line::new(from.into(), to.into()), before)
            }));
        }
        let mut index = Self { walls: RTree::bulk_load(walls), shapes: RTree::new() };
        for obstacle in map.iter().flat_map(|map| &map.obstacles) {
            let material = match obstacle.shape {
                _ if obstacle.soft => Material::Soft,
                _ if obstacle.movable => Material::Movable,
                Shape::Wall { .. } => continue,
                _ => Material::Furniture,
            };
            let scaled = |ring: &[Point]| ring.iter().map(|&at| at * mm).collect();
            for polygon in obstacle.shape.polygons(map.and_then(|map| map.units)) {
                let holes = polygon.holes().iter().map(|hole| scaled(hole)).collect();
                index.cover(Polygon::new(scaled(polygon.outline()), holes), material);
            }
        }
        index
    }

    /// Makes whatever lies within `polygon` of this material.
    fn cover(&mut self, polygon: Polygon, material: Material) {
        if let Some(bounds) = Bounds::of(polygon.points()) {
            let frame = Rectangle::from_aabb(envelope(bounds.padded(SKIN_MM)));
            self.shapes.insert(GeomWithData::new(frame, (polygon, material)));
        }
    }

    pub fn walls(&self) -> impl Iterator<Item = Wall> {
        self.walls.iter().map(wall)
    }

    /// At least those that reach into `bounds`.
    pub fn walls_in(&self, bounds: Bounds) -> impl Iterator<Item = Wall> {
        self.walls.locate_in_envelope_intersecting(envelope(bounds)).map(wall)
    }

    /// What the wall at `point` is made of.
    pub fn material(&self, point: Point) -> Material {
        let near = self.shapes.locate_in_envelope_intersecting(envelope(Bounds::at(point)));
        let holding = near.map(|entry| &entry.data).filter(|(polygon, _)| {
            polygon.edges().any(|edge| edge.distance_to_point(point) < SKIN_MM)
                || polygon.containment(point) != Containment::Outside
        });
        holding.map(|&(_, material)| material).max().unwrap_or(Material::Masonry)
    }
}
