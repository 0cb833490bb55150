//! Map files of every format, and the commands `check`, `convert` and `generate`.

mod by_points;
mod commands;
mod dxf;
mod error_kinds;
mod geojson;
mod meanings;
mod one_room;
mod pdf;
mod rasters;
mod real_data;
mod refusals;
mod remedies;
mod svg;
mod sweet_home;
mod valetudo;

use std::path::PathBuf;

use crate::common;
use crate::common::Scratch;
use nxtpath::{FreeSpace, Map, Point, ReadOptions};
use serde_json::Value;

fn sample(name: &str) -> String {
    PathBuf::from(env!("CARGO_MANIFEST_DIR"))
        .join("tests/maps/samples")
        .join(name)
        .display()
        .to_string()
}

fn case(name: &str) -> String {
    sample(&format!("../cases/{name}"))
}

fn read(content: &str, set: impl FnOnce(&mut ReadOptions)) -> Map {
    let mut options = ReadOptions::default();
    set(&mut options);
    Map::read_with(Scratch::new().write("map", content), &options).unwrap()
}

#[track_caller]
fn assert_ground(map: &Map, free: &[[f64; 2]], solid: &[[f64; 2]]) {
    let space = FreeSpace::new(map).unwrap();
    for (points, expected) in [(free, true), (solid, false)] {
        for &point in points {
            assert_eq!(space.contains(Point::from(point)), expected, "is {point:?} free?");
        }
    }
}

/// The length of a point's shortest route, if it has one.
fn length(map: &[&str], from: &str, to: &str) -> Option<f64> {
    let (code, plan) =
        common::json(&[&["plan", "--radius", "0", "--from", from, "--to", to], map].concat());
    assert!(code < 2, "{map:?}: {plan}");
    plan["length"].as_f64()
}

/// All that `check` remarks on.
fn remarks(check: &Value) -> String {
    format!("{} {}", check["warnings"], check["notes"])
}
