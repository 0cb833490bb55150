//! Joins the labels of the corners that two points see.
//!
//! The loops here are bound by mispredicted branches, so they select where they could branch.

use std::cell::RefCell;
use std::hint::select_unpredictable;

use super::{Cells, Index, Label, Step, bearing};
use crate::geometry::{Mesh, Point, Position};
use crate::visibility::Port;

/// The first join uses only the corners that lengthen the straight line by at most this factor.
/// Across open ground it finds a path that short, and then no other corner can matter.
const SMALL_DETOUR: f64 = 1.03;
/// Outweighs the rounding of a path's length.
const ROUNDING: f64 = 1.0 + 1e-9;

/// The best way from the start to one hub.
#[derive(Debug, Clone, Copy, Default)]
struct Way {
    distance: f64,
    label: u32,
    /// The join that this is from, so that nothing needs clearing.
    join: u32,
}

/// A corner that an end sees.
#[derive(Debug, Clone, Copy)]
struct Seen {
    distance: f64,
    /// No path between the ends by way of this corner is shorter.
    least_length: f64,
    bearing: f32,
    /// The span of its labels.
    labels: [u32; 2],
    /// From the first label, which is the corner's own. Reading it early lets cache misses overlap.
    own_hub: u32,
}

#[derive(Default)]
struct Scratch {
    join: u32,
    ways: Vec<Way>,
    candidates: Vec<u32>,
    seen: [Vec<Seen>; 2],
    points: Vec<Point>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Index {
    /// For ends that do not see each other. Allocates nothing but the answer.
    pub fn path(&self, mesh: &Mesh, [start, goal]: [&Position; 2]) -> Option<Vec<Point>> {
        SCRATCH.with_borrow_mut(|scratch| {
            self.look(mesh, start, goal.point, &mut scratch.candidates, &mut scratch.seen[0]);
            self.look(mesh, goal, start.point, &mut scratch.candidates, &mut scratch.seen[1]);
            let near = SMALL_DETOUR * start.point.distance(goal.point);
            let (length, mut labels) = self.join(scratch, near * ROUNDING);
            if length > near {
                labels = self.join(scratch, length * ROUNDING).1;
            }

            let ([from_start, from_goal], points) = (labels?, &mut scratch.points);
            points.clear();
            points.push(start.point);
            self.walk_to_hub(mesh, from_start, points);
            points.pop();
            let hub = points.len();
            points.push(goal.point);
            self.walk_to_hub(mesh, from_goal, points);
            points[hub..].reverse();
            Some(points.clone())
        })
    }

    /// Lists the corners that one end sees along a tangent.
    fn look(
        &self,
        mesh: &Mesh,
        end: &Position,
        other: Point,
        candidates: &mut Vec<u32>,
        seen: &mut Vec<Seen>,
    ) {
        let sighting = |port: Port| {
            let [corner, wall] = self.ports[port.index()];
            let distance = end.point.distance(corner);
            let labels = [0, 1].map(|next| self.labels.starts[port.index() + next]);
            Seen {
                distance,
                least_length: distance + corner.distance(other),
                bearing: bearing(wall, end.point - corner),
                labels,
                own_hub: self.labels.items[labels[0] as usize].hub,
            }
        };
        seen.clear();
        let Some(triangle) = end.strictly_inside() else {
            return seen.extend(Port::seen_from(mesh, end).into_iter().map(sighting));
        };
        let (span, cell) = (
            self.windows.span(triangle.index()),
            Cells::of(mesh.corners(triangle)).holding(end.point),
        );
        candidates.resize(candidates.len().max(span.len()), 0);
        let mut count = 0;
        for (cells, number) in self.cells[span.clone()].iter().zip(span.start as u32..) {
            candidates[count] = number;
            count += usize::from(cells & cell != 0);
        }
        for &number in &candidates[..count] {
            let window = self.windows.items[number as usize];
            if window.cone.contains(mesh, self.ports[window.port.index()][0], end.point) {
                seen.push(sighting(window.port));
            }
        }
    }

    /// The shortest path by way of corners that allow one of at most `longest`, with its labels.
    fn join(
        &self,
        Scratch { join, ways, seen, .. }: &mut Scratch,
        longest: f64,
    ) -> (f64, Option<[u32; 2]>) {
        if *join == u32::MAX {
            (*join, *ways) = Default::default();
        }
        *join += 1;
        let join = *join;
        ways.resize(ways.len().max(self.hub_count), Way::default());
        self.taut_labels(&seen[0], longest, |label, hub, distance| {
            let way = &mut ways[hub];
            let better = (way.join != join) | (distance < way.distance);
            let bits = select_unpredictable(better, distance.to_bits(), way.distance.to_bits());
            *way = Way {
                distance: f64::from_bits(bits),
                label: select_unpredictable(better, label, way.label),
                join,
            };
        });
        let (mut least, mut best) = (f64::INFINITY, None);
        self.taut_labels(&seen[1], longest, |label, hub, distance| {
            let way = ways[hub];
            let bits = select_unpredictable(
                way.join == join,
                way.distance.to_bits(),
                f64::INFINITY.to_bits(),
            );
            if f64::from_bits(bits) + distance < least {
                (least, best) = (way.distance + distance, Some([way.label, label]));
            }
        });
        (least, best)
    }

    /// Names each label that goes on tautly from an end: its number, its hub and the whole distance.
    #[inline]
    fn taut_labels(&self, seen: &[Seen], longest: f64, mut name: impl FnMut(u32, usize, f64)) {
        for corner in seen.iter().filter(|corner| corner.least_length <= longest) {
            name(corner.labels[0], corner.own_hub as usize, corner.distance);
            let [first, end] = [corner.labels[0] + 1, corner.labels[1]];
            for (&Label { distance, hub, reach }, number) in
                self.labels.items[first as usize..end as usize].iter().zip(first..)
            {
                if reach < corner.bearing {
                    break;
                }
                name(number, hub as usize, corner.distance + distance);
            }
        }
    }

    fn walk_to_hub(&self, mesh: &Mesh, label: u32, points: &mut Vec<Point>) {
        let mut step = self.first_steps[label as usize];
        loop {
            let Step { corner, next } = self.steps[step as usize];
            points.push(mesh.point(corner));
            if std::mem::replace(&mut step, next) == next {
                return;
            }
        }
    }
}
