//! Its maps, profiles and scripts open whole.

use nxtpath::{Map, Robot, Script};
use serde_json::Value;

use super::{saved, text};
use crate::released::files::assert_holds;

#[test]
fn the_map_and_its_trip_lose_nothing() {
    assert_eq!(Map::read(saved("map.json")).unwrap().to_json(), text("map.json"));
}

#[test]
fn the_profiles_keep_every_value() {
    let sensing = Robot::read(saved("sensing.toml")).unwrap();
    let exported: Value = serde_json::from_str(&text("route.json")).unwrap();
    let mut now = serde_json::to_value(&sensing).unwrap();
    // A sonar may gain keys, so each is compared field by field.
    let mut then = exported["robot"].clone();
    let (sonars_now, sonars_then) = (now["sonars"].take(), then["sonars"].take());
    assert_holds(&now, &then);
    assert_eq!(sensing.sonars.len(), 2);
    (0..2).for_each(|index| assert_holds(&sonars_now[index], &sonars_then[index]));

    let mirrored = Robot::read(saved("mirrored.toml")).unwrap();
    assert_eq!((mirrored.left_reversed, mirrored.right_reversed), (Some(true), Some(false)));
    assert_eq!((mirrored.left_wheel_diameter, mirrored.errors.drift), (56.0, 0.0));
}

#[test]
fn scripts_of_version_2_keep_every_line() {
    for name in ["fixes.txt", "actions.txt"] {
        let saved_text = text(name);
        let (lines, _comment) = saved_text.split_once('#').unwrap();
        assert_eq!(Script::read(saved(name)).unwrap().to_string(), lines);
    }
}
