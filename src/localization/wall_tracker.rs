//! Listening to one wall at a time, and judging whether it is where it should be.
//! The twin of `firmware/wall_tracker.nxc`.

use super::ekf::Ekf;
use super::sonar_model::WallLandmark;
use crate::constants::filter::*;
use crate::constants::protocol::NO_ECHO;

/// The readings of the wall that is open.
struct Tally {
    wall: WallLandmark,
    axis: usize,
    accepted: u32,
    wrong: u32,
    hidden: u32,
    silent: u32,
    last_innovation: f64,
    first_correction: f64,
}

#[derive(Default)]
pub(crate) struct WallTracker {
    open: Option<Tally>,
    /// The wall that the filter's wall state is about.
    pub tracked: Option<WallLandmark>,
    /// The distance of the last wall that was not as expected.
    pub failed_at: Option<f64>,
    pub ever_heard: bool,
    /// The index of the sonar that looks ahead.
    guard: Option<usize>,
    /// For each of the room's axes, the weight of evidence against the estimate.
    pub misses: [u32; 2],
    /// The mm of the route so far, and where on it each axis was last checked.
    pub driven: f64,
    pub checked_at: [f64; 2],
}

impl WallTracker {
    pub fn new(guard: Option<usize>) -> Self {
        Self { guard, ..Self::default() }
    }

    pub fn open(&mut self, ekf: &mut Ekf, wall: WallLandmark, axis: usize) {
        wall.track(ekf, &mut self.tracked);
        self.open = Some(Tally {
            wall,
            axis,
            accepted: 0,
            wrong: 0,
            hidden: 0,
            silent: 0,
            last_innovation: f64::INFINITY,
            first_correction: 0.0,
        });
    }

    /// How many readings of the open wall have counted; none if no wall is open.
    pub fn accepted(&self) -> Option<u32> {
        self.open.as_ref().map(|tally| tally.accepted)
    }

    pub fn close(&mut self, ekf: &mut Ekf) {
        let Some(Tally { wall, axis, accepted, wrong, hidden, silent, first_correction, .. }) =
            self.open.take()
        else {
            return;
        };
        let misses = &mut self.misses[axis];
        if accepted >= READINGS_TO_CONFIRM && 2 * accepted >= wrong {
            self.checked_at[axis] = self.driven;
            // A wall that moved a suspect estimate far needs a second witness.
            *misses = u32::from(*misses > 0 && first_correction > LARGE_CORRECTION_MM);
        } else if wrong >= READINGS_TO_REFUTE {
            *misses += 2;
            ekf.inflate(wall.normal, MISS_POSITION_VARIANCE);
            ekf.inflate_heading(MISS_HEADING_VARIANCE);
            (self.failed_at, self.tracked) = (Some(wall.distance), None);
        } else if hidden >= READINGS_TO_REFUTE {
            // No reason to look about, but enough to question an arrival.
            (*misses, self.failed_at) = ((*misses).max(1), Some(wall.distance));
        } else if silent >= READINGS_TO_REFUTE {
            *misses += u32::from(wall.sigma_mm < FURNITURE_SIGMA_MM);
            self.failed_at = Some(wall.distance);
        }
    }

    /// Takes one reading, in cm, from the sonar of the index that `ping` is given.
    pub fn hear(&mut self, ekf: &mut Ekf, ping: impl FnOnce(usize) -> u8) {
        let Some(tally) = &mut self.open else { return };
        let (wall, axis) = (tally.wall, tally.axis);
        if (ekf.heading() - wall.heading_near(ekf.heading())).abs() > MAX_INCIDENCE_RAD {
            return;
        }
        match ping(wall.sonar_index) {
            NO_ECHO => tally.silent += 1,
            cm => {
                self.ever_heard = true;
                let (expected, predicted) = wall.predict(ekf, 1.0);
                let innovation = 10.0 * f64::from(cm) - expected;
                if innovation * innovation > GATE * predicted.variance {
                    if self.guard == Some(wall.sonar_index) && innovation < -HIDDEN_MM {
                        tally.hidden += 1;
                    } else {
                        tally.wrong += 1;
                    }
                } else if (innovation - tally.last_innovation).abs() < AGREEMENT_MM {
                    if tally.accepted == 0 {
                        tally.first_correction = innovation.abs();
                    }
                    tally.accepted += 1;
                    tally.last_innovation = innovation * READING_VARIANCE / predicted.variance;
                    ekf.update(&predicted, innovation);
                } else {
                    tally.last_innovation = innovation;
                }
            }
        }
        if tally.accepted + tally.wrong + tally.hidden + tally.silent >= READINGS_PER_VERDICT {
            self.close(ekf);
            self.open(ekf, wall, axis);
        }
    }
}
