//! One look from every port, which finds both its links and its windows.

use super::Table;
use super::budget::{Budget, GaveUp, Work};
use super::windows::{Windows, bearing};
use crate::geometry::{Mesh, TriangleId, VertexId};
use crate::visibility::{Cone, Link, Port, Sight, look_from_port};

/// Added to every reach. It dwarfs rounding, in bearings and in the lengths that break ties.
const LENIENCY: f32 = 1e-3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Hop {
    pub length: f64,
    /// At the port that it leaves.
    pub bearing: f32,
    /// The port by which a path goes on from the far end.
    pub exit: Port,
    /// The largest bearing at that port for which the path stays taut.
    pub reach: f32,
}

struct Lookout<'a> {
    mesh: &'a Mesh,
    port: Port,
    windows: &'a mut Vec<(TriangleId, (Port, Cone))>,
    hops: &'a mut Vec<(Port, Hop)>,
}

impl Sight for Lookout<'_> {
    fn vertex(&mut self, vertex: VertexId, _grazing: bool) {
        let Self { mesh, port, .. } = *self;
        let eye = mesh.point(port.vertex());
        if let Some(Link { to, length }) = Link::to(mesh, eye, vertex) {
            let (direction, exit) = (mesh.point(vertex) - eye, to.opposite());
            let reach = bearing(exit, exit.wall(mesh), direction).abs() + LENIENCY;
            self.hops.push((
                port,
                Hop {
                    length,
                    bearing: bearing(port, port.wall(mesh), direction).abs(),
                    exit,
                    reach,
                },
            ));
        }
    }

    fn triangle(&mut self, triangle: TriangleId, cone: Cone) {
        self.windows.push((triangle, (self.port, cone)));
    }
}

/// The windows of each triangle, and the hops from each port in order of their bearing.
pub(super) fn survey(mesh: &Mesh, budget: &mut Budget) -> Result<(Windows, Table<Hop>), GaveUp> {
    let (mut windows, mut hops) = (Vec::new(), Vec::new());
    for port in mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)).flat_map(Port::both) {
        let before = windows.len();
        look_from_port(
            mesh,
            port,
            &mut Lookout { mesh, port, windows: &mut windows, hops: &mut hops },
        );
        budget.spend(Work::Window, windows.len() - before);
        budget.check(windows.len())?;
    }
    let mut hops =
        Table::new(2 * mesh.points().len(), hops.iter().map(|&(port, hop)| (port.index(), hop)));
    hops.sort_rows(|a, b| a.bearing.total_cmp(&b.bearing));
    let cones = Table::new(
        mesh.triangle_ids().len(),
        windows.iter().map(|&(triangle, cone)| (triangle.index(), cone)),
    );
    drop(windows);
    Ok((Windows::new(mesh, cones), hops))
}
