//! Tests of several folders at once that need private parts. The others are in `tests/`.

#[cfg(feature = "cli")]
mod bench;
mod calibration;
mod drawings;
#[cfg(feature = "cli")]
mod firmware;
#[cfg(feature = "cli")]
mod honesty;
#[cfg(feature = "cli")]
mod lived_in;
mod missions;
mod objectives;
mod orders;
mod paths;
#[cfg(feature = "cli")]
mod reliable;
#[cfg(feature = "cli")]
mod surprises;
#[cfg(feature = "cli")]
mod table;
#[cfg(feature = "cli")]
mod tours;
mod typed_rooms;
mod updates;
