use std::collections::BTreeSet;

use proptest::prelude::*;

use super::graph::visible_pairs;
use super::*;
use crate::geometry::{Point, VertexId, strictly_between};
use crate::map::FreeSpace;
use crate::map::testing::{any_grid_map, grid_map, half_step_point, scaled, seeded};

fn sorted(vertices: &[VertexId]) -> BTreeSet<VertexId> {
    vertices.iter().copied().collect()
}

/// Whether a chain of the naive graph's edges runs straight from one point to the other.
fn sees_naively(space: &FreeSpace, graph: &TextbookGraph, from: Point, to: Point) -> bool {
    let (mesh, line) = (space.mesh(), crate::geometry::Segment::new(from, to));
    let mut reached = BTreeSet::new();
    let mut pending = graph.neighbours_of_point(mesh, from);
    while let Some(vertex) = pending.pop() {
        if line.contains(mesh.point(vertex)) && reached.insert(vertex) {
            pending.extend(graph.neighbours(mesh, vertex));
        }
    }
    graph.joins(from, to)
        || graph.neighbours_of_point(mesh, to).iter().any(|last| reached.contains(last))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn sweep_and_expansion_find_the_naive_graph(map in any_grid_map(), factor in prop::sample::select(vec![1.0, 0.1])) {
        let space = FreeSpace::new(&scaled(&map, factor)).unwrap();
        let mesh = space.mesh();
        let [naive, sweep] = [Method::Naive, Method::Sweep].map(|method| TextbookGraph::new(mesh, method));
        let mut pairs = BTreeSet::new();
        for from in mesh.vertex_ids() {
            let expected = sorted(naive.neighbours(mesh, from));
            prop_assert_eq!(&sorted(sweep.neighbours(mesh, from)), &expected);
            pairs.extend(expected.into_iter().filter(|&to| from < to).map(|to| [from, to]));
        }
        prop_assert_eq!(visible_pairs(mesh).collect::<BTreeSet<_>>(), pairs);
    }

    #[test]
    fn a_walk_sees_what_the_naive_graph_does(map in any_grid_map(), points in prop::collection::vec(half_step_point(), 8)) {
        let space = FreeSpace::new(&map).unwrap();
        let graph = TextbookGraph::new(space.mesh(), Method::Naive);
        let ends: Vec<_> = points.iter().chain(space.mesh().points()).filter_map(|&point| space.locate(point)).take(16).collect();
        for (from, to) in ends.iter().flat_map(|from| ends.iter().map(move |to| (from, to.point))) {
            let expected = sees_naively(&space, &graph, from.point, to);
            prop_assert_eq!(space.mesh().sees(from, to), expected, "{} to {}", from.point, to);
        }
    }

    #[test]
    fn links_are_the_tangent_sight_lines_that_pass_no_corner(map in grid_map()) {
        let space = FreeSpace::new(&map).unwrap();
        let mesh = space.mesh();
        let graph = TextbookGraph::new(mesh, Method::Naive);
        let corners: Vec<_> = mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)).collect();
        for port in corners.iter().flat_map(|&corner| Port::both(corner)) {
            let eye = mesh.point(port.vertex());
            let expected = corners.iter().filter_map(|&corner| {
                let at = mesh.point(corner);
                let passes_a_corner = corners.iter().any(|&other| strictly_between(eye, at, mesh.point(other)));
                let leaves_by_port = Port::facing(mesh, port.vertex(), at) == Some(port);
                Port::facing(mesh, corner, eye).filter(|_| leaves_by_port && !passes_a_corner && sees_naively(&space, &graph, eye, at))
            });
            let found: BTreeSet<_> = Link::leaving(mesh, port).iter().map(|link| link.to).collect();
            prop_assert_eq!(found, expected.collect::<BTreeSet<_>>(), "from {}", eye);
        }
    }
}
