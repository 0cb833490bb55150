//! Joins the labels of the corners that two points see.
//!
//! The loops here are bound by mispredicted branches, so they select where they could branch.

use std::cell::RefCell;
use std::hint::select_unpredictable;

use super::windows::bearing;
use super::{Index, Label, Step};
use crate::geometry::{Mesh, Point, Position};
use crate::visibility::Port;

/// The first join uses only the corners that lengthen the straight line by at most this factor.
/// Across open ground it finds a path that short, and then no other corner can matter.
const SMALL_DETOUR: f64 = 1.03;
/// Outweighs the rounding of a path's length.
const ROUNDING: f64 = 1.0 + 1e-9;

/// A bearing this near to a window's edge is settled by an exact line of sight.
const DOUBT: f32 = 2e-6;

/// A corner that an end sees.
#[derive(Debug, Clone, Copy)]
struct Seen {
    distance: f64,
    /// No path between the ends by way of this corner is shorter.
    least_length: f64,
    bearing: f32,
    port: Port,
}

#[derive(Default)]
struct Scratch {
    /// By hub: the best way to it from the start, and its label. Between queries all are infinite.
    distances: Vec<f64>,
    labels: Vec<u32>,
    /// The hubs that have a way, some of them often.
    reached: Vec<u32>,
    seen: [Vec<Seen>; 2],
    /// Room for the corners of one round.
    chosen: Vec<Seen>,
    points: Vec<Point>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Index {
    /// For ends that do not see each other. Allocates nothing but the answer.
    pub fn path(&self, mesh: &Mesh, [start, goal]: [&Position; 2]) -> Option<Vec<Point>> {
        SCRATCH.with_borrow_mut(|scratch| {
            let counts = [
                self.look(mesh, start, goal.point, &mut scratch.seen[0]),
                self.look(mesh, goal, start.point, &mut scratch.seen[1]),
            ];
            if scratch.distances.len() < self.hub_count {
                scratch.distances.resize(self.hub_count, f64::INFINITY);
                scratch.labels.resize(self.hub_count, 0);
            }
            let near = SMALL_DETOUR * start.point.distance(goal.point);
            let (length, mut labels) = self.join(scratch, counts, [0.0, near * ROUNDING]);
            if length > near {
                labels = self.join(scratch, counts, [near * ROUNDING, length * ROUNDING]).1;
            }
            for hub in scratch.reached.drain(..) {
                scratch.distances[hub as usize] = f64::INFINITY;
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

    /// Puts the corners that one end sees along a tangent first in `seen`, and counts them.
    fn look(&self, mesh: &Mesh, end: &Position, other: Point, seen: &mut Vec<Seen>) -> usize {
        let sighting = |port: Port| {
            let corner = &self.corners[port.index()];
            let distance = end.point.distance(corner.at);
            let bearing = bearing(port, corner.wall, end.point - corner.at);
            Seen { distance, least_length: distance + corner.at.distance(other), bearing, port }
        };
        let Some(triangle) = end.strictly_inside() else {
            seen.clear();
            seen.extend(Port::seen_from(mesh, end).into_iter().map(sighting));
            return seen.len();
        };
        let (row, mut count) = (self.windows.table.row(triangle.index()), 0);
        if seen.len() < row.len() {
            seen.resize(row.len(), sighting(row[0].port));
        }
        self.windows.near(mesh, triangle, end.point, |window| {
            let (sight, vertex) = (sighting(window.port), window.port.vertex());
            let outside = (sight.bearing - window.middle).abs() - window.spread;
            seen[count] = sight;
            count += usize::from(match outside.abs() < DOUBT {
                true => {
                    Port::facing(mesh, vertex, end.point) == Some(window.port)
                        && mesh.sees(end, mesh.point(vertex))
                }
                false => outside < 0.0,
            });
        });
        count
    }

    /// The shortest path by way of corners that allow one of at most `longest`, with its labels.
    /// The start's corners that allow `done` are in the ways already.
    fn join(
        &self,
        Scratch { distances, labels, reached, seen, chosen, .. }: &mut Scratch,
        counts: [usize; 2],
        [done, longest]: [f64; 2],
    ) -> (f64, Option<[u32; 2]>) {
        let (distances, labels) = (&mut distances[..self.hub_count], &mut labels[..self.hub_count]);
        self.taut_labels(
            choose(&seen[0][..counts[0]], [done, longest], chosen),
            |label, hub, distance| {
                let known = distances[hub];
                labels[hub] = select_unpredictable(distance < known, label, labels[hub]);
                distances[hub] = if distance < known { distance } else { known };
                reached.push(hub as u32);
            },
        );
        let (mut least, mut best) = (f64::INFINITY, [0; 2]);
        self.taut_labels(
            choose(&seen[1][..counts[1]], [0.0, longest], chosen),
            |label, hub, distance| {
                if distances[hub] + distance < least {
                    (least, best) = (distances[hub] + distance, [labels[hub], label]);
                }
            },
        );
        (least, least.is_finite().then_some(best))
    }

    /// Names each label that goes on tautly from an end: its number, its hub and the whole distance.
    #[inline]
    fn taut_labels(&self, seen: &mut [Seen], mut name: impl FnMut(u32, usize, f64)) {
        let mut count = 0;
        for index in 0..seen.len() {
            let (sight, corner) = (seen[index], &self.corners[seen[index].port.index()]);
            name(corner.labels[0], corner.own_hub as usize, sight.distance);
            seen[count] = sight;
            count += usize::from(sight.bearing.abs() <= corner.reach);
        }
        let others = |sight: &Seen| {
            let [own, end] = self.corners[sight.port.index()].labels;
            (&self.labels.items[own as usize + 1..end as usize], own + 1)
        };
        // The first label of each, in a loop of its own, so that the cache's misses overlap.
        for sight in &seen[..count] {
            let (labels, first) = others(sight);
            name(first, labels[0].hub as usize, sight.distance + labels[0].distance);
        }
        for sight in &seen[..count] {
            let (labels, first) = others(sight);
            for (&Label { distance, hub, reach }, number) in labels[1..].iter().zip(first + 1..) {
                if reach < sight.bearing.abs() {
                    break;
                }
                name(number, hub as usize, sight.distance + distance);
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

/// The corners whose least length is above `done` and at most `longest`.
#[inline]
fn choose<'a>(seen: &[Seen], [done, longest]: [f64; 2], room: &'a mut Vec<Seen>) -> &'a mut [Seen] {
    room.extend_from_slice(seen.get(room.len()..).unwrap_or_default());
    let mut count = 0;
    for &sight in seen {
        room[count] = sight;
        count += usize::from((done < sight.least_length) & (sight.least_length <= longest));
    }
    &mut room[..count]
}
