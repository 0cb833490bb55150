//! The least that must be broken through to join two points: a cheapest path on a grid whose steps
//! cost the solid ground that they cross. It only suggests places, so it need not be exact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::{Point, Segment};
use crate::map::FreeSpace;

const CELLS_ACROSS: f64 = 500.0;
/// The least thickness of a wall, in cells.
const THINNEST: f64 = 1e-6;
/// What a step costs beside solid ground, for its length: anywhere, and in a crack or a hollow wall.
const TRAVEL: f64 = 0.003;
const SQUEEZE: f64 = 1.0;
/// What any line costs beside its thickness, as a share of a door's width.
const LINE: f64 = 0.01;

/// And what an edge costs that is too long to be a door's.
const LONG_EDGE: f64 = 0.4;

/// A place where the cheapest way crosses something solid.
#[derive(Debug, Clone, Copy)]
pub(crate) struct WallCrossing {
    pub at: Point,
    pub thickness: f64,
}

/// The steps along one axis, from each node to the next.
struct Steps {
    solid: Vec<f64>,
    /// Along the axis, the middle of what is solid in each.
    middle: Vec<f64>,
    /// How long the solid stretch through each is, since a jamb may begin at the very end of a step.
    depth: Vec<f64>,
    /// How long the free stretch through each node is.
    free: Vec<f64>,
    /// The longest edge that each crosses.
    edge: Vec<f64>,
}

struct Lattice {
    origin: [f64; 2],
    cell: [f64; 2],
    counts: [usize; 2],
}

impl Lattice {
    /// Both points are nodes, unless they are within a cell of each other.
    fn through(space: &FreeSpace, from: Point, to: Point) -> Self {
        let frame = space.frame(&[from, to]);
        let usual = frame.extent() / CELLS_ACROSS;
        let [from, to, min, max] = [from, to, frame.min, frame.max].map(<[f64; 2]>::from);
        let cell = [0, 1].map(|k| {
            Some((to[k] - from[k]).abs())
                .filter(|&span| span > usual)
                .map_or(usual, |span| span / (span / usual).round())
        });
        let origin = [0, 1].map(|k| from[k] - cell[k] * ((from[k] - min[k]) / cell[k]).ceil());
        Self { origin, cell, counts: [0, 1].map(|k| ((max[k] - origin[k]) / cell[k]) as usize + 2) }
    }

    fn node(&self, at: Point) -> usize {
        let at = <[f64; 2]>::from(at);
        let [x, y] = [0, 1].map(|k| ((at[k] - self.origin[k]) / self.cell[k]).round() as usize);
        y * self.counts[0] + x
    }

    fn stride(&self, axis: usize) -> usize {
        [1, self.counts[0]][axis]
    }

    fn place(&self, node: usize) -> [usize; 2] {
        [node % self.counts[0], node / self.counts[0]]
    }

    fn coordinate(&self, axis: usize, index: usize) -> f64 {
        self.origin[axis] + self.cell[axis] * index as f64
    }

    fn steps(&self, space: &FreeSpace, axis: usize) -> Steps {
        let (other, size) = (1 - axis, self.counts[0] * self.counts[1]);
        let mut crossings = vec![Vec::new(); self.counts[other]];
        let mut steps = Steps {
            solid: vec![0.0; size],
            middle: vec![0.0; size],
            depth: vec![0.0; size],
            free: vec![0.0; size],
            edge: vec![0.0; size],
        };
        for Segment { from, to } in space.edges() {
            let [a, b] = [from, to].map(<[f64; 2]>::from);
            let [first, last] = [a[other].min(b[other]), a[other].max(b[other])]
                .map(|v| ((v - self.origin[other]) / self.cell[other]).ceil() as usize);
            for (line, crossings) in crossings.iter_mut().enumerate().take(last).skip(first) {
                let at = a[axis]
                    + (b[axis] - a[axis]) * (self.coordinate(other, line) - a[other])
                        / (b[other] - a[other]);
                crossings.push(at);
                let node = ((at - self.origin[axis]) / self.cell[axis]) as usize
                    * self.stride(axis)
                    + line * self.stride(other);
                steps.edge[node] = steps.edge[node].max(from.distance(to));
            }
        }
        for (line, mut ends) in crossings.into_iter().enumerate() {
            ends.extend([self.origin[axis], self.coordinate(axis, self.counts[axis])]);
            ends.sort_by(f64::total_cmp);
            // The two faces of a thin wall are drawn apart, so that there is something to cross.
            for index in 1..ends.len() {
                ends[index] = ends[index].max(ends[index - 1] + THINNEST * self.cell[axis]);
            }
            for (number, stretch) in ends.windows(2).enumerate() {
                let is_free = number.is_multiple_of(2) == space.is_open();
                let first = ((stretch[0] - self.origin[axis]) / self.cell[axis]) as usize;
                for index in (first..self.counts[axis])
                    .take_while(|&index| self.coordinate(axis, index) <= stretch[1])
                {
                    let node = index * self.stride(axis) + line * self.stride(other);
                    let (low, high) = (
                        self.coordinate(axis, index).max(stretch[0]),
                        self.coordinate(axis, index + 1).min(stretch[1]),
                    );
                    if !is_free && high > low {
                        (steps.solid[node], steps.middle[node]) =
                            (steps.solid[node] + high - low, f64::midpoint(low, high));
                        steps.depth[node] = steps.depth[node].max(stretch[1] - stretch[0]);
                    } else if is_free && self.coordinate(axis, index) >= stretch[0] {
                        steps.free[node] = stretch[1] - stretch[0];
                    }
                }
            }
        }
        steps
    }
}

/// In order from `from`. The way keeps to the middle of gaps that are `door` wide, and out of
/// slots that are narrower than a third of that.
pub(crate) fn wall_crossings(
    space: &FreeSpace,
    from: Point,
    to: Point,
    door: f64,
) -> Vec<WallCrossing> {
    let lattice = Lattice::through(space, from, to);
    let steps = [0, 1].map(|axis| lattice.steps(space, axis));
    let cost = |node: usize, axis: usize| {
        let (other, own) = (1 - axis, steps[axis].solid[node]);
        let is_slot = |steps: &Steps| steps.free[node] > 0.0 && steps.free[node] < door / 3.0;
        let travel = if is_slot(&steps[other]) {
            SQUEEZE
        } else if is_slot(&steps[axis]) {
            0.7 * SQUEEZE
        } else {
            TRAVEL
        };
        let (line, reach) =
            (lattice.place(node)[other], (door / 2.0 / lattice.cell[other]).min(40.0) as usize);
        let beside = line.saturating_sub(reach)..(line + reach + 1).min(lattice.counts[other]);
        let mean_beside = |values: &[f64]| {
            let at =
                |next: usize| node + next * lattice.stride(other) - line * lattice.stride(other);
            beside.clone().map(|next| values[at(next)].min(door)).sum::<f64>()
                / (2 * reach + 1) as f64
        };
        let line_cost = if steps[axis].edge[node] > 1.5 * door { LONG_EDGE } else { LINE };
        let crossing = if own > 0.0 {
            let share = own / steps[axis].depth[node].min(door);
            own + line_cost * door + share * mean_beside(&steps[axis].depth)
        } else {
            0.1 * mean_beside(&steps[axis].solid)
        };
        travel * lattice.cell[axis] + crossing
    };
    // Round the outside of a building is no way in.
    let site = space.bounds().filter(|_| !space.is_open()).map(|walls| walls.with(from).with(to));
    let is_on_site = |node: usize| {
        let at = Point::from([0, 1].map(|k| lattice.coordinate(k, lattice.place(node)[k])));
        site.is_none_or(|site| site.clamp(at) == at)
    };
    let (start, goal) = (lattice.node(from), lattice.node(to));
    // For each node: its cost, and the node before it with the axis of that step.
    let mut best = vec![(f64::INFINITY, start, 0); steps[0].solid.len()];
    best[start].0 = 0.0;
    let mut queue = BinaryHeap::from([Reverse((0u64, start))]);
    while let Some(Reverse((bits, node))) = queue.pop().filter(|next| next.0.1 != goal) {
        if f64::from_bits(bits) > best[node].0 {
            continue;
        }
        for axis in 0..2 {
            let (index, stride) = (lattice.place(node)[axis], lattice.stride(axis));
            for next in [
                (index > 0).then(|| node - stride),
                (index + 1 < lattice.counts[axis]).then_some(node + stride),
            ]
            .into_iter()
            .flatten()
            {
                let total = f64::from_bits(bits)
                    + cost(node.min(next), axis)
                    + if is_on_site(next) { 0.0 } else { door };
                if total < best[next].0 {
                    best[next] = (total, node, axis);
                    queue.push(Reverse((total.to_bits(), next)));
                }
            }
        }
    }
    // Each is the first and the last solid place of a run of steps, and their thickness.
    let (mut found, mut node) = (Vec::<([Point; 2], f64)>::new(), goal);
    while node != start {
        let (_, before, axis) = best[node];
        let step = node.min(before);
        if steps[axis].solid[step] > 0.0 {
            let mut at = [0, 1].map(|k| lattice.coordinate(k, lattice.place(step)[k]));
            at[axis] = steps[axis].middle[step];
            let (at, solid) = (Point::from(at), steps[axis].solid[step]);
            match found.last_mut().filter(|(ends, _)| {
                ends[1].distance(at) <= (door / 2.0).max(1.5 * lattice.cell[axis])
                    && ends[0].distance(at) <= door / 2.0 + 2.0 * solid
            }) {
                Some((ends, thickness)) => (ends[1], *thickness) = (at, *thickness + solid),
                None => found.push(([at; 2], solid)),
            }
        }
        node = before;
    }
    found
        .into_iter()
        .rev()
        .map(|(ends, thickness)| WallCrossing { at: ends[0].lerp(ends[1], 0.5), thickness })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::Map;

    #[test]
    fn a_wall_is_crossed_in_the_middle_of_its_one_thin_part() {
        for seed in 0..8 {
            let mut random = fastrand::Rng::with_seed(seed);
            let (x, y) = (random.u32(1000..3000), random.u32(200..2000));
            let map = format!(
                r#"{{"boundary": [[0,0],[4000,0],[4000,3000],[0,3000]], "obstacles": [{{"rect": [{x},0,150,{y}]}},
                    {{"rect": [{x},{},150,3000]}}, {{"rect": [{x},0,2,3000]}}]}}"#,
                y + 800
            );
            let space = FreeSpace::new(&Map::from_json(&map).unwrap()).unwrap();
            let found = wall_crossings(
                &space,
                Point::new(300.0, 2900.0 * random.f64() + 50.0),
                Point::new(3700.0, 200.0),
                800.0,
            );
            let door = Point::new(f64::from(x + 1), f64::from(y + 400));
            assert!(
                matches!(found[..], [only] if only.at.distance(door) < 330.0 && only.thickness < 3.0),
                "{door}: {found:?}"
            );
        }
    }
}
