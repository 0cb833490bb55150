//! Robot profiles: those on offer, the one file that may be written, and changes to a profile's text.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::failure::{Answer, Done, Failure};
use super::lock;
use crate::app::{SETTLED_TRACK, Tape};
use crate::file::{InputError, decode, read_text, write_atomically};
use crate::robot::{Bar, MAX_PROFILE_BYTES, MotorPort, Robot, RobotErrors, Sonar};

pub(super) const LINE_LENGTHS: RangeInclusive<f64> = 300.0..=20_000.0;

/// Read afresh for each page, since `calibrate` or an editor may have changed them.
pub(super) struct Profiles {
    /// Where Save writes.
    file: PathBuf,
    /// The name of the profile to offer first.
    pub given: Option<String>,
    saving: Mutex<()>,
}

#[derive(Deserialize)]
pub(super) struct NamedRequest {
    name: String,
}

#[derive(Deserialize)]
pub(super) struct SaveRequest {
    robot: String,
    /// What the page believes that the file holds.
    replaces: Option<String>,
    #[serde(default)]
    overwrite: bool,
}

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
    sonars: Vec<Sonar>,
    bumper: Option<u8>,
    bar: Option<Bar>,
}

#[derive(Deserialize)]
pub(super) struct CalibrateRequest {
    robot: String,
    length: f64,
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

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Profiles {
    /// `given` is a file or a preset. Unless it is a file, Save writes `robot.toml` in `folder`.
    pub fn new(given: Option<PathBuf>, folder: &Path) -> Result<Self, InputError> {
        given.iter().try_for_each(|given| Robot::load(given).map(drop))?;
        let file = given
            .clone()
            .filter(|given| given.is_file())
            .unwrap_or_else(|| folder.join("robot.toml"));
        Ok(Self { file, given: given.as_deref().map(name_of), saving: Mutex::new(()) })
    }

    pub fn file_name(&self) -> String {
        name_of(&self.file)
    }

    pub fn place(&self) -> String {
        std::path::absolute(&self.file).unwrap_or_else(|_| self.file.clone()).display().to_string()
    }

    /// Each name with its text, the given one first. `others` are the files of the map's trips.
    pub fn list(&self, others: Vec<PathBuf>) -> Vec<(String, String)> {
        let read = |path: &PathBuf| {
            let text = path.is_file().then(|| read_text(path, MAX_PROFILE_BYTES).ok())??;
            Robot::parse(&text).is_ok().then(|| (name_of(path), text))
        };
        let mut all: Vec<(String, String)> =
            Robot::presets().iter().map(|&(name, text)| (name.into(), text.into())).collect();
        for file in others.iter().chain([&self.file]).filter_map(read) {
            all.retain(|(name, _)| *name != file.0);
            all.push(file);
        }
        all.sort_by_key(|(name, _)| Some(name) != self.given.as_ref());
        all
    }

    pub fn save(&self, request: &SaveRequest) -> Answer<Done> {
        Robot::parse(&request.robot)?;
        let _one_at_a_time = lock(&self.saving);
        if !request.overwrite
            && self.file.exists()
            && read_text(&self.file, MAX_PROFILE_BYTES).ok() != request.replaces
        {
            let message = format!(
                "{} holds another profile than the one that was changed here",
                self.place()
            );
            return Err(Failure::new(409, "changed", message, "overwrite it, or download a copy"));
        }
        write_atomically(&self.file, request.robot.as_bytes())?;
        Ok(Done {})
    }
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
        true => Ok(robot.to_profile()),
        false => robot.described_into(text),
    }
}

pub(super) fn describe(
    DescribeRequest { robot: mut text, build }: DescribeRequest,
) -> Answer<Described> {
    if let Some(build) = build {
        let old = Robot::parse(&text)?;
        let errors = match build.floor.as_str() {
            floor if floor == old.floor() => old.errors,
            "carpet" => RobotErrors::CARPET,
            _ => RobotErrors::HARD_FLOOR,
        };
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
        text = written(&robot, &text)?;
    }
    let robot = Robot::parse(&text)?;
    Ok(Described { toml: text, floor: robot.floor(), warning: robot.doubt_about_units(), robot })
}

pub(super) fn calibrate(
    CalibrateRequest { robot: text, length, tape }: &CalibrateRequest,
) -> Answer<Calibrated> {
    let old = Robot::parse(text)?;
    let robot = tape.applied(&old, length.clamp(*LINE_LENGTHS.start(), *LINE_LENGTHS.end()))?;
    Ok(Calibrated {
        toml: written(&robot, text)?,
        settled: (robot.track / old.track - 1.0).abs() < SETTLED_TRACK,
    })
}
