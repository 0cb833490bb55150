//! `guards`: the fewest vertices that see the whole floor.

use std::fmt::Write;
use std::path::PathBuf;
use std::time::Duration;

use crate::app;
use crate::cli::args::map::MapArgs;
use crate::cli::args::values::seconds;
use crate::cli::args::values::svg_file;
use crate::cli::output::save;
use crate::cli::report::{Outcome, Report};
use crate::cover::Limit;
use crate::export::picture::Picture;
use crate::file::InputError;
use crate::map::FreeSpace;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath guards flat --time-limit 10 -o guards.svg")]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// Seconds after which to give the best cover so far, with a lower bound
    #[arg(long, value_name = "S", default_value = "60", allow_hyphen_values = true, value_parser = seconds)]
    time_limit: Duration,
    /// Draw who sees what
    #[arg(short, long, value_name = "FILE.svg", value_parser = svg_file, help_heading = "Output")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    let limit = Limit::after(args.time_limit);
    let in_file = |error: InputError| error.in_file(&args.map.map);
    let map = args.map.load()?;
    let whole = FreeSpace::new(&map).map_err(in_file)?;
    if whole.is_open() {
        log::info!("the map has no boundary, so the guards watch a box round its obstacles");
    }
    let watch = app::guards(&whole, limit).map_err(in_file)?;
    let guards = &watch.guards;

    let (count, least) = (guards.points().len(), guards.lower_bound());
    let mut text = match count {
        1 => "1 guard sees the whole floor".to_owned(),
        _ => format!("{count} guards see the whole floor"),
    };
    if !guards.is_optimal() {
        _ = write!(text, "; at least {least} {} needed", if least == 1 { "is" } else { "are" });
        log::warn!("it is not proven that these are the fewest; a longer --time-limit may do that");
    } else if count > 1 {
        text += ", and no fewer vertices can";
    }
    if let Some(file) = &args.output {
        let mut picture = Picture::new(&map, &whole, &[]);
        picture.guards(&watch.views()?);
        save(&picture.finish(&text), file)?;
    }
    (1..).zip(guards.points()).for_each(|(number, at)| _ = write!(text, "\n  {number}: {at}"));
    Ok(Report::ok(text)
        .with("units", map.units)
        .with("guards", guards.points())
        .with("lower_bound", least)
        .with("optimal", guards.is_optimal()))
}
