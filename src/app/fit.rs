//! The last check before a route is driven: does the robot's own body fit along it?

use super::plan::Planned;
use crate::file::InputError;

/// Why a robot should not drive a route.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Misfit {
    #[error("the map does not state its units")]
    NoUnits(InputError),
    #[error("the route keeps {radius} clear, and the robot's radius is {body}")]
    TooNarrow { radius: String, body: String },
    #[error("the robot would hit something in command {0}")]
    Collides(usize),
}

impl From<InputError> for Misfit {
    fn from(error: InputError) -> Self {
        Self::NoUnits(error)
    }
}

impl Planned {
    pub fn check_fit(&self) -> Result<(), Misfit> {
        let Self { room, route, .. } = self;
        let body = room.robot.radius / room.units()?.millimetres();
        // The two may have come to the map's units by different roundings.
        if room.planner.radius() < body * (1.0 - 1e-12) {
            let [radius, body] = [room.planner.radius(), body].map(|length| room.measure(length));
            return Err(Misfit::TooNarrow { radius, body });
        }
        let collision = room.simulator()?.run(route.start(), route.script()?).collision;
        collision.map_or(Ok(()), |collision| Err(Misfit::Collides(collision.command)))
    }
}
