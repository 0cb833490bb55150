//! A map as a grid of solid and free cells, turned to any direction. It serves only to suggest
//! places, and whatever is suggested is then checked on the exact map.

use crate::geometry::{Bounds, Point, Segment};
use crate::map::FreeSpace;

/// In metres: fine enough to tell a door's line from a wall.
const FINEST_CELL: f64 = 0.015;
const MAX_CELLS_ACROSS: f64 = 1400.0;
/// In metres: what the grid shows beyond the map's outermost wall.
const BORDER: f64 = 0.6;

/// A cell is named by its index, row by row. A cell that a wall's edge touches is solid.
pub(super) struct SolidGrid {
    /// The unit vector along a row.
    axis: Point,
    /// The grid's corner, in the turned frame.
    origin: Point,
    /// The side of a cell, and a metre, in the map's units.
    pub cell: f64,
    pub metre: f64,
    pub width: usize,
    pub solid: Vec<bool>,
}

impl SolidGrid {
    pub fn of(space: &FreeSpace, axis: Point, metre: f64) -> Self {
        let turned = |at: Point| at.seen_from(Point::default(), axis);
        let walls: Vec<Segment> =
            space.edges().map(|wall| Segment::new(turned(wall.from), turned(wall.to))).collect();
        let frame = Bounds::of(walls.iter().map(|wall| wall.from))
            .unwrap_or(Bounds::at(Point::default()))
            .padded(BORDER * metre);
        let cell = (FINEST_CELL * metre).max(frame.extent() / MAX_CELLS_ACROSS);
        let [width, height] =
            [frame.width(), frame.height()].map(|side| (side / cell) as usize + 1);
        let mut solid = vec![false; width * height];

        let mut crossings = vec![Vec::new(); height];
        for wall in walls {
            let [from, to] = [wall.from, wall.to].map(|at| (at - frame.min) * cell.recip());
            let steps = (2.0 * from.distance(to)).ceil().max(1.0);
            for at in (0..=steps as u32).map(|step| from.lerp(to, f64::from(step) / steps)) {
                solid[(at.y as usize).min(height - 1) * width + (at.x as usize).min(width - 1)] =
                    true;
            }
            let [first, last] =
                [from.y.min(to.y), from.y.max(to.y)].map(|y| (y - 0.5).ceil() as usize);
            for (row, crossings) in crossings.iter_mut().enumerate().take(last).skip(first) {
                crossings.push(from.lerp(to, (row as f64 + 0.5 - from.y) / (to.y - from.y)).x);
            }
        }
        for (row, mut ends) in solid.chunks_mut(width).zip(crossings) {
            ends.extend([0.0, width as f64]);
            ends.sort_by(f64::total_cmp);
            for stretch in ends.windows(2).skip(usize::from(space.is_open())).step_by(2) {
                let [first, last] =
                    [stretch[0], stretch[1]].map(|x| (x.round() as usize).min(width));
                row[first..last].fill(true);
            }
        }
        Self { axis, origin: frame.min, cell, metre, width, solid }
    }

    pub fn height(&self) -> usize {
        self.solid.len() / self.width
    }

    pub fn index_of(&self, point: Point) -> Option<usize> {
        let at = (point.seen_from(Point::default(), self.axis) - self.origin) * self.cell.recip();
        let is_within =
            (0.0..self.width as f64).contains(&at.x) && (0.0..self.height() as f64).contains(&at.y);
        is_within.then(|| at.y as usize * self.width + at.x as usize)
    }
}

#[cfg(feature = "cli")]
impl SolidGrid {
    /// A length in metres, as a number of cells.
    pub fn cells(&self, metres: f64) -> usize {
        (metres * self.metre / self.cell).round() as usize
    }

    /// The point of the map at a column and a row, which may have fractions.
    pub fn point(&self, x: f64, y: f64) -> Point {
        (self.origin + Point::new(x, y) * self.cell).rotated(self.axis)
    }

    pub fn centre(&self, index: usize) -> Point {
        self.point((index % self.width) as f64 + 0.5, (index / self.width) as f64 + 0.5)
    }

    /// The cells within `reach` of a point, along both axes.
    pub fn cells_near(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> + use<> {
        let at = (point.seen_from(Point::default(), self.axis) - self.origin) * self.cell.recip();
        let (width, reach) = (self.width, reach / self.cell);
        let span = |middle: f64, count: usize| {
            (middle - reach) as usize..((middle + reach) as usize + 1).min(count)
        };
        let columns = span(at.x, width);
        span(at.y, self.height()).flat_map(move |y| columns.clone().map(move |x| y * width + x))
    }

    /// For each cell, the distance in cells to the nearest one that `mask` marks. It is a chamfer
    /// distance, and up to 8% too long.
    pub fn distances(&self, mask: &[bool]) -> Vec<f32> {
        let mut far: Vec<f32> =
            mask.iter().map(|&is_marked| if is_marked { 0.0 } else { f32::MAX }).collect();
        let width = self.width;
        // The second pass runs over the reversed grid, and so looks the other way.
        for _ in 0..2 {
            for at in width..far.len() {
                let (x, below) = (at % width, at - width);
                let mut least = far[at].min(far[below] + 1.0);
                if x > 0 {
                    least =
                        least.min(far[at - 1] + 1.0).min(far[below - 1] + std::f32::consts::SQRT_2);
                }
                if x + 1 < width {
                    least = least.min(far[below + 1] + std::f32::consts::SQRT_2);
                }
                far[at] = least;
            }
            far.reverse();
        }
        far
    }
}
