//! `show`: the structures behind the answers.

use std::path::PathBuf;

use serde_json::{Map as Fields, json};

use crate::app;
use crate::cli::args::map::{MapArgs, PointArgs};
use crate::cli::args::size::SizeArgs;
use crate::cli::args::values::svg_file;
use crate::cli::output::save;
use crate::cli::report::{Outcome, Report};
use crate::export::layer::LayerKind;
use crate::export::picture::{Colour, Picture, Style};
use crate::file::InputError;
use crate::geometry::Bounds;
use crate::map::Length;

#[derive(clap::Args)]
#[command(
    after_help = "Shows the map as it is, or with --robot or --radius where the robot's centre may be.\n\n\
                        Example:\n  nxtpath show table-top --layer trapezoids --layer roadmap -o map.svg"
)]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    #[command(flatten)]
    points: PointArgs,
    /// What to show; give several to lay them over each other
    #[arg(long, value_name = "L", value_enum, num_args = 1.., value_delimiter = ',', default_value = "free")]
    layer: Vec<LayerKind>,
    #[command(flatten)]
    size: SizeArgs,
    /// The order of insertion into the trapezoidal map, which leaves the map itself the same
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Draw the layers
    #[arg(short, long, value_name = "FILE.svg", value_parser = svg_file, help_heading = "Output")]
    output: Option<PathBuf>,
}

pub(super) fn run(mut args: Args) -> Outcome {
    if args.size.which.robot.is_none() {
        args.size.radius.get_or_insert(Length::ZERO);
    }
    let room = args.size.room(&args.map.through(args.points.all()))?;
    let planner = &room.planner;
    let (map, space) = (planner.map(), planner.centre_space());
    let layer = |&kind| Ok((kind, app::layer(planner, kind, true, args.seed)?));
    let layers: Result<Vec<_>, InputError> = args.layer.iter().map(layer).collect();
    let layers = layers.map_err(|error| error.in_file(&args.map.map))?;
    let captions: Vec<String> = layers.iter().map(|(kind, layer)| layer.caption(*kind)).collect();

    if let Some(file) = &args.output {
        // In an open plane, the box that the layers are cut to grows with the radius.
        let grown = space.bounds().filter(|_| planner.radius() > 0.0).map(Bounds::ring);
        let mut picture = Picture::new(map, planner.free_space(), &grown.unwrap_or_default());
        layers.iter().for_each(|(kind, layer)| picture.layer(*kind, layer));
        if planner.radius() > 0.0 {
            let legend = format!("{} from the walls", picture.measure(planner.radius()));
            picture.area(space.rings(), Style::line(Colour::GREY, 1.2).dashed(), &legend);
        }
        picture.outlines();
        let name = args.map.map.file_stem().unwrap_or_default().to_string_lossy();
        save(&picture.finish(&format!("{name}: {}", captions.join(", "))), file)?;
    }
    let named = layers
        .iter()
        .map(|(kind, layer)| (json!(kind).as_str().unwrap_or_default().to_owned(), json!(layer)));
    Ok(Report::ok(captions.join("\n"))
        .with("units", map.units)
        .with("layers", named.collect::<Fields<_, _>>()))
}
