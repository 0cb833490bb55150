//! The Kalman filter that the brick runs (`firmware/filter.nxc`), and that a plan is reckoned with.
//!
//! Beside x, y and the heading it has three states for errors that would not average out: the
//! bend, in radians a mm, that unequal wheels give; the sonar's offset; and how far the face that
//! is being heard is from its place on the map. Lengths are in mm.

use std::f64::consts::TAU;

use crate::geometry::Point;
use crate::robot::Robot;

const X: usize = 0;
const Y: usize = 1;
const HEADING: usize = 2;
const BEND: usize = 3;
const OFFSET: usize = 4;
const FACE: usize = 5;
type Row = [f64; 6];

/// With a sonar to learn it from, the wheels are never trusted to be more alike than this share.
const MIN_WHEEL_DOUBT: f64 = 0.003;
/// Speeding up and slowing down add to the slip.
const SLIP_ALLOWANCE: f64 = 1.25;
/// Errors that last, such as a carpet's drift, count as the random ones that match them over this
/// many mm, or radians.
const USUAL_LEG: f64 = 5000.0;
const USUAL_TURNING: f64 = 4.0;
/// What squaring leaves of the heading's error, and adds to that along the wall, as variances.
const SQUARED_HEADING: f64 = 0.000_11;
const SQUARED_SLIDE: f64 = 9.0;

/// 95% of a plane normal distribution is within this many deviations.
const SURE_DEVIATIONS: f64 = 2.45;
const ELLIPSE_SIDES: u32 = 24;

/// Variances: at the start, and gained for each mm rolled or radian turned.
#[derive(Debug, Clone, Copy)]
pub(crate) struct MotionNoise {
    pub drift: f64,
    pub slip: f64,
    pub turn: f64,
    pub start: f64,
    pub heading: f64,
    pub bend: f64,
}

impl MotionNoise {
    pub fn of(robot: &Robot) -> Self {
        let (errors, track) = (robot.errors, robot.track);
        let least = if robot.sonars.is_empty() { 0.0 } else { MIN_WHEEL_DOUBT };
        let wheel = (errors.wheel_error / 100.0).max(least).powi(2);
        let slip = 1000.0 * (SLIP_ALLOWANCE * errors.slip / 100.0).powi(2);
        Self {
            drift: ((errors.drift / 100.0).powi(2) + wheel) / 2.0 * USUAL_LEG + slip / 2.0,
            slip: 2.0 * slip / (track * track),
            turn: ((errors.track_error / track).powi(2) + wheel / 2.0) * USUAL_TURNING,
            start: errors.start_error.powi(2),
            heading: errors.heading_error.to_radians().powi(2),
            bend: 2.0 * wheel / (track * track),
        }
    }
}

/// The covariance of a position.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct PositionCovariance {
    pub xx: f64,
    pub xy: f64,
    pub yy: f64,
}

impl PositionCovariance {
    pub fn round(deviation: f64) -> Self {
        Self { xx: deviation * deviation, xy: 0.0, yy: deviation * deviation }
    }

    /// The variance in the direction of a unit vector.
    pub fn along(self, way: Point) -> f64 {
        way.x * (way.x * self.xx + 2.0 * way.y * self.xy) + way.y * way.y * self.yy
    }

    pub fn total(self) -> f64 {
        self.xx + self.yy
    }

    /// The ellipse round `at` that holds 95% of it, on a map whose unit is `mm` long.
    pub fn ring(self, at: Point, mm: f64) -> Vec<Point> {
        let [long, short] =
            [self.widest(), self.widest().left()].map(|way| way * (self.sure_along(way) / mm));
        let corner =
            |side: u32| Point::from_angle(TAU * f64::from(side) / f64::from(ELLIPSE_SIDES));
        (0..ELLIPSE_SIDES).map(corner).map(|on| at + long * on.x + short * on.y).collect()
    }

    /// How far that ellipse reaches in the direction of a unit vector.
    pub fn sure_along(self, way: Point) -> f64 {
        SURE_DEVIATIONS * self.along(way).max(0.0).sqrt()
    }

    /// The direction of the largest variance.
    pub fn widest(self) -> Point {
        Point::from_angle((2.0 * self.xy).atan2(self.xx - self.yy) / 2.0)
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Ekf {
    belief: Row,
    rows: [Row; 6],
    noise: MotionNoise,
    face_noise: f64,
}

/// What a range is expected to do to a filter.
pub(crate) struct PredictedMeasurement {
    spread: Row,
    pub variance: f64,
}

fn plus(row: Row, other: Row, factor: f64) -> Row {
    std::array::from_fn(|column| row[column] + factor * other[column])
}

impl Ekf {
    /// For a robot that was put down at `at`, with `heading` in radians.
    pub fn new(noise: MotionNoise, at: Point, heading: f64) -> Self {
        let variances = [noise.start, noise.start, noise.heading, noise.bend, 100.0, 0.0];
        let mut rows = [[0.0; 6]; 6];
        (0..6).for_each(|state| rows[state][state] = variances[state]);
        Self { belief: [at.x, at.y, heading, 0.0, 5.0, 0.0], rows, noise, face_noise: 0.0 }
    }

    pub fn position(&self) -> Point {
        Point::new(self.belief[X], self.belief[Y])
    }

    pub fn heading(&self) -> f64 {
        self.belief[HEADING]
    }

    pub(crate) fn bend(&self) -> f64 {
        self.belief[BEND]
    }

    /// What is believed to be added to a range: the face's shift and a share of the offset.
    pub(crate) fn bias(&self, offset_share: f64) -> f64 {
        self.belief[FACE] + offset_share * self.belief[OFFSET]
    }

    pub fn doubt(&self) -> PositionCovariance {
        PositionCovariance { xx: self.rows[X][X], xy: self.rows[X][Y], yy: self.rows[Y][Y] }
    }

    /// The variance of the error along `way`, once the heading's and the bend's have had `mm` of
    /// travel across it to show.
    pub fn doubt_ahead(&self, way: Point, mm: f64) -> f64 {
        let (by_heading, by_bend) = (mm, mm * mm / 2.0);
        let turning = by_heading * by_heading * self.rows[HEADING][HEADING]
            + 2.0 * by_heading * by_bend * self.rows[HEADING][BEND]
            + by_bend * by_bend * self.rows[BEND][BEND];
        self.doubt().along(way) + turning
    }

    /// The wheels say that the robot went `ahead` and turned `turn` radians, rolling `far`.
    pub fn predict(&mut self, ahead: f64, turn: f64, far: f64) {
        let Self { belief, rows, noise, face_noise } = self;
        rows[HEADING][HEADING] += turn.abs() * noise.turn + far * noise.slip;
        let turn = turn + belief[BEND] * ahead;
        let step = Point::from_angle(belief[HEADING] + turn / 2.0) * ahead;
        *belief = plus(*belief, [step.x, step.y, turn, 0.0, 0.0, 0.0], 1.0);
        let couplings = [(X, HEADING, -step.y), (Y, HEADING, step.x), (HEADING, BEND, ahead)];
        for (state, cause, factor) in couplings {
            rows[state] = plus(rows[state], rows[cause], factor);
        }
        for (state, cause, factor) in couplings {
            rows.iter_mut().for_each(|row| row[state] += factor * row[cause]);
        }
        rows[X][X] += far * noise.drift;
        rows[Y][Y] += far * noise.drift;
        rows[FACE][FACE] += far * *face_noise;
    }

    /// For a range that changes so with the position, the heading and the offset.
    pub fn expect(
        &self,
        by_place: Point,
        by_heading: f64,
        by_offset: f64,
        noise: f64,
    ) -> PredictedMeasurement {
        let slopes = [by_place.x, by_place.y, by_heading, 0.0, by_offset, 1.0];
        let spread = (0..6).fold([0.0; 6], |sum, state| plus(sum, self.rows[state], slopes[state]));
        PredictedMeasurement {
            spread,
            variance: noise + (0..6).map(|state| spread[state] * slopes[state]).sum::<f64>(),
        }
    }

    /// Takes in a range that was `miss` more than expected.
    pub fn correct(
        &mut self,
        PredictedMeasurement { spread, variance }: PredictedMeasurement,
        miss: f64,
    ) {
        self.belief = plus(self.belief, spread, miss / variance);
        for state in 0..6 {
            self.rows[state] = plus(self.rows[state], spread, -spread[state] / variance);
        }
    }

    fn reset(&mut self, state: usize, value: f64, variance: f64) {
        self.rows.iter_mut().for_each(|row| row[state] = 0.0);
        self.rows[state] = [0.0; 6];
        (self.belief[state], self.rows[state][state]) = (value, variance);
    }

    pub fn reset_face(&mut self, variance: f64) {
        self.reset(FACE, 0.0, variance);
    }

    /// A face may be askew, so its shift changes along it by this variance a mm.
    pub(crate) fn set_face_noise(&mut self, noise: f64) {
        self.face_noise = noise;
    }

    pub fn widen(&mut self, way: Point, variance: f64) {
        let way = [way.x, way.y, 0.0, 0.0, 0.0, 0.0];
        [X, Y].into_iter().for_each(|state| {
            self.rows[state] = plus(self.rows[state], way, variance * way[state])
        });
    }

    pub(crate) fn widen_heading(&mut self, variance: f64) {
        self.rows[HEADING][HEADING] += variance;
    }

    /// Readies it for a push on a wall whose place has this deviation.
    pub fn approach_wall(&mut self, doubt: f64) {
        self.reset_face(doubt * doubt);
        self.face_noise = 0.0;
    }

    /// The bar met a wall that lies along `normal`, `late` mm after it should have, and was then
    /// pushed flat so that the robot has `heading`. Only a switch tells when it met. False if
    /// that cannot have been the wall.
    pub fn square(&mut self, normal: Point, late: Option<f64>, heading: f64) -> bool {
        if late.is_none() {
            self.widen(normal, 100_000.0);
        }
        let miss = late.unwrap_or(0.0) - self.belief[FACE];
        let expected = self.expect(normal * -1.0, 0.0, 0.0, 9.0);
        let fits = miss * miss <= 20.0 * expected.variance;
        self.correct(expected, miss);
        let at = self.position() + normal * crate::world::BAR_TRAVEL_MM;
        (self.belief[X], self.belief[Y]) = (at.x, at.y);
        self.widen(normal.left(), SQUARED_SLIDE);
        self.reset(HEADING, heading, SQUARED_HEADING);
        fits
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Pose;
    use crate::world::Random;

    #[test]
    fn the_doubt_that_it_carries_is_the_spread_of_many_runs() {
        let noise = MotionNoise {
            drift: 0.05,
            slip: 1e-7,
            turn: 1e-4,
            start: 25.0,
            heading: 3e-4,
            bend: 1e-10,
        };
        let moves = [[(20.0, 0.0); 60].as_slice(), &[(0.0, 2.0)], &[(-20.0, 0.0); 50]].concat();
        let mut filter = Ekf::new(noise, Point::default(), 0.0);
        moves.iter().for_each(|&(mm, turn): &(f64, f64)| filter.predict(mm, turn, mm.abs()));
        let mut random = Random::new(1, "");
        let mut run = |_| {
            let bend = random.normal(noise.bend.sqrt());
            let start = random.placing(Pose::default(), 5.0, noise.heading.sqrt().to_degrees());
            let (mut at, mut heading) = (start.position(), start.heading.to_radians());
            for &(mm, turn) in &moves {
                heading += turn
                    + bend * mm
                    + random.normal((turn * noise.turn + mm.abs() * noise.slip).sqrt());
                at = at
                    + Point::from_angle(heading) * mm
                    + random.scatter((mm.abs() * noise.drift).sqrt());
            }
            at - filter.position()
        };
        let misses: Vec<Point> = (0..3000).map(&mut run).collect();
        for way in [0.0, 0.8, 1.6, 2.4].map(Point::from_angle) {
            let found = misses.iter().map(|miss| miss.dot(way).powi(2)).sum::<f64>() / 3000.0;
            assert!((found / filter.doubt().along(way) - 1.0).abs() < 0.1, "{way}: {found}");
        }
    }
}
