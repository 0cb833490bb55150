//! A trailing caster. While it swings into line it drags the tail aside. All figures are estimates.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Random;
use crate::geometry::Point;

/// How far the pivot is behind the axle.
const PIVOT_MM: f64 = 90.0;
/// From the pivot back to where the wheel touches the floor.
const TRAIL_MM: f64 = 15.0;
/// The change of heading in a quarter swing lies between these; each robot has its own.
const KICK_DEG: [f64; 2] = [0.5, 1.5];
/// The standard deviation of that from one swing to the next, as a share.
const KICK_SPREAD: f64 = 0.3;
/// The standard deviation of its wobble over a millimetre, which tips it when the robot reverses.
const WOBBLE_RAD: f64 = 0.005;
/// A move that is less straight than this is a turn, and the swing after it is a new one.
const MIN_STRAIGHTNESS: f64 = 0.5;
/// Within this angle of its track, the caster has done swinging.
const IN_LINE_RAD: f64 = 0.1;

pub(super) struct Caster {
    /// The way that its wheel rolls, in radians to the left of straight ahead.
    angle: f64,
    /// The change of heading for each unit of swing: as built, and in this swing.
    built_kick: f64,
    kick: f64,
    random: Random,
}

impl Caster {
    /// It points anywhere, as it was put down.
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed, "caster");
        let kick = random.between(KICK_DEG[0], KICK_DEG[1]).to_radians() / FRAC_PI_2;
        Self { angle: random.between(-PI, PI), built_kick: kick, kick, random }
    }

    /// Whether a drive with this sign would find it still out of line.
    pub fn would_swing(&self, ahead: f64) -> bool {
        ahead != 0.0 && self.angle.cos() * ahead.signum() < IN_LINE_RAD.cos()
    }

    /// Swings it as the robot moves by `shift` and `turn`. Returns the radians added to the turn.
    pub fn kick(&mut self, shift: Point, turn: f64) -> f64 {
        let dragged = shift - Point::new(0.0, turn * PIVOT_MM);
        let distance = dragged.length();
        if distance == 0.0 {
            return 0.0;
        }
        // The wheel follows a tractrix, on which the tangent of half its angle from the settled
        // one decays exponentially. That holds for a step of any length.
        let settled = dragged.angle() - (turn * TRAIL_MM / distance).clamp(-1.0, 1.0).asin();
        let decay = (-distance / TRAIL_MM).exp();
        let wobble =
            self.random.normal(WOBBLE_RAD * (TRAIL_MM / 2.0 * (1.0 - decay * decay)).sqrt());
        let askew = (self.angle + wobble - settled + PI).rem_euclid(TAU) - PI;
        let swing = wobble + 2.0 * ((askew / 2.0).tan() * decay).atan() - askew;
        self.angle += swing;
        // What it costs in a turn on the spot is part of the calibrated track.
        let straightness = (shift.length() / distance).min(1.0);
        if straightness < MIN_STRAIGHTNESS {
            self.kick = self.built_kick * (1.0 + self.random.normal(KICK_SPREAD));
        }
        self.kick * swing * straightness
    }
}
