//! What a robot has to find out where it is.

use serde::{Deserialize, Serialize};

use super::Robot;
use crate::file::InputError;
use crate::geometry::{Point, shortest_turn};

const MAX_SONARS: usize = 2;
/// The farthest that an outside corner echoes from, and how much the beam spreads to each side.
const GUARD_RANGE: f64 = 400.0;
const BEAM_SPREAD: f64 = 0.27;

/// A sonar that looks ahead, and so hears what is in the robot's way with no need of the map.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Guard {
    pub index: usize,
    /// Up to here, its beam is no wider than the robot.
    pub range: f64,
    /// How far the body reaches beyond it.
    pub reach: f64,
}

/// Lego's ultrasonic sensor, and where its face is. Lengths are in millimetres.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sonar {
    /// The sensor port, 1 to 4.
    pub port: u8,
    /// Ahead of the middle of the axle.
    pub x: f64,
    /// To the left of it.
    pub y: f64,
    /// Degrees to the left of straight ahead.
    pub facing: f64,
}

/// A flat bar, square to the robot's way, that may be pushed on a wall. In millimetres.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Bar {
    /// From the axle to the bar's face; negative at the back.
    pub ahead: f64,
    /// From end to end.
    pub width: f64,
}

impl Sonar {
    /// A sensor on `port`, at (`x`, `y`), that is turned `facing` degrees to the left.
    pub const fn new(port: u8, x: f64, y: f64, facing: f64) -> Self {
        Self { port, x, y, facing }
    }

    /// Where its face is and which way that looks, on a robot at `pose`.
    #[cfg(any(feature = "link", feature = "emulator"))]
    pub(crate) fn pose_on(self, pose: crate::geometry::Pose) -> crate::geometry::Pose {
        pose.compose(crate::geometry::Pose::new(self.x, self.y, self.facing))
    }

    pub(crate) fn mount(self) -> Point {
        Point::new(self.x, self.y)
    }
}

impl Bar {
    /// A bar of `width`, `ahead` of the axle.
    pub const fn new(ahead: f64, width: f64) -> Self {
        Self { ahead, width }
    }

    /// 1 if the robot pushes it forwards, and -1 if backwards.
    pub(crate) fn way(self) -> f64 {
        self.ahead.signum()
    }
}

impl Robot {
    /// Whether it has a sonar or a bar, with which to fix its position.
    pub fn can_fix_position(&self) -> bool {
        !self.sonars.is_empty() || self.bar.is_some()
    }

    /// Whether a switch is sure to close when the bar meets a wall.
    pub(crate) fn bar_has_switch(&self) -> bool {
        self.bumper.is_some() && self.bar.is_some_and(|bar| bar.ahead > 0.0)
    }

    /// The index of the sonar that points most nearly `bearing` degrees to the left, and by how
    /// many degrees it misses that.
    pub(crate) fn sonar_towards(&self, bearing: f64) -> Option<(usize, f64)> {
        let misses = self.sonars.iter().map(|sonar| shortest_turn(sonar.facing - bearing).abs());
        misses.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub(crate) fn guard(&self) -> Option<Guard> {
        let (index, _) = self.sonar_towards(0.0).filter(|&(_, miss)| miss <= 10.0)?;
        let Sonar { x, y, facing, .. } = self.sonars[index];
        let spread = BEAM_SPREAD + facing.to_radians().sin().abs();
        Some(Guard {
            index,
            range: ((self.radius - y.abs()) / spread).min(GUARD_RANGE),
            reach: self.radius - x,
        })
    }

    pub(super) fn check_sonars(&self) -> Result<(), InputError> {
        if self.sonars.len() > MAX_SONARS {
            let cause = format!("the robot has {} sonars", self.sonars.len());
            return Err(InputError::new(cause, format!("give it at most {MAX_SONARS}")));
        }
        let mut taken: Vec<u8> = self.bumper.into_iter().collect();
        for &Sonar { port, x, y, facing } in &self.sonars {
            if !(1..=4).contains(&port) || taken.contains(&port) {
                let cause = format!("a sonar cannot be on port {port}");
                return Err(InputError::new(cause, "give each sensor its own port, from 1 to 4"));
            }
            taken.push(port);
            if !(x.hypot(y) <= self.radius && facing.abs() <= 360.0) {
                return Err(InputError::new(
                    format!(
                        "the sonar on port {port} is outside the robot's `radius`, or faces no way"
                    ),
                    "give `x` and `y` in mm from the middle of the axle, and `facing` in degrees",
                ));
            }
        }
        Ok(())
    }

    pub(super) fn check_bar(&self) -> Result<(), InputError> {
        let Some(Bar { ahead, width }) = self.bar else { return Ok(()) };
        if !(ahead.abs() >= 20.0 && width >= 10.0) {
            return Err(InputError::new(
                "a bar needs a `bar_ahead` of 20 mm or more, and a `bar_width` of 10 mm or more",
                "give both in mm, such as bar_ahead = 90 and bar_width = 120",
            ));
        }
        let corner = ahead.hypot(width / 2.0);
        if corner > self.radius {
            let cause =
                format!("the bar's ends are {corner:.1} mm from the axle, outside `radius`");
            return Err(InputError::new(cause, format!("set radius = {} or more", corner.ceil())));
        }
        Ok(())
    }
}
