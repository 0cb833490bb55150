//! Reading users' files as they are really saved, writing ours atomically, and saying what is wrong.

mod error;
mod hint;
mod message;
mod text;
#[cfg(feature = "cli")]
mod write;

pub use error::{InputError, InputErrorKind};
pub use hint::{Hint, Setting};
pub(crate) use message::{Message, message};
#[cfg(feature = "cli")]
pub(crate) use text::decode;
pub(crate) use text::{closest, decode_in_place, excerpt, printable, read_bytes, read_text};
#[cfg(feature = "cli")]
pub(crate) use write::write_atomically;
