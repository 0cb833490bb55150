//! Every fault while driving ends safely, and is reported as what it was.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::*;
use crate::follower::{Progress, RunStatus};

/// At full speed from 0.5 s to 4 s.
const LINE: &str = "drive 1000\nturn 90";

/// How far the robot went after `ms` of motion, once it has had every chance to roll on.
fn travel_after(emulator: &Emulator, ms: u64) -> f64 {
    idle(emulator, 1500);
    assert_eq!(emulator.bench().sample().power, [0, 0]);
    let mm = miss(sample_at(emulator, ms).pose, emulator.true_pose()).0;
    println!("{mm:.1} mm");
    mm
}

fn heavy(mut setup: Setup) -> Setup {
    setup.chassis.time_constant_ms = 110.0;
    setup
}

#[test]
#[ignore = "needs the firmware"]
fn the_bumper_brakes_within_40_mm() {
    let robot = Robot { bumper: Some(3), ..Robot::default() };
    for mut setup in [setup(&robot), heavy(setup(&robot))] {
        setup.faults.touch_at = vec![2000];
        let (emulator, mut brick) = boot(setup);
        let report = run(&mut brick, &script("turn 30\ndrive 1000"), &robot).unwrap();
        assert_eq!((report.status, report.commands_done), (RunStatus::Bumped, 1));
        assert!(travel_after(&emulator, 2000) < 40.0);
        assert_near(report.end, emulator.true_pose(), 3.0);
    }
}

#[test]
#[ignore = "needs the firmware"]
fn a_blocked_wheel_has_no_power_after_one_and_a_half_seconds() {
    let slow = Robot { speed: 40.0, ..Robot::default() };
    for (robot, route, wheels) in [
        (Robot::default(), LINE, [true, true]),
        (Robot::default(), LINE, [false, true]),
        (Robot::default(), "turn 360", [true, false]),
        (slow, LINE, [true, false]),
    ] {
        let mut setup = setup(&robot);
        (setup.faults.stall_at, setup.faults.stalled_wheels) =
            (Some(1000), [wheels[0], wheels[1], false]);
        let (emulator, mut brick) = boot(setup);
        let report = run(&mut brick, &script(route), &robot).unwrap();
        assert_eq!((report.status, report.commands_done), (RunStatus::Stalled, 0));
        assert!(travel_after(&emulator, 1000) < 20.0);
        assert_ne!(sample_at(&emulator, 1200).power, [0, 0]);
        assert_eq!(sample_at(&emulator, 2500).power, [0, 0]);
        assert_near(report.end, emulator.true_pose(), 3.0);
    }
}

#[test]
#[ignore = "needs the firmware"]
fn a_wheel_that_is_held_for_a_moment_catches_up() {
    let robot = Robot::default();
    let mut setup = setup(&robot);
    (setup.faults.stall_at, setup.faults.release_at) = (Some(1000), Some(1300));
    setup.faults.stalled_wheels = [true, false, false];
    let (emulator, mut brick) = boot(setup);
    assert_eq!(run(&mut brick, &script(LINE), &robot).unwrap().status, RunStatus::Arrived);
    assert_near(emulator.true_pose(), planned_end(&script(LINE)), 10.0);
}

#[test]
#[ignore = "needs the firmware"]
fn every_button_brakes_within_60_mm() {
    let robot = Robot::default();
    for button in [Button::Enter, Button::Left, Button::Right, Button::Exit] {
        let mut setup = heavy(setup(&robot));
        setup.faults.press = vec![(button, 1000)];
        let (emulator, mut brick) = boot(setup);
        let report = run(&mut brick, &script(LINE), &robot).unwrap();
        assert_eq!((report.status, report.commands_done), (RunStatus::Stopped, 0), "{button:?}");
        assert!(travel_after(&emulator, 1000) < 60.0, "{button:?}");
        // The grey button wipes the counts since the last report.
        let slack = if button == Button::Exit { 30.0 } else { 3.0 };
        assert_near(report.end, emulator.true_pose(), slack);
    }
}

#[test]
#[ignore = "needs the firmware"]
fn the_stop_flag_brakes_within_60_mm() {
    let robot = Robot::default();
    let (emulator, mut brick) = boot(heavy(setup(&robot)));
    let (stop, mut asked_at) = (AtomicBool::new(false), None);
    let report = brick.run(&script(LINE), &robot, &RunOptions::default(), &stop, |progress| {
        if matches!(progress, Progress::Driving { pose, command: 0 } if pose.x > 300.0) {
            asked_at.get_or_insert(emulator.true_pose());
            stop.store(true, Ordering::Relaxed);
        }
    });
    let report = report.unwrap();
    assert_eq!(report.status, RunStatus::Stopped);
    idle(&emulator, 1500);
    println!("{:.1} mm", miss(asked_at.unwrap(), emulator.true_pose()).0);
    assert_near(asked_at.unwrap(), emulator.true_pose(), 60.0);
    assert_near(report.end, emulator.true_pose(), 3.0);
}

#[test]
#[ignore = "needs the firmware"]
fn stop_brakes_a_robot_that_its_button_started() {
    let robot = Robot::default();
    let (emulator, mut brick) = boot(heavy(setup(&robot)));
    let options = RunOptions { start: Some(false), ..RunOptions::default() };
    brick.run(&script(LINE), &robot, &options, &AtomicBool::new(false), |_| {}).unwrap();
    press(&emulator, Button::Enter);
    idle(&emulator, 2000);
    let asked_at = emulator.true_pose();
    assert!(asked_at.x > 100.0);
    brick.stop().unwrap();
    idle(&emulator, 1500);
    println!("{:.1} mm", miss(asked_at, emulator.true_pose()).0);
    assert_near(asked_at, emulator.true_pose(), 60.0);
    assert_eq!(brick.current_program().unwrap(), None);
}

#[test]
#[ignore = "needs the firmware"]
fn a_stop_during_the_upload_moves_nothing() {
    let robot = Robot::default();
    for stage in ["installing the follower", "uploading the route"] {
        let (emulator, mut brick) = boot(setup(&robot));
        let stop = AtomicBool::new(false);
        let report = brick.run(&script(LINE), &robot, &RunOptions::default(), &stop, |progress| {
            if matches!(progress, Progress::Transferring { what, .. } if what == stage) {
                stop.store(true, Ordering::Relaxed);
            }
        });
        assert_eq!(report.unwrap().status, RunStatus::Stopped);
        idle(&emulator, 1000);
        assert!(!has_moved(&emulator));
    }
}

#[test]
#[ignore = "needs the firmware"]
fn after_a_dropped_link_the_true_result_is_reported() {
    let robot = Robot { bumper: Some(1), ..Robot::default() };
    for (hang_up, touch_at, expected) in
        [(false, vec![], RunStatus::Arrived), (true, vec![2000], RunStatus::Bumped)]
    {
        let mut setup = setup(&robot);
        // The link is back only well after the robot has finished.
        (setup.faults.drop_link_at, setup.faults.restore_link_at) = (Some(1000), Some(13_000));
        (setup.faults.hang_up, setup.faults.touch_at) = (hang_up, touch_at);
        let (emulator, mut brick) = boot(setup);
        let report = run(&mut brick, &script(LINE), &robot).unwrap();
        assert_eq!(report.status, expected);
        assert!(report.end.x > 400.0);
        assert_near(report.end, emulator.true_pose(), 3.0);
    }
}

#[test]
#[ignore = "needs the firmware"]
fn a_link_that_stays_down_is_given_up_while_the_robot_carries_on() {
    let robot = Robot::default();
    let mut setup = setup(&robot);
    setup.faults.drop_link_at = Some(1000);
    let (emulator, mut brick) = boot(setup);
    let options = RunOptions { reconnect: Duration::from_secs(6), ..RunOptions::default() };
    let report = brick.run(&script(LINE), &robot, &options, &AtomicBool::new(false), |_| {});
    assert_eq!(report.unwrap().status, RunStatus::LinkLost);
    let mut bench = emulator.bench();
    let waited = bench.sample().ms - bench.first_motion_ms.unwrap() - 1000;
    drop(bench);
    assert!((5900..10_000).contains(&waited), "{waited} ms");
    assert_near(emulator.true_pose(), planned_end(&script(LINE)), 10.0);
}

#[test]
#[ignore = "needs the firmware"]
fn late_trickling_and_garbled_replies_are_coped_with_or_refused() {
    let (robot, route) = (Robot::default(), script("drive 200\nturn 45"));
    let mut outcomes = Vec::new();
    for (latency_ms, trickle, garble) in [
        (100, false, 0.0),
        (15, true, 0.0),
        (15, false, 0.004),
        (15, false, 0.3),
        (5000, false, 0.0),
    ] {
        let mut setup = Setup { latency_ms, trickle, ..setup(&robot) };
        setup.faults.garble = garble;
        let (emulator, mut brick) = boot(setup);
        let result = run(&mut brick, &route, &robot);
        match &result {
            Ok(report) => {
                assert_eq!(report.status, RunStatus::Arrived);
                assert_near(emulator.true_pose(), planned_end(&route), 3.0);
            }
            Err(error) => assert!(error.0.may_pass() && !has_moved(&emulator), "{error}"),
        }
        outcomes.push(result.is_ok());
    }
    assert_eq!(outcomes, [true, true, true, false, false]);
}

#[test]
#[ignore = "needs the firmware"]
fn garbling_in_mid_run_does_not_change_the_result() {
    let robot = Robot::default();
    let (emulator, mut brick) = boot(setup(&robot));
    let mut reconnections = 0;
    let stop = AtomicBool::new(false);
    let report =
        brick.run(
            &script(LINE),
            &robot,
            &RunOptions::default(),
            &stop,
            |progress| match progress {
                Progress::Driving { .. } => emulator.bench().faults.garble = 0.3,
                Progress::Reconnecting => reconnections += 1,
                _ => {}
            },
        );
    let report = report.unwrap();
    assert!(reconnections > 0);
    assert_eq!(report.status, RunStatus::Arrived);
    assert_near(report.end, emulator.true_pose(), 3.0);
}
