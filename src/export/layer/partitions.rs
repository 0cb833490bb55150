//! The layers that cut the free space into polygons, and the hull.

use super::Layer;
use crate::file::InputError;
use crate::geometry::Bounds;
use crate::map::FreeSpace;

pub(super) fn monotone(space: &FreeSpace) -> Result<Layer, InputError> {
    Ok(Layer::of_polygons(space.monotone_pieces()?))
}

pub(super) fn triangles(space: &FreeSpace) -> Result<Layer, InputError> {
    Ok(Layer::of_polygons(space.triangles()?.into_iter().map(Vec::from).collect()))
}

pub(super) fn delaunay(space: &FreeSpace) -> Result<Layer, InputError> {
    Ok(Layer::of_polygons(space.delaunay_triangles()?.into_iter().map(Vec::from).collect()))
}

pub(super) fn hull(space: &FreeSpace) -> Layer {
    let points = space.hull();
    let polygons = (!points.is_empty()).then(|| points.clone()).into_iter().collect();
    Layer { count: points.len(), polygons, points, ..Layer::default() }
}

pub(super) fn r_pieces(space: &FreeSpace) -> Result<Layer, InputError> {
    Ok(Layer::of_polygons(space.pieces()?.into_iter().map(Bounds::ring).collect()))
}

pub(super) fn cells(space: &FreeSpace) -> Result<Layer, InputError> {
    let (polygons, seen_by) = space.visibility_cells()?.into_iter().unzip();
    Ok(Layer { seen_by, ..Layer::of_polygons(polygons) })
}
