//! One look from every port, which finds its links and counts its windows.

use super::Table;
use super::budget::{Budget, GaveUp, Work};
use super::windows::{Wall, bearing};
use crate::geometry::{Mesh, TriangleId, VertexId};
use crate::visibility::{Cone, Link, Port, Sight, look_from_port};

/// Added to every reach. It dwarfs rounding, in bearings and in the lengths that break ties.
const LENIENCY: f32 = 1e-3;
/// The reach of a path that comes to the tip of a thin wall in line with it, and so may go on by
/// either port.
pub(super) const EITHER_PORT: f32 = f32::MAX;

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
    windows: &'a mut [u32],
    seen: usize,
    hops: &'a mut Vec<(Port, Hop)>,
}

impl Sight for Lookout<'_> {
    fn vertex(&mut self, vertex: VertexId, _grazing: bool) {
        let Self { mesh, port, .. } = *self;
        let eye = mesh.point(port.vertex());
        let mut links = Link::to(mesh, eye, vertex);
        if let Some(Link { to, length }) = links.next() {
            let (direction, exit) = (mesh.point(vertex) - eye, to.opposite());
            let reach = match links.next() {
                Some(_) => EITHER_PORT,
                None => bearing(exit, Wall::of(mesh, exit), direction).abs() + LENIENCY,
            };
            self.hops.push((
                port,
                Hop {
                    length,
                    bearing: bearing(port, Wall::of(mesh, port), direction).abs(),
                    exit,
                    reach,
                },
            ));
        }
    }

    fn triangle(&mut self, triangle: TriangleId, _cone: Cone) {
        self.windows[triangle.index()] += 1;
        self.seen += 1;
    }
}

/// How many windows each triangle has, and the hops from each port in order of their bearing.
pub(super) fn survey(mesh: &Mesh, budget: &mut Budget) -> Result<(Vec<u32>, Table<Hop>), GaveUp> {
    let (mut windows, mut hops, mut total) = (vec![0; mesh.triangle_ids().len()], Vec::new(), 0);
    for port in Port::all(mesh) {
        let mut lookout = Lookout { mesh, port, windows: &mut windows, seen: 0, hops: &mut hops };
        look_from_port(mesh, port, &mut lookout);
        total += lookout.seen;
        budget.spend(Work::Window, lookout.seen);
        budget.check(total)?;
    }
    let mut hops =
        Table::new(2 * mesh.points().len(), hops.iter().map(|&(port, hop)| (port.index(), hop)));
    hops.sort_rows(|a, b| a.bearing.total_cmp(&b.bearing));
    Ok((windows, hops))
}
