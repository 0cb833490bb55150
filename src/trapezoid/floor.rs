//! The trapezoids of the free space, the doorways between them, and its connected parts.

use super::map::Trapezoid;
use super::{Hit, TrapezoidId, TrapezoidMap};
use crate::geometry::{Bounds, Point, Segment};

const LEFT: usize = 0;
const RIGHT: usize = 1;

#[derive(Debug)]
pub(crate) struct FreeTrapezoids {
    map: TrapezoidMap,
    /// Sorted by where they start. The free space is on their left.
    walls: Vec<Segment>,
    /// By trapezoid, the up to two free ones that share a wall with it on its left and its right.
    neighbours: Vec<[[Option<TrapezoidId>; 2]; 2]>,
    /// By trapezoid, one that stands for its whole part.
    parts: Vec<usize>,
}

impl FreeTrapezoids {
    /// `walls` enclose a bounded free space. The seed changes the search structure alone.
    pub fn new(walls: impl Iterator<Item = Segment>, seed: u64) -> Self {
        let mut walls: Vec<Segment> = walls.collect();
        walls.sort_by(|a, b| a.from.order(b.from));
        let map = TrapezoidMap::new(&walls, seed, |_, _, _| {});
        let (mut neighbours, mut parts) =
            (vec![[[None; 2]; 2]; map.node_count()], Parts::new(map.node_count()));
        let mut free = Self { map, walls, neighbours: Vec::new(), parts: Vec::new() };
        for [left, right] in free.shared_walls() {
            parts.join([left, right]);
            for (id, side, other) in [(left, RIGHT, right), (right, LEFT, left)] {
                let slots = &mut neighbours[id.index()][side];
                slots[usize::from(slots[0].is_some())] = Some(other);
            }
        }
        free.parts = (0..neighbours.len()).map(|index| parts.root(index)).collect();
        Self { neighbours, ..free }
    }

    pub fn map(&self) -> &TrapezoidMap {
        &self.map
    }

    /// The free trapezoids, less those of no width between vertices with one x.
    pub fn wide_ids(&self) -> impl Iterator<Item = TrapezoidId> {
        self.map.ids().filter(|&id| self.is_free(id) && self.is_wide(id))
    }

    pub fn corners(&self, id: TrapezoidId) -> [Point; 4] {
        // A free trapezoid has all its sides, so the frame plays no part.
        self.map.corners(id, Bounds::at(Point::default()))
    }

    pub fn centre(&self, id: TrapezoidId) -> Point {
        let [left, right] =
            [LEFT, RIGHT].map(|side| self.wall(id, side)).map(|wall| wall.from.lerp(wall.to, 0.5));
        left.lerp(right, 0.5)
    }

    /// The openings between wide trapezoids, each with its middle.
    pub fn doorways(&self) -> Vec<([TrapezoidId; 2], Point)> {
        let mut found = Vec::new();
        for left in self.wide_ids() {
            for right in self.wide_beyond(left, RIGHT) {
                let (a, b) = (self.wall(left, RIGHT), self.wall(right, LEFT));
                let (low, high) = (a.from.y.max(b.from.y), a.to.y.min(b.to.y));
                found.push((
                    high - low,
                    [left, right],
                    Point::new(a.from.x, f64::midpoint(low, high)),
                ));
            }
        }
        // An opening can be narrower than the rounding of its ends. One that is needed stays.
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut parts = Parts::new(self.neighbours.len());
        found.retain(|&(height, between, _)| parts.join(between) || height > 0.0);
        found.into_iter().map(|(_, between, middle)| (between, middle)).collect()
    }

    /// A wide free trapezoid that holds the point; at a pinch, one in each angle.
    pub fn holding(&self, point: Point) -> Vec<TrapezoidId> {
        let widened = |id: TrapezoidId| {
            let beside = |side: usize| {
                self.wide_beyond(id, side)
                    .into_iter()
                    .map(move |wide| (wide, self.wall(wide, 1 - side)))
            };
            let gap = |(_, wall): &(TrapezoidId, Segment)| {
                (wall.from.y - point.y).max(point.y - wall.to.y)
            };
            let nearest =
                || beside(LEFT).chain(beside(RIGHT)).min_by(|a, b| gap(a).total_cmp(&gap(b)));
            if self.is_wide(id) { Some(id) } else { nearest().map(|(wide, _)| wide) }
        };
        self.locate(point).into_iter().filter_map(widened).collect()
    }

    /// Whether two points are free and in one part.
    pub fn connects(&self, from: Point, to: Point) -> bool {
        let goals = self.locate(to);
        let part = |id: &TrapezoidId| self.parts[id.index()];
        self.locate(from).iter().any(|start| goals.iter().any(|goal| part(start) == part(goal)))
    }

    fn locate(&self, point: Point) -> Vec<TrapezoidId> {
        let beside = |wall: usize| self.map.along(wall as u32, point, self.is_free_above(wall));
        match self.map.locate(point, |_| {}) {
            Hit::Inside(id) => self.is_free(id).then_some(id).into_iter().collect(),
            Hit::OnSegment(wall) => vec![beside(wall)],
            Hit::OnEnd => {
                let first = self.walls.partition_point(|wall| wall.from.order(point).is_lt());
                (first..self.walls.len())
                    .take_while(|&wall| self.walls[wall].from == point)
                    .map(beside)
                    .collect()
            }
        }
    }

    fn is_free_above(&self, wall: usize) -> bool {
        self.walls[wall].from.order(self.walls[wall].to).is_lt()
    }

    fn is_free(&self, id: TrapezoidId) -> bool {
        self.map.trapezoid(id).bottom.is_some_and(|wall| self.is_free_above(wall as usize))
    }

    fn is_wide(&self, id: TrapezoidId) -> bool {
        let Trapezoid { left, right, .. } = self.map.trapezoid(id);
        left.map(|at| at.x) != right.map(|at| at.x)
    }

    /// One upright side, from the bottom up.
    fn wall(&self, id: TrapezoidId, side: usize) -> Segment {
        let corners = self.corners(id);
        Segment::new(corners[side], corners[3 - side])
    }

    /// The wide trapezoids that are reached from one side through none but thin ones.
    fn wide_beyond(&self, id: TrapezoidId, side: usize) -> Vec<TrapezoidId> {
        let (mut wide, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            for next in self.neighbours[id.index()][side].into_iter().flatten() {
                (if self.is_wide(next) { &mut wide } else { &mut pending }).push(next);
            }
        }
        wide
    }

    /// Left and right of each wall. A wall that rises from a vertex has one trapezoid on each
    /// side, and both end in the same segment above. So has one that hangs from it.
    fn shared_walls(&self) -> Vec<[TrapezoidId; 2]> {
        let mut sides = Vec::new();
        for id in self.map.ids().filter(|&id| self.is_free(id)) {
            let Trapezoid { top, bottom, left, right } = self.map.trapezoid(id);
            for (vertex, place) in [(right, LEFT), (left, RIGHT)] {
                for (vertex, meets) in [vertex.zip(top), vertex.zip(bottom)].into_iter().flatten() {
                    let Segment { from, to } = self.map.segment(meets);
                    sides.extend((vertex != from && vertex != to).then_some((
                        vertex.key(),
                        meets,
                        place,
                        id,
                    )));
                }
            }
        }
        sides.sort_unstable();
        sides.chunks_exact(2).map(|pair| [pair[0].3, pair[1].3]).collect()
    }
}

/// Union-find over trapezoids.
struct Parts(Vec<usize>);

impl Parts {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut at: usize) -> usize {
        while self.0[at] != at {
            self.0[at] = self.0[self.0[at]];
            at = self.0[at];
        }
        at
    }

    /// Whether they were apart.
    fn join(&mut self, pair: [TrapezoidId; 2]) -> bool {
        let [a, b] = pair.map(|id| self.root(id.index()));
        self.0[a.max(b)] = a.min(b);
        a != b
    }
}
