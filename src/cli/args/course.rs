//! The arguments that a trip and a patrol share.

use super::size::Setting;
use super::values::degrees;
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::Location;
use crate::trip::{Objective, RISKS, Trip};

#[derive(clap::Args, Debug, Clone)]
pub(in crate::cli) struct CourseArgs {
    /// One of the map's trips; other flags override what it says
    #[arg(long, value_name = "NAME", help_heading = "Route")]
    pub trip: Option<String>,
    /// The start, as X,Y or the name of a place; for `drive`, also `here` [default: the map's]
    #[arg(long, value_name = "P", allow_hyphen_values = true, help_heading = "Route")]
    pub from: Option<Location>,
    /// The way the robot faces at the start, counter-clockwise from +x [default: the map's, or 0]
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = degrees, help_heading = "Route")]
    pub heading: Option<f64>,
    /// Drive legs backwards where that saves turning
    #[arg(long, help_heading = "Route")]
    pub reverse: bool,
    /// Go round this often, on a patrol or a trip that returns
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = "Route")]
    pub laps: usize,
    /// What makes a route the best [default: reliable for a robot with a sonar or a bar, and else shortest]
    #[arg(long, value_enum, help_heading = "Route")]
    objective: Option<Objective>,
    /// The chance of touching anything that a reliable route stays under, as 0.01 or 1% [default: 1%]
    #[arg(long, value_name = "P", value_parser = risk, help_heading = "Route")]
    risk: Option<f64>,
}

impl CourseArgs {
    /// The start, if one is given anywhere, and the heading there.
    pub fn start(
        &self,
        Setting { room, saved, .. }: &Setting,
    ) -> Result<(Option<Point>, f64), InputError> {
        let (map, saved) = (room.map(), saved.as_ref());
        let start = self
            .from
            .as_ref()
            .or(saved.and_then(|trip| trip.start.as_ref()))
            .or(map.start.as_ref());
        let heading = self.heading.or(saved.and_then(|trip| trip.heading)).or(map.heading);
        Ok((start.map(|start| map.locate(start)).transpose()?, heading.unwrap_or(0.0)))
    }

    /// The objective, and the risk.
    pub fn objective(
        &self,
        Setting { room, saved, .. }: &Setting,
    ) -> Result<(Objective, f64), InputError> {
        let implied = match saved.as_ref().and_then(|trip| trip.objective.as_ref()) {
            _ if self.risk.is_some() => Objective::Reliable,
            Some(name) => Objective::from_name(name)?,
            None => room.usual_objective(),
        };
        match (self.objective.unwrap_or(implied), self.risk) {
            (objective @ Objective::Reliable, risk) | (objective, risk @ None) => Ok((
                objective,
                risk.or(saved.as_ref().and_then(|trip| trip.risk)).unwrap_or(Trip::USUAL_RISK),
            )),
            _ => Err(InputError::new(
                "only a reliable route keeps to a --risk",
                "give --objective reliable, or leave out --risk",
            )),
        }
    }
}

fn risk(text: &str) -> Result<f64, &'static str> {
    let text = text.trim();
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let share = number.trim().parse().map(|value: f64| value / whole);
    share
        .ok()
        .filter(|share| RISKS.contains(share))
        .ok_or("give from 0.1% to 50%, as a share such as 0.01, or with its % sign")
}
