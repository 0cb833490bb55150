//! Plans what the arguments ask for, and answers in full where there is no route.

use std::path::Path;

use super::map::MapArgs;
use super::size::Setting;
use crate::app::{self, ImportSuggestion, Plan, PlanFailure, PlanRequest, Room};
use crate::cli::output::save;
use crate::cli::report::Report;
use crate::file::{message, printable};
use crate::geometry::Point;
use crate::path::RouteError;
use crate::trip::Trip;

/// With no route, it draws why into `picture`.
pub(in crate::cli) fn plan_or_draw(
    map: &MapArgs,
    Setting { room, .. }: &Setting,
    errand: PlanRequest,
    picture: Option<&Path>,
) -> Result<Plan, Report> {
    let trip = if let PlanRequest::Trip(trip) = &errand { Some(trip.clone()) } else { None };
    let planned =
        app::plan(room, errand).map_err(|why| refusal(map, room, trip.as_ref(), why, picture))?;
    if let Some(warning) = room.map().warning_about(planned.route.path().points()) {
        log::warn!("{warning}");
    }
    Ok(planned)
}

pub(in crate::cli) fn refusal(
    map: &MapArgs,
    room: &Room,
    trip: Option<&Trip>,
    refusal: PlanFailure,
    picture: Option<&Path>,
) -> Report {
    if let RouteError::Input(error) = refusal.error {
        return error.into();
    }
    let mut why = refusal.explained(&room.planner);
    let start = if let RouteError::NoRoute(from, _) = refusal.error { from } else { refusal.start };
    if let Some(Err(error)) = picture.map(|file| save(&room.picture_of_refusal(start, &why), file))
    {
        log::error!("{error}");
    }
    let stops: Vec<Point> = trip
        .iter()
        .flat_map(|trip| [trip.start].into_iter().chain(trip.stops.iter().copied()))
        .collect();
    let suggestions =
        if stops.len() > 1 { map.import_suggestions(room, &stops) } else { Vec::new() };
    let offers: Vec<String> =
        suggestions.iter().map(|suggestion| in_words(room, suggestion)).collect();
    if !offers.is_empty() {
        why.help =
            message![offers.join("; or, "), "; look at that route with -o. Otherwise, ", why.help];
    }
    Report::from(why).with("suggestions", suggestions)
}

fn in_words(room: &Room, ImportSuggestion { flags, length, .. }: &ImportSuggestion) -> String {
    let quoted =
        |word: &String| match word.chars().all(|c| c.is_alphanumeric() || "-_.,".contains(c)) {
            true => word.clone(),
            false => format!("'{}'", printable(word.replace('\'', r"'\''"))),
        };
    let unless = if flags.iter().any(|flag| flag == "--open") {
        "if there is a door at that place"
    } else {
        "if that is no wall"
    };
    format!(
        "{} gives a route of {}, {unless}",
        flags.iter().map(quoted).collect::<Vec<_>>().join(" "),
        room.measure(*length)
    )
}
