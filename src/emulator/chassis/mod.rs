//! The physical model: three motors, two of which drive wheels that never slip.

mod motor;

use self::motor::Motor;
use super::board::Drive;
use crate::robot::{MotorPort, Pose, Robot};

/// The robot as it really is, which need not be what its profile says. Pairs are left, right.
#[derive(Debug, Clone, Copy)]
pub struct ChassisConfig {
    pub wheel_mm: [f64; 2],
    pub track_mm: f64,
    pub ports: [MotorPort; 2],
    /// The motors run backwards to go forwards.
    pub reversed: bool,
    pub start: Pose,
    /// How much weaker the right motor is.
    pub motor_mismatch_pct: f64,
    /// Total free play between a tachometer and its wheel.
    pub backlash_deg: f64,
    /// Time for a motor, carrying the robot, to reach 63% of its final speed.
    pub time_constant_ms: f64,
    /// Rolling and caster friction at each wheel.
    pub friction_ncm: f64,
}

impl ChassisConfig {
    /// A chassis that is exactly what `robot` describes.
    pub fn of(robot: &Robot) -> Self {
        Self {
            wheel_mm: [robot.left_wheel_diameter, robot.right_wheel_diameter],
            track_mm: robot.track,
            ports: [robot.left_motor, robot.right_motor],
            reversed: robot.reversed,
            start: Pose::default(),
            motor_mismatch_pct: 0.0,
            backlash_deg: 0.0,
            time_constant_ms: 60.0,
            friction_ncm: 1.0,
        }
    }
}

pub struct Chassis {
    config: ChassisConfig,
    motors: [Motor; 3],
    wheel_deg: [f64; 2],
    pose: Pose,
    /// Whether the left and the right wheel are held still.
    pub blocked: [bool; 2],
}

impl Chassis {
    pub fn new(config: ChassisConfig) -> Self {
        let motors = [MotorPort::A, MotorPort::B, MotorPort::C].map(|port| {
            let weakness = if port == config.ports[1] { config.motor_mismatch_pct } else { 0.0 };
            let load = if config.ports.contains(&port) { config.friction_ncm } else { 0.0 };
            Motor::new(1.0 - weakness / 100.0, config.time_constant_ms / 1000.0, load / 100.0)
        });
        Self { config, motors, wheel_deg: [0.0; 2], pose: config.start, blocked: [false; 2] }
    }

    /// In millimetres. The heading is not wrapped.
    pub fn pose(&self) -> Pose {
        self.pose
    }

    /// The motors of the left and the right wheel, as 0 for A to 2 for C.
    pub fn ports(&self) -> [usize; 2] {
        self.config.ports.map(|port| port as usize)
    }

    /// True angles of the left and the right wheel.
    pub fn wheel_degrees(&self) -> [f64; 2] {
        self.wheel_deg
    }

    pub fn tacho_count(&self, port: usize) -> i64 {
        self.motors[port].degrees().round() as i64
    }

    pub fn step(&mut self, drives: [Drive; 3], volts: f64, seconds: f64) {
        let ports = self.ports();
        for (port, motor) in self.motors.iter_mut().enumerate() {
            if (0..2).any(|side| self.blocked[side] && ports[side] == port) {
                motor.hold();
            } else {
                motor.step(drives[port], volts, seconds);
            }
        }
        // Integrated here and not by `Pose`, so that the truth shares no code with the odometry.
        let (left, right) = (self.roll(0), self.roll(1));
        let turn = (right - left) / self.config.track_mm;
        let (sin, cos) = (self.pose.heading.to_radians() + turn / 2.0).sin_cos();
        self.pose.x += cos * (left + right) / 2.0;
        self.pose.y += sin * (left + right) / 2.0;
        self.pose.heading += turn.to_degrees();
    }

    /// Lets a wheel follow its motor through the backlash; returns how far forwards it rolled.
    fn roll(&mut self, side: usize) -> f64 {
        let shaft = self.motors[self.ports()[side]].degrees();
        let shaft = if self.config.reversed { -shaft } else { shaft };
        let play = self.config.backlash_deg / 2.0;
        let before = self.wheel_deg[side];
        self.wheel_deg[side] = before.clamp(shaft - play, shaft + play);
        (self.wheel_deg[side] - before).to_radians() * self.config.wheel_mm[side] / 2.0
    }
}
