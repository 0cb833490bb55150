//! Where the steps at a stop take the robot.

use super::Visit;
use super::course::Halt;
use super::touch::guided_step;
use crate::file::InputError;
use crate::geometry::Pose;
use crate::geometry::{Point, Segment};
use crate::motion::{Command, Primitive, Script};
use crate::path::PathFinder;
use crate::robot::Robot;

/// Steps that end nearer than this many mm to their stop have come back to it.
const RETURNED_MM: f64 = 1e-6;
const BACKING_STEP_MM: f64 = 5.0;
const MAX_BACKING_MM: f64 = 1000.0;

impl Visit {
    pub(super) fn moves(&self) -> bool {
        self.steps.iter().any(|step| step.is_move())
    }

    /// Whether its steps take the robot off the stop, for good or for a while.
    pub(super) fn drives(&self) -> bool {
        self.steps.iter().any(|step| match step.primitive() {
            Primitive::Straight { .. } | Primitive::Push { .. } => true,
            Primitive::Rest | Primitive::Spin { .. } => false,
        })
    }

    pub(super) fn check(&self, robot: &Robot) -> Result<(), InputError> {
        let is_unfit =
            |step: &&Command| step.needs_sensing() || step.to_string().parse::<Command>().is_err();
        match self.steps.iter().find(is_unfit) {
            Some(step) => Err(InputError::new(
                format!("`{step}` cannot be done at a stop"),
                "use turn, drive, wait, motor, beep and button, each within its range",
            )),
            None => Script::new(self.steps.clone()).check_fixes(robot),
        }
    }
}

impl Halt {
    /// Takes the steps of `visit`, for a robot that comes facing `arriving`.
    pub(super) fn visited(
        mut self,
        paths: &PathFinder,
        visit: &Visit,
        arriving: f64,
        robot: &Robot,
        mm: f64,
    ) -> Result<Self, InputError> {
        self.heading = visit.heading.or(visit.moves().then_some(arriving));
        let mut pose = Pose::new(self.at.x, self.at.y, self.heading.unwrap_or(arriving));
        for &step in &visit.steps {
            self.steps.push(step);
            self.guided_steps.extend(guided_step(paths.free_space(), robot, pose, step, mm));
            pose = pose.after_move(step.primitive().in_units(mm));
            match step.primitive() {
                // Its chord is its track, so the check below covers it.
                Primitive::Straight { .. } => {}
                Primitive::Rest | Primitive::Spin { .. } | Primitive::Push { .. } => continue,
            }
            let to = if pose.position().distance(self.at) * mm < RETURNED_MM {
                self.at
            } else {
                pose.position().flushed()
            };
            if !(to.in_range()
                && paths.free_space().is_clear(Segment::new(self.leaves_from(), to), 0.0))
            {
                let cause = format!(
                    "`{step}` at the stop {} drives through an obstacle or a wall",
                    self.at
                );
                return Err(InputError::new(cause, "shorten it, or check the stop's heading"));
            }
            self.track.push(to);
        }
        Ok(self)
    }

    /// If the last drive has left the robot in the margin, backs it straight out: there may be no
    /// room to turn.
    pub(super) fn back_out(&mut self, paths: &PathFinder, mm: f64) {
        let last_drive = self.steps.iter().rev().find(|step| step.is_move());
        let (Some(&Command::Drive(length)), Some(heading)) = (last_drive, self.last_heading())
        else {
            return;
        };
        let (from, way) = (self.leaves_from(), Point::from_angle(heading.to_radians()));
        let backing = (0..).map(|steps| -(BACKING_STEP_MM * f64::from(steps)).copysign(length));
        // It has just come that way.
        let mut backing = backing
            .take_while(|back| back.abs() < (length.abs() + BACKING_STEP_MM).min(MAX_BACKING_MM));
        let end = |back: f64| (from + way * (back / mm)).flushed();
        // Where the robot only just fits, the route would begin with a step of no length.
        let is_out = |&back: &f64| match back {
            0.0 => paths.enter(from).is_ok(),
            _ => paths.centre_space().contains(end(back)),
        };
        if let Some(back) = backing.find(is_out).filter(|&back| back != 0.0) {
            self.steps.push(Command::Drive(back));
            self.guided_steps.push((Command::Drive(back), true));
            self.track.push(end(back));
        }
    }
}
