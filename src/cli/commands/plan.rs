//! `plan`: the best route, and the commands that drive it.

use std::path::PathBuf;

use crate::cli::args::route::RouteArgs;
use crate::cli::args::values::svg_file;
use crate::cli::output::{advise, route_report, save};
use crate::cli::report::Outcome;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  nxtpath plan living-room --from door --to 3500,1200 -o route.svg"
)]
pub(super) struct Args {
    #[command(flatten)]
    route: RouteArgs,
    /// Draw the route
    #[arg(short, long, value_name = "FILE.svg", value_parser = svg_file, help_heading = "Output")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    let planned = args.route.plan(args.output.as_deref())?;
    if let Some(file) = &args.output {
        save(&planned.picture(), file)?;
    }
    advise(&planned);
    Ok(route_report(&planned))
}
