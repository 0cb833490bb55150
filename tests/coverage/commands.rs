//! The commands as a user meets them.

use std::f64::consts::PI;

use super::{case, number};
use crate::common::{json, ok};

#[test]
fn a_range_cuts_the_region_to_a_true_disc() {
    // The walls x = 0 and y = 0 each take a segment off, and the segments do not overlap.
    let seen = ok(&["see", &case("l_shape.wkt"), "--from", "1,1", "--range", "1.25"]);
    let segment = 1.25 * 1.25 * 0.8_f64.acos() - 0.75;
    assert!((number(&seen["area"]) - (PI * 1.25 * 1.25 - 2.0 * segment)).abs() < 1e-12);
}

#[test]
fn an_open_plane_is_cut_to_a_box_that_holds_the_range() {
    let folder = tempfile::tempdir().unwrap();
    let map = folder.path().join("open.json").display().to_string();
    std::fs::write(&map, r#"{"units": "mm", "obstacles": [{"rect": [100, -100, 200, 200]}]}"#)
        .unwrap();
    let seen = ok(&["see", &map, "--from", "0,0", "--range", "1m"]);
    assert!((number(&seen["area"]) - (0.75 * PI * 1e6 + 1e4)).abs() < 1e-6);
    assert_eq!(ok(&["guards", &map])["guards"].as_array().unwrap().len(), 2);
    assert_eq!(ok(&["patrol", &map])["seen_fraction"], 1.0);
}

#[test]
fn an_eye_in_an_obstacle_is_blocked() {
    for command in ["see", "patrol"] {
        let (code, report) = json(&[command, "living-room", "--from", "2500,1800"]);
        assert!(code == 1 && report["status"] == "blocked", "{report}");
        assert!(report["message"].as_str().unwrap().contains("coffee table"));
    }
}

#[test]
fn bad_requests_say_why() {
    let refusals: [(&[&str], &str); 7] = [
        (&["show", "living-room", "--layer", "pieces"], "not orthogonal"),
        (&["show", "living-room", "--layer", "visibility-cells"], "not orthogonal"),
        (&["see", "living-room", "--range", "0"], "range"),
        (&["guards", "living-room", "--time-limit", "-1"], "seconds"),
        (&["patrol", "living-room", "--range", "1mm"], "stops"),
        (&["simulate", "living-room", "--patrol", "--to", "tv"], "--to"),
        (&["simulate", "living-room", "--range", "1m"], "--patrol"),
    ];
    for (args, cause) in refusals {
        let (code, report) = json(args);
        assert!(code == 2 && report["message"].as_str().unwrap().contains(cause), "{report}");
    }
}

#[test]
fn triangles_number_n_plus_2h_minus_2() {
    let shown = ok(&["show", &case("five_holes.wkt"), "--layer", "triangles,delaunay,hull"]);
    let counts =
        ["triangles", "delaunay", "hull"].map(|name| number(&shown["layers"][name]["count"]));
    assert_eq!(counts, [29.0, 29.0, 5.0]);
}

#[test]
fn with_no_time_guards_are_not_called_optimal() {
    let found = ok(&["guards", &case("ortho_100.wkt"), "--time-limit", "0"]);
    assert!(found["optimal"] == false && number(&found["lower_bound"]) <= 12.0);
    assert!(found["guards"].as_array().unwrap().len() >= 12);
}

#[test]
fn a_robots_patrol_keeps_clear_and_can_be_simulated() {
    let patrol = ok(&["patrol", "living-room"]);
    let path = patrol["path"].as_array().unwrap();
    assert!(path.len() > 3 && path.first() == path.last() && patrol["optimal"] == false);
    assert!(number(&patrol["clearance"]) >= 140.0);
    // There is floor behind the plant and the lamp.
    assert!((0.99..1.0).contains(&number(&patrol["seen_fraction"])));
    assert!(!patrol["unseen"].as_array().unwrap().is_empty());

    let run = ok(&["simulate", "living-room", "--patrol"]);
    assert_eq!(run["seconds"], patrol["seconds"]);
    assert!((number(&run["end"]["x"]) - 400.0).hypot(number(&run["end"]["y"]) - 400.0) < 1e-6);
}
