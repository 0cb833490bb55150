//! Drops, merges and moves waypoints wherever that saves time.
//!
//! A local search: every change is taken only if it is faster and its new legs are clear.

use super::timing::Timing;
use crate::geometry::{Point, legs};
use crate::path::Join;

const MAX_PASSES: usize = 12;
/// A change must save at least this many seconds.
const MIN_GAIN: f64 = 1e-4;
/// Waypoints move by steps no finer than this.
const FINEST_STEP_MM: f64 = 0.5;
/// The most steps that one waypoint takes in one pass.
const MAX_STEPS: usize = 40;

pub(super) fn polish(
    points: Vec<Point>,
    timing: Timing,
    clear: impl Fn(Point, Point) -> bool,
) -> Vec<Point> {
    let mut chain = Chain { points, timing, clear };
    for _ in 0..MAX_PASSES {
        // Moving pulls the chain tight, which leaves no room to merge, so it comes last.
        let merged = chain.for_each_bend(Chain::drop)
            | chain.for_each_bend(Chain::merge)
            | chain.use_headings();
        if !merged && !chain.for_each_bend(Chain::nudge) {
            break;
        }
    }
    chain.points
}

struct Chain<'a, Clear> {
    points: Vec<Point>,
    timing: Timing<'a>,
    clear: Clear,
}

impl<Clear: Fn(Point, Point) -> bool> Chain<'_, Clear> {
    fn for_each_bend(&mut self, improve: fn(&mut Self, usize) -> bool) -> bool {
        let (mut at, mut improved) = (1, false);
        while at + 1 < self.points.len() {
            let count = self.points.len();
            improved |= improve(self, at);
            at += usize::from(self.points.len() == count);
        }
        improved
    }

    /// Puts `new` in place of `count` waypoints from `at` on, if that is faster and clear.
    fn replace(&mut self, at: usize, count: usize, new: Option<Point>) -> bool {
        let (first, last) = (at.saturating_sub(2), (at + count + 2).min(self.points.len()));
        let timing = Timing {
            heading: self.timing.heading.filter(|_| at == 1),
            end_heading: self.timing.end_heading.filter(|_| at + count + 1 == self.points.len()),
            ..self.timing
        };
        let changed =
            [&self.points[first..at], new.as_slice(), &self.points[at + count..last]].concat();
        let new_legs = &changed[at - first - 1..=at - first + new.as_slice().len()];
        let better = new.is_none_or(Point::in_range)
            && timing.seconds(&changed) + MIN_GAIN < timing.seconds(&self.points[first..last])
            && legs(new_legs).all(|leg| (self.clear)(leg.from, leg.to));
        if better {
            self.points.splice(at..at + count, new);
        }
        better
    }

    fn drop(&mut self, at: usize) -> bool {
        self.replace(at, 1, None)
    }

    /// Tries one bend for two: where the outer legs meet, or further along either of them.
    fn merge(&mut self, at: usize) -> bool {
        let Some(&[before, first, second, after]) = self.points.get(at - 1..at + 3) else {
            return false;
        };
        let gap = first.distance(second);
        let beyond = |share: f64| {
            [
                first + (first - before).unit() * (share * gap),
                second + (second - after).unit() * (share * gap),
            ]
        };
        let meeting = Join::of([before, first, second, after]).map(|join| join.at);
        let further = [-0.5, -0.1, 0.1, 0.25, 0.5, 1.0, 2.0].into_iter().flat_map(beyond);
        meeting.into_iter().chain(further).any(|bend| self.replace(at, 2, Some(bend)))
    }

    /// Tries to set off, and to arrive, with no turn at all.
    fn use_headings(&mut self) -> bool {
        let count = self.points.len();
        if count < 3 {
            return false;
        }
        let mut improved = false;
        for (heading, [end, bend, next]) in [
            (self.timing.heading, [0, 1, 2]),
            (self.timing.end_heading, [count - 1, count - 2, count - 3]),
        ] {
            let Some(ahead) = heading.map(|degrees| Point::from_angle(degrees.to_radians())) else {
                continue;
            };
            let (from, leg) = (self.points[end], self.points[next] - self.points[bend]);
            let meeting = (self.points[bend] - from).cross(leg) / ahead.cross(leg);
            let abreast = (self.points[bend] - from).dot(ahead);
            improved |= [meeting, abreast]
                .into_iter()
                .any(|reach| self.replace(bend, 1, Some(from + ahead * reach)));
        }
        improved
    }

    /// Steps along and across both legs, by ever finer steps.
    fn nudge(&mut self, at: usize) -> bool {
        let mut step = self.points[at]
            .distance(self.points[at - 1])
            .min(self.points[at].distance(self.points[at + 1]))
            / 4.0;
        let mut moved = false;
        for _ in 0..MAX_STEPS {
            if step * self.timing.mm < FINEST_STEP_MM {
                break;
            }
            let here = self.points[at];
            let [back, on] = [at - 1, at + 1].map(|other| (self.points[other] - here).unit());
            let mut ways =
                [back, on, back.left(), on.left()].into_iter().flat_map(|way| [way, -way]);
            if ways.any(|way| self.replace(at, 1, Some(here + way * step))) {
                moved = true;
            } else {
                step /= 2.0;
            }
        }
        moved
    }
}
