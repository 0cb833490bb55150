//! The physical model: three motors, two of which drive wheels, and a body that walls stop.

mod battery;
mod body;
mod contacts;
mod motor;
mod skid;
mod surroundings;

use self::battery::Battery;
pub use self::body::Body;
#[cfg(feature = "cli")]
pub use self::contacts::Contact;
use self::motor::Motor;
use self::skid::Tyres;
pub use self::surroundings::Surroundings;
use super::board::Drive;
use crate::geometry::{Polygon, Pose};
use crate::robot::{MotorPort, Robot};
use crate::world::{Rolling, Surface};

/// The tyre smooths out jolts that are shorter than this.
const TYRE_SECONDS: f64 = 0.03;
/// The tyres' coefficients of friction.
const HARD_GRIP: f64 = 0.8;
const CARPET_GRIP: f64 = 1.0;
/// Six alkaline cells of 0.21 ohms, from Energizer's bulletin on them, and their contacts.
const ALKALINE_OHMS: f64 = 1.5;

/// The robot as it really is, which need not be what its profile says. Pairs are left, right.
#[derive(Debug, Clone, Copy)]
pub struct ChassisConfig {
    pub wheel_mm: [f64; 2],
    pub track_mm: f64,
    pub ports: [MotorPort; 2],
    /// The motor runs backwards to go forwards.
    pub reversed: [bool; 2],
    pub gear_ratio: f64,
    pub start: Pose,
    /// How much weaker the right motor is.
    pub motor_mismatch_pct: f64,
    /// Total free play between a tachometer and its wheel.
    pub backlash_deg: f64,
    /// Time for a motor, carrying the robot, to reach 63% of its final speed.
    pub time_constant_ms: f64,
    /// Rolling and caster friction at each wheel.
    pub friction_ncm: f64,
    pub surface: Surface,
    /// Whether the third wheel swivels, and kicks the heading as it does.
    pub caster: bool,
    /// The battery's internal resistance.
    pub battery_ohms: f64,
}

impl ChassisConfig {
    /// A chassis that is exactly what `robot` describes.
    pub fn of(robot: &Robot) -> Self {
        Self {
            wheel_mm: [robot.left_wheel_diameter, robot.right_wheel_diameter],
            track_mm: robot.track,
            ports: [robot.left_motor, robot.right_motor],
            reversed: robot.reversals(),
            gear_ratio: robot.gear_ratio,
            start: Pose::default(),
            motor_mismatch_pct: 0.0,
            backlash_deg: 0.0,
            time_constant_ms: 60.0,
            friction_ncm: 1.0,
            surface: Surface::default(),
            caster: false,
            battery_ohms: 0.0,
        }
    }

    /// The same as it is built at home: with a caster, and with alkaline cells.
    pub fn at_home(self) -> Self {
        Self { caster: true, battery_ohms: ALKALINE_OHMS, ..self }
    }
}

pub struct Chassis {
    config: ChassisConfig,
    motors: [Motor; 3],
    wheel_deg: [f64; 2],
    pose: Pose,
    rolling: Rolling,
    smoothed_speeds: [f64; 2],
    battery: Battery,
    is_lifted: bool,
    /// None on an endless floor.
    pub body: Option<Body>,
    /// Whether the left wheel, the right wheel and the third motor are held still.
    pub blocked: [bool; 3],
}

impl Chassis {
    pub fn new(config: ChassisConfig, rugs: &[Polygon], seed: u64) -> Self {
        let mut rolling =
            Rolling::new(config.surface, config.track_mm, seed).with_rugs(rugs, config.wheel_mm[0]);
        if config.caster {
            rolling = rolling.with_caster();
        }
        // To its motor, a geared wheel is a wheel of another size.
        let config = ChassisConfig {
            wheel_mm: config.wheel_mm.map(|mm| mm * config.gear_ratio),
            gear_ratio: 1.0,
            ..config
        };
        let motors = [MotorPort::A, MotorPort::B, MotorPort::C].map(|port| {
            let weakness = if port == config.ports[1] { config.motor_mismatch_pct } else { 0.0 };
            let load = if config.ports.contains(&port) { config.friction_ncm } else { 0.0 };
            Motor::new(1.0 - weakness / 100.0, config.time_constant_ms / 1000.0, load / 100.0)
        });
        Self {
            config,
            motors,
            wheel_deg: [0.0; 2],
            pose: config.start,
            rolling,
            smoothed_speeds: [0.0; 2],
            battery: Battery::new(config.battery_ohms),
            is_lifted: false,
            body: None,
            blocked: [false; 3],
        }
    }

    /// Picks the robot up: its wheels turn in the air, and it touches and hears nothing.
    pub fn lift(&mut self) {
        self.is_lifted = true;
    }

    pub fn is_lifted(&self) -> bool {
        self.is_lifted
    }

    /// Puts the robot down at `pose`, whether or not it [fits](Self::fits) there.
    pub fn place(&mut self, pose: Pose) {
        (self.pose, self.is_lifted) = (pose, false);
        self.rolling.lift();
        if let Some(body) = &mut self.body {
            body.forget_walls();
        }
    }

    pub fn fits(&self, pose: Pose) -> bool {
        self.body.as_ref().is_none_or(|body| body.fits(pose))
    }

    /// How far the motors pull the battery's voltage down.
    pub fn sag_volts(&self) -> f64 {
        self.battery.sag_volts()
    }

    pub fn motor_degrees(&self, port: MotorPort) -> f64 {
        self.motors[port as usize].degrees()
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

    pub fn attachment_degrees(&self) -> f64 {
        self.motors[3 - self.ports()[0] - self.ports()[1]].degrees()
    }

    pub fn tacho_count(&self, port: usize) -> i64 {
        self.motors[port].degrees().round() as i64
    }

    pub fn step(&mut self, drives: [Drive; 3], volts: f64, seconds: f64) {
        let (ports, volts) = (self.ports(), volts - self.sag_volts());
        for (port, motor) in self.motors.iter_mut().enumerate() {
            if self.blocked[ports.iter().position(|&wheel| wheel == port).unwrap_or(2)] {
                motor.hold(drives[port], volts);
            } else {
                motor.step(drives[port], volts, seconds);
            }
        }
        self.battery.supply(self.motors.iter().map(Motor::supply_amps).sum(), seconds);
        let rolled = [self.roll(0), self.roll(1)];
        let accelerations = [0, 1].map(|side| {
            let acceleration = (rolled[side] / seconds - self.smoothed_speeds[side]) / TYRE_SECONDS;
            self.smoothed_speeds[side] += acceleration * seconds;
            acceleration
        });
        if self.is_lifted {
            if let Some(body) = &mut self.body {
                body.hang(seconds);
            }
            return;
        }
        let mut motion = self.rolling.motion(rolled, accelerations, self.pose);
        if let Some(body) = &mut self.body {
            let ChassisConfig { wheel_mm, track_mm, surface, reversed, .. } = self.config;
            let grip = if surface.drift > 0.0 { CARPET_GRIP } else { HARD_GRIP };
            let wheel_radius_m = wheel_mm[0] / 2.0 / 1000.0;
            let motor_kg = self.motors[0].inertia() / wheel_radius_m.powi(2);
            let held_back;
            (motion, held_back) =
                body.step(self.pose, motion, &Tyres { track_mm, grip, motor_kg, rolled }, seconds);
            for side in [0, 1] {
                let radians = held_back[side] / (wheel_mm[side] / 2.0);
                self.motors[ports[side]]
                    .hold_back(if reversed[side] { -radians } else { radians }, seconds);
                self.wheel_deg[side] -= radians.to_degrees();
            }
        }
        self.pose = motion.applied_to(self.pose);
    }

    /// Lets a wheel follow its motor through the backlash; returns how far forwards it rolled.
    fn roll(&mut self, side: usize) -> f64 {
        let shaft = self.motors[self.ports()[side]].degrees();
        let shaft = if self.config.reversed[side] { -shaft } else { shaft };
        let play = self.config.backlash_deg / 2.0;
        let before = self.wheel_deg[side];
        self.wheel_deg[side] = before.clamp(shaft - play, shaft + play);
        (self.wheel_deg[side] - before).to_radians() * self.config.wheel_mm[side] / 2.0
    }
}
