//! Copies the free faces of a triangulation into a mesh.

use spade::Triangulation;

use super::Cdt;
use crate::geometry::{EdgeId, Mesh, Point, Segment, TriangleId};

/// Fails with the region's walls if a vertex lies inside it, as where floors overlap.
/// `is_wall` says of a directed edge, by its index, whether a thin wall runs along it.
pub(super) fn mesh(
    cdt: &Cdt,
    free: &[bool],
    is_wall: impl Fn(usize) -> bool,
) -> Result<Mesh, Vec<Segment>> {
    let faces: Vec<_> = cdt.fixed_inner_faces().filter(|face| free[face.index()]).collect();
    let sides = |triangle: usize| cdt.face(faces[triangle]).adjacent_edges();
    let mut ids = vec![EdgeId::NONE; cdt.num_directed_edges()];
    let mut thin_walls = Vec::new();
    for triangle in 0..faces.len() {
        for (side, id) in sides(triangle).iter().zip(TriangleId(triangle as u32).edges()) {
            if !is_wall(side.index()) {
                ids[side.index()] = id;
            } else if free[side.rev().face().index()] {
                let [from, to] = side.positions().map(|at| Point::new(at.x, at.y));
                thin_walls.push(Segment::new(from, to));
            }
        }
    }
    let twins =
        (0..faces.len()).map(|triangle| sides(triangle).map(|side| ids[side.rev().index()]));
    let mesh = Mesh::assembled(twins, |edge| {
        let at = sides(edge.triangle().index())[edge.slot()].from().position();
        Point::new(at.x, at.y)
    })?;
    Ok(mesh.with_thin_walls(&thin_walls))
}
