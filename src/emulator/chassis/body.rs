//! The robot's body in a room: it feels for the walls, works the bumper and keeps the record.

use super::contacts::{Contacts, TOUCHING_MM, closing};
use super::skid::{self, Tyres};
use super::surroundings::Surroundings;
use crate::geometry::{Polygon, Pose};
use crate::robot::Bar;
use crate::world::{BarSkew, Footprint, Gap, Motion, Outline, Part, TrueWorld};

/// The switch closes if the push on the bar is within this angle of straight back.
const SWITCH_DEG: f64 = 70.0;
/// Walls are measured this far from the robot.
const SURVEY_MM: f64 = 10.0;
/// Nearer than this, a wall may act within a step.
const NEAR_MM: f64 = 0.5;
/// A robot that is put down against a wall may overlap it by this much.
const SQUEEZE_MM: f64 = 1.0;

pub struct Body {
    surroundings: Surroundings,
    pub contacts: Contacts,
    footprint: Footprint,
    /// In place of the footprint's disc.
    outline: Option<Outline>,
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
    pub fn new(
        surroundings: Surroundings,
        footprint: Footprint,
        outline: Option<Outline>,
        switch: Option<usize>,
        seed: u64,
    ) -> Self {
        Self {
            surroundings,
            contacts: Contacts::default(),
            footprint,
            outline,
            switch,
            skew: BarSkew::new(seed),
            gaps: Vec::new(),
            slack: 0.0,
            last_motion: Motion::default(),
            skidding: false,
        }
    }

    pub fn world(&self) -> &TrueWorld {
        &self.surroundings.world
    }

    /// Replaces the legs of the people who are walking about.
    pub fn set_legs(&mut self, legs: &[Polygon]) {
        self.surroundings.world.set_legs(legs);
    }

    /// Whether the robot could be put down at `pose`.
    pub fn fits(&self, pose: Pose) -> bool {
        self.surroundings.is_free(pose.position())
            && !self.footprint.is_bar_cut(self.world(), pose)
            && !self.outline.as_ref().is_some_and(|outline| outline.is_cut(self.world(), pose))
            && self.gaps_at(pose, 0.0).iter().all(|gap| gap.mm >= -SQUEEZE_MM)
    }

    /// Takes the surroundings of `other`, and keeps its own record of contacts.
    pub fn move_in_with(&mut self, other: Self) {
        self.surroundings = other.surroundings;
        self.forget_walls();
    }

    /// The robot has been moved, or its room has changed.
    pub fn forget_walls(&mut self) {
        (self.slack, self.skidding) = (0.0, false);
    }

    /// A step in the air, where it touches nothing.
    pub(super) fn hang(&mut self, seconds: f64) {
        self.contacts.seconds += seconds;
        self.gaps.clear();
    }

    /// Every gap that may be under `within` mm.
    fn gaps_at(&self, pose: Pose, within: f64) -> Vec<Gap> {
        let mut gaps = self.footprint.gaps_in(self.world(), pose, &self.skew, within);
        if let Some(outline) = &self.outline {
            gaps.retain(|gap| gap.part == Part::Bumper);
            gaps.extend(outline.gaps_in(self.world(), pose, within));
        }
        gaps
    }

    fn reach(&self) -> f64 {
        self.footprint.reach().max(self.outline.as_ref().map_or(0.0, Outline::reach))
    }

    pub fn pressed_port(&self) -> Option<usize> {
        let part = if self.footprint.bar.is_some() { Part::Bumper } else { Part::Body };
        let way = self.footprint.bar.map_or(1.0, Bar::way);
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
        let mut motion = if self.skidding { self.last_motion } else { free };
        let mut held_back = [0.0; 2];
        self.slack -= motion.shift.length() + motion.turn.abs() * self.reach();
        if self.slack <= 0.0 || self.skidding {
            self.gaps = self.gaps_at(pose, SURVEY_MM);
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
