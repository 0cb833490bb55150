//! `nxtpath calibrate`: asks what the robot is, finds its true sizes, and writes its profile.

mod auto;
mod describe;
mod guide;

use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

use crate::app::{Tape, Test, emulated_wall};
use crate::calibration::Movement;
use crate::cli::args::log::LogArgs;
use crate::cli::args::port::PortArgs;
use crate::cli::args::robot::{USUAL_FILE, from_environment};
use crate::cli::args::values::{millimetres, millimetres_within};
use crate::cli::report::{Outcome, Report};
use crate::file::{InputError, read_text, write_atomically};
use crate::geometry::Pose;
use crate::robot::{MAX_PROFILE_BYTES, Robot};
use describe::Description;
use guide::Guide;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath calibrate --robot robot.toml\n  nxtpath calibrate \
                        --robot robot.toml --auto")]
pub(super) struct Args {
    /// The profile to update, which is created if need be, or a preset to start from [default:
    /// what NXTPATH_ROBOT names, or robot.toml]
    #[arg(long, value_name = "R")]
    robot: Option<PathBuf>,
    /// Write the profile here [default: the file read, or robot.toml]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// With no tape measure: put the robot half a metre from the middle of a bare wall 2 m long,
    /// with its sonar towards it and 1.5 m of floor clear
    #[arg(long, conflicts_with_all = ["step", "went", "line", "gap"])]
    auto: bool,
    /// Length of the test line; longer is better
    #[arg(long, value_name = "MM", default_value_t = 2000.0, value_parser = millimetres_within(300.0, 20_000.0))]
    length: f64,
    /// Only drive this test, to measure it and give the flags below afterwards
    #[arg(long, conflicts_with_all = ["went", "line", "gap"])]
    step: Option<Test>,
    #[command(flatten)]
    description: Description,
    /// What the robot did first in the wiring test
    #[arg(
        long,
        requires = "turned",
        hide_possible_values = true,
        value_name = "forwards|backwards|left|right",
        help_heading = "Measurements"
    )]
    went: Option<Movement>,
    /// What it did then
    #[arg(
        long,
        requires = "went",
        hide_possible_values = true,
        value_name = "left|right|forwards|backwards",
        help_heading = "Measurements"
    )]
    turned: Option<Movement>,
    /// From the first mark of the line to the last
    #[arg(long, value_name = "MM", value_parser = millimetres, requires = "bow",
          help_heading = "Measurements")]
    line: Option<f64>,
    /// How far the middle mark is to the left of the tape; negative if to the right
    #[arg(long, value_name = "MM", value_parser = millimetres, requires = "line",
          allow_hyphen_values = true, help_heading = "Measurements")]
    bow: Option<f64>,
    /// From the middle of the axle to the tip of the pointer
    #[arg(long, value_name = "MM", value_parser = millimetres, requires = "gap",
          help_heading = "Measurements")]
    pointer: Option<f64>,
    /// Between the first and the last mark of the spin; negative if the robot did not turn far enough
    #[arg(long, value_name = "MM", value_parser = millimetres, requires = "pointer",
          allow_hyphen_values = true, help_heading = "Measurements")]
    gap: Option<f64>,
    /// The same for the mark after its first turn, which tells how many turns it made
    #[arg(long, value_name = "MM", value_parser = millimetres, requires = "gap",
          allow_hyphen_values = true, help_heading = "Measurements")]
    first_gap: Option<f64>,
    #[command(flatten)]
    log: LogArgs,
    #[command(flatten)]
    port: PortArgs,
}

/// The profile as it was found.
struct Profile {
    robot: Robot,
    /// None for a new one.
    text: Option<String>,
    is_described: bool,
    output: PathBuf,
}

impl Profile {
    fn save(&self, robot: &Robot) -> Outcome {
        let text = self
            .text
            .as_ref()
            .map_or_else(|| Ok(robot.to_profile()), |text| robot.described_into(text))?;
        write_atomically(&self.output, text.as_bytes())?;
        let file = self.output.display().to_string();
        let mut report = Report::ok(format!("wrote {file}"));
        for ((key, new), (_, old)) in
            robot.measured_entries().into_iter().zip(self.robot.measured_entries())
        {
            let [new, old] =
                [new, old].map(|value| value.map(|value| value.to_string().replace('"', "")));
            let was =
                old.filter(|old| Some(old) != new.as_ref()).map(|old| format!(" (was {old})"));
            if let Some(new) = new {
                report = report.and_line(format!("  {key:<21}{new}{}", was.unwrap_or_default()));
            }
        }
        let next = format!("To use it, give --robot {file}, or set NXTPATH_ROBOT to it.");
        Ok(report.and_line(next).with("file", file).with("robot", robot))
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let profile = args.profile()?;
    let (emulated, is_measured) =
        (args.port.is_emulator(), args.went.is_some() || args.line.is_some() || args.gap.is_some());
    let asks = stdin().is_terminal() && !emulated && args.step.is_none() && !is_measured;
    let mut description = args.description.clone();
    if emulated && !profile.is_described {
        description.fill_in(args.port.emulator.rough_sizes());
    }
    let robot = description.apply(&profile.robot, asks && !profile.is_described)?;
    if let Some(warning) = robot.units_warning() {
        log::warn!("{warning}");
    }
    if is_measured {
        return profile.save(&args.measured(&robot)?);
    }
    if !(asks || emulated || args.auto || args.step.is_some()) {
        if args.description != Description::default() {
            return Ok(profile.save(&robot)?.and_line("Its sizes are not calibrated yet."));
        }
        let help = "run it in a terminal, or drive each test with --step and then give the \
                    measurements as flags: see --help";
        return Err(InputError::new("there is no one to ask for measurements", help).into());
    }
    // A test is measured against the profile that drove it, and answers are not to be typed twice.
    if (args.step.is_some() && robot != profile.robot) || (asks && !profile.is_described) {
        profile.save(&robot)?;
        log::info!("wrote {}, which is not calibrated yet", profile.output.display());
    }

    let wall = args.auto.then(|| emulated_wall(&robot)).transpose()?;
    // What the emulator's flags leave open is as the profile has it.
    let truth = args.description.apply(&profile.robot, false)?;
    let connection = args.port.connect(&truth, Pose::default(), wall.as_ref())?;
    let recorder = args.log.open(None, &robot)?;
    let mut guide = Guide { connection, recorder, length: args.length, asks };
    let result = match args.step {
        Some(step) => {
            let report = guide.only(step, &robot);
            args.port.finish(&guide.connection)?;
            return report;
        }
        None if args.auto => auto::calibrate(&mut guide, &robot),
        None => guide.all(&robot),
    };
    args.port.finish(&guide.connection)?;
    profile.save(&result?)
}

impl Args {
    fn measured(&self, robot: &Robot) -> Result<Robot, InputError> {
        let Self { went, turned, line, bow, pointer, first_gap, gap, .. } = *self;
        if gap.is_some() && first_gap.is_none() {
            log::warn!(
                "without --first-gap, the robot is taken to have made four turns, and not three or five"
            );
        }
        Tape { went, turned, line, bow, pointer, first_gap, gap }.applied(robot, self.length)
    }

    fn profile(&self) -> Result<Profile, InputError> {
        let default = Path::new(USUAL_FILE);
        let named = self.robot.clone().or_else(from_environment).unwrap_or_else(|| default.into());
        let output = |default: &Path| self.output.clone().unwrap_or_else(|| default.to_owned());
        if named.exists() {
            let text = read_text(&named, MAX_PROFILE_BYTES)?;
            let robot = Robot::parse(&text).map_err(|error| error.in_file(&named))?;
            return Ok(Profile {
                robot,
                text: Some(text),
                is_described: true,
                output: output(&named),
            });
        }
        let Some(preset) = Robot::preset(&named.to_string_lossy()) else {
            log::info!("{} does not exist yet, and will be made", named.display());
            let robot = self.description.kit()?;
            return Ok(Profile { robot, text: None, is_described: false, output: output(&named) });
        };
        let writes = self.step.is_none() || self.description != Description::default();
        if self.output.is_none() && writes && default.exists() {
            let help = "give it as --robot to update it, or name a new file with -o";
            return Err(InputError::new("it would be replaced by a preset", help).in_file(default));
        }
        Ok(Profile {
            robot: Robot::parse(preset)?,
            text: None,
            is_described: true,
            output: output(default),
        })
    }
}
