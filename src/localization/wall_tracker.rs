//! Listening to one wall at a time, and judging whether it is where it should be.
//!
//! Readings come in plateaus: runs of the same innovation, from one face. Those of a plateau are
//! not independent, so it is associated once, as it begins. The filter's wall state then holds
//! that face's shift, and further readings tell only of the heading.
//!
//! `firmware/wall_tracker.nxc` is its twin.

use super::association::{Evidence, associate};
use super::ekf::Ekf;
use super::sonar_model::WallLandmark;
use crate::constants::filter::*;
use crate::constants::navigator::MISSES_TO_LOOK;
use crate::constants::protocol::NO_ECHO;

/// A run of readings from one face.
#[derive(Clone, Copy)]
struct Plateau {
    wall: WallLandmark,
    /// As it began.
    innovation: f64,
    /// What the update left of that.
    residual: f64,
    /// The probability that the face is the wall's.
    trust: f64,
    /// How far along the route it began.
    began_at: f64,
}

impl Plateau {
    /// Whether it may well be from something other than its wall.
    fn is_suspect(&self) -> bool {
        self.trust < MIN_TRUST || (self.innovation < -SUSPECT_MM && self.trust < SURE_TRUST)
    }
}

/// The readings of the open wall since its last verdict.
#[derive(Clone, Copy)]
struct Tally {
    wall: WallLandmark,
    axis: usize,
    accepted: u32,
    long: u32,
    short: u32,
    silent: u32,
    /// Whether a plateau began that moved the estimate far.
    has_jumped: bool,
}

impl Tally {
    fn new(wall: WallLandmark, axis: usize) -> Self {
        Self { wall, axis, accepted: 0, long: 0, short: 0, silent: 0, has_jumped: false }
    }

    fn echoes(&self) -> u32 {
        self.accepted + self.long + self.short
    }
}

#[derive(Default)]
pub(crate) struct WallTracker {
    clutter_odds: f64,
    open: Option<Tally>,
    /// What the filter's wall state is about.
    plateau: Option<Plateau>,
    last_innovation: Option<f64>,
    /// For each axis, the last plateau that may not have been its wall. Hearing that face again
    /// is no further evidence.
    suspects: [Option<Plateau>; 2],
    /// The distance of the last wall that gave no fix, or one that needs a second witness.
    pub spent_at: Option<f64>,
    pub ever_heard: bool,
    /// For each of the room's axes, the weight of evidence against the estimate.
    pub misses: [u32; 2],
    /// The mm of the route so far, and where on it each axis was last checked.
    pub driven: f64,
    pub checked_at: [f64; 2],
}

impl WallTracker {
    pub fn new(clutter_odds: f64) -> Self {
        Self { clutter_odds, ..Self::default() }
    }

    pub fn open(&mut self, wall: WallLandmark, axis: usize) {
        self.plateau = self.plateau.filter(|plateau| plateau.wall.is_same(&wall));
        (self.open, self.last_innovation) = (Some(Tally::new(wall, axis)), None);
    }

    /// The filter's wall state is put to another use, or the estimate is in question.
    pub fn end_plateau(&mut self) {
        (self.plateau, self.suspects) =
            (None, self.suspects.map(|suspect| suspect.filter(|plateau| plateau.innovation < 0.0)));
    }

    /// How many readings of the open wall have counted; none if no wall is open.
    pub fn echoes(&self) -> Option<u32> {
        self.open.map(|tally| tally.echoes())
    }

    /// The index of the sonar that the open wall is heard by, while that points at it.
    pub fn listening_sonar(&self, ekf: &Ekf) -> Option<usize> {
        let wall = self.open?.wall;
        let incidence = (ekf.heading() - wall.heading_near(ekf.heading())).abs();
        (incidence <= MAX_INCIDENCE_RAD).then_some(wall.sonar_index)
    }

    /// Gives the verdict on the open wall.
    pub fn close(&mut self, ekf: &mut Ekf) {
        let Some(Tally { wall, axis, accepted, long, short, silent, has_jumped }) =
            self.open.take()
        else {
            return;
        };
        let misses = &mut self.misses[axis];
        if accepted >= READINGS_TO_CONFIRM && 2 * accepted >= long {
            self.checked_at[axis] = self.driven;
            if !has_jumped {
                *misses = 0;
                return;
            }
            *misses = MISSES_TO_LOOK;
        } else if long >= READINGS_TO_REFUTE {
            // No clutter explains that.
            *misses += 2;
            ekf.inflate(wall.normal, MISS_POSITION_VARIANCE);
            ekf.inflate_heading(MISS_HEADING_VARIANCE);
            self.plateau = None;
        } else if short >= READINGS_TO_REFUTE {
            *misses = (*misses).max(1);
        } else if silent >= READINGS_TO_REFUTE {
            *misses +=
                u32::from(wall.sigma_mm < FURNITURE_SIGMA_MM && wall.range(ekf) < SURE_ECHO_MM);
        } else {
            return;
        }
        self.spent_at = Some(wall.distance);
    }

    /// Takes one reading of the [`Self::listening_sonar`], in cm.
    pub fn hear(&mut self, ekf: &mut Ekf, cm: u8) {
        let Some(mut tally) = self.open else { return };
        if cm == NO_ECHO {
            tally.silent += 1;
        } else {
            self.ever_heard = true;
            self.take_echo(ekf, &mut tally, 10.0 * f64::from(cm));
        }
        self.open = Some(tally);
        if tally.echoes() + tally.silent >= READINGS_PER_VERDICT {
            self.close(ekf);
            self.open = Some(Tally::new(tally.wall, tally.axis));
        }
    }

    fn take_echo(&mut self, ekf: &mut Ekf, tally: &mut Tally, range: f64) {
        let (expected, mut predicted) = tally.wall.predict(ekf, 1.0);
        let mut innovation = range - expected;
        let last = self.last_innovation.replace(innovation);
        if last.is_none_or(|last| (innovation - last).abs() >= AGREEMENT_MM) {
            return;
        }
        let is_in_gate =
            innovation * innovation <= GATE * predicted.variance && innovation.abs() < SAME_FACE_MM;
        let plateau = match self.plateau {
            Some(plateau) if is_in_gate && !self.has_outlasted_clutter(plateau) => plateau,
            _ => {
                let plateau;
                (plateau, innovation) = self.begin_plateau(ekf, tally, range);
                predicted = tally.wall.predict(ekf, 1.0).1;
                plateau
            }
        };
        ekf.update(&predicted, innovation);
        self.plateau = Some(plateau);
        self.last_innovation = Some(innovation * READING_VARIANCE / predicted.variance);
        if plateau.trust >= MIN_TRUST {
            tally.accepted += 1;
        } else if plateau.innovation > 0.0 {
            tally.long += 1;
        } else {
            tally.short += 1;
        }
    }

    /// Whether a face that is in question has run on for too long to be clutter.
    fn has_outlasted_clutter(&self, plateau: Plateau) -> bool {
        plateau.is_suspect() && self.driven - plateau.began_at > LONGEST_CLUTTER_MM
    }

    /// Readies the filter for the first reading of a face. Returns that reading's innovation too.
    fn begin_plateau(&mut self, ekf: &mut Ekf, tally: &mut Tally, range: f64) -> (Plateau, f64) {
        let wall = tally.wall;
        let wall_variance = wall.begin(ekf) + READING_VARIANCE;
        let (expected, predicted) = wall.predict(ekf, 1.0);
        let (innovation, pose_variance) = (range - expected, predicted.variance - wall_variance);
        let mut clutter_odds = self.clutter_odds;
        if let Some(suspect) = self.suspects[tally.axis]
            && suspect.wall.is_same(&wall)
            && (innovation - suspect.residual).abs() < SAME_FACE_MM
        {
            if !self.has_outlasted_clutter(suspect) {
                ekf.reset_wall_shift(NO_FIX_VARIANCE);
                return (suspect, innovation);
            }
            clutter_odds *= LONG_CLUTTER_SHARE;
        }
        let unchecked_mm = self.driven - self.checked_at[tally.axis];
        let mut slip_odds = MIN_SLIP_ODDS + SLIP_ODDS_PER_MM * unchecked_mm;
        if innovation > 0.0 {
            slip_odds += SLIP_ODDS_IF_LONG;
        }
        let found = associate(Evidence {
            innovation,
            pose_variance,
            wall_variance,
            slip_odds,
            clutter_odds,
        });
        ekf.inflate(wall.normal, (found.pose_variance - pose_variance).max(0.0));
        ekf.inflate_heading(found.slipped * SLIP_HEADING_VARIANCE);
        ekf.reset_wall_shift(found.wall_variance - READING_VARIANCE);
        ekf.set_wall_shift_noise(
            wall.skew_variance() + (1.0 - found.trust).powi(2) * CLUTTER_SKEW_VARIANCE,
        );
        let residual =
            innovation * found.wall_variance / (found.pose_variance + found.wall_variance);
        let plateau =
            Plateau { wall, innovation, residual, trust: found.trust, began_at: self.driven };
        if plateau.is_suspect() {
            self.suspects[tally.axis] = Some(plateau);
        }
        tally.has_jumped |= found.trust >= MIN_TRUST && innovation.abs() > LARGE_CORRECTION_MM;
        (plateau, innovation)
    }
}
