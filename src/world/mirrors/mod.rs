//! Real echoes: walls are mirrors to sound, and the first echo that is loud enough is heard.
//!
//! This is the image-source method (Allen and Berkley, 1979; Borish, 1984, for any polygon).
//! `loudness` says whether an echo is heard, `reflection` follows the sound over given mirrors,
//! and `candidates` lists the few sequences of mirrors that can matter near one pose.

mod candidates;
mod loudness;
mod reflection;
#[cfg(test)]
mod tests;

pub(super) use candidates::EchoFinder;
