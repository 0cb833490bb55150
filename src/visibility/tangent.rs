//! The part of the visibility graph that a shortest path can use.
//!
//! Such a path bends only at reflex vertices, along lines that are tangent to the obstacle at
//! both ends. Each vertex's links are found by triangular expansion when first asked for.

use std::sync::OnceLock;

use super::{look_from_point, look_from_port};
use crate::geometry::{Mesh, Point, Position, Side, VertexId, side};

/// One of the two fans of tangent directions at a reflex vertex. Each lies between one wall and
/// the other wall's extension. A taut path comes in by one port and leaves by the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Port(u32);

impl Port {
    pub fn all(mesh: &Mesh) -> impl DoubleEndedIterator<Item = Self> {
        let vertices = (0..mesh.points().len() as u32).map(VertexId);
        vertices.filter(|&vertex| mesh.is_reflex(vertex)).flat_map(Self::both)
    }

    pub const fn both(vertex: VertexId) -> [Self; 2] {
        [Self(vertex.0 * 2), Self(vertex.0 * 2 + 1)]
    }

    /// The ports of a vertex that hold the direction to `point`. There is one if that is a
    /// tangent, but at the tip of a thin wall both hold the wall's own line.
    #[inline]
    pub fn all_facing(mesh: &Mesh, vertex: VertexId, point: Point) -> impl Iterator<Item = Self> {
        let [forward, backward] = Self::both(vertex).map(|port| port.0);
        let sides = mesh.is_reflex(vertex).then(|| {
            let [before, at, after] = mesh.wedge(vertex);
            (side(before, at, point), side(at, after, point))
        });
        let numbers = match sides {
            Some((Side::Right, Side::Left | Side::On) | (Side::On, Side::Left)) => {
                forward..backward
            }
            Some((Side::Left | Side::On, Side::Right) | (Side::Left, Side::On)) => {
                backward..backward + 1
            }
            Some((Side::On, Side::On)) if point != mesh.point(vertex) => forward..backward + 1,
            _ => 0..0,
        };
        numbers.map(Self)
    }

    /// The first of those.
    #[inline]
    pub fn facing(mesh: &Mesh, vertex: VertexId, point: Point) -> Option<Self> {
        Self::all_facing(mesh, vertex, point).next()
    }

    /// The ports that a point sees, each once.
    pub fn seen_from(mesh: &Mesh, eye: &Position) -> Vec<Self> {
        let mut ports = Vec::new();
        look_from_point(mesh, eye, &mut |vertex| {
            ports.extend(Self::all_facing(mesh, vertex, eye.point))
        });
        ports.sort_unstable();
        ports.dedup();
        ports
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn vertex(self) -> VertexId {
        VertexId(self.0 / 2)
    }

    #[inline]
    pub fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Whether the port lies along the wall that starts at its vertex.
    #[inline]
    pub fn is_forward(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// The direction of the wall that the port lies along.
    pub fn wall(self, mesh: &Mesh) -> Point {
        let [before, at, after] = mesh.wedge(self.vertex());
        (if self.is_forward() { after } else { before }) - at
    }
}

/// A line of sight that is tangent at both ends.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    pub to: Port,
    pub length: f64,
}

impl Link {
    /// All links that leave by a port.
    pub fn leaving(mesh: &Mesh, port: Port) -> Vec<Self> {
        let eye = mesh.point(port.vertex());
        let mut links = Vec::new();
        look_from_port(mesh, port, &mut |vertex| links.extend(Self::to(mesh, eye, vertex)));
        links
    }

    /// The links from a corner at `eye` to a vertex that it sees, if the line is tangent there.
    pub fn to(mesh: &Mesh, eye: Point, vertex: VertexId) -> impl Iterator<Item = Self> {
        Port::all_facing(mesh, vertex, eye)
            .map(move |to| Self { to, length: eye.distance(mesh.point(vertex)) })
    }
}

#[derive(Debug)]
pub(crate) struct TangentGraph {
    links: Vec<OnceLock<Box<[Link]>>>,
}

impl TangentGraph {
    pub fn new(mesh: &Mesh) -> Self {
        Self { links: vec![OnceLock::new(); 2 * mesh.points().len()] }
    }

    pub fn links(&self, mesh: &Mesh, port: Port) -> &[Link] {
        self.links[port.index()].get_or_init(|| Link::leaving(mesh, port).into())
    }
}
