//! The walls by the squares that they touch. For a short leg that is quicker than a tree.

use crate::geometry::{Bounds, Segment};

#[derive(Debug)]
pub(super) struct WallGrid {
    frame: Bounds,
    /// A square's side.
    pub size: f64,
    columns: usize,
    starts: Vec<u32>,
    listed: Vec<Segment>,
}

impl WallGrid {
    pub fn new(walls: &[Segment]) -> Option<Self> {
        let frame = Bounds::of(walls.iter().map(|wall| wall.from))?;
        let (count, length) =
            (walls.len() as f64, walls.iter().map(|wall| wall.length()).sum::<f64>());
        let size = (frame.width() * frame.height() / count / 2.0).sqrt().max(length / count / 2.0);
        let [columns, rows] =
            [frame.width(), frame.height()].map(|side| (side / size) as usize + 1);
        let mut grid =
            Self { frame, size, columns, starts: vec![0; columns * rows + 1], listed: Vec::new() };
        let mut entries = Vec::new();
        for (number, wall) in walls.iter().enumerate() {
            let pieces = (wall.length() / size).ceil();
            for piece in (0..pieces as u32).map(f64::from) {
                let [from, to] =
                    [piece, piece + 1.0].map(|step| wall.from.lerp(wall.to, step / pieces));
                let squares = grid.rows(Bounds::at(from).with(to).padded(size / 1024.0)).flatten();
                entries.extend(squares.map(|square| (square, number)));
            }
        }
        entries.sort_unstable();
        entries.dedup();
        entries.iter().for_each(|&(square, _)| grid.starts[square + 1] += 1);
        (1..grid.starts.len()).for_each(|square| grid.starts[square] += grid.starts[square - 1]);
        grid.listed = entries.iter().map(|&(_, number)| walls[number]).collect();
        Some(grid)
    }

    /// The squares that `bounds` touches, row by row.
    #[inline]
    fn rows(&self, bounds: Bounds) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let [[left, low], [right, high]] = [bounds.min, bounds.max].map(|at| {
            <[f64; 2]>::from(self.frame.clamp(at) - self.frame.min)
                .map(|far| (far / self.size) as usize)
        });
        let columns = self.columns;
        (low..=high).map(move |row| row * columns + left..row * columns + right + 1)
    }

    /// The first wall near `bounds` that passes a test.
    #[inline]
    pub fn find(&self, bounds: Bounds, test: impl Fn(Segment) -> bool) -> Option<Segment> {
        self.rows(bounds).find_map(|row| {
            let walls =
                &self.listed[self.starts[row.start] as usize..self.starts[row.end] as usize];
            walls.iter().copied().find(|&wall| test(wall))
        })
    }
}
