//! The points at which a fastest route may turn, and which of them see each other.
//!
//! They are the reflex vertices, and the mitres that let one turn stand for a run of them. Unlike
//! a shortest path, a fastest one may use any line of sight, tangent or not.

use std::collections::HashSet;
use std::sync::OnceLock;

use crate::geometry::{
    EdgeId, Mesh, Point, Position, TriangleId, VertexId, angular_order, strictly_between,
};
use crate::path::{Join, Queue};
use crate::visibility::{Cone, Port, Sight, look_from_point, look_from_port, look_from_vertex};

/// Mitres stand for runs of vertices that turn by up to these many degrees.
const MITRE_TURNS: [f64; 2] = [46.0, 91.0];

#[derive(Debug)]
enum Station {
    Corner(VertexId),
    Mitre(Position),
}

#[derive(Debug)]
pub(crate) struct Stations {
    stations: Vec<Station>,
    points: Vec<Point>,
    by_triangle: Vec<Vec<u32>>,
    /// By station, those that one expansion finds.
    nearby: Vec<OnceLock<Vec<u32>>>,
    /// By station, all that it sees.
    visible: Vec<OnceLock<Vec<u32>>>,
}

struct Finder<'a> {
    stations: &'a Stations,
    mesh: &'a Mesh,
    eye: Point,
    found: Vec<u32>,
}

impl Sight for Finder<'_> {
    fn vertex(&mut self, _vertex: VertexId, _grazing: bool) {}

    fn triangle(&mut self, triangle: TriangleId, cone: Cone) {
        let Self { stations, mesh, eye, found } = self;
        let within = |id: &&u32| cone.contains(mesh, *eye, stations.points[**id as usize]);
        found.extend(stations.by_triangle[triangle.index()].iter().filter(within));
    }
}

impl Station {
    fn point(&self, mesh: &Mesh) -> Point {
        match self {
            Self::Corner(vertex) => mesh.point(*vertex),
            Self::Mitre(position) => position.point,
        }
    }

    fn triangles(&self, mesh: &Mesh) -> Vec<TriangleId> {
        match self {
            Self::Corner(vertex) => mesh.fan(*vertex).map(EdgeId::triangle).collect(),
            Self::Mitre(position) => position.triangles().to_vec(),
        }
    }
}

impl Stations {
    pub fn new(mesh: &Mesh) -> Self {
        let corners = mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex));
        let mut stations: Vec<Station> = corners.map(Station::Corner).collect();
        // A mitre on a vertex might be on a pinch, and look through it.
        let mut taken: HashSet<_> = mesh.points().iter().map(|point| point.key()).collect();
        let mitres = MITRE_TURNS.into_iter().flat_map(|turn| mitres(mesh, turn));
        let fresh = mitres.map(Point::flushed).filter(|mitre| taken.insert(mitre.key()));
        stations.extend(fresh.filter_map(|mitre| mesh.locate(mitre)).map(Station::Mitre));

        let mut by_triangle = vec![Vec::new(); mesh.triangle_ids().len()];
        for (station, id) in stations.iter().zip(0..) {
            station
                .triangles(mesh)
                .iter()
                .for_each(|triangle| by_triangle[triangle.index()].push(id));
        }
        let unknown = vec![OnceLock::new(); stations.len()];
        let points = stations.iter().map(|station| station.point(mesh)).collect();
        Self { stations, points, by_triangle, nearby: unknown.clone(), visible: unknown }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn seen_from_point(&self, mesh: &Mesh, eye: &Position) -> Vec<u32> {
        self.extended(mesh, eye.point, self.find(mesh, &Station::Mitre(eye.clone())))
    }

    pub fn seen_from(&self, mesh: &Mesh, station: usize) -> &[u32] {
        self.visible[station].get_or_init(|| {
            self.extended(mesh, self.points[station], self.nearby(mesh, station).to_vec())
        })
    }

    fn nearby(&self, mesh: &Mesh, station: usize) -> &[u32] {
        self.nearby[station].get_or_init(|| self.find(mesh, &self.stations[station]))
    }

    fn find(&self, mesh: &Mesh, from: &Station) -> Vec<u32> {
        let eye = from.point(mesh);
        let found = from
            .triangles(mesh)
            .iter()
            .flat_map(|own| &self.by_triangle[own.index()])
            .copied()
            .collect();
        let mut finder = Finder { stations: self, mesh, eye, found };
        match from {
            Station::Corner(vertex) => look_from_vertex(mesh, *vertex, &mut finder),
            Station::Mitre(position) => look_from_point(mesh, position, &mut finder),
        }
        finder.found.retain(|&id| self.points[id as usize] != eye);
        finder.found.sort_unstable();
        finder.found.dedup();
        finder.found
    }

    /// Adds what is seen past corners that are grazed on both sides, where a cone has no width.
    fn extended(&self, mesh: &Mesh, eye: Point, mut seen: Vec<u32>) -> Vec<u32> {
        let point = |id: u32| self.points[id as usize];
        let is_grazed = |id: &u32| self.port_facing(mesh, *id, eye).is_some();
        let mut grazed: Vec<u32> = seen.iter().copied().filter(is_grazed).collect();
        grazed.sort_unstable_by(|&a, &b| angular_order(eye, point(a), point(b)));
        let in_line = grazed.chunk_by(|&a, &b| angular_order(eye, point(a), point(b)).is_eq());
        let mut pending: Vec<u32> =
            in_line.filter(|line| line.len() > 1).flatten().copied().collect();
        while let Some(near) = pending.pop() {
            for &far in self.nearby(mesh, near as usize) {
                if strictly_between(eye, point(far), point(near)) && !seen.contains(&far) {
                    seen.push(far);
                    pending.extend(Some(far).filter(is_grazed));
                }
            }
        }
        seen
    }

    fn port_facing(&self, mesh: &Mesh, station: u32, point: Point) -> Option<Port> {
        match self.stations[station as usize] {
            Station::Corner(vertex) => Port::facing(mesh, vertex, point),
            Station::Mitre(_) => None,
        }
    }

    /// The length of the shortest path from `source`, which sees `first`, to each station, in order
    /// of the least length that a way on to `target` could have. It is infinite for those that
    /// come after `goes_on` has refused such a length.
    pub fn distances(
        &self,
        mesh: &Mesh,
        (source, first): (Point, &[u32]),
        target: Point,
        mut goes_on: impl FnMut(f64) -> bool,
    ) -> Vec<f64> {
        // A station on the source itself is not among those that it sees.
        let mut settled: Vec<f64> =
            self.points.iter().map(|&at| if at == source { 0.0 } else { f64::INFINITY }).collect();
        let mut reached = vec![(f64::INFINITY, source); self.points.len()];
        let mut queue = Queue::new();
        let (mut eye, mut so_far, mut seen) = (source, 0.0, first.to_vec());
        loop {
            for id in seen.drain(..) {
                let distance = so_far + eye.distance(self.points[id as usize]);
                if distance < reached[id as usize].0 {
                    reached[id as usize] = (distance, eye);
                    queue.push(distance + self.points[id as usize].distance(target), id);
                }
            }
            let Some((least, id)) = queue.pop() else { return settled };
            let (distance, previous) = reached[id as usize];
            if distance >= settled[id as usize] {
                continue;
            } else if !goes_on(least) {
                return settled;
            }
            settled[id as usize] = distance;
            if let Some(arrival) = self.port_facing(mesh, id, previous) {
                let mut finder =
                    Finder { stations: self, mesh, eye: self.points[id as usize], found: seen };
                look_from_port(mesh, arrival.opposite(), &mut finder);
                (eye, so_far, seen) = (finder.eye, distance, finder.found);
            }
        }
    }
}

/// Cuts each run of reflex vertices into pieces that turn by at most `most` degrees, and gives
/// the point where the walls before and after each piece meet.
fn mitres(mesh: &Mesh, most: f64) -> Vec<Point> {
    let mut found = Vec::new();
    let mut used = vec![false; mesh.points().len()];
    // A run starts after a vertex that is not reflex or, round a convex obstacle, a long wall.
    let mut starts: Vec<VertexId> =
        mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)).collect();
    let lead = |&vertex: &VertexId| {
        (mesh.is_reflex(mesh.before(vertex)), -mesh.wall(mesh.before(vertex)).length())
    };
    starts.sort_by(|a, b| lead(a).partial_cmp(&lead(b)).unwrap_or(std::cmp::Ordering::Equal));
    for mut first in starts {
        while mesh.is_reflex(first) && !std::mem::replace(&mut used[first.index()], true) {
            let [before, at, _] = mesh.wedge(first);
            let (mut last, mut mitre) = (mesh.after(first), None);
            while mesh.is_reflex(last) && !used[last.index()] {
                let [_, end, after] = mesh.wedge(last);
                let Some(join) =
                    Join::of([before, at, end, after]).filter(|join| join.degrees() <= most)
                else {
                    break;
                };
                used[last.index()] = true;
                (last, mitre) = (mesh.after(last), Some(join.at));
            }
            found.extend(mitre);
            first = last;
        }
    }
    found
}
