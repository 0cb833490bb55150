//! The trapezoids of the free space, the doorways between them, and its connected parts.

use std::collections::HashMap;

use super::map::Trapezoid;
use super::{Hit, TrapezoidId, TrapezoidMap};
use crate::geometry::{Bounds, Point, Segment};

const LEFT: usize = 0;
const RIGHT: usize = 1;

#[derive(Debug)]
pub(crate) struct FreeTrapezoids {
    /// The two faces of a thin wall are one of its segments.
    map: TrapezoidMap,
    /// Sorted by where they start, each with its segment's index. The free space is on their left.
    walls: Vec<(Segment, u32)>,
    /// By segment, whether the free space is below it and whether above it.
    free_sides: Vec<[bool; 2]>,
    /// By trapezoid, the up to two free ones that share a wall with it on its left and its right.
    neighbours: Vec<[[Option<Neighbour>; 2]; 2]>,
    /// By trapezoid, one that stands for its whole part.
    parts: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
struct Neighbour {
    id: TrapezoidId,
    /// Whether the shared wall rises from its vertex; if not, it hangs from it.
    rises: bool,
}

/// The heights between which a row of shared walls on one upright line can all be passed.
#[derive(Clone, Copy)]
struct Opening {
    low: f64,
    high: f64,
}

impl FreeTrapezoids {
    /// `walls` enclose a bounded free space. The seed changes the search structure alone.
    pub fn new(walls: impl Iterator<Item = Segment>, seed: u64) -> Self {
        let mut walls: Vec<(Segment, u32)> = walls.map(|wall| (wall, 0)).collect();
        walls.sort_by(|a, b| a.0.from.order(b.0.from));
        let (mut segments, mut free_sides) = (Vec::new(), Vec::new());
        let mut indices = HashMap::with_capacity(walls.len());
        for (wall, index) in &mut walls {
            *index = *indices.entry(wall.rightwards().key()).or_insert_with(|| {
                segments.push(*wall);
                free_sides.push([false; 2]);
                segments.len() as u32 - 1
            });
            free_sides[*index as usize][usize::from(*wall == wall.rightwards())] = true;
        }
        let map = TrapezoidMap::new(&segments, seed, |_, _, _| {});
        let (mut neighbours, mut parts) =
            (vec![[[None; 2]; 2]; map.node_count()], Parts::new(map.node_count()));
        let mut free = Self { map, walls, free_sides, neighbours: Vec::new(), parts: Vec::new() };
        for ([left, right], rises) in free.shared_walls() {
            parts.join([left, right]);
            for (id, side, other) in [(left, RIGHT, right), (right, LEFT, left)] {
                let slots = &mut neighbours[id.index()][side];
                slots[usize::from(slots[0].is_some())] = Some(Neighbour { id: other, rises });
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
            for (right, opening) in self.wide_beyond(left, RIGHT) {
                let (a, b) = (self.wall(left, RIGHT), self.wall(right, LEFT));
                let low = a.from.y.max(b.from.y).max(opening.low);
                let high = a.to.y.min(b.to.y).min(opening.high);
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
                    .map(move |(wide, _)| (wide, self.wall(wide, 1 - side)))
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
        match self.map.locate(point, |_| {}) {
            Hit::Inside(id) => self.is_free(id).then_some(id).into_iter().collect(),
            Hit::OnSegment(segment) => [false, true]
                .into_iter()
                .filter(|&above| self.free_sides[segment][usize::from(above)])
                .map(|above| self.map.along(segment as u32, point, above))
                .collect(),
            Hit::OnEnd => {
                let first = self.walls.partition_point(|(wall, _)| wall.from.order(point).is_lt());
                self.walls[first..]
                    .iter()
                    .take_while(|(wall, _)| wall.from == point)
                    .map(|&(wall, segment)| {
                        self.map.along(segment, point, wall == wall.rightwards())
                    })
                    .collect()
            }
        }
    }

    fn is_free(&self, id: TrapezoidId) -> bool {
        self.map.trapezoid(id).bottom.is_some_and(|segment| self.free_sides[segment as usize][1])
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
    fn wide_beyond(&self, id: TrapezoidId, side: usize) -> Vec<(TrapezoidId, Opening)> {
        let unbounded = Opening { low: f64::NEG_INFINITY, high: f64::INFINITY };
        let (mut wide, mut pending) = (Vec::new(), vec![(id, unbounded)]);
        while let Some((id, opening)) = pending.pop() {
            let Trapezoid { left, right, .. } = self.map.trapezoid(id);
            let Some(vertex) = [left, right][side] else { continue };
            for next in self.neighbours[id.index()][side].into_iter().flatten() {
                // An upright thin wall narrows the opening, though it bounds no wide trapezoid.
                let opening = match next.rises {
                    true => Opening { low: opening.low.max(vertex.y), ..opening },
                    false => Opening { high: opening.high.min(vertex.y), ..opening },
                };
                (if self.is_wide(next.id) { &mut wide } else { &mut pending })
                    .push((next.id, opening));
            }
        }
        wide
    }

    /// Left and right of each wall, and whether it rises from its vertex. One that does has one
    /// trapezoid on each side, and both end in the same segment above. So has one that hangs.
    fn shared_walls(&self) -> Vec<([TrapezoidId; 2], bool)> {
        let mut sides = Vec::new();
        for id in self.map.ids().filter(|&id| self.is_free(id)) {
            let Trapezoid { top, bottom, left, right } = self.map.trapezoid(id);
            for (vertex, place) in [(right, LEFT), (left, RIGHT)] {
                for (meets, rises) in [(top, true), (bottom, false)] {
                    let Some((vertex, meets)) = vertex.zip(meets) else { continue };
                    let Segment { from, to } = self.map.segment(meets);
                    if vertex != from && vertex != to {
                        sides.push((vertex.key(), meets, place, id, rises));
                    }
                }
            }
        }
        sides.sort_unstable();
        sides.chunks_exact(2).map(|pair| ([pair[0].3, pair[1].3], pair[0].4)).collect()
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
