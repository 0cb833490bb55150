//! Polygons with holes.

use serde::Serialize;

use super::{Point, Segment, Side, edges, orientation};

/// A polygon with holes. Its inside is on the left of every edge: the outline runs
/// counter-clockwise and the holes clockwise. No ring repeats its first point.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Polygon {
    outline: Vec<Point>,
    holes: Vec<Vec<Point>>,
}

/// Where a point is in relation to a polygon.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Containment {
    Inside,
    OnEdge,
    Outside,
}

impl Polygon {
    /// A polygon from rings that wind either way and may repeat points. A ring must not cross
    /// itself.
    pub fn new(outline: Vec<Point>, holes: Vec<Vec<Point>>) -> Self {
        Self {
            outline: tidied(outline, true),
            holes: holes.into_iter().map(|hole| tidied(hole, false)).collect(),
        }
    }

    /// The outer ring.
    pub fn outline(&self) -> &[Point] {
        &self.outline
    }

    /// The inner rings.
    pub fn holes(&self) -> &[Vec<Point>] {
        &self.holes
    }

    /// The area within the outline, less the holes.
    pub fn area(&self) -> f64 {
        self.rings().map(signed_area).sum()
    }

    /// The outline, then the holes.
    pub(crate) fn rings(&self) -> impl Iterator<Item = &[Point]> + Clone {
        std::iter::once(self.outline()).chain(self.holes.iter().map(Vec::as_slice))
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Point> + Clone {
        self.rings().flatten().copied()
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = Segment> + Clone {
        self.rings().flat_map(edges)
    }

    /// Exact, in linear time.
    pub(crate) fn containment(&self, p: Point) -> Containment {
        match winding_number(self.edges(), p) {
            None => Containment::OnEdge,
            Some(1..) => Containment::Inside,
            Some(_) => Containment::Outside,
        }
    }
}

/// How often closed chains of `edges` wind counter-clockwise round `p`; `None` on an edge.
pub(crate) fn winding_number(edges: impl Iterator<Item = Segment>, p: Point) -> Option<i32> {
    let mut winding = 0;
    for edge in edges {
        if edge.contains(p) {
            return None;
        }
        match (edge.from.y <= p.y, edge.to.y <= p.y) {
            (true, false) if edge.side_of(p) == Side::Left => winding += 1,
            (false, true) if edge.side_of(p) == Side::Right => winding -= 1,
            _ => {}
        }
    }
    Some(winding)
}

/// Positive for a counter-clockwise ring.
pub(crate) fn signed_area(ring: &[Point]) -> f64 {
    edges(ring).map(|edge| orientation(ring[0], edge.from, edge.to)).sum::<f64>() / 2.0
}

fn tidied(mut ring: Vec<Point>, counter_clockwise: bool) -> Vec<Point> {
    ring.iter_mut().for_each(|point| *point = point.flushed());
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    if !ring.is_empty() && (signed_area(&ring) > 0.0) != counter_clockwise {
        ring[1..].reverse();
    }
    ring
}
