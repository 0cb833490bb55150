//! The filter's covariance, carried along a course as if every reading were just as expected.
//!
//! Source: van den Berg, Abbeel and Goldberg, *LQG-MP*, 2011.

use super::candidates::{FixCandidate, Means};
use super::stations::Station;
use super::surroundings::Surroundings;
use crate::constants::filter::{BAR_TRAVEL_MM, TOUCH_SLIP_VARIANCE};
use crate::constants::navigator::LOOK_READINGS;
use crate::geometry::{Point, shortest_turn};
use crate::localization::{Ekf, Odometry, PositionCovariance, WallLandmark};
use crate::motion::{Command, Primitive, nearer_axis};
use crate::trip::course::Halt;
use crate::trip::timing::MIN_TURN;

/// The readings that count for each mm of listening, at the usual speed. Measured in the simulator.
const READINGS_PER_MM: f64 = 0.04;

#[derive(Clone, Copy)]
pub(super) struct PredictedBelief {
    pub ekf: Ekf,
    tracked: Option<WallLandmark>,
    /// How many mm ago the position along each of the room's axes was last checked.
    pub unchecked: [f64; 2],
}

impl PredictedBelief {
    pub fn new(surroundings: &Surroundings) -> Self {
        let ekf = surroundings.start.ekf(surroundings.robot);
        Self { ekf, tracked: None, unchecked: [f64::INFINITY; 2] }
    }

    pub fn covariance(&self) -> PositionCovariance {
        self.ekf.position_covariance()
    }

    /// Returns the seconds that it takes.
    pub fn turn_to(&mut self, surroundings: &Surroundings, heading: f64) -> f64 {
        let degrees = shortest_turn(heading - self.ekf.heading().to_degrees());
        if degrees.abs() < MIN_TURN {
            return 0.0;
        }
        self.ekf.predict(Odometry::of_move(Primitive::Spin { degrees }, surroundings.robot));
        surroundings.robot.turn_seconds(degrees)
    }

    fn roll(&mut self, mm: f64) {
        self.ekf.predict(Odometry::straight(mm));
    }

    fn hear(&mut self, surroundings: &Surroundings, landmark: WallLandmark, readings: f64) {
        if !self.tracked.replace(landmark).is_some_and(|last| last.is_same(&landmark)) {
            landmark.begin(&mut self.ekf);
        }
        let probability = surroundings.chance_to_hear(landmark.range(&self.ekf));
        landmark.assume_heard(&mut self.ekf, readings, probability);
    }

    fn mark_checked(&mut self, surroundings: &Surroundings, normal: Point) {
        self.unchecked[nearer_axis(normal.angle().to_degrees() - surroundings.axis_deg)] = 0.0;
    }

    /// Drives the piece that leads to `station`, listening on the way.
    pub fn drive(&mut self, surroundings: &Surroundings, station: &Station) {
        self.unchecked = self.unchecked.map(|mm| mm + station.length);
        // Two samples at a time are as good, and twice as quick.
        let parts = station.heard.len().div_ceil(2).max(2);
        let step = station.length / parts as f64;
        for part in 0..parts {
            self.roll(station.way * step);
            if let Some(&[Some(heard), Some(_)]) = station.heard.get(2 * part..2 * part + 2) {
                self.hear(surroundings, heard.landmark, step * READINGS_PER_MM);
                self.mark_checked(surroundings, heard.landmark.normal);
            }
        }
    }

    /// Turns to the halt's heading and takes its steps. Returns the seconds of that first turn.
    pub fn visit(&mut self, surroundings: &Surroundings, halt: &Halt) -> f64 {
        let seconds = halt.heading.map_or(0.0, |heading| self.turn_to(surroundings, heading));
        for step in &halt.steps {
            self.ekf.predict(Odometry::of_move(step.primitive(), surroundings.robot));
            if step.primitive().travels() && surroundings.robot.can_fix_position() {
                self.ekf.inflate(Point::from_angle(self.ekf.heading()), TOUCH_SLIP_VARIANCE);
            }
        }
        seconds
    }

    /// Turns to a fix and makes it. Returns the seconds that this takes, and its chance of a touch.
    pub fn fix(&mut self, surroundings: &Surroundings, candidate: &FixCandidate) -> (f64, f64) {
        let (robot, normal) = (surroundings.robot, candidate.normal);
        let turning = self.turn_to(surroundings, candidate.heading);
        self.mark_checked(surroundings, normal);
        match candidate.means {
            Means::Look(landmark) => {
                self.hear(surroundings, landmark, LOOK_READINGS.into());
                (turning + robot.seconds(Command::Look), 0.0)
            }
            Means::Square { gap, nearby_walls } => {
                let way = robot.bar.map_or(1.0, |bar| bar.way());
                self.tracked = None;
                self.ekf.approach_wall(candidate.sigma_mm);
                self.roll(way * gap);
                let hazard = surroundings.hazard(&nearby_walls, self.covariance())
                    + surroundings.miss_hazard(normal, self.covariance());
                let late_mm = robot.bar_has_switch().then_some(0.0);
                self.ekf.square(normal, late_mm, self.ekf.heading());
                self.roll(-way * (gap + BAR_TRAVEL_MM));
                (turning + robot.seconds(Command::Square(gap)), hazard)
            }
        }
    }
}
