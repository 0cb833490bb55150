//! How rolling wheels move the robot on each kind of floor.
//!
//! Errors are drawn by distance and not by time, so a seed gives nearly the same run however the
//! commands are timed.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Random;
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::robot::RobotErrors;

/// A wheel's slip is constant over this distance.
const PATCH_MM: f64 = 10.0;
/// Slip is twice as large at this acceleration, in mm/s².
const HARD_ACCELERATION: f64 = 2000.0;

/// Every error is one standard deviation.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Surface {
    /// Of each wheel's travel over a metre at steady speed; it grows with the root of the distance.
    pub slip_mm: f64,
    /// Of the effective track, in mm: once for the whole run, and again each quarter turn.
    pub track_error: f64,
    /// The pile carries the robot one way, by this share of the distance that the wheels roll.
    pub drift: f64,
}

/// A small movement in the robot's frame: mm ahead (x) and to the left (y), and radians.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Motion {
    pub shift: Point,
    pub turn: f64,
}

impl Surface {
    pub fn of(errors: RobotErrors) -> Self {
        Self {
            slip_mm: 10.0 * errors.slip,
            track_error: errors.track_error,
            drift: errors.drift / 100.0,
        }
    }

    #[cfg(feature = "cli")]
    pub fn times(self, factor: f64) -> Self {
        Self {
            slip_mm: self.slip_mm * factor,
            track_error: self.track_error * factor,
            drift: self.drift * factor,
        }
    }
}

impl Motion {
    /// The heading is not wrapped. This shares no code with the odometry, which it is to judge.
    pub fn applied_to(self, pose: Pose) -> Pose {
        let midway = Point::from_angle(pose.heading.to_radians() + self.turn / 2.0);
        let at = pose.position() + self.shift.rotated(midway);
        Pose::new(at.x, at.y, pose.heading + self.turn.to_degrees())
    }
}

/// A normal deviate that is drawn afresh after every `length` of travel.
struct Patches {
    length: f64,
    left: f64,
    value: f64,
    random: Random,
}

impl Patches {
    fn new(length: f64, random: Random) -> Self {
        Self { length, left: 0.0, value: 0.0, random }
    }

    /// Its mean over the next stretch.
    fn mean(&mut self, travel: f64) -> f64 {
        let (travel, before) = (travel.abs(), self.left * self.value);
        if travel <= self.left {
            self.left -= travel;
            return self.value;
        }
        let beyond = travel - self.left;
        let (whole, part) = ((beyond / self.length).floor(), beyond % self.length);
        (self.left, self.value) = (self.length - part, self.random.normal(1.0));
        (before + self.random.normal(self.length * whole.sqrt()) + part * self.value) / travel
    }
}

pub(crate) struct Rolling {
    surface: Surface,
    track: f64,
    pile: Point,
    slips: [Patches; 2],
    scrub: Patches,
}

impl Rolling {
    pub fn new(surface: Surface, track: f64, seed: u64) -> Self {
        let mut random = Random::new(seed, "floor");
        Self {
            surface,
            track: (track + random.normal(surface.track_error)).max(track / 2.0),
            pile: Point::from_angle(random.between(0.0, TAU)),
            slips: ["left", "right"].map(|side| Patches::new(PATCH_MM, Random::new(seed, side))),
            scrub: Patches::new(FRAC_PI_2, random),
        }
    }

    /// What results when the left and the right tyre roll this far, at these accelerations.
    pub fn motion(&mut self, rolled: [f64; 2], accelerations: [f64; 2], pose: Pose) -> Motion {
        let Surface { slip_mm, track_error, drift } = self.surface;
        let [left, right] = [0, 1].map(|side| {
            let steady = slip_mm / (1000.0 * PATCH_MM).sqrt();
            let deviation = steady * (1.0 + accelerations[side].abs() / HARD_ACCELERATION);
            rolled[side] * (1.0 + deviation * self.slips[side].mean(rolled[side]))
        });
        let scrub = track_error * self.scrub.mean((rolled[1] - rolled[0]) / self.track);
        let turn = (right - left) / (self.track + scrub).max(self.track / 2.0);
        let mut shift = Point::new((left + right) / 2.0, 0.0);
        if drift > 0.0 {
            let carried = self.pile * (drift * (rolled[0].abs() + rolled[1].abs()) / 2.0);
            shift =
                shift + carried.rotated(Point::from_angle(-pose.heading.to_radians() - turn / 2.0));
        }
        Motion { shift, turn }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The simulator takes long steps and the emulator tiny ones.
    #[test]
    fn a_metre_slips_as_stated_in_steps_of_any_length() {
        let surface = Surface { slip_mm: 0.8, ..Surface::default() };
        for steps in [1, 7, 60, 900] {
            let slip = |seed: u64| {
                let mut rolling = Rolling::new(surface, 112.0, seed);
                let step =
                    |_| rolling.motion([1000.0 / f64::from(steps); 2], [0.0; 2], Pose::default());
                112.0 * (0..steps).map(step).map(|motion| motion.turn).sum::<f64>()
            };
            let of_one_wheel =
                ((0..1000).map(|seed| slip(seed).powi(2)).sum::<f64>() / 2000.0).sqrt();
            assert!((of_one_wheel - 0.8).abs() < 0.06, "{steps}: {of_one_wheel}");
        }
    }
}
