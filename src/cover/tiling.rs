//! The floor as convex tiles, through which sight spreads as a cone from neighbour to neighbour.
//!
//! The tiles are the mesh's triangles or the r-pieces. A look costs about as much as the tiles
//! that it reaches. Cones run through corners of tiles, so they are exact, and never of no width.

use std::cmp::{Ordering, Reverse};
use std::collections::{BinaryHeap, HashMap};

use crate::geometry::{
    Bounds, Cell, Mesh, Point, Segment, Side, TriangleId, VertexId, edges, in_wedge, side,
};

/// The directions from the eye between two corners of the tiling.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cone {
    right: u32,
    left: u32,
}

impl Cone {
    /// Of a tile that is seen wholly.
    pub const WHOLE: Self = Self { right: u32::MAX, left: u32::MAX };
}

/// A vertex of the map as a place to look from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Corner {
    pub at: Point,
    /// Beside a thin wall it stands in this one angle. Otherwise it looks into all that meet there.
    pub angle: Option<VertexId>,
}

/// The lines of a cone. What is on the left of all of them is inside.
pub(super) struct Sides(Option<[Segment; 2]>);

impl std::ops::Deref for Sides {
    type Target = [Segment];
    fn deref(&self) -> &[Segment] {
        self.0.as_ref().map_or(&[], |lines| lines)
    }
}

#[derive(Debug, Clone, Copy)]
struct Edge {
    ends: [u32; 2],
    neighbour: Option<u32>,
}

#[derive(Debug)]
pub(super) struct Tiling {
    points: Vec<Point>,
    /// The sides of all tiles, tile after tile.
    edges: Vec<Edge>,
    sides_per_tile: usize,
}

impl Tiling {
    /// The tiles are numbered as the triangles are.
    pub fn of_triangles(mesh: &Mesh) -> Self {
        let mut tiling = Self::new(mesh.triangle_ids().map(|triangle| mesh.corners(triangle)), 3);
        let sides = mesh.triangle_ids().flat_map(TriangleId::edges);
        for (edge, side) in tiling.edges.iter_mut().zip(sides) {
            edge.neighbour = mesh.twin(side).map(|twin| twin.triangle().0);
        }
        tiling
    }

    /// For the r-pieces of `mesh`.
    pub fn of_pieces(mesh: &Mesh, pieces: &[Bounds]) -> Self {
        let mut tiling = Self::new(pieces.iter().map(|piece| piece.ring()), 4);
        let owners: HashMap<[u32; 2], u32> =
            tiling.edges.iter().zip(0..).map(|(edge, index)| (edge.ends, index / 4)).collect();
        let is_on_thin_wall = |ends: [u32; 2]| {
            let [from, to] = ends.map(|end| tiling.points[end as usize]);
            let middle = || mesh.locate(from.lerp(to, 0.5));
            mesh.has_thin_walls() && middle().is_some_and(|middle| mesh.is_many_sided(&middle))
        };
        for edge in tiling.edges.iter_mut().filter(|edge| !is_on_thin_wall(edge.ends)) {
            edge.neighbour = owners.get(&[edge.ends[1], edge.ends[0]]).copied();
        }
        tiling
    }

    /// The tiles have no neighbours yet.
    fn new(rings: impl Iterator<Item: AsRef<[Point]>>, sides_per_tile: usize) -> Self {
        let (mut points, mut numbers, mut sides) = (Vec::new(), HashMap::new(), Vec::new());
        let mut number = |point: Point| {
            *numbers.entry(point.key()).or_insert_with(|| {
                points.push(point);
                points.len() as u32 - 1
            })
        };
        for ring in rings {
            sides.extend(edges(ring.as_ref()).map(|edge| [number(edge.from), number(edge.to)]));
        }
        let edge = |ends: [u32; 2]| Edge { ends, neighbour: None };
        Self { points, edges: sides.into_iter().map(edge).collect(), sides_per_tile }
    }

    pub fn len(&self) -> usize {
        self.edges.len() / self.sides_per_tile
    }

    fn point(&self, number: u32) -> Point {
        self.points[number as usize]
    }

    fn edges_of(&self, tile: usize) -> &[Edge] {
        &self.edges[tile * self.sides_per_tile..][..self.sides_per_tile]
    }

    pub fn corners(&self, tile: usize) -> impl Iterator<Item = Point> {
        self.edges_of(tile).iter().map(|edge| self.point(edge.ends[0]))
    }

    pub fn cell(&self, tile: usize) -> Cell {
        Cell::new(&self.corners(tile).collect::<Vec<_>>())
    }

    pub fn sides(&self, eye: Point, cone: Cone) -> Sides {
        Sides((cone != Cone::WHOLE).then(|| {
            [Segment::new(eye, self.point(cone.right)), Segment::new(self.point(cone.left), eye)]
        }))
    }

    /// For each of the map's corners, the tiles that it looks into.
    pub fn holders(&self, mesh: &Mesh, corners: &[Corner]) -> Vec<Vec<usize>> {
        let mut round = HashMap::<_, Vec<usize>>::new();
        for tile in 0..self.len() {
            self.corners(tile).for_each(|at| round.entry(at.key()).or_default().push(tile));
        }
        // A straight angle lies on the side of a piece.
        let scan = |corner: Point| {
            let holds = move |edge: &Edge| {
                Segment::new(self.point(edge.ends[0]), self.point(edge.ends[1])).contains(corner)
            };
            (0..self.len()).filter(move |&tile| self.edges_of(tile).iter().any(holds))
        };
        let holders = |corner: &Corner| match corner.angle {
            None => {
                round.remove(&corner.at.key()).unwrap_or_else(|| scan(corner.at).take(1).collect())
            }
            Some(vertex) if self.sides_per_tile == 3 => {
                mesh.fan(vertex).map(|side| side.triangle().index()).collect()
            }
            Some(vertex) => scan(corner.at)
                .filter(|&tile| in_wedge(mesh.wedge(vertex), self.cell(tile).centre()))
                .collect(),
        };
        corners.iter().map(holders).collect()
    }

    /// Tells `seen` of each tile that is seen from a point in `holders`, and within which cone.
    /// With holes, a tile may be seen through several. Tiles beyond `range` may be left out.
    pub fn look(
        &self,
        eye: Point,
        holders: impl Iterator<Item = usize>,
        range: f64,
        mut seen: impl FnMut(usize, Cone),
    ) {
        let mut pending = Vec::with_capacity(32);
        let mut visit = |tile: usize, cone: Cone, pending: &mut Vec<(usize, Cone)>| {
            let whole = self.pass(eye, tile, cone, range, pending);
            seen(tile, if whole { Cone::WHOLE } else { cone });
        };
        holders.for_each(|tile| visit(tile, Cone::WHOLE, &mut pending));
        if self.sides_per_tile == 3 {
            while let Some((tile, cone)) = pending.pop() {
                visit(tile, cone, &mut pending);
            }
            return;
        }
        // A cone that a piece's corner has split joins up again, if near pieces go first.
        let (mut queue, mut cones) = (BinaryHeap::new(), Vec::<Cone>::new());
        loop {
            let queued = |(tile, cone)| Reverse((self.steps(eye, tile).to_bits(), tile, cone));
            queue.extend(pending.drain(..).map(queued));
            let Some(&Reverse((_, tile, _))) = queue.peek() else { return };
            while queue.peek().is_some_and(|next| next.0.1 == tile) {
                cones.extend(queue.pop().map(|next| next.0.2));
            }
            cones.sort_unstable_by(|a, b| self.turn(eye, a.right, b.right));
            cones.dedup_by(|next, kept| {
                let joins = self.turn(eye, kept.left, next.right).is_eq();
                kept.left = if joins { next.left } else { kept.left };
                joins
            });
            cones.drain(..).for_each(|cone| visit(tile, cone, &mut pending));
        }
    }

    /// Orders two directions that are less than a half turn apart, counter-clockwise.
    #[inline]
    fn turn(&self, eye: Point, a: u32, b: u32) -> Ordering {
        match if a == b { Side::On } else { side(eye, self.point(a), self.point(b)) } {
            Side::Left => Ordering::Less,
            Side::On => Ordering::Equal,
            Side::Right => Ordering::Greater,
        }
    }

    /// The distance along the axes from the eye to a piece.
    fn steps(&self, eye: Point, tile: usize) -> f64 {
        let [min, max] = [0, 2].map(|corner| self.point(self.edges_of(tile)[corner].ends[0]));
        let gap = Bounds { min, max }.clamp(eye) - eye;
        gap.x.abs() + gap.y.abs()
    }

    /// Adds the cones that leave a tile to `onward`, and says whether the tile is seen wholly.
    fn pass(
        &self,
        eye: Point,
        tile: usize,
        cone: Cone,
        range: f64,
        onward: &mut Vec<(usize, Cone)>,
    ) -> bool {
        let mut whole = true;
        for &Edge { ends: [mut right, mut left], neighbour } in self.edges_of(tile) {
            let exit = Segment::new(self.point(right), self.point(left));
            if exit.side_of(eye) != Side::Left {
                continue;
            }
            if cone != Cone::WHOLE && self.turn(eye, right, cone.right).is_lt() {
                (right, whole) = (cone.right, false);
            }
            if cone != Cone::WHOLE && self.turn(eye, cone.left, left).is_lt() {
                (left, whole) = (cone.left, false);
            }
            if let Some(neighbour) = neighbour
                && self.turn(eye, right, left).is_lt()
                && (range.is_infinite() || exit.distance_to_point(eye) < range)
            {
                onward.push((neighbour as usize, Cone { right, left }));
            }
        }
        whole
    }
}
