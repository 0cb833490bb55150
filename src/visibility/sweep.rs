//! The rotational sweep: a ray turns once round the eye and stops at every end of a segment.
//!
//! The segments that the ray crosses are kept in a balanced tree, nearest first: O(n log n).
//! Segments must meet only at their ends. Ties: ends in one direction make one stop, and a
//! segment in line with the eye hides nothing.
//! Source: de Berg et al., *Computational Geometry*, ch. 15.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::geometry::{Point, Segment, Side, angular_order};

/// The ray at one of its stops. Segments are named by their index.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only a lesson reads `active`"))]
pub(crate) struct Stop<'a> {
    /// The nearest of the ends on the ray.
    pub nearest: Point,
    /// The nearest segment just before the stop.
    pub before: Option<usize>,
    /// The nearest segment that reaches to both sides of the ray.
    pub across: Option<usize>,
    /// The nearest segment just after the stop.
    pub after: Option<usize>,
    active: &'a BTreeSet<Active>,
}

impl Stop<'_> {
    /// The segments that the ray crosses just after the stop, nearest first.
    #[cfg(feature = "cli")]
    pub fn active(&self) -> impl Iterator<Item = usize> {
        self.active.iter().map(|active| active.index)
    }
}

/// A segment that runs counter-clockwise about the eye, which is therefore on its left.
#[derive(Clone, Copy)]
struct Active {
    segment: Segment,
    index: usize,
}

impl Active {
    /// Whether this is nearer than `other`, if `other` lies wholly to one side of it.
    fn order_by_own_line(&self, other: &Self) -> Option<Ordering> {
        match (self.segment.side_of(other.segment.from), self.segment.side_of(other.segment.to)) {
            (Side::Right, Side::Left) | (Side::Left, Side::Right) | (Side::On, Side::On) => None,
            (Side::Right, _) | (_, Side::Right) => Some(Ordering::Less),
            _ => Some(Ordering::Greater),
        }
    }
}

impl Ord for Active {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_either_line = || {
            self.order_by_own_line(other)
                .or_else(|| other.order_by_own_line(self).map(Ordering::reverse))
        };
        (self.index != other.index)
            .then(by_either_line)
            .flatten()
            .unwrap_or(self.index.cmp(&other.index))
    }
}

impl PartialOrd for Active {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Active {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Active {}

#[derive(Clone, Copy)]
enum Change {
    Enter(Active),
    Leave(Active),
    None,
}

/// Turns the ray counter-clockwise from +x, and shows `observe` every stop.
pub(crate) fn sweep(eye: Point, segments: &[Segment], mut observe: impl FnMut(&Stop)) {
    let mut active = BTreeSet::new();
    let mut ends = Vec::with_capacity(2 * segments.len());
    for (index, &given) in segments.iter().enumerate() {
        let segment = match given.side_of(eye) {
            Side::Left => given,
            Side::Right => Segment::new(given.to, given.from),
            Side::On => {
                ends.extend(
                    [given.from, given.to]
                        .into_iter()
                        .filter(|&end| end != eye)
                        .map(|end| (end, Change::None)),
                );
                continue;
            }
        };
        let entry = Active { segment, index };
        ends.extend([(segment.from, Change::Enter(entry)), (segment.to, Change::Leave(entry))]);
        if angular_order(eye, segment.from, segment.to).is_gt() {
            active.insert(entry);
        }
    }
    ends.sort_unstable_by(|a, b| angular_order(eye, a.0, b.0));

    let front = |active: &BTreeSet<Active>| active.first().map(|nearest| nearest.index);
    for ends in ends.chunk_by(|a, b| angular_order(eye, a.0, b.0).is_eq()) {
        let before = front(&active);
        for (_, change) in ends {
            if let Change::Leave(segment) = change {
                active.remove(segment);
            }
        }
        let across = front(&active);
        let mut nearest = ends[0].0;
        for &(end, change) in ends {
            if let Change::Enter(segment) = change {
                active.insert(segment);
            }
            if end.order(nearest) == eye.order(nearest) {
                nearest = end;
            }
        }
        observe(&Stop { nearest, before, across, after: front(&active), active: &active });
    }
}
