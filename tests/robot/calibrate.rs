//! Calibration, from flags and on emulated robots that differ from their profile.

use nxtpath::{Command, MotorPort, Pose, Robot, Script};

use super::{Scratch, distance};
use crate::common::{command, json, ok, run};

#[test]
fn flags_update_the_profile_and_keep_its_comments() {
    let scratch = Scratch::new();
    let file = scratch.write("r.toml", "# Mine\r\ntrack = 112 # by eye\r\nradius = 90\r\n");
    let measured = "--went backwards --turned left --line 1.98m --bow 0 --pointer 150 --gap -150";
    ok(&[&["calibrate", "--robot", &file][..], &measured.split(' ').collect::<Vec<_>>()].concat());
    let robot = Robot::read(&file).unwrap();
    assert_eq!([robot.left_wheel_diameter, robot.right_wheel_diameter], [55.44; 2]);
    // The gap is a turn of 60°, and the wheels are 1% small.
    assert!((robot.track - 112.0 * 0.99 * 1440.0 / 1380.0).abs() < 1e-4);
    assert_eq!((robot.left_motor, robot.reversed, robot.radius), (MotorPort::C, true, 90.0));
    let text = std::fs::read_to_string(&file).unwrap();
    assert!(text.starts_with("# Mine\ntrack = 115.7009 # by eye\n"), "{text}");

    assert_eq!(json(&["calibrate", "--robot", &file, "--line", "198", "--bow", "0"]).0, 2);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), text);
}

/// Ten legs and 4 m that keep bearing left, which adds up the errors of both wheels and track.
const ROUTE: &str = "drive 900\nturn 25\ndrive 500\nturn -40\ndrive 400\nturn 60\ndrive 300\n\
                     turn 15\ndrive -200\nturn 45\ndrive 400\nturn -30\ndrive 300\nturn 90\n\
                     drive 300\nturn -20\ndrive 300\nturn 35\ndrive 400\n";

/// `NXTPATH_ROUTES` adds that many random robots to the two extreme ones.
#[test]
#[ignore = "needs the firmware"]
fn firmware_robots_end_within_25_mm_once_calibrated() {
    let mut robots = vec![
        "--wheel-mm 55.5 --wheel-mismatch 1 --track-mm 118 --left C --right B".to_owned(),
        "--wheel-mismatch -1 --track-mm 106 --reversed true --motor-mismatch 5".to_owned(),
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..std::env::var("NXTPATH_ROUTES").map_or(0, |count| count.parse().unwrap()) {
        let [wheel, mismatch, track] =
            [0.5, 1.0, 6.0].map(|most| most * (2.0 * random.f64() - 1.0));
        let (wheel, track) = (56.0 + wheel, 112.0 + track);
        robots.push(format!("--wheel-mm {wheel} --wheel-mismatch {mismatch} --track-mm {track}"));
    }
    let script = Script::parse(ROUTE).unwrap();
    let goal = script.commands().iter().fold(Pose::default(), |pose, &c: &Command| pose.after(c));
    let misses = robots.iter().map(|flags| {
        let scratch = Scratch::new();
        let (profile, route) = (scratch.path("r.toml"), scratch.write("route.txt", ROUTE));
        // Spelt out, or the emulated robot would follow the profile as it changes.
        let defaults = ["--wheel-mm 56", "--left B", "--right C", "--reversed false"];
        let unset =
            defaults.into_iter().filter(|flag| !flags.contains(flag.split(' ').next().unwrap()));
        let mut truth = vec!["--robot", &profile, "--port", "emulator"];
        truth.extend(unset.chain([flags.as_str()]).flat_map(|flag| flag.split(' ')));
        ok(&[&["calibrate"], &truth[..]].concat());
        distance(&ok(&[&["run", &route], &truth[..]].concat())["true_end"], [goal.x, goal.y])
    });
    let misses: Vec<f64> = misses.collect();
    let worst = misses.iter().copied().fold(0.0, f64::max);
    println!(
        "mean {:.1} mm, worst {worst:.1} mm",
        misses.iter().sum::<f64>() / misses.len() as f64
    );
    assert!(worst < 25.0, "{misses:?}");
}

fn calibrate(file: &str, flags: &str) -> Robot {
    ok(&[&["calibrate", "--robot", file][..], &flags.split(' ').collect::<Vec<_>>()].concat());
    Robot::read(file).unwrap()
}

#[test]
fn flags_describe_a_new_robot_and_the_first_turn_counts_the_rest() {
    let scratch = Scratch::new();
    let file = scratch.path("r.toml");
    let robot = calibrate(
        &file,
        "--kit nxt2 --track 12cm --radius 130 --floor carpet --has-sonar 4,0,-50,-90 --has-bar -90,100 --gear-ratio 0.6",
    );
    assert_eq!(
        (robot.left_wheel_diameter, robot.track, robot.radius, robot.gear_ratio),
        (43.2, 120.0, 130.0, 0.6)
    );
    assert!(robot.sonars.len() == 1 && robot.bar.is_some() && robot.errors.drift > 0.0);
    let text = std::fs::read_to_string(&file).unwrap();
    assert!(text.contains("# bumper = 1") && text.contains("# between the middles"), "{text}");

    // Each turn was 90° short, so three turns look like four.
    let robot = calibrate(
        &file,
        "--went left --turned forwards --pointer 150 --first-gap -212 --gap 0 --has-sonar none",
    );
    assert_eq!(
        (robot.track, robot.left_reversed, robot.right_reversed),
        (160.0, Some(true), Some(false))
    );
    assert!(robot.sonars.is_empty());
    assert!(
        run(&["calibrate", "--robot", &file, "--pointer", "150", "--gap", "0"])
            .stderr
            .contains("--first-gap")
    );
}

#[test]
fn the_robot_comes_from_the_environment_and_an_unused_profile_is_warned_of() {
    let scratch = Scratch::new();
    scratch.write("robot.toml", "radius = 9\nmargin = 91");
    let plan = |variable: &str| {
        let mut plan = command();
        plan.current_dir(scratch.path("")).env("NXTPATH_ROBOT", variable).args([
            "plan",
            "table-top",
            "--json",
        ]);
        let output = plan.output().unwrap();
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        (report["radius"].as_f64(), String::from_utf8(output.stderr).unwrap() + &report.to_string())
    };
    assert!(
        matches!(plan(""), (Some(140.0), said) if said.contains("robot.toml is in this folder"))
    );
    assert!(
        matches!(plan("robot.toml"), (Some(100.0), said) if said.contains("centimetres") && !said.contains("folder"))
    );
    assert!(matches!(plan("missing.toml"), (None, said) if said.contains("NXTPATH_ROBOT")));
}

#[test]
#[ignore = "needs the firmware"]
fn slow_firmware_robots_far_from_their_profile_are_calibrated_and_then_drive_true() {
    let scratch = Scratch::new();
    let file = scratch.write("r.toml", "gear_ratio = 0.6");
    let truth = "--port emulator --wheel-mm 43.2 --track-mm 146 --left C --right B --left-reversed true --right-reversed false";
    let robot = calibrate(&file, &format!("{truth} --length 600"));
    assert!(
        (robot.track - 146.0).abs() < 0.7 && (robot.left_wheel_diameter - 43.2).abs() < 0.15,
        "{robot:?}"
    );
    let script = scratch.write("a.txt", "turn 90\ndrive 600");
    let run =
        ok(&[&["run", &script, "--robot", &file][..], &truth.split(' ').collect::<Vec<_>>()]
            .concat());
    assert!(distance(&run["true_end"], [0.0, 600.0]) < 8.0, "{run}");
    assert_eq!(run["robot_name"], file);
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_robot_calibrates_itself_before_a_wall() {
    let scratch = Scratch::new();
    let flags = "--auto --has-sonar 4,0,-50,-90 --tyre 56 --track 112 --port emulator --surface hard --wheel-mismatch 1 --track-mm 123.2";
    let robot = calibrate(&scratch.path("r.toml"), flags);
    let (left, right) = (robot.left_wheel_diameter, robot.right_wheel_diameter);
    assert!(
        (right / left - 1.01).abs() < 0.001 && (left + right - 112.0).abs() < 0.001,
        "{robot:?}"
    );
    assert!((robot.track / 56.0 / (123.2 / 56.28) - 1.0).abs() < 2.0 / 360.0, "{robot:?}");
}
