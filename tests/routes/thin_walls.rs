//! Walls of no thickness, however a file draws them.

use nxtpath::{FreeSpace, Map, Point, Pose, Region, Robot, Script, Simulator, Units};

use crate::common::{self, Scratch, number};

const ROOM: &str = "[[0, 0], [300, 0], [300, 200], [0, 200]]";
const ROUND_THE_BOARD: &str =
    "[[0, 0], [300, 0], [300, 200], [150, 200], [150, 80], [150, 200], [0, 200]]";

fn with_obstacle(obstacle: &str) -> String {
    format!(r#"{{"units": "cm", "boundary": {ROOM}, "obstacles": [{obstacle}]}}"#)
}

fn with_board() -> String {
    with_obstacle(r#"{"wall": [[150, 200], [150, 80]], "thickness": 0}"#)
}

fn plan(map: &[&str]) -> serde_json::Value {
    common::json(
        &[&["plan", "--units", "cm", "--from", "60,160", "--to", "240,160", "--radius", "0"], map]
            .concat(),
    )
    .1
}

#[test]
fn every_way_to_draw_a_board_gives_the_route_round_its_tip_and_converts_with_it() {
    let (folder, expected) = (Scratch::new(), 2.0 * 90f64.hypot(80.0));
    for content in [
        with_board(),
        format!(r#"{{"units": "cm", "boundary": {ROUND_THE_BOARD}}}"#),
        with_obstacle("[[140, 200], [150, 200], [150, 80], [150, 200], [160, 200], [150, 210]]"),
        // The way back has a corner that the way out has not.
        "POLYGON((0 0,300 0,300 200,150 200,150 80,150 120,150 200,0 200,0 0))".to_owned(),
        "POLYGON((0 0,300 0,300 200,0 200,0 0),(150 200,150 80,150 200))".to_owned(),
        "POLYGON((0 0,300 0,300 200,0 200,0 0))\nLINESTRING(150 300,150 80)".to_owned(),
        "7 0 0 300 0 300 200 150 200 150 80 150 200 0 200".to_owned(),
    ] {
        let (map, json, wkt) =
            (folder.write("map", &content), folder.path("a.json"), folder.path("a.wkt"));
        for copy in [&json, &wkt] {
            common::ok(&["convert", &map, "-o", copy]);
        }
        for (file, algorithm) in
            [(&map, "auto"), (&map, "sweep"), (&map, "naive"), (&json, "auto"), (&wkt, "auto")]
        {
            let length = number(&plan(&[file, "--algorithm", algorithm])["length"]);
            assert!(
                (length - expected).abs() < 1e-12,
                "{content}: {length} from {file} by {algorithm}"
            );
        }
    }
    let feature = format!(
        r#"{{"type": "Feature", "properties": {{"type": "floor"}}, "geometry": {{"type": "Polygon", "coordinates": [{ROUND_THE_BOARD}]}}}}"#
    );
    // A line of GeoJSON is a millimetre thick.
    assert!(
        (number(&plan(&[&folder.write("a.geojson", feature)])["length"]) - expected).abs() < 0.1
    );
}

#[test]
fn a_board_across_the_room_closes_it_until_a_door_is_opened() {
    let folder = Scratch::new();
    let map = folder
        .write("a.json", with_obstacle(r#"{"wall": [[150, 200], [150, 0]], "thickness": 0}"#));
    let wkt = folder.path("a.wkt");
    common::ok(&["convert", &map, "-o", &wkt]);
    for file in [&map, &wkt] {
        let refusal = plan(&[file]);
        assert_eq!(refusal["status"], "no-route");
        assert!((number(&refusal["closed_at"][0]) - 150.0).abs() < 0.01, "{refusal}");
        let length = number(&plan(&[file, "--open", "150,50,60"])["length"]);
        assert!((length - 2.0 * 90f64.hypot(80.0)).abs() < 1e-9, "{length}");
    }
    let outline =
        folder.write("b.json", format!(r#"{{"units": "cm", "boundary": {ROUND_THE_BOARD}}}"#));
    assert_eq!(plan(&[&outline, "--open", "150,160,20"])["length"], 180.0);
    assert!(number(&plan(&[&outline, "--open", "150,190,10"])["length"]) > 185.0);
}

#[test]
fn a_board_that_ends_on_a_slanted_wall_as_typed_leaves_no_gap() {
    for tenths in 1..30 {
        let (x, y) = (f64::from(tenths) / 10.0, f64::from(tenths) / 100.0);
        let map = format!(
            r#"{{"boundary": [[0, 0], [3, 0.3], [3, 2], [0, 2]], "obstacles": [{{"wall": [[{x}, {y}], [{x}, 2]], "thickness": 0}}]}}"#
        );
        assert_eq!(
            FreeSpace::new(&Map::from_json(&map).unwrap()).unwrap().parts().len(),
            2,
            "at {x}"
        );
    }
}

#[test]
fn polygons_that_share_an_edge_are_joined_with_a_warning() {
    let folder = Scratch::new();
    let map =
        folder.write("a.wkt", "MULTIPOLYGON(((0 0,1 0,1 1,0 1,0 0)),((1 0,2 0,2 1,1 1,1 0)))");
    assert!(common::ok(&["check", &map])["warnings"].to_string().contains("from 1,0 to 1,1"));
}

#[test]
fn a_board_casts_a_shadow_and_stops_the_simulated_robot_from_both_sides() {
    let space = FreeSpace::new(&Map::from_json(&with_board()).unwrap()).unwrap();
    let (robot, script) = (Robot::default(), Script::parse("drive 1800").unwrap());
    for (x, heading) in [(60.0, 0.0), (240.0, 180.0)] {
        let seen = Region::new(&space, Point::new(x, 80.0), None).unwrap().area();
        assert!((seen - (300.0 * 200.0 - 150.0 * 120.0)).abs() < 1e-6, "{seen}");
        let run =
            Simulator::new(&space, Units::Cm, &robot).run(Pose::new(x, 160.0, heading), &script);
        assert!(run.collision.unwrap().contact.distance(Point::new(150.0, 160.0)) < 1.0);
    }
}
