//! Distances to the nearest wall, by an R-tree.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rstar::primitives::Line;
use rstar::{ParentNode, RTree, RTreeNode};

use super::grid::WallGrid;
use crate::geometry::{Bounds, Point, Segment};

const MAX_SQUARES_ACROSS: f64 = 6.0;

type Wall = Line<[f64; 2]>;

#[derive(Debug)]
pub(super) struct Walls {
    tree: RTree<Wall>,
    grid: OnceLock<Option<WallGrid>>,
    probes: AtomicUsize,
}

fn segment(wall: &Wall) -> Segment {
    Segment::new(wall.from.into(), wall.to.into())
}

impl Walls {
    pub fn new(walls: impl Iterator<Item = Segment>) -> Self {
        let tree = RTree::bulk_load(
            walls.map(|wall| Line::new(wall.from.into(), wall.to.into())).collect(),
        );
        Self { tree, grid: OnceLock::new(), probes: AtomicUsize::new(0) }
    }

    pub fn nearest(&self, point: Point) -> Option<Segment> {
        self.tree.nearest_neighbor(point.into()).map(segment)
    }

    /// Any wall that is nearer to `leg` than `radius`.
    pub fn within(&self, leg: Segment, radius: f64) -> Option<Segment> {
        let probe = Probe::new(leg, radius);
        match self.grid().filter(|grid| probe.reach.extent() < MAX_SQUARES_ACROSS * grid.size) {
            Some(grid) => grid.find(probe.reach, |wall| {
                probe.may_reach(wall.bounds()) && wall.is_within(radius, leg)
            }),
            None => first_within(self.tree.root(), &probe),
        }
    }

    /// None until there have been enough probes to repay it.
    fn grid(&self) -> Option<&WallGrid> {
        let is_due =
            self.grid.get().is_some() || self.probes.fetch_add(1, Relaxed) > self.tree.size();
        let build = || WallGrid::new(&self.tree.iter().map(segment).collect::<Vec<_>>());
        is_due.then(|| self.grid.get_or_init(build).as_ref())?
    }

    /// The distance from `leg` to the nearest wall, or `limit` if that is less.
    pub fn distance(&self, leg: Segment, limit: f64) -> f64 {
        let mut probe = Probe::new(leg, limit);
        search(self.tree.root(), &mut probe);
        probe.distance
    }
}

/// A quick test for what may be within a distance of a leg.
struct Probe {
    leg: Segment,
    distance: f64,
    reach: Bounds,
    /// The distance, times the leg's length.
    width: f64,
}

impl Probe {
    fn new(leg: Segment, distance: f64) -> Self {
        Self { leg, distance, reach: leg.bounds().padded(distance), width: distance * leg.length() }
    }

    #[inline]
    fn may_reach(&self, bounds: Bounds) -> bool {
        let along = self.leg.to - self.leg.from;
        let spread = (bounds.width() * along.y.abs() + bounds.height() * along.x.abs()) / 2.0;
        let beside = || {
            along.cross(bounds.centre() - self.leg.from).abs() - spread > self.width * (1.0 + 1e-9)
        };
        bounds.overlaps(self.reach) && !beside()
    }
}

#[inline]
fn bounds(node: &RTreeNode<Wall>) -> Bounds {
    match node {
        RTreeNode::Leaf(wall) => segment(wall).bounds(),
        RTreeNode::Parent(inner) => {
            Bounds { min: inner.envelope().lower().into(), max: inner.envelope().upper().into() }
        }
    }
}

fn first_within(node: &ParentNode<Wall>, probe: &Probe) -> Option<Segment> {
    node.children().iter().filter(|child| probe.may_reach(bounds(child))).find_map(|child| {
        match child {
            RTreeNode::Leaf(wall) => {
                Some(segment(wall)).filter(|wall| wall.is_within(probe.distance, probe.leg))
            }
            RTreeNode::Parent(inner) => first_within(inner, probe),
        }
    })
}

fn search(node: &ParentNode<Wall>, probe: &mut Probe) {
    for child in node.children() {
        match child {
            _ if !probe.may_reach(bounds(child)) => {}
            RTreeNode::Leaf(wall) => {
                *probe =
                    Probe::new(probe.leg, probe.distance.min(segment(wall).distance(probe.leg)))
            }
            RTreeNode::Parent(inner) => search(inner, probe),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{FreeSpace, MapKind, generate};

    #[test]
    fn the_tree_and_then_the_grid_find_what_a_scan_finds() {
        for kind in [MapKind::Rooms, MapKind::Scatter] {
            let space = FreeSpace::new(&generate(kind, 200, 1).unwrap()).unwrap();
            let (walls, frame, mut random) =
                (Walls::new(space.edges()), space.frame(&[]), fastrand::Rng::with_seed(1));
            for _ in 0..3000 {
                let from = frame.min
                    + Point::new(random.f64() * frame.width(), random.f64() * frame.height());
                let leg = Segment::new(
                    from,
                    from + Point::from_angle(7.0 * random.f64())
                        * f64::from(random.u32(..4).pow(3) * 100),
                );
                let least =
                    space.edges().map(|wall| wall.distance(leg)).fold(f64::INFINITY, f64::min);
                for radius in [140.0, least, least * 1.001] {
                    assert_eq!(walls.within(leg, radius).is_some(), least < radius, "{leg:?}");
                }
                assert_eq!(walls.distance(leg, f64::INFINITY), least);
            }
            assert!(walls.grid.get().is_some());
        }
    }
}
