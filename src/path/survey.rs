//! The size of a map, and what looks wrong in it.

use super::PathFinder;
use super::explain::obstacle_at;
use crate::file::{Message, Setting, message};
use crate::geometry::{Bounds, Point, Polygon, signed_area};
use crate::map::{FreeSpace, Location, measure};

/// The most places that get a warning each.
const PLACES_NAMED: usize = 20;
/// An obstacle that covers this share of a map with no floor may have been meant as the floor.
const FLOOR_LIKE: f64 = 0.5;

#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the fuzzer only has it made"))]
pub(crate) struct Survey {
    /// Of the floor or, in an open plane, of the obstacles.
    pub bounds: Option<Bounds>,
    /// In an open plane, only what is within the bounds.
    pub free_area: f64,
    /// The areas of the separate parts, the largest first. An open plane's outside is not listed.
    pub parts: Vec<f64>,
    pub warnings: Vec<Message>,
}

/// `gate` gives the point from which paths from a place begin, if the robot can stand there.
pub(crate) fn survey(paths: &PathFinder, gate: impl Fn(Point) -> Option<Point>) -> Survey {
    let (map, space) = (paths.map(), paths.free_space());
    let bounds = Bounds::of(map.floor.iter().flat_map(Polygon::points)).or(space.bounds());
    let whole = bounds.map_or(0.0, |bounds| bounds.width() * bounds.height());
    let enclosed: f64 = space.rings().map(signed_area).sum();
    let mut parts: Vec<f64> = space.parts().iter().map(Polygon::area).collect();
    parts.sort_by(|a, b| b.total_cmp(a));
    let mut warnings = Vec::new();
    if space.is_open() {
        parts.remove(0);
        for (index, obstacle) in map.obstacles.iter().enumerate() {
            let area: f64 = obstacle.shape.polygons(map.units).iter().map(Polygon::area).sum();
            if area > FLOOR_LIKE * whole && map.obstacles.len() > 1 && warnings.is_empty() {
                let title = obstacle.title(index);
                warnings.push(message![
                    title,
                    " covers most of the map: if it is the floor, pick it with ",
                    Setting::Floor
                ]);
            }
        }
    } else if parts.is_empty() {
        warnings.push(message![
            "obstacles cover the whole floor: leave some out with ",
            Setting::Ignore
        ]);
    } else if paths.centre_space().bounds().is_none() {
        let radius = measure(paths.radius(), map.units);
        warnings.push(message![
            format!("a robot of radius {radius} fits nowhere: check the units, the scale and the "),
            Setting::Floor
        ]);
    }
    warnings.extend(place_warnings(paths, gate).into_iter().map(Message::from));
    let free_area = if space.is_open() { (whole + enclosed).max(0.0) } else { enclosed + 0.0 };
    Survey { bounds, free_area, parts, warnings }
}

/// Each place is tried from the start, or else from the first where the robot can stand.
fn place_warnings(paths: &PathFinder, gate: impl Fn(Point) -> Option<Point>) -> Vec<String> {
    let map = paths.map();
    let mut places: Vec<(String, Point)> =
        map.places.iter().map(|(name, at)| (format!("the place {name:?}"), *at)).collect();
    for (title, location) in [("the start", &map.start), ("the goal", &map.goal)] {
        if let Some(Location::At(at)) = location {
            places.push((title.to_owned(), *at));
        }
    }
    let start = map.start.as_ref().and_then(|start| map.locate(start).ok());
    places.iter_mut().for_each(|(_, at)| *at = gate(*at).unwrap_or(*at));
    let start = start.and_then(&gate);
    let standing = places.iter().filter(|(_, at)| paths.enter(*at).is_ok());
    let home = standing.min_by_key(|(_, at)| Some(*at) != start);
    let space = paths.free_space();
    let connects = |space: &FreeSpace, ends: [Option<_>; 2]| matches!(ends, [Some(from), Some(to)] if space.mesh().connects(&from, &to));
    let warning = |(title, at): &(String, Point)| {
        let fault = match (paths.enter(*at), home) {
            (Err(_), _) if space.contains(*at) => {
                let [room, needed] =
                    [space.wall_distance(*at), paths.radius()].map(|l| measure(l, map.units));
                format!("is too near a wall for the robot: it has {room} and needs {needed}")
            }
            (Err(_), _) => (obstacle_at(paths, *at))
                .map_or("is off the floor".to_owned(), |what| format!("is inside {what}")),
            (Ok(there), Some((from, home))) => {
                if connects(paths.centre_space(), [paths.enter(*home).ok(), Some(there)]) {
                    return None;
                } else if connects(space, [space.locate(*home), space.locate(*at)]) {
                    format!("cannot be reached from {from}: the way is too narrow for the robot")
                } else {
                    format!("cannot be reached from {from}: it is walled off")
                }
            }
            (Ok(_), None) => return None,
        };
        Some(format!("{title} {fault}"))
    };
    let mut warnings: Vec<String> =
        places.iter().filter_map(warning).take(PLACES_NAMED + 1).collect();
    if let Some(last) = warnings.get_mut(PLACES_NAMED) {
        "more places are blocked or out of reach".clone_into(last);
    }
    warnings
}
