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

use crate::geometry::{Mesh, Point, VertexId};
use crate::visibility::{Cone, Port};
use budget::Budget;
pub(super) use budget::GaveUp;
use cells::{ALL_CELLS, Cells};
use labelling::Labelling;

/// So few are tested faster than they are filtered.
const FEW_WINDOWS: usize = 16;

#[derive(Debug)]
pub(super) struct Index {
    /// By triangle.
    windows: Table<Window>,
    /// For each window, the cells of its triangle that it touches.
    cells: Vec<u64>,
    /// By port, its corner and the direction of its wall.
    ports: Vec<[Point; 2]>,
    /// By the port that a query's end looks into, with the widest `reach` first.
    labels: Table<Label>,
    /// For each label, the step at which its path to the hub starts.
    first_steps: Vec<u32>,
    /// Each hub's tree of paths, in one piece so that busy hubs stay in the cache.
    steps: Vec<Step>,
    hub_count: usize,
}

#[derive(Debug, Clone, Copy)]
struct Window {
    port: Port,
    cone: Cone,
}

#[derive(Debug, Clone, Copy, Default)]
struct Label {
    distance: f64,
    hub: u32,
    /// The path to the hub is taut for ends whose [`bearing`] is at most this.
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

fn touched_cells(mesh: &Mesh, windows: &Table<Window>) -> Vec<u64> {
    let mut touched = Vec::with_capacity(windows.items.len());
    for triangle in mesh.triangle_ids() {
        let (cells, row) = (Cells::of(mesh.corners(triangle)), windows.row(triangle.index()));
        let of =
            |window: &Window| cells.touched(mesh, mesh.point(window.port.vertex()), window.cone);
        touched.extend(
            row.iter().map(|window| if row.len() < FEW_WINDOWS { ALL_CELLS } else { of(window) }),
        );
    }
    touched
}

/// Grows from 0 to 2 with the angle between a port's wall and a direction.
#[inline]
fn bearing(wall: Point, direction: Point) -> f32 {
    let along = wall.dot(direction);
    (1.0 - along / (along.abs() + wall.cross(direction).abs())) as f32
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
            windows.items.len(),
            labels.items.len()
        );
        let ports = mesh
            .vertex_ids()
            .flat_map(Port::both)
            .map(|port| [mesh.point(port.vertex()), port.wall(mesh)])
            .collect();
        Ok(Self {
            cells: touched_cells(mesh, &windows),
            ports,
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
