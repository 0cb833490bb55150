//! The forward sonar as a guard: what is in the way, and what only seems to be.

use super::Hardware;
use super::navigator::Navigator;
use crate::constants::navigator::*;

impl<H: Hardware> Navigator<'_, H> {
    /// Whether a reading ahead may be of something within the next `to_go` mm of the way.
    pub(super) fn is_in_the_way(&self, cm: u8, to_go: f64) -> bool {
        let Some(guard) = self.robot.guard() else { return false };
        let is_askew = (self.ekf.heading() - self.line.course).abs() > DRIVE_SLACK_RAD;
        let heeds_far = !is_askew && self.tracker.driven >= self.muted_until_mm;
        let range = if heeds_far { guard.range } else { guard.range.min(NEAR_ALARM_MM) };
        let quiet = self.quiet.filter(|quiet| (quiet.from..=quiet.to).contains(&self.travelled));
        let range = quiet.map_or(range, |quiet| range.min(quiet.range));
        10.0 * f64::from(cm) <= range.min(to_go + guard.reach)
    }

    /// The robot has stopped for an echo. It blames the room last.
    pub(super) fn answer_alarm(&mut self, cm: u8) {
        let ahead = self.ekf.heading();
        let glances = [0.0, ALARM_GLANCE_RAD, -ALARM_GLANCE_RAD];
        let Some(cm) = glances.into_iter().find_map(|aside| self.glance(ahead + aside, cm)) else {
            return;
        };
        let [left, right] = [ASIDE_GLANCE_RAD, -ASIDE_GLANCE_RAD]
            .map(|aside| self.glance(ahead + aside, cm + 2).is_some());
        if left != right && 10.0 * f64::from(cm) > MIN_ASIDE_MM {
            self.muted_until_mm = self.tracker.driven + ALARM_MUTE_MM;
            return;
        }
        self.is_obstructed = true;
    }

    /// Turns to `heading`. Returns a reading if two of three there are about `cm` or less.
    fn glance(&mut self, heading: f64, cm: u8) -> Option<u8> {
        let sonar = self.robot.guard()?.index;
        self.turn_to(heading);
        self.seconds += 3.0 * f64::from(PING_PERIOD_MS) / 1000.0;
        let readings = [(); 3].map(|()| self.hardware.ping(sonar));
        readings.into_iter().filter(|&heard| heard <= cm + ALARM_SLACK_CM).nth(1)
    }
}
