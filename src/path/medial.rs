//! The medial axis: the points that have more than one nearest wall.
//!
//! Walls are cut into pieces that are short beside the room in front of them. The centres of the
//! circles round the Delaunay triangles of those pieces then lie on the axis to within about 1%,
//! and neighbouring triangles give its edges. The widths of passages are exact.

use std::collections::HashMap;

use super::search::Queue;
use crate::file::InputError;
use crate::geometry::{EdgeId, Mesh, Point, Segment, TriangleId};
use crate::map::FreeSpace;

/// The longest piece, as a share of the distance to what faces it.
const PIECE_SHARE: f64 = 0.15;
/// Pieces would shrink without end into every corner. These set the shortest.
const MAX_PIECES: f64 = 60_000.0;
const PIECES_ACROSS_THE_MAP: f64 = 4000.0;
const MAX_ROUNDS: usize = 12;

#[derive(Debug)]
pub(crate) struct MedialAxis {
    /// The free space again, with its walls in pieces.
    sampled: FreeSpace,
}

/// A place along a way through the free space.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Passage {
    pub at: Point,
    /// The radius of the largest disc that gets through.
    pub room: f64,
}

impl MedialAxis {
    /// `space` must be bounded.
    pub fn new(space: &FreeSpace) -> Result<Self, InputError> {
        let perimeter: f64 = space.edges().map(Segment::length).sum();
        let shortest = (perimeter / MAX_PIECES)
            .max(space.bounds().map_or(0.0, |bounds| bounds.extent()) / PIECES_ACROSS_THE_MAP);
        let mut sampled = FreeSpace::within(cut_walls(space.mesh(), shortest))?;
        for _ in 1..MAX_ROUNDS {
            let pieces = cut_walls(sampled.mesh(), shortest);
            if pieces.len() == sampled.mesh().points().len() {
                break;
            }
            sampled = FreeSpace::within(pieces)?;
        }
        Ok(Self { sampled })
    }

    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        let mesh = self.sampled.mesh();
        let sides = mesh.triangle_ids().flat_map(TriangleId::edges);
        let neighbours = sides
            .filter_map(|side| Some([side.triangle(), mesh.twin(side)?.triangle()]))
            .filter(|[a, b]| a < b);
        let edges =
            neighbours.map(|pair| pair.map(|triangle| circumcentre(mesh.corners(triangle))));
        edges.filter(|&[from, to]| from != to && self.sampled.is_clear(Segment::new(from, to), 0.0))
    }

    /// The passages on the way whose narrowest is widest, and so on for each stretch of it.
    pub(crate) fn widest_way(&self, from: Point, to: Point) -> Option<Vec<Passage>> {
        let mesh = self.sampled.mesh();
        let [start, goal] =
            [from, to].map(|end| self.sampled.locate(self.sampled.nearest_free(end)?));
        let (start, goal) = (start?, goal?);
        // Prim's algorithm, widest first. By triangle: whether it is reached, and through which side.
        let mut entries: Vec<Option<Option<EdgeId>>> = vec![None; mesh.triangle_ids().len()];
        let mut queue = Queue::new();
        start.triangles().iter().for_each(|&triangle| queue.push(0.0, (triangle, None)));
        while let Some((_, (triangle, entry))) = queue.pop() {
            if entries[triangle.index()].is_some() {
                continue;
            }
            entries[triangle.index()] = Some(entry);
            if goal.triangles().contains(&triangle) {
                let sides =
                    std::iter::successors(entry, |side| entries[side.triangle().index()].flatten());
                let mut way: Vec<Passage> = sides.map(|side| passage(mesh, side)).collect();
                way.reverse();
                return Some(way);
            }
            for (side, twin) in
                triangle.edges().into_iter().filter_map(|side| Some((side, mesh.twin(side)?)))
            {
                queue.push(passage(mesh, side).room.recip(), (twin.triangle(), Some(side)));
            }
        }
        None
    }
}

/// Narrows a side that spans the free space to where its ends' own walls are nearest.
fn passage(mesh: &Mesh, side: EdgeId) -> Passage {
    let (a, b) = (mesh.origin(side), mesh.origin(side.next()));
    let spans = [(a, b), (b, a)].into_iter().flat_map(|(end, other)| {
        [mesh.before(other), other].map(|wall| {
            Segment::new(mesh.point(end), mesh.wall(wall).nearest_point(mesh.point(end)))
        })
    });
    let narrowest =
        spans.fold(
            mesh.segment(side),
            |least, span| if span.length() < least.length() { span } else { least },
        );
    Passage { at: narrowest.from.lerp(narrowest.to, 0.5), room: narrowest.length() / 2.0 }
}

/// The walls, each in up to four pieces if it is too long for the triangle that stands on it.
fn cut_walls(mesh: &Mesh, shortest: f64) -> Vec<Segment> {
    let sides = mesh.triangle_ids().flat_map(TriangleId::edges);
    let counted = sides.filter(|&side| mesh.twin(side).is_none()).map(|side| {
        let wall = mesh.segment(side);
        let room = wall.distance_to_point(mesh.point(mesh.origin(side.previous())));
        (wall, (wall.length() / (PIECE_SHARE * room).max(shortest)).ceil().clamp(1.0, 4.0) as u32)
    });
    let (thin, ordinary): (Vec<_>, Vec<_>) = counted.partition(|&(wall, _)| mesh.is_thin(wall));
    let mut pieces: Vec<Segment> =
        ordinary.into_iter().flat_map(|(wall, count)| cut(wall, count)).collect();
    // Both faces of a thin wall are cut at the same rounded points, or they would cross.
    let counts: HashMap<_, u32> = thin.iter().map(|&(face, count)| (face.key(), count)).collect();
    for &(face, count) in thin.iter().filter(|(face, _)| *face != face.rightwards()) {
        for piece in cut(face, count.max(counts[&face.rightwards().key()])) {
            pieces.extend([piece, Segment::new(piece.to, piece.from)]);
        }
    }
    pieces
}

fn cut(wall: Segment, count: u32) -> impl Iterator<Item = Segment> {
    let at = move |step: u32| wall.at(f64::from(step) / f64::from(count));
    (0..count).map(move |step| Segment::new(at(step), at(step + 1)))
}

fn circumcentre([a, b, c]: [Point; 3]) -> Point {
    let (u, v) = (b - a, c - a);
    a + (v * u.dot(u) - u * v.dot(v)).left() * (-0.5 / u.cross(v))
}
