//! What a robot is, the tests that find its true sizes, and what follows from their results.

use std::fs::File;
use std::sync::atomic::AtomicBool;

use serde::{Deserialize, Serialize};

use crate::calibration::{Line, Movement, Spin, counted_spin_script, line_script, wiring_script};
use crate::file::InputError;
use crate::follower::{RunReport, RunStatus};
use crate::geometry::{Point, Polygon};
use crate::geometry::{Pose, shortest_turn};
use crate::map::{Map, Obstacle, Shape, Units};
use crate::motion::Script;
use crate::navigation::{CheckedRun, DriveOptions, Event, Recorder};
use crate::nxt::{Brick, BrickError};
use crate::robot::{Robot, Sonar};

/// The pointer of the emulated robot, in mm.
const EMULATED_POINTER: f64 = 150.0;
/// A spin that changes the track by a larger share is repeated: its marks were too far apart to read well.
pub(crate) const SETTLED_TRACK: f64 = 0.06;

/// A test with a tape measure.
#[derive(clap::ValueEnum, Deserialize, Clone, Copy)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Test {
    Wiring,
    Line,
    Spin,
}

/// What was seen in any of the tests. Lengths are in mm.
#[derive(Debug, Default, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Tape {
    pub went: Option<Movement>,
    pub turned: Option<Movement>,
    pub line: Option<f64>,
    pub bow: Option<f64>,
    pub pointer: Option<f64>,
    pub first_gap: Option<f64>,
    pub gap: Option<f64>,
}

impl Test {
    pub fn script(self, length: f64) -> Script {
        match self {
            Self::Wiring => wiring_script(),
            Self::Line => line_script(length),
            Self::Spin => counted_spin_script(),
        }
    }

    /// What a person would see of an emulated robot that stood so before, in the pause and after.
    pub fn read_off(self, length: f64, poses @ [first, middle, last]: [Pose; 3]) -> Tape {
        let none = Tape::default();
        match self {
            Self::Wiring => Tape {
                went: Some(movement(first, middle)),
                turned: Some(movement(middle, last)),
                ..none
            },
            Self::Line => {
                let Line { chord, bow, .. } = Line::read_off(length, poses, EMULATED_POINTER);
                Tape { line: Some(chord), bow: Some(bow), ..none }
            }
            Self::Spin => {
                let [first_gap, gap] = [middle, last]
                    .map(|pose| Some(Spin::read_off([first, pose], EMULATED_POINTER).gap));
                Tape { pointer: Some(EMULATED_POINTER), first_gap, gap, ..none }
            }
        }
    }
}

fn movement(from: Pose, to: Pose) -> Movement {
    let ahead = (to.position() - from.position()).dot(from.facing());
    match shortest_turn(to.heading - from.heading) {
        _ if ahead > 20.0 => Movement::Forwards,
        _ if ahead < -20.0 => Movement::Backwards,
        0.0.. => Movement::Left,
        _ => Movement::Right,
    }
}

impl Tape {
    /// For a line of `length`.
    pub fn line(&self, length: f64) -> Option<Line> {
        self.line.zip(self.bow).map(|(chord, bow)| Line::new(length, chord, bow))
    }

    /// The truth about `robot`, which drove the tests.
    pub fn applied(&self, robot: &Robot, length: f64) -> Result<Robot, InputError> {
        let spin = self.pointer.zip(self.gap).map(|(pointer, gap)| Spin {
            pointer,
            gap,
            first_gap: self.first_gap,
        });
        let wired = match self.went.zip(self.turned) {
            Some((first, second)) => robot.rewired_for(first, second)?,
            None => robot.clone(),
        };
        wired.calibrated(self.line(length), spin)
    }
}

fn first_sonar(robot: &Robot) -> Result<Sonar, InputError> {
    let help =
        "describe it with --has-sonar PORT,X,Y,DEG, or leave out --auto and use a tape measure";
    robot
        .sonars
        .first()
        .copied()
        .ok_or_else(|| InputError::new("--auto needs a sonar, and the profile has none", help))
}

/// What an emulated robot at 0,0 stands before, to calibrate itself.
pub(crate) fn emulated_wall(robot: &Robot) -> Result<Map, InputError> {
    let way = Point::from_angle(first_sonar(robot)?.facing.to_radians());
    let corners = [(500.0, -1000.0), (600.0, -1000.0), (600.0, 1000.0), (500.0, 1000.0)];
    let wall =
        Polygon::new(corners.map(|(x, y)| Point::new(x, y).rotated(way)).to_vec(), Vec::new());
    Ok(Map {
        units: Some(Units::Mm),
        obstacles: vec![Obstacle::new(Shape::Polygon(wall))],
        ..Map::default()
    })
}

/// Names what keeps a robot from calibrating itself, before anything moves.
pub(crate) fn check_shuttle(brick: &mut Brick, robot: &Robot) -> Result<(), BrickError> {
    let port = first_sonar(robot)?.port;
    if brick.is_tethered() {
        let help = "unplug it and use Bluetooth, or calibrate with a tape measure";
        return Err(InputError::new("the robot would wind up its USB cable", help).into());
    }
    brick.stop()?;
    brick.lone_sonar_range(robot, port).map(drop)
}

/// Why a robot did not finish calibrating itself.
pub(crate) enum Unfinished {
    Run(Box<RunReport>, Script),
    Brick(BrickError),
}

impl<E: Into<BrickError>> From<E> for Unfinished {
    fn from(error: E) -> Self {
        Self::Brick(error.into())
    }
}

/// Shuttles along a wall, and shows `observe` each reading.
pub(crate) fn shuttle(
    brick: &mut Brick,
    robot: &Robot,
    stop: &AtomicBool,
    observe: impl FnMut(Option<f64>),
) -> Result<Robot, Unfinished> {
    recorded_shuttle(brick, robot, stop, None, observe)
}

/// As [`shuttle`], with every move and reading given to `recorder`.
pub(crate) fn recorded_shuttle(
    brick: &mut Brick,
    robot: &Robot,
    stop: &AtomicBool,
    mut recorder: Option<&mut Recorder<File>>,
    mut observe: impl FnMut(Option<f64>),
) -> Result<Robot, Unfinished> {
    let port = first_sonar(robot)?.port;
    robot.calibrated_by_sonar(|script| {
        let record = |run: &CheckedRun, event: Event| {
            if let Some(recorder) = &mut recorder {
                recorder.record(run, event);
            }
        };
        let outcome = CheckedRun::of_script(script, robot)?.drive(
            brick,
            &DriveOptions::default(),
            stop,
            record,
        )?;
        if let Some(recorder) = &mut recorder {
            // It has warned of any failure, which is no reason to stop calibrating.
            _ = recorder.finish(&outcome);
        }
        if outcome.status() != RunStatus::Arrived {
            return Err(Unfinished::Run(Box::new(outcome.report), script.clone()));
        }
        let range = brick.lone_sonar_range(robot, port)?;
        if let Some(recorder) = &mut recorder {
            recorder.record_range(port, range);
        }
        observe(range);
        Ok(range)
    })
}
