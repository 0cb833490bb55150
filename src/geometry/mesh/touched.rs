//! The part of a region that a disc can touch, so that buried detail need not be grown.
//!
//! A disc's centre is in a triangle only if some point of that is a radius from all its corners.
//! From there it bulges through a side at most as far as the circle through that side's ends. What
//! it reaches by next to nothing is left out. That only ever makes the region smaller, so it needs
//! no exact arithmetic. About O(n).

use super::{EdgeId, Mesh, TriangleId};
use crate::geometry::{Point, Segment};

/// As a share of the radius.
const MIN_BULGE: f64 = 1.0 / 512.0;

impl Mesh {
    /// Whether the disc can touch each triangle.
    fn touched(&self, radius: f64) -> Vec<bool> {
        let is_roomy: Vec<bool> =
            self.triangle_ids().map(|triangle| reach(self.corners(triangle)) >= radius).collect();
        let (mut touched, mut pressed) = (is_roomy.clone(), vec![false; 4 * is_roomy.len()]);
        let roomy = self.triangle_ids().filter(|triangle| is_roomy[triangle.index()]);
        // Sides, each with the disc's centre if it came through an earlier one and met no corner.
        let mut waiting: Vec<(EdgeId, Option<Point>)> =
            roomy.flat_map(TriangleId::edges).map(|side| (side, None)).collect();
        while let Some((side, centre)) = waiting.pop() {
            let Some(twin) = self.twin(side).filter(|twin| !is_roomy[twin.triangle().index()])
            else {
                continue;
            };
            if centre.is_none() && std::mem::replace(&mut pressed[side.0 as usize], true) {
                continue;
            }
            let line @ Segment { from, to } = self.segment(side);
            let back = (radius * radius - (line.length() / 2.0).powi(2)).max(0.0).sqrt();
            let centre = centre.unwrap_or(from.lerp(to, 0.5) + (to - from).unit().left() * back);
            if line.distance_to_point(centre) < radius * (1.0 - MIN_BULGE) {
                touched[twin.triangle().index()] = true;
                let is_stopped =
                    self.point(self.origin(twin.previous())).distance(centre) <= radius;
                waiting.extend(
                    [twin.next(), twin.previous()]
                        .map(|next| (next, (!is_stopped).then_some(centre))),
                );
            }
        }
        touched
    }

    /// The rings of that part, each with it on the left.
    pub fn touched_by(&self, radius: f64) -> Vec<Vec<Point>> {
        let touched = self.touched(radius);
        let across = |side: EdgeId| self.twin(side).filter(|twin| touched[twin.triangle().index()]);
        let (mut rings, mut seen) = (Vec::new(), vec![false; 4 * touched.len()]);
        for mut side in self
            .triangle_ids()
            .filter(|triangle| touched[triangle.index()])
            .flat_map(TriangleId::edges)
        {
            let mut ring = Vec::new();
            while across(side).is_none() && !std::mem::replace(&mut seen[side.0 as usize], true) {
                ring.push(self.point(self.origin(side)));
                side = side.next();
                while let Some(twin) = across(side) {
                    side = twin.next();
                }
            }
            rings.extend((!ring.is_empty()).then_some(ring));
        }
        rings
    }
}

/// How far a point of the triangle can be from all its corners at most.
fn reach([a, b, c]: [Point; 3]) -> f64 {
    let squares = [b - a, c - b, a - c].map(|side| side.dot(side));
    let longest = squares.into_iter().fold(0.0, f64::max);
    let circumradius =
        (squares[0] * squares[1] * squares[2]).sqrt() / (2.0 * (b - a).cross(c - a).abs());
    let is_acute = 2.0 * longest < squares.iter().sum();
    if is_acute { circumradius } else { longest.sqrt() / 2.0 }
}
