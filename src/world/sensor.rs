//! What an ultrasonic sensor makes of an echo.

use super::mirrors::EchoFinder;
use super::{Beam, Random, TrueWorld};
use crate::geometry::{Pose, shortest_turn};
use crate::robot::Sonar;

pub(crate) const NO_ECHO: u8 = 255;
/// An echo from nearer than this is lost in the ping itself.
const BLIND_MM: f64 = 30.0;
const MIN_READING_MM: f64 = 60.0;
/// Simple echoes fade out between these ranges.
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
/// Standard deviations of a real echo's loudness: by sensor (fitted), by place and by ping.
const SENSOR_DB: f64 = 3.6;
const PLACE_DB: f64 = 4.0;
const PING_DB: f64 = 1.5;
/// The sensor is in another place once it has moved or turned this far.
const PLACE_MM: f64 = 100.0;
const PLACE_DEG: f64 = 20.0;

/// A model of how sound returns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Echoes {
    /// The nearest thing in a narrow beam.
    Simple,
    /// Fitted to recorded scans: a wide beam, and walls that act as mirrors.
    Real,
}

/// How a sensor differs from the usual one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Acoustics {
    pub echoes: Echoes,
    /// Only simple echoes have an edge to their beam.
    pub half_beam_deg: f64,
    /// Multiplies the noise and the share of wild readings.
    pub noise: f64,
}

impl Default for Acoustics {
    fn default() -> Self {
        Self { echoes: Echoes::Simple, half_beam_deg: 15.0, noise: 1.0 }
    }
}

impl Acoustics {
    /// The usual sensor, with real echoes.
    pub fn real() -> Self {
        Self { echoes: Echoes::Real, ..Self::default() }
    }
}

/// How much better than most one sensor hears its echoes.
struct Gain {
    sensor_db: f64,
    place: Pose,
    place_db: f64,
    random: Random,
}

impl Gain {
    fn new(mut random: Random) -> Self {
        let (sensor_db, place_db) = (random.normal(SENSOR_DB), random.normal(PLACE_DB));
        Self { sensor_db, place: Pose::default(), place_db, random }
    }

    fn db_at(&mut self, pose: Pose) -> f64 {
        let moved = pose.position().distance(self.place.position());
        if moved > PLACE_MM || shortest_turn(pose.heading - self.place.heading).abs() > PLACE_DEG {
            (self.place, self.place_db) = (pose, self.random.normal(PLACE_DB));
        }
        self.sensor_db + self.place_db + self.random.normal(PING_DB)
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
    gain: Gain,
    finder: EchoFinder,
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
            gain: Gain::new(Random::new(seed, &format!("gain {}", sonar.port))),
            finder: EchoFinder::default(),
            random,
        }
    }

    /// One reading in cm, for a robot at `pose`.
    pub fn measure(&mut self, world: &TrueWorld, pose: Pose) -> u8 {
        self.measure_from(world, self.face(pose))
    }

    /// Where the sensor's face is and which way it looks, for a robot at `pose`.
    pub fn face(&self, pose: Pose) -> Pose {
        let at = pose.position() + self.sonar.mount().rotated(pose.facing());
        Pose::new(at.x, at.y, pose.heading + self.sonar.facing)
    }

    /// One reading in cm, with the sensor's own face at `face`.
    pub fn measure_from(&mut self, world: &TrueWorld, face: Pose) -> u8 {
        let is_moving = std::mem::replace(&mut self.last_pose, face) != face;
        let wild_share = if is_moving { WILD_MOVING } else { WILD_AT_REST };
        if self.random.chance(self.acoustics.noise * wild_share) {
            let anything = self.random.between(MIN_READING_MM / 10.0, 255.0) as u8;
            return if self.random.chance(0.5) { anything } else { NO_ECHO };
        }
        let (origin, facing) = (face.position(), face.facing());
        let range = match self.acoustics.echoes {
            Echoes::Real => self.finder.first(world, origin, facing, self.gain.db_at(face)),
            Echoes::Simple => {
                let reach = self.random.between(FADE_MM[0], FADE_MM[1]);
                let half_width_deg = self.acoustics.half_beam_deg;
                Beam { origin, facing, half_width_deg, reach }.range_in(world)
            }
        };
        range.filter(|&range| range >= BLIND_MM).map_or(NO_ECHO, |range| self.reading(range))
    }

    fn reading(&mut self, range: f64) -> u8 {
        let bias = self.offset + closeness(range) * self.close_bias;
        let noise = self.random.normal(self.acoustics.noise * (NOISE_MM + NOISE_SHARE * range));
        ((range * self.scale + bias + noise).max(MIN_READING_MM) / 10.0).round() as u8
    }
}
