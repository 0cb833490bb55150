//! Stopping to look at walls: when the estimate needs it, and at which.

use super::Hardware;
use super::navigator::{Line, Navigator};
use crate::constants::filter::SAME_WALL_MM;
use crate::constants::navigator::*;
use crate::motion::{ExpectedWall, LOOK_SECONDS};

impl<'a, H: Hardware> Navigator<'a, H> {
    /// Stands, and listens to a wall that the sonar of this index points at.
    pub(super) fn look_at(&mut self, wall: &ExpectedWall, line: Line, sonar_index: usize) {
        self.open_wall(wall, line, sonar_index);
        let sonars = self.robot.sonars.len() as u32;
        for _ in 0..MAX_LOOK_PINGS * sonars {
            if self.tracker.echoes() < Some(LOOK_READINGS) {
                self.sense(None);
            }
        }
        self.tracker.close(&mut self.ekf);
        self.seconds += LOOK_SECONDS * f64::from(sonars);
    }

    fn needs_fix(&self, axis: usize, misses: u32) -> bool {
        let unchecked_mm = self.tracker.driven - self.tracker.checked_at[axis];
        let variance = self.ekf.position_covariance().variance_along(self.axis(axis));
        self.tracker.misses[axis] >= misses
            || (self.is_arriving && unchecked_mm > MAX_UNCHECKED_MM)
            || variance > self.limits.axes[axis].powi(2)
    }

    pub(super) fn spares_in_reach(&self) -> impl Iterator<Item = &'a ExpectedWall> + use<'a, H> {
        // The brick has these stretches in whole centimetres.
        let cm = |mm: f64| (mm / 10.0).floor();
        let here = cm(self.travelled);
        self.spares.iter().filter(move |wall| (cm(wall.from)..=cm(wall.to)).contains(&here))
    }

    /// Whether an axis needs a fix, and a spare wall here can give it one.
    pub(super) fn should_look(&self) -> bool {
        let needs = [0, 1].map(|axis| self.needs_fix(axis, MISSES_TO_LOOK));
        needs != [false; 2]
            && self.spares_in_reach().any(|wall| needs[self.axis_towards(self.leg, wall.bearing)])
    }

    /// Looks at each spare wall whose axis needs a fix, or has so many `misses`.
    pub(super) fn look_around(&mut self, misses: u32) {
        for wall in self.spares_in_reach() {
            let landmark = self.landmark(wall, self.leg, 0);
            let is_spent = self
                .tracker
                .spent_at
                .is_some_and(|at| (at - landmark.distance).abs() < SAME_WALL_MM);
            let is_wanted = !self.tracker.ever_heard
                || self.needs_fix(self.axis_towards(self.leg, wall.bearing), misses);
            if is_wanted && !is_spent && self.is_driving() {
                self.turn_to(landmark.heading_near(self.ekf.heading()));
                self.look_at(wall, self.leg, 0);
            }
        }
    }

    /// Looks around as for `misses_to_look`; and if an axis then still has `misses_to_widen`,
    /// again with a wider covariance.
    pub(super) fn relocalize(&mut self, misses_to_look: u32, misses_to_widen: u32) {
        self.look_around(misses_to_look);
        let is_suspect = self.tracker.misses.map(|misses| misses >= misses_to_widen);
        if is_suspect != [false; 2] {
            for axis in (0..2).filter(|&axis| is_suspect[axis]) {
                self.ekf.inflate(self.axis(axis), RELOCALIZE_POSITION_VARIANCE);
            }
            self.ekf.inflate_heading(RELOCALIZE_HEADING_VARIANCE);
            self.tracker.spent_at = None;
            self.tracker.end_plateau();
            self.look_around(1);
        }
    }
}
