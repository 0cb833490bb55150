//! Doing one command of a script.

use super::Hardware;
use super::navigator::Navigator;
use crate::constants::navigator::{END_SLACK_RAD, MISSES_TO_LOOK, MISSES_TO_RELOCALIZE};
use crate::geometry::Point;
use crate::motion::{Command, Guide, aim_before};

impl<'a, H: Hardware> Navigator<'a, H> {
    pub fn obey(&mut self, command: Command, guide: &'a Guide, next: Option<&Command>) {
        self.may_touch = guide.touch;
        self.hardware.allow_touch(guide.touch);
        match command {
            Command::Turn(degrees) => self.turn(degrees, aim_before(next)),
            Command::Drive(mm) => self.drive(mm, guide),
            Command::Look => {
                for wall in &guide.listens {
                    self.look_at(wall, self.line, self.sonar_for(wall));
                }
            }
            Command::Square(gap) => {
                for wall in &guide.listens {
                    self.square(gap, wall.sigma);
                }
            }
            Command::Arrive(within) => {
                self.limits = guide.limits();
                self.arrive(within);
            }
            Command::Wait(_) | Command::Motor(_) | Command::Beep | Command::Button => {
                self.seconds += self.robot.seconds(command);
            }
        }
        if next.is_none() {
            self.is_lost |=
                self.tracker.misses.iter().any(|&misses| misses >= MISSES_TO_RELOCALIZE);
        }
    }

    /// Before a drive, it aims at the point `aim_mm` along that drive's line.
    fn turn(&mut self, degrees: f64, aim_mm: f64) {
        self.line.course += degrees.to_radians();
        let heading =
            if aim_mm == 0.0 { self.line.course } else { self.aim(aim_mm - self.place().x) };
        self.turn_to(heading);
    }

    /// Makes sure of the position, and closes in on the planned one if it is over `within` mm off.
    fn arrive(&mut self, within: f64) {
        self.is_arriving = true;
        self.relocalize(1, MISSES_TO_LOOK);
        self.is_arriving = false;
        self.is_lost |= self.tracker.misses.iter().any(|&misses| misses >= MISSES_TO_RELOCALIZE);
        self.give_up_if_lost();
        let facing = Point::from_angle(self.ekf.heading());
        let goal = self.line.origin.seen_from(self.ekf.position(), facing);
        if goal.length() > within && self.is_driving() {
            // A goal behind it is reached backwards.
            self.turn_to(self.ekf.heading() + (goal * goal.x.signum()).angle());
            self.roll([goal.length().copysign(goal.x); 2]);
            self.seconds += self.robot.drive_seconds(goal.length());
        }
        self.face(self.line.course, END_SLACK_RAD);
    }
}
