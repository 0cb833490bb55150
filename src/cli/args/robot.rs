//! `--robot`, and the robot that is meant without it.

use std::path::{Path, PathBuf};

use crate::file::InputError;
use crate::robot::Robot;

const VARIABLE: &str = "NXTPATH_ROBOT";
/// Where `calibrate` writes by default.
pub(in crate::cli) const USUAL_FILE: &str = "robot.toml";

#[derive(clap::Args, Debug, Clone)]
pub(in crate::cli) struct RobotArgs {
    /// A robot profile, or a preset: tribot, nxt2, education, sonar, sonar-front, bumper or scout
    /// [default: what NXTPATH_ROBOT names, or tribot]
    #[arg(long, value_name = "FILE|NAME", help_heading = "Robot")]
    pub robot: Option<PathBuf>,
}

pub(in crate::cli) fn from_environment() -> Option<PathBuf> {
    std::env::var_os(VARIABLE).filter(|name| !name.is_empty()).map(PathBuf::from)
}

impl RobotArgs {
    /// None for the default.
    pub fn named(&self) -> Option<PathBuf> {
        self.robot.clone().or_else(from_environment)
    }

    /// Which robot it is, and why.
    pub fn name(&self) -> String {
        match (&self.robot, from_environment()) {
            (Some(name), _) => name.display().to_string(),
            (None, Some(name)) => format!("{} (from {VARIABLE})", name.display()),
            (None, None) => "tribot (the default)".to_owned(),
        }
    }

    /// For a command to which the robot hardly matters.
    pub fn load_quietly(&self) -> Result<Robot, InputError> {
        let robot = self.named().map_or_else(|| Ok(Robot::default()), Robot::load);
        robot.map_err(|error| match self.robot {
            Some(_) => error,
            None => error.after(format!("{VARIABLE}: ")),
        })
    }

    pub fn load(&self) -> Result<Robot, InputError> {
        if self.named().is_none() && Path::new(USUAL_FILE).is_file() {
            log::warn!(
                "{USUAL_FILE} is in this folder but is not used: this is for the default robot, tribot. Give --robot {USUAL_FILE}, or set {VARIABLE}"
            );
        }
        self.load_quietly()
    }
}
