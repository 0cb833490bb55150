//! Finds the triangles that hold a point, through a grid that lists those near each cell.

use std::sync::atomic::Ordering;

use super::{Mesh, TriangleId};
use crate::geometry::{Bounds, Point, orientation};

/// The first points are found by a scan: one route does not repay the grid.
const MAX_SCANS: u32 = 4;

/// A point of the region, with the triangles that hold it.
#[derive(Debug, Clone)]
pub(crate) struct Position {
    pub point: Point,
    holders: Holders,
}

#[derive(Debug, Clone)]
enum Holders {
    Inside(TriangleId),
    /// On a side or a corner of each.
    Shared(Vec<TriangleId>),
}

impl Position {
    pub fn triangles(&self) -> &[TriangleId] {
        match &self.holders {
            Holders::Inside(triangle) => std::slice::from_ref(triangle),
            Holders::Shared(triangles) => triangles,
        }
    }

    /// The triangle that holds the point, unless the point is on a side of it.
    pub fn strictly_inside(&self) -> Option<TriangleId> {
        match self.holders {
            Holders::Inside(triangle) => Some(triangle),
            Holders::Shared(_) => None,
        }
    }
}

impl Mesh {
    /// Exact; walls belong to the region.
    pub fn locate(&self, point: Point) -> Option<Position> {
        if self.locator.get().is_none() && self.scans.fetch_add(1, Ordering::Relaxed) < MAX_SCANS {
            // In the order of the grid's lists, so that both give the same position.
            return self
                .locate_among((0..self.triangles.len() as u32).rev().map(TriangleId), point);
        }
        self.locate_among(
            self.locator.get_or_init(|| Locator::new(self)).near(point).iter().copied(),
            point,
        )
    }

    #[inline]
    fn locate_among(
        &self,
        triangles: impl Iterator<Item = TriangleId>,
        point: Point,
    ) -> Option<Position> {
        let mut shared = Vec::new();
        for triangle in triangles {
            let [a, b, c] = self.corners(triangle);
            let least = orientation(a, b, point)
                .min(orientation(b, c, point))
                .min(orientation(c, a, point));
            if least > 0.0 {
                return Some(Position { point, holders: Holders::Inside(triangle) });
            } else if least == 0.0 {
                shared.push(triangle);
            }
        }
        (!shared.is_empty()).then_some(Position { point, holders: Holders::Shared(shared) })
    }

    /// Whether the region meets a position from several sides, as at a pinch or on a thin wall.
    pub fn is_many_sided(&self, position: &Position) -> bool {
        let sides = position.triangles().iter().flat_map(|triangle| triangle.edges());
        let walls = sides.filter(|&side| self.twin(side).is_none()).map(|side| self.segment(side));
        // Each angle round the point has one wall that leaves it.
        walls.filter(|wall| wall.contains(position.point) && wall.to != position.point).count() > 1
    }

    /// Whether a path within the region joins two positions.
    pub fn connects(&self, from: &Position, to: &Position) -> bool {
        let holds_goal = |part| to.triangles().iter().any(|&triangle| self.part(triangle) == part);
        from.triangles().iter().any(|&triangle| holds_goal(self.part(triangle)))
    }
}

/// The outermost cells reach to infinity.
#[derive(Debug)]
pub(super) struct Locator {
    origin: Point,
    cells_per_unit: f64,
    columns: usize,
    rows: usize,
    starts: Vec<u32>,
    listed: Vec<TriangleId>,
}

impl Locator {
    fn new(mesh: &Mesh) -> Self {
        // The frame round an open plane is too far out to spend cells on.
        let near = mesh.points.iter().copied().filter(|point| point.in_range());
        let bounds = Bounds::of(near).unwrap_or(Bounds::at(Point::default()));
        let cells = mesh.triangles.len().max(1) as f64;
        let size = (bounds.width() * bounds.height() / cells).sqrt().max(bounds.extent() / cells);
        let cells_per_unit = if size > 0.0 { size.recip() } else { 1.0 };
        let count = |length: f64| (length * cells_per_unit) as usize + 1;
        let (columns, rows) = (count(bounds.width()), count(bounds.height()));
        let (starts, listed) = (Vec::new(), Vec::new());
        let mut grid = Self { origin: bounds.min, cells_per_unit, columns, rows, starts, listed };

        let mut entries = Vec::new();
        for triangle in mesh.triangle_ids() {
            grid.cover(mesh.corners(triangle), |cell| entries.push((cell as u32, triangle)));
        }
        grid.starts = vec![0; columns * rows + 1];
        entries.iter().for_each(|&(cell, _)| grid.starts[cell as usize] += 1);
        for cell in 1..grid.starts.len() {
            grid.starts[cell] += grid.starts[cell - 1];
        }
        grid.listed = vec![TriangleId(0); entries.len()];
        for (cell, triangle) in entries {
            grid.starts[cell as usize] -= 1;
            grid.listed[grid.starts[cell as usize] as usize] = triangle;
        }
        grid
    }

    fn in_cells(&self, point: Point) -> Point {
        (point - self.origin) * self.cells_per_unit
    }

    fn column(&self, x: f64) -> usize {
        (x as usize).min(self.columns - 1)
    }

    fn row(&self, y: f64) -> usize {
        (y as usize).min(self.rows - 1)
    }

    fn near(&self, point: Point) -> &[TriangleId] {
        let at = self.in_cells(point);
        let cell = self.row(at.y) * self.columns + self.column(at.x);
        &self.listed[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }

    /// Names every cell that a triangle touches, and perhaps a few more.
    fn cover(&self, corners: [Point; 3], mut name: impl FnMut(usize)) {
        let [a, b, c] = corners.map(|corner| self.in_cells(corner));
        let Bounds { min, max } = Bounds::at(a).with(b).with(c);
        let rounding = (1.0 + min.magnitude().max(max.magnitude())) * 16.0 * f64::EPSILON;
        let (first, last) = (self.row(min.y), self.row(max.y));
        for row in first..=last {
            let (mut left, mut right) = (min.x, max.x);
            if last > first + 1 {
                let low = if row == first { min.y } else { row as f64 - rounding };
                let high = if row == last { max.y } else { (row + 1) as f64 + rounding };
                let spans =
                    [(a, b), (b, c), (c, a)].into_iter().filter_map(|side| span(side, low, high));
                (left, right) =
                    spans.flatten().fold((max.x, min.x), |(l, r), x| (l.min(x), r.max(x)));
                (left, right) = (left - rounding, right + rounding);
            }
            (self.column(left)..=self.column(right))
                .for_each(|column| name(row * self.columns + column));
        }
    }
}

/// The x at each end of the piece of a side that lies between two heights.
fn span((p, q): (Point, Point), low: f64, high: f64) -> Option<[f64; 2]> {
    let (p, q) = if p.y <= q.y { (p, q) } else { (q, p) };
    let x_at = |y: f64| p.x + (q.x - p.x) * ((y - p.y) / (q.y - p.y));
    (q.y >= low && p.y <= high).then(|| {
        [if p.y >= low { p.x } else { x_at(low) }, if q.y <= high { q.x } else { x_at(high) }]
    })
}
