//! Splits borders until they meet only at their ends.
//!
//! Touches are exact. A crossing is rounded, which tilts its four pieces by a hair and may make
//! new crossings, so the search repeats. Such a new crossing has an end within rounding of it,
//! and is resolved through that end, which adds no point and so settles.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::ops::ControlFlow;

use super::{Border, MAX_CROSSINGS, TooTangled, merged};
use crate::geometry::{Point, Segment, close_pairs, legs, strictly_between};

const MAX_ROUNDS: i32 = 32;

/// What one search found to do. Borders are named by their index.
#[derive(Default)]
struct Repairs {
    cuts: Vec<(usize, Point)>,
    /// Ends that differ by rounding alone, each with the lesser one that replaces it.
    welds: HashMap<[u64; 2], Point>,
    crossings: usize,
}

pub(super) fn split_where_they_meet(mut borders: Vec<Border>) -> Result<Vec<Border>, TooTangled> {
    for round in 0..MAX_ROUNDS {
        let segments: Vec<Segment> = borders.iter().map(|&(segment, _)| segment).collect();
        let mut repairs = Repairs::default();
        let search = close_pairs(&segments, 0.0, |i, j| {
            repairs.note([(i, segments[i]), (j, segments[j])], round);
            if repairs.crossings.max(repairs.cuts.len() / 2) > MAX_CROSSINGS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        if search.is_break() {
            break;
        }
        if round > 0 && repairs.cuts.is_empty() && repairs.welds.is_empty() {
            return Ok(borders);
        }
        borders = repairs.apply(borders);
    }
    Err(TooTangled)
}

impl Repairs {
    fn note(&mut self, [(i, a), (j, b)]: [(usize, Segment); 2], round: i32) {
        let facing = [(i, a, b.from), (i, a, b.to), (j, b, a.from), (j, b, a.to)];
        let touches =
            facing.iter().filter(|&&(_, line, end)| strictly_between(line.from, line.to, end));
        self.cuts.extend(touches.map(|&(index, _, end)| (index, end)));
        let cross = a.crosses(b);
        self.crossings += usize::from(cross);
        // Edges that overlap in a line become one, in the first round, before anything is rounded.
        if round == 0 || !cross {
            return;
        }
        if round > 1 {
            let scale = facing.iter().map(|(_, _, end)| end.magnitude()).fold(0.0, f64::max);
            let reach = scale * f64::EPSILON * 2f64.powi(round);
            let ends = [(a.from, b.from), (a.from, b.to), (a.to, b.from), (a.to, b.to)];
            if let Some((p, q)) = ends.into_iter().find(|(p, q)| p.distance(*q) <= 2.0 * reach) {
                let (kept, replaced) = if p.order(q).is_lt() { (p, q) } else { (q, p) };
                self.welds.insert(replaced.key(), kept);
                return;
            }
            if let Some(&(index, _, end)) =
                facing.iter().find(|(_, line, end)| line.distance_to_point(*end) <= reach)
            {
                self.cuts.push((index, end));
                return;
            }
        }
        self.cuts.extend([i, j].map(|index| (index, a.crossing(b))));
    }

    fn apply(mut self, mut borders: Vec<Border>) -> Vec<Border> {
        self.cuts.sort_unstable_by(|&(i, p), &(j, q)| {
            i.cmp(&j).then_with(|| order_along(borders[i].0, p, q))
        });
        for cuts in self.cuts.chunk_by(|a, b| a.0 == b.0) {
            let (segment, cover) = borders[cuts[0].0];
            let mut chain: Vec<Point> = cuts.iter().map(|&(_, at)| at).collect();
            chain.retain(|&at| at != segment.from && at != segment.to);
            chain.push(segment.to);
            borders[cuts[0].0].0.to = chain[0];
            borders.extend(legs(&chain).map(|piece| (piece, cover)));
        }
        for end in borders.iter_mut().flat_map(|(segment, _)| [&mut segment.from, &mut segment.to])
        {
            while let Some(&kept) = self.welds.get(&end.key()) {
                *end = kept;
            }
        }
        merged(borders)
    }
}

/// Orders points near a rightward segment from its start to its end.
fn order_along(segment: Segment, p: Point, q: Point) -> Ordering {
    let along = segment.to - segment.from;
    let key = |p: Point| {
        let rise = p.y * along.y.signum();
        if along.x >= along.y.abs() { Point::new(p.x, rise) } else { Point::new(rise, p.x) }
    };
    key(p).order(key(q))
}
