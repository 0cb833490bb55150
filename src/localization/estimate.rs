//! A pose with its covariance.

use nalgebra::{Matrix3, Matrix4, Rotation2, Vector4};

use super::covariance::PositionCovariance;
use super::ekf::Ekf;
use super::motion_model::{MotionNoise, Odometry};
use crate::file::InputError;
use crate::geometry::{Pose, shortest_turn};
use crate::motion::{Command, Primitive, Script, is_covariance};
use crate::robot::Robot;

/// Dead reckoning takes a drive in steps of this length, which keeps its radius true to 1%.
const STEP_MM: f64 = 50.0;
/// A longer drive takes longer steps.
const MAX_STEPS: f64 = 200.0;

/// Where a robot is believed to be, with the full covariance of that belief.
///
/// Lengths are in millimetres, whatever the map's units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PoseEstimate {
    pose: Pose,
    /// Of x, y, the heading and the curvature bias. Dead reckoning ties the pose's error to that
    /// bias, which lasts from run to run. With a variance of zero, the profile's is taken.
    covariance: Matrix4<f64>,
}

impl PoseEstimate {
    /// An estimate whose `covariance` is that of x and y in mm and of the heading in radians.
    ///
    /// # Errors
    /// If a number is not finite, or the matrix is not symmetric and positive semi-definite.
    pub fn new(pose: Pose, covariance: [[f64; 3]; 3]) -> Result<Self, InputError> {
        Self::checked(pose, Matrix3::from(covariance).fixed_resize(0.0))
    }

    pub(crate) fn checked(pose: Pose, covariance: Matrix4<f64>) -> Result<Self, InputError> {
        if pose.position().in_range() && pose.heading.is_finite() && is_covariance(&covariance) {
            return Ok(Self { pose, covariance });
        }
        Err(InputError::new(
            "the estimate's pose is out of range, or its matrix is no covariance",
            "give finite numbers, and a symmetric matrix with no negative variance in any direction",
        ))
    }

    /// Of a robot that is put down by hand at `pose`, with the errors in its profile.
    pub fn placed(pose: Pose, robot: &Robot) -> Self {
        let errors = robot.errors;
        Self::exact(pose).inflated(errors.start_error, errors.heading_error.to_radians())
    }

    pub(crate) fn exact(pose: Pose) -> Self {
        Self { pose, covariance: Matrix4::zeros() }
    }

    /// Where `script` starts, in its own frame: 0,0 with heading 0.
    pub(crate) fn at_start_of(script: &Script, robot: &Robot) -> Self {
        match script.prior() {
            Some(&covariance) => Self { pose: Pose::default(), covariance },
            None => Self::placed(Pose::default(), robot),
        }
    }

    /// The mean.
    pub fn pose(&self) -> Pose {
        self.pose
    }

    /// Of x and y in mm, and of the heading in radians.
    pub fn covariance(&self) -> [[f64; 3]; 3] {
        self.covariance.fixed_view::<3, 3>(0, 0).into_owned().into()
    }

    /// The distance from the mean within which the robot is 95% sure to be.
    pub fn radius_95(&self) -> f64 {
        self.position_covariance().radius_95()
    }

    /// The estimate after `commands`, by odometry alone.
    pub fn dead_reckoned(&self, commands: &[Command], robot: &Robot) -> Self {
        let mut ekf = self.ekf(robot);
        for command in commands {
            match command.primitive() {
                Primitive::Straight { mm } => {
                    let steps = (mm.abs() / STEP_MM).ceil().clamp(1.0, MAX_STEPS);
                    for _ in 0..steps as u32 {
                        ekf.predict(Odometry::straight(mm / steps));
                    }
                }
                spin @ Primitive::Spin { .. } => ekf.predict(Odometry::of_move(spin, robot)),
                Primitive::Rest | Primitive::Push { .. } => {}
            }
        }
        let covariance = ekf.covariance.fixed_view::<4, 4>(0, 0);
        let symmetric = (covariance + covariance.transpose()) / 2.0;
        Self { pose: self.pose.after_all(commands), covariance: symmetric }
    }

    pub(crate) fn position_covariance(&self) -> PositionCovariance {
        PositionCovariance(self.covariance.fixed_view::<2, 2>(0, 0).into_owned())
    }

    /// With the curvature bias as its last row and column.
    #[cfg(any(feature = "link", feature = "emulator"))]
    pub(crate) fn full_covariance(&self) -> &Matrix4<f64> {
        &self.covariance
    }

    /// A filter that starts from here.
    pub(crate) fn ekf(&self, robot: &Robot) -> Ekf {
        let (noise, mut prior) = (MotionNoise::of(robot), self.covariance);
        prior.m44 = prior.m44.max(noise.curvature_bias);
        Ekf::new(noise, self.pose.position(), self.pose.heading.to_radians(), &prior)
    }

    /// What a filter believes. The next one starts afresh on the curvature bias.
    pub(crate) fn of_ekf(ekf: &Ekf) -> Self {
        let (at, heading) = (ekf.position(), shortest_turn(ekf.heading().to_degrees()));
        let covariance = ekf.covariance.fixed_view::<3, 3>(0, 0).fixed_resize(0.0);
        Self { pose: Pose::new(at.x, at.y, heading), covariance }
    }

    /// The same covariance about another mean.
    pub(crate) fn moved_to(&self, pose: Pose) -> Self {
        Self { pose, ..*self }
    }

    /// With an independent error added, which is the same in every direction.
    pub(crate) fn inflated(&self, position_sigma_mm: f64, heading_sigma_rad: f64) -> Self {
        let sigmas = Vector4::new(position_sigma_mm, position_sigma_mm, heading_sigma_rad, 0.0);
        let added = Matrix4::from_diagonal(&sigmas.component_mul(&sigmas));
        Self { covariance: self.covariance + added, ..*self }
    }

    /// This estimate, which is measured from `origin`, in the frame that `origin` is given in.
    pub(crate) fn in_frame_of(&self, origin: Pose) -> Self {
        Self {
            pose: origin.compose(self.pose),
            covariance: self.rotated_covariance(origin.heading),
        }
    }

    /// The covariance with x ahead of the robot and y to its left, as a script takes it.
    pub(crate) fn covariance_in_own_frame(&self) -> Matrix4<f64> {
        self.rotated_covariance(-self.pose.heading)
    }

    fn rotated_covariance(&self, degrees: f64) -> Matrix4<f64> {
        let mut rotation = Matrix4::identity();
        let of_position = Rotation2::new(degrees.to_radians());
        rotation.fixed_view_mut::<2, 2>(0, 0).copy_from(of_position.matrix());
        let rotated = rotation * self.covariance * rotation.transpose();
        (rotated + rotated.transpose()) / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_way_in_several_goes_ends_as_uncertain_as_in_one() {
        let mut robot = Robot::default();
        robot.errors.wheel_error = 0.3;
        let start = PoseEstimate::placed(Pose::new(100.0, 200.0, 30.0), &robot);
        let go = [Command::Drive(1000.0), Command::Turn(20.0)];
        let in_one = start.dead_reckoned(&go.repeat(6), &robot);
        let in_six = (0..6).fold(start, |here, _| {
            let script = Script::new(go.to_vec()).with_prior(Some(here.covariance_in_own_frame()));
            let script = Script::parse(&script.to_string()).unwrap();
            let end = PoseEstimate::at_start_of(&script, &robot).dead_reckoned(&go, &robot);
            end.in_frame_of(here.pose())
        });
        assert!(in_six.pose().position().distance(in_one.pose().position()) < 1e-6);
        assert!((in_six.radius_95() / in_one.radius_95() - 1.0).abs() < 1e-6);
    }

    #[test]
    fn only_a_covariance_is_taken() {
        let with = |xy: f64, yx: f64, heading: f64| {
            PoseEstimate::new(
                Pose::default(),
                [[4.0, xy, 0.0], [yx, 9.0, 0.0], [0.0, 0.0, heading]],
            )
        };
        assert!(with(6.0, 6.0, 0.0).is_ok() && with(-1.0, -1.0, 1e-4).is_ok());
        for bad in [
            with(7.0, 7.0, 0.0),
            with(1.0, 2.0, 0.0),
            with(0.0, 0.0, -1e-4),
            with(0.0, 0.0, f64::NAN),
        ] {
            assert!(bad.is_err());
        }
    }
}
