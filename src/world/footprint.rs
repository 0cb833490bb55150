//! The robot's shape, and its gaps to the walls. Gaps are in the robot's frame.
//!
//! The body is a disc. With a bar, the disc is cut off flat behind it, so that the bar leads even
//! though it lies within the radius.

use serde::Serialize;

use super::{Random, TrueWorld};
use crate::geometry::Pose;
use crate::geometry::{Bounds, Point, Segment, edges};
use crate::robot::Bar;

/// Half the thickness of a Lego beam: the radius of the bar's ends and of the cut's corners.
pub(super) const ROUNDING_MM: f64 = 4.0;
/// The bar gives this much after its switch has closed.
pub(crate) const BAR_TRAVEL_MM: f64 = 2.0;
/// How far the body stays behind the face of the bar.
const SETBACK_MM: f64 = 15.0;
/// Standard deviations of the bar's angle: as built, and from one contact to the next.
const BUILT_SKEW_DEG: f64 = 0.3;
const PLAY_DEG: f64 = 0.5;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Footprint {
    pub radius: f64,
    pub bar: Option<Bar>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Part {
    Body,
    Bumper,
}

/// A place where the robot is close to a wall.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gap {
    pub part: Part,
    /// How much farther the part can go. Negative if it overlaps the wall.
    pub mm: f64,
    /// The point of the robot that would touch.
    pub at: Point,
    /// The unit vector from there to the wall.
    pub towards: Point,
    /// Whether the map shows the wall.
    pub is_mapped: bool,
}

/// How far the bar is off square, which is what is left of the heading's error after squaring.
pub(crate) struct BarSkew {
    built_deg: f64,
    play_deg: f64,
    random: Random,
}

impl BarSkew {
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed, "bar");
        Self { built_deg: random.normal(BUILT_SKEW_DEG), play_deg: random.normal(PLAY_DEG), random }
    }

    pub fn degrees(&self) -> f64 {
        self.built_deg + self.play_deg
    }

    /// The bar has left a wall.
    pub fn release(&mut self) {
        self.play_deg = self.random.normal(PLAY_DEG);
    }
}

impl Gap {
    /// Each part is a thin core, grown all round by the rounding. This is the gap between a point
    /// of that core and a point of a wall.
    pub(super) fn between(part: Part, core: Point, on_wall: Point, is_mapped: bool) -> Self {
        let length = core.distance(on_wall);
        let towards = (on_wall - core) * length.max(f64::MIN_POSITIVE).recip();
        let at = core + towards * ROUNDING_MM;
        Self { part, mm: length - ROUNDING_MM, at, towards, is_mapped }
    }

    /// How far the part is from its first touch.
    pub fn clearance(&self) -> f64 {
        match self.part {
            Part::Body => self.mm,
            Part::Bumper => self.mm - BAR_TRAVEL_MM,
        }
    }
}

impl Footprint {
    /// No part of the robot is farther than this from the middle of the axle.
    pub fn reach(&self) -> f64 {
        self.radius.max(self.bar.map_or(0.0, |bar| bar.ahead.hypot(bar.width / 2.0)))
    }

    /// Every gap that may be under `within` mm.
    pub fn gaps_in(&self, world: &TrueWorld, pose: Pose, skew: &BarSkew, within: f64) -> Vec<Gap> {
        let bounds = Bounds::at(pose.position()).padded(self.reach() + within);
        let faces = world.solid_faces_in(bounds).map(|face| (face.wall.face, face.is_mapped));
        self.gaps_among(faces, pose, skew, within)
    }

    /// Whether a wall runs through the bar or behind it, where its gaps mean nothing.
    pub fn is_bar_cut(&self, world: &TrueWorld, pose: Pose) -> bool {
        let Some(bar) = self.bar else { return false };
        let ahead = bar.way() * (bar.ahead.abs() - ROUNDING_MM);
        let end = |side: f64| Point::new(ahead, side * (bar.width / 2.0 - ROUNDING_MM));
        let frame = [Point::default(), end(1.0), end(-1.0)];
        let frame = frame.map(|corner| pose.position() + corner.rotated(pose.facing()));
        let mut near = world.solid_faces_in(Bounds::at(pose.position()).padded(self.reach()));
        near.any(|face| edges(&frame).any(|edge| edge.crosses(face.wall.face)))
    }

    fn gaps_among(
        &self,
        faces: impl Iterator<Item = (Segment, bool)>,
        pose: Pose,
        skew: &BarSkew,
        within: f64,
    ) -> Vec<Gap> {
        // A bar at the back is one at the front of the robot turned about.
        let way = self.bar.map_or(1.0, Bar::way);
        let (centre, facing, mut gaps) = (pose.position(), pose.facing() * way, Vec::new());
        let horizon = self.reach() + within;
        for (face, is_mapped) in faces {
            if face.distance_to_point(centre) <= horizon {
                let [from, to] = [face.from, face.to].map(|end| end.seen_from(centre, facing));
                self.gaps_to(Segment::new(from, to), is_mapped, skew.degrees(), &mut gaps);
            }
        }
        gaps.iter_mut().for_each(|gap| (gap.at, gap.towards) = (gap.at * way, gap.towards * way));
        gaps
    }

    fn gaps_to(&self, face: Segment, is_mapped: bool, skew_deg: f64, gaps: &mut Vec<Gap>) {
        let mut add = |part, core, on_wall| gaps.push(Gap::between(part, core, on_wall, is_mapped));
        let (radius, nearest) = (self.radius - ROUNDING_MM, face.nearest_point(Point::default()));
        let cut =
            self.bar.map_or(radius, |bar| (bar.ahead.abs() - SETBACK_MM - ROUNDING_MM).min(radius));
        // A wall inside the rim is nearer than any part.
        let rim = nearest * (radius / nearest.length().max(radius));
        if rim.x <= cut || self.bar.is_none() {
            add(Part::Body, rim, nearest);
        }
        let Some(bar) = self.bar else { return };
        let across = |x: f64, half: Point| {
            Segment::new(Point::new(x, 0.0) - half, Point::new(x, 0.0) + half)
        };
        let front = across(cut, Point::new(0.0, (radius * radius - cut * cut).max(0.0).sqrt()));
        let half_bar =
            Point::from_angle(skew_deg.to_radians()).left() * (bar.width / 2.0 - ROUNDING_MM);
        let pressed_home = across(bar.ahead.abs() - BAR_TRAVEL_MM - ROUNDING_MM, half_bar);
        for (part, core) in [(Part::Body, front), (Part::Bumper, pressed_home)] {
            add(part, core.from, face.nearest_point(core.from));
            add(part, core.to, face.nearest_point(core.to));
            add(part, core.nearest_point(face.from), face.from);
        }
    }
}
