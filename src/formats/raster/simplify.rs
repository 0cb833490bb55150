//! Straightens the staircases of pixel outlines.
//!
//! A corner of the free space is cut off if all that is cut is within a pixel of an obstacle, and
//! no other corner lies in the triangle that is cut. So obstacles only grow, and no passage
//! closes. Each pass takes at most every other corner: O(L log L) for outlines L pixels long.

use crate::map::grid::{Cell, Grid, Region};

pub(super) fn simplify(grid: &Grid, regions: &mut [Region]) {
    let width = grid.width as usize + 1;
    let mut corners = Corners { width, counts: vec![0; width * (grid.height as usize + 1)] };
    regions.iter().flatten().flatten().for_each(|&point| *corners.count(point) += 1);
    for ring in regions.iter_mut().flatten() {
        let mut kept: Vec<usize> = (0..ring.len()).collect();
        while thin_out(ring, &mut kept, &mut corners) {}
        *ring = kept.into_iter().map(|index| ring[index]).collect();
    }
}

/// How many corners of all the outlines lie on each lattice point.
struct Corners {
    width: usize,
    counts: Vec<u8>,
}

impl Corners {
    fn count(&mut self, (x, y): Cell) -> &mut u8 {
        &mut self.counts[y as usize * self.width + x as usize]
    }

    /// Whether none is in or on a counter-clockwise triangle, but for its own three.
    fn spare(&mut self, triangle: [Cell; 3]) -> bool {
        let [a, b, c] = triangle;
        for y in a.1.min(b.1).min(c.1)..=a.1.max(b.1).max(c.1) {
            let (mut low, mut high) =
                (i64::from(a.0.min(b.0).min(c.0)), i64::from(a.0.max(b.0).max(c.0)));
            for (from, to) in [(a, b), (b, c), (c, a)] {
                // On the left of the edge, rise * x is no more than this.
                let (rise, bound) = (i64::from(to.1 - from.1), turn(from, to, (0, y)));
                match rise {
                    1.. => high = high.min(bound.div_euclid(rise)),
                    ..0 => low = low.max(-bound.div_euclid(-rise)),
                    0 => {}
                }
            }
            let mut row = (low..=high).map(|x| (x as i32, y));
            if row.any(|point| *self.count(point) > 0 && !triangle.contains(&point)) {
                return false;
            }
        }
        true
    }
}

/// Twice the signed area of a triangle.
fn turn(a: Cell, b: Cell, c: Cell) -> i64 {
    i64::from(b.0 - a.0) * i64::from(c.1 - a.1) - i64::from(b.1 - a.1) * i64::from(c.0 - a.0)
}

/// Whether `p` is within a pixel of the segment from `a` to `c`.
fn near(a: Cell, c: Cell, p: Cell) -> bool {
    let dot = |from: Cell, u: Cell, v: Cell| {
        i128::from(u.0 - from.0) * i128::from(v.0 - from.0)
            + i128::from(u.1 - from.1) * i128::from(v.1 - from.1)
    };
    match (dot(a, c, p), dot(c, a, p)) {
        (..=0, _) => dot(a, p, p) <= 1,
        (_, ..=0) => dot(c, p, p) <= 1,
        _ => i128::from(turn(a, c, p)).pow(2) < dot(a, c, c),
    }
}

/// Whether all that the chord from `a` to `c` cuts off at a corner of `ring` is within a pixel of
/// the obstacle.
fn cut_is_thin(a: Cell, c: Cell, ring: &[Cell], index: usize) -> bool {
    let [before, at, after] = [ring.len() - 1, 0, 1].map(|by| ring[(index + by) % ring.len()]);
    // The inner corner of a step may be farther off, while the cut hugs its tread and its riser.
    let hugs_step = || {
        let inwards = |own: i32, a: i32, b: i32| own + (a - own).signum() + (b - own).signum();
        let across = (inwards(at.0, before.0, after.0), inwards(at.1, before.1, after.1));
        turn(before, at, after) > 0
            && turn(a, c, across) > 0
            && near(a, c, before)
            && near(a, c, after)
    };
    near(a, c, at) || hugs_step()
}

/// One pass over the `kept` indices of a ring. Says whether it dropped any.
fn thin_out(ring: &[Cell], kept: &mut Vec<usize>, corners: &mut Corners) -> bool {
    let count = kept.len();
    let mut dropped = vec![false; count];
    let mut left = count;
    for at in 0..count {
        let (before, after) = ((at + count - 1) % count, (at + 1) % count);
        let [a, b, c] = [before, at, after].map(|k| ring[kept[k]]);
        if left <= 4 || dropped[before] || dropped[after] || a == c {
            continue;
        }
        let steps = (kept[after] + ring.len() - kept[before]) % ring.len();
        let mut skipped = (1..steps).map(|step| kept[before] + step);
        dropped[at] = match turn(a, b, c) {
            ..0 => false,
            // A corner that another outline touches must stay, or rounding could make them cross.
            0 => *corners.count(b) == 1 && near(a, c, b),
            1.. => {
                cut_is_thin(a, c, ring, kept[at])
                    && skipped.all(|index| cut_is_thin(a, c, ring, index))
                    && corners.spare([a, b, c])
            }
        };
        if dropped[at] {
            *corners.count(b) -= 1;
            left -= 1;
        }
    }
    let mut flags = dropped.into_iter();
    kept.retain(|_| flags.next() == Some(false));
    left < count
}
