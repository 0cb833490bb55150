//! Reading users' files as they are really saved, and writing ours atomically.

mod error;
mod text;
#[cfg(feature = "cli")]
mod write;

pub use error::InputError;
#[cfg(feature = "cli")]
pub(crate) use text::decode;
pub(crate) use text::{closest, decode_in_place, excerpt, printable, read_bytes, read_text};
#[cfg(feature = "cli")]
pub(crate) use write::write_atomically;
