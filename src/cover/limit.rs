//! How long a search may go on.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// However short its limit, a patrol has this long to become complete.
const MIN_TIME: Duration = Duration::from_secs(2);

/// When a search for [`Guards`](super::Guards) or a patrol settles for the best that it has.
#[derive(Debug, Clone, Copy)]
pub struct Limit<'a> {
    deadline: Option<Instant>,
    /// When even the work that makes an answer complete is left undone.
    end: Option<Instant>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Limit<'a> {
    /// This long from now.
    pub fn after(time: Duration) -> Self {
        let [deadline, end] =
            [time, time.max(MIN_TIME)].map(|time| Instant::now().checked_add(time));
        Self { deadline, end, cancel: None }
    }

    /// Or as soon as another thread sets `flag`.
    pub fn or_when(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    pub(super) fn is_cancelled(self) -> bool {
        self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub(super) fn is_reached(self) -> bool {
        !self.leaves(Duration::ZERO)
    }

    pub(super) fn leaves(self, time: Duration) -> bool {
        let left = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
        !self.is_cancelled() && self.deadline.is_none_or(|deadline| left(deadline) > time)
    }

    pub(super) fn is_over(self) -> bool {
        self.is_cancelled() || self.end.is_some_and(|end| Instant::now() >= end)
    }

    /// The limit for a step that may take a `share` of the time that is left.
    pub(crate) fn share(self, share: f64) -> Self {
        let now = Instant::now();
        let shorten = |end: Instant| now + end.saturating_duration_since(now).mul_f64(share);
        Self { deadline: self.deadline.map(shorten), end: self.end.map(shorten), ..self }
    }
}
