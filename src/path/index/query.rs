//! Joins the labels of the corners that two points see.
//!
//! The loops here are bound by mispredicted branches, so they select where they could branch.

use std::cell::RefCell;
use std::hint::select_unpredictable;

use super::ellipse::Ellipse;
use super::windows::{Window, bearing};
use super::{Index, Label, Step};
use crate::geometry::{Mesh, Point, Position};
use crate::visibility::Port;

/// On open ground, a first join uses only the corners that lengthen the straight line by at most this
/// factor. It mostly finds a path that short, and then no other corner can matter.
pub(super) const SMALL_DETOUR: f64 = 1.03;

/// A bearing this near to a window's edge is settled by an exact line of sight.
const BEARING_MARGIN: f32 = 2e-6;

/// A corner that an end sees.
#[derive(Debug, Clone, Copy)]
struct Seen {
    distance: f64,
    bearing: f32,
    port: Port,
}

/// The best way from the start to a hub, and its label.
#[derive(Clone, Copy)]
struct Way {
    distance: f64,
    label: u32,
}

/// What is known of one end. The lists only grow, and the counts say how much of each is in use.
#[derive(Default)]
struct Lookout {
    /// Those that may hold the end, and have not been tried.
    windows: Vec<Window>,
    untried: usize,
    seen: Vec<Seen>,
    seen_count: usize,
}

#[derive(Default)]
struct Scratch {
    /// By hub. Between queries all are infinite.
    ways: Vec<Way>,
    /// The hubs that have a way, some of them often.
    reached: Vec<u32>,
    ends: [Lookout; 2],
    /// Room for the windows and the corners of one round.
    chosen: Vec<Window>,
    taut: Vec<Seen>,
    points: Vec<Point>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

/// The first `count` items of a list, whatever they hold.
#[inline]
fn room<T: Copy>(list: &mut Vec<T>, count: usize, any: T) -> &mut [T] {
    if list.len() < count {
        list.resize(count, any);
    }
    &mut list[..count]
}

impl Seen {
    const ANY: Self = Self { distance: 0.0, bearing: 0.0, port: Window::ANY.port };
}

impl Index {
    /// For ends that do not see each other. Allocates nothing but the answer.
    pub fn path(&self, mesh: &Mesh, ends @ [start, goal]: [&Position; 2]) -> Option<Vec<Point>> {
        SCRATCH.with_borrow_mut(|scratch| {
            room(&mut scratch.ways, mesh.points().len(), Way { distance: f64::INFINITY, label: 0 });
            for (end, lookout) in ends.into_iter().zip(&mut scratch.ends) {
                self.begin(mesh, end, lookout);
            }
            let near = if self.is_open {
                SMALL_DETOUR * start.point.distance(goal.point)
            } else {
                f64::INFINITY
            };
            let (length, mut labels) = self.join(mesh, ends, near, 0, scratch);
            if length > near {
                labels = self.join(mesh, ends, length, scratch.ends[0].seen_count, scratch).1;
            }
            for hub in scratch.reached.drain(..) {
                scratch.ways[hub as usize].distance = f64::INFINITY;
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

    #[inline]
    fn sighting(&self, port: Port, from: Point) -> Seen {
        let corner = &self.corners[port.index()];
        let offset = from - corner.at;
        Seen { distance: offset.length(), bearing: bearing(port, corner.wall, offset), port }
    }

    fn begin(&self, mesh: &Mesh, end: &Position, lookout: &mut Lookout) {
        (lookout.untried, lookout.seen_count) = (0, 0);
        if let Some(triangle) = end.strictly_inside() {
            let most = self.windows.table.span(triangle.index()).len();
            lookout.untried = self.windows.near(
                mesh,
                triangle,
                end.point,
                room(&mut lookout.windows, most, Window::ANY),
            );
        } else {
            lookout.seen = Port::seen_from(mesh, end)
                .into_iter()
                .map(|port| self.sighting(port, end.point))
                .collect();
            lookout.seen_count = lookout.seen.len();
        }
    }

    /// Adds the corners within the ellipse that one end sees along a tangent.
    fn look(
        &self,
        mesh: &Mesh,
        end: &Position,
        within: Option<&Ellipse>,
        lookout: &mut Lookout,
        chosen: &mut Vec<Window>,
    ) {
        let windows = &mut lookout.windows[..std::mem::take(&mut lookout.untried)];
        let chosen = match within {
            None => windows,
            Some(ellipse) => {
                let (chosen, mut count) = (room(chosen, windows.len(), Window::ANY), 0);
                for index in 0..windows.len() {
                    let window = windows[index];
                    (chosen[count], windows[index - count]) = (window, window);
                    count += usize::from(ellipse.holds(self.corners[window.port.index()].at));
                }
                lookout.untried = windows.len() - count;
                &mut chosen[..count]
            }
        };
        let mut count = lookout.seen_count;
        let seen = room(&mut lookout.seen, count + chosen.len(), Seen::ANY);
        for window in &*chosen {
            let sight = self.sighting(window.port, end.point);
            let outside = (sight.bearing - window.middle).abs() - window.spread;
            seen[count] = sight;
            count += usize::from(if outside.abs() < BEARING_MARGIN {
                sees(mesh, end, window.port)
            } else {
                outside < 0.0
            });
        }
        lookout.seen_count = count;
    }

    /// The shortest path by way of corners that allow one of at most `longest`, with its labels.
    /// The first `done` of the start's corners are in the ways already.
    fn join(
        &self,
        mesh: &Mesh,
        ends: [&Position; 2],
        longest: f64,
        done: usize,
        scratch: &mut Scratch,
    ) -> (f64, Option<[u32; 2]>) {
        let Scratch { ways, reached, ends: lookouts, chosen, taut, .. } = scratch;
        let within = longest.is_finite().then(|| Ellipse::new(ends.map(|end| end.point), longest));
        for (end, lookout) in ends.into_iter().zip(&mut *lookouts) {
            self.look(mesh, end, within.as_ref(), lookout, chosen);
        }
        let [from_start, from_goal] = lookouts.each_ref().map(|end| &end.seen[..end.seen_count]);
        let ways = &mut ways[..];
        self.taut_labels(&from_start[done..], taut, |label, hub, distance| {
            let way = &mut ways[hub as usize];
            way.label = select_unpredictable(distance < way.distance, label, way.label);
            way.distance = if distance < way.distance { distance } else { way.distance };
            reached.push(hub);
        });
        let (mut least, mut best) = (f64::INFINITY, [0; 2]);
        self.taut_labels(from_goal, taut, |label, hub, distance| {
            let way = ways[hub as usize];
            if way.distance + distance < least {
                (least, best) = (way.distance + distance, [way.label, label]);
            }
        });
        (least, least.is_finite().then_some(best))
    }

    /// Names each label that goes on tautly from an end: its number, its hub and the whole distance.
    #[inline]
    fn taut_labels(
        &self,
        seen: &[Seen],
        taut: &mut Vec<Seen>,
        mut name: impl FnMut(u32, u32, f64),
    ) {
        let (taut, mut count) = (room(taut, seen.len(), Seen::ANY), 0);
        for &sight in seen {
            let corner = &self.corners[sight.port.index()];
            name(corner.first_label, sight.port.vertex().0, sight.distance);
            taut[count] = sight;
            count += usize::from(sight.bearing.abs() <= corner.reach);
        }
        // The first label of each, in a loop of its own, so that the cache's misses overlap.
        for sight in &taut[..count] {
            let number = self.corners[sight.port.index()].first_label + 1;
            let label = self.labels[number as usize];
            name(number, label.hub, sight.distance + label.distance);
        }
        for sight in &taut[..count] {
            let first = self.corners[sight.port.index()].first_label + 2;
            for (&Label { distance, hub, reach }, number) in
                self.labels[first as usize..].iter().zip(first..)
            {
                if reach < sight.bearing.abs() {
                    break;
                }
                name(number, hub, sight.distance + distance);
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

#[cold]
fn sees(mesh: &Mesh, end: &Position, port: Port) -> bool {
    Port::all_facing(mesh, port.vertex(), end.point).any(|facing| facing == port)
        && mesh.sees(end, mesh.point(port.vertex()))
}
