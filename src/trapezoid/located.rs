//! The trapezoidal map as a library user asks for it.

use std::collections::HashMap;

use super::{FreeTrapezoids, TrapezoidId};
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::FreeSpace;

/// A free space cut into trapezoids by a vertical wall through each vertex, with point location.
///
/// Expected cost: O(n log n) to build, O(log n) a query.
///
/// ```
/// use nxtpath::{FreeSpace, Map, Point, TrapezoidalMap};
///
/// let map = Map::from_wkt("POLYGON ((0 0, 4 0, 4 2, 2 2, 2 4, 0 4, 0 0))")?;
/// let trapezoids = TrapezoidalMap::new(&FreeSpace::new(&map)?)?;
/// assert_eq!(trapezoids.trapezoids().len(), 2);
/// let index = trapezoids.locate(Point::new(3.0, 1.0)).unwrap();
/// assert_eq!(trapezoids.trapezoids()[index][0], Point::new(2.0, 0.0));
/// assert_eq!(trapezoids.locate(Point::new(3.0, 3.0)), None);
/// # Ok::<(), nxtpath::InputError>(())
/// ```
#[derive(Debug)]
pub struct TrapezoidalMap {
    free: FreeTrapezoids,
    corners: Vec<[Point; 4]>,
    indices: HashMap<usize, usize>,
}

impl TrapezoidalMap {
    /// An open plane is first cut to a box round its obstacles.
    ///
    /// # Errors
    /// If that cut fails.
    pub fn new(space: &FreeSpace) -> Result<Self, InputError> {
        let free = FreeTrapezoids::new(space.framed(&[])?.as_ref().unwrap_or(space).edges(), 0);
        let corners = free.wide_ids().map(|id| free.corners(id)).collect();
        let indices = free.wide_ids().map(TrapezoidId::index).zip(0..).collect();
        Ok(Self { free, corners, indices })
    }

    /// The corners of each, counter-clockwise from the lower left. In a triangle two coincide.
    pub fn trapezoids(&self) -> &[[Point; 4]] {
        &self.corners
    }

    /// The index of a trapezoid that holds the point; none if it is not free.
    pub fn locate(&self, point: Point) -> Option<usize> {
        let holding = point.in_range().then(|| self.free.holding(point.flushed()))?;
        self.indices.get(&holding.first()?.index()).copied()
    }

    /// Whether both points are free, and a path joins them.
    pub fn connects(&self, from: Point, to: Point) -> bool {
        from.in_range() && to.in_range() && self.free.connects(from.flushed(), to.flushed())
    }
}
