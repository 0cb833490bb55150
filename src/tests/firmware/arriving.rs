//! How closely, and how punctually, the robot arrives.

use super::*;
use crate::follower::RunStatus;
use crate::robot::MotorPort;

/// The robots that one controller has to suit: a name, the profile and the truth.
fn robots() -> Vec<(&'static str, Robot, Setup)> {
    let standard = Robot::default();
    let changed = |name, change: fn(&mut Setup)| {
        let mut setup = Setup::of(&standard);
        change(&mut setup);
        (name, standard.clone(), setup)
    };
    let stated = |name, robot: Robot| (name, robot.clone(), Setup::of(&robot));
    let small = Robot {
        left_wheel_diameter: 43.2,
        right_wheel_diameter: 43.2,
        track: 150.0,
        left_motor: MotorPort::C,
        right_motor: MotorPort::A,
        ..standard.clone()
    };
    vec![
        changed("standard", |_| {}),
        changed("right motor 8% weaker", |setup| setup.chassis.motor_mismatch_pct = 8.0),
        changed("battery at 6.8 V", |setup| setup.battery_mv = 6800),
        changed("heavy", |setup| {
            setup.battery_mv = 9000;
            setup.chassis.time_constant_ms = 110.0;
            setup.chassis.friction_ncm = 2.5;
        }),
        stated("small wheels, other ports", small),
        stated("reversed motors", Robot { reversed: true, ..standard.clone() }),
        stated("unequal wheels", Robot { left_wheel_diameter: 54.5, ..standard.clone() }),
    ]
}

/// Drives `routes` routes on each robot, checks every one and prints a table.
fn measure(routes: u64) {
    println!(
        "| Robot | Mean miss | Worst miss | Mean heading | Worst heading | Longest | Worst time error |"
    );
    let mut failures = Vec::new();
    for (index, (name, robot, setup)) in (0..).zip(robots()) {
        let mut results = Vec::new();
        for seed in 1000 * index..1000 * index + routes {
            let route = random_route(seed);
            let (emulator, mut brick) = boot(setup.clone());
            let report = run(&mut brick, &route, &robot).unwrap();
            assert_eq!((report.status, report.commands_done), (RunStatus::Arrived, 20), "{name}");
            let (mm, degrees) = miss(emulator.true_pose(), planned_end(&route));
            let late = (route.seconds(&robot) / report.seconds - 1.0).abs() * 100.0;
            if mm > 10.0 || degrees > 0.75 || report.seconds > 60.0 || late > 10.0 {
                failures.push((name, seed));
            }
            results.push([mm, degrees, report.seconds, late]);
        }
        let mean =
            |column: usize| results.iter().map(|row| row[column]).sum::<f64>() / routes as f64;
        let worst = |column: usize| results.iter().map(|row| row[column]).fold(0.0, f64::max);
        let [mm, degrees, seconds, late] = [0, 1, 2, 3].map(worst);
        println!(
            "| {name} | {:.1} mm | {mm:.1} mm | {:.2}° | {degrees:.2}° | {seconds:.0} s | {late:.1}% |",
            mean(0),
            mean(1),
        );
    }
    assert_eq!(failures, []);
}

#[test]
#[ignore = "needs the firmware"]
fn every_robot_ends_within_10_mm_and_on_time() {
    measure(std::env::var("NXTPATH_ROUTES").map_or(1, |routes| routes.parse().unwrap()));
}

#[test]
#[ignore = "needs the firmware"]
fn slow_a_thousand_commands_and_100_m_neither_overflow_nor_sleep() {
    let robot = Robot { left_wheel_diameter: 55.0, ..Robot::default() };
    let fidget = [Command::Turn(4.0), Command::Drive(6.0), Command::Turn(-3.0)];
    let commands = fidget.into_iter().cycle().take(999).chain([Command::Drive(100_000.0)]);
    let route = Script::new(commands.collect());
    let (emulator, mut brick) = boot(Setup::of(&robot));
    let report = run(&mut brick, &route, &robot).unwrap();
    assert_eq!((report.status, report.commands_done), (RunStatus::Arrived, 1000));
    assert!(report.seconds > 600.0, "{report:?} ends before the sleep timer would");
    // The 1.05 family interprets more slowly, which shows in very short moves.
    let slack = if brick.firmware().unwrap().follower(true).is_err() { 0.15 } else { 0.1 };
    assert!((route.seconds(&robot) / report.seconds - 1.0).abs() < slack, "{report:?}");
    println!("{:?} in {} s", miss(emulator.true_pose(), planned_end(&route)), report.seconds);
    assert_near(emulator.true_pose(), planned_end(&route), 100.0);
}

#[test]
#[ignore = "needs the firmware"]
fn a_robot_too_weak_for_its_speed_is_late_but_still_arrives() {
    let (robot, route) = (Robot::default(), script("drive 1000\nturn 90\ndrive -500"));
    let mut setup = Setup { battery_mv: 6300, ..Setup::of(&robot) };
    (setup.chassis.motor_mismatch_pct, setup.chassis.friction_ncm) = (15.0, 5.0);
    let (emulator, mut brick) = boot(setup);
    let report = run(&mut brick, &route, &robot).unwrap();
    assert_eq!(report.status, RunStatus::Arrived);
    assert!(report.seconds > 1.1 * route.seconds(&robot), "{report:?}");
    assert_near(emulator.true_pose(), planned_end(&route), 10.0);
}

#[test]
#[ignore = "needs the firmware"]
fn very_light_and_very_heavy_robots_do_not_shake_themselves_to_a_stall() {
    let (robot, route) = (Robot::default(), script("turn 5\ndrive 20\nturn -60\ndrive 300"));
    for time_constant_ms in [25.0, 200.0] {
        let mut setup = Setup { battery_mv: 9600, ..Setup::of(&robot) };
        (setup.chassis.time_constant_ms, setup.chassis.friction_ncm) = (time_constant_ms, 0.3);
        let (emulator, mut brick) = boot(setup);
        assert_eq!(run(&mut brick, &route, &robot).unwrap().status, RunStatus::Arrived);
        assert_near(emulator.true_pose(), planned_end(&route), 3.0);
    }
}

#[test]
#[ignore = "needs the firmware"]
fn sluggish_and_hasty_profiles_keep_their_time() {
    let route = script("drive 250\nturn -45\nwait 0.5\ndrive 0\ndrive -0.3");
    for (speed, turn_speed, acceleration) in [(30.0, 10.0, 40.0), (2000.0, 900.0, 9000.0)] {
        let robot = Robot { speed, turn_speed, acceleration, ..Robot::default() };
        let (emulator, mut brick) = boot(Setup::of(&robot));
        let report = run(&mut brick, &route, &robot).unwrap();
        assert_eq!(report.status, RunStatus::Arrived);
        assert!((route.seconds(&robot) / report.seconds - 1.0).abs() < 0.1, "{report:?}");
        assert_near(emulator.true_pose(), planned_end(&route), 2.0);
    }
}
