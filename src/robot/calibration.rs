//! From what a tape measure shows to the wheel diameters and the track.
//!
//! On a drive the mean diameter sets the length, and the difference between the wheels bends the
//! line into an arc. The arc is measured by its chord and by how far its middle is from that
//! chord, so it does not matter how the robot was aimed. The track then follows from a spin.
//!
//! ```
//! use nxtpath::Robot;
//! use nxtpath::calibration::{Line, Spin};
//!
//! // What the tape showed after `line_script(2000.0)` and `spin_script()`.
//! let (line, spin) = (Line::new(2000.0, 1993.0, -42.0), Spin::new(150.0, -186.0));
//! let robot = Robot::default().calibrated(Some(line), Some(spin))?;
//! assert!(robot.right_wheel_diameter > robot.left_wheel_diameter && robot.track > 112.0);
//! println!("{}", robot.written_into("version = 1\n")?);
//! # Ok::<(), nxtpath::InputError>(())
//! ```

use toml_edit::Value;

use super::profile::{canonical, parse_toml};
use super::{Command, Pose, Robot, Script, shortest_turn};
use crate::file::InputError;
use crate::geometry::Point;

/// Enough to magnify an error, and few enough that the robot ends within half a turn.
const SPIN_DEGREES: f64 = 4.0 * 360.0;
/// Time to mark the floor in the middle of the line.
const MARKING_SECONDS: f64 = 8.0;
const MIN_POINTER: f64 = 40.0;
/// A larger correction is more likely a slip of the pen, or the wrong wheels.
const MAX_CORRECTION: f64 = 0.15;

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
        Self { pointer, gap }
    }

    /// What a tape shows, to the millimetre, of a robot that stood at these two poses.
    pub fn read_off([first, last]: [Pose; 2], pointer: f64) -> Self {
        let gap = mark(first, pointer).distance(mark(last, pointer)).round();
        Self { pointer, gap: gap.copysign(shortest_turn(last.heading - first.heading)) + 0.0 }
    }
}

/// Drives 10 cm forwards and makes a quarter turn to the left, if the wiring is right.
pub fn wiring_script() -> Script {
    Script::new(vec![Command::Drive(100.0), Command::Wait(1.0), Command::Turn(90.0)])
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

impl Robot {
    /// The profile that fits what the robot did in [`wiring_script`].
    pub fn rewired(&self, went_backwards: bool, turned_right: bool) -> Self {
        let mut robot = Self { reversed: self.reversed != went_backwards, ..self.clone() };
        // Reversed motors turn the wrong way too, unless they are also swapped.
        if turned_right != went_backwards {
            (robot.left_motor, robot.right_motor) = (self.right_motor, self.left_motor);
        }
        robot
    }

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
        let mut track = self.track;
        if let Some(Spin { pointer, gap }) = spin {
            if pointer < MIN_POINTER {
                let cause = format!("a pointer of {pointer} mm is too short to measure with");
                return Err(InputError::new(cause, "make it about 150 mm, and give it in mm"));
            }
            if gap.abs() > 2.0 * pointer {
                let cause = format!("a pointer of {pointer} mm cannot leave a gap of {gap} mm");
                return Err(InputError::new(cause, "measure both again, in millimetres"));
            }
            let turned = SPIN_DEGREES + 2.0 * (gap / pointer / 2.0).asin().to_degrees();
            track *= scale * SPIN_DEGREES / turned;
        }
        let [left, right] = [-0.5, 0.5].map(|side| scale + side * curvature * track);
        if ![left, right].iter().all(|factor| (factor - 1.0).abs() <= MAX_CORRECTION) {
            return Err(InputError::new(
                format!(
                    "these measurements would change a wheel by over {}%",
                    MAX_CORRECTION * 100.0
                ),
                "give them in millimetres, and check `wheel_diameter` against the size on the tyre",
            ));
        }
        let round = |mm: f64| (mm * 1e4).round() / 1e4;
        let robot = Self {
            left_wheel_diameter: round(self.left_wheel_diameter * left),
            right_wheel_diameter: round(self.right_wheel_diameter * right),
            track: round(track),
            ..self.clone()
        };
        robot.check().map(|()| robot)
    }

    /// The profile `text` with this robot's sizes and wiring, and all else as it was.
    ///
    /// # Errors
    /// If `text` is no valid profile.
    pub fn written_into(&self, text: &str) -> Result<String, InputError> {
        let old = Self::parse(text)?;
        let mut document = parse_toml(text)?.into_mut();
        let keys = |robot: &Self| -> [(&str, Value); 6] {
            [
                ("left_wheel_diameter", robot.left_wheel_diameter.into()),
                ("right_wheel_diameter", robot.right_wheel_diameter.into()),
                ("track", robot.track.into()),
                ("left_motor", robot.left_motor.to_string().into()),
                ("right_motor", robot.right_motor.to_string().into()),
                ("reversed", robot.reversed.into()),
            ]
        };
        for ((key, mut value), (_, before)) in keys(self).into_iter().zip(keys(&old)) {
            if value.to_string() == before.to_string() {
                continue;
            }
            let existing = document.iter_mut().find(|(spelt, _)| canonical(spelt) == key);
            if let Some(slot) = existing.and_then(|(_, item)| item.as_value_mut()) {
                *value.decor_mut() = slot.decor().clone();
                *slot = value;
            } else {
                document.insert(key, value.into());
            }
        }
        Ok(document.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::robot::MotorPort;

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
        for _ in 0..200 {
            let mut near = |size: f64, spread: f64| size + spread * (2.0 * random.f64() - 1.0);
            let (left_wheel_diameter, right_wheel_diameter) = (near(56.0, 0.8), near(56.0, 0.8));
            let track = near(112.0, 8.0);
            let truth =
                Robot { left_wheel_diameter, right_wheel_diameter, track, ..Robot::default() };

            let middle = moved(Pose::default(), [1000.0; 2], &believed, &truth);
            let end = moved(middle, [1000.0; 2], &believed, &truth);
            let chord = end.x.hypot(end.y);
            let line =
                Line { asked: 2000.0, chord, bow: (end.x * middle.y - end.y * middle.x) / chord };
            let arc = believed.turn_arc(SPIN_DEGREES);
            let over = moved(Pose::default(), [-arc, arc], &believed, &truth).heading;
            let spin = Spin { pointer: 150.0, gap: 300.0 * (over.to_radians() / 2.0).sin() };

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
        assert!(robot.calibrated(None, Some(Spin { pointer: 15.0, gap: 8.0 })).is_err());
    }

    #[test]
    fn the_profile_keeps_its_comments_and_its_spelling() {
        let text =
            "# Bob\nwheel_diameter = 56 # on the tyre\n\n# by eye\nTRACK = 112   # mm\n# end\n";
        let robot = Robot {
            left_wheel_diameter: 55.75,
            track: 115.5,
            left_motor: MotorPort::A,
            ..Robot::default()
        };
        let written = robot.written_into(text).unwrap();
        let expected = "# Bob\nwheel_diameter = 56 # on the tyre\n\n# by eye\nTRACK = 115.5   # mm\n\
                        left_wheel_diameter = 55.75\nleft_motor = \"A\"\n# end\n";
        assert_eq!(written, expected);
        assert_eq!(Robot::parse(&written).unwrap(), robot);
    }
}
