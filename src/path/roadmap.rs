//! The road map: each free trapezoid's centre, joined to the middles of its doorways.
//!
//! O(n) nodes and edges, so any path takes O(n log n). Ties: the trapezoids of no width, between
//! vertices with one x, are passed over, so that every doorway is a real opening.
//! Source: de Berg et al., *Computational Geometry*, ch. 13.

use super::search::{Graph, search};
use crate::file::InputError;
use crate::geometry::{Point, Segment};
use crate::map::FreeSpace;
use crate::trapezoid::FreeTrapezoids;

/// The centre of each trapezoid of a free space, joined to the middles of its doorways.
#[derive(Debug)]
pub struct Roadmap {
    trapezoids: FreeTrapezoids,
    /// By a trapezoid's index, the node at its centre.
    centres: Vec<usize>,
    nodes: Vec<Point>,
    neighbours: Vec<Vec<usize>>,
}

impl Roadmap {
    /// An open plane is first cut to a box round its obstacles.
    ///
    /// # Errors
    /// If that cut fails.
    pub fn new(space: &FreeSpace) -> Result<Self, InputError> {
        Ok(Self::within(space.framed(&[])?.as_ref().unwrap_or(space).edges(), 0))
    }

    /// `walls` enclose a bounded free space.
    pub(crate) fn within(walls: impl Iterator<Item = Segment>, seed: u64) -> Self {
        let trapezoids = FreeTrapezoids::new(walls, seed);
        let mut centres = vec![usize::MAX; trapezoids.map().node_count()];
        let mut nodes = Vec::new();
        for id in trapezoids.wide_ids() {
            centres[id.index()] = nodes.len();
            nodes.push(trapezoids.centre(id));
        }
        let mut neighbours = vec![Vec::new(); nodes.len()];
        for (between, middle) in trapezoids.doorways() {
            let rooms = between.map(|id| centres[id.index()]);
            rooms.iter().for_each(|&room| neighbours[room].push(nodes.len()));
            neighbours.push(rooms.to_vec());
            nodes.push(middle);
        }
        Self { trapezoids, centres, nodes, neighbours }
    }

    pub(crate) fn trapezoids(&self) -> &FreeTrapezoids {
        &self.trapezoids
    }

    /// The centres, and then the middles of the doorways.
    pub fn nodes(&self) -> &[Point] {
        &self.nodes
    }

    /// Each line from a centre to a doorway, once.
    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        let pairs = self
            .neighbours
            .iter()
            .enumerate()
            .flat_map(|(node, all)| all.iter().map(move |&next| [node, next]));
        pairs.filter(|[node, next]| node < next).map(|pair| pair.map(|node| self.nodes[node]))
    }

    /// The shortest chain of its edges from `start` to `goal`; none unless both are free and joined.
    pub fn path(&self, start: Point, goal: Point) -> Option<Vec<Point>> {
        if !(start.in_range() && goal.in_range()) {
            return None;
        }
        let (start, goal) = (start.flushed(), goal.flushed());
        let rooms = |end| -> Vec<usize> {
            self.trapezoids.holding(end).iter().map(|id| self.centres[id.index()]).collect()
        };
        let (first, last) = (rooms(start), rooms(goal));
        if first.iter().any(|room| last.contains(room)) {
            return Some(vec![start, goal]);
        }
        search(self, (start, &first), (goal, &last), |_| {})
    }
}

impl Graph for Roadmap {
    fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn point(&self, node: usize) -> Point {
        self.nodes[node]
    }

    fn successors(&self, node: usize, _previous: Point, name: impl FnMut(usize)) {
        self.neighbours[node].iter().copied().for_each(name);
    }
}
