//! The record of what the robot has touched.

use crate::geometry::Pose;
use crate::world::{Gap, Motion, Part};

/// A part this near counts as touching.
pub(super) const TOUCHING_MM: f64 = 0.01;
/// A contact lasts until the part is this far from everything, so that a scrape counts once.
const PARTED_MM: f64 = 3.0;

#[derive(Debug, Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the library only counts them"))]
pub struct Contact {
    pub seconds: f64,
    pub pose: Pose,
    pub part: Part,
    /// Whether the map shows what was touched.
    pub is_mapped: bool,
    /// In mm/s, square to the wall.
    pub speed: f64,
}

#[derive(Default)]
pub struct Contacts {
    pub list: Vec<Contact>,
    pub(super) touching: [bool; 2],
    pub(super) seconds: f64,
}

/// How much a gap closes by `motion`.
pub(super) fn closing(gap: &Gap, motion: Motion) -> f64 {
    (motion.shift + gap.at.left() * motion.turn).dot(gap.towards)
}

impl Contacts {
    /// Takes the gaps at `pose`, which the robot is about to leave by `motion`.
    pub(super) fn observe(&mut self, gaps: &[Gap], pose: Pose, motion: Motion, seconds: f64) {
        for part in [Part::Body, Part::Bumper] {
            let remaining = |gap: &Gap| gap.clearance() - closing(gap, motion).max(0.0);
            let own = gaps.iter().filter(|gap| gap.part == part);
            let nearest = own.min_by(|a, b| remaining(a).total_cmp(&remaining(b)));
            let was_touching = self.touching[part as usize];
            let limit = if was_touching { PARTED_MM } else { TOUCHING_MM };
            let touch = nearest.filter(|gap| remaining(gap) <= limit);
            self.touching[part as usize] = touch.is_some();
            if let Some(gap) = touch.filter(|_| !was_touching) {
                let is_mapped = gap.is_mapped;
                let speed = closing(gap, motion).max(0.0) / seconds;
                self.list.push(Contact { seconds: self.seconds, pose, part, is_mapped, speed });
            }
        }
    }
}
