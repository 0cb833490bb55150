//! The robot's body in a room: it feels for the walls, works the bumper and keeps the record.

use super::contacts::{Contacts, TOUCHING_MM, closing};
use super::skid::{self, Tyres};
use crate::geometry::Pose;
use crate::robot::Bar;
use crate::world::{BarSkew, Footprint, Gap, Motion, Part, Room};

/// The switch closes if the push on the bar is within this angle of straight back.
const SWITCH_DEG: f64 = 70.0;
/// Walls are measured this far from the robot.
const SURVEY_MM: f64 = 10.0;
/// Nearer than this, a wall may act within a step.
const NEAR_MM: f64 = 0.5;
/// A robot that is put down against a wall may overlap it by this much.
const SQUEEZE_MM: f64 = 1.0;

pub struct Body {
    pub room: Room,
    /// The same without what the map does not show.
    pub cleared: Option<Room>,
    pub contacts: Contacts,
    outline: Footprint,
    /// The port, from 0, of the touch sensor behind the bar; with no bar, behind the body's front.
    switch: Option<usize>,
    skew: BarSkew,
    gaps: Vec<Gap>,
    /// How far any point of the robot may move before the gaps need measuring again.
    slack: f64,
    last_motion: Motion,
    skidding: bool,
}

impl Body {
    pub fn new(room: Room, outline: Footprint, switch: Option<usize>, seed: u64) -> Self {
        let (contacts, gaps, last_motion) = Default::default();
        Self {
            room,
            cleared: None,
            contacts,
            outline,
            switch,
            skew: BarSkew::new(seed),
            gaps,
            slack: 0.0,
            last_motion,
            skidding: false,
        }
    }

    /// For a pose whose centre is in the free space.
    pub fn fits(&self, pose: Pose) -> bool {
        self.outline.gaps(&self.room, pose, &self.skew, 0.0).iter().all(|gap| gap.mm >= -SQUEEZE_MM)
    }

    /// The robot has been lifted, or its room has changed.
    pub fn forget_walls(&mut self) {
        (self.slack, self.skidding) = (0.0, false);
    }

    pub fn clear_room(&mut self) {
        if let Some(room) = self.cleared.take() {
            self.room = room;
            self.forget_walls();
        }
    }

    pub fn pressed_port(&self) -> Option<usize> {
        let part = if self.outline.bar.is_some() { Part::Bumper } else { Part::Body };
        let way = self.outline.bar.map_or(1.0, Bar::way);
        let presses = |gap: &Gap| {
            gap.part == part
                && gap.clearance() <= TOUCHING_MM
                && way * gap.towards.x >= SWITCH_DEG.to_radians().cos()
        };
        self.switch.filter(|_| self.gaps.iter().any(presses))
    }

    /// Returns what the walls leave of the `free` motion, and how far they hold back each tread.
    pub(super) fn step(
        &mut self,
        pose: Pose,
        free: Motion,
        tyres: &Tyres,
        seconds: f64,
    ) -> (Motion, [f64; 2]) {
        self.contacts.seconds += seconds;
        let (mut motion, mut held_back) =
            (if self.skidding { self.last_motion } else { free }, [0.0; 2]);
        self.slack -= motion.shift.length() + motion.turn.abs() * self.outline.reach();
        if self.slack <= 0.0 || self.skidding {
            self.gaps = self.outline.gaps(&self.room, pose, &self.skew, SURVEY_MM);
            let was_pressed = self.contacts.touching[Part::Bumper as usize];
            self.contacts.observe(&self.gaps, pose, motion, seconds);
            if was_pressed && !self.contacts.touching[Part::Bumper as usize] {
                self.skew.release();
            }
            let meets = |gap: &Gap| gap.mm - closing(gap, motion) <= TOUCHING_MM;
            if self.skidding || self.gaps.iter().any(meets) {
                let near: Vec<Gap> = self
                    .gaps
                    .iter()
                    .copied()
                    .filter(|gap| gap.mm < NEAR_MM || meets(gap))
                    .collect();
                let skid = skid::solve(self.last_motion, tyres, &near, seconds);
                (motion, held_back, self.skidding) = (skid.motion, skid.held_back, !skid.gripping);
            }
            self.slack = self.gaps.iter().map(Gap::clearance).fold(SURVEY_MM, f64::min) - NEAR_MM;
        }
        self.last_motion = motion;
        (motion, held_back)
    }
}
