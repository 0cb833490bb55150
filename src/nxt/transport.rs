//! What a brick is reached through.

use std::io;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use super::BrickError;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    /// A stream of bytes, in which each telegram follows its length.
    Bluetooth,
    /// Packets of one telegram each.
    Usb,
}

/// Moves bytes and keeps the time. All framing and every time limit lie above it.
pub(crate) trait Transport: Send {
    fn medium(&self) -> Medium;

    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// The next bytes or packet; nothing if none came within `timeout`.
    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>>;

    /// Hangs up, which discards whatever is on its way.
    fn close(&mut self);

    /// Hangs up, as thoroughly as the link allows.
    fn reset(&mut self) {
        self.close();
    }

    fn reopen(&mut self) -> Result<(), BrickError>;

    /// The time since some fixed moment, by the clock that the brick lives on.
    fn now(&self) -> Duration {
        static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
        EPOCH.elapsed()
    }

    fn sleep(&mut self, time: Duration) {
        std::thread::sleep(time);
    }
}
