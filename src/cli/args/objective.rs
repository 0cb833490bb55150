//! The arguments that say what makes a route the best.

use crate::app::Room;
use crate::file::InputError;
use crate::trip::{Objective, RISKS, Trip};

#[derive(clap::Args, Debug, Clone)]
pub(in crate::cli) struct ObjectiveArgs {
    /// What makes a route the best [default: reliable for a robot with a sonar or a bar, and else shortest]
    #[arg(long, value_enum, help_heading = "Route")]
    objective: Option<Objective>,
    /// The chance of touching anything that a reliable route stays under, as 0.01 or 1% [default: 1%]
    #[arg(long, value_name = "P", value_parser = risk, help_heading = "Route")]
    risk: Option<f64>,
}

impl ObjectiveArgs {
    /// The objective, and the risk.
    pub fn choose(&self, room: &Room) -> Result<(Objective, f64), InputError> {
        let implied =
            if self.risk.is_some() { Objective::Reliable } else { room.usual_objective() };
        match (self.objective.unwrap_or(implied), self.risk) {
            (objective @ Objective::Reliable, risk) | (objective, risk @ None) => {
                Ok((objective, risk.unwrap_or(Trip::USUAL_RISK)))
            }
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
