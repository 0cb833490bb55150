//! Tests of several folders at once that need private parts. The others are in `tests/`.

#[cfg(feature = "cli")]
mod firmware;
mod objectives;
mod paths;
