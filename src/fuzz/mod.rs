//! What every reader must do with any bytes: refuse them clearly, or give something sound.
//!
//! The tests feed it seeded mutants, and the crate in `fuzz/` feeds it libFuzzer's.

#[cfg(test)]
mod mutants;

use std::path::Path;

use crate::file::{InputError, decode_in_place};
use crate::formats::{ReadOptions, Reading, parse_queries};
use crate::geometry::{Bounds, Containment, Point, Polygon};
use crate::map::{FreeSpace, Map, Units};
use crate::motion::Script;
use crate::path::survey;
use crate::planner::Planner;
use crate::robot::Robot;

/// The image of whatever ROS map is read.
const SCAN: &[u8] = include_bytes!("../../tests/maps/samples/scan.pgm");
/// Larger maps are only read, which keeps the fuzzer's time for the readers.
const MAX_PLANNED_VERTICES: usize = 400;

/// Reads `bytes` as a file of that `extension`: `csv` is a query table, `toml` a robot profile,
/// `txt` a motion script, `jsonl` a run log, and any other a map.
///
/// # Panics
/// If the reader does, or if its result or its refusal is unsound.
pub fn check(extension: &str, bytes: &[u8]) {
    let text = || decode_in_place(bytes);
    let outcome = match extension {
        "csv" => parse_queries(&text())
            .map(|queries| assert!(queries.iter().flatten().all(|point| point.in_range()))),
        "toml" => Robot::parse(&text()).map(|robot| assert_eq!(robot.check(), Ok(()))),
        "txt" => Script::parse(&text()).map(|script| {
            let again = Script::parse(&script.to_string()).map(|again| again.to_string());
            assert_eq!(again, Ok(script.to_string()));
        }),
        #[cfg(any(feature = "link", feature = "emulator"))]
        "jsonl" => crate::navigation::Replay::parse(&text()).map(|replay| {
            replay.summary().verdicts.iter().for_each(|verdict| check_message(verdict));
            assert!(replay.to_svg().ends_with("</svg>\n"));
            assert!(replay.to_csv().lines().all(|row| row.split(',').count() == 13));
        }),
        _ => read_map(extension, bytes).and_then(|map| check_map(&map)),
    };
    if let Err(error) = outcome {
        assert!(!error.help().is_empty(), "{error}");
        check_message(&format!("{error} {}", error.help()));
    }
}

/// A file's own text may be quoted, but not at length, and not so that it steers a terminal.
fn check_message(message: &str) {
    assert!(message.chars().count() < 4000 && !message.contains(char::is_control), "{message:?}");
}

/// The file's length picks the options, so that a sample is an input as it stands.
fn read_map(extension: &str, bytes: &[u8]) -> Result<Map, InputError> {
    let pick = |choices: usize| bytes.len() % choices;
    let options = ReadOptions {
        units: (pick(2) == 0).then_some(Units::Mm),
        resolution: Some(0.1.into()),
        specks: pick(3),
        floor: Vec::from_iter((pick(5) == 0).then(|| "*l*".to_owned())),
        level: (pick(7) > 2).then(|| "0".to_owned()),
        wall_thickness: (pick(11) == 0).then_some(5.0.into()),
        ..ReadOptions::default()
    };
    let name = Path::new("map").with_extension(extension);
    let reading = Reading::from_bytes(&name, bytes, &options, &|_| Ok(SCAN.to_vec()))?;
    reading.notes.iter().for_each(|note| check_message(&note.text));
    Ok(reading.map)
}

fn check_map(map: &Map) -> Result<(), InputError> {
    assert_eq!(Map::from_json(&map.to_json()).as_ref(), Ok(map));
    if map.vertex_count() > MAX_PLANNED_VERTICES {
        return Ok(());
    }
    let space = FreeSpace::new(map)?;
    let Some(bounds) = space.bounds() else { return Ok(()) };
    check_ground(map, &space, bounds);
    survey(Planner::new(map, bounds.extent() / 50.0)?.paths(), Some);
    Ok(())
}

/// Away from the edges, a point is free just if it is on a floor and in no obstacle.
fn check_ground(map: &Map, space: &FreeSpace, bounds: Bounds) {
    let solids: Vec<Polygon> =
        map.obstacles.iter().flat_map(|obstacle| obstacle.shape.polygons(map.units)).collect();
    let edges: Vec<_> = map.floor.iter().chain(&solids).flat_map(Polygon::edges).collect();
    let reach = edges.iter().map(|edge| edge.from.magnitude()).fold(0.0, f64::max);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..16 {
        let at = bounds.min + Point::new(bounds.width() * rng.f64(), bounds.height() * rng.f64());
        let inside = |all: &[Polygon]| all.iter().any(|p| p.containment(at) == Containment::Inside);
        if edges.iter().all(|edge| edge.distance_to_point(at) > reach * 1e-9) {
            let free = (map.floor.is_empty() || inside(&map.floor)) && !inside(&solids);
            assert_eq!(space.contains(at), free, "at {at}");
        }
    }
}
