//! The r-pieces of an orthogonal polygon: the rectangles that are left when both edges at every
//! reflex vertex are extended until they meet a wall. The tip of a thin wall counts as a wall of no
//! length across it, and so is extended three ways.
//!
//! One sweep finds the level extensions and one the upright ones, in O(n log n); the p pieces are
//! then read off in O(p log n). No coordinate is computed, so all is exact. Holes are allowed.
//! Source: Tomás, Bajuelos and Marques, "On Visibility Problems in the Plane: Solving Minimum
//! Vertex Guard Problems by Successive Approximations".

use std::collections::BTreeMap;

use crate::file::{InputError, InputErrorKind};
use crate::geometry::{Bounds, Mesh, Point};

/// A point as the ranks of its x and y among those of all vertices.
type Ranked = [usize; 2];

/// A wall or an extension, on the line at `level` across its own axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Span {
    level: usize,
    low: usize,
    high: usize,
    /// Only for level spans.
    free_above: bool,
}

/// The pieces from left to right; an error if there are more than `most`.
pub(crate) fn pieces(mesh: &Mesh, most: usize) -> Result<Vec<Bounds>, InputError> {
    let mut walls = mesh.vertex_ids().map(|vertex| mesh.wall(vertex));
    if let Some(wall) = walls.find(|wall| wall.from.x != wall.to.x && wall.from.y != wall.to.y) {
        return Err(InputError::new(
            format!("the map is not orthogonal: its wall from {} to {} slants", wall.from, wall.to),
            "pieces need walls that are all level or upright; the layer triangles suits any map",
        )
        .of_kind(InputErrorKind::Unsuitable));
    }
    let values = [|p: &Point| p.x, |p: &Point| p.y].map(|coordinate| {
        let mut values: Vec<f64> = mesh.points().iter().map(coordinate).collect();
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        values
    });
    let rank =
        |p: Point| [0, 1].map(|axis| values[axis].partition_point(|&v| v < [p.x, p.y][axis]));
    let corners: Vec<([Ranked; 3], bool)> =
        mesh.vertex_ids().map(|v| (mesh.wedge(v).map(rank), mesh.is_reflex(v))).collect();

    let [level, upright] = [0, 1].map(|axis| {
        let mut spans = [walls_along(&corners, axis), extensions(&corners, axis)].concat();
        spans.sort_unstable();
        spans.dedup();
        spans
    });
    let point = |[x, y]: Ranked| Point::new(values[0][x], values[1][y]);
    let found = rectangles(&level, &upright, most).ok_or_else(|| {
        InputError::new(format!("the map has more than {most} pieces"), "crop or simplify it")
            .of_kind(InputErrorKind::LimitExceeded)
    })?;
    Ok(found.into_iter().map(|[min, max]| Bounds { min: point(min), max: point(max) }).collect())
}

fn span(from: Ranked, to: usize, axis: usize, free_above: bool) -> Span {
    Span { level: from[1 - axis], low: from[axis].min(to), high: from[axis].max(to), free_above }
}

fn walls_along(corners: &[([Ranked; 3], bool)], axis: usize) -> Vec<Span> {
    let along = corners.iter().filter(|([_, at, after], _)| at[axis] != after[axis]);
    along.map(|&([_, at, after], _)| span(at, after[axis], axis, at[axis] < after[axis])).collect()
}

/// Sweeps a line that lies along `axis`, with the walls that it touches in a tree.
fn extensions(corners: &[([Ranked; 3], bool)], axis: usize) -> Vec<Span> {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum Event {
        Enter,
        Extend { from: Ranked, forwards: bool },
        Leave,
    }
    let mut events = Vec::new();
    for wall in walls_along(corners, 1 - axis) {
        events
            .extend([(wall.low, Event::Enter, wall.level), (wall.high, Event::Leave, wall.level)]);
    }
    for &([before, at, after], _) in corners.iter().filter(|(_, reflex)| *reflex) {
        let mut add = |event: Event| events.push((at[1 - axis], event, at[axis]));
        let forwards = before[axis].min(after[axis]) < at[axis];
        add(Event::Extend { from: at, forwards });
        let is_tip = before == after;
        if is_tip && before[axis] == at[axis] {
            add(Event::Extend { from: at, forwards: !forwards });
        } else if is_tip {
            add(Event::Enter);
            add(Event::Leave);
        }
    }
    events.sort_unstable();

    let (mut touched, mut found) = (BTreeMap::<usize, u8>::new(), Vec::new());
    for (_, event, at) in events {
        match event {
            Event::Enter => *touched.entry(at).or_default() += 1,
            Event::Leave => {
                if let Some(count @ 2..) = touched.remove(&at) {
                    touched.insert(at, count - 1);
                }
            }
            Event::Extend { from, forwards } => {
                let hit = match forwards {
                    true => touched.range(at + 1..).next(),
                    false => touched.range(..at).next_back(),
                };
                found.extend(hit.map(|(&to, _)| span(from, to, axis, true)));
            }
        }
    }
    found
}

/// Each upright span ends the pieces on its left and begins those on its right.
fn rectangles(level: &[Span], upright: &[Span], most: usize) -> Option<Vec<[Ranked; 2]>> {
    let mut changes: Vec<(usize, bool, Span)> =
        level.iter().flat_map(|&span| [(span.low, true, span), (span.high, false, span)]).collect();
    changes.sort_unstable();
    let mut changes = changes.into_iter().peekable();
    let mut free_above = BTreeMap::<usize, bool>::new();
    let (mut left_sides, mut found) = (BTreeMap::<usize, usize>::new(), Vec::new());
    for cuts in upright.chunk_by(|a, b| a.level == b.level) {
        let x = cuts[0].level;
        for cut in cuts {
            while let Some((&bottom, &left)) = left_sides.range(cut.low..cut.high).next() {
                left_sides.remove(&bottom);
                let top = free_above.range(bottom + 1..).next();
                found.extend(top.map(|(&top, _)| [[left, bottom], [x, top]]));
            }
        }
        while let Some((_, begins, span)) = changes.next_if(|change| change.0 <= x) {
            match begins {
                true => free_above.insert(span.level, span.free_above),
                false => free_above.remove(&span.level),
            };
        }
        let crossed = cuts.iter().flat_map(|cut| free_above.range(cut.low..cut.high));
        left_sides.extend(crossed.filter(|(_, free)| **free).map(|(&bottom, _)| (bottom, x)));
        if found.len() > most {
            return None;
        }
    }
    Some(found)
}
