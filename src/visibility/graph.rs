//! The whole visibility graph, by triangular expansion.

use super::{Sight, look_from_vertex};
use crate::file::{InputError, InputErrorKind};
use crate::geometry::{Mesh, Point, VertexId};
use crate::map::FreeSpace;

const MAX_EDGES: usize = 3_000_000;

/// The vertices of a free space, and the lines of sight between them.
///
/// Walls count as lines of sight. A line through a third vertex is listed as its two halves.
/// Where obstacles touch in a point, each angle there is a vertex of its own.
///
/// ```
/// use nxtpath::{FreeSpace, Map, VisibilityGraph};
///
/// let map = Map::from_wkt("POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))")?;
/// let graph = VisibilityGraph::new(&FreeSpace::new(&map)?)?;
/// assert_eq!((graph.vertices().len(), graph.edges().len()), (4, 6));
/// # Ok::<(), nxtpath::InputError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct VisibilityGraph {
    vertices: Vec<Point>,
    edges: Vec<[usize; 2]>,
}

impl VisibilityGraph {
    /// O(n²) at worst, and far less among rooms.
    ///
    /// # Errors
    /// If there are more than three million lines of sight.
    pub fn new(space: &FreeSpace) -> Result<Self, InputError> {
        let mut vertices = Vec::new();
        // The horizon of an open plane is no vertex of the map.
        let mut number = |&point: &Point| {
            point.in_range().then(|| {
                vertices.push(point);
                vertices.len() - 1
            })
        };
        let numbers: Vec<_> = space.mesh().points().iter().map(&mut number).collect();
        let edges: Vec<_> = visible_pairs(space.mesh())
            .filter_map(|[from, to]| Some([numbers[from.index()]?, numbers[to.index()]?]))
            .take(MAX_EDGES + 1)
            .collect();
        if edges.len() > MAX_EDGES {
            let cause = format!("the visibility graph has more than {MAX_EDGES} lines");
            return Err(InputError::new(cause, "show it for a smaller map")
                .of_kind(InputErrorKind::LimitExceeded));
        }
        Ok(Self { vertices, edges })
    }

    /// The corners of the free space.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// Each line of sight once, as two indices into the vertices.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }
}

/// Each edge once.
pub(super) fn visible_pairs(mesh: &Mesh) -> impl Iterator<Item = [VertexId; 2]> {
    struct Neighbours(Vec<VertexId>);
    impl Sight for Neighbours {
        fn vertex(&mut self, vertex: VertexId, grazing: bool) {
            self.0.extend((!grazing).then_some(vertex));
        }
    }
    mesh.vertex_ids().flat_map(|from| {
        let mut seen = Neighbours(Vec::new());
        look_from_vertex(mesh, from, &mut seen);
        seen.0.sort_unstable();
        seen.0.dedup();
        seen.0.into_iter().filter(move |&to| from < to).map(move |to| [from, to])
    })
}
