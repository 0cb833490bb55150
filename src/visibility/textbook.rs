//! The textbook visibility graph on all vertices, by the naive test or the rotational sweep.
//!
//! Ties: two vertices are neighbours if they see each other with no vertex between them, since
//! a longer line is a chain of such. Each angle at a pinch is a vertex of its own, so no chain
//! passes through one, and a line along a thin wall keeps to one face of it. A vertex's neighbours
//! are found when first asked for.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::sweep;
use crate::geometry::{Mesh, Point, Segment, Side, VertexId, open_sides, strictly_between};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// Every pair against every wall: O(n³) for the whole graph.
    Naive,
    /// O(n² log n) for the whole graph.
    Sweep,
}

/// Uses the mesh's rings alone, not its triangles, and so can serve as their oracle.
#[derive(Debug)]
pub(crate) struct TextbookGraph {
    method: Method,
    /// By the vertex that each starts at.
    walls: Vec<Segment>,
    vertices_at: HashMap<[u64; 2], Vec<VertexId>>,
    neighbours: Vec<OnceLock<Vec<VertexId>>>,
}

impl TextbookGraph {
    pub fn new(mesh: &Mesh, method: Method) -> Self {
        let walls: Vec<Segment> = mesh.vertex_ids().map(|vertex| mesh.wall(vertex)).collect();
        let mut vertices_at = HashMap::<_, Vec<_>>::new();
        mesh.vertex_ids().for_each(|vertex| {
            vertices_at.entry(mesh.point(vertex).key()).or_default().push(vertex)
        });
        Self { method, neighbours: vec![OnceLock::new(); walls.len()], walls, vertices_at }
    }

    pub fn neighbours(&self, mesh: &Mesh, vertex: VertexId) -> &[VertexId] {
        let find = || {
            self.in_view(mesh, mesh.point(vertex), |point| open_sides(mesh.wedge(vertex), point))
        };
        self.neighbours[vertex.index()].get_or_init(find)
    }

    /// The neighbours of a free point. On a vertex, these are the vertices that stand there.
    pub fn neighbours_of_point(&self, mesh: &Mesh, eye: Point) -> Vec<VertexId> {
        match self.vertices_at.get(&eye.key()) {
            Some(vertices) => vertices.clone(),
            None => {
                let faces = self.faces(eye);
                self.in_view(mesh, eye, |point| [faces(point); 2])
            }
        }
    }

    /// Whether two free points are neighbours, where neither is a vertex.
    pub fn joins(&self, from: Point, to: Point) -> bool {
        let is_vertex = |point: Point| self.vertices_at.contains_key(&point.key());
        !is_vertex(from) && !is_vertex(to) && self.faces(from)(to) && self.unobstructed(from, to)
    }

    /// A point on a wall looks only to the wall's free side, which on a thin wall is either.
    fn faces(&self, eye: Point) -> impl Fn(Point) -> bool {
        let underfoot: Vec<&Segment> =
            self.walls.iter().filter(|wall| wall.contains(eye)).collect();
        move |point| {
            underfoot.is_empty() || underfoot.iter().any(|wall| wall.side_of(point) != Side::Right)
        }
    }

    fn unobstructed(&self, from: Point, to: Point) -> bool {
        let line = Segment::new(from, to);
        !self.walls.iter().any(|wall| line.crosses(*wall) || strictly_between(from, to, wall.from))
    }

    /// `open` says whether the eye can look along the left and the right of the line to a point.
    fn in_view(&self, mesh: &Mesh, eye: Point, open: impl Fn(Point) -> [bool; 2]) -> Vec<VertexId> {
        let face_to_face = |vertex: &VertexId| {
            let at = mesh.point(*vertex);
            if at == eye {
                return false;
            }
            // The eye's left is the vertex's right.
            let ([left, right], [far_left, far_right]) =
                (open(at), open_sides(mesh.wedge(*vertex), eye));
            (left && far_right) || (right && far_left)
        };
        if self.method == Method::Naive {
            let in_sight = |vertex: &VertexId| self.unobstructed(eye, mesh.point(*vertex));
            return mesh.vertex_ids().filter(face_to_face).filter(in_sight).collect();
        }
        let mut seen = Vec::new();
        sweep(eye, &self.walls, |stop| {
            if !stop
                .across
                .is_some_and(|wall| self.walls[wall].crosses(Segment::new(eye, stop.nearest)))
            {
                seen.extend(
                    self.vertices_at[&stop.nearest.key()].iter().copied().filter(face_to_face),
                );
            }
        });
        seen
    }
}
