//! An index that answers shortest path queries without a search.
//!
//! Each corner has *labels*: its distances to a few *hubs*, chosen so that any two corners share
//! a hub on a shortest path between them. Each triangle has *windows*: the cones in which corners
//! see into it. A query reads from the windows which corners its two ends see, and joins those
//! corners' labels, but only the ones that continue the line from the end tautly.
//!
//! Ties: who sees whom is decided exactly. The test for tautness only saves work, and lets
//! through whatever is close, so every candidate is a true path and the shortest is among them.
//! Sources: Akiba, Iwata and Yoshida, "Fast Exact Shortest-Path Distance Queries on Large
//! Networks by Pruned Landmark Labeling", 2013; Du, Shen and Cheema, "Ultrafast Euclidean Shortest
//! Path Computation Using Hub Labeling", 2023.

mod budget;
mod cells;
mod labelling;
mod order;
mod query;
mod survey;
mod windows;

use crate::geometry::{Mesh, Point, VertexId};
use crate::visibility::Port;
use budget::Budget;
pub(super) use budget::GaveUp;
use labelling::Labelling;
use windows::Windows;

#[derive(Debug)]
pub(super) struct Index {
    windows: Windows,
    /// By port.
    corners: Vec<Corner>,
    /// By the port that a query's end looks into, with the widest `reach` first.
    labels: Table<Label>,
    /// For each label, the step at which its path to the hub starts.
    first_steps: Vec<u32>,
    /// Each hub's tree of paths, in one piece so that busy hubs stay in the cache.
    steps: Vec<Step>,
    hub_count: usize,
}

/// All that a query reads of a port, unless one of its labels is taut.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Corner {
    at: Point,
    wall: Point,
    /// The span of its labels, of which the first is the corner's own.
    labels: [u32; 2],
    own_hub: u32,
    /// The widest of the other labels'.
    reach: f32,
}

#[derive(Debug, Clone, Copy, Default)]
struct Label {
    distance: f64,
    hub: u32,
    /// The path to the hub is taut for ends whose bearing is at most this.
    reach: f32,
}

#[derive(Debug, Clone, Copy)]
struct Step {
    corner: VertexId,
    /// At the hub, the step itself.
    next: u32,
}

/// Rows of different lengths in one array.
#[derive(Debug)]
struct Table<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Table<T> {
    /// Sorts items, each with the number of its row, into `rows` rows.
    fn new(rows: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; rows + 1];
        entries.clone().for_each(|(row, _)| starts[row] += 1);
        (1..=rows).for_each(|row| starts[row] += starts[row - 1]);
        let mut items = entries
            .clone()
            .next()
            .map_or_else(Vec::new, |(_, any)| vec![any; starts[rows] as usize]);
        for (row, item) in entries {
            starts[row] -= 1;
            items[starts[row] as usize] = item;
        }
        Self { starts, items }
    }

    #[inline]
    fn span(&self, row: usize) -> std::ops::Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    #[inline]
    fn row(&self, row: usize) -> &[T] {
        &self.items[self.span(row)]
    }

    fn sort_rows(&mut self, order: impl Fn(&T, &T) -> std::cmp::Ordering) {
        for row in 0..self.starts.len() - 1 {
            let span = self.span(row);
            self.items[span].sort_unstable_by(&order);
        }
    }
}

impl Index {
    /// Takes no longer than a search that settles `budget` corners.
    pub fn new(mesh: &Mesh, budget: u64) -> Result<Self, GaveUp> {
        let mut budget = Budget::of_corners(budget);
        let (windows, links) = survey::survey(mesh, &mut budget)?;
        let mut labelling = Labelling::new(mesh, &links, budget);
        order::label_all(mesh, &mut labelling)?;
        let (nodes, hub_count) = labelling.finish();

        let exits = nodes
            .iter()
            .zip(0..)
            .flat_map(|(node, step)| node.exits().map(move |port| (port.index(), step)));
        let mut sorted: Table<u32> = Table::new(2 * mesh.points().len(), exits);
        let label = |step: &u32| nodes[*step as usize].label;
        sorted.sort_rows(|a, b| label(b).reach.total_cmp(&label(a).reach).then(a.cmp(b)));
        let labels =
            Table { items: sorted.items.iter().map(label).collect(), starts: sorted.starts };
        let steps = nodes
            .iter()
            .map(|node| Step { corner: node.exit.vertex(), next: node.parent })
            .collect();
        log::debug!(
            "index: {hub_count} corners, {} links, {} windows, {} labels",
            links.items.len(),
            windows.table.items.len(),
            labels.items.len()
        );
        let corner = |port: Port| {
            let (row, span) = (labels.row(port.index()), labels.span(port.index()));
            Corner {
                at: mesh.point(port.vertex()),
                wall: port.wall(mesh),
                labels: [span.start as u32, span.end as u32],
                own_hub: row.first().map_or(0, |own| own.hub),
                reach: row.get(1).map_or(-1.0, |label| label.reach),
            }
        };
        Ok(Self {
            corners: mesh.vertex_ids().flat_map(Port::both).map(corner).collect(),
            windows,
            labels,
            first_steps: sorted.items,
            steps,
            hub_count,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{FreeSpace, MapKind, generate};

    /// A corner that is chosen again covers nothing new, and the choosing might never end.
    #[test]
    fn every_corner_becomes_a_hub_exactly_once() {
        for kind in [MapKind::Rooms, MapKind::Maze, MapKind::Scatter] {
            let space = FreeSpace::new(&generate(kind, 3000, 1).unwrap()).unwrap();
            let mesh = space.mesh();
            let corners = mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)).count();
            assert_eq!(Index::new(mesh, u64::MAX).unwrap().hub_count, corners, "{kind:?}");
        }
    }
}
