//! The motion script: the commands of a route, with what guides them.

use nalgebra::Matrix4;
use serde::Serialize;

use super::{Command, Guide};
use crate::file::InputError;
use crate::robot::Robot;

static UNGUIDED: Guide =
    Guide { listens: Vec::new(), spares: Vec::new(), limits: None, quiet: None, touch: false };

/// The commands of a route, in order. `Display` writes the text that [`Script::parse`] reads.
///
/// That text also holds the walls that a route with fixes listens to; the JSON form does not.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Script {
    commands: Vec<Command>,
    /// One for each command, or none at all.
    #[serde(skip)]
    guides: Vec<Guide>,
    /// Degrees from the first heading to the way that most of the room's walls run.
    #[serde(skip)]
    axis: f64,
    /// The covariance at the start, of x ahead, y to the left, the heading and the curvature bias.
    /// With none, the robot is put down by hand.
    #[serde(skip)]
    prior: Option<Box<Matrix4<f64>>>,
}

impl Script {
    /// A script of these commands.
    pub fn new(commands: Vec<Command>) -> Self {
        Self { commands, ..Self::default() }
    }

    pub(crate) fn guided(steps: Vec<(Command, Guide)>, axis: f64) -> Self {
        let (commands, guides): (Vec<_>, Vec<_>) = steps.into_iter().unzip();
        let plain = Self::new(commands);
        if plain.has_fixes() || guides.iter().any(|guide| *guide != UNGUIDED) {
            Self { guides, axis, ..plain }
        } else {
            plain
        }
    }

    pub(crate) fn with_prior(self, prior: Option<Matrix4<f64>>) -> Self {
        Self { prior: prior.map(Box::new), ..self }
    }

    pub(crate) fn prior(&self) -> Option<&Matrix4<f64>> {
        self.prior.as_deref()
    }

    /// The commands, in order.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// How long `robot` takes to drive it.
    pub fn seconds(&self, robot: &Robot) -> f64 {
        self.commands.iter().fold(0.0, |sum, &command| sum + robot.seconds(command))
    }

    /// Whether the robot fixes its position on the way, and does not only count its wheels' turns.
    pub fn has_fixes(&self) -> bool {
        self.guides.iter().any(Guide::has_fixes)
            || self.commands.iter().any(|command| command.needs_sensing())
    }

    pub(crate) fn has_quiet_stretches(&self) -> bool {
        self.guides.iter().any(|guide| guide.quiet.is_some())
    }

    /// Whether it does more at a stop than wait.
    pub(crate) fn has_actions(&self) -> bool {
        self.steps().any(|(command, guide)| command.is_action() || guide.touch)
    }

    pub(crate) fn steps(&self) -> impl Iterator<Item = (Command, &Guide)> {
        self.commands.iter().copied().zip(self.guides.iter().chain(std::iter::repeat(&UNGUIDED)))
    }

    pub(crate) fn axis(&self) -> f64 {
        self.axis
    }

    /// Refuses fixes and actions that this robot cannot make.
    pub(crate) fn check_fixes(&self, robot: &Robot) -> Result<(), InputError> {
        self.steps().try_for_each(|(command, guide)| {
            guide.check(command).and_then(|()| guide.check_sensors(command, robot))
        })
    }
}
