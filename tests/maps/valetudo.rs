//! The maps of robot vacuums that run Valetudo.

use super::{Scratch, case, common, length};

/// Two rooms of 20 by 20 cells side by side, with these entities.
fn home(version: u32, entities: &str) -> String {
    let room = |left: u32, name: &str| {
        let runs: Vec<u32> = (0..20).flat_map(|y| [left, y, 20]).collect();
        format!(
            r#"{{"type": "segment", "metaData": {{"name": "{name}"}}, "compressedPixels": {runs:?}}}"#
        )
    };
    format!(
        r#"{{"metaData": {{"version": {version}}}, "pixelSize": 5, "layers": [{}, {}], "entities": [{entities}]}}"#,
        room(0, "Hall"),
        room(20, "Study")
    )
}

#[test]
fn an_export_is_recognised() {
    assert_eq!(common::ok(&["check", &case("vacuum-export.json")])["format"], "valetudo");
}

#[test]
fn rooms_are_places_and_what_is_closed_to_the_vacuum_is_closed() {
    let folder = Scratch::new();
    let route = |entities: &str, flags: &[&str]| {
        let file = folder.write("a.json", home(2, entities));
        length(&[&[file.as_str()], flags].concat(), "50,-50", "150,-50")
    };
    assert_eq!(length(&[&folder.write("b.json", home(2, ""))], "Hall", "Study"), Some(100.0));
    let wall = r#"{"type": "virtual_wall", "points": [100, 0, 100, 80]}"#;
    assert!((route(wall, &[]).unwrap() - 2.0 * 50f64.hypot(30.0)).abs() < 1e-9);
    let area = r#"{"type": "no_go_area", "points": [90, 0, 110, 0, 110, 100, 90, 100]}"#;
    assert_eq!(route(area, &[]), None);
    assert_eq!(route(area, &["--ignore", "no_go_area"]), Some(100.0));
}

#[test]
fn a_newer_or_a_boundless_map_is_refused() {
    let folder = Scratch::new();
    let boundless =
        r#"{"pixelSize": 5, "layers": [{"type": "floor", "pixels": [0, 0, 90000, 90000]}]}"#;
    for (content, cause) in [(home(3, "").as_str(), "version 3"), (boundless, "limit")] {
        let (code, refusal) = common::json(&["check", &folder.write("a.json", content)]);
        assert!(code == 2 && refusal.to_string().contains(cause), "{refusal}");
    }
}
