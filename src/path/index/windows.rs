//! For each triangle, the corners that see into it, and between which bearings.
//!
//! Each cell of a triangle has a bit for each of its windows, so that a query reads only those
//! that may reach its own cell.

use super::Table;
use super::cells::{CELL_COUNT, Cells};
use crate::geometry::{Mesh, Point, TriangleId, VertexId};
use crate::visibility::{Cone, Port, Sight, look_from_port};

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

impl Window {
    pub const ANY: Self = Self { port: Port::both(VertexId(0))[0], middle: 0.0, spread: 0.0 };
}

/// The direction of a port's wall.
#[derive(Debug, Clone, Copy)]
pub(super) struct Wall([f32; 2]);

impl Wall {
    pub fn of(mesh: &Mesh, port: Port) -> Self {
        Self(<[f64; 2]>::from(port.wall(mesh).unit()).map(|part| part as f32))
    }
}

/// Grows from 0 to 2 with the angle between a port's wall and a direction of its own, and is
/// negative on the wall's other side. It jumps only a quarter turn into that side, which no port reaches.
#[inline]
pub(super) fn bearing(port: Port, Wall([x, y]): Wall, direction: Point) -> f32 {
    let wall = Point::new(x.into(), y.into());
    let (along, across) = (wall.dot(direction), wall.cross(direction));
    let size = 1.0 - along / (along.abs() + across.abs());
    let signed = size.copysign(if port.is_forward() { across } else { -across }) as f32;
    if signed < -1.0 { signed + 4.0 } else { signed }
}

/// Puts each cone into the row of its triangle, from the row's end.
struct Filler<'a> {
    port: Port,
    table: &'a mut Table<(Port, Cone)>,
}

impl Sight for Filler<'_> {
    fn vertex(&mut self, _vertex: VertexId, _grazing: bool) {}

    fn triangle(&mut self, triangle: TriangleId, cone: Cone) {
        let start = &mut self.table.starts[triangle.index()];
        *start -= 1;
        self.table.items[*start as usize] = (self.port, cone);
    }
}

impl Windows {
    /// `counts` says how many each triangle has. Looking again is cheaper than to keep and sort them.
    pub fn new(mesh: &Mesh, counts: Vec<u32>) -> Self {
        let mut cones = Table::of_lengths(counts, (Window::ANY.port, Cone::ANY));
        for port in Port::all(mesh).rev() {
            look_from_port(mesh, port, &mut Filler { port, table: &mut cones });
        }
        let words = |row: usize| {
            Some(cones.span(row).len())
                .filter(|&count| count >= FEW_WINDOWS)
                .map_or(0, |count| count.div_ceil(32))
        };
        let size = (0..mesh.triangle_ids().len()).map(words).sum::<usize>() * CELL_COUNT;
        let mut bits = Table { starts: vec![0], items: Vec::with_capacity(size) };
        for triangle in mesh.triangle_ids() {
            let (cells, row) = (Cells::of(mesh.corners(triangle)), cones.row(triangle.index()));
            let (first, words) = (bits.items.len(), words(triangle.index()));
            bits.items.resize(first + CELL_COUNT * words, 0);
            for (word, cones) in row.chunks(32).take(words).enumerate() {
                let mut touched = [0; 32];
                for (touched, &(port, cone)) in touched.iter_mut().zip(cones) {
                    *touched = cells.touched(mesh, mesh.point(port.vertex()), cone);
                }
                transpose(&mut touched);
                for cell in 0..CELL_COUNT {
                    bits.items[first + cell * words + word] =
                        (touched[cell % 32] >> (cell & 32)) as u32;
                }
            }
            bits.starts.push(bits.items.len() as u32);
        }
        let walls: Vec<Wall> =
            mesh.vertex_ids().flat_map(Port::both).map(|port| Wall::of(mesh, port)).collect();
        let window = |(port, cone): (Port, Cone)| {
            let [a, b] = cone
                .directions(mesh, mesh.point(port.vertex()))
                .map(|way| bearing(port, walls[port.index()], way).abs());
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

    /// Puts the windows that may hold a point of a triangle first in `found`, and counts them.
    #[inline]
    pub fn near(
        &self,
        mesh: &Mesh,
        triangle: TriangleId,
        point: Point,
        found: &mut [Window],
    ) -> usize {
        let (row, bits) = (self.table.row(triangle.index()), self.bits.row(triangle.index()));
        if bits.is_empty() {
            found.copy_from_slice(row);
            return row.len();
        }
        let (words, cell) =
            (bits.len() / CELL_COUNT, Cells::of(mesh.corners(triangle)).holding(point));
        let mut count = 0;
        for (pair, windows) in bits[cell * words..][..words].chunks(2).zip(row.chunks(64)) {
            let word = u64::from(pair[0]) | u64::from(pair.get(1).copied().unwrap_or(0)) << 32;
            for number in set_bits(word) {
                found[count] = windows[number];
                count += 1;
            }
        }
        count
    }
}

/// Transposes the two squares of bits that the low and the high halves of the rows make.
fn transpose(rows: &mut [u64; 32]) {
    let mut mask = 0x0000_FFFF_0000_FFFF_u64;
    for step in [16, 8, 4, 2, 1] {
        for block in rows.chunks_exact_mut(2 * step) {
            let (upper, lower) = block.split_at_mut(step);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = (*upper >> step ^ *lower) & mask;
                *upper ^= differing << step;
                *lower ^= differing;
            }
        }
        mask ^= mask << (step / 2);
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
