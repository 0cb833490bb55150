//! Files of release 37572e3 open whole. Its route file is driven in `src/tests/firmware`.

use nxtpath::{Map, MotorPort, Robot, Script};
use serde_json::Value;

use super::saved;
use crate::common::ok;

fn text(name: &str) -> String {
    std::fs::read_to_string(saved(name)).unwrap()
}

/// Every field of `old` is in `new`, with the same value.
#[track_caller]
pub(super) fn assert_holds(new: &Value, old: &Value) {
    match old.as_object() {
        Some(fields) => fields.iter().for_each(|(key, old)| assert_holds(&new[key], old)),
        None => assert_eq!(new, old),
    }
}

#[test]
fn the_map_loses_nothing() {
    assert_eq!(Map::read(saved("map.json")).unwrap().to_json(), text("map.json"));
}

#[test]
fn the_profile_keeps_every_value() {
    let robot = Robot::read(saved("robot.toml")).unwrap();
    assert_eq!((robot.left_motor, robot.bumper, robot.errors.slip), (MotorPort::A, Some(2), 0.1));
    let exported: Value = serde_json::from_str(&text("route.json")).unwrap();
    assert_holds(&serde_json::to_value(&robot).unwrap(), &exported["robot"]);
}

#[test]
fn the_script_keeps_every_command() {
    let script = Script::read(saved("script.txt")).unwrap();
    assert!(script.commands().len() > 5 && text("script.txt").starts_with(&script.to_string()));
}

#[test]
fn the_same_call_gives_the_same_route() {
    let (map, robot) = (saved("map.json"), saved("robot.toml"));
    let trip = ["--to", "shelf", "--to", "window", "--pause", "0.5", "--format", "json"];
    let answer = ok(&[&["export", &map, "--robot", &robot], &trip[..]].concat());
    let [new, old] = [answer["content"].as_str().unwrap(), &text("route.json")]
        .map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_holds(&new, &old);
}
