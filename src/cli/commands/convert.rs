//! `nxtpath convert`.

use std::fs::canonicalize;
use std::path::PathBuf;

use crate::cli::args::map::MapArgs;
use crate::cli::output::{deliver, is_wkt};
use crate::cli::report::Outcome;
use crate::file::InputError;
use crate::formats::Format;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath convert plan.svg --scale 50 -o room.json")]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// Where to write it: WKT for a name that ends in .wkt, and else JSON [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: &Args, json: bool) -> Outcome {
    let reading = args.map.reader.read(&args.map.map)?;
    if let Some(output) = &args.output
        && (reading.format != Format::Json || is_wkt(output))
        && canonicalize(output).is_ok_and(|file| canonicalize(&args.map.map).ok() == Some(file))
    {
        let cause = "the result would replace the file that it is made from";
        Err(InputError::new(cause, "give -o another name").in_file(output))?;
    }
    let mut map = reading.logged();
    map.holes_to_obstacles();
    deliver(&map, args.output.as_deref(), json)
}
