//! The floor less the obstacles: where a point, or the centre of a disc, may be.

mod grid;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod update;
mod walls;

use std::sync::OnceLock;

use super::Map;
use super::weld::welded;
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{
    Arcs, Bounds, Lattice, MAX_CROSSINGS, Mesh, Point, Polygon, Position, Segment, TooTangled,
    edges, erode, legs, overlay, retraced, signed_area, two_faced,
};
pub(crate) use update::Change;
use walls::Walls;

/// An open plane ends here, beyond every query and every grown obstacle.
const HORIZON: f64 = 10.0 * Point::LIMIT;
/// With so many walls that are short beside a radius, those that the disc cannot touch are not grown.
const MUCH_DETAIL: usize = 600;

/// The floor of a [`Map`] less the union of its obstacles.
///
/// Walls belong to it: a path may run along an edge and touch a corner. It may not pass between
/// obstacles that share an edge, nor through a single point where two touch. A wall of no
/// thickness is an obstacle like any other.
#[derive(Debug)]
pub struct FreeSpace {
    mesh: Mesh,
    open: bool,
    /// Whether the map has any, even buried in an obstacle.
    draws_thin_walls: bool,
    /// Slanted edges of the map, which the rounding of a crossing may have tilted.
    slanted: Vec<Segment>,
    slanted_index: OnceLock<Walls>,
    walls: OnceLock<Walls>,
}

fn is_slanted(edge: &Segment) -> bool {
    edge.from.x != edge.to.x && edge.from.y != edge.to.y
}

/// Where the polygons' rings run out along a line and back.
fn thin_walls_of<'a>(polygons: impl Iterator<Item = &'a Polygon>) -> Vec<Segment> {
    polygons.flat_map(Polygon::rings).flat_map(retraced).collect()
}

impl FreeSpace {
    /// Unites the obstacles and takes them from the floor, in O(n log n).
    ///
    /// # Errors
    /// If a shape is invalid or out of range, or edges cross millions of times.
    pub fn new(map: &Map) -> Result<Self, InputError> {
        map.validate()?;
        let [floors, solids] = welded(map);
        let (floor, solid) =
            (floors.iter().flat_map(Polygon::edges), solids.iter().flat_map(Polygon::edges));
        let mut draws_thin_walls = false;
        let thin_walls = || {
            let found = thin_walls_of(floors.iter().chain(solids.iter()));
            draws_thin_walls = !found.is_empty();
            found
        };
        let mut space =
            Self::from_edges(floor.clone(), solid.clone(), thin_walls, map.floor.is_empty())?;
        space.draws_thin_walls = draws_thin_walls;
        space.slanted = floor.chain(solid).filter(is_slanted).collect();
        Ok(space)
    }

    fn from_edges(
        floor: impl Iterator<Item = Segment>,
        solids: impl Iterator<Item = Segment>,
        thin_walls: impl FnOnce() -> Vec<Segment>,
        open: bool,
    ) -> Result<Self, InputError> {
        let horizon =
            if open { Bounds::at(Point::default()).padded(HORIZON).ring() } else { Vec::new() };
        let mesh = overlay(floor.chain(edges(&horizon)), solids, thin_walls).map_err(|TooTangled| {
            InputError::new(
                format!("the map's edges cross each other more than {MAX_CROSSINGS} times, or too finely to resolve"),
                message!["leave out hatching and other dense detail, with ", Setting::Only, " or ", Setting::Ignore],
            ).of_kind(InputErrorKind::LimitExceeded)
        })?;
        Ok(Self::of_mesh(mesh, open))
    }

    fn of_mesh(mesh: Mesh, open: bool) -> Self {
        let (slanted, slanted_index, walls) = Default::default();
        Self { mesh, open, draws_thin_walls: false, slanted, slanted_index, walls }
    }

    /// Where the centre of a disc may be. Rounding and arcs only ever make this smaller.
    pub(crate) fn eroded(&self, radius: f64, arcs: Arcs) -> Result<Self, InputError> {
        self.eroded_on(None, self.is_detailed(radius), radius, arcs)
    }

    fn is_detailed(&self, radius: f64) -> bool {
        self.edges().filter(|edge| edge.length() < radius / 2.0).nth(MUCH_DETAIL).is_some()
    }

    fn eroded_on(
        &self,
        lattice: Option<Lattice>,
        is_detailed: bool,
        radius: f64,
        arcs: Arcs,
    ) -> Result<Self, InputError> {
        let touched = is_detailed.then(|| self.mesh.touched_by(radius));
        let walls: Vec<&[Point]> = match &touched {
            Some(rings) => rings
                .iter()
                .map(Vec::as_slice)
                .filter(|ring| ring[0].magnitude() < HORIZON)
                .collect(),
            None => self.rings().collect(),
        };
        let own =
            || Some(Lattice::new(Bounds::of(walls.iter().copied().flatten().copied())?, radius));
        let narrows = self.mesh.narrows(2.0 * radius..2.0 * radius * arcs.reach());
        let rings = lattice
            .or_else(own)
            .map(|lattice| erode(&walls, self.open, radius, arcs, &narrows, lattice))
            .unwrap_or_default();
        Self::from_edges(
            rings.iter().flat_map(|ring| edges(ring)),
            std::iter::empty(),
            Vec::new,
            self.open,
        )
    }

    /// An open plane cut to a box round its obstacles and `points`; none if there is a floor.
    pub(crate) fn framed(&self, points: &[Point]) -> Result<Option<Self>, InputError> {
        self.open.then(|| self.cut_to(self.frame(points))).transpose()
    }

    /// An open plane cut to a box that holds all its obstacles.
    pub(crate) fn cut_to(&self, frame: Bounds) -> Result<Self, InputError> {
        let cut = Self::within(self.edges().chain(edges(&frame.ring())))?;
        Ok(Self { slanted: self.slanted.clone(), ..cut })
    }

    /// The bounded space on the left of closed chains of walls.
    pub(crate) fn within(walls: impl IntoIterator<Item = Segment>) -> Result<Self, InputError> {
        let walls: Vec<Segment> = walls.into_iter().collect();
        Self::from_edges(walls.iter().copied(), std::iter::empty(), || two_faced(&walls), false)
    }

    /// A box with room to spare round all walls and `points`.
    pub(crate) fn frame(&self, points: &[Point]) -> Bounds {
        let bounds = Bounds::of(self.rings().flatten().chain(points).copied())
            .unwrap_or(Bounds::at(Point::default()));
        bounds.padded(if bounds.extent() > 0.0 { bounds.extent() / 8.0 } else { 1.0 })
    }

    /// In an open plane, the mesh has a ring on the horizon that no other method here shows.
    pub(crate) fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// Whether the map has no floor, so that the free space has no end.
    pub fn is_open(&self) -> bool {
        self.open
    }

    /// The closed outlines, each with the free space on its left. They may touch in points,
    /// and they pass along a wall of no thickness twice, once for each face.
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> {
        self.mesh.rings().map(|(_, ring)| ring).filter(|ring| ring[0].magnitude() < HORIZON)
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = Segment> {
        self.rings().flat_map(edges)
    }

    /// The walls, with the two faces of a thin one as one segment.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn distinct_edges(&self) -> impl Iterator<Item = Segment> {
        self.edges().filter(|&edge| !self.mesh.is_thin(edge) || edge == edge.rightwards())
    }

    /// The connected parts. The outline of an open plane is a box beyond [`Point::LIMIT`].
    pub fn parts(&self) -> Vec<Polygon> {
        let mut parts = vec![Vec::new(); self.mesh.part_count()];
        for (first, ring) in self.mesh.rings() {
            parts[self.mesh.part_of_vertex(first)].push(ring.to_vec());
        }
        let polygon = |mut rings: Vec<Vec<Point>>| {
            let area = |index: &usize| signed_area(&rings[*index]);
            let outline = (0..rings.len()).max_by(|a, b| area(a).total_cmp(&area(b))).unwrap_or(0);
            Polygon::new(rings.remove(outline), rings)
        };
        parts.into_iter().map(polygon).collect()
    }

    /// The area; infinite in an open plane.
    pub fn area(&self) -> f64 {
        if self.open { f64::INFINITY } else { self.rings().map(signed_area).sum() }
    }

    /// The least upright box round all walls, if there are any.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.rings().flatten().copied())
    }

    /// Whether a point is free. Points on walls are.
    pub fn contains(&self, point: Point) -> bool {
        self.locate(point).is_some()
    }

    /// The position's own point differs from `point`, in its last digits, only where `point` is
    /// on an edge of the map that a rounded crossing has moved away from under it.
    #[inline]
    pub(crate) fn locate(&self, point: Point) -> Option<Position> {
        if !point.in_range() {
            return None;
        }
        self.mesh.locate(point.flushed()).or_else(|| {
            let slanted =
                self.slanted_index.get_or_init(|| Walls::new(self.slanted.iter().copied()));
            let edge = slanted.nearest(point).filter(|edge| edge.contains(point))?;
            let rounding = edge.from.magnitude().max(edge.to.magnitude()) * 4.0 * f64::EPSILON;
            let across = (edge.to - edge.from).unit().left() * rounding;
            self.mesh
                .locate((point + across).flushed())
                .or_else(|| self.mesh.locate((point - across).flushed()))
        })
    }

    fn walls(&self) -> &Walls {
        self.walls.get_or_init(|| Walls::new(self.edges()))
    }

    pub(crate) fn nearest_wall(&self, point: Point) -> Option<Segment> {
        self.walls().nearest(point)
    }

    /// The distance from a point to the nearest wall, on whichever side of it the point is.
    pub(crate) fn wall_distance(&self, point: Point) -> f64 {
        self.nearest_wall(point).map_or(f64::INFINITY, |wall| wall.distance_to_point(point))
    }

    /// The least distance from a path to a wall; infinite where there is no wall.
    pub fn clearance(&self, path: &[Point]) -> f64 {
        // A point's shortest path bends on a vertex, and this spares it the tree.
        if path.get(1).is_some_and(|bend| bend.in_range() && self.mesh.points().contains(bend)) {
            return 0.0;
        }
        // So does a scan for one straight leg.
        if let (&[from, to], None) = (path, self.walls.get()) {
            let distances = self.edges().map(|wall| wall.distance(Segment::new(from, to)));
            return distances.fold(f64::INFINITY, f64::min);
        }
        let at_start = path.first().map_or(f64::INFINITY, |&start| self.wall_distance(start));
        legs(path).fold(at_start, |least, leg| self.walls().distance(leg, least))
    }

    pub(crate) fn wall_within(&self, leg: Segment, radius: f64) -> Option<Segment> {
        self.walls().within(leg, radius)
    }

    /// Whether a disc whose centre starts in free space can move along `leg`.
    pub(crate) fn is_clear(&self, leg: Segment, radius: f64) -> bool {
        if radius > 0.0 {
            self.wall_within(leg, radius).is_none()
        } else {
            self.locate(leg.from).is_some_and(|from| self.mesh.sees(&from, leg.to))
        }
    }

    /// A free point as near to `point` as rounding allows, if anything is free.
    pub(crate) fn nearest_free(&self, point: Point) -> Option<Point> {
        if self.contains(point) {
            return Some(point);
        }
        let wall = self.nearest_wall(point)?;
        let foot = wall.nearest_point(point);
        let inwards = (wall.to - wall.from).unit().left()
            * (wall.from.magnitude().max(wall.to.magnitude()) * 8.0 * f64::EPSILON);
        [foot, foot + inwards, wall.from].into_iter().find(|&near| self.mesh.locate(near).is_some())
    }
}
