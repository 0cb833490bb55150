//! Cuts a triangle into cells, so that a query skips the windows that miss its own cell.
//!
//! The cells lie between parallels to two of the sides, and one word holds a bit for each. They
//! only filter: wherever rounding could change the answer, the bit is set.

use crate::geometry::{Mesh, Point};
use crate::visibility::Cone;

/// Rows, and cells in the longest row: 55 cells in all.
const STEPS: usize = 10;
/// A triangle whose height is a smaller share of its length is not cut.
const THINNEST: f64 = 1e-6;
/// In cells. Within a triangle that is cut, rounding moves a point by far less.
const ROUNDING_MARGIN: f64 = 1e-6;

pub(super) const CELL_COUNT: usize = row_start(STEPS);
const ALL_CELLS: u64 = (1 << CELL_COUNT) - 1;

pub(super) struct Cells {
    origin: Point,
    /// From one cell to the next in its row, and from one row to the next.
    steps: [Point; 2],
}

const fn row_start(row: usize) -> usize {
    row * (2 * STEPS + 1 - row) / 2
}

impl Cells {
    #[inline]
    pub fn of([a, b, c]: [Point; 3]) -> Self {
        Self { origin: a, steps: [b, c].map(|corner| (corner - a) * (1.0 / STEPS as f64)) }
    }

    /// The number of the cell that holds a point of the triangle.
    #[inline]
    pub fn holding(&self, point: Point) -> usize {
        let ([along, up], offset) = (self.steps, point - self.origin);
        let scale = along.cross(up).recip();
        let row = ((along.cross(offset) * scale) as usize).min(STEPS - 1);
        let column = ((offset.cross(up) * scale) as usize).min(STEPS - 1 - row);
        row_start(row) + column
    }

    /// The bits of the cells that a cone may touch.
    pub fn touched(&self, mesh: &Mesh, eye: Point, cone: Cone) -> u64 {
        let [along, up] = self.steps;
        if along.cross(up) < THINNEST * along.dot(along).max(up.dot(up)) {
            return ALL_CELLS;
        }
        let [right, left] = cone.directions(mesh, eye);
        self.left_of(eye, right) & self.left_of(eye, -left)
    }

    /// The cells that may reach to the left of a line.
    fn left_of(&self, eye: Point, direction: Point) -> u64 {
        let offset = self.origin - eye;
        let [along, up] = self.steps.map(|step| direction.cross(step));
        let size = offset.magnitude()
            + STEPS as f64 * (self.steps[0].magnitude() + self.steps[1].magnitude());
        let margin = ROUNDING_MARGIN * (along.abs() + up.abs())
            + 16.0 * f64::EPSILON * direction.magnitude() * size;
        // How far left of the line the first cell's leftmost corner is.
        let first = direction.cross(offset) + along.max(0.0) + up.max(0.0) + margin;
        let least = first + (STEPS - 1) as f64 * along.min(up).min(0.0);
        if least >= 0.0 {
            return ALL_CELLS;
        }
        // Where the line crosses each row, in cells. A row that it runs along is wholly on one side.
        let per_cell = -along.recip();
        let row_bits = |row: usize| {
            let (start, count) = (first + up * row as f64, STEPS - row);
            let below = |crossing: f64| (1u64 << crossing.min(count as f64).max(0.0) as i32) - 1;
            let bits = match along {
                ..0.0 => below(start * per_cell + 1.0),
                0.0 => below(if start >= 0.0 { f64::INFINITY } else { 0.0 }),
                _ => below(f64::INFINITY) & !below(start * per_cell + 1.0 - ROUNDING_MARGIN),
            };
            bits << row_start(row)
        };
        (0..STEPS).map(row_bits).fold(0, |all, bits| all | bits)
    }
}
