//! A region of the plane cut into triangles on its own vertices.
//!
//! The region is on the left of every wall. Where it touches itself in a point, each angle of it
//! there has a vertex of its own, so nothing that walks the mesh can slip through the pinch.
//! Likewise each face of a thin wall is a wall of its own.

mod assemble;
mod locate;
mod narrows;
mod sight;
mod touched;

use std::collections::HashSet;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU32;

use super::{Point, Segment, is_reflex};
use locate::Locator;
pub(crate) use locate::Position;
pub(crate) use narrows::Narrows;

/// A corner of the region. The vertices of one ring are numbered in a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VertexId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TriangleId(pub u32);

/// One side of one triangle, which is on its left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct EdgeId(u32);

impl VertexId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl TriangleId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn edges(self) -> [EdgeId; 3] {
        [0, 1, 2].map(|slot| EdgeId(self.0 * 4 + slot))
    }
}

impl EdgeId {
    /// Stands in for the missing twin of a wall.
    pub(super) const NONE: Self = Self(u32::MAX);

    #[inline]
    pub fn triangle(self) -> TriangleId {
        TriangleId(self.0 / 4)
    }

    #[inline]
    pub(super) fn slot(self) -> usize {
        (self.0 % 4) as usize
    }

    /// The side that starts where this one ends.
    #[inline]
    pub fn next(self) -> Self {
        Self(if self.slot() == 2 { self.0 - 2 } else { self.0 + 1 })
    }

    /// The side that ends where this one starts.
    #[inline]
    pub fn previous(self) -> Self {
        Self(if self.slot() == 0 { self.0 + 2 } else { self.0 - 1 })
    }
}

#[derive(Debug, Clone, Copy)]
struct Triangle {
    vertices: [VertexId; 3],
    twins: [EdgeId; 3],
}

#[derive(Debug, Clone, Copy)]
struct Vertex {
    before: VertexId,
    after: VertexId,
    /// The wall that starts here.
    wall: EdgeId,
}

#[derive(Debug, Default)]
pub(crate) struct Mesh {
    points: Vec<Point>,
    vertices: Vec<Vertex>,
    reflex: Vec<bool>,
    rings: Vec<Range<usize>>,
    triangles: Vec<Triangle>,
    parts: Vec<u32>,
    /// The keys of both faces of each.
    thin_walls: HashSet<[[u64; 2]; 2]>,
    locator: OnceLock<Locator>,
    /// How often a point was located without the locator.
    scans: AtomicU32,
}

impl Mesh {
    fn new(
        points: Vec<Point>,
        vertices: Vec<Vertex>,
        rings: Vec<Range<usize>>,
        triangles: Vec<Triangle>,
    ) -> Self {
        let turns_right = |(vertex, &at): (&Vertex, &Point)| {
            is_reflex([points[vertex.before.index()], at, points[vertex.after.index()]])
        };
        let reflex = vertices.iter().zip(&points).map(turns_right).collect();
        let parts = connected_parts(&triangles);
        let (thin_walls, locator, scans) = Default::default();
        Self { points, vertices, reflex, rings, triangles, parts, thin_walls, locator, scans }
    }

    pub(super) fn with_thin_walls(self, faces: &[Segment]) -> Self {
        Self { thin_walls: faces.iter().map(|face| face.key()).collect(), ..self }
    }

    /// Whether any wall has the region on both of its sides.
    #[inline]
    pub fn has_thin_walls(&self) -> bool {
        !self.thin_walls.is_empty()
    }

    /// Whether one of this mesh's walls is a face of a thin wall.
    pub fn is_thin(&self, wall: Segment) -> bool {
        self.has_thin_walls() && self.thin_walls.contains(&wall.key())
    }

    /// Where the vertices are, by their index.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn vertex_ids(&self) -> impl Iterator<Item = VertexId> + use<> {
        (0..self.points.len() as u32).map(VertexId)
    }

    pub fn triangle_ids(&self) -> impl ExactSizeIterator<Item = TriangleId> + Clone + use<> {
        (0..self.triangles.len() as u32).map(TriangleId)
    }

    /// Each ring with its first vertex. Rings may touch each other and themselves in points.
    pub fn rings(&self) -> impl Iterator<Item = (VertexId, &[Point])> {
        self.rings.iter().map(|ring| (VertexId(ring.start as u32), &self.points[ring.clone()]))
    }

    #[inline]
    pub fn point(&self, vertex: VertexId) -> Point {
        self.points[vertex.index()]
    }

    /// The vertex before this one on its ring.
    #[inline]
    pub fn before(&self, vertex: VertexId) -> VertexId {
        self.vertices[vertex.index()].before
    }

    /// The vertex after this one on its ring.
    #[inline]
    pub fn after(&self, vertex: VertexId) -> VertexId {
        self.vertices[vertex.index()].after
    }

    /// The points before, at and after a vertex.
    #[inline]
    pub fn wedge(&self, vertex: VertexId) -> [Point; 3] {
        [self.before(vertex), vertex, self.after(vertex)].map(|vertex| self.point(vertex))
    }

    /// Whether the region's angle here is more than a half turn, so that a path can bend round it.
    #[inline]
    pub fn is_reflex(&self, vertex: VertexId) -> bool {
        self.reflex[vertex.index()]
    }

    /// The wall that starts at a vertex.
    pub fn wall(&self, vertex: VertexId) -> Segment {
        Segment::new(self.point(vertex), self.point(self.after(vertex)))
    }

    #[inline]
    pub fn origin(&self, edge: EdgeId) -> VertexId {
        self.triangles[edge.triangle().index()].vertices[edge.slot()]
    }

    /// The same side as the neighbouring triangle has it; none at a wall.
    #[inline]
    pub fn twin(&self, edge: EdgeId) -> Option<EdgeId> {
        Some(self.triangles[edge.triangle().index()].twins[edge.slot()])
            .filter(|&twin| twin != EdgeId::NONE)
    }

    #[inline(always)]
    pub fn segment(&self, edge: EdgeId) -> Segment {
        Segment::new(self.point(self.origin(edge)), self.point(self.origin(edge.next())))
    }

    /// Counter-clockwise.
    #[inline]
    pub fn corners(&self, triangle: TriangleId) -> [Point; 3] {
        self.triangles[triangle.index()].vertices.map(|vertex| self.point(vertex))
    }

    /// For each triangle round a vertex, counter-clockwise, the side that starts there.
    pub fn fan(&self, vertex: VertexId) -> impl Iterator<Item = EdgeId> {
        let first = self.vertices[vertex.index()].wall;
        std::iter::successors(Some(first), |edge| self.twin(edge.previous()))
    }

    /// The number of the connected part that holds a triangle.
    #[inline]
    pub fn part(&self, triangle: TriangleId) -> usize {
        self.parts[triangle.index()] as usize
    }

    pub fn part_of_vertex(&self, vertex: VertexId) -> usize {
        self.part(self.vertices[vertex.index()].wall.triangle())
    }

    pub fn part_count(&self) -> usize {
        self.parts.iter().max().map_or(0, |&last| last as usize + 1)
    }
}

fn connected_parts(triangles: &[Triangle]) -> Vec<u32> {
    const UNSEEN: u32 = u32::MAX;
    let mut parts = vec![UNSEEN; triangles.len()];
    let (mut count, mut stack) = (0, Vec::new());
    for seed in 0..triangles.len() {
        if parts[seed] != UNSEEN {
            continue;
        }
        stack.push(seed);
        while let Some(triangle) = stack.pop() {
            parts[triangle] = count;
            let twins = triangles[triangle].twins.into_iter().filter(|&twin| twin != EdgeId::NONE);
            stack.extend(
                twins.map(|twin| twin.triangle().index()).filter(|&next| parts[next] == UNSEEN),
            );
        }
        count += 1;
    }
    parts
}
