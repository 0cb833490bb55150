//! `nxtpath check`.

use std::sync::Arc;

use crate::app::{self, PlanRequest, Room, as_flag, planning_radius};
use crate::cli::args::map::{MapArgs, PointArgs};
use crate::cli::args::size::{SizeArgs, robot_of_trip};
use crate::cli::report::{Outcome, Report};
use crate::file::{Message, message};
use crate::formats::{Layer, Reading};
use crate::geometry::Point;
use crate::map::{Map, SavedTrip, rounded};
use crate::path::{RouteError, Survey, survey};
use crate::planner::Planner;
use crate::trip::{Objective, Trip};

/// How many names of one kind the text lists. The JSON has them all.
const NAMES_LISTED: usize = 24;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath check plan.svg --scale 50 --ignore Furniture")]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    #[command(flatten)]
    points: PointArgs,
    #[command(flatten)]
    size: SizeArgs,
}

pub(super) fn run(args: &Args) -> Outcome {
    let reading = args.size.reading(&args.map, &args.points)?;
    let (format, layers, notes) = (reading.format, reading.layers.clone(), reading.notes.clone());
    let map = Reading::logged(reading);
    let robot = args.size.robot(map.units)?;
    for trip in &map.trips {
        Trip::saved_from(&map, trip, Point::default())
            .map_err(|error| error.in_file(&args.map.map))?;
        trip.robot.as_ref().map(|name| robot_of_trip(name, &args.map.map)).transpose()?;
    }
    let any_size =
        map.units.is_none() && args.size.which.robot.is_none() && args.size.radius.is_none();
    let radius =
        if any_size { Ok(0.0) } else { planning_radius(args.size.radius, &robot, map.units) };
    // With no floor and no places there is nothing to fit, and growing the walls takes longest.
    let fits =
        map.floor.is_empty() && map.places.is_empty() && map.start.is_none() && map.goal.is_none();
    let radius = radius.map(|radius| if fits { 0.0 } else { radius });
    let planner = radius.and_then(|radius| Planner::new(&map, radius));
    let room = Room {
        planner: planner.map_err(|error| error.in_file(&args.map.map))?,
        robot,
        radius: args.size.radius,
    };
    let survey = survey(room.planner.paths(), |place| room.gate(place).ok());
    let faults: Vec<Message> =
        map.trips.iter().filter_map(|trip| fault_of(trip, &map, args)).collect();
    let found: Vec<Message> =
        survey.warnings.iter().chain(&faults).map(|warning| warning.worded(as_flag)).collect();
    found.iter().for_each(|warning| log::warn!("{warning}"));

    let said = |warning| {
        notes.iter().filter(move |note| note.warning == warning).map(|note| note.in_full())
    };
    let warnings: Vec<Message> = said(true).chain(found).collect();
    let holes: usize = map.floor.iter().map(|floor| floor.holes().len()).sum();
    let (vertices, obstacles, open) =
        (map.vertex_count(), map.obstacles.len() + holes, map.floor.is_empty());
    let mut rows = vec![("format", format.to_string())];
    rows.extend(measurements(&map, &survey));
    rows.extend([("vertices", vertices.to_string()), ("obstacles", obstacles.to_string())]);
    rows.extend(names(&map, &layers));
    rows.push(("warnings", warnings.len().to_string()));
    Ok(Report::ok(
        rows.iter().map(|(name, value)| format!("{name:<10} {value}\n")).collect::<String>(),
    )
    .with("format", format)
    .with("units", map.units)
    .with("vertices", vertices)
    .with("obstacles", obstacles)
    .with("free_area", survey.free_area)
    .with("bounds", survey.bounds.map(|b| [b.min.x, b.min.y, b.max.x, b.max.y]))
    .with("open", open)
    .with("parts", survey.parts.len() + usize::from(open))
    .with("places", map.places.iter().map(|(name, _)| name).collect::<Vec<_>>())
    .with("trips", map.trips.iter().map(|trip| &trip.name).collect::<Vec<_>>())
    .with("layers", layers)
    .with("notes", said(false).collect::<Vec<_>>())
    .with("warnings", warnings))
}

/// Why a trip that has a start has no route.
fn fault_of(saved: &SavedTrip, map: &Map, args: &Args) -> Option<Message> {
    let room = args.size.room_for(map, Some(saved), &args.map).ok()?.0;
    let trip = Trip {
        objective: Objective::Shortest,
        best_order: false,
        keep_last: false,
        ..Trip::saved(map, saved).ok()?
    };
    let refusal = app::plan(&Arc::new(room), PlanRequest::Trip(trip)).err()?;
    let why = match refusal.error {
        RouteError::Input(error) => error.messages().0,
        other => other.to_string().into(),
    };
    Some(message![format!("the trip {:?} cannot be planned: ", saved.name), why])
}

fn measurements(map: &Map, survey: &Survey) -> Vec<(&'static str, String)> {
    let unit = map.units.map(|units| format!(" {units}")).unwrap_or_default();
    let area = |area: f64| match map.units {
        Some(units) => format!("{} m²", rounded(area * (units.millimetres() / 1e3).powi(2), 4)),
        None => rounded(area, 6),
    };
    let unstated = "not stated; name them with --units to plan for a robot";
    let mut rows =
        vec![("units", map.units.map_or(unstated.to_owned(), |units| units.to_string()))];
    rows.extend(survey.bounds.map(|b| {
        let [wide, high, x0, y0, x1, y1] =
            [b.width(), b.height(), b.min.x, b.min.y, b.max.x, b.max.y].map(|v| rounded(v, 5));
        ("size", format!("{wide} by {high}{unit}, from {x0},{y0} to {x1},{y1}"))
    }));
    let open = map.floor.is_empty();
    let within = if open { " within that; it has no floor, so the plane is open" } else { "" };
    rows.push(("free area", format!("{}{within}", area(survey.free_area))));
    let parts = match (open, &survey.parts[..]) {
        (true, []) | (false, [_]) => "1".to_owned(),
        (false, []) => "0".to_owned(),
        (true, all @ [largest, ..]) => {
            format!("the outside and {} enclosed, the largest of {}", all.len(), area(*largest))
        }
        (false, all @ [largest, ..]) => format!("{}, the largest of {}", all.len(), area(*largest)),
    };
    rows.push(("parts", parts));
    rows
}

fn names(map: &Map, layers: &[Layer]) -> Vec<(&'static str, String)> {
    let plain = |name: &str| name.replace(char::is_control, " ");
    let mut lists =
        vec![("places", map.places.iter().map(|(name, _)| plain(name)).collect::<Vec<_>>())];
    lists.push(("trips", map.trips.iter().map(|trip| plain(&trip.name)).collect()));
    for title in
        ["layers", "blocks", "labels", "types", "classes", "colours", "names", "values", "ids"]
    {
        let of_kind = layers.iter().filter(|layer| title.starts_with(layer.kind));
        let counted = |layer: &Layer| match layer.count {
            1 => plain(&layer.name),
            count => format!("{} ({count})", plain(&layer.name)),
        };
        lists.push((title, of_kind.map(counted).collect()));
    }
    let line = |(title, mut names): (&'static str, Vec<String>)| {
        if let more @ 1.. = names.len().saturating_sub(NAMES_LISTED) {
            names.splice(NAMES_LISTED.., [format!("and {more} more (see --json)")]);
        }
        (!names.is_empty()).then(|| (title, names.join(", ")))
    };
    lists.into_iter().filter_map(line).collect()
}
