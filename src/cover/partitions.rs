//! The ways to cut a free space into polygons, as a library user asks for them.

use super::{pieces, visibility_cells};
use crate::file::InputError;
use crate::geometry::{Bounds, Mesh, Point, convex_hull, monotone_pieces, triangulate_monotone};
use crate::map::FreeSpace;

const MAX_PIECES: usize = 1_000_000;

/// Partitions. Each polygon is counter-clockwise. An open plane is first cut to a box round its
/// obstacles, and it is an error if that fails.
impl FreeSpace {
    /// Polygons on the map's own vertices that every level line meets at most once, in O(n log n).
    pub fn monotone_pieces(&self) -> Result<Vec<Vec<Point>>, InputError> {
        self.bounded(|mesh| monotone_pieces(mesh, |_| {}))
    }

    /// The triangles of the monotone pieces: n + 2h − 2 for a part with n vertices and h holes.
    pub fn triangles(&self) -> Result<Vec<[Point; 3]>, InputError> {
        let pieces = self.monotone_pieces()?;
        Ok(pieces.iter().flat_map(|piece| triangulate_monotone(piece, |_| {})).collect())
    }

    /// The Delaunay triangulation that keeps the walls as edges.
    pub fn delaunay_triangles(&self) -> Result<Vec<[Point; 3]>, InputError> {
        self.bounded(|mesh| mesh.triangle_ids().map(|triangle| mesh.corners(triangle)).collect())
    }

    /// The convex hull of all vertices, which in an open plane is that of the obstacles.
    pub fn hull(&self) -> Vec<Point> {
        convex_hull(self.rings().flatten().copied().collect())
    }

    /// The r-pieces: the rectangles that are left when both walls at each reflex vertex are extended.
    ///
    /// # Errors
    /// If a wall slants, or there are more than a million pieces.
    pub fn pieces(&self) -> Result<Vec<Bounds>, InputError> {
        self.bounded(|mesh| pieces(mesh, MAX_PIECES))?
    }

    /// The pieces, cut into convex cells that a fixed set of vertices sees, each with that set's size.
    ///
    /// # Errors
    /// If a wall slants, or there are more than 500,000 cells.
    pub fn visibility_cells(&self) -> Result<Vec<(Vec<Point>, usize)>, InputError> {
        self.bounded(visibility_cells)?
    }

    fn bounded<T>(&self, cut: impl FnOnce(&Mesh) -> T) -> Result<T, InputError> {
        Ok(cut(self.framed(&[])?.as_ref().unwrap_or(self).mesh()))
    }
}
