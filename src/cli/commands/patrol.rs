//! `patrol`: the shortest closed route from which everything is seen.

use std::path::PathBuf;

use crate::app::{Purpose, coverage};
use crate::cli::args::map::MapArgs;
use crate::cli::args::objective::ObjectiveArgs;
use crate::cli::args::size::SizeArgs;
use crate::cli::args::values::{degrees, svg_file};
use crate::cli::args::watch::WatchArgs;
use crate::cli::output::{advise, route_report, save};
use crate::cli::report::{Outcome, Report};
use crate::cover::Patrol;
use crate::map::Location;

#[derive(clap::Args)]
#[command(after_help = "To simulate, export or drive a patrol, give those commands --patrol.\n\n\
                        Example:\n  nxtpath patrol living-room --from door -o patrol.svg")]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// The start and end, as X,Y or the name of a place [default: the map's start, or a good one]
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    from: Option<Location>,
    /// The way the robot faces at the start, counter-clockwise from +x [default: the map's, or 0]
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = degrees)]
    heading: Option<f64>,
    #[command(flatten)]
    objective: ObjectiveArgs,
    #[command(flatten)]
    watch: WatchArgs,
    #[command(flatten)]
    size: SizeArgs,
    /// Draw the patrol, and what it cannot see
    #[arg(short, long, value_name = "FILE.svg", value_parser = svg_file, help_heading = "Output")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    let planned = args.watch.plan(
        &args.map,
        &args.size,
        &args.objective,
        args.from.as_ref(),
        args.heading,
    )?;
    if let Some(file) = &args.output {
        save(&planned.picture(), file)?;
    }
    advise(&planned);
    let report = route_report(&planned);
    Ok(match &planned.purpose {
        Purpose::Patrol(patrol) => with_coverage(report, patrol),
        Purpose::Trip(_) => report,
    })
}

fn with_coverage(report: Report, patrol: &Patrol) -> Report {
    let mut report = report.and_line(format!("The patrol {}.", coverage(patrol)));
    if !patrol.unseen().is_empty() {
        report =
            report.and_line("The rest is out of sight of wherever the robot can go; -o draws it.");
    }
    report
        .and_line(match patrol.is_optimal() {
            true => "No shorter one from this start does.",
            false => "It was found by a heuristic, so a shorter one may exist.",
        })
        .with("seen_fraction", patrol.seen_fraction())
        .with("optimal", patrol.is_optimal())
        .with("unseen", patrol.unseen())
}
