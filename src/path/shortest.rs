//! Shortest paths for a point, by searching a visibility graph.

use super::search::{Graph, Settled, search};
use crate::geometry::{Mesh, Point, Position, VertexId};
use crate::visibility::{Port, TangentGraph, TextbookGraph};

struct Tangents<'a>(&'a Mesh, &'a TangentGraph);

impl Graph for Tangents<'_> {
    fn node_count(&self) -> usize {
        self.0.points().len()
    }

    fn point(&self, node: usize) -> Point {
        self.0.points()[node]
    }

    fn successors(&self, node: usize, previous: Point, mut name: impl FnMut(usize)) {
        let Self(mesh, graph) = *self;
        for arrival in Port::all_facing(mesh, VertexId(node as u32), previous) {
            graph
                .links(mesh, arrival.opposite())
                .iter()
                .for_each(|link| name(link.to.vertex().index()));
        }
    }
}

/// For ends that do not see each other.
pub(super) fn by_tangents(
    mesh: &Mesh,
    graph: &TangentGraph,
    [start, goal]: [&Position; 2],
    observe: impl FnMut(Settled),
) -> Option<Vec<Point>> {
    let corners = |end| -> Vec<usize> {
        Port::seen_from(mesh, end).iter().map(|port| port.vertex().index()).collect()
    };
    search(
        &Tangents(mesh, graph),
        (start.point, &corners(start)),
        (goal.point, &corners(goal)),
        observe,
    )
}

struct AllVertices<'a>(&'a Mesh, &'a TextbookGraph);

impl Graph for AllVertices<'_> {
    fn node_count(&self) -> usize {
        self.0.points().len()
    }

    fn point(&self, node: usize) -> Point {
        self.0.points()[node]
    }

    fn successors(&self, node: usize, _previous: Point, mut name: impl FnMut(usize)) {
        self.1.neighbours(self.0, VertexId(node as u32)).iter().for_each(|next| name(next.index()));
    }
}

pub(super) fn by_all_vertices(
    mesh: &Mesh,
    graph: &TextbookGraph,
    start: Point,
    goal: Point,
) -> Option<Vec<Point>> {
    if start == goal || graph.joins(start, goal) {
        return Some(vec![start, goal]);
    }
    let vertices = |end| -> Vec<usize> {
        graph.neighbours_of_point(mesh, end).into_iter().map(VertexId::index).collect()
    };
    search(&AllVertices(mesh, graph), (start, &vertices(start)), (goal, &vertices(goal)), |_| {})
}
