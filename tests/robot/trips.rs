//! Named trips, steps at their stops, and surprises, from the command line.

use serde_json::{Value, json};

use super::{Scratch, distance, number};
use crate::common::{self, ok, run};

const HALL: &str = r#"{"units": "cm", "boundary": [[0, 0], [260, 0], [260, 170], [0, 170]],
    "places": {"base": [11, 50], "shelf": [230, 50]}, "start": [50, 50], "goal": [210, 50],
    "trips": {"fetch": {"start": "base", "robot": "slim.toml", "return": true,
        "stops": [{"at": "shelf", "heading": 0, "do": ["drive 200", "motor A 90", "button", "drive -200"]}]}}}"#;

fn hall() -> (Scratch, String) {
    let scratch = Scratch::new();
    scratch.write("slim.toml", "margin = 40");
    let file = scratch.write("hall.json", HALL);
    (scratch, file)
}

fn call(first: &[&str], words: &str) -> (i32, Value) {
    common::json(&[first, &words.split_whitespace().collect::<Vec<_>>()].concat())
}

#[test]
fn a_named_trip_has_its_robot_and_its_steps_and_flags_override_it() {
    let (scratch, map) = hall();
    let plan = |words| call(&["plan", &map, "--trip", "Fetch"], words).1;
    let whole = plan("");
    assert_eq!((number(&whole["radius"]), number(&whole["length"])), (15.0, 478.0), "{whole}");
    assert_eq!(whole["commands"][2], json!({"motor": {"port": "A", "degrees": 90.0}}));
    assert!((number(&whole["approaches"][0]["gap"]) + 1.0).abs() < 1e-9, "{whole}");
    assert_eq!(number(&plan("--margin 2")["radius"]), 13.0);
    assert_eq!(number(&plan("--laps 3")["length"]), 3.0 * 478.0);
    assert_eq!(number(&plan("--to 100,50 --no-return")["length"]), 89.0);
    assert!(
        plan("--reverse")["commands"]
            .as_array()
            .unwrap()
            .iter()
            .all(|command| command.get("turn").is_none())
    );
    assert_eq!(plan("--radius 15")["status"], "blocked");
    assert_eq!(call(&["simulate", &map, "--trip", "fetch"], "").1["collision_rate"], 0.0);
    assert_eq!(call(&["reachable", &map, "--trip", "fetch"], "").0, 0);

    std::fs::create_dir(scratch.path("copies")).unwrap();
    let copy = scratch.path("copies/hall.json");
    ok(&["convert", &map, "-o", &copy]);
    assert_eq!(ok(&["plan", &copy, "--trip", "fetch"]), whole);
}

#[test]
fn a_bad_trip_is_refused_with_its_place() {
    let (scratch, map) = hall();
    for (from, to, words) in [
        ("motor A", "moter A", "stop 1 of the trip"),
        ("motor A", "motor B", "drives a wheel"),
        ("drive 200", "drive 400", "through an obstacle"),
        ("button", "look", "cannot be done at a stop"),
        ("\"return\"", "\"retrun\"", "line 3"),
        ("slim.toml", "gone.toml", "gone.toml"),
    ] {
        let (code, report) =
            call(&["plan", &scratch.write("bad.json", HALL.replace(from, to))], "--trip fetch");
        assert!(code == 2 && report["message"].as_str().unwrap().contains(words), "{report}");
    }
    for words in ["--trip fecth", "--laps 2", "--laps 0 --return", "--keep-last"] {
        assert_eq!(call(&["plan", &map], words).0, 2, "{words}");
    }
}

#[test]
fn a_trips_profile_is_never_written_over_and_check_plans_the_trip() {
    let (scratch, map) = hall();
    let profile = scratch.path("slim.toml");
    assert_eq!(call(&["export", &map, "-o", &profile], "--trip fetch --format script").0, 2);
    assert_eq!(std::fs::read_to_string(&profile).unwrap(), "margin = 40");

    let through = scratch.write("through.json", HALL.replace("drive 200", "drive 900"));
    let warned = |map: &str| ok(&["check", map])["warnings"].to_string().contains("drives through");
    assert!(warned(&through) && !warned(&map));
}

#[test]
fn backing_out_to_just_the_margin_leaves_no_move_without_length() {
    let scratch = Scratch::new();
    let map = scratch.write("ram.json", r#"{"units": "m", "boundary": [[0, 0], [5.2, 0], [5.2, 2.4], [0, 2.4]], "start": [1, 1],
        "obstacles": [{"rect": [4.4, 0, 0.3, 1.9]}], "trips": {"ram": {"stops": [{"at": [4.95, 1], "heading": 0, "do": ["drive 200"]}, [4.95, 2.1]]}}}"#);
    let plan = ok(&["plan", &map, "--trip", "ram"]);
    let mut drives =
        plan["commands"].as_array().unwrap().iter().filter_map(|command| command["drive"].as_f64());
    assert!(drives.all(|mm| mm.abs() > 0.1), "{plan}");
}

#[test]
fn a_pybricks_export_gives_the_risk_of_driving_without_the_sonar() {
    let export = run(&["export", "flat", "--robot", "sonar", "--format", "pybricks"]);
    assert!(export.stderr.contains("% of runs would touch something"), "{}", export.stderr);
}

#[test]
fn every_export_has_the_steps_and_an_exported_script_exports_alike() {
    let (scratch, map) = hall();
    let script = scratch.path("fetch.txt");
    ok(&["export", &map, "--trip", "fetch", "-o", &script]);
    for (format, words) in [
        ("pybricks", "swing(Port.A, 90, 300)\nawait_button()"),
        ("csv", "motor A,90"),
        ("nxc", "// motor A 90"),
    ] {
        let [planned, read] =
            [["export", &map, "--trip", "fetch"], ["export", "--script", &script, "-q"]]
                .map(|args| run(&[&args[..], &["--format", format]].concat()).stdout);
        assert!(planned.contains(words) && read.contains(words), "{format}: {planned}");
        assert!(format != "pybricks" || planned.contains("# Stop 1, shelf"));
    }
    let hub = scratch.write("hub.toml", "left_motor = 'C'\nright_motor = 'D'");
    let export = |format| call(&["export", &map, "--robot", &hub, "--format", format], "");
    assert!(
        export("pybricks").1["content"].as_str().unwrap().contains("RIGHT_MOTOR = Port.D")
            && export("nxc").0 == 2
    );
}

#[test]
fn with_no_route_the_picture_shows_where_the_way_is_closed() {
    let (scratch, _) = hall();
    for (gap, y) in [(20, 160.0), (0, 50.0)] {
        let wall = format!(r#""obstacles": [{{"rect": [125, 0, 10, {}]}}], "places""#, 170 - gap);
        let (map, picture) = (
            scratch.write("shut.json", HALL.replace("\"places\"", &wall)),
            scratch.path("shut.svg"),
        );
        let (code, report) = call(&["plan", &map, "-o", &picture], "");
        let at = &report["closed_at"];
        assert!(
            code == 1 && (number(&at[0]) - 130.0).abs() <= 6.0 && (number(&at[1]) - y).abs() < 3.0,
            "{report}"
        );
        assert!(std::fs::read_to_string(&picture).unwrap().contains("where the way is closed"));
    }
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_does_the_built_in_mission_and_reports_a_blocked_attachment() {
    for robot in ["", "--robot tribot"] {
        let drive = |words| {
            call(
                &["drive", "fll", "--trip", "mission", "--port", "emulator"],
                &format!("{robot} {words}"),
            )
        };
        let (code, done) = drive("");
        assert!(code == 0 && distance(&done["true_end"], [125.0, 400.0]) < 20.0, "{done}");
        let planned = number(&call(&["plan", "fll", "--trip", "mission"], robot).1["seconds"]);
        assert!((number(&done["seconds"]) / planned - 1.0).abs() < 0.15, "{done}, {planned}");
        let (code, jam) = drive("--stall-at 0 --stall-wheel attachment");
        assert!(
            code == 3 && jam["status"] == "stalled" && jam["command"].get("motor").is_some(),
            "{jam}"
        );
    }
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_pushes_on_purpose_waits_for_its_button_and_holds_its_attachment() {
    let (_scratch, map) = hall();
    let (code, done) = call(
        &["drive", &map],
        "--trip fetch --robot education --from 180,50 --port emulator --surface ideal",
    );
    assert!(code == 0 && done["contacts"].as_array().unwrap().len() == 1, "{done}");
    assert!(
        distance(&done["true_end"], [180.0, 50.0]) < 1.0
            && (number(&done["attachment_degrees"]) - 90.0).abs() < 4.0,
        "{done}"
    );
    let (code, waiting) = call(
        &["drive", &map],
        "--trip fetch --from 180,50 --port emulator --from-motion --press left@9",
    );
    assert_eq!((code, &waiting["command"]), (3, &json!({"button": true})), "{waiting}");
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_goes_round_a_box_or_stops_before_it_and_goes_on_from_here() {
    let (scratch, map) = hall();
    let (flash, saved) = (scratch.path("flash.bin"), scratch.path("found.json"));
    let a_box = "POLYGON ((1200 350, 1450 350, 1450 650, 1200 650, 1200 350))";
    let drive = |map: &str, words: &str| {
        call(
            &[
                "drive",
                map,
                "--robot",
                "scout",
                "--port",
                "emulator",
                "--flash",
                &flash,
                "--obstacle",
                a_box,
            ],
            words,
        )
    };
    assert_eq!(drive(&map, "--from here").0, 2);

    let (code, stopped) = drive(&map, "--no-replan");
    assert_eq!(
        (code, &stopped["status"], &stopped["contacts"]),
        (3, &json!("obstructed"), &json!([])),
        "{stopped}"
    );
    assert!(
        drive("living-room", "--from here").1["message"].as_str().unwrap().contains("another map")
    );
    let (code, round) = drive(&map, &format!("--from here --save-map {saved}"));
    assert!(
        code == 0 && round["replans"] == 1 && distance(&round["true_end"], [210.0, 50.0]) < 5.0,
        "{round}"
    );
    assert_eq!(
        (std::fs::read_to_string(&map).unwrap().as_str(), &ok(&["check", &saved])["obstacles"]),
        (HALL, &json!(1))
    );
    let (code, back) = drive(&saved, "--from here --to 50,50");
    assert!(code == 0 && back["replans"] == 0, "{back}");

    let (code, passed) = drive(&map, "--from-motion --clear-at 9");
    assert!(code == 0 && passed["found"] == json!([]), "{passed}");
}
