//! A person who walks by, as two legs at the height of the beam. All figures are estimates.

use std::f64::consts::TAU;

use crate::geometry::{Point, Polygon};

/// An amble indoors.
const SPEED_MM_PER_S: f64 = 800.0;
const STEP_MM: f64 = 600.0;
/// Between the middles of the two legs.
const STANCE_MM: f64 = 180.0;
const ANKLE_RADIUS_MM: f64 = 45.0;
const ANKLE_SIDES: u32 = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Walker {
    pub start_ms: u64,
    pub from: Point,
    pub to: Point,
}

impl Walker {
    /// The legs at this time; none before the walk or after it.
    pub fn legs(&self, now_ms: u64) -> Vec<Polygon> {
        let Some(walking_ms) = now_ms.checked_sub(self.start_ms) else { return Vec::new() };
        let (line, walked) = (self.to - self.from, SPEED_MM_PER_S * walking_ms as f64 / 1000.0);
        if walked >= line.length() {
            return Vec::new();
        }
        // Each foot comes to rest once in a stride of two steps, while the other swings by.
        let stride = 2.0 * STEP_MM;
        let swing = stride / TAU * (TAU * walked / stride).sin();
        let leg = |side: f64| {
            let foot = Point::new(walked + side * swing, side * STANCE_MM / 2.0);
            let centre = self.from + foot.rotated(line.unit());
            let rim = |index| Point::from_angle(TAU * f64::from(index) / f64::from(ANKLE_SIDES));
            let ring = (0..ANKLE_SIDES).map(|index| centre + rim(index) * ANKLE_RADIUS_MM);
            Polygon::new(ring.collect(), Vec::new())
        };
        vec![leg(1.0), leg(-1.0)]
    }
}
