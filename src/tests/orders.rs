//! The best order of stops that have steps, against planning the trip in every order.

use fastrand::Rng;

use crate::geometry::Point;
use crate::map::Map;
use crate::motion::Command::{Drive, Turn};
use crate::planner::Planner;
use crate::robot::Robot;
use crate::trip::{Objective, Route, Trip, Visit};

const HALL: &str = r#"{"units": "mm", "boundary": [[0,0],[6000,0],[6000,2000],[0,2000]]}"#;

fn planner(obstacles: &str) -> Planner {
    let text = HALL.replace('}', &format!(r#", "obstacles": [{obstacles}]}}"#));
    Planner::new(&Map::from_json(&text).unwrap(), 140.0).unwrap()
}

fn cost(trip: &Trip, route: &Route) -> f64 {
    match trip.objective {
        Objective::Fastest => route.seconds().unwrap(),
        _ => route.path().length(),
    }
}

/// The least cost of the orders that begin with `order`; none if none can be driven.
fn least_of_all(planner: &Planner, trip: &Trip, order: &[usize]) -> Option<f64> {
    let count = trip.stops.len();
    if order.len() < count {
        let rest = (0..count).filter(|stop| !order.contains(stop));
        let costs = rest.filter_map(|stop| least_of_all(planner, trip, &[order, &[stop]].concat()));
        return costs.reduce(f64::min);
    }
    if trip.keep_last && order[count - 1] != count - 1 {
        return None;
    }
    let fixed = Trip {
        stops: order.iter().map(|&stop| trip.stops[stop]).collect(),
        visits: order.iter().map(|&stop| trip.visits[stop].clone()).collect(),
        best_order: false,
        ..trip.clone()
    };
    planner.plan(&fixed, &Robot::default()).ok().map(|route| cost(trip, &route))
}

/// A coarse grid makes stops coincide, and puts some in the margin. Some steps lead into walls.
fn random_trip(random: &mut Rng, count: usize) -> Trip {
    let mut trip = Trip {
        stops: Vec::new(),
        best_order: true,
        ..Trip::new(Point::new(500.0, 1000.0), Point::default())
    };
    let has_steps = random.u8(..5) > 0;
    for _ in 0..count {
        let (x, y) = ([500.0, 1500.0, 2300.0, 4000.0, 5000.0], [120.0, 1000.0, 1500.0]);
        trip.stops.push(Point::new(random.choice(x).unwrap(), random.choice(y).unwrap()));
        let steps = match random.u8(..6) {
            _ if !has_steps => vec![],
            0 => vec![Drive(random.choice([-400.0, 380.0, 800.0, 2500.0]).unwrap())],
            1 => vec![Drive(300.0), Turn(90.0), Drive(200.0)],
            2 => vec![Drive(300.0), Drive(-300.0)],
            3 => vec![Turn(135.0)],
            _ => vec![],
        };
        let heading = random.choice([None, None, Some(0.0), Some(90.0)]).unwrap();
        trip.visits.push(Visit::new(heading, steps));
    }
    (trip.come_home, trip.keep_last) = (random.bool(), random.u8(..4) == 0);
    trip.use_margin = true;
    trip.end_heading = random.bool().then_some(180.0);
    trip
}

#[test]
fn the_best_order_is_the_best_of_all_and_is_found_if_any_can_be_driven() {
    let (planner, mut planned) = (planner(r#"{"rect": [3000, 0, 300, 1200]}"#), 0);
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let mut trip = random_trip(&mut random, 2 + seed as usize % 3);
        if seed % 4 == 0 {
            trip.objective = Objective::Fastest;
        }
        match (planner.plan(&trip, &Robot::default()), least_of_all(&planner, &trip, &[])) {
            (Ok(route), Some(least)) => {
                assert_eq!(route.order_is_optimal(), Some(true), "seed {seed}");
                let cost = cost(&trip, &route);
                assert!((cost - least).abs() <= 1e-6 * least, "seed {seed}: {cost}, {least}");
                planned += 1;
            }
            (Err(_), None) => {}
            (route, least) => panic!("seed {seed}: {:?}, but {least:?}", route.err()),
        }
    }
    assert!(planned > 80, "{planned}");
}

/// The first stop's step crosses the hall, so the others are best taken on each side of it.
fn ferry(more_stops: usize) -> Trip {
    let mut trip = Trip::new(Point::new(400.0, 400.0), Point::new(1000.0, 400.0));
    trip.visits = vec![Visit::new(Some(0.0), vec![Drive(4000.0)])];
    trip.stops.push(Point::new(1500.0, 1000.0));
    trip.stops.extend((0..more_stops).map(|k| Point::new(5200.0, 1000.0 + 40.0 * k as f64)));
    Trip { best_order: true, ..trip }
}

#[test]
fn a_long_step_is_counted_with_few_stops_and_with_many() {
    let through_the_first =
        1100f64.hypot(600.0) + 500f64.hypot(600.0) + 4000.0 + 200f64.hypot(600.0);
    for (more_stops, is_optimal) in [(1, true), (11, true), (20, false)] {
        let route = planner("").plan(&ferry(more_stops), &Robot::default()).unwrap();
        let least = through_the_first + 40.0 * (more_stops - 1) as f64;
        assert!((route.path().length() - least).abs() < 1e-6, "{:?}", route.order());
        assert_eq!(route.order_is_optimal(), Some(is_optimal));
    }
}

#[test]
fn an_order_that_is_too_much_work_to_prove_is_not_called_optimal() {
    let mut random = Rng::with_seed(1);
    let mut trip = ferry(0);
    trip.stops = (0..12)
        .map(|_| Point::new(1000.0 + 4000.0 * random.f64(), 600.0 + 800.0 * random.f64()))
        .collect();
    trip.visits = vec![Visit::new(None, vec![Drive(300.0)]); 12];
    let route = planner("").plan(&trip, &Robot::default()).unwrap();
    assert_eq!((route.order().len(), route.order_is_optimal()), (12, Some(false)));
}
