//! A picture's pixels, and the ways from one to its neighbours.

use crate::formats::colour::Colour;

/// A pixel is named by its index, in rows from the bottom up.
pub(in super::super) struct Picture {
    pub width: usize,
    /// As they look on white paper.
    pub pixels: Vec<Colour>,
    /// Whether each is transparent. It may be empty if none is.
    pub is_clear: Vec<bool>,
}

/// Pixels that are joined by their sides or their corners.
pub(super) struct Patch {
    pub pixels: Vec<u32>,
    /// The lower left pixel of the box round them, and that box's width and height.
    pub corner: [usize; 2],
    pub size: [usize; 2],
}

impl Picture {
    pub(super) fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    pub(super) fn is_clear(&self, at: usize) -> bool {
        self.is_clear.get(at).is_some_and(|&is_clear| is_clear)
    }

    /// The pixels so many steps to the right, left, top and bottom, where there are any.
    pub(super) fn around(&self, at: usize, steps: usize) -> [Option<usize>; 4] {
        let (x, rows) = (at % self.width, steps * self.width);
        [
            (x + steps < self.width).then(|| at + steps),
            (x >= steps).then(|| at - steps),
            Some(at + rows).filter(|&above| above < self.pixels.len()),
            at.checked_sub(rows),
        ]
    }

    pub(super) fn moved(&self, at: usize, right: isize, up: isize) -> Option<usize> {
        let x = (at % self.width).checked_add_signed(right).filter(|&x| x < self.width)?;
        let y = (at / self.width).checked_add_signed(up).filter(|&y| y < self.height())?;
        Some(y * self.width + x)
    }

    pub(super) fn square(&self, at: usize, reach: usize) -> impl Iterator<Item = usize> + use<> {
        let (x, y, width) = (at % self.width, at / self.width, self.width);
        let rows = y.saturating_sub(reach)..(y + reach + 1).min(self.height());
        rows.flat_map(move |y| {
            y * width + x.saturating_sub(reach)..y * width + (x + reach + 1).min(width)
        })
    }

    /// The pixels along its four edges.
    pub(super) fn rim(&self) -> impl Iterator<Item = usize> {
        let (width, count) = (self.width, self.pixels.len());
        let sides = (0..count).step_by(width).flat_map(move |first| [first, first + width - 1]);
        (0..width).chain(count - width..count).chain(sides)
    }

    /// The pixels that are reached from `starts` by sides, through those that `is_open` accepts.
    pub(super) fn flood(
        &self,
        starts: impl Iterator<Item = usize>,
        is_open: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let mut reached = vec![false; self.pixels.len()];
        let mut waiting: std::collections::VecDeque<usize> = starts.collect();
        while let Some(at) = waiting.pop_front() {
            if !reached[at] && is_open(at) {
                reached[at] = true;
                waiting.extend(
                    self.around(at, 1).into_iter().flatten().filter(|&next| !reached[next]),
                );
            }
        }
        reached
    }

    /// The patches of the pixels that `mask` marks.
    pub(super) fn patches_of(&self, mask: &[bool]) -> impl Iterator<Item = Patch> {
        let mut left = mask.to_vec();
        (0..mask.len()).filter_map(move |first| {
            std::mem::take(&mut left[first]).then_some(())?;
            let (mut pixels, mut done) = (vec![first as u32], 0);
            let (mut low, mut high) = ([usize::MAX; 2], [0; 2]);
            while let Some(at) = pixels.get(done).map(|&at| at as usize) {
                for (axis, place) in [at % self.width, at / self.width].into_iter().enumerate() {
                    (low[axis], high[axis]) = (low[axis].min(place), high[axis].max(place));
                }
                let joined = self.square(at, 1).filter(|&near| std::mem::take(&mut left[near]));
                pixels.extend(joined.map(|near| near as u32));
                done += 1;
            }
            Some(Patch { pixels, corner: low, size: [0, 1].map(|axis| high[axis] - low[axis] + 1) })
        })
    }
}
