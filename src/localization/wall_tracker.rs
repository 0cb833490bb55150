//! Listening to one face at a time, and judging whether it is where it should be.
//! The twin of `firmware/hearing.nxc`.

use super::ekf::{Ekf, PredictedMeasurement};
use crate::geometry::Point;
use crate::geometry::shortest_turn;
use crate::robot::Sonar;
use crate::world::{NO_ECHO, closeness};

/// Of one reading, in mm²: whole centimetres, noise, and its uncertain age.
const READING_VARIANCE: f64 = 25.0;
/// A reading more than 3.5 deviations from the expected one is dropped.
const GATE: f64 = 12.25;
/// A reading counts only if it is this near to the one before, which a wild one is not.
const AGREEMENT_MM: f64 = 25.0;
/// Radians off the normal beyond which the beam's edge, and not the face's distance, is heard.
const MAX_ASKEW: f64 = 0.38;
/// A long face is judged after each so many readings.
const LONGEST_HEARING: u32 = 30;
const FAR_MOVE_MM: f64 = 60.0;
/// Ahead, an echo this much too near more likely comes from something that stands before the face.
const HIDDEN_MM: f64 = 250.0;
/// A face with this much doubt is furniture, whose silence may just be cloth.
const CLOTH_DOUBT: f64 = 15.0;

/// A face and the sonar that hears it: all points p with normal · p = at.
#[derive(Debug, Clone, Copy)]
pub(crate) struct WallLandmark {
    /// It points away from the robot.
    pub normal: Point,
    pub at: f64,
    pub doubt: f64,
    pub sonar: Sonar,
    /// The filter learns the offset of the first sonar only.
    pub index: usize,
}

impl WallLandmark {
    pub fn is_same(&self, other: &Self) -> bool {
        self.index == other.index
            && (self.at - other.at).abs() <= 3.0
            && self.normal.distance(other.normal) <= 0.01
    }

    /// The heading, nearest to `heading`, at which the sonar points square at it. In radians.
    pub fn heading_near(&self, heading: f64) -> f64 {
        heading
            + shortest_turn((self.normal.angle() - heading).to_degrees() - self.sonar.facing)
                .to_radians()
    }

    fn offset_share(&self) -> f64 {
        if self.index == 0 { 1.0 } else { 0.0 }
    }

    /// The range that the belief gives, and the sonar's place from the axle.
    fn reckon(&self, filter: &Ekf) -> (f64, Point) {
        let mount = self.sonar.mount().rotated(Point::from_angle(filter.heading()));
        (self.at - self.normal.dot(filter.position() + mount), mount)
    }

    /// Has the filter turn its mind to this face, unless it is on it already.
    pub fn open(&self, filter: &mut Ekf, known: &mut Option<Self>) {
        filter.set_face_noise(self.doubt * self.doubt / 2000.0);
        if !known.replace(*self).is_some_and(|known| known.is_same(self)) {
            let range = self.reckon(filter).0;
            let of_sensor = range * range / 20_000.0
                + 64.0 * closeness(range).powi(2)
                + 125.0 * (1.0 - self.offset_share());
            filter.reset_face(self.doubt * self.doubt + of_sensor);
        }
    }

    fn expect(&self, filter: &Ekf, readings: f64) -> (f64, PredictedMeasurement) {
        let (range, mount) = self.reckon(filter);
        let by_heading = -self.normal.dot(mount.left());
        let expectation = filter.expect(
            self.normal * -1.0,
            by_heading,
            self.offset_share(),
            READING_VARIANCE / readings,
        );
        (range + 12.0 * closeness(range) + filter.bias(self.offset_share()), expectation)
    }

    /// What so many readings that are just as expected do to the filter.
    pub fn assume_heard(&self, filter: &mut Ekf, readings: f64) {
        filter.correct(self.expect(filter, readings).1, 0.0);
    }
}

/// The readings of the face that is open.
struct Tally {
    target: WallLandmark,
    axis: usize,
    heard: u32,
    wrong: u32,
    hidden: u32,
    silent: u32,
    last_miss: f64,
    first_move: f64,
}

#[derive(Default)]
pub(crate) struct WallTracker {
    open: Option<Tally>,
    pub known: Option<WallLandmark>,
    /// Where the last face that was not as expected lies.
    pub failed_at: Option<f64>,
    pub ever_heard: bool,
    /// The index of the sonar that looks ahead.
    guard: Option<usize>,
    /// For each of the room's axes, the weight of evidence that the robot is not where it believes.
    pub misses: [u32; 2],
    /// The mm of the route so far, and where on it each axis was last checked.
    pub driven: f64,
    pub checked_at: [f64; 2],
}

impl WallTracker {
    pub fn new(guard: Option<usize>) -> Self {
        Self { guard, ..Self::default() }
    }

    pub fn open(&mut self, filter: &mut Ekf, target: WallLandmark, axis: usize) {
        target.open(filter, &mut self.known);
        self.open = Some(Tally {
            target,
            axis,
            heard: 0,
            wrong: 0,
            hidden: 0,
            silent: 0,
            last_miss: f64::INFINITY,
            first_move: 0.0,
        });
    }

    /// How many readings of the open face have counted; none if no face is open.
    pub fn heard(&self) -> Option<u32> {
        self.open.as_ref().map(|tally| tally.heard)
    }

    pub fn close(&mut self, filter: &mut Ekf) {
        let Some(Tally { target, axis, heard, wrong, hidden, silent, first_move, .. }) =
            self.open.take()
        else {
            return;
        };
        let against = &mut self.misses[axis];
        if heard >= 2 && 2 * heard >= wrong {
            self.checked_at[axis] = self.driven;
            // A face that moved a doubted belief far needs a second witness.
            *against = u32::from(*against > 0 && first_move > FAR_MOVE_MM);
        } else if wrong >= 3 {
            *against += 2;
            filter.widen(target.normal, 400.0);
            filter.widen_heading(0.0003);
            (self.failed_at, self.known) = (Some(target.at), None);
        } else if hidden >= 3 {
            // No reason to look about, but enough to doubt an arrival.
            (*against, self.failed_at) = ((*against).max(1), Some(target.at));
        } else if silent >= 3 {
            *against += u32::from(target.doubt < CLOTH_DOUBT);
            self.failed_at = Some(target.at);
        }
    }

    /// Takes one reading, in cm, from the sonar of the index that `ping` is given.
    pub fn hear(&mut self, filter: &mut Ekf, ping: impl FnOnce(usize) -> u8) {
        let Some(tally) = &mut self.open else { return };
        let (target, axis) = (tally.target, tally.axis);
        if (filter.heading() - target.heading_near(filter.heading())).abs() > MAX_ASKEW {
            return;
        }
        match ping(target.index) {
            NO_ECHO => tally.silent += 1,
            cm => {
                self.ever_heard = true;
                let (expected, expectation) = target.expect(filter, 1.0);
                let miss = 10.0 * f64::from(cm) - expected;
                if miss * miss > GATE * expectation.variance {
                    let is_hidden = self.guard == Some(target.index) && miss < -HIDDEN_MM;
                    *(if is_hidden { &mut tally.hidden } else { &mut tally.wrong }) += 1;
                } else if (miss - tally.last_miss).abs() < AGREEMENT_MM {
                    if tally.heard == 0 {
                        tally.first_move = miss.abs();
                    }
                    tally.heard += 1;
                    tally.last_miss = miss * READING_VARIANCE / expectation.variance;
                    filter.correct(expectation, miss);
                } else {
                    tally.last_miss = miss;
                }
            }
        }
        if tally.heard + tally.wrong + tally.hidden + tally.silent >= LONGEST_HEARING {
            self.close(filter);
            self.open(filter, target, axis);
        }
    }
}
