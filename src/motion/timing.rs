//! How long a move takes: speed up, cruise, slow down and settle, as the follower does.

use super::Command;
#[cfg(feature = "cli")]
use super::Primitive;
use crate::constants::navigator::PUSH_MM;
use crate::robot::Robot;

/// Motor degrees a second that a weak motor still reaches on a tired battery.
const MOTOR_SPEED_LIMIT: f64 = 630.0;
/// Motor degrees a second squared.
const MOTOR_ACCELERATION_LIMIT: f64 = 1600.0;
/// What the follower spends between the end of one move's ramp and the start of the next.
const SETTLING_SECONDS: f64 = 0.115;
/// In mm/s: how gently the bar meets a wall.
const CREEP_SPEED: f64 = 80.0;
/// The usual length of that creep.
const CREEP_MM: f64 = 110.0;
pub(crate) const LOOK_SECONDS: f64 = 0.3;
/// What closing in on a place takes, on average.
const ARRIVAL_SECONDS: f64 = 1.5;
/// A beep, or a motor's coming to rest.
const ACTION_SECONDS: f64 = 0.3;
/// For a person who presses at once.
const BUTTON_SECONDS: f64 = 1.0;

impl Robot {
    /// How long a turn on the spot takes.
    pub fn turn_seconds(&self, degrees: f64) -> f64 {
        self.move_seconds(self.turn_arc(degrees), self.wheel_turn_speed())
    }

    /// How long a straight drive takes, from rest to rest.
    pub fn drive_seconds(&self, mm: f64) -> f64 {
        self.move_seconds(mm, self.wheel_drive_speed())
    }

    pub(crate) fn seconds(&self, command: Command) -> f64 {
        match command {
            Command::Turn(degrees) => self.turn_seconds(degrees),
            Command::Drive(mm) => self.drive_seconds(mm),
            Command::Wait(seconds) => seconds,
            Command::Look => LOOK_SECONDS,
            Command::Square(mm) => {
                let creep = self.move_seconds(mm.min(CREEP_MM) + PUSH_MM, self.creep_speed());
                self.drive_seconds((mm - CREEP_MM).max(0.0)) + creep + self.drive_seconds(mm)
            }
            Command::Arrive(_) => ARRIVAL_SECONDS,
            Command::Motor(swing) => {
                swing.degrees.abs() / swing.speed().min(MOTOR_SPEED_LIMIT) + ACTION_SECONDS
            }
            Command::Beep => ACTION_SECONDS,
            Command::Button => BUTTON_SECONDS,
        }
    }

    /// The top speed of a drive in mm/s, held to what the motors can do.
    pub(crate) fn wheel_drive_speed(&self) -> f64 {
        self.speed.min(MOTOR_SPEED_LIMIT * self.finest_step())
    }

    pub(crate) fn creep_speed(&self) -> f64 {
        self.wheel_drive_speed().min(CREEP_SPEED)
    }

    /// The top speed of each wheel in a turn, in mm/s.
    pub(crate) fn wheel_turn_speed(&self) -> f64 {
        self.turn_arc(self.turn_speed).min(MOTOR_SPEED_LIMIT * self.finest_step())
    }

    /// In mm/s².
    pub(crate) fn wheel_acceleration(&self) -> f64 {
        self.acceleration.min(MOTOR_ACCELERATION_LIMIT * self.finest_step())
    }

    /// Millimetres per motor degree of the smaller wheel, whose motor has to turn faster.
    pub(crate) fn finest_step(&self) -> f64 {
        let [left, right] = self.mm_per_degree();
        left.min(right)
    }

    /// How much of a command's travel is behind the wheels after `seconds`.
    #[cfg(feature = "cli")]
    pub(crate) fn share_done(&self, command: Command, seconds: f64) -> f64 {
        let (mm, top_speed) = match command.primitive() {
            Primitive::Spin { degrees } => (self.turn_arc(degrees).abs(), self.wheel_turn_speed()),
            Primitive::Straight { mm } => (mm.abs(), self.wheel_drive_speed()),
            Primitive::Rest | Primitive::Push { .. } => return 1.0,
        };
        if mm == 0.0 {
            return 1.0;
        }
        let acceleration = self.wheel_acceleration();
        let peak = top_speed.min((mm * acceleration).sqrt());
        let ramp = peak / acceleration;
        let left = (mm / peak + ramp - seconds).max(0.0);
        let travelled = if seconds < ramp {
            acceleration * seconds * seconds / 2.0
        } else if left < ramp {
            mm - acceleration * left * left / 2.0
        } else {
            peak * (seconds - ramp / 2.0)
        };
        travelled / mm
    }

    fn move_seconds(&self, mm: f64, top_speed: f64) -> f64 {
        let (mm, acceleration) = (mm.abs(), self.wheel_acceleration());
        if mm == 0.0 {
            0.0
        } else if mm * acceleration < top_speed * top_speed {
            2.0 * (mm / acceleration).sqrt() + SETTLING_SECONDS
        } else {
            mm / top_speed + top_speed / acceleration + SETTLING_SECONDS
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_is_concave_and_increasing_from_zero() {
        let robot = Robot::default();
        for seconds in [Robot::drive_seconds, Robot::turn_seconds] {
            let times: Vec<f64> = (0..400).map(|step| seconds(&robot, f64::from(step))).collect();
            assert_eq!(times[0], 0.0);
            assert!(times.windows(3).all(|t| t[1] < t[2] && t[2] - t[1] <= t[1] - t[0] + 1e-12));
            assert_eq!(seconds(&robot, -90.0), times[90]);
        }
    }

    #[test]
    fn a_speed_beyond_the_motors_saves_no_time() {
        let at = |speed| Robot { speed, ..Robot::default() }.drive_seconds(1000.0);
        assert!(at(200.0) > at(250.0));
        assert_eq!(at(500.0), at(900.0));
    }
}
