//! Chooses the order of the hubs, on which the size of the labels depends.
//!
//! Each round samples the paths that no hub is on yet, and greedily takes the corners that are
//! on most of them. Source: Delling, Goldberg, Pajor and Werneck, "Robust Distance Queries on
//! Massive Networks", 2014.

use std::collections::BinaryHeap;

use super::labelling::{Labelling, Node};
use super::{GaveUp, Table};
use crate::geometry::{Mesh, VertexId};

/// The size of a round's sample, in nodes for each corner of the map, and the share of it that is
/// left when the round ends, which says too little.
const THOROUGH: (usize, f64) = (12, 0.3);
/// On a large map this halves the time, for a tenth more labels.
const HASTY: (usize, f64) = (6, 0.08);
const MANY_CORNERS: usize = 10_000;

/// Makes every corner a hub.
pub(super) fn label_all(mesh: &Mesh, labelling: &mut Labelling) -> Result<(), GaveUp> {
    let mut waiting: Vec<VertexId> =
        mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)).collect();
    let (nodes, share_left) = if waiting.len() > MANY_CORNERS { HASTY } else { THOROUGH };
    let sample_size = nodes * waiting.len();

    let mut random = fastrand::Rng::with_seed(0);
    while !waiting.is_empty() {
        random.shuffle(&mut waiting);
        let mut forest = Vec::new();
        for &root in &waiting {
            labelling.grow(root, &mut forest)?;
            if forest.len() >= sample_size {
                break;
            }
        }
        // A sample that holds every path is good to the last.
        let left = if forest.len() < sample_size { 0.0 } else { share_left * forest.len() as f64 };
        for hub in Sample::new(&forest, mesh.points().len()).best_corners(left as usize) {
            labelling.add_hub(hub)?;
        }
        waiting.retain(|&corner| !labelling.is_hub(corner));
    }
    Ok(())
}

/// Paths from some roots: one to each node of a forest.
///
/// A corner next to a root is on all its paths only because that root was picked. So a path counts
/// for a corner by the share of its length that lies before it (Geisberger, Sanders and Schultes).
struct Sample<'a> {
    forest: &'a [Node],
    children: Table<u32>,
    /// By vertex, the nodes that stand for it.
    nodes: Table<u32>,
    /// By node, the paths that are still left and pass it.
    paths: Vec<Paths>,
    /// By vertex, what those count for.
    scores: Vec<f64>,
    left: usize,
}

#[derive(Clone, Copy)]
struct Paths {
    count: u32,
    inverse_lengths: f64,
}

impl<'a> Sample<'a> {
    fn new(forest: &'a [Node], vertex_count: usize) -> Self {
        let numbered = forest.iter().zip(0..forest.len() as u32);
        let below_roots = numbered.clone().filter(|&(node, id)| node.parent != id);
        let mut paths = vec![Paths { count: 1, inverse_lengths: 0.0 }; forest.len()];
        let mut scores = vec![0.0; vertex_count];
        for (node, id) in below_roots.clone().rev() {
            paths[id as usize].inverse_lengths += node.label.distance.recip();
            let Paths { count, inverse_lengths } = paths[id as usize];
            scores[node.exit.vertex().index()] += node.label.distance * inverse_lengths;
            paths[node.parent as usize].count += count;
            paths[node.parent as usize].inverse_lengths += inverse_lengths;
        }
        Self {
            forest,
            children: Table::new(
                forest.len(),
                below_roots.map(|(node, id)| (node.parent as usize, id)),
            ),
            nodes: Table::new(
                vertex_count,
                numbered.map(|(node, id)| (node.exit.vertex().index(), id)),
            ),
            paths,
            scores,
            left: forest.len(),
        }
    }

    /// Takes corners until at most `left` paths avoid them all.
    fn best_corners(mut self, left: usize) -> Vec<VertexId> {
        let rank = |score: f64| if score > 0.0 { score.to_bits() } else { 0 };
        let sampled = (0..self.scores.len()).filter(|&vertex| !self.nodes.row(vertex).is_empty());
        let mut ranking: BinaryHeap<_> =
            sampled.map(|vertex| (rank(self.scores[vertex]), vertex)).collect();
        let mut chosen = Vec::new();
        while let Some((ranked, vertex)) = ranking.pop().filter(|_| self.left > left) {
            if ranked == rank(self.scores[vertex]) {
                chosen.push(VertexId(vertex as u32));
                self.nodes.span(vertex).for_each(|at| self.remove(self.nodes.items[at] as usize));
            } else {
                ranking.push((rank(self.scores[vertex]), vertex));
            }
        }
        chosen
    }

    /// Removes the paths that pass a node.
    fn remove(&mut self, id: usize) {
        let removed = self.paths[id];
        if removed.count == 0 {
            return;
        }
        self.left -= removed.count as usize;
        let mut above = id;
        while self.forest[above].parent as usize != above {
            above = self.forest[above].parent as usize;
            self.subtract(above, removed);
        }
        let mut below = vec![id as u32];
        while let Some(id) = below.pop().map(|id| id as usize) {
            self.subtract(id, self.paths[id]);
            let is_left = |child: &&u32| self.paths[**child as usize].count > 0;
            below.extend(self.children.row(id).iter().filter(is_left));
        }
    }

    fn subtract(&mut self, id: usize, Paths { count, inverse_lengths }: Paths) {
        let Node { label, exit, .. } = self.forest[id];
        self.paths[id].count -= count;
        self.paths[id].inverse_lengths -= inverse_lengths;
        self.scores[exit.vertex().index()] -= label.distance * inverse_lengths;
    }
}
