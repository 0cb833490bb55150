//! Telling when a robot waits for its orange button, which an emulated one needs pressed for it.

use crate::follower::Progress;
use crate::motion::Command;
use crate::navigation::{CheckedRun, Event};

/// Remembers the command under way.
#[derive(Default)]
pub(crate) struct ButtonWatch(Option<usize>);

impl ButtonWatch {
    /// Whether the robot has just begun to wait.
    pub fn is_due(&mut self, run: &CheckedRun, event: Event) -> bool {
        match event {
            Event::Progress(&Progress::Driving { command, .. }) => {
                self.0.replace(command) != Some(command)
                    && run.script().commands().get(command) == Some(&Command::Button)
            }
            Event::Began => {
                self.0 = None;
                false
            }
            Event::Progress(_) | Event::Ended(_) => false,
        }
    }
}
