//! Follows a straight line through the mesh, in time proportional to the triangles it crosses.

use std::collections::HashSet;
use std::ops::ControlFlow::{self, Break, Continue};

use super::{EdgeId, Mesh, Position, TriangleId, VertexId};
use crate::geometry::{Point, Side, side};

/// How a line leaves a triangle.
enum Exit {
    Across(EdgeId),
    Through(VertexId),
}

impl Mesh {
    /// Whether the segment from `from` to `to` stays in the region. Exact: it may graze corners
    /// and run along walls, but not pass through a pinch, nor change sides along a thin wall.
    pub fn sees(&self, from: &Position, to: Point) -> bool {
        if self.has_thin_walls() {
            return self.sees_by_either_face(from, to);
        }
        let mut step = self.leave(from.triangles().iter().copied(), from.point, to);
        loop {
            step = match step {
                Break(arrived) => return arrived,
                Continue(Exit::Across(edge)) => self.cross(edge, from.point, to),
                Continue(Exit::Through(vertex)) => {
                    self.leave(self.fan(vertex).map(EdgeId::triangle), self.point(vertex), to)
                }
            };
        }
    }

    /// The same walk, which forks where it can follow either face of a thin wall.
    fn sees_by_either_face(&self, from: &Position, to: Point) -> bool {
        let leave_by = |triangle: TriangleId, at: Point| self.leave([triangle].into_iter(), at, to);
        let mut steps: Vec<_> =
            from.triangles().iter().map(|&triangle| leave_by(triangle, from.point)).collect();
        let mut passed = HashSet::new();
        while let Some(step) = steps.pop() {
            match step {
                Break(true) => return true,
                Continue(Exit::Across(edge)) => steps.push(self.cross(edge, from.point, to)),
                Continue(Exit::Through(vertex)) if passed.insert(vertex) => {
                    let at = self.point(vertex);
                    steps.extend(self.fan(vertex).map(|edge| leave_by(edge.triangle(), at)));
                }
                Break(false) | Continue(Exit::Through(_)) => {}
            }
        }
        false
    }

    /// Sets off from a point that all of `triangles` hold.
    fn leave(
        &self,
        triangles: impl Iterator<Item = TriangleId>,
        from: Point,
        to: Point,
    ) -> ControlFlow<bool, Exit> {
        for triangle in triangles {
            let mut holds_goal = true;
            for edge in triangle.edges() {
                let across = self.segment(edge);
                if across.side_of(to) != Side::Right {
                    continue;
                }
                holds_goal = false;
                if across.side_of(from) == Side::Left {
                    match (side(from, to, across.from), side(from, to, across.to)) {
                        (Side::Right, Side::Left) => return Continue(Exit::Across(edge)),
                        (Side::On, _) => return Continue(Exit::Through(self.origin(edge))),
                        (_, Side::On) => return Continue(Exit::Through(self.origin(edge.next()))),
                        _ => {}
                    }
                }
            }
            if holds_goal {
                return Break(true);
            }
        }
        Break(false)
    }

    #[inline]
    fn cross(&self, edge: EdgeId, from: Point, to: Point) -> ControlFlow<bool, Exit> {
        let Some(entry) = self.twin(edge) else { return Break(false) };
        let apex = self.origin(entry.previous());
        let apex_side = side(from, to, self.point(apex));
        let exit = if apex_side == Side::Left { entry.next() } else { entry.previous() };
        match (self.segment(exit).side_of(to), apex_side) {
            (Side::Left | Side::On, _) => Break(true),
            (Side::Right, Side::On) => Continue(Exit::Through(apex)),
            (Side::Right, _) => Continue(Exit::Across(exit)),
        }
    }
}
