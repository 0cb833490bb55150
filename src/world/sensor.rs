//! What an ultrasonic sensor makes of an echo.

use super::{Beam, Material, Random, Room};
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::robot::Sonar;

pub(crate) const NO_ECHO: u8 = 255;
/// An echo from nearer than this is lost in the ping itself.
const BLIND_MM: f64 = 30.0;
const MIN_READING_MM: f64 = 60.0;
/// Echoes fade out between these ranges.
const FADE_MM: [f64; 2] = [1600.0, 2200.0];
/// Close things read long: fully below the first range, and not at all beyond the second.
const CLOSE_MM: [f64; 2] = [200.0, 350.0];
const MAX_CLOSE_BIAS_MM: f64 = 25.0;
const MEAN_OFFSET_MM: f64 = 5.0;
/// Standard deviations between one sensor and the next.
const OFFSET_MM: f64 = 10.0;
const SCALE: f64 = 0.007;
const AIM_DEG: f64 = 1.0;
/// Standard deviation between one ping and the next: a constant and a share of the range.
const NOISE_MM: f64 = 1.5;
const NOISE_SHARE: f64 = 0.0015;
/// The share of wild readings, of which half are "no echo".
const WILD_AT_REST: f64 = 0.01;
const WILD_MOVING: f64 = 0.05;

/// How a sensor differs from the usual one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Acoustics {
    pub half_beam_deg: f64,
    /// Multiplies the noise and the share of wild readings.
    pub noise: f64,
}

impl Default for Acoustics {
    fn default() -> Self {
        Self { half_beam_deg: 15.0, noise: 1.0 }
    }
}

/// One sensor, with faults of its own.
pub(crate) struct Sensor {
    pub sonar: Sonar,
    acoustics: Acoustics,
    offset: f64,
    close_bias: f64,
    scale: f64,
    last_pose: Pose,
    random: Random,
}

/// From 0 for a range that reads true to 1 for one that reads as long as any.
pub(crate) fn closeness(range: f64) -> f64 {
    ((CLOSE_MM[1] - range) / (CLOSE_MM[1] - CLOSE_MM[0])).clamp(0.0, 1.0)
}

impl Sensor {
    pub fn new(mut sonar: Sonar, acoustics: Acoustics, seed: u64) -> Self {
        let mut random = Random::new(seed, &format!("sonar {}", sonar.port));
        sonar.facing += random.normal(AIM_DEG);
        Self {
            sonar,
            acoustics,
            offset: MEAN_OFFSET_MM + random.normal(OFFSET_MM),
            close_bias: random.between(0.0, MAX_CLOSE_BIAS_MM),
            scale: 1.0 + random.normal(SCALE),
            last_pose: Pose::default(),
            random,
        }
    }

    /// One reading in cm.
    pub fn ping(&mut self, room: &Room, pose: Pose) -> u8 {
        let moving = std::mem::replace(&mut self.last_pose, pose) != pose;
        if self
            .random
            .chance(self.acoustics.noise * if moving { WILD_MOVING } else { WILD_AT_REST })
        {
            let anything = self.random.between(MIN_READING_MM / 10.0, 255.0) as u8;
            return if self.random.chance(0.5) { anything } else { NO_ECHO };
        }
        let beam = Beam {
            origin: pose.position() + self.sonar.mount().rotated(pose.facing()),
            facing: Point::from_angle((pose.heading + self.sonar.facing).to_radians()),
            half_width_deg: self.acoustics.half_beam_deg,
            reach: self.random.between(FADE_MM[0], FADE_MM[1]),
        };
        match room.echo(beam, |source| room.material(source) != Material::Soft) {
            Some(echo) if echo.range >= BLIND_MM => self.reading(echo.range),
            _ => NO_ECHO,
        }
    }

    fn reading(&mut self, range: f64) -> u8 {
        let bias = self.offset + closeness(range) * self.close_bias;
        let noise = self.random.normal(self.acoustics.noise * (NOISE_MM + NOISE_SHARE * range));
        ((range * self.scale + bias + noise).max(MIN_READING_MM) / 10.0).round() as u8
    }
}
