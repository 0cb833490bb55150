//! The files and the reports that several commands write.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use super::args::values::is_wkt;
use super::report::{Outcome, Report};
use crate::app::{Plan, Room, in_words};
use crate::file::{InputError, write_atomically};
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::map::Map;
use crate::motion::Script;

pub(super) fn save(text: &str, file: &Path) -> Result<(), InputError> {
    write_atomically(file, text.as_bytes())?;
    log::info!("wrote {}", file.display());
    Ok(())
}

/// Writes a map to a file, or else puts it in the report.
pub(super) fn deliver(map: &Map, output: Option<&Path>, json: bool) -> Outcome {
    let as_wkt = output.is_some_and(is_wkt);
    let (text, vertices) = (if as_wkt { map.to_wkt()? } else { map.to_json() }, map.vertex_count());
    let report = match output {
        Some(path) => {
            write_atomically(path, text.as_bytes())?;
            if let Some(units) = map.units.filter(|_| as_wkt) {
                log::info!(
                    "WKT holds only the free space, with no names or units: read it with --units {units}"
                );
            }
            let file = path.display().to_string();
            Report::ok(format!("wrote {file}: {vertices} vertices")).with("file", file)
        }
        None if json => {
            Report::ok("").with("map", serde_json::from_str::<serde_json::Value>(&text).ok())
        }
        None => Report::ok(text),
    };
    Ok(report.with("units", map.units).with("vertices", vertices))
}

/// Makes the robots of the map's trips, which are named from the folder of `from`, hold from that of `to`.
pub(super) fn move_robots(map: &mut Map, from: &Path, to: &Path) {
    let Ok(folder) = to.with_file_name("").join(".").canonicalize() else { return };
    for name in map.trips.iter_mut().filter_map(|trip| trip.robot.as_mut()) {
        let old_folder =
            from.with_file_name("").join(".").canonicalize().ok().filter(|old| *old != folder);
        let file = old_folder
            .filter(|_| Path::new(name).is_relative())
            .and_then(|old| old.join(&name).canonicalize().ok());
        let Some(file) = file.filter(|file| file.is_file()) else { continue };
        let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
        let up = folder.components().skip(shared).map(|_| Component::ParentDir);
        *name = up.chain(file.components().skip(shared)).collect::<PathBuf>().display().to_string();
    }
}

/// Adds where the script takes the robot up to something.
pub(super) fn with_approaches(report: Report, room: &Room, start: Pose, script: &Script) -> Report {
    let approaches = room.approaches(start, script);
    let report = approaches
        .iter()
        .fold(report, |report, approach| report.and_line(room.approach_in_words(approach)));
    if script.has_actions() { report.with("approaches", approaches) } else { report }
}

/// Warns if the route is too long for its margin.
pub(super) fn advise(planned: &Plan) {
    if let Some(advice) = planned.advice() {
        log::warn!("{advice}");
    }
}

/// The fields and the text of `plan`.
pub(super) fn route_report(planned: &Plan) -> Report {
    let Plan { room, route, .. } = planned;
    let commands = route.script().ok().map(|script| script.commands());
    let mut text = planned.headline();
    if let Some(optimal) = route.order_is_optimal() {
        let how = if optimal { "the best order" } else { "a good order, by local search" };
        _ = write!(text, "\nstops in {how}: {}", stop_names(room.map(), route.stops()));
    }
    match commands {
        Some(commands) => {
            commands.iter().for_each(|&command| _ = write!(text, "\n  {}", in_words(command)))
        }
        None => route.path().points().iter().for_each(|point| _ = write!(text, "\n  {point}")),
    }
    let report = match route.risk() {
        Some(risk) => Report::ok(text)
            .with("risk", risk)
            .with("lost_rate", route.lost_rate())
            .with("fixes", route.fixes()),
        None => Report::ok(text),
    };
    let report = route
        .script()
        .into_iter()
        .fold(report, |report, script| with_approaches(report, room, route.start(), script));
    report
        .with("units", room.map().units)
        .with("doubt", room.map().warning_about(route.path().points()))
        .with("length", route.path().length())
        .with("path", route.path().points())
        .with("commands", commands)
        .with("seconds", route.seconds())
        .with("clearance", route.clearance())
        .with("radius", room.planner.radius())
        .with("heading", route.start().heading)
        .with("order", route.order())
        .with("order_optimal", route.order_is_optimal())
}

fn stop_names(map: &Map, stops: &[Point]) -> String {
    let name = |stop: &Point| {
        let place = map.places.iter().find(|(_, at)| at == stop);
        place.map_or_else(|| stop.to_string(), |(name, _)| name.clone())
    };
    stops.iter().map(name).collect::<Vec<_>>().join(" > ")
}
