//! The files and the reports that several commands write.

use std::fmt::Write;
use std::path::Path;

use super::report::{Outcome, Report};
use crate::app::{Planned, in_words};
use crate::file::{InputError, write_atomically};
use crate::geometry::Point;
use crate::map::Map;

pub(super) fn save(text: &str, file: &Path) -> Result<(), InputError> {
    write_atomically(file, text.as_bytes())?;
    log::info!("wrote {}", file.display());
    Ok(())
}

pub(super) fn is_wkt(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("wkt"))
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

/// Warns if the route is too long for its margin.
pub(super) fn advise(planned: &Planned) {
    if let Some(advice) = planned.advice() {
        log::warn!("{advice}");
    }
}

/// The fields and the text of `plan`.
pub(super) fn route_report(planned: &Planned) -> Report {
    let Planned { room, route, .. } = planned;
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
        Some(risk) => Report::ok(text).with("risk", risk).with("fixes", route.fixes()),
        None => Report::ok(text),
    };
    report
        .with("units", room.map().units)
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
