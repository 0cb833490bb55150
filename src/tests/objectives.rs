//! The fastest and the safest route, against brute force and in rooms built to tell them apart.

use proptest::prelude::*;

use crate::geometry::{Arcs, Point, Segment, legs};
use crate::map::Map;
use crate::map::testing::{any_grid_map, half_step_point, scanned_clearance, seeded};
use crate::motion::Command;
use crate::path::{MedialAxis, RouteError};
use crate::planner::Planner;
use crate::robot::Robot;
use crate::trip::stations::Stations;
use crate::trip::timing::{Timing, direction};
use crate::trip::{Objective, Route, Trip, fastest};

/// Bellman and Ford over every pair of points that see each other.
fn least_seconds(planner: &Planner, points: &[Point], timing: Timing) -> f64 {
    let space = planner.centre_space();
    let pairs = (0..points.len()).flat_map(|from| (1..points.len()).map(move |to| (from, to)));
    let leg = |(from, to): (usize, usize)| Segment::new(points[from], points[to]);
    let edges: Vec<_> =
        pairs.filter(|&pair| leg(pair).length() > 0.0 && space.is_clear(leg(pair), 0.0)).collect();
    let heading = |edge: usize| Some(direction(leg(edges[edge]).from, leg(edges[edge]).to));
    let drive = |edge: usize| timing.drive(leg(edges[edge]).from, leg(edges[edge]).to);
    let first = |edge: usize| {
        if edges[edge].0 == 0 {
            timing.turn(timing.heading, heading(edge)) + drive(edge)
        } else {
            f64::INFINITY
        }
    };
    let mut seconds: Vec<f64> = (0..edges.len()).map(first).collect();
    loop {
        let before = seconds.clone();
        for (a, b) in (0..edges.len())
            .flat_map(|a| (0..edges.len()).map(move |b| (a, b)))
            .filter(|&(a, b)| edges[a].1 == edges[b].0)
        {
            seconds[b] =
                seconds[b].min(seconds[a] + timing.turn(heading(a), heading(b)) + drive(b));
        }
        if seconds == before {
            let last = (0..edges.len()).filter(|&edge| edges[edge].1 == 1);
            return last
                .map(|edge| seconds[edge] + timing.turn(heading(edge), timing.end_heading))
                .fold(f64::INFINITY, f64::min);
        }
    }
}

/// By bisection, the radius of the largest disc that makes the trip.
fn widest_disc(planner: &Planner, from: Point, to: Point) -> f64 {
    let (mut low, mut high) = (0.0, 16.0);
    for _ in 0..16 {
        let middle = f64::midpoint(low, high);
        let passes =
            planner.paths().resized(middle, Arcs::Fine).unwrap().shortest(from, to).is_ok();
        *(if passes { &mut low } else { &mut high }) = middle;
    }
    low
}

fn route(
    planner: &Planner,
    objective: Objective,
    from: Point,
    to: Point,
    robot: &Robot,
) -> Result<Route, RouteError> {
    planner.plan(&Trip { objective, ..Trip::new(from, to) }, robot)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_search_finds_the_fastest_chain_of_stations(
        map in any_grid_map(), from in half_step_point(), to in half_step_point(), heading in 0..8, end in prop::option::of(0..8)
    ) {
        let (planner, robot) = (Planner::new(&map, 0.0).unwrap(), Robot { turn_speed: 15.0, ..Robot::default() });
        let (mesh, degrees) = (planner.centre_space().mesh(), |eighths: i32| f64::from(eighths) * 45.0);
        // The oracle knows points only, and could not tell the angles at a pinch apart.
        let pinched = mesh.points().iter().enumerate().any(|(at, point)| mesh.points()[..at].contains(point));
        if pinched || from == to || planner.shortest(from, to).is_err() {
            return Ok(());
        }
        let timing = Timing { robot: &robot, mm: 300.0, heading: Some(degrees(heading)), end_heading: end.map(degrees) };
        let ends = [from, to].map(|end| planner.paths().enter(end).unwrap());
        let stations = Stations::new(mesh);
        let found = fastest::search(mesh, &stations, [&ends[0], &ends[1]], timing, [f64::INFINITY; 2]).unwrap();
        let expected = least_seconds(&planner, &[&[ends[0].point, ends[1].point], stations.points()].concat(), timing);
        prop_assert!((timing.seconds(&found) - expected).abs() < 1e-9, "{:?} against {}", found, expected);
    }

    #[test]
    fn fastest_is_clear_and_never_slower(
        map in any_grid_map(), from in half_step_point(), to in half_step_point(), radius in prop::sample::select(vec![0.0, 0.14, 0.25])
    ) {
        let (planner, robot) = (Planner::new(&map, radius).unwrap(), Robot::default());
        let Ok(shortest) = route(&planner, Objective::Shortest, from, to, &robot) else { return Ok(()) };
        let fastest = route(&planner, Objective::Fastest, from, to, &robot).unwrap();
        prop_assert!(fastest.seconds() <= shortest.seconds());
        prop_assert!(scanned_clearance(&map, fastest.path().points()) >= radius);
        prop_assert!(fastest.path().length() >= Planner::new(&map, 0.0).unwrap().shortest(from, to).unwrap().length() - 1e-9);
    }

    #[test]
    fn safest_is_within_two_percent_of_the_widest_disc(map in any_grid_map(), from in half_step_point(), to in half_step_point()) {
        let planner = Planner::new(&map, 0.05).unwrap();
        let Ok(safest) = route(&planner, Objective::Safest, from, to, &Robot::default()) else { return Ok(()) };
        let points = safest.path().points();
        prop_assert_eq!([points[0], points[points.len() - 1]], [from, to]);
        let (found, widest) = (scanned_clearance(&map, points), widest_disc(&planner, from, to));
        prop_assert!(found >= 0.05 && found >= 0.98 * widest, "{} of {}", found, widest);
    }

    #[test]
    fn points_of_the_medial_axis_have_two_nearest_walls(map in any_grid_map()) {
        let planner = Planner::new(&map, 0.0).unwrap();
        let space = planner.free_space();
        if space.is_open() {
            return Ok(());
        }
        for [at, _] in MedialAxis::new(space).unwrap().edges().step_by(7) {
            let foot = space.nearest_wall(at).unwrap().nearest_point(at);
            let others = space.edges().map(|wall| wall.nearest_point(at)).filter(|&other| other.distance(foot) > 1e-9);
            let second = others.map(|other| other.distance(at)).fold(f64::INFINITY, f64::min);
            prop_assert!(second <= 1.03 * foot.distance(at) + 0.002, "at {}", at);
        }
    }
}

/// Two rooms, with a door of 400 mm on the straight line and one of 1000 mm about y = 3000.
fn two_doors() -> Planner {
    let walls = r#"{"rect": [3000, 0, 100, 600]}, {"rect": [3000, 1000, 100, 1500]}, {"rect": [3000, 3500, 100, 500]}"#;
    let map = format!(
        r#"{{"units": "mm", "boundary": [[0, 0], [6000, 0], [6000, 4000], [0, 4000]], "obstacles": [{walls}]}}"#
    );
    Planner::new(&Map::from_json(&map).unwrap(), 140.0).unwrap()
}

#[test]
fn safest_takes_the_middle_of_the_wide_door_even_from_beside_a_wall() {
    let planner = two_doors();
    for [from, to] in [
        [[1000.0, 800.0], [5000.0, 800.0]],
        [[150.0, 800.0], [5850.0, 150.0]],
        [[2850.0, 2000.0], [3250.0, 1500.0]],
    ] {
        let route =
            route(&planner, Objective::Safest, from.into(), to.into(), &Robot::default()).unwrap();
        let door = Segment::new(Point::new(3050.0, 0.0), Point::new(3050.0, 4000.0));
        let crossing = legs(route.path().points())
            .find(|leg| leg.distance(door) == 0.0)
            .unwrap()
            .crossing(door);
        assert!((crossing.y - 3000.0).abs() <= 10.0, "{:?}", route.path());
        assert!(route.path().points().len() <= 8, "{:?}", route.path());
    }
}

#[test]
fn safest_goes_straight_where_that_is_as_safe() {
    let route = route(
        &two_doors(),
        Objective::Safest,
        Point::new(800.0, 800.0),
        Point::new(900.0, 3100.0),
        &Robot::default(),
    );
    assert_eq!(route.unwrap().path().points().len(), 2);
}

#[test]
fn a_slow_turner_takes_the_open_lane_and_not_the_slalom() {
    let map = Map::example("slalom").unwrap();
    let [from, to] = [&map.start, &map.goal].map(|end| map.locate(end.as_ref().unwrap()).unwrap());
    let (planner, robot) = (
        Planner::new(&map, 140.0 / map.units.unwrap().millimetres()).unwrap(),
        Robot { turn_speed: 20.0, ..Robot::default() },
    );
    let [shortest, fastest] = [Objective::Shortest, Objective::Fastest]
        .map(|objective| route(&planner, objective, from, to, &robot).unwrap());
    assert!(fastest.path().length() > 1.02 * shortest.path().length());
    assert!(fastest.seconds() < shortest.seconds());
    assert_eq!([fastest, shortest].map(|route| route.path().points().len() > 4), [false, true]);
}

#[test]
fn a_tour_waits_at_each_stop_in_the_best_order_and_parks_at_home() {
    let stops = [[2500.0, 500.0], [500.0, 3500.0], [1500.0, 500.0], [2500.0, 3500.0]]
        .map(Point::from)
        .to_vec();
    let home = Point::new(500.0, 500.0);
    for objective in [Objective::Shortest, Objective::Fastest] {
        let trip = Trip {
            stops: stops.clone(),
            objective,
            best_order: true,
            come_home: true,
            end_heading: Some(0.0),
            pause: 2.0,
            ..Trip::new(home, home)
        };
        let route = two_doors().plan(&trip, &Robot::default()).unwrap();
        assert!(
            [[2, 0, 3, 1], [1, 3, 0, 2]].iter().any(|order| route.order() == order),
            "{:?}",
            route.order()
        );
        assert_eq!((route.path().length(), route.order_is_optimal()), (10_000.0, Some(true)));
        let commands = route.script().unwrap().commands();
        assert_eq!(commands.iter().filter(|&&command| command == Command::Wait(2.0)).count(), 4);
        assert_eq!(
            commands.iter().fold(route.start(), |pose, &command| pose.after(command)).heading,
            0.0
        );
    }
}
