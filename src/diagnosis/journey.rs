//! What a user's request says about a drawing.

use crate::geometry::{Arcs, Point, Position};
use crate::map::{FreeSpace, Map};
use crate::path::{Path, PathFinder};
use crate::trip::gate;

/// Points that are floor, and between which a robot can drive. Lengths are in the map's units.
#[derive(Debug, Clone)]
pub(crate) struct Journey {
    pub points: Vec<Point>,
    /// What routes keep from obstacles.
    pub radius: f64,
    /// The radius of the robot itself, if it may start and stop nearer to a wall than `radius`.
    pub body: Option<f64>,
}

impl Journey {
    /// Whether every point is free.
    pub(super) fn stands_on(&self, map: &Map) -> bool {
        FreeSpace::new(map)
            .is_ok_and(|space| self.points.iter().all(|&point| space.contains(point)))
    }

    /// Whether they are free and in one part, however narrow the way.
    pub(crate) fn is_joined_in(&self, space: &FreeSpace) -> bool {
        are_joined(space, self.points.iter().map(|&point| space.locate(point)).collect())
    }

    /// Whether the robot can make it. `paths` must have the journey's radius.
    pub fn is_possible_by(&self, paths: &PathFinder) -> bool {
        let entry = |&point: &Point| paths.enter(gate(paths, point, self.body).ok()?).ok();
        are_joined(paths.centre_space(), self.points.iter().map(entry).collect())
    }

    /// The paths of a map in which the robot can make it.
    pub(super) fn paths_in(&self, map: &Map) -> Option<PathFinder> {
        // Growing the walls is most of the work, and is spared where not even a point gets through.
        let for_a_point =
            PathFinder::new(map, 0.0).ok().filter(|paths| self.is_joined_in(paths.free_space()))?;
        let paths = for_a_point.resized(self.radius, Arcs::Coarse).ok()?;
        self.is_possible_by(&paths).then_some(paths)
    }

    /// The shortest way from each point to the next.
    pub(super) fn ways_by(&self, paths: &PathFinder) -> Option<Vec<Path>> {
        let way = |ends: &[Point]| {
            let [from, to] = [ends[0], ends[1]].map(|end| gate(paths, end, self.body).ok());
            paths.shortest(from?, to?).ok()
        };
        self.points.windows(2).map(way).collect()
    }
}

fn are_joined(space: &FreeSpace, positions: Option<Vec<Position>>) -> bool {
    positions.is_some_and(|all| all.windows(2).all(|two| space.mesh().connects(&two[0], &two[1])))
}
