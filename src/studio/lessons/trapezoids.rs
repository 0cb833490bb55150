//! Building the trapezoidal map, and finding a point in it.

use std::collections::BTreeMap;

use super::{Lesson, Node, NodeFork, Role, counted, ends, named};
use crate::geometry::{Bounds, Point, Segment};
use crate::map::FreeSpace;
use crate::trapezoid::{Fork, Hit, TrapezoidId, TrapezoidMap};

const MAX_NODES: usize = 1500;

impl Lesson {
    /// Notes how the search structure has grown in this step.
    fn grow(&mut self, map: &TrapezoidMap) {
        if map.node_count() > MAX_NODES {
            return self.nodes.clear();
        }
        let now = self.steps.len();
        self.nodes.resize_with(map.node_count(), || Node { born: now, fork: None });
        for (node, fork) in
            self.nodes.iter_mut().zip(map.forks()).filter(|(node, _)| node.fork.is_none())
        {
            node.fork = fork.map(|(asks_x, children)| NodeFork { from: now, asks_x, children });
        }
    }
}

fn frame(space: &FreeSpace, also: Option<Point>) -> Bounds {
    let bounds = Bounds::of(space.rings().flatten().copied().chain(also));
    bounds.map_or(space.frame(&[]), |bounds| bounds.padded(bounds.extent() / 30.0))
}

pub(super) fn insertions(space: &FreeSpace, seed: u64) -> Lesson {
    let (edges, frame): (Vec<Segment>, _) = (space.distinct_edges().collect(), frame(space, None));
    let mut lesson = Lesson { list_title: "So far", ..Lesson::default() };
    lesson.flash(Role::NewCell, &frame.ring());
    lesson.nodes.push(Node { born: 0, fork: None });
    let edge_count = counted(edges.len(), "edge");
    lesson.step(format!("One box holds everything. The {edge_count} will go in at random."), []);

    let mut shown = BTreeMap::<TrapezoidId, usize>::new();
    TrapezoidMap::new(&edges, seed, |map, segment, cut| {
        if !lesson.has_room() {
            return;
        }
        lesson.grow(map);
        let (mut gone, mut made) = (std::mem::take(&mut shown), 0);
        for id in map.ids() {
            let mark = gone.remove(&id).unwrap_or_else(|| {
                made += 1;
                lesson.flash(Role::NewCell, &map.corners(id, frame));
                lesson.add(Role::Cell, &map.corners(id, frame))
            });
            shown.insert(id, mark);
        }
        gone.into_values().for_each(|mark| lesson.remove(mark));
        lesson.add(Role::Edge, &ends(segment));
        lesson.flash(Role::Focus, &ends(segment));
        let inserted = lesson.steps.len();
        let text = format!(
            "The edge from {} to {} cuts {}, and leaves {made} new ones.",
            named(segment.from),
            named(segment.to),
            counted(cut, "trapezoid"),
        );
        lesson.step(
            text,
            [
                format!("{inserted} of {edge_count}"),
                format!("{} trapezoids, at most 3n + 1 = {}", shown.len(), 3 * inserted + 1),
                format!("{} search nodes", map.node_count()),
            ],
        );
    });
    lesson
}

pub(super) fn location(space: &FreeSpace, point: Point, seed: u64) -> Lesson {
    let (edges, frame): (Vec<Segment>, _) =
        (space.distinct_edges().collect(), frame(space, Some(point)));
    let map = TrapezoidMap::new(&edges, seed, |_, _, _| {});
    let mut lesson = Lesson { list_title: "The way down, latest first", ..Lesson::default() };
    for id in map.ids() {
        lesson.add(Role::Cell, &map.corners(id, frame));
    }
    lesson.grow(&map);
    // The first step and the first question are both at the root.
    lesson.trail = vec![0, 0];
    let forks: Vec<_> = map.forks().collect();
    let trapezoids = counted(lesson.marks.len(), "trapezoid");
    lesson
        .step(format!("Which of the {trapezoids} holds {}? Start at the root.", named(point)), []);

    let mut way = Vec::new();
    let hit = map.locate(point, |fork| {
        let (Fork::Wall { went_right: second, .. } | Fork::Split { went_above: second, .. }) = fork;
        let here = lesson.trail.last().and_then(|&node| forks[node as usize]);
        lesson.trail.extend(here.map(|(_, children)| children[usize::from(second)]));
        let (line, text, answer) = match fork {
            Fork::Wall { at, went_right } => {
                let side = if went_right { "right" } else { "left" };
                lesson.flash(Role::Vertex, &[at]);
                (
                    [frame.min.y, frame.max.y].map(|y| Point::new(at.x, y)),
                    format!("An x-node: the point is {side} of the vertex {}.", named(at)),
                    format!("{side} of {}", named(at)),
                )
            }
            Fork::Split { by, went_above } => {
                let side = if went_above { "above" } else { "below" };
                let edge = format!("{} to {}", named(by.from), named(by.to));
                let text = format!("A y-node: the point is {side} the edge from {edge}.");
                (ends(by), text, format!("{side} {edge}"))
            }
        };
        lesson.add(Role::Guide, &line);
        lesson.flash(Role::Focus, &line);
        way.push(answer);
        lesson.step(text, way.iter().rev().cloned());
    });
    let found = match hit {
        Hit::Inside(id) => {
            lesson.add(Role::NewCell, &map.corners(id, frame));
            let state = if space.contains(point) { "free" } else { "blocked" };
            format!("A leaf: the point is in this trapezoid, which is {state}.")
        }
        Hit::OnSegment(edge) => {
            lesson.add(Role::Focus, &ends(edges[edge]));
            "The point lies on this edge.".to_owned()
        }
        Hit::OnEnd => "The point is a vertex.".to_owned(),
    };
    let text = format!("{found} That took {}.", counted(way.len(), "question"));
    lesson.step(text, way.into_iter().rev());
    lesson
}
