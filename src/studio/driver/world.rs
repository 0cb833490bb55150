//! The emulated robot as the page asks for it.

use std::path::PathBuf;

use serde::Deserialize;

use crate::emulator::Setup;
use crate::file::InputError;
use crate::geometry::{Bounds, Polygon};
use crate::robot::{Robot, RobotErrors};
use crate::studio::import::point;
use crate::world::Surface;

const BOX_MM: f64 = 250.0;
const MAX_BOXES: usize = 20;

#[derive(Deserialize, Clone, Copy, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Floor {
    Ideal,
    Hard,
    Carpet,
}

#[derive(Deserialize, Default, Clone)]
#[serde(default)]
pub(in crate::studio) struct World {
    /// With none, a robot that has no sensor stands on an endless floor.
    pub(super) floor: Option<Floor>,
    /// The true left wheel, right wheel and track, in place of the profile's.
    sizes: Option<[f64; 3]>,
    /// The middles of boxes that the map does not show.
    boxes: Vec<[f64; 2]>,
    /// Whether the room has real echoes, and clutter along its walls.
    pub(super) lived_in: bool,
    /// How many times real time it runs at.
    speed: Option<f64>,
}

impl World {
    pub(super) fn setup(
        &self,
        robot: &Robot,
        firmware: Option<PathBuf>,
    ) -> Result<Setup, InputError> {
        let own = [robot.left_wheel_diameter, robot.right_wheel_diameter, robot.track];
        let [left_wheel_diameter, right_wheel_diameter, track] = self.sizes.unwrap_or(own);
        let truth = Robot { left_wheel_diameter, right_wheel_diameter, track, ..robot.clone() };
        truth.check()?;
        let mut setup = Setup { firmware, ..Setup::of(&truth) };
        let errors = match self.floor {
            None | Some(Floor::Ideal) => return Ok(setup),
            Some(Floor::Hard) => RobotErrors::HARD_FLOOR,
            Some(Floor::Carpet) => RobotErrors::CARPET,
        };
        setup.chassis.surface = Surface::of(errors);
        setup.world.misplaced = [errors.start_error, errors.heading_error];
        Ok(setup)
    }

    /// In millimetres, for a map whose unit is `mm` long.
    pub(super) fn obstacles(&self, mm: f64) -> Result<Vec<Polygon>, InputError> {
        if self.boxes.len() > MAX_BOXES {
            return Err(InputError::new(
                format!("there are more than {MAX_BOXES} boxes"),
                "take some away",
            ));
        }
        let square = |&at| {
            Ok(Polygon::new(Bounds::at(point(at)? * mm).padded(BOX_MM / 2.0).ring(), Vec::new()))
        };
        self.boxes.iter().map(square).collect()
    }

    pub(super) fn speed(&self) -> f64 {
        self.speed.unwrap_or(1.0).clamp(0.1, 100.0)
    }
}
