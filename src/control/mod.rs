//! The twin of the brick's navigator: it drives a script with fixes, steering by the filter.
//!
//! Each file here has a twin of the same name in `firmware/`, and both take their numbers from
//! `constants/`. The estimate is in the script's own frame, which starts at 0,0 with heading 0.

mod commands;
mod driving;
mod guarding;
mod hardware;
mod looking;
mod navigator;
mod squaring;
mod steering;

pub(crate) use hardware::Hardware;
pub(crate) use navigator::Navigator;
