//! Triangular expansion: spreads a cone of sight from triangle to triangle.
//!
//! The cost is the number of triangles that cones enter, close to the size of the answer.
//! Ties: cones are closed and never of zero width. A vertex exactly behind a reflex vertex is
//! not reported, since a path to it can be broken at the nearer one.
//! Source: Bungiu, Hemmer, Hershberger, Huang and Kröller, "Efficient Computation of Visibility
//! Polygons", 2014.

use super::Port;
use crate::geometry::{EdgeId, Mesh, Point, Position, Side, TriangleId, VertexId, side};

/// A ray from the eye: through a vertex, or straight away from one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Ray(u32);

impl Ray {
    fn through(vertex: VertexId) -> Self {
        Self(vertex.0 * 2)
    }

    fn away_from(vertex: VertexId) -> Self {
        Self(vertex.0 * 2 + 1)
    }

    #[inline]
    fn vertex(self) -> VertexId {
        VertexId(self.0 / 2)
    }

    #[inline]
    fn points_away(self) -> bool {
        self.0 % 2 == 1
    }

    #[inline]
    fn side_of(self, mesh: &Mesh, eye: Point, point: Point) -> Side {
        let side = side(eye, mesh.point(self.vertex()), point);
        if self.points_away() { side.opposite() } else { side }
    }
}

/// The directions from `right` counter-clockwise to `left`, less than a half turn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cone {
    right: Ray,
    left: Ray,
}

impl Cone {
    pub const ANY: Self = Self { right: Ray(0), left: Ray(0) };

    /// Along its right and its left side, rounded.
    pub fn directions(self, mesh: &Mesh, eye: Point) -> [Point; 2] {
        [self.right, self.left].map(|ray| {
            (mesh.point(ray.vertex()) - eye) * if ray.points_away() { -1.0 } else { 1.0 }
        })
    }

    #[inline]
    pub fn contains(self, mesh: &Mesh, eye: Point, point: Point) -> bool {
        self.right.side_of(mesh, eye, point) != Side::Right
            && self.left.side_of(mesh, eye, point) != Side::Left
    }
}

/// Hears what an expansion finds. Either may be named more than once.
pub(crate) trait Sight {
    /// With `grazing`, the line to the vertex passes another or is the cone's own limit.
    fn vertex(&mut self, vertex: VertexId, grazing: bool);

    /// The part of the triangle within the cone is visible.
    fn triangle(&mut self, _triangle: TriangleId, _cone: Cone) {}
}

impl<F: FnMut(VertexId)> Sight for F {
    fn vertex(&mut self, vertex: VertexId, _grazing: bool) {
        self(vertex);
    }
}

/// Looks all round from a point. The triangles that hold it are not reported.
pub(crate) fn look_from_point(mesh: &Mesh, eye: &Position, sight: &mut impl Sight) {
    let sides = eye.triangles().iter().flat_map(|triangle| triangle.edges());
    look_through(
        mesh,
        eye.point,
        sides.filter(|&edge| mesh.segment(edge).side_of(eye.point) == Side::Left),
        sight,
    );
}

/// Looks into the angle at a vertex. The triangles round it are not reported.
pub(crate) fn look_from_vertex(mesh: &Mesh, eye: VertexId, sight: &mut impl Sight) {
    look_through(mesh, mesh.point(eye), mesh.fan(eye).map(EdgeId::next), sight);
}

fn look_through(
    mesh: &Mesh,
    eye: Point,
    sides: impl Iterator<Item = EdgeId>,
    sight: &mut impl Sight,
) {
    let mut pending = Vec::with_capacity(32);
    for edge in sides {
        let (right, left) = (mesh.origin(edge), mesh.origin(edge.next()));
        sight.vertex(right, false);
        sight.vertex(left, false);
        pending.push((edge, Cone { right: Ray::through(right), left: Ray::through(left) }));
    }
    spread(mesh, eye, pending, sight);
}

/// Looks along the lines that are tangent to a reflex vertex on one side of it.
pub(crate) fn look_from_port(mesh: &Mesh, port: Port, sight: &mut impl Sight) {
    let corner = port.vertex();
    let eye = mesh.point(corner);
    // The port's directions are those on the right of the other wall's line.
    let (line, limit) = if port.is_forward() {
        (mesh.wall(mesh.before(corner)), Ray::away_from(mesh.before(corner)))
    } else {
        (mesh.wall(corner), Ray::away_from(mesh.after(corner)))
    };
    let mut pending = Vec::with_capacity(32);
    for edge in mesh.fan(corner).map(EdgeId::next) {
        let ends = [mesh.origin(edge), mesh.origin(edge.next())]
            .map(|end| (end, line.side_of(mesh.point(end))));
        if ends.iter().any(|&(_, side)| side == Side::Right) {
            let [right, left] = ends.map(|(end, side)| {
                if side == Side::Left {
                    return limit;
                }
                sight.vertex(end, false);
                Ray::through(end)
            });
            sight.triangle(edge.triangle(), Cone { right, left });
            pending.push((edge, Cone { right, left }));
        }
    }
    spread(mesh, eye, pending, sight);
}

/// Follows cones, each about to leave its triangle by the given side, until they meet walls.
fn spread(mesh: &Mesh, eye: Point, mut pending: Vec<(EdgeId, Cone)>, sight: &mut impl Sight) {
    while let Some((mut exit, mut cone)) = pending.pop() {
        while let Some(entry) = mesh.twin(exit) {
            sight.triangle(entry.triangle(), cone);
            let (right_exit, left_exit) = (entry.next(), entry.previous());
            let apex = mesh.origin(left_exit);
            let at = mesh.point(apex);
            let mut graze = |ray: &mut Ray| {
                if ray.points_away() || !mesh.is_reflex(ray.vertex()) {
                    sight.vertex(apex, true);
                    *ray = Ray::through(apex);
                }
            };
            exit = match cone.right.side_of(mesh, eye, at) {
                Side::Right => left_exit,
                Side::On => {
                    graze(&mut cone.right);
                    left_exit
                }
                Side::Left => match cone.left.side_of(mesh, eye, at) {
                    Side::Left => right_exit,
                    Side::On => {
                        graze(&mut cone.left);
                        right_exit
                    }
                    Side::Right => {
                        sight.vertex(apex, false);
                        pending.push((left_exit, Cone { right: Ray::through(apex), ..cone }));
                        cone.left = Ray::through(apex);
                        right_exit
                    }
                },
            };
        }
    }
}
