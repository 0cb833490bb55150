//! Cuts a region with holes into monotone pieces, and those into triangles, on its own vertices.
//!
//! A level line sweeps downwards and keeps the trapezoids that it crosses, each with the vertex
//! on its top. A cusp is joined to the other vertex of its trapezoid, which leaves pieces that
//! every level line meets once: O(n log n). A stack triangulates each in linear time.
//! Ties: of two level points the left one comes first, so level edges are no special case. No
//! triangle is flat. Only the mesh's rings are read, not its triangles.
//! Source: Lee and Preparata, "Location of a Point in a Planar Subdivision", 1977; Garey, Johnson,
//! Preparata and Tarjan, "Triangulating a Simple Polygon", 1978.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Mesh, Point, Segment, Side, VertexId, angular_order, side};

/// What the sweep line meets at a vertex.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum VertexKind {
    /// The top of a piece.
    Start,
    /// The bottom of a piece.
    End,
    /// A cusp that points up and divides the region below it.
    Split,
    /// A cusp that points down, below which two stretches of the region join.
    Merge,
    /// The wall goes on downwards.
    Regular,
}

/// What [`monotone_pieces`] and [`triangulate_monotone`] tell their observer.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum MonotoneStep {
    /// The sweep line reaches a vertex.
    Reach(Point, VertexKind),
    /// That vertex is joined to one above it, which removes a cusp at either end.
    Diagonal(Segment),
    /// The triangulation takes the next vertex down a piece.
    Take(Point),
    /// That vertex cuts a triangle off, with two from the stack.
    Triangle([Point; 3]),
}

fn sweep_order(a: Point, b: Point) -> Ordering {
    Point::new(-a.y, a.x).order(Point::new(-b.y, b.x))
}

/// A wall that runs downwards, and so is the left side of a trapezoid; or a point to look up.
#[derive(Clone, Copy, PartialEq)]
struct LeftWall(Segment);

impl Eq for LeftWall {}

impl Ord for LeftWall {
    fn cmp(&self, other: &Self) -> Ordering {
        if sweep_order(self.0.from, other.0.from).is_lt() {
            return other.cmp(self).reverse();
        }
        match (other.0.side_of(self.0.from), other.0.side_of(self.0.to)) {
            (Side::Left, _) | (Side::On, Side::Left) => Ordering::Greater,
            (Side::On, Side::On) => Ordering::Equal,
            _ => Ordering::Less,
        }
    }
}

impl PartialOrd for LeftWall {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Whether the walls before and after a vertex run downwards.
fn descents(mesh: &Mesh, vertex: VertexId) -> (bool, bool) {
    let [before, at, after] = mesh.wedge(vertex);
    (sweep_order(before, at).is_lt(), sweep_order(at, after).is_lt())
}

fn kind(mesh: &Mesh, vertex: VertexId) -> VertexKind {
    match (descents(mesh, vertex), mesh.is_reflex(vertex)) {
        ((false, true), false) => VertexKind::Start,
        ((false, true), true) => VertexKind::Split,
        ((true, false), false) => VertexKind::End,
        ((true, false), true) => VertexKind::Merge,
        _ => VertexKind::Regular,
    }
}

/// The pieces, each counter-clockwise.
pub(crate) fn monotone_pieces(
    mesh: &Mesh,
    mut observe: impl FnMut(MonotoneStep),
) -> Vec<Vec<Point>> {
    let mut order: Vec<VertexId> = mesh.vertex_ids().collect();
    order.sort_by(|&a, &b| sweep_order(mesh.point(a), mesh.point(b)));
    let mut tops = BTreeMap::<LeftWall, VertexId>::new();
    let mut exits: Vec<Vec<VertexId>> = mesh.vertex_ids().map(|v| vec![mesh.after(v)]).collect();

    // At a pinch, all walls that end there go before any that start there come.
    for here in order.chunk_by(|&a, &b| mesh.point(a) == mesh.point(b)) {
        let end_wall = |&vertex: &VertexId| {
            let wall = LeftWall(mesh.wall(mesh.before(vertex)));
            descents(mesh, vertex).0.then(|| tops.remove(&wall)).flatten()
        };
        let ended: Vec<Option<VertexId>> = here.iter().map(end_wall).collect();
        for (&vertex, right_top) in here.iter().zip(ended) {
            let (at, own_kind) = (mesh.point(vertex), kind(mesh, vertex));
            observe(MonotoneStep::Reach(at, own_kind));
            let open_to_the_left = matches!(own_kind, VertexKind::Split | VertexKind::Merge)
                || descents(mesh, vertex) == (false, false);
            let left_top = open_to_the_left
                .then(|| tops.range_mut(..LeftWall(Segment::new(at, at))).next_back())
                .flatten()
                .map(|(_, top)| std::mem::replace(top, vertex));
            for top in [left_top, right_top].into_iter().flatten() {
                if own_kind == VertexKind::Split || kind(mesh, top) == VertexKind::Merge {
                    exits[vertex.index()].push(top);
                    exits[top.index()].push(vertex);
                    observe(MonotoneStep::Diagonal(Segment::new(at, mesh.point(top))));
                }
            }
        }
        let starting = here.iter().filter(|&&vertex| descents(mesh, vertex).1);
        tops.extend(starting.map(|&vertex| (LeftWall(mesh.wall(vertex)), vertex)));
    }
    faces(mesh, exits)
}

/// Walks round the faces that each vertex's wall and diagonals bound.
fn faces(mesh: &Mesh, mut exits: Vec<Vec<VertexId>>) -> Vec<Vec<Point>> {
    for (vertex, exits) in mesh.vertex_ids().zip(&mut exits) {
        let [_, at, after] = mesh.wedge(vertex);
        let wraps = |p: Point| angular_order(at, p, after).is_lt();
        exits.sort_by(|&a, &b| {
            let (a, b) = (mesh.point(a), mesh.point(b));
            wraps(a).cmp(&wraps(b)).then_with(|| angular_order(at, a, b))
        });
    }
    let mut walked: Vec<Vec<bool>> = exits.iter().map(|exits| vec![false; exits.len()]).collect();
    let mut faces = Vec::new();
    for first in mesh.vertex_ids() {
        for first_slot in 0..exits[first.index()].len() {
            let (mut vertex, mut slot, mut face) = (first, first_slot, Vec::new());
            while !std::mem::replace(&mut walked[vertex.index()][slot], true) {
                face.push(mesh.point(vertex));
                let next = exits[vertex.index()][slot];
                let onward = &exits[next.index()];
                // Slot 0 is a wall, which is no way back even if it is the other face of this one.
                let back = onward.iter().skip(1).position(|&back| back == vertex);
                slot = back.unwrap_or(onward.len() - 1);
                vertex = next;
            }
            faces.extend((!face.is_empty()).then_some(face));
        }
    }
    faces
}

/// The triangles of one of the [`monotone_pieces`], each counter-clockwise.
pub(crate) fn triangulate_monotone(
    piece: &[Point],
    mut observe: impl FnMut(MonotoneStep),
) -> Vec<[Point; 3]> {
    let count = piece.len();
    let top = (0..count).min_by(|&a, &b| sweep_order(piece[a], piece[b])).unwrap_or(0);
    let (mut left, mut right) = (top + 1, top + count - 1);
    let mut triangles = Vec::with_capacity(count);
    // A chain that bends away from the inside, and whether it is the piece's left one.
    let (mut stack, mut stack_on_left) = (vec![piece[top]], true);
    observe(MonotoneStep::Take(piece[top]));
    while left <= right {
        let is_bottom = left == right;
        let on_left = sweep_order(piece[left % count], piece[right % count]).is_lt();
        let point = piece[if on_left { left } else { right } % count];
        (left, right) = if on_left { (left + 1, right) } else { (left, right - 1) };
        observe(MonotoneStep::Take(point));

        let (previous, opposite) = (stack[stack.len() - 1], is_bottom || on_left != stack_on_left);
        while let [.., upper, lower] = stack[..] {
            let [a, b] = if stack_on_left { [upper, lower] } else { [lower, upper] };
            if !opposite && side(a, b, point) != Side::Left {
                break;
            }
            triangles.push([a, b, point]);
            observe(MonotoneStep::Triangle([a, b, point]));
            stack.pop();
        }
        if opposite {
            stack[0] = previous;
        }
        stack.push(point);
        stack_on_left = on_left;
    }
    triangles
}
