//! What stands round the emulated robot, and the body and sensors with which it meets that.

use super::chassis::Body;
use crate::file::InputError;
use crate::geometry::Pose;
use crate::geometry::{Point, Polygon};
use crate::map::{FreeSpace, Map, Obstacle, Shape};
use crate::robot::{Robot, Sonar};
use crate::world::{Acoustics, Footprint, Material, Random, Room};

/// How often a hand tries to put the robot down clear of the walls.
const PLACINGS: usize = 100;
const MIN_RADIUS_MM: f64 = 20.0;

/// Lengths are in millimetres, and so is a map that has no units.
#[derive(Debug, Clone)]
pub struct WorldConfig {
    pub map: Option<Map>,
    /// What the map does not show.
    pub obstacles: Vec<Polygon>,
    /// Whatever lies within these returns no sound.
    pub soft: Vec<Polygon>,
    pub outline: Footprint,
    pub bumper: Option<u8>,
    pub sonars: Vec<Sonar>,
    pub acoustics: Acoustics,
    /// Standard deviations of the true start: in x and in y, and in degrees of heading.
    pub misplaced: [f64; 2],
}

impl WorldConfig {
    /// The robot of a profile, put down exactly on an endless floor.
    pub fn of(robot: &Robot) -> Self {
        Self {
            map: None,
            obstacles: Vec::new(),
            soft: Vec::new(),
            outline: Footprint { radius: robot.radius.max(MIN_RADIUS_MM), bar: robot.bar },
            bumper: robot.bumper,
            sonars: robot.sonars.clone(),
            acoustics: Acoustics::default(),
            misplaced: [0.0; 2],
        }
    }

    /// Where a hand that aims for `start` puts the robot, and its body if it has anything to meet.
    pub(super) fn enter(&self, start: Pose, seed: u64) -> Result<(Pose, Option<Body>), InputError> {
        let mut hand = Random::new(seed, "placing");
        let mut place = || hand.placing(start, self.misplaced[0], self.misplaced[1]);
        if self.map.is_none() && self.obstacles.is_empty() {
            return Ok((place(), None));
        }
        let (body, is_free) = self.body(seed)?;
        let fits = |pose: &Pose| is_free(*pose) && body.fits(*pose);
        let pose = std::iter::repeat_with(place).take(PLACINGS).find(fits).ok_or_else(|| {
            let cause =
                format!("the emulated robot does not fit at its start, {} mm", start.position());
            InputError::new(cause, "move the start or the obstacle, or check the robot's radius")
        })?;
        Ok((pose, Some(body)))
    }

    /// The body in its room, and a test of whether its centre is on the free floor.
    pub(super) fn body(
        &self,
        seed: u64,
    ) -> Result<(Body, impl Fn(Pose) -> bool + use<>), InputError> {
        let mut map = self.map.clone().unwrap_or_default();
        let mm = map.units.map_or(1.0, |units| units.millimetres());
        let on_map = |ring: &[Point]| ring.iter().map(|&at| at * mm.recip()).collect();
        let furnished = |map: &Map, space: &FreeSpace| {
            let mut room = Room::new(space, Some(map), mm);
            self.soft.iter().for_each(|polygon| room.cover(polygon.clone(), Material::Soft));
            room
        };
        let cleared = if self.obstacles.is_empty() {
            None
        } else {
            Some(furnished(&map, &FreeSpace::new(&map)?))
        };
        map.obstacles.extend(self.obstacles.iter().map(|polygon| {
            let holes = polygon.holes().iter().map(|hole| on_map(hole)).collect();
            Obstacle::new(Shape::Polygon(Polygon::new(on_map(polygon.outline()), holes)))
        }));
        let space = FreeSpace::new(&map)?;
        let switch = self.bumper.map(|port| usize::from(port) - 1);
        let mut body = Body::new(furnished(&map, &space), self.outline, switch, seed);
        body.cleared = cleared;
        Ok((body, move |pose: Pose| space.contains(pose.position() * mm.recip())))
    }
}
