//! Takes needless turns out of a disc's path.
//!
//! The path bends at each corner of the polygons that stand for arcs. Bends are dropped or
//! joined wherever the new legs keep the disc's distance from the true walls.

use std::cell::Cell;

use crate::geometry::{Point, Segment, chain_length};
use crate::map::FreeSpace;

/// Two bends of at most this much together always become one: half a square corner, and a little.
const HALF_CORNER_DEGREES: f64 = 46.0;
/// What joining those may add to the length, in radii. Bends on one arc add less.
const HALF_CORNER_COST: f64 = 0.05;
/// The share of the path's length that further joins may add.
const SPARE_SHARE: f64 = 0.0025;

pub(crate) fn tidy(space: &FreeSpace, radius: f64, mut points: Vec<Point>) -> Vec<Point> {
    let clear = |from: Point, to: Point| space.is_clear(Segment::new(from, to), radius);
    // What bars a short cut is nearly always the corner that the bend goes round.
    let corner = Cell::new(None::<Segment>);
    let can_skip = |[from, bend, to]: [Point; 3]| {
        let leg = Segment::new(from, to);
        let (abreast, bars) =
            (leg.nearest_point(bend), |wall: &Segment| wall.is_within(radius, leg));
        let beside = || space.wall_within(Segment::new(abreast, abreast), radius).filter(bars);
        corner.set(
            corner.get().filter(bars).or_else(beside).or_else(|| space.wall_within(leg, radius)),
        );
        corner.get().is_none()
    };
    skip_bends(&mut points, can_skip);
    let count = points.len();
    join_bends(
        &mut points,
        clear,
        |join| join.added <= HALF_CORNER_COST * radius && join.degrees() <= HALF_CORNER_DEGREES,
        |_| {},
    );
    let spare = Cell::new(SPARE_SHARE * chain_length(&points));
    join_bends(
        &mut points,
        clear,
        |join| join.added <= spare.get().min(radius),
        |join| spare.set(spare.get() - join.added),
    );
    if points.len() < count {
        skip_bends(&mut points, can_skip);
    }
    points
}

/// Drops each waypoint whose neighbours can be joined directly.
fn skip_bends(points: &mut Vec<Point>, can_skip: impl Fn([Point; 3]) -> bool) {
    let mut at = 1;
    while at + 1 < points.len() {
        if can_skip([points[at - 1], points[at], points[at + 1]]) {
            points.remove(at);
            at = (at - 1).max(1);
        } else {
            at += 1;
        }
    }
}

fn join_bends(
    points: &mut Vec<Point>,
    clear: impl Fn(Point, Point) -> bool,
    worthwhile: impl Fn(&Join) -> bool,
    done: impl Fn(&Join),
) {
    let mut at = 0;
    while let Some(&[before, first, second, after]) = points.get(at..at + 4) {
        match Join::of([before, first, second, after]) {
            // The legs only grow longer, so what is new of them is enough to check.
            Some(join) if worthwhile(&join) && clear(first, join.at) && clear(join.at, second) => {
                points[at + 1] = join.at;
                points.remove(at + 2);
                done(&join);
            }
            _ => at += 1,
        }
    }
}

/// One bend in place of two, where the legs before and after them meet.
pub(crate) struct Join {
    pub at: Point,
    /// The new bend, as a direction.
    turn: Point,
    added: f64,
}

impl Join {
    pub fn degrees(&self) -> f64 {
        self.turn.angle().to_degrees()
    }

    /// None unless both bends go one way, by less than a half turn together.
    pub fn of([before, first, second, after]: [Point; 4]) -> Option<Self> {
        let (arriving, between, leaving) = (first - before, second - first, after - second);
        let turn = arriving.cross(leaving);
        let (ahead, behind) = (between.cross(leaving) / turn, arriving.cross(between) / turn);
        let at = first + arriving * ahead;
        (ahead >= 0.0 && behind >= 0.0 && at.in_range()).then(|| Self {
            at,
            turn: Point::new(arriving.dot(leaving), turn.abs()),
            added: first.distance(at) + at.distance(second) - between.length(),
        })
    }
}
