//! Trips with headings, steps, reversing and a kept last stop, against brute force.

use crate::geometry::Point;
use crate::geometry::{Pose, shortest_turn};
use crate::map::Map;
use crate::motion::{Command, Script};
use crate::planner::Planner;
use crate::robot::Robot;
use crate::simulation::Simulator;
use crate::trip::{Objective, Trip, Visit};

fn planner() -> Planner {
    Planner::new(&Map::example("living-room").unwrap(), 140.0).unwrap()
}

/// Some of them in the margin, where the body only just fits.
fn free_points(
    planner: &Planner,
    random: &mut fastrand::Rng,
    least: f64,
) -> impl Iterator<Item = Point> {
    let tried = std::iter::repeat_with(|| {
        Point::new(
            110.0 + 20.0 * f64::from(random.u32(..220)),
            110.0 + 20.0 * f64::from(random.u32(..170)),
        )
    });
    let start = Point::new(400.0, 400.0);
    tried
        .filter(move |&at| {
            planner.free_space().contains(at) && planner.free_space().wall_distance(at) >= least
        })
        .filter(move |&at| {
            planner
                .plan(&Trip { use_margin: true, ..Trip::new(start, at) }, &Robot::default())
                .is_ok()
        })
}

#[test]
fn a_script_reaches_each_stop_as_asked_and_touches_nothing_between() {
    let (planner, mut random) = (planner(), fastrand::Rng::with_seed(1));
    let mut in_margin = 0;
    for case in 0..90 {
        let robot = Robot::load(if case % 15 == 0 { "sonar" } else { "tribot" }).unwrap();
        let points: Vec<Point> = free_points(&planner, &mut random, 110.0).take(4).collect();
        in_margin +=
            points.iter().filter(|&&at| planner.free_space().wall_distance(at) < 140.0).count();
        let mut visit = |at: &Point| {
            let room = planner.free_space().wall_distance(*at) - 110.0;
            let steps = [
                vec![],
                vec![Command::Beep],
                vec![Command::Turn(30.0), Command::Drive(room.min(60.0)), Command::Beep],
            ];
            Visit::new(
                random.bool().then(|| 45.0 * f64::from(random.u8(..8))),
                steps[random.usize(..3)].clone(),
            )
        };
        let trip = Trip {
            stops: points[1..].to_vec(),
            visits: points[1..].iter().map(&mut visit).collect(),
            objective: [
                Objective::Reliable,
                Objective::Shortest,
                Objective::Fastest,
                Objective::Safest,
                Objective::Shortest,
            ][case % 5],
            risk: 0.5,
            reverse: case % 2 == 0,
            come_home: true,
            use_margin: true,
            ..Trip::new(points[0], points[0])
        };
        let route = planner.plan(&trip, &robot).unwrap();
        let script = &Script::parse(&route.script().unwrap().to_string()).unwrap();
        let run = Simulator::new(planner.free_space(), crate::map::Units::Mm, &robot)
            .run(route.start(), script);
        assert!(
            run.collision.is_none() && run.end.position().distance(trip.start) < 1e-6,
            "{case}: {run:?}"
        );
        for ((_, span), (stop, visit)) in route.halts().zip(trip.stops.iter().zip(&trip.visits)) {
            let commands = script.commands();
            let first_step = span.clone().find(|&index| {
                !visit.steps.is_empty() && commands[index..].starts_with(&visit.steps)
            });
            let pose: Pose = route.start().after_all(&commands[..first_step.unwrap_or(span.end)]);
            assert!(first_step.is_some() || visit.steps.is_empty(), "{case}");
            assert!(pose.position().distance(*stop) < 1e-6, "{case}: {pose:?}");
            assert!(
                visit
                    .heading
                    .is_none_or(|heading| shortest_turn(heading - pose.heading).abs() < 1e-6),
                "{case}"
            );
        }
    }
    assert!(in_margin > 10);
}

#[test]
fn reversing_takes_the_least_turning_of_all_ways_to_drive_the_legs() {
    let (planner, robot, mut random) = (planner(), Robot::default(), fastrand::Rng::with_seed(2));
    for _ in 0..40 {
        let points: Vec<Point> = free_points(&planner, &mut random, 150.0).take(3).collect();
        let trip = Trip {
            stops: points[1..].to_vec(),
            reverse: true,
            end_heading: Some(90.0),
            ..Trip::new(points[0], points[0])
        };
        let route = planner.plan(&trip, &robot).unwrap();
        let legs: Vec<_> = crate::geometry::legs(route.path().points()).collect();
        let seconds = |ways: u32| {
            let headings = legs.iter().zip(0..).map(|(leg, bit)| {
                (leg.to - leg.from).angle().to_degrees() + 180.0 * f64::from(ways >> bit & 1)
            });
            let headings: Vec<f64> = [0.0].into_iter().chain(headings).chain([90.0]).collect();
            let turns = headings
                .windows(2)
                .map(|pair| shortest_turn(pair[1] - pair[0]))
                .filter(|turn| turn.abs() > 1e-6);
            turns
                .map(|turn| robot.turn_seconds(turn))
                .chain(legs.iter().map(|leg| robot.drive_seconds(leg.length())))
                .sum::<f64>()
        };
        let least = (0..1 << legs.len()).map(seconds).fold(f64::INFINITY, f64::min);
        assert!((-1e-9..0.05 * legs.len() as f64).contains(&(route.seconds().unwrap() - least)));
    }
}

#[test]
fn a_kept_last_stop_ends_the_best_of_the_orders_that_end_there() {
    let (planner, robot, mut random) = (planner(), Robot::default(), fastrand::Rng::with_seed(3));
    for case in 0..12 {
        let points: Vec<Point> = free_points(&planner, &mut random, 150.0).take(5).collect();
        let plain = Trip { come_home: case % 2 == 0, ..Trip::new(points[0], points[0]) };
        let length = |order: [usize; 4]| {
            planner
                .plan(
                    &Trip { stops: order.map(|index| points[index]).to_vec(), ..plain.clone() },
                    &robot,
                )
                .unwrap()
                .path()
                .length()
        };
        let orders =
            [[1, 2, 3, 4], [1, 3, 2, 4], [2, 1, 3, 4], [2, 3, 1, 4], [3, 1, 2, 4], [3, 2, 1, 4]];
        let least = orders.map(length).into_iter().fold(f64::INFINITY, f64::min);
        let route = planner
            .plan(
                &Trip { stops: points[1..].to_vec(), best_order: true, keep_last: true, ..plain },
                &robot,
            )
            .unwrap();
        // A disc's path may differ a little with its direction.
        assert!(route.order()[3] == 3 && route.path().length() < 1.005 * least, "{case}");
    }
}
