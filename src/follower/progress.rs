//! What a caller is told during a run, and how it stops one.

use std::sync::atomic::{AtomicBool, Ordering};

use super::telemetry::Telemetry;
use crate::geometry::{Point, Pose};
use crate::nxt::Fault;

/// What a run is doing now.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// A file is being sent or read back.
    Transferring {
        /// For a person to read, such as "uploading the route".
        what: &'static str,
        /// From 0 to 1.
        fraction: f64,
    },
    /// The robot is on its way.
    Driving {
        /// As it believes, in millimetres from 0,0 with heading 0.
        pose: Pose,
        /// The index of the command under way.
        command: usize,
    },
    /// What a robot that fixes its position makes of it. This follows each [`Self::Driving`].
    #[non_exhaustive]
    Believing {
        /// The 95% radius: the millimetres from its pose within which it is that sure to be.
        doubt: f64,
        /// Where it has just heard something, in the same frame as its pose.
        echo: Option<Point>,
    },
    /// The link has dropped, and the robot carries on.
    Reconnecting,
    /// A measurement from the brick, in the same frame as the pose.
    Telemetry(Telemetry),
}

/// The caller's two lines to a run.
pub(super) struct Caller<'a> {
    pub stop: &'a AtomicBool,
    pub progress: &'a mut dyn FnMut(Progress),
}

impl Caller<'_> {
    pub fn wants_stop(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub fn transferred(
        &mut self,
        what: &'static str,
        done: usize,
        data: &[u8],
    ) -> Result<(), Fault> {
        (self.progress)(Progress::Transferring { what, fraction: done as f64 / data.len() as f64 });
        if self.wants_stop() { Err(Fault::Interrupted) } else { Ok(()) }
    }
}
