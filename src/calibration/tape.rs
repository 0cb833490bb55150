//! From what a tape measure shows to the wheel diameters and the track.
//!
//! On a drive the mean diameter sets the length, and the difference between the wheels bends the
//! line into an arc. The arc is measured by its chord and by how far its middle is from that
//! chord, so it does not matter how the robot was aimed. The track then follows from a spin.

use crate::file::InputError;
use crate::geometry::Point;
use crate::geometry::{Pose, shortest_turn};
use crate::motion::{Command, Script};
use crate::robot::Robot;

/// Enough to magnify an error.
const SPIN_DEGREES: f64 = 4.0 * 360.0;
/// Time to mark the floor in the middle of the line.
const MARKING_SECONDS: f64 = 8.0;
const MIN_POINTER: f64 = 40.0;
/// A larger correction is more likely a slip of the pen, unless it leads to one of Lego's tyres.
const MAX_CORRECTION: f64 = 0.15;
const TYRES_MM: [f64; 9] = [30.4, 43.2, 49.6, 56.0, 62.4, 68.8, 81.6, 88.0, 94.2];
const TYRE_TOLERANCE: f64 = 0.025;
/// By how many degrees four times the first turn may miss the whole spin.
const MAX_DISAGREEMENT: f64 = 60.0;

/// What was measured after [`line_script`], in millimetres.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Line {
    /// What the robot was told to drive.
    pub asked: f64,
    /// From the first mark to the last.
    pub chord: f64,
    /// How far the middle mark is to the left of the chord.
    pub bow: f64,
}

/// What was measured after [`spin_script`], in millimetres.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Spin {
    /// From the middle of the axle to the pointer.
    pub pointer: f64,
    /// Between the pointer's two marks; positive if the robot turned too far.
    pub gap: f64,
    /// The same after the first turn of [`counted_spin_script`]. Without it, the robot is taken to
    /// have ended within half a turn of four.
    pub first_gap: Option<f64>,
}

/// The mark under the tip of a pointer.
fn mark(pose: Pose, pointer: f64) -> Point {
    let tip = pose.after(Command::Drive(pointer));
    Point::new(tip.x, tip.y)
}

impl Line {
    /// The three measurements, as its fields name them.
    pub fn new(asked: f64, chord: f64, bow: f64) -> Self {
        Self { asked, chord, bow }
    }

    /// What a tape shows, to the millimetre, of a robot that stood at these three poses.
    pub fn read_off(asked: f64, poses: [Pose; 3], pointer: f64) -> Self {
        let [first, middle, last] = poses.map(|pose| mark(pose, pointer));
        let chord = first.distance(last);
        let bow = (last - first).cross(middle - first) / chord;
        Self { asked, chord: chord.round(), bow: bow.round() + 0.0 }
    }
}

impl Spin {
    /// The two measurements, as its fields name them.
    pub fn new(pointer: f64, gap: f64) -> Self {
        Self { pointer, gap, first_gap: None }
    }

    /// What a tape shows, to the millimetre, of a robot that stood at these two poses.
    pub fn read_off([first, last]: [Pose; 2], pointer: f64) -> Self {
        let gap = mark(first, pointer).distance(mark(last, pointer)).round();
        Self::new(pointer, gap.copysign(shortest_turn(last.heading - first.heading)) + 0.0)
    }

    /// How many degrees the robot truly turned.
    fn degrees(self) -> Result<f64, InputError> {
        let pointer = self.pointer;
        if pointer < MIN_POINTER {
            let cause = format!("a pointer of {pointer} mm is too short to measure with");
            return Err(InputError::new(cause, "make it about 150 mm, and give it in mm"));
        }
        // Near half a turn, a true reading may be a little over the circle's width.
        let angle = |gap: f64| match gap.abs() <= 2.02 * pointer {
            true => Ok(2.0 * (gap / pointer / 2.0).clamp(-1.0, 1.0).asin().to_degrees()),
            false => Err(InputError::new(
                format!("a pointer of {pointer} mm cannot leave a gap of {gap} mm"),
                "measure both again, in millimetres",
            )),
        };
        let over = angle(self.gap)?;
        let Some(first_gap) = self.first_gap else { return Ok(SPIN_DEGREES + over) };
        let expected = angle(first_gap)? * SPIN_DEGREES / 360.0;
        match shortest_turn(over - expected) {
            miss if miss.abs() <= MAX_DISAGREEMENT => Ok(SPIN_DEGREES + expected + miss),
            _ => Err(InputError::new(
                "the gap after one turn and the gap after four do not agree",
                "measure both from the first mark: positive if the later mark is to the left of it, as the robot sees it",
            )),
        }
    }
}

/// Drives `length` millimetres, with a pause halfway in which to mark the floor.
pub fn line_script(length: f64) -> Script {
    let half = Command::Drive(length / 2.0);
    Script::new(vec![half, Command::Wait(MARKING_SECONDS), half])
}

/// Makes four turns to the left.
pub fn spin_script() -> Script {
    Script::new(vec![Command::Turn(SPIN_DEGREES)])
}

/// The same, with a pause after the first in which to mark the floor. That mark tells how many
/// whole turns the robot makes, as long as the profile's track is within 50% of the truth.
pub fn counted_spin_script() -> Script {
    Script::new(vec![
        Command::Turn(360.0),
        Command::Wait(MARKING_SECONDS),
        Command::Turn(SPIN_DEGREES - 360.0),
    ])
}

impl Robot {
    /// The true sizes, from measurements that were both taken with this profile.
    ///
    /// # Errors
    /// If they are too far from the profile to be believed.
    pub fn calibrated(&self, line: Option<Line>, spin: Option<Spin>) -> Result<Self, InputError> {
        let (mut scale, mut curvature) = (1.0, 0.0);
        if let Some(Line { asked, chord, bow }) = line {
            // A line that bows to the left has been turning to the right.
            let half_turn = -2.0 * (2.0 * bow / chord).atan();
            let arc = if half_turn == 0.0 { chord } else { chord * half_turn / half_turn.sin() };
            (scale, curvature) = (arc / asked, 2.0 * half_turn / asked);
        }
        let track = match spin {
            Some(spin) => self.track * (scale * SPIN_DEGREES / spin.degrees()?),
            None => self.track,
        };
        let is_tyre = |mm: &f64| (scale * self.mean_diameter() / mm - 1.0).abs() <= TYRE_TOLERANCE;
        let believable = if TYRES_MM.iter().any(is_tyre) { scale } else { 1.0 };
        let factors = [-0.5, 0.5].map(|side| scale + side * curvature * track);
        if !factors.iter().all(|factor| (factor / believable - 1.0).abs() <= MAX_CORRECTION) {
            return Err(InputError::new(
                format!(
                    "these measurements would change a wheel by over {}%, to no size that Lego makes",
                    MAX_CORRECTION * 100.0
                ),
                "give them in millimetres, and check `wheel_diameter` against the tyre and `gear_ratio` against the gears",
            ));
        }
        self.resized(factors, track)
    }

    /// With its wheels larger by these factors, to a tenth of a micrometre.
    pub(super) fn resized(&self, [left, right]: [f64; 2], track: f64) -> Result<Self, InputError> {
        let round = |mm: f64| (mm * 1e4).round() / 1e4;
        let robot = Self {
            left_wheel_diameter: round(self.left_wheel_diameter * left),
            right_wheel_diameter: round(self.right_wheel_diameter * right),
            track: round(track),
            ..self.clone()
        };
        robot.check().map(|()| robot)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Where `truth` goes when it is driven as if it were `believed`.
    fn moved(pose: Pose, [left, right]: [f64; 2], believed: &Robot, truth: &Robot) -> Pose {
        let left = left * truth.left_wheel_diameter / believed.left_wheel_diameter;
        let right = right * truth.right_wheel_diameter / believed.right_wheel_diameter;
        pose.rolled(left, right, truth.track)
    }

    #[test]
    fn exact_measurements_give_the_true_sizes() {
        let mut random = fastrand::Rng::with_seed(1);
        let believed = Robot { right_wheel_diameter: 56.2, ..Robot::default() };
        for case in 0..200 {
            let mut near = |size: f64, spread: f64| size + spread * (2.0 * random.f64() - 1.0);
            let (tyre, counted) = (if case % 4 == 3 { 49.6 } else { 56.0 }, case % 2 == 1);
            let (left_wheel_diameter, right_wheel_diameter) = (near(tyre, 0.8), near(tyre, 0.8));
            let track = if counted { near(130.0, 50.0) } else { near(112.0, 8.0) };
            let truth =
                Robot { left_wheel_diameter, right_wheel_diameter, track, ..Robot::default() };

            let middle = moved(Pose::default(), [1000.0; 2], &believed, &truth);
            let end = moved(middle, [1000.0; 2], &believed, &truth);
            let chord = end.x.hypot(end.y);
            let line =
                Line { asked: 2000.0, chord, bow: (end.x * middle.y - end.y * middle.x) / chord };
            let gap = |degrees: f64| {
                let arc = believed.turn_arc(degrees);
                let over = moved(Pose::default(), [-arc, arc], &believed, &truth).heading;
                300.0 * (over.to_radians() / 2.0).sin()
            };
            let spin = Spin {
                first_gap: counted.then(|| gap(360.0)),
                ..Spin::new(150.0, gap(SPIN_DEGREES))
            };

            let found = believed.calibrated(Some(line), Some(spin)).unwrap();
            let misses = [
                found.left_wheel_diameter - left_wheel_diameter,
                found.right_wheel_diameter - right_wheel_diameter,
                found.track - track,
            ];
            assert!(misses.iter().all(|miss| miss.abs() < 1e-4), "{misses:?}");
        }
    }

    #[test]
    fn measurements_in_the_wrong_unit_are_refused() {
        let robot = Robot::default();
        assert!(
            robot.calibrated(Some(Line { asked: 2000.0, chord: 199.0, bow: 0.0 }), None).is_err()
        );
        assert!(robot.calibrated(None, Some(Spin::new(15.0, 8.0))).is_err());
        assert!(
            robot
                .calibrated(None, Some(Spin { first_gap: Some(-40.0), ..Spin::new(150.0, 150.0) }))
                .is_err()
        );
        let small = robot.calibrated(Some(Line::new(2000.0, 1543.0, 0.0)), None).unwrap();
        assert!((small.mean_diameter() - 43.2).abs() < 0.01);
    }
}
