//! A robot calibrates itself: it shuttles along a wall, and reads its distance at each end.
//!
//! Unequal wheels bend every leg the same way, while a wrong track spoils left and right turns in
//! opposite ways, so an extended Kalman filter tells the two apart. Its estimate also keeps the robot
//! beside the wall, on legs that grow as it learns. The wall is the line y = 0.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::{Matrix6, Vector6};

use crate::file::{InputError, Setting, message};
use crate::geometry::Point;
use crate::geometry::shortest_turn;
use crate::motion::{Command, Script};
use crate::robot::{Robot, Sonar};

/// Where along the wall each leg ends, in mm from the start.
const ENDS: [f64; 20] = [
    80.0, -80.0, 150.0, -200.0, 350.0, -500.0, 600.0, -600.0, 600.0, -600.0, 600.0, -600.0, 600.0,
    -600.0, 600.0, -600.0, 600.0, -600.0, 600.0, 0.0,
];
/// Before these legs it makes a whole turn more, which tells a carpet's drift from a wrong track.
const SPINNING_LEGS: [usize; 4] = [8, 11, 14, 17];
/// The sonar reads true from here on.
const WORKING_RANGE: f64 = 420.0;
const START_RANGES: std::ops::RangeInclusive<f64> = 200.0..=900.0;
/// How far it goes out from the wall, to measure its wheels' size.
const OUTING_MM: f64 = 600.0;
const SWEEP_STEP_DEG: f64 = 12.0;
/// A sonar's own scale is off by up to about this much.
const MIN_RESIZING: f64 = 0.02;
const READING_VARIANCE: f64 = 12.0;
/// Standard deviations from what was expected, beyond which a reading is dropped.
const GATE: f64 = 4.5;
const MAX_MISSES: usize = 3;

/// The prior is wide enough for a profile that was typed in with a ruler. These are estimates.
const PRIOR_DISTANCE_SIGMA_MM: f64 = 1000.0;
const PRIOR_HEADING_SIGMA_RAD: f64 = 0.1;
const PRIOR_WHEEL_DIFFERENCE_SIGMA: f64 = 0.015;
const PRIOR_TURNING_SIGMA: f64 = 0.12;
const PRIOR_SCALE_SIGMA: f64 = 0.1;
/// What a turn and a drive add to the distance's variance, in mm², as the wheels settle. Tuned.
const TURN_SHIFT_VARIANCE: f64 = 0.5;
const DRIVE_SHIFT_VARIANCE: f64 = 1.0;

/// The filter's states. The last four are radians to a mm of counted travel; true turns and true
/// lengths over counted ones; and the share of travel by which the floor carries it outwards.
const DISTANCE: usize = 0;
const HEADING: usize = 1;
const CURVATURE_BIAS: usize = 2;
const TURNING: usize = 3;
const SCALE: usize = 4;
const DRIFT: usize = 5;

impl Robot {
    /// Finds the wheels' difference and the track before a bare wall, with the first sonar.
    ///
    /// The robot stands half a metre from the middle of 2 m of wall, with that sonar towards it and
    /// 1.5 m of floor clear. `drive` drives a script and returns the sonar's reading in mm after it,
    /// or none for no echo. The mean diameter is kept unless it is over 2% off.
    ///
    /// # Errors
    /// Those of `drive`; or if the robot has no sonar, or does not hear the wall as it should.
    pub fn calibrated_by_sonar<E: From<InputError>>(
        &self,
        drive: impl FnMut(&Script) -> Result<Option<f64>, E>,
    ) -> Result<Self, E> {
        let sonar = *self.sonars.first().ok_or_else(|| {
            InputError::new(
                "the robot has no sonar",
                message!["add one with ", Setting::Sonar, ", or calibrate with a tape measure"],
            )
        })?;
        let drift = self.errors.drift / 100.0;
        let sigmas = Vector6::new(
            PRIOR_DISTANCE_SIGMA_MM,
            PRIOR_HEADING_SIGMA_RAD,
            PRIOR_WHEEL_DIFFERENCE_SIGMA / self.track,
            PRIOR_TURNING_SIGMA,
            PRIOR_SCALE_SIGMA,
            drift,
        );
        let mut shuttle = Shuttle {
            robot: self,
            sonar,
            drive,
            state: Vector6::new(0.0, -FRAC_PI_2 - sonar.facing.to_radians(), 0.0, 1.0, 1.0, 0.0),
            covariance: Matrix6::from_diagonal(&sigmas.component_mul(&sigmas)),
            along: 0.0,
            pending: Vec::new(),
            misses: 0,
        };
        shuttle.find_wall()?;
        shuttle.shuttle()?;
        let state = shuttle.state;
        let scale = if (state[SCALE] - 1.0).abs() > MIN_RESIZING { state[SCALE] } else { 1.0 };
        let track = self.track * scale / state[TURNING];
        Ok(self
            .resized([-0.5, 0.5].map(|side| scale + side * state[CURVATURE_BIAS] * track), track)?)
    }
}

struct Shuttle<'a, F> {
    robot: &'a Robot,
    sonar: Sonar,
    drive: F,
    state: Vector6<f64>,
    covariance: Matrix6<f64>,
    /// By odometry alone.
    along: f64,
    /// What the filter has taken in, and the robot has not yet driven.
    pending: Vec<Command>,
    misses: usize,
}

fn unheard(cause: &str) -> InputError {
    InputError::new(
        cause,
        "put the robot half a metre from the middle of a bare wall 2 m long, with its sonar towards it, and check that the track in the profile is roughly right",
    )
}

impl<E: From<InputError>, F: FnMut(&Script) -> Result<Option<f64>, E>> Shuttle<'_, F> {
    /// The heading at which the sonar is square to the wall.
    fn looking(&self) -> f64 {
        -FRAC_PI_2 - self.sonar.facing.to_radians()
    }

    /// The wall echoes alike over some 40°, so it is square to the middle of that stretch.
    fn find_wall(&mut self) -> Result<(), E> {
        let mut read =
            |steps: f64| (self.drive)(&Script::new(vec![Command::Turn(steps * SWEEP_STEP_DEG)]));
        let mut ranges = vec![read(-4.0)?.unwrap_or(f64::INFINITY)];
        let nearest = |ranges: &[f64]| ranges.iter().copied().fold(f64::INFINITY, f64::min);
        // The sonar comes nearer or goes back as the robot turns.
        let slack = 12.0 + self.sonar.mount().length() * 0.4;
        let is_found = |ranges: &[f64]| {
            let limit = nearest(ranges) + slack;
            let last_start = ranges.iter().rposition(|&range| range <= limit).unwrap_or(0);
            let is_whole = ranges[..last_start].iter().any(|&range| range > limit)
                && last_start + 1 < ranges.len();
            is_whole && START_RANGES.contains(&nearest(ranges))
        };
        while !is_found(&ranges) {
            if ranges.len() as f64 * SWEEP_STEP_DEG > 500.0 {
                return Err(unheard("the sonar hears no wall from 20 to 90 cm away").into());
            }
            ranges.push(read(1.0)?.unwrap_or(f64::INFINITY));
        }
        let is_near = |range: &&f64| **range <= nearest(&ranges) + slack;
        let beyond = ranges.iter().rev().take_while(|range| !is_near(range)).count();
        let stretch = ranges.iter().rev().skip(beyond).take_while(is_near).count();
        let steps_back = beyond as f64 + (stretch - 1) as f64 / 2.0;
        self.pending.push(Command::Turn(-steps_back * SWEEP_STEP_DEG));
        self.state[DISTANCE] = nearest(&ranges);
        self.look()
    }

    fn shuttle(&mut self) -> Result<(), E> {
        let standoff = WORKING_RANGE - self.mount().y;
        for (leg, end) in ENDS.into_iter().enumerate() {
            if SPINNING_LEGS.contains(&leg) {
                self.turn_to(self.state[HEADING] + TAU.copysign(end));
                // The filter's heading stays near that of a look, so that no turn undoes this one.
                self.state[HEADING] -= TAU.copysign(end);
            }
            let run = end - self.along;
            let most = run.abs() * if leg < 2 { 0.0 } else { 0.25 };
            self.go(Point::new(run, (standoff - self.state[DISTANCE]).clamp(-most, most)))?;
        }
        for outwards in [OUTING_MM, -OUTING_MM] {
            self.go(Point::new(0.0, outwards))?;
        }
        Ok(())
    }

    /// From the axle to the sonar's face.
    fn mount(&self) -> Point {
        self.sonar.mount().rotated(Point::from_angle(self.state[HEADING]))
    }

    fn go(&mut self, by: Point) -> Result<(), E> {
        let mm = by.length() / self.state[SCALE];
        // Opposite legs are taken by opposite turns, even for a sonar that looks along one.
        let rough = shortest_turn(
            ((by.angle() / FRAC_PI_2).round() * FRAC_PI_2 - self.looking()).to_degrees(),
        );
        let slant = by.angle() - (by.angle() / FRAC_PI_2).round() * FRAC_PI_2;
        self.turn_to(
            self.looking() + rough.to_radians() + slant - self.state[CURVATURE_BIAS] * mm / 2.0,
        );
        self.roll(mm);
        self.turn_to(self.looking());
        self.look()
    }

    fn turn_to(&mut self, heading: f64) {
        let turn = (heading - self.state[HEADING]) / self.state[TURNING];
        self.pending.push(Command::Turn(turn.to_degrees()));
        self.state[HEADING] = heading;
        let of_track =
            (self.robot.errors.track_error / self.robot.track).powi(2) * PI / 2.0 * turn.abs();
        let slip = self.slip_variance(turn.abs() * self.robot.track / 2.0);
        self.propagate(&[(HEADING, TURNING, turn)], [TURN_SHIFT_VARIANCE, of_track + slip]);
    }

    fn roll(&mut self, mm: f64) {
        self.pending.push(Command::Drive(mm));
        let [_, heading, curvature_bias, _, scale, drift]: [f64; 6] = self.state.into();
        let way = Point::from_angle(heading + curvature_bias * mm / 2.0) * mm;
        self.state[DISTANCE] += scale * way.y + drift * mm;
        self.state[HEADING] += curvature_bias * mm;
        self.along += scale * way.x;
        // Slip turns the robot all along the leg, which is taken as half at each end.
        let slip = self.slip_variance(mm);
        self.propagate(&[], [0.0, slip / 2.0]);
        let partials = [
            (DISTANCE, HEADING, scale * way.x),
            (DISTANCE, CURVATURE_BIAS, scale * way.x * mm / 2.0),
            (DISTANCE, SCALE, way.y),
            (DISTANCE, DRIFT, mm),
            (HEADING, CURVATURE_BIAS, mm),
        ];
        self.propagate(&partials, [DRIVE_SHIFT_VARIANCE, slip / 2.0]);
    }

    /// Of the heading, after each wheel has rolled `mm`.
    fn slip_variance(&self, mm: f64) -> f64 {
        2.0 * (10.0 * self.robot.errors.slip.max(0.05) / self.robot.track).powi(2) * mm / 1000.0
    }

    /// P = F P Fᵀ + Q. `partials` are the entries of F off its diagonal, as row, column and value.
    fn propagate(
        &mut self,
        partials: &[(usize, usize, f64)],
        [distance_noise, heading_noise]: [f64; 2],
    ) {
        let mut jacobian = Matrix6::identity();
        for &(row, column, value) in partials {
            jacobian[(row, column)] = value;
        }
        self.covariance = jacobian * self.covariance * jacobian.transpose();
        self.covariance[(DISTANCE, DISTANCE)] += distance_noise;
        self.covariance[(HEADING, HEADING)] += heading_noise;
    }

    fn look(&mut self) -> Result<(), E> {
        let reading = (self.drive)(&Script::new(std::mem::take(&mut self.pending)))?;
        let jacobian = Vector6::new(1.0, self.mount().x, 0.0, 0.0, 0.0, 0.0);
        let cross_covariance = self.covariance * jacobian;
        let variance = jacobian.dot(&cross_covariance) + READING_VARIANCE;
        let innovation = reading.map(|mm| mm - self.state[DISTANCE] - self.mount().y);
        let Some(innovation) = innovation.filter(|mm| mm * mm <= GATE * GATE * variance) else {
            self.misses += 1;
            return if self.misses < MAX_MISSES {
                Ok(())
            } else {
                Err(unheard("the sonar lost the wall").into())
            };
        };
        let gain = cross_covariance / variance;
        self.state += gain * innovation;
        self.covariance -= gain * cross_covariance.transpose();
        match self.state[DISTANCE] > self.robot.radius + 50.0 {
            true => Ok(()),
            false => Err(unheard("the robot has come too near the wall").into()),
        }
    }
}
