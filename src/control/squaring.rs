//! A fix by touch: pushing the bar flat on a wall.

use super::Hardware;
use super::navigator::Navigator;
use crate::constants::navigator::{CREEP_EXTRA_MM, CREEP_SIGMAS, MIN_APPROACH_MM, PUSH_MM};
use crate::localization::Odometry;

/// What the creep's start and the rest on the wall take. Measured on the emulated brick.
const PRESSING_SECONDS: f64 = 0.2;

impl<H: Hardware> Navigator<'_, H> {
    /// Squares on a wall that should be `gap` mm from the bar, give or take `sigma_mm`.
    pub(super) fn square(&mut self, gap: f64, sigma_mm: f64) {
        let way = self.robot.bar.map_or(1.0, |bar| bar.way());
        let normal = self.line.direction() * way;
        self.ekf.approach_wall(sigma_mm);
        self.tracker.end_plateau();
        let variance = self.ekf.position_covariance().variance_along(normal) + sigma_mm * sigma_mm;
        let creep = CREEP_SIGMAS * variance.sqrt() + CREEP_EXTRA_MM;
        if gap - creep - way * self.place().x > MIN_APPROACH_MM {
            self.follow(way * (gap - creep), None);
        }

        let expected = way * gap - self.place().x;
        let farthest = expected + way * (creep + PUSH_MM);
        let met = self.hardware.press(farthest).filter(|_| self.robot.bumper.is_some());
        let crept = met.map_or(farthest, |mm| mm + way * PUSH_MM);
        self.seconds += crept.abs() / self.robot.creep_speed() + PRESSING_SECONDS;
        self.is_lost |=
            met.is_none() && self.robot.bar_has_switch() && !self.hardware.has_collided();

        self.ekf.predict(Odometry::straight(met.unwrap_or(expected)));
        let late_mm = met.map(|_| way * self.place().x - gap);
        self.is_lost |= !self.ekf.square(normal, late_mm, self.line.course);
        let axis = self.axis_towards(self.line, 0.0);
        self.tracker.checked_at[axis] = self.tracker.driven;
        self.follow(0.0, None);
        self.hardware.leave_wall();
    }
}
