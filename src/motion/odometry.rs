//! Dead reckoning: where commands take a perfect robot.

use super::{Command, Primitive, Script};
use crate::geometry::{Point, Pose};

impl Pose {
    /// Where a perfect robot is after `command`, for a pose in millimetres.
    ///
    /// The heading comes back in (-180, 180].
    pub fn after(self, command: Command) -> Self {
        self.after_move(command.primitive())
    }

    pub(crate) fn after_move(self, primitive: Primitive) -> Self {
        self.compose(match primitive {
            Primitive::Spin { degrees } => Self::new(0.0, 0.0, degrees),
            Primitive::Straight { mm } => Self::new(mm, 0.0, 0.0),
            Primitive::Rest | Primitive::Push { .. } => Self::default(),
        })
    }

    pub(crate) fn after_all(self, commands: &[Command]) -> Self {
        commands.iter().fold(self, |pose, &command| pose.after(command))
    }
}

impl Script {
    /// The start, and the end of each move that travels, for a `start` in millimetres.
    pub(crate) fn waypoints(&self, start: Pose) -> Vec<Point> {
        let (mut pose, mut points) = (start, vec![start.position()]);
        for command in self.commands() {
            pose = pose.after(*command);
            if command.primitive().travels() {
                points.push(pose.position());
            }
        }
        points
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
