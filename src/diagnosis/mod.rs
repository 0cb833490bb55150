//! Why an imported drawing gives no route, and what would.
//!
//! Whoever asks for a route has said that its points are floor, and that they are joined. `choice`
//! picks the reading of the file in which that is so. Where there is none, `suggestion` looks for
//! settings that the user might give, and `opening` for doors that are drawn shut.

mod choice;
#[cfg(feature = "cli")]
mod doorway;
mod journey;
#[cfg(feature = "cli")]
mod names;
#[cfg(feature = "cli")]
mod opening;
mod outdoors;
mod solid_grid;
#[cfg(feature = "cli")]
mod suggestion;

#[cfg(feature = "cli")]
pub(crate) use choice::{Reader, reading_for, warn_of_leaving};
#[cfg(feature = "cli")]
pub(crate) use journey::Journey;
#[cfg(feature = "cli")]
pub(crate) use suggestion::{ImportSuggestion, import_suggestions};
