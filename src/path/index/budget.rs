//! Counts the work of building an index, so that a build which would not repay itself can stop.

/// The most windows, links or labels that an index may have: about 2 GB in all while it is built.
const MAX_ENTRIES: usize = 30_000_000;

/// Why there is no index.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::path) enum GaveUp {
    TooLarge,
    OverBudget,
}

/// The steps of a build, each with its time in comparisons of two labels.
#[derive(Debug, Clone, Copy)]
pub(super) enum Work {
    Comparison = 1,
    Hop = 4,
    Window = 24,
    Visit = 26,
}

/// The time in which a search settles a corner, in the same terms.
const SETTLED_CORNER: u64 = 75;

#[derive(Debug)]
pub(super) struct Budget {
    left: u64,
}

impl Budget {
    /// As much time as a search takes to settle so many corners.
    pub fn of_corners(corners: u64) -> Self {
        Self { left: corners.saturating_mul(SETTLED_CORNER) }
    }

    #[inline]
    pub fn spend(&mut self, work: Work, count: usize) {
        self.left = self.left.saturating_sub(work as u64 * count as u64);
    }

    /// Whether the build may go on with a table of so many `entries`.
    pub fn check(&self, entries: usize) -> Result<(), GaveUp> {
        if entries > MAX_ENTRIES {
            Err(GaveUp::TooLarge)
        } else if self.left == 0 {
            Err(GaveUp::OverBudget)
        } else {
            Ok(())
        }
    }
}
