//! The arguments of a patrol.

use std::time::Duration;

use super::map::MapArgs;
use super::objective::ObjectiveArgs;
use super::size::SizeArgs;
use super::values::seconds;
use crate::app::{self, Errand, Planned, Round};
use crate::cli::report::Report;
use crate::cover::Limit;
use crate::file::InputError;
use crate::map::{Length, Location};
use crate::trip::Objective;

/// What a patrol takes that other routes do not.
#[derive(clap::Args, Debug, Clone)]
pub(in crate::cli) struct WatchArgs {
    /// How far the robot sees [default: any distance]
    #[arg(long, value_name = "LEN", allow_hyphen_values = true, help_heading = "Patrol")]
    range: Option<Length>,
    /// Seconds after which the patrol is no longer shortened [default: 60]
    #[arg(long, value_name = "S", allow_hyphen_values = true, value_parser = seconds, help_heading = "Patrol")]
    time_limit: Option<Duration>,
}

impl WatchArgs {
    pub fn plan(
        &self,
        map_args: &MapArgs,
        size: &SizeArgs,
        objective: &ObjectiveArgs,
        from: Option<&Location>,
        heading: Option<f64>,
    ) -> Result<Planned, Report> {
        let limit = Limit::after(self.time_limit.unwrap_or(Duration::from_secs(60)));
        let room = size.room(map_args)?;
        let map = room.map();
        let start = from.or(map.start.as_ref()).map(|from| map.locate(from)).transpose()?;
        let range = self.range.map(|range| range.in_units(map.units)).transpose();
        let range = range.map_err(|error| error.in_file(&map_args.map))?;
        let risk = match objective.choose(&room)? {
            (Objective::Reliable, risk) => Some(risk),
            (Objective::Shortest, _) => None,
            _ => Err(InputError::new(
                "a patrol is either the shortest or reliable",
                "give --objective shortest or reliable",
            ))?,
        };
        let round =
            Round { start, heading: heading.or(map.heading).unwrap_or(0.0), range, limit, risk };
        app::plan(&room, Errand::Patrol(round)).map_err(|why| Report::refusal(&room.planner, &why))
    }
}
