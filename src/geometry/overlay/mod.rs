//! The region that is inside some floor and inside no solid, as a mesh.
//!
//! Union crates snap every vertex to an integer grid, which opens seams and closes slits. Here
//! the input's vertices stay as they are, and only the points where edges cross are rounded. The
//! edges are split where they meet, triangulated, and winding numbers are spread over the
//! triangles. O((n + k) log n) for k crossings. A thin wall changes no winding number, but the
//! triangles on its two sides are not neighbours.

mod delaunay;
mod extract;
mod noding;

use std::collections::HashMap;

use spade::Triangulation;
use spade::handles::FixedVertexHandle;

use self::delaunay::Cdt;
use super::{Mesh, Point, Segment, two_faced};

/// How many floors and how many solids cover a point.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
struct Cover {
    floors: i32,
    solids: i32,
    /// Only of a border: whether a thin wall runs along it.
    is_wall: bool,
}

impl Cover {
    const FLOOR: Self = Self { floors: 1, solids: 0, is_wall: false };
    const SOLID: Self = Self { floors: 0, solids: 1, is_wall: false };
    const THIN_WALL: Self = Self { floors: 0, solids: 0, is_wall: true };

    fn plus(self, other: Self) -> Self {
        Self {
            floors: self.floors + other.floors,
            solids: self.solids + other.solids,
            is_wall: self.is_wall || other.is_wall,
        }
    }

    fn negated(self) -> Self {
        Self { floors: -self.floors, solids: -self.solids, ..self }
    }

    fn is_free(self) -> bool {
        self.floors > 0 && self.solids <= 0
    }
}

/// An edge, and how much more cover its left has than its right.
type Border = (Segment, Cover);

/// The edges cross each other more often than the overlay is prepared to follow.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TooTangled;

/// The most crossings that an overlay takes.
pub(crate) const MAX_CROSSINGS: usize = 2_000_000;

/// `floors` and `solids` are the edges of closed rings with their inside on the left.
/// `thin_walls` names the stretches where such edges lie on each other and yet are a wall. It is
/// asked only if some edges do meet, which spares most large maps the search.
pub(crate) fn overlay(
    floors: impl Iterator<Item = Segment>,
    solids: impl Iterator<Item = Segment>,
    thin_walls: impl FnOnce() -> Vec<Segment>,
) -> Result<Mesh, TooTangled> {
    let floors = floors.map(|edge| (edge, Cover::FLOOR));
    build(floors.chain(solids.map(|edge| (edge, Cover::SOLID))).collect(), Box::new(thin_walls))
}

fn build(
    mut borders: Vec<Border>,
    thin_walls: Box<dyn FnOnce() -> Vec<Segment> + '_>,
) -> Result<Mesh, TooTangled> {
    borders.retain(|(edge, _)| edge.from != edge.to);
    // Large maps seldom need splitting, and the triangulation finds out for free.
    let (cdt, steps) = match (!plainly_cross(&borders)).then(|| triangulate(&borders)).flatten() {
        Some(found) => found,
        None => {
            borders.extend(thin_walls().into_iter().map(|wall| (wall, Cover::THIN_WALL)));
            triangulate(&noding::split_where_they_meet(merged(borders))?).ok_or(TooTangled)?
        }
    };
    let free = free_faces(&cdt, &steps);
    match extract::mesh(&cdt, &free, |edge| steps[edge].is_wall) {
        Ok(mesh) => Ok(mesh),
        Err(walls) => {
            let borders = walls.iter().map(|&wall| (wall, Cover::FLOOR)).collect();
            build(borders, Box::new(|| two_faced(&walls)))
        }
    }
}

/// Whether one of a few borders crosses another. Triangulating a hatched drawing only to find that
/// out takes quadratic time.
fn plainly_cross(borders: &[Border]) -> bool {
    const TRIED: usize = 4;
    let span = |edge: &Segment| (edge.to - edge.from).magnitude();
    let edges = || borders.iter().map(|&(edge, _)| edge);
    borders.chunks(borders.len().div_ceil(TRIED).max(1)).any(|chunk| {
        let longest =
            chunk.iter().map(|&(edge, _)| edge).max_by(|a, b| span(a).total_cmp(&span(b)));
        longest.is_some_and(|long| {
            let bounds = long.bounds();
            edges().any(|edge| edge.bounds().overlaps(bounds) && edge.crosses(long))
        })
    })
}

/// Points every border rightwards, and adds up those that coincide. Seams cancel out.
fn merged(mut borders: Vec<Border>) -> Vec<Border> {
    for (edge, cover) in &mut borders {
        if edge.from.order(edge.to).is_gt() {
            (*edge, *cover) = (Segment::new(edge.to, edge.from), cover.negated());
        }
    }
    borders.sort_unstable_by(|(a, _), (b, _)| a.from.order(b.from).then_with(|| a.to.order(b.to)));
    borders.dedup_by(|(edge, cover), (kept, sum)| {
        if edge == kept {
            *sum = sum.plus(*cover);
        }
        edge == kept
    });
    borders.retain(|(edge, cover)| edge.from != edge.to && *cover != Cover::default());
    borders
}

/// The triangulation and each directed edge's step in cover, if borders meet only at their ends.
fn triangulate(borders: &[Border]) -> Option<(Cdt, Vec<Cover>)> {
    let mut points = Vec::with_capacity(borders.len());
    let mut numbers = HashMap::with_capacity(borders.len());
    let mut previous = None;
    let mut number = |point: Point| {
        // Along a ring, each border starts where the last one ended.
        let known = previous.filter(|&(last, _)| last == point).map(|(_, number)| number);
        let number = known.unwrap_or_else(|| *numbers.entry(point.key()).or_insert(points.len()));
        if number == points.len() {
            points.push(point);
        }
        previous = Some((point, number));
        number
    };
    let constraints: Vec<[usize; 2]> =
        borders.iter().map(|(edge, _)| [edge.from, edge.to].map(&mut number)).collect();
    drop(numbers);

    let cdt = delaunay::constrained(&points, &constraints)?;
    let mut steps = vec![Cover::default(); cdt.num_directed_edges()];
    for (ends, &(_, cover)) in constraints.iter().zip(borders) {
        let [from, to] = ends.map(FixedVertexHandle::from_index);
        let edge = cdt.get_edge_from_neighbors(from, to)?;
        // Borders that coincide have to be merged first.
        if std::mem::replace(&mut steps[edge.index()], cover) != Cover::default() {
            return None;
        }
        steps[edge.rev().index()] = cover.negated();
    }
    Some((cdt, steps))
}

/// For each face, whether it belongs to the region.
fn free_faces(cdt: &Cdt, steps: &[Cover]) -> Vec<bool> {
    let mut covers = vec![None; cdt.num_all_faces()];
    covers[cdt.outer_face().index()] = Some(Cover::default());
    let mut entries: Vec<_> =
        cdt.convex_hull().map(|edge| (edge.rev(), Cover::default())).collect();
    while let Some((edge, outside)) = entries.pop() {
        let cover = &mut covers[edge.face().index()];
        if cover.is_none() {
            let inside = *cover.insert(outside.plus(steps[edge.index()]));
            entries.extend([edge.next(), edge.prev()].map(|exit| (exit.rev(), inside)));
        }
    }
    covers.into_iter().map(|cover| cover.is_some_and(Cover::is_free)).collect()
}
