//! A body that is a polygon, in place of the disc.

use super::footprint::ROUNDING_MM;
use super::{Gap, Part, TrueWorld};
use crate::geometry::{Bounds, Containment, Point, Polygon, Pose, Segment, edges};

/// A sharp corner is drawn in by at most this many times the rounding.
const MAX_MITRE: f64 = 10.0;

/// In the robot's frame: x is ahead of the axle, and y is to the left.
#[derive(Debug, Clone)]
pub(crate) struct Outline {
    /// The polygon drawn in by the rounding of its corners.
    core: Vec<Point>,
}

impl Outline {
    pub fn new(polygon: &Polygon) -> Self {
        let sides: Vec<Segment> = edges(polygon.outline()).collect();
        let inwards = |side: &Segment| (side.to - side.from).unit().left();
        let corner = |(side, next): (&Segment, &Segment)| {
            let (one, other) = (inwards(side), inwards(next));
            let mitre = (1.0 + one.dot(other)).recip().clamp(0.0, MAX_MITRE);
            side.to + (one + other) * (ROUNDING_MM * mitre)
        };
        Self { core: sides.iter().zip(sides.iter().cycle().skip(1)).map(corner).collect() }
    }

    /// No part of it is farther than this from the middle of the axle.
    pub fn reach(&self) -> f64 {
        self.core.iter().map(|corner| corner.length()).fold(0.0, f64::max) + ROUNDING_MM
    }

    /// Every gap that may be under `within` mm.
    pub fn gaps_in(&self, world: &TrueWorld, pose: Pose, within: f64) -> Vec<Gap> {
        let mut gaps = Vec::new();
        for (face, is_mapped) in self.faces_near(world, pose, within) {
            for side in edges(&self.core) {
                let to_face = (side.from, face.nearest_point(side.from));
                let to_corners = [face.from, face.to].map(|end| (side.nearest_point(end), end));
                for (core, on_wall) in to_corners.into_iter().chain([to_face]) {
                    gaps.push(Gap::between(Part::Body, core, on_wall, is_mapped));
                }
            }
        }
        gaps
    }

    /// Whether a wall runs so deep into it that its gaps mean nothing.
    pub fn is_cut(&self, world: &TrueWorld, pose: Pose) -> bool {
        let core = Polygon::new(self.core.clone(), Vec::new());
        self.faces_near(world, pose, 0.0).any(|(face, _)| {
            core.containment(face.from) != Containment::Outside
                || core.edges().any(|side| side.crosses(face))
        })
    }

    /// In the robot's frame, each with whether the map shows it.
    fn faces_near(
        &self,
        world: &TrueWorld,
        pose: Pose,
        within: f64,
    ) -> impl Iterator<Item = (Segment, bool)> {
        let (centre, facing) = (pose.position(), pose.facing());
        let near = world.solid_faces_in(Bounds::at(centre).padded(self.reach() + within));
        near.map(move |face| (face.wall.seen_from(centre, facing).face, face.is_mapped))
    }
}
