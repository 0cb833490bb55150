//! Where the forward sonar's wide beam hears mapped walls that are not in the way.

use super::surroundings::Surroundings;
use crate::geometry::{Point, Segment};
use crate::localization::beam::{WIDEST_EXTRA_DEG, half_width_deg, mirrors};
use crate::motion::QuietStretch;

const SAMPLE_SPACING_MM: f64 = 50.0;
/// The robot may be this much nearer to a wall than planned, and as far along it. Tuned.
const LEEWAY_MM: f64 = 70.0;
/// A wall within this angle of straight ahead is never nearer than the end of the drive.
const HEAD_ON_DEG: f64 = 10.0;

impl Surroundings<'_> {
    /// For a forward drive along `leg`; none if no wall would raise the alarm.
    pub fn quiet_stretch(&self, leg: Segment) -> Option<QuietStretch> {
        let guard = self.robot.guard()?;
        let (sonar, ahead, length) =
            (self.robot.sonars[guard.index], (leg.to - leg.from).unit(), leg.length());
        let aim = ahead.rotated(Point::from_angle(sonar.facing.to_radians()));
        let mut quiet: Option<QuietStretch> = None;
        for sample in 0..=(length / SAMPLE_SPACING_MM) as u32 {
            let along = f64::from(sample) * SAMPLE_SPACING_MM;
            let origin = leg.from + ahead * along + sonar.mount().rotated(ahead);
            let alarm_range = guard.range.min(length - along + guard.reach);
            let nearest = mirrors(&self.walls, origin, alarm_range + LEEWAY_MM, LEEWAY_MM)
                .into_iter()
                .find(|mirror| {
                    (HEAD_ON_DEG..half_width_deg(mirror.range) + WIDEST_EXTRA_DEG)
                        .contains(&mirror.degrees_off(aim))
                });
            let Some(nearest) = nearest else { continue };
            let range = (nearest.range - LEEWAY_MM).max(0.0).floor();
            let (from, to) = ((along - SAMPLE_SPACING_MM).max(0.0), along + SAMPLE_SPACING_MM);
            let stretch = quiet.get_or_insert(QuietStretch { from, to, range });
            (stretch.to, stretch.range) = (to, stretch.range.min(range));
        }
        quiet
    }
}
