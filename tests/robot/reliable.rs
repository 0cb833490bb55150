//! Reliable routes, from the command line.

use serde_json::Value;

use super::{Scratch, distance, number};
use crate::common::{json, ok, run};

fn call(words: &str) -> Value {
    ok(&words.split(' ').collect::<Vec<_>>())
}

#[test]
fn a_robot_with_a_sensor_gets_its_fixes_unasked_and_its_script_keeps_them() {
    let scratch = Scratch::new();
    for (robot, kind) in [("sonar", "look"), ("bumper", "square")] {
        let picture = scratch.path("route.svg");
        let plan = ok(&["plan", "table-top", "--robot", robot, "--bare", "-o", &picture]);
        let fixes = plan["fixes"].as_array().unwrap();
        assert!(number(&plan["risk"]) < 0.01 && !fixes.is_empty(), "{plan}");
        assert!(fixes.iter().all(|fix| fix["kind"] == kind && fix["at"].is_array()), "{plan}");
        assert!(number(&plan["clearance"]) >= 140.0);
        assert!(std::fs::read_to_string(&picture).unwrap().contains("95% sure"));

        let script = scratch.path("route.txt");
        ok(&["export", "table-top", "--robot", robot, "--bare", "-o", &script]);
        let runs = ["simulate", "table-top", "--robot", robot, "--bare", "--runs", "50"];
        let (planned, read) = (ok(&runs), ok(&[&runs[..], &["--script", &script]].concat()));
        assert_eq!(planned["end_spread"], read["end_spread"]);
        assert!(number(&read["end_spread_95"]) < 30.0 && read["lost_rate"] == 0.0, "{read}");
        let (code, refusal) = json(&["simulate", "table-top", "--script", &script]);
        assert!(code == 2 && refusal["help"].as_str().unwrap().contains("--robot"), "{refusal}");
    }
    assert!(call("plan table-top --robot sonar --objective shortest").get("fixes").is_none());
}

#[test]
fn with_no_sensor_less_risk_takes_more_room_and_the_stated_risk_holds() {
    let trip = "living-room --to tv --objective reliable --risk";
    let plans = ["30%", "0.01"].map(|risk| call(&format!("plan {trip} {risk}")));
    let lengths = [&call("plan living-room --to tv"), &plans[0], &plans[1]]
        .map(|plan| number(&plan["length"]));
    assert!(lengths[0] <= lengths[1] && lengths[1] < lengths[2], "{lengths:?}");
    assert_eq!(plans[1]["fixes"], serde_json::json!([]));
    let rate = number(&call(&format!("simulate {trip} 1% --runs 3000"))["collision_rate"]);
    assert!(rate < 0.013 && (rate - number(&plans[1]["risk"])).abs() < 0.006, "{rate}");
}

#[test]
fn warnings_name_the_reliable_objective_and_what_an_export_leaves_out() {
    for (words, warning) in [
        ("plan flat", "--objective reliable"),
        ("export flat", "--objective reliable"),
        ("plan maze --objective reliable", "no reliable route was found under a risk of 1%"),
        ("export table-top --robot sonar --format pybricks", "leaves out the sonar"),
    ] {
        let run = run(&words.split(' ').collect::<Vec<_>>());
        assert!(run.code == 0 && run.stderr.contains(warning), "{words}: {}", run.stderr);
    }
    for words in [
        "plan flat --risk 5",
        "plan flat --risk 1% --objective safest",
        "patrol flat --objective any",
    ] {
        assert_eq!(json(&words.split(' ').collect::<Vec<_>>()).0, 2, "{words}");
    }
}

#[test]
fn a_reliable_patrol_still_sees_the_room() {
    let (plain, reliable) =
        (call("patrol table-top"), call("patrol table-top --robot sonar --bare"));
    assert!(
        number(&reliable["seen_fraction"]) > number(&plain["seen_fraction"]) - 0.01,
        "{reliable}"
    );
    assert!(
        number(&reliable["risk"]) < 0.01 && number(&reliable["clearance"]) > 160.0,
        "{reliable}"
    );
}

#[test]
fn soft_and_movable_things_are_kept_by_convert_and_used_by_no_fix() {
    let scratch = Scratch::new();
    let room = |flag: &str| {
        let text = format!(
            r#"{{"units": "mm", "obstacles": [{{"rect": [-900, -600, 4000, 100]{flag}}}], "start": [0, 0], "goal": [900, 0]}}"#
        );
        let (file, again) = (scratch.write("a.json", text), scratch.path("b.json"));
        ok(&["convert", &file, "-o", &again]);
        let script = ok(&["export", &again, "--robot", "sonar"]);
        script["content"].as_str().unwrap().contains("listen")
    };
    assert_eq!(["", r#", "soft": true"#, r#", "movable": true"#].map(room), [true, false, false]);
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_reports_its_uncertainty_its_contacts_and_being_lost() {
    let drive = "drive table-top --robot sonar --port emulator --surface hard --misplaced 5,1";
    let run = call(&format!("{drive} --wheel-mismatch 0.5"));
    let end = [number(&run["end"]["x"]), number(&run["end"]["y"])];
    assert!(distance(&run["true_end"], end) < number(&run["end_doubt"]), "{run}");
    assert!(
        distance(&run["true_end"], [2110.0, 890.0]) < 30.0
            && run["contacts"] == serde_json::json!([]),
        "{run}"
    );

    let wall = "POLYGON ((900 0, 950 0, 950 1140, 900 1140, 900 0))";
    let (code, run) = json(
        &[&drive.split(' ').collect::<Vec<_>>()[..], &["--obstacle", wall, "--no-replan"]].concat(),
    );
    assert_eq!(
        (code, &run["status"], &run["end_doubt"]),
        (3, &"lost".into(), &Value::Null),
        "{run}"
    );
    assert_eq!(run["contacts"][0]["with"], "obstacle");
}
