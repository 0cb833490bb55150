//! `nxtpath calibrate`: guides a person with a tape measure, and updates the profile.

use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::app::Run;
use crate::cli::args::emulator::Side;
use crate::cli::args::port::{Connection, PortArgs};
use crate::cli::args::values::within;
use crate::cli::prompt::{ask, say};
use crate::cli::report::{Exit, Outcome, Report};
use crate::cli::watching::{run_with_progress, summary};
use crate::file::{InputError, read_text, write_atomically};
use crate::map::{Length, Units};
use crate::nxt::{Progress, RunOptions, RunStatus};
use crate::robot::calibration::{Line, Spin, line_script, spin_script, wiring_script};
use crate::robot::{MAX_PROFILE_BYTES, Pose, Robot, Script, shortest_turn};

/// The pointer of the emulated robot, in mm.
const EMULATED_POINTER: f64 = 150.0;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath calibrate --robot robot.toml\n  nxtpath calibrate \
                        --robot robot.toml --line 1988 --bow -12 --pointer 150 --gap 64")]
pub(super) struct Args {
    /// The profile to update, which is created if need be, or a preset to start from
    #[arg(long, value_name = "R", default_value = "robot.toml")]
    robot: PathBuf,
    /// Write the profile here [default: the file read, or robot.toml]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Length of the test line; longer is better
    #[arg(long, value_name = "MM", default_value_t = 2000.0, value_parser = within(300.0, 20_000.0))]
    length: f64,
    /// Only drive this test, to measure it and give the flags below afterwards
    #[arg(long, conflicts_with_all = ["went", "line", "gap"])]
    step: Option<Step>,
    /// Which way the robot drove in the wiring test
    #[arg(long, requires = "turned", help_heading = "Measurements")]
    went: Option<Direction>,
    /// Which way it then turned
    #[arg(long, requires = "went", help_heading = "Measurements")]
    turned: Option<Side>,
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
    /// Between the two marks of the spin; negative if the robot did not turn far enough
    #[arg(long, value_name = "MM", value_parser = millimetres, requires = "pointer",
          allow_hyphen_values = true, help_heading = "Measurements")]
    gap: Option<f64>,
    #[command(flatten)]
    port: PortArgs,
}

#[derive(ValueEnum, Clone, Copy)]
enum Step {
    Wiring,
    Line,
    Spin,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Direction {
    #[value(alias = "forward")]
    Forwards,
    #[value(alias = "backward")]
    Backwards,
}

impl Step {
    fn instructions(self, length: f64) -> String {
        match self {
            Self::Wiring => "Wiring. The robot will drive 10 cm and then make a quarter turn. \
                             Watch which way it does each."
                .to_owned(),
            Self::Line => format!(
                "Line. Fix a pointer, such as a long beam, along the robot's centre line, with \
                 its tip near the floor.\nThe robot will drive {length} mm and may curve, so \
                 leave room at both sides. Mark the floor under the tip\nthree times: now, when \
                 the robot pauses halfway, and at the end."
            ),
            Self::Spin => "Spin. The robot will make four turns to the left. Mark the floor under \
                           the tip now, and again at the end."
                .to_owned(),
        }
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let (text, output) = args.profile()?;
    let before = Robot::parse(&text).map_err(|error| error.in_file(&args.robot))?;
    let after = if args.went.is_some() || args.line.is_some() || args.gap.is_some() {
        let line =
            args.line.zip(args.bow).map(|(chord, bow)| Line { asked: args.length, chord, bow });
        let spin = args.pointer.zip(args.gap).map(|(pointer, gap)| Spin { pointer, gap });
        let backwards = args.went == Some(Direction::Backwards);
        before.rewired(backwards, args.turned == Some(Side::Right)).calibrated(line, spin)?
    } else {
        if args.step.is_none() && !args.port.is_emulator() && !stdin().is_terminal() {
            let help = "run it in a terminal, or drive each test with --step and then give the \
                        measurements as flags: see --help";
            return Err(InputError::new("there is no one to ask for measurements", help).into());
        }
        let connection = args.port.connect(&before, Pose::default(), None)?;
        let mut guide = Guide { connection, length: args.length, asks: args.step.is_none() };
        let result = match args.step {
            Some(step) => return guide.only(step, &before, &args.port),
            None => guide.all(&before),
        };
        args.port.finish(&guide.connection)?;
        result?
    };
    write_atomically(&output, after.written_into(&text)?.as_bytes())?;
    Ok(changes(&before, &after, &output))
}

impl Args {
    /// The profile's text, and where it is to be written.
    fn profile(&self) -> Result<(String, PathBuf), InputError> {
        let output = |default: &Path| self.output.clone().unwrap_or_else(|| default.to_owned());
        if self.robot.exists() {
            return Ok((read_text(&self.robot, MAX_PROFILE_BYTES)?, output(&self.robot)));
        }
        let Some(preset) = Robot::preset(&self.robot.to_string_lossy()) else {
            log::info!("{} does not exist yet; starting from the defaults", self.robot.display());
            return Ok(("version = 1\n".to_owned(), output(&self.robot)));
        };
        let default = Path::new("robot.toml");
        if self.output.is_none() && self.step.is_none() && default.exists() {
            let help = "give it as --robot to update it, or name a new file with -o";
            return Err(InputError::new("it would be replaced by a preset", help).in_file(default));
        }
        Ok((preset.to_owned(), output(default)))
    }
}

struct Guide {
    connection: Connection,
    length: f64,
    /// Whether a person is there to say when the robot may move.
    asks: bool,
}

impl Guide {
    fn only(&mut self, step: Step, robot: &Robot, port: &PortArgs) -> Outcome {
        let (script, flags) = match step {
            Step::Wiring => (wiring_script(), "--went and --turned"),
            Step::Line => (line_script(self.length), "--line and --bow"),
            Step::Spin => (spin_script(), "--pointer and --gap"),
        };
        self.drive(step, &script, robot)?;
        port.finish(&self.connection)?;
        Ok(Report::ok(format!("Give what you saw to `nxtpath calibrate` as {flags}.")))
    }

    fn all(&mut self, robot: &Robot) -> Result<Robot, Report> {
        let robot = self.wiring(robot)?;
        let line = self.line(&robot)?;
        self.spin(&robot, line)
    }

    /// Drives a test. For the emulator, returns its true pose before, in the pause and after.
    fn drive(
        &mut self,
        step: Step,
        script: &Script,
        robot: &Robot,
    ) -> Result<Option<[Pose; 3]>, Report> {
        let Connection { brick, emulator } = &mut self.connection;
        if emulator.is_none() {
            say(&format!("\n{}", step.instructions(self.length)));
            if self.asks {
                ask("Press Enter to start it.", |_| Ok(()))?;
            }
        }
        let truth = || emulator.as_ref().map(|emulator| emulator.true_pose());
        let (first, mut middle) = (truth(), None);
        let options = RunOptions::default();
        let run =
            run_with_progress(brick, &Run::of_script(script, robot)?, &options, |progress| {
                if matches!(progress, Progress::Driving { command: 1, .. }) {
                    middle.get_or_insert_with(truth);
                }
            })?;
        match run.status {
            RunStatus::Arrived => {}
            RunStatus::Uploaded if emulator.is_none() => {
                say("Unplug the cable and press the orange button. Plug it in again afterwards.");
            }
            RunStatus::Uploaded => {
                let cause = "nobody can press the emulated brick's button";
                return Err(Report::failure(Exit::BadInput, "error", cause, "use --port emulator"));
            }
            _ => return Err(summary(&run, script, options.reconnect.as_secs_f64())),
        }
        Ok(first.zip(truth()).map(|(first, last)| [first, middle.flatten().unwrap_or(first), last]))
    }

    fn wiring(&mut self, robot: &Robot) -> Result<Robot, Report> {
        let (backwards, right) = match self.drive(Step::Wiring, &wiring_script(), robot)? {
            Some([first, _, last]) => {
                (last.x < first.x, shortest_turn(last.heading - first.heading) < 0.0)
            }
            None => (
                choose("Did it drive forwards or backwards?", ["forwards", "backwards"])?,
                choose("Did it turn to its left or right?", ["left", "right"])?,
            ),
        };
        Ok(robot.rewired(backwards, right))
    }

    fn line(&mut self, robot: &Robot) -> Result<Line, Report> {
        let asked = self.length;
        if let Some(poses) = self.drive(Step::Line, &line_script(asked), robot)? {
            let line = Line::read_off(asked, poses, EMULATED_POINTER);
            log::info!(
                "a tape on the emulated floor shows --line {} --bow {}",
                line.chord,
                line.bow
            );
            return Ok(line);
        }
        say("Stretch the tape from the first mark to the last, and leave it there.");
        let chord = ask("How far apart are they, in mm?", |answer| {
            let chord = millimetres(answer)?;
            plausible(robot, Line { asked, chord, bow: 0.0 }, None).map(|_| chord)
        })?;
        let question = "Facing the way it drove, how many mm to the left of the tape is the \
                        middle mark? (minus: right)";
        ask(question, |answer| {
            let line = Line { asked, chord, bow: millimetres(answer)? };
            plausible(robot, line, None).map(|_| line)
        })
    }

    fn spin(&mut self, robot: &Robot, line: Line) -> Result<Robot, Report> {
        if let Some([first, _, last]) = self.drive(Step::Spin, &spin_script(), robot)? {
            let spin = Spin::read_off([first, last], EMULATED_POINTER);
            log::info!(
                "a tape on the emulated floor shows --pointer {} --gap {}",
                spin.pointer,
                spin.gap
            );
            return Ok(robot.calibrated(Some(line), Some(spin))?);
        }
        let pointer = ask("How many mm is it from the middle of the axle to the tip?", |answer| {
            let pointer = millimetres(answer)?;
            plausible(robot, line, Some(Spin { pointer, gap: 0.0 })).map(|_| pointer)
        })?;
        let question = "How many mm apart are the two marks? (minus if it did not turn far enough)";
        ask(question, |answer| {
            plausible(robot, line, Some(Spin { pointer, gap: millimetres(answer)? }))
        })
    }
}

fn plausible(robot: &Robot, line: Line, spin: Option<Spin>) -> Result<Robot, String> {
    robot.calibrated(Some(line), spin).map_err(|error| format!("{error}: {}", error.help()))
}

/// True for the second of `words`; the start of a word will do.
fn choose(question: &str, words: [&str; 2]) -> Result<bool, Report> {
    ask(question, |answer| {
        let chosen = |word: &&str| !answer.is_empty() && word.starts_with(&answer.to_lowercase());
        words.iter().position(chosen).map(|index| index == 1).ok_or_else(|| {
            format!(
                "type {} or {}. If it did neither, press Ctrl-C: both motors must face the same \
                 way, in the ports that the profile names",
                words[0], words[1]
            )
        })
    })
}

/// A signed length, in millimetres unless it names its unit.
fn millimetres(text: &str) -> Result<f64, String> {
    let (sign, size) = text.strip_prefix('-').map_or((1.0, text), |size| (-1.0, size));
    let length = size.parse::<Length>().and_then(|length| length.in_units(Some(Units::Mm)));
    length
        .map(|mm| sign * mm)
        .map_err(|_| format!("{text:?} is not a length, such as 112 or -1.5cm"))
}

fn changes(before: &Robot, after: &Robot, output: &Path) -> Report {
    let values = |robot: &Robot| {
        [
            ("left_wheel_diameter", robot.left_wheel_diameter.to_string()),
            ("right_wheel_diameter", robot.right_wheel_diameter.to_string()),
            ("track", robot.track.to_string()),
            ("left_motor", robot.left_motor.to_string()),
            ("right_motor", robot.right_motor.to_string()),
            ("reversed", robot.reversed.to_string()),
        ]
    };
    let mut report = Report::ok(format!("wrote {}", output.display()));
    for ((key, new), (_, old)) in values(after).into_iter().zip(values(before)) {
        let was = if new == old { String::new() } else { format!(" (was {old})") };
        report = report.and_line(format!("  {key:<21}{new}{was}"));
    }
    report.with("file", output.display().to_string()).with("robot", after)
}
