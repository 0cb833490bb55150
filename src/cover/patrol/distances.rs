//! The lengths of shortest paths between sites, one site to all at a time.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::rc::Rc;

use super::sight::Floor;
use crate::geometry::{Point, Side, VertexId};
use crate::visibility::{Port, TangentGraph};

/// About 200 MB of rows are kept.
const MAX_KEPT: usize = 50_000_000;

/// Points, sorted into the tiles of a floor to find those that another point sees.
pub(super) struct Crowd<'a> {
    floor: &'a Floor<'a>,
    points: &'a [Point],
    of_tile: Vec<Vec<u32>>,
}

impl<'a> Crowd<'a> {
    pub fn new(floor: &'a Floor<'a>, points: &'a [Point]) -> Self {
        let mut of_tile = vec![Vec::new(); floor.tiling.len()];
        for (position, index) in points.iter().map(|&at| floor.space.locate(at)).zip(0..) {
            let holders = position.iter().flat_map(|position| position.triangles());
            holders.for_each(|triangle| of_tile[triangle.index()].push(index));
        }
        Self { floor, points, of_tile }
    }

    /// In rising order. Some that are beyond the range may be among them.
    pub fn seen_from(&self, at: Point, range: f64) -> Vec<u32> {
        let (eye, mut seen) = (self.floor.eye(at, range), Vec::new());
        for &(tile, cone) in &eye.views {
            let sides = self.floor.tiling.sides(eye.at, cone);
            let in_cone =
                |point: Point| sides.iter().all(|side| side.side_of(point) != Side::Right);
            seen.extend(
                self.of_tile[tile].iter().filter(|&&index| in_cone(self.points[index as usize])),
            );
        }
        seen.sort_unstable();
        seen.dedup();
        seen
    }
}

pub(super) struct Distances<'a> {
    sites: Crowd<'a>,
    tangents: TangentGraph,
    /// For each site, the corners that a path from it can first bend at, and how far they are.
    corners: Vec<Vec<(VertexId, f32)>>,
    rows: HashMap<u32, Rc<[f32]>>,
}

impl<'a> Distances<'a> {
    /// Paths stay on `floor`.
    pub fn new(floor: &'a Floor<'a>, sites: &'a [Point]) -> Self {
        let mesh = floor.space.mesh();
        let corners = |&at: &Point| {
            let ports = mesh.locate(at).map(|eye| Port::seen_from(mesh, &eye)).unwrap_or_default();
            let far = |vertex: VertexId| (vertex, at.distance(mesh.point(vertex)) as f32);
            ports.into_iter().map(Port::vertex).map(far).collect()
        };
        Self {
            corners: sites.iter().map(corners).collect(),
            sites: Crowd::new(floor, sites),
            tangents: TangentGraph::new(mesh),
            rows: HashMap::new(),
        }
    }

    pub fn from(&mut self, site: u32) -> Rc<[f32]> {
        if let Some(row) = self.rows.get(&site) {
            return Rc::clone(row);
        }
        if self.rows.len() * self.corners.len() > MAX_KEPT {
            self.rows.retain(|_, row| Rc::strong_count(row) > 1);
        }
        let row: Rc<[f32]> = self.search(site as usize).into();
        self.rows.insert(site, Rc::clone(&row));
        row
    }

    /// Dijkstra's search over the corners, and one more leg to each site.
    fn search(&self, site: usize) -> Vec<f32> {
        let (mesh, points) = (self.sites.floor.space.mesh(), self.sites.points);
        let mut far = vec![f32::INFINITY; mesh.points().len()];
        let mut queue = BinaryHeap::new();
        for &(vertex, length) in &self.corners[site] {
            far[vertex.index()] = length;
            queue.push(Reverse((length.to_bits(), vertex)));
        }
        while let Some(Reverse((bits, vertex))) = queue.pop() {
            if bits != far[vertex.index()].to_bits() {
                continue;
            }
            for link in
                Port::both(vertex).into_iter().flat_map(|port| self.tangents.links(mesh, port))
            {
                let (next, length) = (link.to.vertex(), f32::from_bits(bits) + link.length as f32);
                if length < far[next.index()] {
                    far[next.index()] = length;
                    queue.push(Reverse((length.to_bits(), next)));
                }
            }
        }
        let by_corners = |corners: &Vec<(VertexId, f32)>| {
            corners
                .iter()
                .map(|&(vertex, leg)| far[vertex.index()] + leg)
                .fold(f32::INFINITY, f32::min)
        };
        let mut row: Vec<f32> = self.corners.iter().map(by_corners).collect();
        for other in self.sites.seen_from(points[site], f64::INFINITY) {
            row[other as usize] = points[site].distance(points[other as usize]) as f32;
        }
        row
    }
}
