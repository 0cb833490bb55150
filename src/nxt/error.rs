//! What can go wrong with a brick or its link, and what to do about it.

use std::io;
use std::time::Duration;

use serde::Serialize;

use crate::file::{Hint, InputError, Message};

/// There, a port outlives its pairing, and still opens.
pub(super) const MAC_PAIRING_HELP: &str = "check that the brick is on, with its Bluetooth on. If it is, the port is \
    stale: forget the brick in System Settings, Bluetooth, and pair it again";

/// What sort of failure a [`BrickError`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BrickErrorKind {
    /// The script, the profile or another input cannot be used: see [`BrickError::input`].
    Input,
    /// There is no such brick or port, several match, or it may not be opened.
    Unavailable,
    /// Another program holds the port.
    Busy,
    /// The brick did not answer in time.
    TimedOut,
    /// The link broke.
    Disconnected,
    /// An answer was garbled, or a file did not read back as it was sent.
    Corrupted,
    /// The brick answered a request with an error status.
    Refused,
    /// The brick answers, but its firmware, battery, memory or sensors do not suit the job.
    Unsuitable,
    /// The brick acknowledged the start of a program, but does not run it.
    NotStarted,
    /// The caller stopped the job before the robot moved.
    Cancelled,
}

/// A failure of a brick or of its link.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct BrickError(#[from] pub(crate) Fault);

impl BrickError {
    /// What sort of failure it is.
    pub fn kind(&self) -> BrickErrorKind {
        match self.0 {
            Fault::Input(_) => BrickErrorKind::Input,
            Fault::Unavailable { .. } => BrickErrorKind::Unavailable,
            Fault::Busy { .. } => BrickErrorKind::Busy,
            Fault::Silent { .. } => BrickErrorKind::TimedOut,
            Fault::Broken { .. } => BrickErrorKind::Disconnected,
            Fault::Garbled { .. } | Fault::Mismatch { .. } => BrickErrorKind::Corrupted,
            Fault::Refused { .. } => BrickErrorKind::Refused,
            Fault::Unfit { .. } => BrickErrorKind::Unsuitable,
            Fault::NotStarted => BrickErrorKind::NotStarted,
            Fault::Interrupted => BrickErrorKind::Cancelled,
        }
    }

    /// What is wrong with the input, if the kind is [`BrickErrorKind::Input`].
    pub fn input(&self) -> Option<&InputError> {
        match &self.0 {
            Fault::Input(error) => Some(error),
            _ => None,
        }
    }

    /// The settings that its message and its help name.
    pub fn hints(&self) -> Vec<&Hint> {
        match &self.0 {
            Fault::Input(error) => error.hints(),
            Fault::Unavailable { help, .. } | Fault::Unfit { help, .. } => help.hints().collect(),
            _ => Vec::new(),
        }
    }

    /// The same error, with each setting named as `wording` does.
    #[must_use]
    pub fn worded(self, wording: impl Fn(&Hint) -> String) -> Self {
        Self(match self.0 {
            Fault::Input(error) => Fault::Input(error.worded(wording)),
            Fault::Unavailable { cause, help } => {
                Fault::Unavailable { cause, help: help.worded(wording) }
            }
            Fault::Unfit { cause, help } => Fault::Unfit { cause, help: help.worded(wording) },
            other => other,
        })
    }

    /// What the person beside the robot should try next.
    pub fn help(&self) -> &str {
        match &self.0 {
            Fault::Input(error) => error.help(),
            Fault::Unavailable { help, .. } | Fault::Unfit { help, .. } => help,
            Fault::Busy { .. } => {
                "another nxtpath or NXT tool holds it: close that, or press Ctrl-C in it. To stop \
                 a moving robot now, press the brick's orange button"
            }
            Fault::Silent { port, .. }
                if cfg!(target_os = "macos") && port.starts_with("/dev/") =>
            {
                MAC_PAIRING_HELP
            }
            Fault::Silent { .. } | Fault::Broken { .. } => {
                "check that this is the brick's port and that the brick is on, in range and has \
                 Bluetooth on, then run the command again"
            }
            Fault::Garbled { .. } | Fault::Refused { .. } | Fault::Mismatch { .. } => {
                "run the command again; if it keeps failing, move the brick closer or use USB, \
                 and switch it off and on"
            }
            Fault::NotStarted => {
                "clear any message on the brick's screen with the grey button, or switch the brick \
                 off and on; then run the command again"
            }
            Fault::Interrupted => "run the command again",
        }
    }
}

impl From<InputError> for BrickError {
    fn from(error: InputError) -> Self {
        Self(Fault::Input(error))
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error(transparent)]
    Input(InputError),
    /// The port is missing or forbidden.
    #[error("{cause}")]
    #[cfg_attr(not(feature = "link"), expect(dead_code))]
    Unavailable { cause: String, help: Message },
    #[error("{port} is in use by another program")]
    #[cfg_attr(not(feature = "link"), expect(dead_code))]
    Busy { port: String },
    #[error("the brick on {port} did not answer {request} within {} s", waited.as_secs())]
    Silent { port: String, request: &'static str, waited: Duration },
    #[error("the link to {port} broke: {source}")]
    Broken { port: String, source: io::Error },
    #[error("the answer from {port} to {request} was garbled")]
    Garbled { port: String, request: &'static str },
    #[error("the brick refused {request} with status {status:#04X}")]
    Refused { request: &'static str, status: u8 },
    #[error("{name} does not read back from the brick as it was sent")]
    Mismatch { name: &'static str },
    /// The brick answers, but cannot do the job as it is.
    #[error("{cause}")]
    Unfit { cause: String, help: Message },
    #[error("the brick acknowledged the start of the program, but is not running it")]
    NotStarted,
    #[error("stopped before the robot moved")]
    Interrupted,
}

impl Fault {
    #[cfg(feature = "link")]
    pub fn unavailable(cause: impl Into<String>, help: impl Into<Message>) -> Self {
        Self::Unavailable { cause: cause.into(), help: help.into() }
    }

    pub fn unfit(cause: impl Into<String>, help: impl Into<Message>) -> Self {
        Self::Unfit { cause: cause.into(), help: help.into() }
    }

    pub fn silent_sonar(port: i32) -> Self {
        let help =
            "check its cable at both ends, and that it is in the port that the profile names";
        Self::unfit(format!("the sonar on port {port} does not answer"), help)
    }

    pub fn is_lost_link(&self) -> bool {
        matches!(self, Self::Silent { .. } | Self::Broken { .. })
    }

    /// Whether a bad link can explain it. Telegrams have no checksum, so it explains a refusal.
    pub fn may_pass(&self) -> bool {
        self.is_lost_link()
            || matches!(self, Self::Garbled { .. } | Self::Refused { .. } | Self::Mismatch { .. })
    }
}
