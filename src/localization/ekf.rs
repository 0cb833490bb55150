//! The extended Kalman filter that the brick runs, and that a plan's uncertainty is predicted with.
//!
//! Beside the pose, the state holds three errors that would not average out: the curvature bias
//! that unequal wheels give, the first sonar's offset, and how far the wall that is being heard
//! is from its place on the map. `firmware/ekf.nxc` is its twin, which a test holds it against.
//! Notation: x is the state, P its covariance, F and H the Jacobians, Q and R the noise.

use nalgebra::{Matrix3x4, Matrix4, Matrix6, Vector2, Vector3, Vector6};

use super::covariance::PositionCovariance;
use super::motion_model::{MotionNoise, Odometry};
use crate::constants::filter::{
    BAR_TRAVEL_MM, CONTACT_GATE, CONTACT_VARIANCE, SONAR_OFFSET_MM, SONAR_OFFSET_VARIANCE,
    SQUARED_HEADING_VARIANCE, SQUARED_SLIDE_VARIANCE, UNKNOWN_CONTACT_VARIANCE,
};
use crate::geometry::Point;

const X: usize = 0;
const Y: usize = 1;
const HEADING: usize = 2;
/// In radians for each mm ahead.
const CURVATURE_BIAS: usize = 3;
const SONAR_OFFSET: usize = 4;
const WALL_SHIFT: usize = 5;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Ekf {
    pub state: Vector6<f64>,
    pub covariance: Matrix6<f64>,
    noise: MotionNoise,
    /// A wall may be askew, so its shift is a random walk of this variance for each mm rolled.
    wall_shift_per_mm: f64,
}

/// How a range to a wall changes with the state. It always grows with the wall's shift.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RangeJacobian {
    pub by_position: Point,
    pub by_heading: f64,
    pub by_sonar_offset: f64,
}

/// What the filter expects of a range.
pub(crate) struct PredictedMeasurement {
    /// P Hᵀ: of the state with the range.
    cross_covariance: Vector6<f64>,
    /// S = H P Hᵀ + R: of the innovation.
    pub variance: f64,
}

impl RangeJacobian {
    /// Of the range from the middle of the axle to a wall in the direction `normal`.
    pub fn from_axle(normal: Point) -> Self {
        Self { by_position: -normal, by_heading: 0.0, by_sonar_offset: 0.0 }
    }
}

impl Ekf {
    /// `prior` is the covariance of x, y, the heading and the curvature bias.
    pub fn new(noise: MotionNoise, position: Point, heading: f64, prior: &Matrix4<f64>) -> Self {
        let mut covariance = Matrix6::zeros();
        covariance.fixed_view_mut::<4, 4>(X, X).copy_from(prior);
        covariance[(SONAR_OFFSET, SONAR_OFFSET)] = SONAR_OFFSET_VARIANCE;
        let state = Vector6::new(position.x, position.y, heading, 0.0, SONAR_OFFSET_MM, 0.0);
        Self { state, covariance, noise, wall_shift_per_mm: 0.0 }
    }

    pub fn position(&self) -> Point {
        Point::new(self.state[X], self.state[Y])
    }

    pub fn heading(&self) -> f64 {
        self.state[HEADING]
    }

    pub fn curvature_bias(&self) -> f64 {
        self.state[CURVATURE_BIAS]
    }

    pub fn sonar_offset(&self) -> f64 {
        self.state[SONAR_OFFSET]
    }

    pub fn wall_shift(&self) -> f64 {
        self.state[WALL_SHIFT]
    }

    pub fn position_covariance(&self) -> PositionCovariance {
        PositionCovariance(self.covariance.fixed_view::<2, 2>(X, X).into_owned())
    }

    /// The variance that the errors of the heading and the curvature bias add across the way, over
    /// the next `mm` of it.
    pub fn lateral_variance_after(&self, mm: f64) -> f64 {
        let lever = Vector2::new(mm, mm * mm / 2.0);
        lever.dot(&(self.covariance.fixed_view::<2, 2>(HEADING, HEADING) * lever))
    }

    /// The prediction step: x = f(x, u), and P = F P Fᵀ + Q.
    pub fn predict(&mut self, Odometry { ahead_mm, turn_rad, rolled_mm }: Odometry) {
        let (noise, covariance) = (self.noise, &mut self.covariance);
        // The heading's noise comes first, so that it shows in this step's position.
        covariance[(HEADING, HEADING)] +=
            turn_rad.abs() * noise.heading_per_rad + rolled_mm * noise.heading_per_mm;

        let turn = turn_rad + self.state[CURVATURE_BIAS] * ahead_mm;
        let step = Point::from_angle(self.state[HEADING] + turn / 2.0) * ahead_mm;
        let mut pose = self.state.fixed_rows_mut::<3>(X);
        pose += Vector3::new(step.x, step.y, turn);

        // The rest of F is the identity, so only the pose's rows and columns change.
        #[rustfmt::skip]
        let jacobian = Matrix3x4::new(
            1.0, 0.0, -step.y, 0.0,
            0.0, 1.0,  step.x, 0.0,
            0.0, 0.0,     1.0, ahead_mm,
        );
        let rows = jacobian * covariance.fixed_rows::<4>(X);
        covariance.fixed_rows_mut::<3>(X).copy_from(&rows);
        let columns = covariance.fixed_columns::<4>(X) * jacobian.transpose();
        covariance.fixed_columns_mut::<3>(X).copy_from(&columns);

        covariance[(X, X)] += rolled_mm * noise.position_per_mm;
        covariance[(Y, Y)] += rolled_mm * noise.position_per_mm;
        covariance[(WALL_SHIFT, WALL_SHIFT)] += rolled_mm * self.wall_shift_per_mm;
    }

    pub fn predict_range(
        &self,
        jacobian: RangeJacobian,
        noise_variance: f64,
    ) -> PredictedMeasurement {
        let RangeJacobian { by_position, by_heading, by_sonar_offset } = jacobian;
        let jacobian =
            Vector6::new(by_position.x, by_position.y, by_heading, 0.0, by_sonar_offset, 1.0);
        let cross_covariance = self.covariance * jacobian;
        let variance = jacobian.dot(&cross_covariance) + noise_variance;
        PredictedMeasurement { cross_covariance, variance }
    }

    /// The update step, for a range that was `innovation` longer than predicted:
    /// K = P Hᵀ / S, x = x + K · innovation, and P = P − K H P.
    pub fn update(&mut self, predicted: &PredictedMeasurement, innovation: f64) {
        let gain = predicted.cross_covariance / predicted.variance;
        self.state += gain * innovation;
        self.covariance -= gain * predicted.cross_covariance.transpose();
    }

    /// Makes one state independent of the others.
    fn reset(&mut self, index: usize, value: f64, variance: f64) {
        self.covariance.row_mut(index).fill(0.0);
        self.covariance.column_mut(index).fill(0.0);
        self.covariance[(index, index)] = variance;
        self.state[index] = value;
    }

    /// Starts on another wall, whose place has this variance.
    pub fn reset_wall_shift(&mut self, variance: f64) {
        self.reset(WALL_SHIFT, 0.0, variance);
    }

    pub fn set_wall_shift_noise(&mut self, variance_per_mm: f64) {
        self.wall_shift_per_mm = variance_per_mm;
    }

    /// Adds to the position's variance along a unit vector.
    pub fn inflate(&mut self, direction: Point, variance: f64) {
        let direction = Vector2::new(direction.x, direction.y);
        let mut position = self.covariance.fixed_view_mut::<2, 2>(X, X);
        position += direction * direction.transpose() * variance;
    }

    pub fn inflate_heading(&mut self, variance: f64) {
        self.covariance[(HEADING, HEADING)] += variance;
    }

    /// Readies it for a push on a wall whose place has this standard deviation.
    pub fn approach_wall(&mut self, sigma_mm: f64) {
        self.reset_wall_shift(sigma_mm * sigma_mm);
        self.wall_shift_per_mm = 0.0;
    }

    /// The bar met a wall in the direction `normal`, `late_mm` after it should have, and was then
    /// pushed flat so that the robot has `heading`. Only a switch tells when it met.
    ///
    /// False if that cannot have been the wall.
    pub fn square(&mut self, normal: Point, late_mm: Option<f64>, heading: f64) -> bool {
        if late_mm.is_none() {
            self.inflate(normal, UNKNOWN_CONTACT_VARIANCE);
        }
        let innovation = late_mm.unwrap_or(0.0) - self.wall_shift();
        let predicted = self.predict_range(RangeJacobian::from_axle(normal), CONTACT_VARIANCE);
        self.update(&predicted, innovation);
        self.state[X] += normal.x * BAR_TRAVEL_MM;
        self.state[Y] += normal.y * BAR_TRAVEL_MM;
        self.inflate(normal.left(), SQUARED_SLIDE_VARIANCE);
        self.reset(HEADING, heading, SQUARED_HEADING_VARIANCE);
        innovation * innovation <= CONTACT_GATE * predicted.variance
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use nalgebra::Vector4;

    use super::*;

    #[test]
    fn the_covariance_that_it_carries_is_the_spread_of_many_runs() {
        let noise = MotionNoise {
            position_per_mm: 0.05,
            heading_per_mm: 1e-7,
            heading_per_rad: 1e-4,
            curvature_bias: 1e-10,
        };
        let prior = Vector4::new(25.0, 25.0, 3e-4, noise.curvature_bias);
        let moves = [[(20.0, 0.0); 60].as_slice(), &[(0.0, 2.0)], &[(-20.0, 0.0); 50]].concat();
        let mut ekf = Ekf::new(noise, Point::default(), 0.0, &Matrix4::from_diagonal(&prior));
        for &(mm, turn_rad) in &moves {
            ekf.predict(Odometry { turn_rad, ..Odometry::straight(mm) });
        }
        let mut random = fastrand::Rng::with_seed(1);
        let mut normal = |variance: f64| {
            (-2.0 * variance * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos()
        };
        let mut run = |_| {
            let [x, y, mut heading, bias] = [0, 1, 2, 3].map(|index| normal(prior[index]));
            let mut at = Point::new(x, y);
            for &(mm, turn) in &moves {
                let slip = normal(turn * noise.heading_per_rad + mm.abs() * noise.heading_per_mm);
                heading += turn + bias * mm + slip;
                let [x, y] = [(); 2].map(|()| normal(mm.abs() * noise.position_per_mm));
                at = at + Point::from_angle(heading) * mm + Point::new(x, y);
            }
            at - ekf.position()
        };
        let errors: Vec<Point> = (0..3000).map(&mut run).collect();
        for way in [0.0, 0.8, 1.6, 2.4].map(Point::from_angle) {
            let found = errors.iter().map(|error| error.dot(way).powi(2)).sum::<f64>() / 3000.0;
            let predicted = ekf.position_covariance().variance_along(way);
            assert!((found / predicted - 1.0).abs() < 0.1, "{way}: {found}");
        }
    }
}
