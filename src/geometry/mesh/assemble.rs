//! Makes a mesh of triangles that know their neighbours, by naming its vertices ring by ring.

use super::{EdgeId, Mesh, Triangle, TriangleId, Vertex, VertexId};
use crate::geometry::{Point, Segment};

const UNSET: VertexId = VertexId(u32::MAX);

impl Mesh {
    /// `twins` are those of each triangle's sides, and `origin` says where a side starts. Fails
    /// with the region's walls if a vertex lies inside it, as where floors overlap.
    pub(in crate::geometry) fn assembled(
        twins: impl Iterator<Item = [EdgeId; 3]>,
        origin: impl Fn(EdgeId) -> Point,
    ) -> Result<Self, Vec<Segment>> {
        let mut triangles: Vec<Triangle> =
            twins.map(|twins| Triangle { vertices: [UNSET; 3], twins }).collect();
        let count = triangles.len();
        let (mut points, mut vertices, mut rings) =
            (Vec::with_capacity(count), Vec::with_capacity(count), Vec::new());
        for mut wall in (0..count as u32).flat_map(|triangle| TriangleId(triangle).edges()) {
            if triangles[wall.triangle().index()].twins[wall.slot()] != EdgeId::NONE {
                continue;
            }
            let (start, mut edge) = (points.len(), wall);
            // Walk the ring backwards, so that each vertex is named as its fan is crossed.
            while triangles[edge.triangle().index()].vertices[edge.slot()] == UNSET {
                let triangle = &mut triangles[edge.triangle().index()];
                triangle.vertices[edge.slot()] = VertexId(points.len() as u32);
                edge = match triangle.twins[edge.previous().slot()] {
                    EdgeId::NONE => {
                        points.push(origin(wall));
                        vertices.push(Vertex { before: UNSET, after: UNSET, wall });
                        wall = edge.previous();
                        wall
                    }
                    twin => twin,
                };
            }
            rings.extend((points.len() > start).then_some(start..points.len()));
        }

        let mut forwards = vec![UNSET; points.len()];
        for ring in &rings {
            points[ring.clone()].reverse();
            vertices[ring.clone()].reverse();
            let at = |offset: usize| VertexId((ring.start + offset % ring.len()) as u32);
            for (offset, index) in ring.clone().enumerate() {
                forwards[index] = at(ring.len() - 1 - offset);
                (vertices[index].before, vertices[index].after) =
                    (at(offset + ring.len() - 1), at(offset + 1));
            }
        }
        if triangles.iter().any(|triangle| triangle.vertices.contains(&UNSET)) {
            let wall = |(vertex, &from): (&Vertex, &Point)| {
                Segment::new(from, points[vertex.after.index()])
            };
            return Err(vertices.iter().zip(&points).map(wall).collect());
        }
        for triangle in &mut triangles {
            triangle.vertices = triangle.vertices.map(|vertex| forwards[vertex.index()]);
        }
        Ok(Self::new(points, vertices, rings, triangles))
    }
}
