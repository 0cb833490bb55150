//! The arguments of a patrol.

use std::time::Duration;

use super::course::CourseArgs;
use super::size::Setting;
use super::values::seconds;
use crate::app::{PatrolRequest, PlanRequest};
use crate::cover::Limit;
use crate::file::InputError;
use crate::map::Length;
use crate::trip::Objective;

/// What a patrol takes that other routes do not.
#[derive(clap::Args, Debug, Clone)]
pub(in crate::cli) struct WatchArgs {
    /// How far the robot sees [default: any distance]
    #[arg(long, value_name = "LEN", allow_hyphen_values = true, help_heading = "Patrol")]
    range: Option<Length>,
    /// Seconds after which the best patrol so far is taken [default: 60]
    #[arg(long, value_name = "S", allow_hyphen_values = true, value_parser = seconds, help_heading = "Patrol")]
    time_limit: Option<Duration>,
}

impl WatchArgs {
    pub fn errand(
        &self,
        course: &CourseArgs,
        setting: &Setting,
    ) -> Result<PlanRequest<'static>, InputError> {
        let limit = Limit::after(self.time_limit.unwrap_or(Duration::from_secs(60)));
        let (start, heading) = course.start(setting)?;
        let range = self.range.map(|range| range.in_units(setting.room.map().units)).transpose()?;
        let risk = match course.objective(setting)? {
            (Objective::Reliable, risk) => Some(risk),
            (Objective::Shortest, _) => None,
            _ => Err(InputError::new(
                "a patrol is either the shortest or reliable",
                "give --objective shortest or reliable",
            ))?,
        };
        Ok(PlanRequest::Patrol(PatrolRequest {
            start,
            heading,
            range,
            limit,
            risk,
            laps: course.laps,
            reverse: course.reverse,
            prior: setting.prior,
        }))
    }
}
