//! One function for each thing that a user asks: a typed request in, a typed answer out.
//!
//! Both front ends come through here, so each check is made once and neither can skip it. Knows
//! no terminal and no HTTP.

mod advice;
mod approach;
mod batch;
mod button;
mod calibrate;
mod doctor;
mod ending;
mod import;
mod present;
mod questions;
mod sight;
mod simulate;
mod wording;

pub(crate) use crate::navigation::{
    Misfit, PatrolRequest, Plan, PlanFailure, PlanRequest, Purpose, Room, plan, planning_radius,
};
pub(crate) use batch::{Answer, Batch};
pub(crate) use button::ButtonWatch;
pub(crate) use calibrate::{
    SETTLED_TRACK, Tape, Test, Unfinished, check_shuttle, emulated_wall, recorded_shuttle, shuttle,
};
pub(crate) use doctor::{Check, Verdict};
pub(crate) use ending::{CLEAR_THE_WAY, GO_ON, mishap, outcome_mishap, stop_name};
pub(crate) use import::{
    ImportSuggestion, chosen_reading, import_suggestions, import_suggestions_of_file,
};
pub(crate) use present::{Exported, coverage, in_words};
pub(crate) use questions::reachable;
pub(crate) use sight::{guards, layer, see};
pub(crate) use simulate::SimulationRun;
pub(crate) use wording::{as_flag, as_label};
