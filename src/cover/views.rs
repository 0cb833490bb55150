//! What every corner of the map sees of every tile, and the cells that this cuts the tiles into.

use super::tiling::{Cone, Sides, Tiling};
use super::{Limit, pieces};
use crate::file::{InputError, InputErrorKind};
use crate::geometry::{Cell, Mesh, Point};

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
    /// The map's vertices. Those of a pinch are one, which looks into each of its angles.
    pub corners: Vec<Point>,
    /// For each tile, in the order of the corners.
    pub of_tile: Vec<Vec<View>>,
}

/// The distinct vertices, in [`Point::order`].
pub(super) fn corners(mesh: &Mesh) -> Vec<Point> {
    let mut corners = mesh.points().to_vec();
    corners.sort_unstable_by(|a, b| a.order(*b));
    corners.dedup();
    corners
}

impl Views {
    /// None if the limit is reached first, or the views would fill the memory.
    pub fn new(mesh: &Mesh, tiling: Tiling, limit: Limit) -> Option<Self> {
        let corners = corners(mesh);
        let (mut of_tile, mut count) = (vec![Vec::new(); tiling.len()], 0);
        for ((&eye, holders), corner) in corners.iter().zip(tiling.holders(&corners)).zip(0..) {
            tiling.look(eye, holders.into_iter(), f64::INFINITY, |tile, cone| {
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
        self.tiling.sides(self.corners[view.corner as usize], view.cone)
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
    let tiling = Tiling::of_pieces(&pieces(mesh, MAX_CELLS)?);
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
