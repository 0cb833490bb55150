//! Where a script takes the robot up to something on purpose.

use serde::Serialize;

use crate::geometry::Point;
use crate::geometry::Pose;
use crate::motion::Script;
use crate::navigation::Room;
use crate::path::obstacle_at;

/// In the map's units.
#[derive(Serialize)]
pub(crate) struct Approach {
    /// Counted from 1.
    pub command: usize,
    /// The robot's centre at its end.
    pub at: Point,
    /// None for a wall.
    pub obstacle: Option<String>,
    /// Between the body and that; negative if the drive goes on after they touch.
    pub gap: f64,
}

impl Room {
    /// The drives that may touch, and that go into the margin.
    pub fn approaches(&self, start: Pose, script: &Script) -> Vec<Approach> {
        let (mm, space) =
            (self.map().units.map_or(1.0, |units| units.millimetres()), self.planner.free_space());
        let (mut pose, mut found) = (start.scaled(mm), Vec::new());
        for ((step, guide), command) in script.steps().zip(1..) {
            let from = pose.position() * mm.recip();
            pose = pose.after(step);
            if !(guide.touch && step.primitive().travels()) {
                continue;
            }
            let at = pose.position() * mm.recip();
            let least = space.clearance(&[from, at]);
            let gap = least - self.robot.radius / mm;
            if gap * mm < self.robot.margin && (space.wall_distance(from) - least) * mm > 0.01 {
                found.push(Approach {
                    command,
                    at,
                    obstacle: obstacle_at(self.planner.paths(), at),
                    gap,
                });
            }
        }
        found
    }

    pub fn approach_in_words(&self, Approach { command, obstacle, gap, .. }: &Approach) -> String {
        let (what, mm) = (
            obstacle.as_deref().unwrap_or("a wall"),
            self.map().units.map_or(1.0, |units| units.millimetres()),
        );
        match gap * mm {
            0.5.. => format!(
                "command {command} takes the robot to {} from {what}, on purpose",
                self.measure(*gap)
            ),
            ..-0.5 => format!(
                "command {command} pushes {} into {what}, on purpose; if that does not give, the wheels spin and the robot ends that far off",
                self.measure(-gap)
            ),
            _ => format!("command {command} takes the robot up to {what}, on purpose"),
        }
    }
}
