//! Reliable routes in the simulator, where the world is worse than the profile says.

use super::tours::{Fate, ROOMS, Tour, bare, robot, rough};
use crate::map::{Map, Shape};
use crate::robot::{Bar, Robot, RobotErrors, Sonar};
use crate::simulation::Conditions;
use crate::trip::Objective;
use crate::world::Acoustics;

const HARD: RobotErrors = bare(RobotErrors::HARD_FLOOR);

/// The shares that touch, that are lost, and that claim to arrive while 100 mm off.
fn shares(fates: &[Fate]) -> [f64; 3] {
    let tests: [fn(&Fate) -> bool; 3] =
        [|f| f.touched, |f| !f.touched && !f.arrived, |f| f.arrived && f.miss > 100.0];
    tests.map(|is| fates.iter().filter(|fate| is(fate)).count() as f64 / fates.len() as f64)
}

/// Each with the room as it then is.
fn hardships(map: &Map) -> Vec<(&'static str, Conditions, Map)> {
    let usual = rough(HARD);
    let hearing = |acoustics| Conditions { acoustics, ..usual };
    let placed = |start_error, heading_error| Conditions {
        errors: RobotErrors { start_error, heading_error, ..usual.errors },
        ..usual
    };
    let slipping =
        RobotErrors { slip: 2.0 * HARD.slip, track_error: 2.0 * HARD.track_error, ..usual.errors };
    let mut draped = map.clone();
    draped
        .obstacles
        .iter_mut()
        .step_by(3)
        .for_each(|obstacle| obstacle.soft |= !matches!(obstacle.shape, Shape::Wall { .. }));
    vec![
        (
            "a sonar twice as noisy",
            hearing(Acoustics { noise: 2.0, ..Acoustics::real() }),
            map.clone(),
        ),
        (
            "a narrow beam of ±7.5°",
            hearing(Acoustics { half_beam_deg: 7.5, ..Acoustics::default() }),
            map.clone(),
        ),
        ("a floor that slips twice as much", Conditions { errors: slipping, ..usual }, map.clone()),
        ("wheels 1% apart", Conditions { wheel_mismatch: 1.0, ..usual }, map.clone()),
        ("a third of the furniture soft, unmarked", usual, draped),
        ("put down 100 mm and 8° off", placed(100.0, 8.0), map.clone()),
    ]
}

#[test]
#[ignore = "takes minutes"]
fn slow_hardship_table() {
    println!("| Hardship | Robot | Touch | Lost | Arrives 100 mm off | Time, of the plan's |");
    for preset in ["sonar", "sonar-front"] {
        let tours = ROOMS.map(|room| Tour::reliable(room, &robot(preset, HARD)));
        for (index, (name, ..)) in hardships(&Map::default()).into_iter().enumerate() {
            let runs = |tour: &Tour| {
                let (_, conditions, map) = hardships(tour.planner.map()).swap_remove(index);
                let planned = tour.route.seconds().unwrap();
                tour.simulated_in(&map, &conditions, 200)
                    .into_iter()
                    .map(move |fate| Fate { seconds: fate.seconds / planned, ..fate })
            };
            let fates: Vec<Fate> = tours.iter().flat_map(runs).collect();
            let times: Vec<f64> =
                fates.iter().filter(|fate| fate.arrived).map(|fate| fate.seconds).collect();
            let [touch, lost, lying] = shares(&fates).map(|share| 100.0 * share);
            println!(
                "| {name} | {preset} | {touch:.1}% | {lost:.1}% | {lying:.1}% | {:.2}× |",
                times.iter().sum::<f64>() / times.len() as f64
            );
            assert!(lying < 0.5, "{name}");
        }
    }
}

#[test]
fn a_worse_world_slows_or_stops_the_robot_but_does_not_fool_it() {
    let tour = Tour::reliable("living-room", &robot("sonar", HARD));
    for (name, conditions, map) in hardships(tour.planner.map()) {
        let [touch, _, lying] = shares(&tour.simulated_in(&map, &conditions, 60));
        assert!(
            lying == 0.0 && (touch < 0.15 || name.starts_with("put down")),
            "{name}: {touch}, {lying}"
        );
    }
}

#[test]
fn other_mounts_and_wheels_arrive_too() {
    let base = robot("nxt2", HARD);
    let (left, back) = (Sonar::new(1, 30.0, 60.0, 90.0), Sonar::new(2, -70.0, 10.0, 180.0));
    for robot in [
        Robot { sonars: vec![left], ..base.clone() },
        Robot { sonars: vec![back, left], ..base.clone() },
        Robot { sonars: vec![Sonar::new(3, 50.0, -40.0, -45.0)], ..base.clone() },
        Robot { bar: Some(Bar::new(-100.0, 110.0)), ..base.clone() },
    ] {
        let tour = Tour::new(&Map::example("slalom").unwrap(), &robot, Objective::Reliable, 1);
        let fates = tour.simulated(&Conditions::of(HARD), 60);
        let good = fates.iter().filter(|fate| fate.arrived && fate.miss < 40.0).count();
        assert!(good >= 57, "{robot:?}: {good}");
    }
}

#[test]
fn across_a_wide_hall_the_route_follows_a_wall_first_and_is_seldom_lost() {
    let hall =
        Map::from_json(r#"{"units": "mm", "boundary": [[0,0],[15000,0],[15000,10000],[0,10000]]}"#)
            .unwrap();
    let (planner, robot) =
        (crate::planner::Planner::new(&hall, 140.0).unwrap(), Robot::load("sonar").unwrap());
    let [start, goal] =
        [(12_000.0, 9400.0), (4600.0, 3100.0)].map(|(x, y)| crate::geometry::Point::new(x, y));
    let trip =
        crate::trip::Trip { objective: Objective::Reliable, ..crate::trip::Trip::new(start, goal) };
    let route = planner.plan(&trip, &robot).unwrap();
    assert!(route.lost_rate().unwrap() <= 0.03, "{:?}", route.lost_rate());
    assert!(route.path().points()[1].y > 9000.0, "{:?}", route.path());
}
