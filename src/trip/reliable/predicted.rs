//! The filter's covariance, carried along a course as if every reading were just as expected.
//!
//! Source: van den Berg, Abbeel and Goldberg, *LQG-MP*, 2011.

use super::candidates::{FixCandidate, Means};
use super::scene::Scene;
use super::stations::Station;
use crate::geometry::Point;
use crate::geometry::shortest_turn;
use crate::localization::{Ekf, WallLandmark};
use crate::motion::{Command, nearer_axis};
use crate::trip::course::Halt;

/// The readings that count, for each mm of listening and in one look.
const READINGS_PER_MM: f64 = 0.04;
const READINGS_IN_A_LOOK: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct PredictedBelief {
    pub filter: Ekf,
    known: Option<WallLandmark>,
    /// How many mm ago the place along each of the room's axes was last checked.
    pub unchecked: [f64; 2],
}

impl PredictedBelief {
    pub fn new(scene: &Scene, start: &Station) -> Self {
        let filter = Ekf::new(scene.noise, start.at, start.heading.to_radians());
        Self { filter, known: None, unchecked: [f64::INFINITY; 2] }
    }

    /// Returns the seconds that it takes.
    pub fn turn_to(&mut self, scene: &Scene, heading: f64) -> f64 {
        let degrees = shortest_turn(heading - self.filter.heading().to_degrees());
        if degrees.abs() < 1e-6 {
            return 0.0;
        }
        self.filter.predict(0.0, degrees.to_radians(), scene.robot.turn_arc(degrees).abs());
        scene.robot.turn_seconds(degrees)
    }

    fn roll(&mut self, mm: f64) {
        self.filter.predict(mm, 0.0, mm.abs());
    }

    fn checked(&mut self, scene: &Scene, normal: Point) {
        self.unchecked[nearer_axis(normal.angle().to_degrees() - scene.axis_deg)] = 0.0;
    }

    /// Drives the piece that leads to `station`, listening on the way.
    pub fn drive(&mut self, scene: &Scene, station: &Station) {
        self.unchecked = self.unchecked.map(|mm| mm + station.length);
        // Two samples at a time are as good, and twice as quick.
        let parts = station.heard.len().div_ceil(2).max(2);
        let step = station.length / parts as f64;
        for part in 0..parts {
            self.roll(station.way * step);
            if let Some(&[Some(heard), Some(_)]) = station.heard.get(2 * part..2 * part + 2) {
                heard.target.open(&mut self.filter, &mut self.known);
                heard.target.assume_heard(&mut self.filter, step * READINGS_PER_MM);
                self.checked(scene, heard.target.normal);
            }
        }
    }

    /// Turns to the halt's heading and takes its steps. Returns the seconds of that first turn.
    pub fn visit(&mut self, scene: &Scene, halt: &Halt) -> f64 {
        let seconds = halt.heading.map_or(0.0, |heading| self.turn_to(scene, heading));
        for &step in &halt.steps {
            match step {
                Command::Turn(degrees) => self.filter.predict(
                    0.0,
                    degrees.to_radians(),
                    scene.robot.turn_arc(degrees).abs(),
                ),
                Command::Drive(mm) => {
                    self.roll(mm);
                    self.filter.widen(
                        Point::from_angle(self.filter.heading()),
                        100.0 * f64::from(scene.robot.can_fix_position()),
                    );
                }
                _ => {}
            }
        }
        seconds
    }

    /// Turns to a fix and makes it. Returns the seconds that this takes, and its chance of a touch.
    pub fn fix(&mut self, scene: &Scene, chance: &FixCandidate) -> (f64, f64) {
        let turning = self.turn_to(scene, chance.heading);
        self.checked(scene, chance.normal);
        match chance.means {
            Means::Look(target) => {
                target.open(&mut self.filter, &mut self.known);
                target.assume_heard(&mut self.filter, READINGS_IN_A_LOOK);
                (turning + scene.robot.seconds(Command::Look), 0.0)
            }
            Means::Square { gap, threats } => {
                let way = scene.robot.bar.map_or(1.0, |bar| bar.way());
                self.known = None;
                self.filter.approach_wall(chance.doubt);
                self.roll(way * gap);
                let hazard = scene.hazard(&threats, self.filter.doubt())
                    + scene.miss_hazard(chance.normal, self.filter.doubt());
                let late = scene.robot.bar_has_switch().then_some(0.0);
                self.filter.square(chance.normal, late, self.filter.heading());
                self.roll(-way * (gap + crate::world::BAR_TRAVEL_MM));
                (turning + scene.robot.seconds(Command::Square(gap)), hazard)
            }
        }
    }
}
