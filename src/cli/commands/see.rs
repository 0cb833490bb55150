//! `see`: the region that is visible from a point.

use std::path::PathBuf;

use crate::app;
use crate::cli::args::map::MapArgs;
use crate::cli::args::values::svg_file;
use crate::cli::output::save;
use crate::cli::report::{Outcome, Report};
use crate::export::picture::Picture;
use crate::file::InputError;
use crate::map::{Length, Location, Units, rounded};
use crate::planner::Planner;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath see living-room --from door --range 3m -o seen.svg")]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// The eye, as X,Y or the name of a place [default: the map's start]
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    from: Option<Location>,
    /// How far the sensor sees [default: any distance]
    #[arg(long, value_name = "LEN", allow_hyphen_values = true)]
    range: Option<Length>,
    /// Draw the region
    #[arg(short, long, value_name = "FILE.svg", value_parser = svg_file, help_heading = "Output")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    let in_file = |error: InputError| error.in_file(&args.map.map);
    let planner = Planner::new(&args.map.load()?, 0.0).map_err(in_file)?;
    let (map, space) = (planner.map(), planner.free_space());
    let no_eye = || in_file(InputError::new("the map names no start", "give --from X,Y"));
    let eye = map.locate(args.from.as_ref().or(map.start.as_ref()).ok_or_else(no_eye)?)?;
    let range = args.range.map(|range| range.in_units(map.units)).transpose().map_err(in_file)?;
    let region = app::see(&planner, eye, range).map_err(|why| Report::refusal(&planner, &why))?;
    let mut text = format!("Visible from {eye}: {}", area_in_words(region.area(), map.units));
    if !space.is_open() {
        text += &format!(", {}% of the floor", rounded(100.0 * region.area() / space.area(), 3));
    }
    if let Some(file) = &args.output {
        let mut picture = Picture::new(map, space, region.outline());
        picture.region(eye, &region);
        save(&picture.finish(&text), file)?;
    }
    Ok(Report::ok(text)
        .with("units", map.units)
        .with("area", region.area())
        .with("polygon", region.outline()))
}

fn area_in_words(area: f64, units: Option<Units>) -> String {
    match units {
        None => format!("an area of {}", rounded(area, 4)),
        Some(units @ (Units::Mm | Units::Cm)) => {
            format!("{} m²", rounded(area * (units.millimetres() / 1000.0).powi(2), 4))
        }
        Some(units) => format!("{} {units}²", rounded(area, 4)),
    }
}
