//! `nxtpath convert`.

use std::path::PathBuf;

use crate::cli::args::map::{MapArgs, PointArgs};
use crate::cli::args::size::SizeArgs;
use crate::cli::output::{deliver, move_robots};
use crate::cli::report::Outcome;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath convert plan.svg --scale 50 -o room.json")]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    #[command(flatten)]
    points: PointArgs,
    #[command(flatten)]
    size: SizeArgs,
    /// Where to write it: WKT for a name that ends in .wkt, and else JSON [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: &Args, json: bool) -> Outcome {
    args.output.iter().try_for_each(|file| args.map.check_replaceable(file))?;
    let mut map = args.size.reading(&args.map, &args.points)?.logged();
    map.holes_to_obstacles();
    args.output.iter().for_each(|output| move_robots(&mut map, &args.map.map, output));
    deliver(&map, args.output.as_deref(), json)
}
