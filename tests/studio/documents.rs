//! The files that make up the studio's document: a map, and the profiles that its trips name.

use std::fs;

use serde_json::{Value, json};

use super::server::{ROOM, Server};
use crate::common::{self, Scratch};

#[test]
fn writes_profiles_beside_the_map_and_no_other_file() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("maps")).unwrap();
    let other = scratch.write("maps/Cargo.toml", "[package]\n");
    let given = scratch.write("ours.toml", "track = 120\n");
    let server = Server::start(&[&scratch.write("maps/room.json", ROOM), "--robot", &given]);
    assert_eq!(server.ok("session", json!({}), "")["profile_files"], json!(["../ours.toml"]));

    let save = |name: &str| {
        let request = json!({"name": name, "robot": "track = 130\n", "overwrite": true});
        server.call("save-profile", request, "").0
    };
    let stamp = server.ok("stamp", json!({}), "");
    assert_eq!(server.ok("stamp", json!({}), ""), stamp);
    assert_eq!([save("new.toml"), save("../ours.toml")], [200, 200]);
    assert_ne!(server.ok("stamp", json!({}), ""), stamp);
    assert_eq!(fs::read_to_string(given).unwrap(), "track = 130\n");
    for name in ["Cargo.toml", "room.json", "notes.txt", "../new.toml", ""] {
        assert_eq!(save(name), 409, "{name}");
    }
    assert_eq!(fs::read_to_string(other).unwrap(), "[package]\n");
}

#[test]
fn the_command_line_keeps_to_a_trips_margin_and_risk() {
    let scratch = Scratch::new();
    let with_trip = |keys: Value| {
        let mut map: Value = serde_json::from_str(ROOM).unwrap();
        map["trips"] = json!({"go": keys});
        map["trips"]["go"]["start"] = json!([400, 400]);
        map["trips"]["go"]["stops"] = json!([[2600, 400]]);
        scratch.write("room.json", map.to_string())
    };
    let plan = |map: &str, flags: &[&str]| {
        common::json(&[&["plan", map, "--trip", "go", "--objective", "reliable"], flags].concat()).1
    };
    let by_flags = plan(&with_trip(json!({})), &["--margin", "70", "--risk", "0.4"]);
    let map = with_trip(json!({"margin": 70, "risk": 0.4}));
    assert_eq!(plan(&map, &[])["path"], by_flags["path"]);
    for flags in [["--margin", "10"], ["--risk", "0.01"]] {
        assert_ne!(plan(&map, &flags)["path"], by_flags["path"], "{flags:?}");
    }
    for (keys, words) in [(json!({"margin": -1}), "margin"), (json!({"risk": 5}), "0.001 to 0.5")] {
        let refusal = plan(&with_trip(keys), &[]);
        assert!(refusal["message"].as_str().unwrap().contains(words), "{refusal}");
    }
}
