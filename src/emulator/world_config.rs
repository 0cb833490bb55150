//! What stands round the emulated robot, and the body and sensors with which it meets that.

use super::board::SonarMode;
use super::chassis::{Body, Surroundings};
use super::sonars::Turret;
use crate::file::InputError;
use crate::geometry::{Point, Polygon, Pose};
use crate::map::{FreeSpace, Map};
use crate::robot::{Robot, Sonar};
use crate::world::{Acoustics, Clutter, Footprint, Outline, Random, Things};

/// How often a hand tries to put the robot down clear of the walls.
const PLACINGS: usize = 100;
const MIN_RADIUS_MM: f64 = 20.0;

/// Lengths are in millimetres, and so is a map that has no units.
#[derive(Debug, Clone)]
pub struct WorldConfig {
    pub map: Option<Map>,
    /// Unmapped obstacles that may be put down or taken away during a run.
    pub obstacles: Vec<Polygon>,
    /// All else that the map does not show.
    pub things: Things,
    pub footprint: Footprint,
    /// The body, in place of the footprint's disc.
    pub outline: Option<Outline>,
    pub bumper: Option<u8>,
    pub sonars: Vec<Sonar>,
    /// It turns the first sonar.
    pub turret: Option<Turret>,
    /// As the last program left them.
    pub sonar_mode: SonarMode,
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
            things: Things::default(),
            footprint: Footprint { radius: robot.radius.max(MIN_RADIUS_MM), bar: robot.bar },
            outline: None,
            bumper: robot.bumper,
            sonars: robot.sonars.clone(),
            turret: None,
            sonar_mode: SonarMode::Continuous,
            acoustics: Acoustics::default(),
            misplaced: [0.0; 2],
        }
    }

    /// The length of the map's unit.
    pub(super) fn mm(&self) -> f64 {
        self.map.as_ref().and_then(|map| map.units).map_or(1.0, |units| units.millimetres())
    }

    /// Adds `density` times the usual clutter of a lived-in room, clear of the robot's `path`.
    pub fn add_clutter(
        &mut self,
        density: f64,
        path: &[Point],
        seed: u64,
    ) -> Result<(), InputError> {
        let Some(map) = &self.map else {
            let cause = "clutter stands along walls, and the emulated robot is in no room";
            return Err(InputError::new(cause, "give it a room to stand in"));
        };
        let space = FreeSpace::new(map)?;
        self.things.extend(Clutter::new(&space, self.mm(), path).things(density, seed));
        Ok(())
    }

    /// Whether the floor is endless, with nothing on it to touch or to hear.
    pub(super) fn is_empty(&self) -> bool {
        let Things { obstacles, low, overhangs, .. } = &self.things;
        self.map.is_none()
            && [&self.obstacles, obstacles, low, overhangs].iter().all(|list| list.is_empty())
    }

    pub(super) fn surroundings(&self) -> Result<Surroundings, InputError> {
        let space = FreeSpace::new(self.map.as_ref().unwrap_or(&Map::default()))?;
        let mut things = self.things.clone();
        things.obstacles.extend_from_slice(&self.obstacles);
        Ok(Surroundings::new(space, self.map.as_ref(), self.mm(), things))
    }

    pub(super) fn body(&self, seed: u64) -> Result<Body, InputError> {
        let switch = self.bumper.map(|port| usize::from(port) - 1);
        Ok(Body::new(self.surroundings()?, self.footprint, self.outline.clone(), switch, seed))
    }

    /// Where a hand that aims for `start` puts the robot down.
    pub(super) fn place(
        &self,
        start: Pose,
        body: Option<&Body>,
        seed: u64,
    ) -> Result<Pose, InputError> {
        let mut hand = Random::new(seed, "placing");
        let [sigma_mm, sigma_deg] = self.misplaced;
        let mut tries = (0..PLACINGS).map(|_| hand.placing(start, sigma_mm, sigma_deg));
        tries.find(|&pose| body.is_none_or(|body| body.fits(pose))).ok_or_else(|| {
            let cause =
                format!("the emulated robot does not fit at its start, {} mm", start.position());
            InputError::new(cause, "move the start or the obstacle, or check the robot's radius")
        })
    }
}
