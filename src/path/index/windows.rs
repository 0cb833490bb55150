//! For each triangle, the corners that see into it, and between which bearings.
//!
//! Each cell of a triangle has a bit for each of its windows, so that a query reads only those
//! that may reach its own cell.

use super::Table;
use super::cells::{CELL_COUNT, Cells};
use crate::geometry::{Mesh, Point, TriangleId};
use crate::visibility::{Cone, Port};

/// So few are tested faster than they are filtered.
const FEW_WINDOWS: usize = 12;

#[derive(Debug, Clone, Copy)]
pub(super) struct Window {
    pub port: Port,
    /// The middle of its bearings, and how far they go to each side. Both are rounded.
    pub middle: f32,
    pub spread: f32,
}

#[derive(Debug)]
pub(super) struct Windows {
    pub table: Table<Window>,
    /// By triangle: for each cell in turn, a bit for each window.
    bits: Table<u32>,
}

/// Grows from 0 to 2 with the angle between a port's wall and a direction of its own, and is
/// negative on the wall's other side.
#[inline]
pub(super) fn bearing(port: Port, wall: Point, direction: Point) -> f32 {
    let (along, across) = (wall.dot(direction), wall.cross(direction));
    let size = 1.0 - along / (along.abs() + across.abs());
    size.copysign(if port.is_forward() { across } else { -across }) as f32
}

impl Windows {
    pub fn new(mesh: &Mesh, cones: Table<(Port, Cone)>) -> Self {
        let mut bits = Table { starts: vec![0], items: Vec::new() };
        for triangle in mesh.triangle_ids() {
            let (cells, row) = (Cells::of(mesh.corners(triangle)), cones.row(triangle.index()));
            if row.len() >= FEW_WINDOWS {
                let (first, words) = (bits.items.len(), row.len().div_ceil(32));
                bits.items.resize(first + CELL_COUNT * words, 0);
                for (number, &(port, cone)) in row.iter().enumerate() {
                    for cell in set_bits(cells.touched(mesh, mesh.point(port.vertex()), cone)) {
                        bits.items[first + cell * words + number / 32] |= 1 << (number % 32);
                    }
                }
            }
            bits.starts.push(bits.items.len() as u32);
        }
        let window = |(port, cone): (Port, Cone)| {
            let [a, b] = cone
                .directions(mesh, mesh.point(port.vertex()))
                .map(|way| bearing(port, port.wall(mesh), way).abs());
            Window { port, middle: a.midpoint(b), spread: (a - b).abs() / 2.0 }
        };
        Self {
            table: Table {
                starts: cones.starts,
                items: cones.items.into_iter().map(window).collect(),
            },
            bits,
        }
    }

    /// Names the windows that may hold a point of a triangle.
    #[inline]
    pub fn near(
        &self,
        mesh: &Mesh,
        triangle: TriangleId,
        point: Point,
        mut name: impl FnMut(Window),
    ) {
        let (row, bits) = (self.table.row(triangle.index()), self.bits.row(triangle.index()));
        if bits.is_empty() {
            return row.iter().copied().for_each(name);
        }
        let (words, cell) =
            (bits.len() / CELL_COUNT, Cells::of(mesh.corners(triangle)).holding(point));
        for (pair, windows) in bits[cell * words..][..words].chunks(2).zip(row.chunks(64)) {
            let word = u64::from(pair[0]) | u64::from(pair.get(1).copied().unwrap_or(0)) << 32;
            set_bits(word).for_each(|number| name(windows[number]));
        }
    }
}

#[inline]
fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}
