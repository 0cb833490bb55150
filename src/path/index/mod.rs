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
mod ellipse;
mod labelling;
mod order;
mod query;
mod survey;
mod windows;

use crate::geometry::{Mesh, Point, Position, VertexId, chain_length, orientation};
use crate::visibility::Port;
use budget::Budget;
pub(super) use budget::GaveUp;
use labelling::Labelling;
use windows::{Wall, Windows};

const NO_REACH: f32 = -1.0;
const SAMPLED_QUERIES: usize = 100;

#[derive(Debug)]
pub(super) struct Index {
    windows: Windows,
    /// By port.
    corners: Vec<Corner>,
    /// In a run for each port that a query's end looks into: the corner's own, and then the others
    /// with the widest `reach` first. An own label reaches nothing, so it ends the run before it.
    labels: Vec<Label>,
    /// For each label, the step at which its path to the hub starts.
    first_steps: Vec<u32>,
    /// Each hub's tree of paths, in one piece so that busy hubs stay in the cache.
    steps: Vec<Step>,
    /// Whether many paths are nearly straight.
    is_open: bool,
}

/// All that a query reads of a port, unless one of its labels is taut.
#[derive(Debug, Clone, Copy)]
#[repr(align(32))]
struct Corner {
    at: Point,
    wall: Wall,
    first_label: u32,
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
    /// Each row's start is at its end, and is to be moved back as the row is filled.
    fn of_lengths(mut starts: Vec<u32>, any: T) -> Self {
        starts.push(0);
        (1..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        Self { items: vec![any; starts[starts.len() - 1] as usize], starts }
    }

    /// Sorts items, each with the number of its row, into `rows` rows.
    fn new(rows: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut lengths = vec![0; rows];
        entries.clone().for_each(|(row, _)| lengths[row] += 1);
        let Some((_, any)) = entries.clone().next() else {
            return Self { starts: vec![0; rows + 1], items: Vec::new() };
        };
        let Self { mut starts, mut items } = Self::of_lengths(lengths, any);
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
        let (window_counts, links) = survey::survey(mesh, &mut budget)?;
        let mut labelling = Labelling::new(mesh, &links, budget);
        order::label_all(mesh, &mut labelling)?;
        let (nodes, link_count) = (labelling.finish(), links.items.len());
        drop(links);

        let exits = nodes
            .iter()
            .zip(0..)
            .flat_map(|(node, step)| node.exits().map(move |port| (port.index(), step)));
        let mut sorted: Table<u32> = Table::new(2 * mesh.points().len(), exits);
        let label = |step: &u32| nodes[*step as usize].label;
        sorted.sort_rows(|a, b| label(b).reach.total_cmp(&label(a).reach).then(a.cmp(b)));
        let corner = |port: Port| Corner {
            at: mesh.point(port.vertex()),
            wall: Wall::of(mesh, port),
            first_label: sorted.starts[port.index()],
            reach: sorted.row(port.index()).get(1).map_or(NO_REACH, |step| label(step).reach),
        };
        let corners = mesh.vertex_ids().flat_map(Port::both).map(corner).collect();
        let stored = |label: Label| Label {
            reach: if label.reach.is_finite() { label.reach } else { NO_REACH },
            ..label
        };
        let labels: Vec<Label> = sorted.items.iter().map(label).map(stored).collect();
        let steps = nodes
            .iter()
            .map(|node| Step { corner: node.exit.vertex(), next: node.parent })
            .collect();
        drop(nodes);
        let windows = Windows::new(mesh, window_counts);
        log::debug!(
            "index: {link_count} links, {} windows, {} labels",
            windows.table.items.len(),
            labels.len()
        );
        let mut index =
            Self { windows, corners, labels, first_steps: sorted.items, steps, is_open: false };
        index.is_open = index.has_open_ground(mesh);
        Ok(index)
    }

    /// Tries a few queries between the triangles' middles, drawn by area.
    fn has_open_ground(&self, mesh: &Mesh) -> bool {
        let triangles = || mesh.triangle_ids().map(|triangle| mesh.corners(triangle));
        let areas: Vec<f64> = triangles()
            .scan(0.0, |sum, [a, b, c]| {
                *sum += orientation(a, b, c);
                Some(*sum)
            })
            .collect();
        let (total, mut random) =
            (areas.last().copied().unwrap_or(0.0), fastrand::Rng::with_seed(0));
        let mut end = || {
            let share = total * random.f64();
            let [a, b, c] = triangles().nth(areas.partition_point(|&sum| sum < share))?;
            mesh.locate((a + b + c) * (1.0 / 3.0))
        };
        let detour = |[start, goal]: [Position; 2]| {
            let is_bent = mesh.connects(&start, &goal) && !mesh.sees(&start, goal.point);
            Some(
                chain_length(&is_bent.then(|| self.path(mesh, [&start, &goal]))??)
                    / start.point.distance(goal.point),
            )
        };
        let detours: Vec<f64> =
            (0..SAMPLED_QUERIES).filter_map(|_| detour([end()?, end()?])).collect();
        4 * detours.iter().filter(|&&detour| detour <= query::SMALL_DETOUR).count() >= detours.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{FreeSpace, MapKind, generate};

    #[test]
    fn trying_the_near_corners_first_changes_no_length() {
        for (kind, is_open) in [(MapKind::Maze, false), (MapKind::Scatter, true)] {
            let space = FreeSpace::new(&generate(kind, 600, 1).unwrap()).unwrap();
            let (mesh, frame, mut random) =
                (space.mesh(), space.frame(&[]), fastrand::Rng::with_seed(1));
            let mut index = Index::new(mesh, u64::MAX).unwrap();
            assert_eq!(index.is_open, is_open, "{kind:?}");
            let mut end = || {
                mesh.locate(
                    frame.min
                        + Point::new(random.f64() * frame.width(), random.f64() * frame.height()),
                )
            };
            for (start, goal) in (0..3000)
                .filter_map(|_| end().zip(end()))
                .filter(|(start, goal)| !mesh.sees(start, goal.point))
            {
                let [at_once, in_rounds] = [false, true].map(|is_open| {
                    index.is_open = is_open;
                    index.path(mesh, [&start, &goal]).map_or(0.0, |path| chain_length(&path))
                });
                assert!((at_once - in_rounds).abs() <= 1e-12 * at_once, "{start:?} {goal:?}");
            }
        }
    }

    /// A corner that is chosen again covers nothing new, and the choosing might never end.
    #[test]
    fn every_corner_becomes_a_hub_exactly_once() {
        for kind in [MapKind::Rooms, MapKind::Maze, MapKind::Scatter] {
            let space = FreeSpace::new(&generate(kind, 3000, 1).unwrap()).unwrap();
            let mesh = space.mesh();
            let corners = mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)).count();
            let steps = Index::new(mesh, u64::MAX).unwrap().steps;
            let hubs = steps.iter().zip(0..).filter(|(step, number)| step.next == *number);
            assert_eq!(hubs.count(), corners, "{kind:?}");
        }
    }
}
