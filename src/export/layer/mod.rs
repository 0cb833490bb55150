//! The structures behind the answers as plain geometry, for `show` and the studio to draw.

mod partitions;

use serde::{Deserialize, Serialize};

use crate::file::InputError;
use crate::geometry::Point;
use crate::map::FreeSpace;
use crate::path::{MedialAxis, Roadmap};
use crate::trapezoid::{FreeTrapezoids, slab_borders};
use crate::visibility::VisibilityGraph;

const MAX_SEGMENTS: usize = 3_000_000;

/// A structure that a [`Picture`](crate::Picture) can show.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum LayerKind {
    /// The connected parts of the free space
    Free,
    /// A vertical line through every vertex
    Slabs,
    /// The trapezoidal map of the free space
    Trapezoids,
    /// The centres of the trapezoids, joined through their doorways
    Roadmap,
    /// The lines of sight between vertices
    VisibilityGraph,
    /// Pieces that every level line meets at most once
    Monotone,
    /// The triangles of the monotone pieces
    Triangles,
    /// The Delaunay triangulation that keeps the walls
    Delaunay,
    /// The convex hull of all vertices
    Hull,
    /// The rectangles between the extended walls of an orthogonal map
    Pieces,
    /// The pieces, cut by what each vertex sees of them
    VisibilityCells,
    /// The medial axis: the points with more than one nearest wall
    Voronoi,
}

#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Layer {
    /// How many there are of what [`LayerKind::noun`] names.
    pub count: usize,
    pub polygons: Vec<Vec<Point>>,
    /// Rings cut out of the polygons.
    pub holes: Vec<Vec<Point>>,
    pub segments: Vec<[Point; 2]>,
    pub points: Vec<Point>,
    /// For each of the polygons, how many vertices see it. Only visibility cells have this.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub seen_by: Vec<usize>,
}

impl LayerKind {
    /// What the layer counts, for one and for many.
    fn noun(self) -> [&'static str; 2] {
        match self {
            Self::Free => ["part of free space", "parts of free space"],
            Self::Voronoi => ["piece of the medial axis", "pieces of the medial axis"],
            Self::Slabs => ["slab", "slabs"],
            Self::Trapezoids => ["trapezoid", "trapezoids"],
            Self::Roadmap => ["road map edge", "road map edges"],
            Self::VisibilityGraph => ["line of sight", "lines of sight"],
            Self::Monotone => ["monotone piece", "monotone pieces"],
            Self::Triangles => ["triangle", "triangles"],
            Self::Delaunay => ["Delaunay triangle", "Delaunay triangles"],
            Self::Hull => ["corner of the hull", "corners of the hull"],
            Self::Pieces => ["piece", "pieces"],
            Self::VisibilityCells => ["visibility cell", "visibility cells"],
        }
    }
}

impl Layer {
    /// An open plane is cut to a box round its obstacles and `places`.
    pub fn new(
        kind: LayerKind,
        whole: &FreeSpace,
        places: &[Point],
        seed: u64,
    ) -> Result<Self, InputError> {
        let framed = whole.framed(places)?;
        let space = framed.as_ref().unwrap_or(whole);
        Ok(match kind {
            LayerKind::Free => free(space),
            LayerKind::Voronoi => Self::of_segments(MedialAxis::new(space)?.edges())?,
            LayerKind::Slabs => slabs(space),
            LayerKind::Trapezoids => trapezoids(space, seed),
            LayerKind::Monotone => partitions::monotone(space)?,
            LayerKind::Triangles => partitions::triangles(space)?,
            LayerKind::Delaunay => partitions::delaunay(space)?,
            LayerKind::Hull => partitions::hull(whole),
            LayerKind::Pieces => partitions::r_pieces(space)?,
            LayerKind::VisibilityCells => partitions::cells(space)?,
            LayerKind::Roadmap => {
                let roadmap = Roadmap::within(space.edges(), seed);
                Self { points: roadmap.nodes().to_vec(), ..Self::of_segments(roadmap.edges())? }
            }
            LayerKind::VisibilityGraph => {
                let graph = VisibilityGraph::new(whole)?;
                let lines = graph.edges().iter().map(|edge| edge.map(|end| graph.vertices()[end]));
                Self { points: graph.vertices().to_vec(), ..Self::of_segments(lines)? }
            }
        })
    }

    /// The count in words, such as "12 trapezoids".
    pub fn caption(&self, kind: LayerKind) -> String {
        format!("{} {}", self.count, kind.noun()[usize::from(self.count != 1)])
    }

    fn of_polygons(polygons: Vec<Vec<Point>>) -> Self {
        Self { count: polygons.len(), polygons, ..Self::default() }
    }

    fn of_segments(segments: impl Iterator<Item = [Point; 2]>) -> Result<Self, InputError> {
        let segments: Vec<_> = segments.take(MAX_SEGMENTS + 1).collect();
        if segments.len() > MAX_SEGMENTS {
            return Err(InputError::new(
                format!("the layer has more than {MAX_SEGMENTS} lines"),
                "show it for a smaller map",
            ));
        }
        Ok(Self { count: segments.len(), segments, ..Self::default() })
    }
}

fn free(space: &FreeSpace) -> Layer {
    let parts = space.parts();
    let holes = parts.iter().flat_map(|part| part.holes().to_vec()).collect();
    Layer {
        holes,
        ..Layer::of_polygons(parts.iter().map(|part| part.outline().to_vec()).collect())
    }
}

fn slabs(space: &FreeSpace) -> Layer {
    let Some(bounds) = space.bounds() else { return Layer::default() };
    let (low, high) = (bounds.min.y, bounds.max.y);
    let strip = |x: &[f64]| {
        [[x[0], low], [x[1], low], [x[1], high], [x[0], high]].map(Point::from).to_vec()
    };
    Layer::of_polygons(
        slab_borders(space.rings().flatten().copied()).windows(2).map(strip).collect(),
    )
}

/// Leaves out the trapezoids of no width that lie between vertices with one x.
fn trapezoids(space: &FreeSpace, seed: u64) -> Layer {
    let free = FreeTrapezoids::new(space.edges(), seed);
    Layer::of_polygons(free.wide_ids().map(|id| free.corners(id).to_vec()).collect())
}
