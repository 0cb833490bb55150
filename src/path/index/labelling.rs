//! Pruned labelling: a hub's search stops wherever earlier hubs already know the distance.

use super::budget::{Budget, GaveUp, Work};
use super::survey::{EITHER_PORT, Hop};
use super::{Label, Table};
use crate::geometry::{Mesh, VertexId};
use crate::path::search::Queue;
use crate::visibility::Port;

/// Sums of the same lengths in another order differ by less than this factor.
const SAME_LENGTH: f64 = 1.0 + 16.0 * f64::EPSILON;

/// A corner in a tree of taut paths. Parents come before their children.
#[derive(Debug, Clone, Copy)]
pub(super) struct Node {
    pub label: Label,
    /// The port by which the path can go on, away from the root.
    pub exit: Port,
    /// An index into the same list; at the root, its own.
    pub parent: u32,
}

impl Node {
    /// A root has both, and so may the tip of a thin wall.
    pub fn exits(&self) -> impl Iterator<Item = Port> + Clone + use<> {
        let count = if self.label.reach >= EITHER_PORT { 2 } else { 1 };
        [self.exit, self.exit.opposite()].into_iter().take(count)
    }
}

pub(super) struct Labelling<'a> {
    hops: &'a Table<Hop>,
    /// The trees of all hubs so far.
    nodes: Vec<Node>,
    is_hub: Vec<bool>,
    /// By vertex, the hubs and distances that it has so far.
    known: Vec<Vec<(u32, f64)>>,
    /// By vertex, the best way to it in the search under way.
    reached: Vec<Option<Node>>,
    /// By hub, its distance from the root of the search under way.
    from_root: Vec<f64>,
    queue: Queue<VertexId>,
    budget: Budget,
}

impl<'a> Labelling<'a> {
    pub fn new(mesh: &Mesh, hops: &'a Table<Hop>, budget: Budget) -> Self {
        let count = mesh.points().len();
        Self {
            hops,
            nodes: Vec::new(),
            is_hub: vec![false; count],
            known: vec![Vec::new(); count],
            reached: vec![None; count],
            from_root: vec![f64::INFINITY; count],
            queue: Queue::new(),
            budget,
        }
    }

    pub fn is_hub(&self, corner: VertexId) -> bool {
        self.is_hub[corner.index()]
    }

    pub fn add_hub(&mut self, hub: VertexId) -> Result<(), GaveUp> {
        let mut nodes = std::mem::take(&mut self.nodes);
        let first = nodes.len();
        self.grow(hub, &mut nodes)?;
        for Node { label, exit, .. } in &nodes[first..] {
            self.known[exit.vertex().index()].push((label.hub, label.distance));
        }
        self.nodes = nodes;
        self.is_hub[hub.index()] = true;
        Ok(())
    }

    /// Appends the tree of the paths from `root` that no hub is on yet.
    pub fn grow(&mut self, root: VertexId, tree: &mut Vec<Node>) -> Result<(), GaveUp> {
        let Self { hops, is_hub, known, reached, from_root, queue, budget, .. } = self;
        known[root.index()].iter().for_each(|&(hub, distance)| from_root[hub as usize] = distance);
        let label = Label { distance: 0.0, hub: root.0, reach: f32::INFINITY };
        reached[root.index()] =
            Some(Node { label, exit: Port::both(root)[0], parent: tree.len() as u32 });
        queue.push(0.0, root);
        let mut touched = vec![root];

        while let Some((distance, corner)) = queue.pop() {
            let Some(node) = reached[corner.index()].filter(|node| node.label.distance == distance)
            else {
                continue;
            };
            let covers = |&(hub, onward): &(u32, f64)| {
                from_root[hub as usize] + onward <= distance * SAME_LENGTH
            };
            budget.spend(Work::Visit, 1);
            // A taut path need not be a shortest one, so labels alone might not stop it at a hub.
            if is_hub[corner.index()] {
                continue;
            }
            let covering = known[corner.index()].iter().rev().position(covers);
            budget.spend(Work::Comparison, covering.unwrap_or(known[corner.index()].len()));
            if covering.is_some() {
                continue;
            }
            let parent = tree.len() as u32;
            tree.push(node);
            let taut = |port: Port| {
                hops.row(port.index()).iter().take_while(|hop| hop.bearing <= node.label.reach)
            };
            for hop in node.exits().flat_map(taut) {
                budget.spend(Work::Hop, 1);
                let (next, distance) = (hop.exit.vertex(), distance + hop.length);
                match reached[next.index()] {
                    Some(rival) if rival.label.distance <= distance => continue,
                    Some(_) => {}
                    None => touched.push(next),
                }
                reached[next.index()] = Some(Node {
                    label: Label { distance, reach: hop.reach, ..label },
                    exit: hop.exit,
                    parent,
                });
                queue.push(distance, next);
            }
        }
        touched.iter().for_each(|corner| reached[corner.index()] = None);
        known[root.index()].iter().for_each(|&(hub, _)| from_root[hub as usize] = f64::INFINITY);
        budget.check(tree.len())
    }

    /// The trees of all hubs.
    pub fn finish(self) -> Vec<Node> {
        self.nodes
    }
}
