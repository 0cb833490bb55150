//! `patrol`: the shortest closed route from which everything is seen.

use std::path::PathBuf;

use crate::app::{Purpose, coverage};
use crate::cli::args::course::CourseArgs;
use crate::cli::args::map::MapArgs;
use crate::cli::args::planning::plan_or_draw;
use crate::cli::args::size::SizeArgs;
use crate::cli::args::values::svg_file;
use crate::cli::args::watch::WatchArgs;
use crate::cli::output::{advise, route_report, save};
use crate::cli::report::{Outcome, Report};
use crate::cover::Patrol;

#[derive(clap::Args)]
#[command(after_help = "To simulate, export or drive a patrol, give those commands --patrol.\n\n\
                        Example:\n  nxtpath patrol living-room --from door -o patrol.svg")]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    #[command(flatten)]
    course: CourseArgs,
    #[command(flatten)]
    watch: WatchArgs,
    #[command(flatten)]
    size: SizeArgs,
    /// Draw the patrol, and what it cannot see
    #[arg(short, long, value_name = "FILE.svg", value_parser = svg_file, help_heading = "Output")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    let setting =
        args.size.setting(&args.map.through(&args.course.from), args.course.trip.as_deref())?;
    let planned = plan_or_draw(
        &args.map,
        &setting,
        args.watch.errand(&args.course, &setting)?,
        args.output.as_deref(),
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
    if patrol.is_cut_short() {
        log::warn!("time ran out before the patrol was complete; a longer --time-limit sees more");
    } else if !patrol.unseen().is_empty() {
        report = report.and_line(
            "The rest is out of the robot's sight, or slivers behind narrow gaps; -o draws it.",
        );
    }
    report
        .and_line(match patrol.is_optimal() {
            true => "No shorter one from this start does.",
            false => "It was found by a heuristic, so a shorter one may exist.",
        })
        .with("seen_fraction", patrol.seen_fraction())
        .with("optimal", patrol.is_optimal())
        .with("cut_short", patrol.is_cut_short())
        .with("unseen", patrol.unseen())
}
