//! What every corner of the map sees of every tile, and the cells that this cuts the tiles into.

use super::tiling::{Cone, Corner, Sides, Tiling};
use super::{Limit, pieces};
use crate::file::{InputError, InputErrorKind};
use crate::geometry::{Cell, Mesh, Point, VertexId};

/// About 500 MB.
const MAX_VIEWS: usize = 40_000_000;
const MAX_CELLS: usize = 500_000;

/// One corner sees what one cone holds of a tile.
#[derive(Debug, Clone, Copy)]
pub(super) struct View {
    pub corner: u32,
    pub cone: Cone,
}

pub(super) struct Views {
    pub tiling: Tiling,
    pub corners: Vec<Corner>,
    /// For each tile, in the order of the corners.
    pub of_tile: Vec<Vec<View>>,
}

/// The map's corners in [`Point::order`], and the number of each vertex's corner. The vertices of
/// a pinch are one corner, unless a thin wall parts them: nobody stands on both sides of that.
pub(super) fn corners(mesh: &Mesh) -> (Vec<Corner>, Vec<u32>) {
    let mut vertices: Vec<VertexId> = mesh.vertex_ids().collect();
    vertices.sort_by(|&a, &b| mesh.point(a).order(mesh.point(b)));
    let (mut corners, mut numbers) = (Vec::new(), vec![0; vertices.len()]);
    for together in vertices.chunk_by(|&a, &b| mesh.point(a) == mesh.point(b)) {
        let are_parted = together.iter().any(|&vertex| mesh.is_thin(mesh.wall(vertex)));
        for (index, &vertex) in together.iter().enumerate() {
            if are_parted || index == 0 {
                corners
                    .push(Corner { at: mesh.point(vertex), angle: are_parted.then_some(vertex) });
            }
            numbers[vertex.index()] = corners.len() as u32 - 1;
        }
    }
    (corners, numbers)
}

impl Views {
    /// None if the limit is reached first, or the views would fill the memory.
    pub fn new(mesh: &Mesh, tiling: Tiling, limit: Limit) -> Option<Self> {
        let (corners, _) = corners(mesh);
        let (mut of_tile, mut count) = (vec![Vec::new(); tiling.len()], 0);
        for ((eye, holders), corner) in corners.iter().zip(tiling.holders(mesh, &corners)).zip(0..)
        {
            tiling.look(eye.at, holders.into_iter(), f64::INFINITY, |tile, cone| {
                of_tile[tile].push(View { corner, cone });
                count += 1;
            });
            if count > MAX_VIEWS || limit.is_reached() {
                return None;
            }
        }
        Some(Self { tiling, corners, of_tile })
    }

    pub fn sides(&self, view: View) -> Sides {
        self.tiling.sides(self.corners[view.corner as usize].at, view.cone)
    }
}

/// The r-pieces, cut into convex cells that are each seen by a fixed set of vertices. Each cell
/// comes with the size of its set.
pub(crate) fn visibility_cells(mesh: &Mesh) -> Result<Vec<(Vec<Point>, usize)>, InputError> {
    let too_many = || {
        let cause = format!("the map has more than {MAX_CELLS} visibility cells");
        InputError::new(cause, "crop or simplify it, or show the layer pieces")
            .of_kind(InputErrorKind::LimitExceeded)
    };
    let tiling = Tiling::of_pieces(mesh, &pieces(mesh, MAX_CELLS)?);
    let views = Views::new(mesh, tiling, Limit::after(std::time::Duration::MAX));
    let views = views.ok_or_else(too_many)?;
    let mut found = Vec::new();
    for (tile, seen) in views.of_tile.iter().enumerate() {
        let mut cells = vec![views.tiling.cell(tile)];
        let cones: Vec<Sides> = seen.iter().map(|&view| views.sides(view)).collect();
        for &line in cones.iter().flat_map(|cone| cone.iter()) {
            cells = cells.into_iter().flat_map(|cell| cell.split(line)).flatten().collect();
            if found.len() + cells.len() > MAX_CELLS {
                return Err(too_many());
            }
        }
        let watchers = |cell: &Cell| cones.iter().filter(|cone| cell.is_within(cone)).count();
        found.extend(cells.iter().map(|cell| (cell.ring(), watchers(cell))));
    }
    Ok(found)
}
