//! The navigator on the real firmware: it arrives, and it says so only when it has.

use super::*;
use crate::follower::{RunCause, RunStatus};
use crate::geometry::Point;
use crate::map::Map;
use crate::planner::Planner;
use crate::robot::{Bar, RobotErrors};
use crate::simulation::{Conditions, Simulator, Trial};
use crate::tests::tours::{Tour, bare, robot, rough};
use crate::trip::{Objective, Trip};
use crate::world::Surface;

const HARD: RobotErrors = bare(RobotErrors::HARD_FLOOR);
const HALL: &str = r#"{"units": "mm", "boundary": [[0, 0], [2600, 0], [2600, 1500], [0, 1500]]}"#;

/// Along the hall, with a wall 500 mm to the right.
fn crossing(robot: &Robot) -> Tour {
    let planner = Planner::new(&Map::from_json(HALL).unwrap(), 140.0).unwrap();
    let trip = Trip { objective: Objective::Reliable, ..Trip::new(Point::new(500.0, 500.0), GOAL) };
    Tour { route: planner.plan(&trip, robot).unwrap(), planner, robot: robot.clone(), trip }
}

const GOAL: Point = Point::new(2100.0, 500.0);

fn block(text: &str) -> Vec<crate::geometry::Polygon> {
    Map::from_wkt(text).unwrap().floor
}

#[test]
#[ignore = "needs the firmware"]
fn each_kind_of_robot_arrives_on_rough_carpet_and_is_as_sure_as_its_twin() {
    let rear = Robot {
        bar: Some(Bar::new(-85.0, 120.0)),
        reversed: true,
        errors: HARD,
        ..Robot::default()
    };
    let carpet = bare(RobotErrors::CARPET);
    for (robot, conditions) in [
        (robot("sonar", carpet), rough(carpet)),
        (robot("sonar-front", carpet), rough(carpet)),
        (robot("bumper", HARD), Conditions::of(HARD)),
        (rear, Conditions::of(HARD)),
    ] {
        let tour = crossing(&robot);
        let (report, emulator) = tour.drive(tour.setup(&conditions, 7));
        assert_eq!(report.status, RunStatus::Arrived, "{robot:?}");
        assert!(emulator.true_pose().position().distance(GOAL) < 30.0, "{robot:?}");
        assert_eq!(report.is_counted, robot.sonars.is_empty() && robot.bumper.is_none());
        let contacts = emulator.contacts().unwrap();
        assert!(contacts.iter().all(|contact| contact.speed <= 100.0), "{contacts:?}");

        let simulator = Simulator::new(tour.planner.free_space(), crate::map::Units::Mm, &robot);
        // The twin gets other readings, on which the covariance depends, but pushes on the same walls.
        let twins = simulator.trials(tour.route.start(), tour.script(), &conditions, 20, 7);
        let radius = |twin: &Trial| twin.estimate.unwrap().radius_95();
        let alike = if robot.sonars.is_empty() { 0.03 } else { 0.1 };
        let is_alike = |twin: &Trial| {
            (report.end_doubt.unwrap() / radius(twin) - 1.0).abs() < alike
                && (report.seconds / twin.seconds - 1.0).abs() < 0.2
        };
        let seen: Vec<_> = twins.iter().map(|twin| (radius(twin), twin.seconds)).collect();
        assert!(twins.iter().any(is_alike), "{report:?} beside {seen:.1?}");
    }
}

#[test]
#[ignore = "needs the firmware"]
fn a_robot_that_is_put_down_wrongly_or_carried_off_recovers_or_is_lost() {
    let (side, bar) = (crossing(&robot("sonar", HARD)), crossing(&robot("bumper", HARD)));
    let mut endings = Vec::new();
    for (tour, by, ms) in [
        (&side, Pose::new(-150.0, 160.0, 0.0), 0),
        (&side, Pose::new(0.0, 0.0, 12.0), 0),
        (&side, Pose::new(0.0, 0.0, 90.0), 0),
        (&side, Pose::new(-700.0, 0.0, 0.0), 9000),
        (&side, Pose::new(0.0, 600.0, 0.0), 7000),
        (&bar, Pose::new(-500.0, 0.0, 0.0), 4000),
    ] {
        let mut setup = tour.setup(&Conditions::of(HARD), 1);
        setup.faults.carry = vec![(by, ms)];
        let (report, emulator) = tour.drive(setup);
        let miss = emulator.true_pose().position().distance(GOAL);
        assert!(
            report.status == RunStatus::Lost
                || (report.status == RunStatus::Arrived && miss < 50.0),
            "{by:?}: {report:?}, {miss}"
        );
        assert!(report.status != RunStatus::Lost || report.end_doubt.is_none());
        assert_eq!(emulator.bench().sample().power, [0; 2]);
        endings.push(report.status);
    }
    assert!(endings.contains(&RunStatus::Arrived) && endings.contains(&RunStatus::Lost));
}

#[test]
#[ignore = "needs the firmware"]
fn wheels_that_spin_against_a_box_are_no_arrival() {
    let tour = crossing(&robot("sonar", HARD));
    let mut setup = tour.setup(&Conditions::of(HARD), 1);
    setup.world.obstacles = block("POLYGON ((1400 300, 1500 300, 1500 800, 1400 800, 1400 300))");
    let (report, _) = tour.drive(setup.clone());
    assert_eq!((report.status, report.cause), (RunStatus::Lost, Some(RunCause::Struck)));

    let report = run(&mut boot(setup).1, &script("drive 1600"), &Robot::default()).unwrap();
    assert_eq!((report.status, report.cause), (RunStatus::Bumped, Some(RunCause::Struck)));
    assert!(report.end.x < 950.0 && report.end_doubt.is_none(), "{report:?}");
}

#[test]
#[ignore = "needs the firmware"]
fn small_and_geared_down_wheels_feel_a_box_too() {
    for (diameter, gear_ratio) in [(43.2, 1.0), (56.0, 0.6)] {
        let (left_wheel_diameter, right_wheel_diameter) = (diameter, diameter);
        let tour = crossing(&Robot {
            left_wheel_diameter,
            right_wheel_diameter,
            gear_ratio,
            ..robot("sonar", HARD)
        });
        let mut setup = tour.setup(&Conditions::of(HARD), 1);
        setup.world.obstacles =
            block("POLYGON ((1400 300, 1500 300, 1500 800, 1400 800, 1400 300))");
        assert_eq!(tour.drive(setup).0.cause, Some(RunCause::Struck), "{diameter} mm");
    }
}

#[test]
#[ignore = "needs the firmware"]
fn an_end_that_no_wall_can_check_is_only_counted() {
    let (robot, corridor) =
        (robot("sonar", HARD), Map::from_json(&HALL.replace("2600", "6000")).unwrap());
    let (planner, trip) = (Planner::new(&corridor, 140.0).unwrap(), crossing(&robot).trip);
    let tour = Tour { route: planner.plan(&trip, &robot).unwrap(), planner, robot, trip };
    let report = tour.drive(tour.setup(&Conditions::of(HARD), 1)).0;
    assert!(report.status == RunStatus::Arrived && report.is_counted, "{report:?}");
    assert!(matches!(report.cause, Some(RunCause::Unchecked(900..=1600))), "{report:?}");
}

#[test]
#[ignore = "needs the firmware"]
fn no_weight_or_carpet_passes_for_a_collision() {
    let (robot, route) = (Robot::default(), script("drive 700\nturn 90\ndrive -900\ndrive 1200"));
    for (time_constant_ms, friction_ncm, battery_mv) in
        [(200.0, 5.0, 9000), (200.0, 1.0, 6800), (110.0, 8.0, 7200), (30.0, 4.0, 8000)]
    {
        let mut setup = Setup { battery_mv, ..setup(&robot) };
        (setup.chassis.time_constant_ms, setup.chassis.friction_ncm) =
            (time_constant_ms, friction_ncm);
        (setup.chassis.surface, setup.chassis.backlash_deg) =
            (Surface::of(RobotErrors::CARPET), 4.0);
        let report = run(&mut boot(setup).1, &route, &robot).unwrap();
        assert_eq!(report.status, RunStatus::Arrived, "{time_constant_ms} ms, {friction_ncm} N cm");
        assert!(report.is_counted && report.end_doubt > Some(30.0));
    }
}

#[test]
#[ignore = "needs the firmware"]
fn a_sensor_that_fails_is_named() {
    let tour = crossing(&robot("sonar", HARD));
    let usual = tour.setup(&Conditions::of(HARD), 1);
    let mut unplugged = usual.clone();
    unplugged.world.sonars.clear();
    let (emulator, mut brick) = boot(unplugged);
    let error = run(&mut brick, tour.script(), &tour.robot).unwrap_err();
    assert!(error.to_string().contains("sonar on port 4") && !has_moved(&emulator), "{error}");
    let finding = |brick: &mut Brick| brick.examine(&tour.robot).pop().unwrap().finding;
    assert!(finding(&mut brick).contains("does not answer"));
    let reading = finding(&mut boot(usual.clone()).1);
    assert!((42..=48).any(|cm| reading.ends_with(&format!("reads {cm} cm"))), "{reading}");

    let mut deaf = usual.clone();
    deaf.world.map = None;
    let (report, emulator) = tour.drive(deaf);
    assert_eq!((report.status, report.cause), (RunStatus::Lost, Some(RunCause::Deaf)));
    assert_near(emulator.true_pose(), tour.route.start(), 25.0);

    let mut pulled = usual;
    pulled.faults.unplug_sonar_at = Some(6000);
    assert_eq!(tour.drive(pulled).0.cause, Some(RunCause::SonarGone));
}

#[test]
#[ignore = "needs the firmware"]
fn a_repeat_drive_is_moving_within_three_seconds() {
    let tour = crossing(&robot("sonar", HARD));
    let (emulator, mut brick) = boot(tour.setup(&Conditions::of(HARD), 1));
    run(&mut brick, &script("arrive 100"), &tour.robot).unwrap();
    drop(brick);
    idle(&emulator, 2000);
    let asked = emulator.bench().machine.time_ms();
    run(&mut emulator.connect(), tour.script(), &tour.robot).unwrap();
    let delay = emulator.bench().first_motion_ms.unwrap() - asked;
    println!("moving after {delay} ms of the brick's time");
    assert!(delay < 3000, "{delay}");
}
