//! The robot: its size, wiring, speeds and how imperfect it is.

use std::fmt;

use serde::Serialize;

use super::{Bar, Sonar};

/// One of the brick's three motor sockets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, serde::Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum MotorPort {
    /// Socket A.
    A,
    /// Socket B.
    B,
    /// Socket C.
    C,
}

/// A motor socket of any hub. An NXT has the first three.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the letter on its socket")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum HubPort {
    A,
    B,
    C,
    D,
    E,
    F,
}

impl HubPort {
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        let all = [Self::A, Self::B, Self::C, Self::D, Self::E, Self::F];
        all.into_iter().find(|port| port.to_string().eq_ignore_ascii_case(name.trim()))
    }

    pub(crate) fn on_nxt(self) -> Option<MotorPort> {
        [MotorPort::A, MotorPort::B, MotorPort::C].get(self as usize).copied()
    }
}

impl From<MotorPort> for HubPort {
    fn from(port: MotorPort) -> Self {
        [Self::A, Self::B, Self::C][port as usize]
    }
}

impl fmt::Display for HubPort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl fmt::Display for MotorPort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["A", "B", "C"][*self as usize])
    }
}

/// A robot with two driven wheels, taken as a disc about the midpoint of its axle.
///
/// Lengths are in millimetres. Start from [`Robot::default`] or [`Robot::load`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Robot {
    /// The diameter with which the left wheel rolls.
    pub left_wheel_diameter: f64,
    /// The diameter with which the right wheel rolls.
    pub right_wheel_diameter: f64,
    /// The distance between the wheels.
    pub track: f64,
    /// The radius of the circle that the body sweeps when it turns on the spot.
    pub radius: f64,
    /// How much is kept clear beyond the radius.
    pub margin: f64,
    /// The left wheel's motor.
    pub left_motor: MotorPort,
    /// The right wheel's motor.
    pub right_motor: MotorPort,
    /// The left and the right wheel's motor, in place of those two, if one is beyond port C.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hub_motors: Option<[HubPort; 2]>,
    /// Whether the motors run backwards to go forwards.
    pub reversed: bool,
    /// Overrides `reversed` for the left motor.
    pub left_reversed: Option<bool>,
    /// Overrides `reversed` for the right motor.
    pub right_reversed: Option<bool>,
    /// Turns of a wheel for one turn of its motor.
    pub gear_ratio: f64,
    /// Top speed in mm/s.
    pub speed: f64,
    /// Top turning speed in degrees a second.
    pub turn_speed: f64,
    /// How quickly a wheel speeds up and slows down, in mm/s².
    pub acceleration: f64,
    /// The sensor port, 1 to 4, of a touch sensor that stops the robot.
    pub bumper: Option<u8>,
    /// A bar with which it squares up on walls. The bumper, if there is one, is behind it.
    pub bar: Option<Bar>,
    /// Its ultrasonic sensors; up to two.
    pub sonars: Vec<Sonar>,
    /// How far the real robot may be from this description.
    pub errors: RobotErrors,
}

/// The errors of a real robot on a real floor, each as one standard deviation.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RobotErrors {
    /// Of each wheel's diameter, independently, in percent.
    pub wheel_error: f64,
    /// Of the track, in mm.
    pub track_error: f64,
    /// Random slip of each wheel, in percent of its travel over one metre.
    pub slip: f64,
    /// Of where the robot is put down, in mm.
    pub start_error: f64,
    /// Of the way it faces when it is put down, in degrees.
    pub heading_error: f64,
    /// Not a deviation: a carpet's pile carries the robot one way, by this percentage of its travel.
    pub drift: f64,
    /// Of where each piece of furniture stands, in mm.
    pub map_error: f64,
    /// Not a deviation: how much stands along the walls that the map lacks, such as skirting,
    /// radiators and shoes. 1 is a usual home, and 0 a bare room. Only position fixes allow for it.
    pub clutter: f64,
}

impl Default for Robot {
    fn default() -> Self {
        Self {
            left_wheel_diameter: 56.0,
            right_wheel_diameter: 56.0,
            track: 112.0,
            radius: 110.0,
            margin: 30.0,
            left_motor: MotorPort::B,
            right_motor: MotorPort::C,
            hub_motors: None,
            reversed: false,
            left_reversed: None,
            right_reversed: None,
            gear_ratio: 1.0,
            speed: 250.0,
            turn_speed: 120.0,
            acceleration: 600.0,
            bumper: None,
            bar: None,
            sonars: Vec::new(),
            errors: RobotErrors::default(),
        }
    }
}

impl RobotErrors {
    /// Of a calibrated robot that is put down by hand on a hard floor. These are the default.
    pub const HARD_FLOOR: Self = Self {
        wheel_error: 0.03,
        track_error: 0.23,
        slip: 0.08,
        start_error: 5.0,
        heading_error: 1.0,
        drift: 0.0,
        map_error: 0.0,
        clutter: 1.0,
    };
    /// Of the same on carpet.
    pub const CARPET: Self = Self { track_error: 0.67, slip: 0.16, drift: 1.0, ..Self::HARD_FLOOR };
}

impl Default for RobotErrors {
    fn default() -> Self {
        Self::HARD_FLOOR
    }
}

impl Robot {
    /// How far the left and the right wheel roll for one degree of their motors.
    pub(crate) fn mm_per_degree(&self) -> [f64; 2] {
        [self.left_wheel_diameter, self.right_wheel_diameter]
            .map(|d| (d / 2.0).to_radians() * self.gear_ratio)
    }

    pub(crate) fn wheel_ports(&self) -> [HubPort; 2] {
        self.hub_motors.unwrap_or([self.left_motor.into(), self.right_motor.into()])
    }

    pub(crate) fn mean_diameter(&self) -> f64 {
        (self.left_wheel_diameter + self.right_wheel_diameter) / 2.0
    }

    /// Whether the left and the right motor run backwards to go forwards.
    pub(crate) fn reversals(&self) -> [bool; 2] {
        [self.left_reversed, self.right_reversed].map(|own| own.unwrap_or(self.reversed))
    }

    pub(crate) fn is_mirrored(&self) -> bool {
        self.reversals()[0] != self.reversals()[1]
    }

    /// How far each wheel rolls in a turn on the spot.
    pub(crate) fn turn_arc(&self, degrees: f64) -> f64 {
        degrees.to_radians() * self.track / 2.0
    }
}
