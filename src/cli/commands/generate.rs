//! `nxtpath generate`.

use std::path::PathBuf;

use crate::cli::output::deliver;
use crate::cli::report::Outcome;
use crate::map::{MapKind, generate};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath generate maze --vertices 400 --seed 7 -o maze.json")]
pub(super) struct Args {
    /// The kind of map
    kind: MapKind,
    /// How many vertices it has
    #[arg(long, value_name = "N", default_value_t = 100)]
    vertices: usize,
    /// The same seed gives the same map
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: &Args, json: bool) -> Outcome {
    deliver(&generate(args.kind, args.vertices, args.seed)?, args.output.as_deref(), json)
}
