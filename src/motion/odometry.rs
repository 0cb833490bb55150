//! Dead reckoning: where commands take a perfect robot.

use super::Command;
use crate::geometry::Pose;

impl Pose {
    /// Where a perfect robot is after `command`, for a pose in millimetres.
    ///
    /// The heading comes back in (-180, 180].
    pub fn after(self, command: Command) -> Self {
        self.compose(match command {
            Command::Turn(degrees) => Self::new(0.0, 0.0, degrees),
            Command::Drive(mm) => Self::new(mm, 0.0, 0.0),
            _ => Self::default(),
        })
    }

    pub(crate) fn after_all(self, commands: &[Command]) -> Self {
        commands.iter().fold(self, |pose, &command| pose.after(command))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_positive_turn_is_to_the_left() {
        let end = Pose::new(1.0, 2.0, 0.0).after(Command::Turn(90.0)).after(Command::Drive(10.0));
        assert!((end.x - 1.0).abs() < 1e-12 && end.y == 12.0 && end.heading == 90.0, "{end:?}");
    }
}
