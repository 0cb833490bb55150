//! A* over points joined by straight lines, for every graph that the planner has.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::Point;

/// A min-heap of items by a cost that is never negative.
pub(crate) struct Queue<T>(BinaryHeap<Reverse<(u64, T)>>);

impl<T: Ord> Queue<T> {
    pub fn new() -> Self {
        Self(BinaryHeap::new())
    }

    #[inline]
    pub fn push(&mut self, cost: f64, item: T) {
        // The bits of such numbers are in the same order as the numbers.
        self.0.push(Reverse((cost.to_bits(), item)));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(f64, T)> {
        self.0.pop().map(|Reverse((bits, item))| (f64::from_bits(bits), item))
    }
}

/// Nodes are numbered from 0.
pub(crate) trait Graph {
    fn node_count(&self) -> usize;

    fn point(&self, node: usize) -> Point;

    /// Names each node that a path which came from `previous` can go to next.
    fn successors(&self, node: usize, previous: Point, name: impl FnMut(usize));
}

/// A point to which the search has just proved the shortest way.
#[derive(Debug, Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only a lesson reads it"))]
pub(crate) struct Settled {
    pub at: Point,
    /// The waypoint before it.
    pub from: Point,
    /// The length of the way from the start.
    pub distance: f64,
    /// That length plus the straight line to the goal.
    pub estimate: f64,
}

#[derive(Clone, Copy)]
struct Reached {
    distance: f64,
    parent: Option<u32>,
    settled: bool,
}

/// The shortest chain from `start`, which sees the nodes `first`, to `goal`, which sees `last`.
pub(crate) fn search(
    graph: &impl Graph,
    (start, first): (Point, &[usize]),
    (goal, last): (Point, &[usize]),
    mut observe: impl FnMut(Settled),
) -> Option<Vec<Point>> {
    let mut reached =
        vec![Reached { distance: f64::INFINITY, parent: None, settled: false }; graph.node_count()];
    let mut sees_goal = vec![false; graph.node_count()];
    last.iter().for_each(|&node| sees_goal[node] = true);
    let mut queue = Queue::new();
    for &node in first {
        reached[node].distance = start.distance(graph.point(node));
        queue.push(reached[node].distance + graph.point(node).distance(goal), node as u32);
    }

    while let Some((estimate, id)) = queue.pop() {
        let node = id as usize;
        if std::mem::replace(&mut reached[node].settled, true) {
            continue;
        }
        let Reached { distance, parent, .. } = reached[node];
        let (at, from) =
            (graph.point(node), parent.map_or(start, |parent| graph.point(parent as usize)));
        observe(Settled { at, from, distance, estimate });
        // The estimate of a node that sees the goal is exact, and no other is lower.
        if sees_goal[node] {
            let chain = std::iter::successors(Some(id), |&node| reached[node as usize].parent);
            let mut points = vec![goal];
            points.extend(chain.map(|node| graph.point(node as usize)).chain([start]));
            points.reverse();
            return Some(points);
        }
        graph.successors(node, from, |next| {
            if !reached[next].settled {
                let point = graph.point(next);
                let distance = distance + at.distance(point);
                if distance < reached[next].distance {
                    reached[next] = Reached { distance, parent: Some(id), settled: false };
                    queue.push(distance + point.distance(goal), next as u32);
                }
            }
        });
    }
    None
}
