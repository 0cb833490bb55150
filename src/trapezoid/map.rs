//! Point location among segments that meet only at their ends.
//!
//! Each end sends a wall up and down to the nearest segment, which cuts the plane into at most
//! 3n + 1 trapezoids. Segments go in at random; a DAG of the splits they caused finds a point.
//!
//! Expected cost: O(n log n) to build, O(n) space, O(log n) a query. One seed gives one map.
//! Ties: points compare by x, then y, so vertical segments are no special case.
//! Source: de Berg et al., *Computational Geometry*, ch. 6.

use std::cmp::Ordering;

use crate::geometry::{Bounds, Point, Segment, Side};

/// The place of a trapezoid's leaf in the search structure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TrapezoidId(NodeId);

impl TrapezoidId {
    /// Less than [`TrapezoidMap::node_count`].
    pub fn index(self) -> usize {
        self.0.0 as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NodeId(u32);

/// A missing side is infinitely far away. Segments are named by their index.
#[derive(Debug, Default, Clone, Copy)]
pub(super) struct Trapezoid {
    pub top: Option<u32>,
    pub bottom: Option<u32>,
    pub left: Option<Point>,
    pub right: Option<Point>,
}

#[derive(Debug, Clone, Copy)]
enum Node {
    Wall { at: Point, left: NodeId, right: NodeId },
    Split { by: u32, below: NodeId, above: NodeId },
    Leaf(Trapezoid),
}

/// A question that a point answers on its way down the search structure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Fork {
    Wall { at: Point, went_right: bool },
    Split { by: Segment, went_above: bool },
}

/// Where a point turned out to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hit {
    Inside(TrapezoidId),
    /// Between the ends of the segment with this index.
    OnSegment(usize),
    OnEnd,
}

#[derive(Debug)]
pub(crate) struct TrapezoidMap {
    /// Each from its lesser end to its greater.
    segments: Vec<Segment>,
    nodes: Vec<Node>,
}

impl TrapezoidMap {
    /// After each insertion, `observe` sees the map, the segment and how many trapezoids it cut.
    pub fn new(
        segments: &[Segment],
        seed: u64,
        mut observe: impl FnMut(&Self, Segment, usize),
    ) -> Self {
        let rightwards = |&Segment { from, to }: &Segment| {
            if from.order(to).is_lt() { Segment::new(from, to) } else { Segment::new(to, from) }
        };
        let mut map = Self {
            segments: segments.iter().map(rightwards).collect(),
            nodes: vec![Node::Leaf(Trapezoid::default())],
        };
        let mut order: Vec<u32> = (0..segments.len() as u32).collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut order);
        for index in order {
            let cut = map.insert(index);
            observe(&map, map.segments[index as usize], cut);
        }
        map
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// For each node of the search structure but a leaf: whether it asks about x, and its two
    /// children, the left or the lower first.
    #[cfg(feature = "cli")]
    pub fn forks(&self) -> impl Iterator<Item = Option<(bool, [u32; 2])>> {
        self.nodes.iter().map(|node| match *node {
            Node::Wall { left, right, .. } => Some((true, [left.0, right.0])),
            Node::Split { below, above, .. } => Some((false, [below.0, above.0])),
            Node::Leaf(_) => None,
        })
    }

    pub fn ids(&self) -> impl Iterator<Item = TrapezoidId> {
        let leaves = self.nodes.iter().zip(0..).filter(|(node, _)| matches!(node, Node::Leaf(_)));
        leaves.map(|(_, index)| TrapezoidId(NodeId(index)))
    }

    pub(super) fn trapezoid(&self, id: TrapezoidId) -> Trapezoid {
        match self.nodes[id.index()] {
            Node::Leaf(trapezoid) => trapezoid,
            _ => unreachable!("a trapezoid's id is used only while it is a leaf"),
        }
    }

    pub(super) fn segment(&self, index: u32) -> Segment {
        self.segments[index as usize]
    }

    /// Walks down the search structure, and tells `observe` of each fork.
    pub fn locate(&self, point: Point, mut observe: impl FnMut(Fork)) -> Hit {
        let mut node = NodeId(0);
        loop {
            node = match self.nodes[node.0 as usize] {
                Node::Leaf(_) => return Hit::Inside(TrapezoidId(node)),
                Node::Wall { at, .. } if at == point => return Hit::OnEnd,
                Node::Wall { at, left, right } => {
                    let went_right = point.order(at).is_gt();
                    observe(Fork::Wall { at, went_right });
                    if went_right { right } else { left }
                }
                Node::Split { by, below, above } => {
                    let went_above = match self.segment(by).side_of(point) {
                        Side::On => return Hit::OnSegment(by as usize),
                        side => side == Side::Left,
                    };
                    observe(Fork::Split { by: self.segment(by), went_above });
                    if went_above { above } else { below }
                }
            };
        }
    }

    /// The trapezoid that a segment crosses just after it passes the wall of `from`, or just
    /// before if that is its end. Once the segment is in, it is the one `on_top` of it or below.
    pub(super) fn along(&self, index: u32, from: Point, on_top: bool) -> TrapezoidId {
        let segment = self.segment(index);
        let mut node = NodeId(0);
        loop {
            node = match self.nodes[node.0 as usize] {
                Node::Leaf(_) => return TrapezoidId(node),
                Node::Wall { at, left, right } => match from.order(at) {
                    Ordering::Less => left,
                    Ordering::Equal if from == segment.to => left,
                    _ => right,
                },
                Node::Split { by, below, above } => {
                    let higher =
                        if by == index { on_top } else { runs_above(segment, self.segment(by)) };
                    if higher { above } else { below }
                }
            };
        }
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Returns the number of trapezoids that the segment crossed.
    fn insert(&mut self, index: u32) -> usize {
        let segment = self.segment(index);
        let within = |point: &Point| point.order(segment.to).is_lt();
        let mut crossed = vec![self.along(index, segment.from, true)];
        while let Some(wall) = self.trapezoid(crossed[crossed.len() - 1]).right.filter(within) {
            crossed.push(self.along(index, wall, true));
        }

        // The pieces above and below run on until a wall that comes from their own side.
        let (mut open_above, mut open_below) = (None, None);
        let mut left = segment.from;
        for &id in &crossed {
            let old = self.trapezoid(id);
            let right = old.right.filter(within).unwrap_or(segment.to);
            let piece = Trapezoid { left: Some(left), right: Some(right), ..old };
            let above = self.extend(open_above, Trapezoid { bottom: Some(index), ..piece });
            let below = self.extend(open_below, Trapezoid { top: Some(index), ..piece });
            (open_above, open_below) = if segment.side_of(right) == Side::Left {
                (None, Some(below))
            } else {
                (Some(above), None)
            };

            let mut node = Node::Split { by: index, below, above };
            if old.right != Some(right) {
                let rest = self.push(Node::Leaf(Trapezoid { left: Some(right), ..old }));
                node = Node::Wall { at: right, left: self.push(node), right: rest };
            }
            if old.left != Some(left) {
                let rest = self.push(Node::Leaf(Trapezoid { right: Some(left), ..old }));
                node = Node::Wall { at: left, left: rest, right: self.push(node) };
            }
            self.nodes[id.index()] = node;
            left = right;
        }
        crossed.len()
    }

    /// Lengthens an open leaf by `piece`, or makes a new leaf of it.
    fn extend(&mut self, open: Option<NodeId>, piece: Trapezoid) -> NodeId {
        let Some(open) = open else { return self.push(Node::Leaf(piece)) };
        let left = self.trapezoid(TrapezoidId(open)).left;
        self.nodes[open.0 as usize] = Node::Leaf(Trapezoid { left, ..piece });
        open
    }

    /// The corners, counter-clockwise from the lower left. `frame` stands in for missing sides.
    /// Between two ends that share an x, a trapezoid has no width.
    pub fn corners(&self, id: TrapezoidId, frame: Bounds) -> [Point; 4] {
        let Trapezoid { top, bottom, left, right } = self.trapezoid(id);
        let (left, right) = (left.unwrap_or(frame.min), right.unwrap_or(frame.max));
        let on = |side: Option<u32>, wall: Point, otherwise: f64| {
            Point::new(wall.x, side.map_or(otherwise, |side| height(self.segment(side), wall)))
        };
        let (low, high) = (frame.min.y, frame.max.y);
        [on(bottom, left, low), on(bottom, right, low), on(top, right, high), on(top, left, high)]
    }
}

/// Whether `a` is above `b` where both exist. Both run rightwards, and they do not cross.
pub(super) fn runs_above(a: Segment, b: Segment) -> bool {
    match a.from.order(b.from) {
        Ordering::Greater => b.side_of(a.from) == Side::Left,
        Ordering::Equal => b.side_of(a.to) == Side::Left,
        Ordering::Less => a.side_of(b.from) == Side::Right,
    }
}

/// The y at which the wall through `wall` meets a segment.
fn height(Segment { from, to }: Segment, wall: Point) -> f64 {
    if from.x == to.x {
        wall.y
    } else if wall.x == to.x {
        to.y
    } else {
        from.y + (to.y - from.y) * ((wall.x - from.x) / (to.x - from.x))
    }
}
