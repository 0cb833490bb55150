//! The sonars' modes, and the telemetry of their readings.

use super::*;
use crate::emulator::SonarMode;
use crate::follower::{Progress, RunStatus, Telemetry};
use crate::geometry::Point;
use crate::map::Map;
use crate::planner::Planner;
use crate::robot::Sonar;
use crate::trip::{Objective, Trip};

const HALL: &str = r#"{"units": "mm", "boundary": [[0, 0], [2400, 0], [2400, 1400], [0, 1400]]}"#;
const START: Pose = Pose::new(500.0, 500.0, 0.0);
const GOAL: Point = Point::new(1900.0, 500.0);

fn drive(robot: &Robot, sonar_mode: SonarMode) -> (Vec<Telemetry>, Emulator) {
    let map = Map::from_json(HALL).unwrap();
    let trip = Trip { objective: Objective::Reliable, ..Trip::new(START.position(), GOAL) };
    let route = Planner::new(&map, 140.0).unwrap().plan(&trip, robot).unwrap();
    let mut setup = Setup::in_room(robot, &map, START, 2);
    setup.world.sonar_mode = sonar_mode;
    let ((emulator, mut brick), mut telemetry) = (boot(setup), Vec::new());
    let report = brick.run(
        route.script().unwrap(),
        robot,
        &RunOptions::default(),
        &AtomicBool::new(false),
        |progress| {
            if let Progress::Telemetry(measured) = progress {
                telemetry.push(measured);
            }
        },
    );
    assert_eq!(report.unwrap().status, RunStatus::Arrived);
    assert!(emulator.true_pose().position().distance(GOAL) < 40.0);
    (telemetry, emulator)
}

/// The time and the range of each reading on `port`.
fn readings(telemetry: &[Telemetry], wanted: u8) -> Vec<(f64, Option<f64>)> {
    let reading = |measured: &Telemetry| match *measured {
        Telemetry::Reading { seconds, port, range, .. } if port == wanted => Some((seconds, range)),
        _ => None,
    };
    telemetry.iter().filter_map(reading).collect()
}

#[test]
#[ignore = "needs the firmware"]
fn a_sonar_that_was_left_idle_is_woken_and_every_reading_reaches_the_computer() {
    let robot = Robot::load("sonar-front").unwrap();
    for mode in [SonarMode::SingleShot, SonarMode::Off] {
        let (telemetry, _) = drive(&robot, mode);
        let readings = readings(&telemetry, 4);
        assert!(!telemetry.iter().any(|measured| matches!(measured, Telemetry::Gap { .. })));
        assert!(
            readings.windows(2).all(|pair| (0.0..0.5).contains(&(pair[1].0 - pair[0].0))),
            "{readings:?}"
        );
        let ranges: std::collections::BTreeSet<u32> =
            readings.iter().filter_map(|reading| Some(reading.1? as u32)).collect();
        assert!(ranges.len() > 30, "{ranges:?}");
        let Some(Telemetry::Estimate { estimate, .. }) = telemetry.last() else {
            panic!("{:?}", telemetry.last())
        };
        assert!((10.0..80.0).contains(&estimate.radius_95()));

        let mut setup = Setup::in_room(
            &robot,
            &Map::from_json(HALL).unwrap(),
            Pose::new(1900.0, 500.0, 0.0),
            2,
        );
        setup.world.sonar_mode = mode;
        let (emulator, mut brick) = boot(setup);
        emulator.bench().machine.chassis.place(Pose::new(1500.0, 500.0, 0.0));
        assert!((brick.sonar_range(4).unwrap().unwrap() - 840.0).abs() < 40.0);
    }
}

#[test]
#[ignore = "needs the firmware"]
fn two_sonars_take_turns() {
    let sonars = vec![Sonar::new(4, 0.0, -50.0, -90.0), Sonar::new(3, 60.0, 0.0, 0.0)];
    let (telemetry, emulator) = drive(&Robot { sonars, ..Robot::default() }, SonarMode::Continuous);
    assert!([3, 4].into_iter().all(|port| readings(&telemetry, port).len() > 30));
    let bench = emulator.bench();
    let first = bench.first_motion_ms.unwrap();
    let driving = first..first + (1000.0 * readings(&telemetry, 4).last().unwrap().0) as u64 - 100;
    assert!(!bench.machine.ping_overlaps_ms().iter().any(|at| driving.contains(at)));
}
