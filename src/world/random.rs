//! Seeded chance. Each use has its own stream, so that a sensor does not change how wheels slip.

use std::f64::consts::TAU;

use crate::geometry::Point;
use crate::geometry::Pose;

#[derive(Debug, Clone)]
pub(crate) struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64, stream: &str) -> Self {
        let stirred =
            |seed: u64, byte: u8| fastrand::Rng::with_seed(seed).u64(..) ^ u64::from(byte);
        Self(fastrand::Rng::with_seed(stream.bytes().chain([0]).fold(seed, stirred)))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.f64() < probability
    }

    /// Normally distributed about zero, by Box and Muller's method.
    pub fn normal(&mut self, deviation: f64) -> f64 {
        if deviation == 0.0 {
            return 0.0;
        }
        deviation * (-2.0 * (1.0 - self.0.f64()).ln()).sqrt() * (TAU * self.0.f64()).cos()
    }

    pub fn scatter(&mut self, deviation: f64) -> Point {
        Point::new(self.normal(deviation), self.normal(deviation))
    }

    /// Where a hand that aims for `pose` puts a robot.
    pub fn placing(&mut self, pose: Pose, length: f64, degrees: f64) -> Pose {
        let at = pose.position() + self.scatter(length);
        Pose::new(at.x, at.y, pose.heading + self.normal(degrees))
    }
}
