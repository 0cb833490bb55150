//! Reading a robot's profile, and changing its text.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::failure::Answer;
use super::import::NamedRequest;
use crate::app::{SETTLED_TRACK, Tape};
use crate::file::{InputError, decode};
use crate::robot::{Bar, MotorPort, Robot, RobotErrors, Sonar};

pub(super) const LINE_LENGTHS: RangeInclusive<f64> = 300.0..=20_000.0;
/// Lego's largest tyres measure about 110 mm, so a larger one is likely a slip of the finger.
const MAX_USUAL_TYRE_MM: f64 = 130.0;

#[derive(Deserialize)]
pub(super) struct DescribeRequest {
    robot: String,
    /// With none, the profile is only read.
    build: Option<Build>,
}

/// All that the page's picture of a robot shows.
#[derive(Deserialize)]
struct Build {
    left_wheel_diameter: f64,
    right_wheel_diameter: f64,
    track: f64,
    radius: f64,
    gear_ratio: f64,
    left_motor: MotorPort,
    right_motor: MotorPort,
    floor: String,
    /// With none, it stays as it is.
    clutter: Option<f64>,
    sonars: Vec<Sonar>,
    bumper: Option<u8>,
    bar: Option<Bar>,
}

#[derive(Deserialize)]
pub(super) struct CalibrateRequest {
    robot: String,
    length: f64,
    /// A profile that the robot found with its sonar, whose sizes are to go into `robot`.
    found: Option<String>,
    #[serde(flatten)]
    tape: Tape,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct ProfileText {
    toml: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Described {
    toml: String,
    /// `hard` or `carpet`.
    floor: &'static str,
    /// About sizes that no Lego robot has.
    #[serde(rename = "doubt")]
    warning: Option<String>,
    robot: Robot,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Calibrated {
    toml: String,
    /// Whether the track changed so little that the tests need not be repeated.
    settled: bool,
}

/// A dropped profile as checked text, however the file was encoded.
pub(super) fn open(request: &NamedRequest, bytes: &[u8]) -> Answer<ProfileText> {
    let toml = decode(bytes);
    Robot::parse(&toml).map_err(|error| error.in_file(&request.name))?;
    Ok(ProfileText { toml: toml.to_string() })
}

/// A preset's comments are about the preset, so a robot that is made from one gets a profile of its own.
fn written(robot: &Robot, text: &str) -> Result<String, InputError> {
    robot.check()?;
    match Robot::presets().iter().any(|preset| preset.1 == text) {
        true => robot.described_into(&robot.to_profile()),
        false => robot.described_into(text),
    }
}

/// How far the wheels reach beyond the circle that routes keep clear. A radius of 0 is a point.
fn overhang_mm(robot: &Robot) -> f64 {
    let reach = robot.track.hypot(tyre_mm(robot)) / 2.0;
    if robot.radius > 0.0 { reach - robot.radius } else { 0.0 }
}

fn tyre_mm(robot: &Robot) -> f64 {
    robot.left_wheel_diameter.max(robot.right_wheel_diameter)
}

fn wheels_outside(robot: &Robot) -> InputError {
    let cause = format!(
        "tyres of {:.1} mm that are {:.1} mm apart reach {:.0} mm from the middle of the axle, \
         and the body's farthest part is said to be {} mm from there",
        tyre_mm(robot),
        robot.track,
        (robot.radius + overhang_mm(robot)).ceil(),
        robot.radius,
    );
    InputError::new(cause, "check the numbers, and for a larger robot give its farthest part first")
}

fn size_warning(robot: &Robot) -> Option<String> {
    let outside = || (overhang_mm(robot) > 0.0).then(|| wheels_outside(robot).to_string());
    let tyre = tyre_mm(robot);
    let huge = || format!("a tyre of {tyre:.0} mm is larger than any that Lego makes");
    robot.units_warning().or_else(outside).or_else(|| (tyre > MAX_USUAL_TYRE_MM).then(huge))
}

pub(super) fn describe(
    DescribeRequest { robot: mut text, build }: DescribeRequest,
) -> Answer<Described> {
    if let Some(build) = build {
        let old = Robot::parse(&text)?;
        let old_overhang_mm = overhang_mm(&old);
        let errors = match build.floor.as_str() {
            floor if floor == old.floor() => old.errors,
            "carpet" => RobotErrors::CARPET,
            _ => RobotErrors::HARD_FLOOR,
        };
        let errors = RobotErrors { clutter: build.clutter.unwrap_or(old.errors.clutter), ..errors };
        let Build {
            left_wheel_diameter,
            right_wheel_diameter,
            track,
            radius,
            gear_ratio,
            left_motor,
            right_motor,
            sonars,
            bumper,
            bar,
            ..
        } = build;
        let robot = Robot {
            left_wheel_diameter,
            right_wheel_diameter,
            track,
            radius,
            gear_ratio,
            left_motor,
            right_motor,
            sonars,
            bumper,
            bar,
            errors,
            ..old
        };
        // A stored profile may have this fault already, and must be able to mend it step by step.
        if overhang_mm(&robot) > old_overhang_mm.max(0.0) {
            return Err(wheels_outside(&robot).into());
        }
        text = written(&robot, &text)?;
    }
    let robot = Robot::parse(&text)?;
    Ok(Described { toml: text, floor: robot.floor(), warning: size_warning(&robot), robot })
}

pub(super) fn calibrate(
    CalibrateRequest { robot: text, length, found, tape }: &CalibrateRequest,
) -> Answer<Calibrated> {
    let old = Robot::parse(text)?;
    let robot = match found {
        Some(found) => Robot::parse(&Robot::parse(found)?.written_into(text)?)?,
        None => tape.applied(&old, length.clamp(*LINE_LENGTHS.start(), *LINE_LENGTHS.end()))?,
    };
    Ok(Calibrated {
        toml: written(&robot, text)?,
        settled: (robot.track / old.track - 1.0).abs() < SETTLED_TRACK,
    })
}
