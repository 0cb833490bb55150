//! The exact predicates behind every geometric decision.
//!
//! They are exact for the values given, whose range is checked when a map is read. A computed
//! crossing is already rounded: decide from the points that define it, not from the crossing.

use std::cmp::Ordering;

use super::Point;

/// Where a point lies as seen along a directed line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    On,
    Right,
}

impl Side {
    #[inline]
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::On => Self::On,
            Self::Right => Self::Left,
        }
    }
}

/// Shewchuk's bound on the rounding error of the plain determinant, rounded up.
const ERROR_BOUND: f64 = 2.0 * f64::EPSILON;

/// Twice the signed area of the triangle. Its sign is exact.
#[inline]
pub(crate) fn orientation(a: Point, b: Point, p: Point) -> f64 {
    let (left, right) = ((b.x - a.x) * (p.y - a.y), (b.y - a.y) * (p.x - a.x));
    let determinant = left - right;
    if determinant.abs() >= ERROR_BOUND * (left.abs() + right.abs()) {
        determinant
    } else {
        adaptive_orientation(a, b, p)
    }
}

#[cold]
fn adaptive_orientation(a: Point, b: Point, p: Point) -> f64 {
    let coord = |Point { x, y }| robust::Coord { x, y };
    robust::orient2d(coord(a), coord(b), coord(p))
}

/// Which side of the line from `a` to `b` the point `p` is on.
#[inline]
pub(crate) fn side(a: Point, b: Point, p: Point) -> Side {
    match orientation(a, b, p) {
        area if area > 0.0 => Side::Left,
        area if area < 0.0 => Side::Right,
        _ => Side::On,
    }
}

/// Whether `p` lies on the segment from `a` to `b` and is neither end.
#[inline]
pub(crate) fn strictly_between(a: Point, b: Point, p: Point) -> bool {
    p != a && a.order(p) == p.order(b) && side(a, b, p) == Side::On
}

/// Orders the directions from `origin` counter-clockwise, starting with +x. Neither point may
/// be the origin.
pub(crate) fn angular_order(origin: Point, a: Point, b: Point) -> Ordering {
    let lower = |p: Point| p.y < origin.y || (p.y == origin.y && p.x < origin.x);
    lower(a).cmp(&lower(b)).then_with(|| match side(origin, a, b) {
        Side::Left => Ordering::Less,
        Side::On => Ordering::Equal,
        Side::Right => Ordering::Greater,
    })
}

/// Whether the angle on the left of the chain is more than a half turn. A chain that turns
/// straight back goes round the tip of a thin wall, which is a full turn.
#[inline]
pub(crate) fn is_reflex([before, corner, after]: [Point; 3]) -> bool {
    before == after || side(before, corner, after) == Side::Right
}

/// Whether the direction from `corner` to `p` is in the closed angle on the left of the chain
/// `before`, `corner`, `after`.
pub(crate) fn in_wedge(wedge @ [before, corner, after]: [Point; 3], p: Point) -> bool {
    let left_of_first = side(before, corner, p) != Side::Right;
    let left_of_second = side(corner, after, p) != Side::Right;
    if is_reflex(wedge) { left_of_first || left_of_second } else { left_of_first && left_of_second }
}

/// Whether that angle lies on the left of the ray to `p`, and whether on its right. Along one of
/// its walls, only one side is open.
pub(crate) fn open_sides(wedge @ [before, corner, after]: [Point; 3], p: Point) -> [bool; 2] {
    let runs_along =
        |end: Point| side(corner, end, p) == Side::On && corner.order(end) == corner.order(p);
    match [runs_along(after), runs_along(before)] {
        [false, false] => [in_wedge(wedge, p); 2],
        sides => sides,
    }
}
