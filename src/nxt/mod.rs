//! LEGO's side of a brick: links, telegrams, files and sensors. Knows nothing of our follower.

mod brick;
mod directory;
mod error;
mod files;
#[cfg(feature = "link")]
pub(crate) mod link;
mod sensors;
pub(crate) mod telegram;
mod transport;

pub use brick::Brick;
pub(crate) use brick::Firmware;
pub use directory::BrickFile;
pub(crate) use error::Fault;
pub use error::{BrickError, BrickErrorKind};
#[cfg(feature = "cli")]
pub(crate) use files::MAKE_ROOM;
#[cfg(feature = "cli")]
pub(crate) use link::Census;
#[cfg(feature = "link")]
pub use link::Device;
#[cfg(feature = "emulator")]
pub(crate) use transport::{Medium, Transport};
