//! The tests with a tape measure: drives each, and asks what was seen.

use std::fs::File;

use crate::app::{SETTLED_TRACK, Tape, Test};
use crate::calibration::{Line, Movement, Spin};
use crate::cli::args::port::Connection;
use crate::cli::args::values::millimetres;
use crate::cli::prompt::{ask, choose, say};
use crate::cli::report::{Exit, Outcome, Report};
use crate::cli::watching::{run_with_progress, summary};
use crate::follower::{Progress, RunOptions, RunReport, RunStatus};
use crate::motion::Script;
use crate::navigation::{CheckedRun, DriveOptions, Event, Recorder};
use crate::robot::Robot;

const MAX_SPINS: usize = 4;

fn instructions(test: Test, length: f64) -> String {
    match test {
            Test::Wiring => "Wiring. The robot should drive 10 cm and then make a quarter turn. \
                             Watch what it does."
                .to_owned(),
            Test::Line => format!(
                "Line. Fix a pointer, such as a long beam, along the robot's centre line, with \
                 its tip near the floor.\nThe robot will drive {length} mm and may curve, so \
                 leave room at both sides. Mark the floor under the tip\nthree times: now, when \
                 the robot pauses halfway, and at the end."
            ),
            Test::Spin => "Spin. The robot will make about four turns to the left. Mark the floor under the tip\nthree times: now, when it pauses after the first turn, and at the end.".to_owned(),
        }
}

pub(super) struct Guide {
    pub connection: Connection,
    pub recorder: Option<Recorder<File>>,
    pub length: f64,
    /// Whether a person is there to say when the robot may move.
    pub asks: bool,
}

impl Guide {
    pub fn only(&mut self, step: Test, robot: &Robot) -> Outcome {
        let flags = match step {
            Test::Wiring => "--went and --turned",
            Test::Line => "--line and --bow",
            Test::Spin => "--pointer, --first-gap and --gap",
        };
        self.drive(step, robot)?;
        Ok(Report::ok(format!("Give what you saw to `nxtpath calibrate` as {flags}.")))
    }

    pub fn all(&mut self, robot: &Robot) -> Result<Robot, Report> {
        let wired = self.wiring(robot)?;
        let line = self.line(&wired)?;
        let mut robot = wired.calibrated(Some(line), None)?;
        for _ in 0..MAX_SPINS {
            let rough = robot.track;
            // The line's bow means another difference between the wheels once the track is known.
            let track = self.spin(&robot)?;
            robot = Robot { track, ..wired.clone() }.calibrated(Some(line), None)?;
            if (track / rough - 1.0).abs() < SETTLED_TRACK {
                return Ok(robot);
            }
            log::info!(
                "the track is about {track:.0} mm, not {rough:.0}; the spin is repeated to make sure"
            );
        }
        let help = "measure the track with a ruler, give it as --track, and check that the wheels do not skid";
        Err(Report::failure(
            Exit::BadInput,
            "error",
            "the spins do not agree with each other",
            help,
        ))
    }

    pub fn announce(&self, instructions: &str) -> Result<(), Report> {
        if self.connection.emulator.is_none() {
            say(&format!("\n{instructions}"));
        }
        if self.asks { ask("Press Enter to start it.", |_| Ok(())) } else { Ok(()) }
    }

    fn check(&self, run: &RunReport, script: &Script) -> Result<(), Report> {
        match run.status {
            RunStatus::Arrived => {}
            RunStatus::Uploaded if self.connection.emulator.is_none() => {
                say("Unplug the cable and press the orange button. Plug it in again afterwards.");
            }
            RunStatus::Uploaded => {
                let cause = "nobody can press the emulated brick's button";
                return Err(Report::failure(Exit::BadInput, "error", cause, "use --port emulator"));
            }
            _ => return Err(summary(run, script, RunOptions::default().reconnect.as_secs_f64())),
        }
        Ok(())
    }

    /// Drives a test. For the emulator, returns what its floor shows.
    fn drive(&mut self, step: Test, robot: &Robot) -> Result<Option<Tape>, Report> {
        self.announce(&instructions(step, self.length))?;
        let script = &step.script(self.length);
        let Connection { brick, emulator } = &mut self.connection;
        let truth = || emulator.as_ref().map(|emulator| emulator.true_pose());
        let (first, mut middle) = (truth(), None);
        let run = run_with_progress(
            brick,
            &CheckedRun::of_script(script, robot)?,
            &DriveOptions::default(),
            |run, event| {
                if let Some(recorder) = &mut self.recorder {
                    recorder.record(run, event);
                }
                if matches!(event, Event::Progress(Progress::Driving { command: 1, .. })) {
                    middle.get_or_insert_with(truth);
                }
            },
        )?;
        if let Some(recorder) = &mut self.recorder {
            // It has warned of any failure, which is no reason to stop calibrating.
            _ = recorder.finish(&run);
        }
        let poses = first
            .zip(truth())
            .map(|(first, last)| [first, middle.flatten().unwrap_or(first), last]);
        self.check(&run.report, script)
            .map(|()| poses.map(|poses| step.read_off(self.length, poses)))
    }

    pub fn wiring(&mut self, robot: &Robot) -> Result<Robot, Report> {
        if let Some(tape) = self.drive(Test::Wiring, robot)? {
            return Ok(tape.applied(robot, self.length)?);
        }
        let seen = |question: &str| {
            let index = choose(question, &["forwards", "backwards", "left", "right"])?;
            Ok::<_, Report>(
                [Movement::Forwards, Movement::Backwards, Movement::Left, Movement::Right][index],
            )
        };
        loop {
            let first = seen(
                "What did it do first: go forwards or backwards, or turn to its left or right?",
            )?;
            match robot.rewired_for(first, seen("And then?")?) {
                Ok(robot) => return Ok(robot),
                Err(error) => say(&format!("  {error}; or press Ctrl-C, and {}", error.help())),
            }
        }
    }

    fn line(&mut self, robot: &Robot) -> Result<Line, Report> {
        let asked = self.length;
        if let Some(line) = self.drive(Test::Line, robot)?.and_then(|tape| tape.line(asked)) {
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
            plausible(robot, Some(Line::new(asked, chord, 0.0)), None).map(|_| chord)
        })?;
        let question = "Facing the way it drove, how many mm to the left of the tape is the \
                        middle mark? (minus: right)";
        ask(question, |answer| {
            let line = Line { asked, chord, bow: millimetres(answer)? };
            plausible(robot, Some(line), None).map(|_| line)
        })
    }

    /// The true track.
    fn spin(&mut self, robot: &Robot) -> Result<f64, Report> {
        if let Some(tape) = self.drive(Test::Spin, robot)? {
            let [pointer, first, last] =
                [tape.pointer, tape.first_gap, tape.gap].map(Option::unwrap_or_default);
            log::info!(
                "a tape on the emulated floor shows --pointer {pointer} --first-gap {first} --gap {last}"
            );
            return Ok(tape.applied(robot, self.length)?.track);
        }
        let pointer = ask("How many mm is it from the middle of the axle to the tip?", |answer| {
            let pointer = millimetres(answer)?;
            plausible(robot, None, Some(Spin::new(pointer, 0.0))).map(|_| pointer)
        })?;
        let gap = |which: &str| {
            let question = format!(
                "How many mm is the {which} mark from the first? (minus if it is to the right of it, seen from the robot)"
            );
            ask(&question, millimetres)
        };
        loop {
            let first_gap = Some(gap("second")?);
            match plausible(robot, None, Some(Spin { pointer, first_gap, gap: gap("last")? })) {
                Ok(robot) => return Ok(robot.track),
                Err(fault) => say(&format!("  {fault}")),
            }
        }
    }
}

fn plausible(robot: &Robot, line: Option<Line>, spin: Option<Spin>) -> Result<Robot, String> {
    robot.calibrated(line, spin).map_err(|error| format!("{error}: {}", error.help()))
}
