//! The last check before a route is driven: does the robot's own body fit along it?

use super::plan::Plan;
use crate::file::InputError;
use crate::motion::Script;

/// Why a robot should not drive a route.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Misfit {
    #[error("the map does not state its units")]
    NoUnits(InputError),
    #[error("the route keeps {radius} clear, and the robot's radius is {body}")]
    TooNarrow { radius: String, body: String },
    #[error("the robot would hit something in command {0}")]
    Collides(usize),
    #[cfg(feature = "cli")]
    #[error(
        "rounded to whole degrees and millimetres, the route would touch something: give it a margin of 10 mm or more"
    )]
    Rounding,
}

impl From<InputError> for Misfit {
    fn from(error: InputError) -> Self {
        Self::NoUnits(error)
    }
}

impl Plan {
    pub fn check_fit(&self) -> Result<(), Misfit> {
        let Self { room, route, .. } = self;
        let body = room.robot.radius / room.units()?.millimetres();
        // The two may have come to the map's units by different roundings.
        if room.planner.radius() < body * (1.0 - 1e-12) {
            let [radius, body] = [room.planner.radius(), body].map(|length| room.measure(length));
            return Err(Misfit::TooNarrow { radius, body });
        }
        self.check_script(route.script()?)
    }

    /// Of a script that is driven from the route's start.
    pub fn check_script(&self, script: &Script) -> Result<(), Misfit> {
        let collision = self.room.simulator()?.run(self.route.start(), script).collision;
        collision.map_or(Ok(()), |collision| Err(Misfit::Collides(collision.command)))
    }
}
