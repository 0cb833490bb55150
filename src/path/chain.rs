//! A chain of straight legs.

use crate::geometry::{Point, Side, chain_length, side};

/// Straight legs from a start to a goal, in the map's units.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    points: Vec<Point>,
}

impl Path {
    /// Drops waypoints that repeat or lie exactly in line. `points` must not be empty.
    pub(crate) fn straightened(mut points: Vec<Point>) -> Self {
        let mut kept = 1;
        for next in 1..points.len() {
            while kept > 1 && side(points[kept - 2], points[kept - 1], points[next]) == Side::On {
                kept -= 1;
            }
            if points[next] != points[kept - 1] {
                points[kept] = points[next];
                kept += 1;
            }
        }
        points.truncate(kept);
        if kept == 1 {
            points.push(points[0]);
        }
        Self { points }
    }

    /// Keeps every waypoint but repeats, as a path that doubles back needs.
    pub(crate) fn through(mut points: Vec<Point>) -> Self {
        points.dedup();
        if points.len() == 1 {
            points.push(points[0]);
        }
        Self { points }
    }

    /// The start, each bend, and the goal: always two points or more.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The sum of the legs.
    pub fn length(&self) -> f64 {
        chain_length(&self.points)
    }
}
