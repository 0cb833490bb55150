//! The commands, one a file.

mod batch;
mod calibrate;
mod check;
mod convert;
mod devices;
mod doctor;
mod drive;
mod emulate;
mod export;
mod files;
mod generate;
mod guards;
mod manuals;
mod patrol;
mod plan;
mod reachable;
mod replay;
mod run;
mod see;
mod show;
mod simulate;
mod stop;
mod studio;

use clap::{Args, CommandFactory, Parser, Subcommand};

use super::args::emulator::EmulatorArgs;
use super::report::Outcome;

/// Plans the shortest route through a room and drives a Lego NXT along it.
#[derive(Parser)]
#[command(
    name = "nxtpath",
    version,
    after_help = "Example:\n  nxtpath simulate living-room -o route.svg"
)]
pub(super) struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object with a `status`, whatever the outcome
    #[arg(long, global = true, help_heading = "Output")]
    pub json: bool,
    /// Log what is going on
    #[arg(short, long, global = true, help_heading = "Output")]
    pub verbose: bool,
    /// Log errors only
    #[arg(short, long, global = true, conflicts_with = "verbose", help_heading = "Output")]
    pub quiet: bool,
}

#[derive(Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is only ever one")]
enum Command {
    /// Open a page to draw a room, watch the algorithms and drive the robot
    Studio(studio::Args),
    /// Find the best route, and the commands that drive it
    Plan(plan::Args),
    /// Run a route or a script with no hardware, and check it for collisions
    Simulate(simulate::Args),
    /// Check the computer, the link and the brick, and say how to fix them
    Doctor(doctor::Args),
    /// Describe the robot, and find its true sizes with a tape measure or its sonar
    Calibrate(calibrate::Args),
    /// Plan a route and have the robot drive it
    Drive(drive::Args),
    /// Brake the robot and end its program
    Stop(stop::Args),
    /// Write a route as data, or as a program for a robot
    Export(export::Args),
    /// Drive a motion script, with no map
    Run(run::Args),
    /// Show a recorded run again, and say how well the map and the models fit it
    Replay(replay::Args),
    /// Measure a map, list its layers and say what looks wrong
    Check(check::Args),
    /// Save any map as a JSON map, or as WKT
    Convert(convert::Args),
    /// Say whether there is a route at all
    Reachable(reachable::Args),
    /// Find the region that is visible from a point
    See(see::Args),
    /// Find the fewest corners that together see the whole floor
    Guards(guards::Args),
    /// Find the shortest round from which the whole floor is seen
    Patrol(patrol::Args),
    /// Show the structures behind the answers
    Show(show::Args),
    /// Find the lengths of many shortest paths
    Batch(batch::Args),
    /// Make a random map
    Generate(generate::Args),
    /// List the bricks that are plugged in or paired
    Devices(devices::Args),
    /// List the files on the brick, or delete one
    Files(files::Args),
    /// Offer an emulated brick to other programs, on a pseudo-terminal
    Emulate(emulate::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(manuals::CompletionsArgs),
    /// Print the manual page
    Man(manuals::ManArgs),
}

/// The whole command line. Only `emulate` lists the emulated robot's flags, which are many.
pub(super) fn definition() -> clap::Command {
    let emulated = EmulatorArgs::augment_args(clap::Command::new(""));
    let is_emulated = |id: &clap::Id| emulated.get_arguments().any(|flag| flag.get_id() == id);
    let shorten = |command: clap::Command| {
        command.mut_args(|flag| if is_emulated(flag.get_id()) { flag.hide(true) } else { flag })
    };
    ["doctor", "calibrate", "drive", "stop", "run", "files"]
        .into_iter()
        .fold(Cli::command(), |all, name| all.mut_subcommand(name, shorten))
}

pub(super) fn run(cli: Cli) -> Outcome {
    match cli.command {
        Command::Plan(args) => plan::run(args),
        Command::Reachable(args) => reachable::run(args),
        Command::Simulate(args) => simulate::run(args),
        Command::Batch(args) => batch::run(args, cli.json),
        Command::Show(args) => show::run(args),
        Command::See(args) => see::run(args),
        Command::Guards(args) => guards::run(args),
        Command::Patrol(args) => patrol::run(args),
        Command::Export(args) => export::run(args),
        Command::Drive(args) => drive::run(args),
        Command::Studio(args) => studio::run(args, cli.json),
        Command::Run(args) => run::run(args),
        Command::Replay(args) => replay::run(&args),
        Command::Stop(args) => stop::run(args),
        Command::Devices(args) => devices::run(args),
        Command::Files(args) => files::run(args),
        Command::Doctor(args) => doctor::run(args),
        Command::Calibrate(args) => calibrate::run(args),
        Command::Emulate(args) => emulate::run(args),
        Command::Check(args) => check::run(&args),
        Command::Convert(args) => convert::run(&args, cli.json),
        Command::Generate(args) => generate::run(&args, cli.json),
        Command::Completions(args) => manuals::completions(&args, Cli::command()),
        Command::Man(_) => manuals::man(definition()),
    }
}
