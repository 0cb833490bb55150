//! The measurement model: the range that a sonar should read to a known wall.

use super::ekf::{Ekf, PredictedMeasurement, RangeJacobian};
use crate::constants::filter::{
    CLOSE_BIAS_MM, CLOSE_BIAS_VARIANCE, CLOSE_RAMP_MM, CLOSE_RANGE_MM, READING_VARIANCE,
    SAME_WALL_MM, SAME_WALL_RAD, SECOND_SONAR_VARIANCE, SONAR_SCALE_DIVISOR, WALL_SKEW_MM,
};
use crate::geometry::{Point, shortest_turn};
use crate::robot::Sonar;

/// A wall and the sonar that hears it. The wall is all points p with normal · p = distance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct WallLandmark {
    /// A unit vector, which points away from the robot.
    pub normal: Point,
    pub distance: f64,
    /// How far the wall may be from its place on the map.
    pub sigma_mm: f64,
    pub sonar: Sonar,
    pub sonar_index: usize,
}

/// From 0 for a range that reads true, to 1 for one that reads as long as any.
fn closeness(range: f64) -> f64 {
    ((CLOSE_RANGE_MM - range) / CLOSE_RAMP_MM).clamp(0.0, 1.0)
}

impl WallLandmark {
    pub fn is_same(&self, other: &Self) -> bool {
        self.sonar_index == other.sonar_index
            && (self.distance - other.distance).abs() <= SAME_WALL_MM
            && self.normal.distance(other.normal) <= SAME_WALL_RAD
    }

    /// The heading, nearest to `heading`, at which the sonar points square at it.
    pub fn heading_near(&self, heading: f64) -> f64 {
        let degrees = (self.normal.angle() - heading).to_degrees() - self.sonar.facing;
        heading + shortest_turn(degrees).to_radians()
    }

    /// From the axle to the sonar's face.
    fn mount(&self, ekf: &Ekf) -> Point {
        self.sonar.mount().rotated(Point::from_angle(ekf.heading()))
    }

    fn range_from(&self, sonar_at: Point) -> f64 {
        self.distance - self.normal.dot(sonar_at)
    }

    /// From the sonar's face, by the estimate.
    pub fn range(&self, ekf: &Ekf) -> f64 {
        self.range_from(ekf.position() + self.mount(ekf))
    }

    /// What the variance of the wall's shift gains for each mm along it.
    pub fn skew_variance(&self) -> f64 {
        self.sigma_mm * self.sigma_mm / WALL_SKEW_MM
    }

    /// Gives the filter's wall state to this wall. Returns that state's variance.
    pub fn begin(&self, ekf: &mut Ekf) -> f64 {
        // The sensor's errors at this range last as long as the wall does, so they count with it.
        let range = self.range(ekf);
        let scale_variance = range * range / SONAR_SCALE_DIVISOR;
        let close_variance = CLOSE_BIAS_VARIANCE * closeness(range).powi(2);
        let offset_variance = if self.sonar_index == 0 { 0.0 } else { SECOND_SONAR_VARIANCE };
        let variance = self.sigma_mm.powi(2) + scale_variance + close_variance + offset_variance;
        ekf.reset_wall_shift(variance);
        ekf.set_wall_shift_noise(self.skew_variance());
        variance
    }

    /// The expected reading in mm, and its prediction for the mean of so many `readings`.
    pub fn predict(&self, ekf: &Ekf, readings: f64) -> (f64, PredictedMeasurement) {
        let mount = self.mount(ekf);
        let range = self.range_from(ekf.position() + mount);
        // The filter learns the offset of the first sonar only.
        let by_sonar_offset = if self.sonar_index == 0 { 1.0 } else { 0.0 };
        let jacobian = RangeJacobian {
            by_position: -self.normal,
            by_heading: -self.normal.dot(mount.left()),
            by_sonar_offset,
        };
        let bias = CLOSE_BIAS_MM * closeness(range) + by_sonar_offset * ekf.sonar_offset();
        (range + bias + ekf.wall_shift(), ekf.predict_range(jacobian, READING_VARIANCE / readings))
    }

    /// What so many readings that are just as expected do to the covariance, on average, if they
    /// come with this `probability`.
    pub fn assume_heard(&self, ekf: &mut Ekf, readings: f64, probability: f64) {
        let mut predicted = self.predict(ekf, readings).1;
        predicted.variance /= probability;
        ekf.update(&predicted, 0.0);
    }
}
