use nxtpath::Map;
use serde_json::json;

use super::{Scratch, common, remarks, sample};

#[test]
fn check_measures_a_map() {
    let check = common::ok(&["check", &sample("room.json")]);
    let expected = json!({"units": "mm", "vertices": 12, "obstacles": 2, "free_area": 10_310_000.0,
        "bounds": [0.0, 0.0, 4000.0, 3000.0], "parts": 1, "warnings": []});
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&check[key], value, "{key}");
    }
    let layers = common::ok(&["check", &sample("room.svg")])["layers"].clone();
    assert_eq!(layers[0], json!({"name": "Room", "kind": "layer", "count": 3}));
}

#[test]
fn check_says_what_looks_wrong() {
    let map = json!({"units": "mm", "boundary": [[0, 0], [4000, 0], [4000, 3000], [0, 3000]],
        "obstacles": [{"name": "sofa", "rect": [500, 2000, 900, 900]},
            {"wall": [[2000, 0], [2000, 2800]], "thickness": 50}, {"rect": [3000, 0, 50, 3000]}],
        "places": {"door": [400, 400], "seat": [900, 2400], "garden": [-500, 0], "corner": [50, 50],
            "alcove": [2500, 900], "safe": [3500, 900], "desk": [1500, 900]}});
    let folder = Scratch::new();
    let check = common::ok(&["check", &folder.write("a.json", map.to_string())]);
    let said: Vec<String> = serde_json::from_value(check["warnings"].clone()).unwrap();
    let expected = [
        ["seat", "sofa"],
        ["garden", "off the floor"],
        ["corner", "too near"],
        ["alcove", "narrow"],
        ["safe", "walled off"],
    ];
    assert_eq!((said.len(), &check["parts"]), (expected.len(), &json!(2)), "{said:?}");
    assert!(
        expected.iter().all(|words| said.iter().any(|line| words.iter().all(|w| line.contains(w)))),
        "{said:?}"
    );
    let bow_tie =
        r#"<svg width="4mm" height="2mm" viewBox="0 0 4 2"><path d="M0 0L4 2V0L0 2z"/></svg>"#;
    assert!(
        remarks(&common::ok(&["check", &folder.write("a.svg", bow_tie)]))
            .contains("crosses itself at 2,1")
    );
}

#[test]
fn the_built_in_rooms_are_sound_and_their_routes_bend() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/maps")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".json") else { continue };
        assert_eq!(common::ok(&["check", name])["warnings"], json!([]), "{name}");
        assert!(common::ok(&["plan", name])["path"].as_array().unwrap().len() > 2, "{name}");
    }
}

#[test]
fn generated_maps_have_their_size_and_a_route() {
    let folder = Scratch::new();
    let path = folder.path("a.json");
    for kind in ["rooms", "maze", "scatter", "simple", "orthogonal"] {
        common::ok(&["generate", kind, "--vertices", "300", "--seed", "5", "-o", &path]);
        let check = common::ok(&["check", &path]);
        assert_eq!(
            json!([check["vertices"], check["parts"], check["warnings"]]),
            json!([300, 1, []]),
            "{kind}"
        );
        let printed = common::run(&["generate", kind, "--vertices", "300", "--seed", "5"]).stdout;
        assert_eq!(printed, std::fs::read_to_string(&path).unwrap());
    }
}

#[test]
fn json_is_written_without_loss_and_never_over_its_source() {
    for name in ["json", "svg", "dxf", "geojson"] {
        let map = Map::read(sample(&format!("everything.{name}"))).unwrap();
        assert_eq!(Map::from_json(&map.to_json()), Ok(map), "{name}");
    }
    let folder = Scratch::new();
    let path = folder.write("a.wkt", "POLYGON((0 0,1 0,0 1))");
    assert_eq!(common::run(&["convert", &path, "-o", &path]).code, 2);
}

#[test]
fn convert_writes_wkt_for_that_extension_with_the_same_free_space() {
    let scratch = Scratch::new();
    let file = scratch.path("flat.WKT");
    common::ok(&["convert", "flat", "-o", &file]);
    assert!(std::fs::read_to_string(&file).unwrap().contains("POLYGON"));
    let trip = ["--from", "1300,1150", "--to", "7600,550", "--radius", "0"];
    let [own, converted] =
        ["flat", &file].map(|map| common::ok(&[&["plan", map], &trip[..]].concat()));
    assert_eq!(own["path"], converted["path"]);
}
