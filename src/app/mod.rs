//! One function for each thing that a user asks: a typed request in, a typed answer out.
//!
//! Both front ends come through here, so each check is made once and neither can skip it. Knows
//! no terminal and no HTTP.

mod advice;
mod approach;
mod batch;
mod calibrate;
mod drive;
mod ending;
mod finding;
mod fit;
mod import_suggestion;
mod plan;
mod present;
mod remainder;
mod room;
mod sight;
mod simulate;
mod surprise;
mod whereabouts;
mod wording;

pub(crate) use batch::{Answer, Batch};
pub(crate) use calibrate::{
    SETTLED_TRACK, Tape, Test, Unfinished, check_shuttle, emulated_wall, shuttle,
};
pub(crate) use drive::{Run, Unfit};
pub(crate) use ending::mishap;
pub(crate) use fit::Misfit;
pub(crate) use import_suggestion::{
    ImportSuggestion, import_suggestions, import_suggestions_of_file,
};
pub(crate) use plan::{PatrolRequest, Plan, PlanFailure, PlanRequest, Purpose, plan, reachable};
pub(crate) use present::{Exported, coverage, in_words};
pub(crate) use room::{Room, planning_radius};
pub(crate) use sight::{guards, layer, see};
pub(crate) use simulate::SimulationRun;
pub(crate) use surprise::DriveOutcome;
pub(crate) use whereabouts::Whereabouts;
pub(crate) use wording::{as_flag, as_label};
