//! The decisions of a recovery, with no brick. Scans come from the simulated world.

use super::gave_up::GaveUp;
use super::obstacle::EXTENTS;
use super::recovery::{Action, Event, MAX_REPLANS, Recovery};
use super::room::Room;
use super::{CheckedRun, detour};
use crate::follower::{RunCause, RunReport, RunStatus};
use crate::geometry::{Bounds, Point, Polygon, Pose, shortest_turn};
use crate::localization::{PoseEstimate, Scan, ScanReading};
use crate::map::Map;
use crate::motion::{Command, Primitive};
use crate::robot::Robot;
use crate::trip::Trip;
use crate::world::{Acoustics, Sensor, Things, TrueWorld};

const HALL: &str = r#"{"units": "mm", "boundary": [[0, 0], [3000, 0], [3000, 1800], [0, 1800]]}"#;
const HERE: Pose = Pose::new(1000.0, 700.0, 0.0);

fn room(preset: &str) -> Room {
    Room::new(&Map::from_json(HALL).unwrap(), Robot::load(preset).unwrap(), None).unwrap()
}

fn near(pose: Pose) -> PoseEstimate {
    PoseEstimate::exact(pose).inflated(20.0, 0.03)
}

fn ended(status: RunStatus, cause: Option<RunCause>, is_counted: bool) -> Event {
    let report = RunReport {
        cause,
        is_counted,
        ..RunReport::unmoved(status).with_estimate(Some(near(HERE)))
    };
    Event::RouteEnded {
        report: Box::new(report),
        during: Primitive::Straight { mm: 2000.0 },
        is_in_step: false,
    }
}

fn heard(mm: i32) -> Event {
    ended(RunStatus::Obstructed, Some(RunCause::Heard(mm)), false)
}

fn a_box_at(x: f64, y: f64) -> Vec<Polygon> {
    vec![Polygon::new(Bounds::at(Point::new(x, y)).padded(150.0).ring(), Vec::new())]
}

/// A whole turn of a robot that truly stands at `truth`.
fn scanned(
    recovery: &Recovery,
    room: &Room,
    truth: Pose,
    obstacles: Vec<Polygon>,
    seed: u64,
) -> Event {
    let world = TrueWorld::new(
        room.planner.free_space(),
        None,
        1.0,
        &Things { obstacles, ..Things::default() },
    );
    let (sonar, mut readings) = (room.robot.sonars[0], Vec::new());
    let mut sensor = Sensor::new(sonar, Acoustics::real(), seed);
    for turn in (0..80).map(|step| 4.5 * f64::from(step)) {
        let cm = sensor.measure(&world, Pose { heading: truth.heading + turn, ..truth });
        readings.push(ScanReading {
            sonar,
            turn,
            range: (cm != 255).then(|| 10.0 * f64::from(cm)),
        });
    }
    Event::Scanned(recovery.here.unwrap(), Scan { readings, is_whole_turn: true })
}

#[test]
fn only_an_obstacle_is_recovered_from() {
    let room = room("scout");
    for (status, cause, is_counted) in [
        (RunStatus::Arrived, None, false),
        (RunStatus::Stopped, None, false),
        (RunStatus::Stalled, None, false),
        (RunStatus::LinkLost, None, false),
        (RunStatus::Lost, Some(RunCause::SonarGone), false),
        (RunStatus::Bumped, Some(RunCause::Struck), true),
    ] {
        assert_eq!(
            Recovery::new(&room, true).next(ended(status, cause, is_counted)),
            Action::Finish
        );
    }
    let Event::RouteEnded { report, during, .. } = heard(300) else { unreachable!() };
    let in_step = Event::RouteEnded { report, during, is_in_step: true };
    assert_eq!(Recovery::new(&room, true).next(in_step), Action::GiveUp(GaveUp::InStep));
}

#[test]
fn a_bump_is_backed_off_from_and_put_on_the_map() {
    let room = room("bumper");
    let mut recovery = Recovery::new(&room, false);
    let back = Command::Drive(-160.0);
    assert_eq!(recovery.next(ended(RunStatus::Bumped, None, false)), Action::Move(back));
    let moved = recovery.here.unwrap().dead_reckoned(&[back], &room.robot);
    assert_eq!(recovery.next(Event::Moved(moved)), Action::Replan);
    let face = HERE.x + room.robot.bar.unwrap().ahead;
    assert!(recovery.detected[0].points.iter().all(|at| (at.x - face).abs() < 15.0));
    assert_eq!(
        recovery.next(Event::NoDetour(GaveUp::NoWayRound)),
        Action::GiveUp(GaveUp::NoWayRound)
    );
}

#[test]
fn what_closes_the_only_way_is_given_time_to_move_once() {
    let room = room("scout");
    for stays in [true, false] {
        let mut recovery = Recovery::new(&room, true);
        assert_eq!(recovery.next(heard(310)), Action::Scan { ahead: 0.0 });
        assert_eq!(
            recovery.next(scanned(&recovery, &room, HERE, a_box_at(1500.0, 700.0), 1)),
            Action::Replan
        );
        let points = &recovery.detected[0].points;
        assert!(
            points.iter().all(|at| (at.x - 1350.0).abs() < 70.0 && (at.y - 700.0).abs() < 220.0),
            "{points:?}"
        );
        assert!(matches!(
            recovery.next(Event::NoDetour(GaveUp::NoWayRound)),
            Action::Move(Command::Wait(_))
        ));
        assert!(matches!(recovery.next(Event::Moved(recovery.here.unwrap())), Action::Scan { .. }));
        let obstacles = if stays { a_box_at(1500.0, 700.0) } else { Vec::new() };
        assert_eq!(recovery.next(scanned(&recovery, &room, HERE, obstacles, 2)), Action::Replan);
        assert_eq!(recovery.detected.len(), usize::from(stays));
        assert!(matches!(recovery.next(Event::NoDetour(GaveUp::NoWayRound)), Action::GiveUp(_)));
    }
}

#[test]
fn a_wall_that_is_nearer_than_believed_moves_the_estimate_and_is_no_obstacle() {
    let room = room("scout");
    let (believed, truth) = (Pose::new(2550.0, 500.0, 0.0), Pose::new(2650.0, 470.0, 3.0));
    for seed in 0..5 {
        let mut recovery = Recovery::new(&room, true);
        let report = RunReport {
            cause: Some(RunCause::Heard(310)),
            ..RunReport::unmoved(RunStatus::Obstructed)
        };
        let report = Box::new(report.with_estimate(Some(near(believed))));
        recovery.next(Event::RouteEnded { report, during: Primitive::Rest, is_in_step: false });
        assert_eq!(
            recovery.next(scanned(&recovery, &room, truth, Vec::new(), seed)),
            Action::Replan
        );
        assert_eq!(recovery.detected, []);
        let here = recovery.here.unwrap();
        let miss = here.pose().position().distance(truth.position());
        assert!(miss < 60.0 && miss < here.radius_95(), "{seed}: {miss} mm, {here:?}");
    }
}

#[test]
fn after_a_pivot_the_scan_finds_the_heading_or_the_robot_is_lost() {
    let room = room("sonar");
    for (seed, pivot) in (0..).zip([-40.0, -15.0, 0.0, 25.0, 45.0]) {
        let mut recovery = Recovery::new(&room, true);
        let Action::Move(back) =
            recovery.next(ended(RunStatus::Lost, Some(RunCause::Struck), false))
        else {
            panic!()
        };
        let truth = Pose::new(920.0, 690.0, pivot).after(back);
        recovery.next(Event::Moved(recovery.here.unwrap().dead_reckoned(&[back], &room.robot)));
        assert_eq!(
            recovery.next(scanned(&recovery, &room, truth, Vec::new(), seed)),
            Action::Replan
        );
        let here = recovery.here.unwrap();
        assert!(shortest_turn(here.pose().heading - pivot).abs() < 10.0, "{pivot}: {here:?}");
        assert!(
            here.pose().position().distance(truth.position()) < here.radius_95(),
            "{pivot}: {here:?}"
        );
    }
    let out_of_earshot =
        r#"{"units": "mm", "boundary": [[-9000, -9000], [9000, -9000], [0, 9000]]}"#;
    let plain = Room::new(&Map::from_json(out_of_earshot).unwrap(), room.robot, None).unwrap();
    let mut recovery = Recovery::new(&plain, true);
    recovery.next(ended(RunStatus::Lost, Some(RunCause::Struck), false));
    recovery.next(Event::Moved(recovery.here.unwrap()));
    assert_eq!(
        recovery.next(scanned(&recovery, &plain, HERE, Vec::new(), 0)),
        Action::GiveUp(GaveUp::Unlocated)
    );
    assert_eq!(recovery.here, None);
}

#[test]
fn a_thing_that_is_met_again_grows_and_the_robot_gives_up_in_the_end() {
    let room = room("bumper");
    let mut recovery = Recovery::new(&room, false);
    let mut widths = Vec::new();
    for replans in 0..=MAX_REPLANS {
        recovery.replans = replans;
        recovery.next(ended(RunStatus::Bumped, None, false));
        let expected = if replans < MAX_REPLANS {
            Action::Replan
        } else {
            Action::GiveUp(GaveUp::TooManyReplans)
        };
        assert_eq!(recovery.next(Event::Moved(near(HERE))), expected);
        let [only] = &recovery.detected[..] else { panic!("{:?}", recovery.detected) };
        let outline = only.outline(EXTENTS[0], 1.0).shape.polygons(None).remove(0);
        widths.push(Bounds::of(outline.points()).unwrap().max.y);
    }
    assert!(widths.is_sorted_by(|a, b| a < b), "{widths:?}");
}

#[test]
fn a_detour_keeps_clear_of_the_thing_and_a_covered_stop_is_named() {
    let room = room("bumper");
    let mut recovery = Recovery::new(&room, false);
    recovery.next(ended(RunStatus::Bumped, None, false));
    let here = near(Pose::new(830.0, 700.0, 0.0));
    recovery.next(Event::Moved(here));
    let detour = |stops: &[(f64, f64)]| {
        let stops = stops.iter().map(|&(x, y)| Point::new(x, y)).collect();
        let trip = Trip { stops, ..Trip::new(Point::new(400.0, 700.0), Point::default()) };
        let itinerary =
            CheckedRun::plan(room.map(), &room.robot, &trip).unwrap().itinerary_after(0).unwrap();
        detour::plan_detour(&room, &recovery.detected, &itinerary, here)
    };
    let route = detour(&[(2600.0, 700.0)]).ok().unwrap().plan.route;
    let passes = |&at: &Point| {
        crate::geometry::legs(route.path().points())
            .all(|leg| leg.distance_to_point(at) > room.robot.radius)
    };
    assert!(route.path().points().len() > 2 && recovery.detected[0].points.iter().all(passes));
    assert_eq!(
        detour(&[(400.0, 1400.0), (1150.0, 700.0)]).err(),
        Some(GaveUp::Covered { stop: Some(1) })
    );
}
