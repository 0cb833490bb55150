//! The navigator's state, and the moves that all its parts make.

use super::Hardware;
use crate::constants::navigator::{MIN_TURN_ARC_MM, MISSES_TO_ABORT};
use crate::geometry::{Point, shortest_turn};
use crate::localization::{Ekf, Odometry, PoseEstimate, WallLandmark, WallTracker, clutter_odds};
use crate::motion::{ExpectedWall, Guide, Limits, QuietStretch, Script, nearer_axis};
use crate::robot::Robot;

/// Where the route puts the robot as a command starts.
#[derive(Clone, Copy, Default)]
pub(super) struct Line {
    pub origin: Point,
    /// In radians.
    pub course: f64,
}

impl Line {
    pub fn direction(self) -> Point {
        Point::from_angle(self.course)
    }
}

pub(crate) struct Navigator<'a, H> {
    pub(super) robot: &'a Robot,
    pub hardware: H,
    pub ekf: Ekf,
    pub seconds: f64,
    pub is_lost: bool,
    /// Whether it has stopped for something in its way.
    pub is_obstructed: bool,
    pub tracker: WallTracker,
    /// Degrees from the first heading to the way that most walls run.
    axis_deg: f64,
    /// Of the command under way, and of the last drive.
    pub(super) line: Line,
    pub(super) leg: Line,
    /// The walls that the last drive may stop and look at, and how far along it the robot is.
    pub(super) spares: &'a [ExpectedWall],
    pub(super) travelled: f64,
    pub(super) limits: Limits,
    pub(super) quiet: Option<QuietStretch>,
    pub(super) may_touch: bool,
    pub(super) has_driven: bool,
    pub(super) is_arriving: bool,
    /// The index of the sonar that is read next. Two take turns, since they disturb each other.
    next_sonar: usize,
    /// Up to this far along the route, only near echoes raise the alarm.
    pub(super) muted_until_mm: f64,
}

pub(super) fn wrapped(radians: f64) -> f64 {
    shortest_turn(radians.to_degrees()).to_radians()
}

impl<'a, H: Hardware> Navigator<'a, H> {
    pub fn new(robot: &'a Robot, script: &Script, hardware: H) -> Self {
        Self {
            robot,
            hardware,
            ekf: PoseEstimate::at_start_of(script, robot).ekf(robot),
            seconds: 0.0,
            is_lost: false,
            is_obstructed: false,
            tracker: WallTracker::new(clutter_odds(robot)),
            axis_deg: script.axis(),
            line: Line::default(),
            leg: Line::default(),
            spares: &[],
            travelled: 0.0,
            limits: Guide::default().limits(),
            quiet: None,
            may_touch: false,
            has_driven: false,
            is_arriving: false,
            next_sonar: 0,
            muted_until_mm: 0.0,
        }
    }

    pub fn is_driving(&self) -> bool {
        !self.is_lost && !self.is_obstructed && !self.hardware.has_collided()
    }

    /// The estimated position: x along the line, and y to its left.
    pub(super) fn place(&self) -> Point {
        self.ekf.position().seen_from(self.line.origin, self.line.direction())
    }

    /// Rolls the wheels, and brings the estimate up to their counts.
    pub(super) fn roll(&mut self, wheels_mm: [f64; 2]) {
        self.hardware.roll(wheels_mm);
        self.ekf.predict(Odometry::of_wheels(wheels_mm, self.robot.track));
    }

    /// One round's reading. Returns it, in cm, if it is from the sonar of the index `wanted`.
    pub(super) fn sense(&mut self, wanted: Option<usize>) -> Option<u8> {
        let sonar = self.next_sonar;
        self.next_sonar = (sonar + 1) % self.robot.sonars.len().max(1);
        let is_listening = self.tracker.listening_sonar(&self.ekf) == Some(sonar);
        // The brick reads its sonar in every round, but a ping takes long to simulate.
        let cm = (is_listening || wanted == Some(sonar)).then(|| self.hardware.ping(sonar))?;
        if is_listening {
            self.tracker.hear(&mut self.ekf, cm);
        }
        (wanted == Some(sonar)).then_some(cm)
    }

    pub(super) fn turn_to(&mut self, heading: f64) {
        let degrees = (heading - self.ekf.heading()).to_degrees();
        let arc = self.robot.turn_arc(degrees);
        if arc.abs() > MIN_TURN_ARC_MM && self.is_driving() {
            self.roll([-arc, arc]);
            self.seconds += self.robot.turn_seconds(degrees);
        }
    }

    /// Takes a heading by the shorter way round, unless it is within `slack` of it.
    pub(super) fn face(&mut self, heading: f64, slack: f64) {
        let turn = wrapped(heading - self.ekf.heading());
        if turn.abs() > slack {
            self.turn_to(self.ekf.heading() + turn);
        }
        // A look may have taken the robot the other way round.
        self.line.course = self.ekf.heading() - wrapped(self.ekf.heading() - self.line.course);
    }

    /// The unit vector along one of the room's two axes.
    pub(super) fn axis(&self, axis: usize) -> Point {
        Point::from_angle((self.axis_deg + 90.0 * axis as f64).to_radians())
    }

    /// The axis that is nearer to `bearing` degrees left of a line's course.
    pub(super) fn axis_towards(&self, line: Line, bearing: f64) -> usize {
        nearer_axis(line.course.to_degrees() + bearing - self.axis_deg)
    }

    /// A wall that is given from `line`, as heard by the sonar of this index.
    pub(super) fn landmark(
        &self,
        wall: &ExpectedWall,
        line: Line,
        sonar_index: usize,
    ) -> WallLandmark {
        let normal = Point::from_angle(line.course + wall.bearing.to_radians());
        WallLandmark {
            normal,
            distance: normal.dot(line.origin) + wall.distance,
            sigma_mm: wall.sigma,
            sonar: self.robot.sonars[sonar_index],
            sonar_index,
        }
    }

    /// The index of the sonar that points at a wall, for a robot on its course.
    pub(super) fn sonar_for(&self, wall: &ExpectedWall) -> usize {
        self.robot.sonar_towards(wall.bearing).map_or(0, |(index, _)| index)
    }

    pub(super) fn open_wall(&mut self, wall: &ExpectedWall, line: Line, sonar_index: usize) {
        let (landmark, axis) =
            (self.landmark(wall, line, sonar_index), self.axis_towards(line, wall.bearing));
        self.tracker.open(landmark, axis);
    }

    pub(super) fn give_up_if_lost(&mut self) {
        let lateral_variance =
            self.ekf.position_covariance().variance_along(self.line.direction().left());
        self.is_lost |= lateral_variance > self.limits.max_lateral_sigma.powi(2)
            || self.tracker.misses.iter().any(|&misses| misses >= MISSES_TO_ABORT);
    }
}
