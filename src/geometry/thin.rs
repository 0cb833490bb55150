//! Thin walls: those of no thickness, which have free space on both sides.
//!
//! A ring draws one by running out along a line and back. In a mesh it has two faces, which are
//! the same segment in its two directions, and its free end is a *tip*: a vertex with a full turn.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::{Point, Segment, Side, close_pairs, edges};

/// The stretches along which a ring runs both ways. Exact, in O(n log n).
pub(crate) fn retraced(ring: &[Point]) -> Vec<Segment> {
    let (sides, mut found): (Vec<Segment>, _) = (edges(ring).collect(), Vec::new());
    let _ = close_pairs(&sides, 0.0, |i, j| {
        found.extend(opposed_overlap(sides[i], sides[j]));
        ControlFlow::<()>::Continue(())
    });
    found
}

/// What two segments share, if they lie on one line and run opposite ways.
fn opposed_overlap(a: Segment, b: Segment) -> Option<Segment> {
    let runs_right = |segment: Segment| segment.from.order(segment.to).is_lt();
    if runs_right(a) == runs_right(b) || [b.from, b.to].map(|end| a.side_of(end)) != [Side::On; 2] {
        return None;
    }
    let (a, b) = (a.rightwards(), b.rightwards());
    let from = if a.from.order(b.from).is_lt() { b.from } else { a.from };
    let to = if a.to.order(b.to).is_lt() { a.to } else { b.to };
    from.order(to).is_lt().then_some(Segment::new(from, to))
}

/// Those of a region's `walls` whose reverse is a wall too. Each pair is named once, rightwards.
pub(crate) fn two_faced(walls: &[Segment]) -> Vec<Segment> {
    let (rightward, leftward): (Vec<Segment>, Vec<Segment>) =
        walls.iter().partition(|wall| **wall == wall.rightwards());
    let backs: HashSet<_> = leftward.iter().map(|wall| wall.rightwards().key()).collect();
    rightward.into_iter().filter(|wall| backs.contains(&wall.key())).collect()
}
