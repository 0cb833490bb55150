//! The emulated robot in a home: the flags of its world, and the library's way to the same.

use std::sync::atomic::AtomicBool;

use nxtpath::{Emulator, Map, Point, Polygon, Pose, Robot, RunOptions, Script};
use serde_json::Value;

use super::{Scratch, number};
use crate::common::json;

const HALL: &str = "POLYGON ((-1000 -1000, 3000 -1000, 3000 1000, -1000 1000, -1000 -1000))";
const ACROSS: &str = "POLYGON((500 -900, 600 -900, 600 900, 500 900, 500 -900))";

/// Drives a metre along the hall.
fn drive(flags: &[&str]) -> (i32, Value) {
    let scratch = Scratch::new();
    let (script, hall) = (scratch.write("go.txt", "drive 1000"), scratch.write("hall.wkt", HALL));
    let command = ["run", &script, "--port", "emulator", "--room", &hall, "--from-motion"];
    json(&[&command, flags].concat())
}

#[test]
#[ignore = "needs the firmware"]
fn each_kind_of_thing_acts_on_the_robot_as_its_flag_says() {
    let end_x = |report: &Value| number(&report["true_end"]["x"]);
    let (_, bare) = drive(&[]);
    let (_, under) = drive(&["--overhang", ACROSS, "--walker", "0,700,-900,700,900"]);
    assert_eq!((&under["true_end"], &under["contacts"]), (&bare["true_end"], &bare["contacts"]));
    let (_, over) = drive(&["--rug", ACROSS]);
    assert!((1.0..12.0).contains(&(end_x(&bare) - end_x(&over))), "{over}");
    let nose = "POLYGON((-90 -70, 200 -70, 200 70, -90 70, -90 -70))";
    let (_, stopped) = drive(&["--low", ACROSS, "--outline", nose]);
    assert!((end_x(&stopped) - 300.0).abs() < 2.0, "{stopped}");
    assert_eq!(stopped["contacts"][0]["with"], "obstacle");
    let (code, home) = drive(&["--home", "--lived-in", "2"]);
    assert!(code == 0 && home["contacts"] == bare["contacts"], "{home}");
    assert_ne!(home["true_end"], bare["true_end"]);
    let (_, carried) = drive(&["--carry-at", "0.5,0,500,180"]);
    assert!(end_x(&carried) <= 0.0 && (number(&carried["true_end"]["y"]) - 500.0).abs() < 20.0);
}

#[test]
#[ignore = "needs the firmware"]
fn a_carry_into_a_wall_is_refused_and_stops_the_motors() {
    let scratch = Scratch::new();
    let trace = scratch.path("trace.csv");
    for carry in ["--carry=0,950,0@1", "--carry=0,5000,0@1", "--carry-at=1,0,950,0"] {
        let (code, report) = drive(&[carry, "--trace", &trace]);
        let message = report["message"].as_str().unwrap_or_default();
        assert!(code == 2 && message.contains("does not fit where it is carried"), "{report}");
        assert!(std::fs::read_to_string(&trace).unwrap().ends_with(",0,0\n"));
    }
}

#[test]
fn flags_that_contradict_each_other_are_refused() {
    for (flags, cause) in [
        (&["--turret", "A,5"][..], "no sonar"),
        (&["--turret", "B,5", "--sonar", "4,0,0,0"], "drives a wheel"),
        (&["--home", "--sonar-beam", "10"], "simple echoes"),
        (&["--unplug-sonar-at", "1", "--unplug-sonar-port", "2"], "no sonar on port 2"),
    ] {
        let (code, report) = drive(flags);
        assert!(code == 2 && report["message"].as_str().unwrap().contains(cause), "{report}");
    }
}

#[test]
#[ignore = "needs the firmware"]
fn a_program_can_put_an_obstacle_in_a_cluttered_home_and_take_it_away() {
    let map = r#"{"units": "cm", "boundary": [[0, 0], [400, 0], [400, 200], [0, 200]]}"#;
    let (map, robot) = (Map::from_json(map).unwrap(), Robot::default());
    let emulator = Emulator::in_home(&robot, None, &map, Pose::new(50.0, 100.0, 0.0), 1).unwrap();
    emulator.add_clutter(1.0, &[Point::new(50.0, 100.0), Point::new(350.0, 100.0)]).unwrap();
    let across = |x: f64| {
        let corners = [[x, 50.0], [x + 20.0, 50.0], [x + 20.0, 150.0], [x, 150.0]];
        Polygon::new(corners.map(Point::from).to_vec(), Vec::new())
    };
    assert!(emulator.add_obstacle(&across(45.0)).is_err());
    assert!(emulator.add_obstacle(&across(f64::NAN)).is_err());
    emulator.add_obstacle(&across(100.0)).unwrap();
    let (script, stop) = (Script::parse("drive 700").unwrap(), AtomicBool::new(false));
    let mut brick = emulator.connect();
    brick.run(&script, &robot, &RunOptions::default(), &stop, |_| {}).unwrap();
    assert!(emulator.true_pose().x < 1000.0 && emulator.contact_count() > 0, "{emulator:?}");
    emulator.remove_obstacles().unwrap();
    brick.run(&script, &robot, &RunOptions::default(), &stop, |_| {}).unwrap();
    assert!(emulator.true_pose().x > 1400.0, "{emulator:?}");
}
