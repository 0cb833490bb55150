//! `nxtpath emulate`: offers the emulated brick on a pseudo-terminal.

use std::path::PathBuf;

use crate::cli::args::emulator::EmulatorArgs;
use crate::cli::args::robot::RobotArgs;
use crate::cli::args::values::{milliseconds, numbers};
use crate::cli::report::{Exit, Outcome, Report};
use crate::geometry::Pose;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath emulate --link nxt0 --motor-mismatch 5 &\n  \
                        nxtpath drive living-room --port nxt0")]
#[cfg_attr(not(unix), allow(dead_code))]
pub(super) struct Args {
    /// A symbolic link to make to the terminal, which behaves like /dev/rfcomm0
    #[arg(long, value_name = "PATH")]
    link: Option<PathBuf>,
    /// Also offer the USB side, as a Unix socket of packets; not on macOS
    #[arg(long, value_name = "PATH")]
    usb: Option<PathBuf>,
    #[command(flatten)]
    robot: RobotArgs,
    /// Where it stands, in mm and degrees
    #[arg(long, value_name = "X,Y,HEADING", default_value = "0,0,0", value_parser = pose,
          allow_hyphen_values = true)]
    start: Pose,
    /// End at this simulated time, if Ctrl-C has not come first
    #[arg(long, value_name = "S", value_parser = milliseconds)]
    max_seconds: Option<u64>,
    #[command(flatten)]
    emulator: EmulatorArgs,
}

#[cfg(unix)]
pub(super) fn run(args: Args) -> Outcome {
    use crate::emulator::Ending;
    use crate::file::InputError;

    let stop = crate::cli::interrupt::interrupted();
    let emulator = args.emulator.boot(&args.robot.load()?, args.start, None, &[])?;
    let (link, speed) = (args.link.as_deref(), args.emulator.speed.unwrap_or(1.0));
    let ending =
        emulator.serve(link, args.usb.as_deref(), speed, args.max_seconds, stop, |device| {
            log::info!(
                "the emulated brick is on {}; Ctrl-C ends it",
                link.unwrap_or(device).display()
            );
        });
    let ending = ending.map_err(|error| {
        let help = "give --link and --usb new names in a folder that you may write to";
        let error = InputError::new(format!("cannot offer a terminal: {error}"), help);
        link.into_iter().fold(error, InputError::in_file)
    })?;
    args.emulator.save(&emulator)?;

    let (end, seconds) = (emulator.true_pose(), emulator.bench().machine.time_ms() as f64 / 1000.0);
    let pose = crate::cli::watching::describe(end, crate::map::Units::Mm);
    let ok = |reason: &str| {
        Report::ok(format!("true pose after {seconds} s: {pose}")).with("reason", reason)
    };
    let report = match ending {
        Ending::Asked => ok("signal"),
        Ending::TimeLimit => ok("max-seconds"),
        Ending::PoweredOff => ok("power-off").and_line("the firmware switched the brick off"),
        Ending::Refused(error) => error.into(),
        Ending::Crashed(cause) => {
            let help = "try the firmware image of Debian's nxt-firmware package";
            Report::failure(Exit::Robot, "error", cause, help).with("reason", "crash")
        }
    };
    let report = args.emulator.world.with_contacts(report, &emulator, crate::map::Units::Mm);
    Ok(report
        .with("true_end", end)
        .with("attachment_degrees", emulator.attachment_degrees())
        .with("seconds", seconds))
}

#[cfg(not(unix))]
pub(super) fn run(_: Args) -> Outcome {
    let cause = "`emulate` needs a pseudo-terminal, which only Unix has";
    Err(Report::failure(Exit::BadInput, "error", cause, "use --port emulator instead"))
}

fn pose(text: &str) -> Result<Pose, String> {
    numbers(text, "X,Y,HEADING", [[-1e9, 1e9]; 3]).map(|[x, y, heading]| Pose::new(x, y, heading))
}
