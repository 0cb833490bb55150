use proptest::prelude::*;

use crate::formats::EXAMPLES;
use crate::geometry::Pose;
use crate::geometry::{Arcs, Bounds, Point, Polygon, chain_length, legs};
use crate::map::testing::{
    any_grid_map, half_step_point, scaled, scanned_clearance, seeded, thin_walled_map,
};
use crate::map::{Map, Obstacle, Shape};
use crate::motion::Command;
use crate::path::{Algorithm, Auto, Path, PathFinder, RouteError};
use crate::planner::Planner;
use crate::robot::Robot;
use crate::trip::{Objective, Trip};

fn queries() -> impl Strategy<Value = Vec<(Point, Point)>> {
    let point = || {
        (half_step_point(), prop::sample::select(vec![0.0, 0.0, 0.125]))
            .prop_map(|(at, off)| at + Point::new(off, 2.0 * off))
    };
    prop::collection::vec((point(), point()), 24)
}

fn agree(found: &Result<Path, RouteError>, expected: &Result<Path, RouteError>) -> bool {
    match (found, expected) {
        (Ok(found), Ok(expected)) => {
            (found.length() - expected.length()).abs() <= 1e-12 * expected.length()
        }
        _ => found == expected,
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_algorithm_finds_the_naive_length(map in any_grid_map(), queries in queries(), factor in prop::sample::select(vec![1.0, 0.1])) {
        let planner = Planner::new(&scaled(&map, factor), 0.0).unwrap();
        let prepared = planner.paths().resized(0.0, Arcs::Coarse).unwrap();
        prop_assert!(prepared.prepare());
        for (from, to) in queries.into_iter().map(|(from, to)| (from * factor, to * factor)) {
            let expected = planner.shortest_by(Algorithm::Naive, from, to);
            for found in [planner.shortest_by(Algorithm::Sweep, from, to), planner.shortest(from, to), prepared.shortest(from, to)] {
                prop_assert!(agree(&found, &expected), "{:?} against {:?}", found, expected);
            }
            prop_assert_eq!(planner.reachable(from, to) == Ok(true), expected.is_ok());
            let any = planner.any(from, to);
            prop_assert!(any.as_ref().map_or(0.0, Path::length) >= expected.as_ref().map_or(0.0, Path::length) * (1.0 - 1e-12));
            prop_assert_eq!(any.err(), expected.err());
        }
    }

    /// The oracle knows no thin walls: it plans round boxes that are a millionth as thick as a step.
    #[test]
    fn a_thin_wall_is_the_limit_of_thick_ones(map in thin_walled_map(), queries in queries()) {
        let mut thick = map.clone();
        thick.obstacles.clear();
        for solid in crate::map::testing::solids(&map) {
            let corners = solid.points().flat_map(|at| Bounds::at(at).padded(1e-6).corners());
            let hull = crate::geometry::convex_hull(corners.collect());
            thick.obstacles.push(Obstacle::new(Shape::Polygon(Polygon::new(hull, Vec::new()))));
        }
        let [thin, thick] = [&map, &thick].map(|map| Planner::new(map, 0.0).unwrap());
        let off_grid = Point::new(0.0137, 0.0291);
        for (from, to) in queries.into_iter().map(|(from, to)| (from + off_grid, to + off_grid)) {
            let [found, expected] = [&thin, &thick].map(|planner| planner.shortest(from, to).map(|path| path.length()));
            match (found, expected) {
                (Ok(found), Ok(expected)) => prop_assert!((found - expected).abs() < 1e-4, "{} for {} from {} to {}", found, expected, from, to),
                (found, expected) => prop_assert_eq!(found, expected),
            }
            if let Ok(any) = thin.any(from, to) {
                prop_assert!(legs(any.points()).all(|leg| thick.free_space().is_clear(leg, 0.0)), "{:?}", any);
            }
        }
    }

    #[test]
    fn a_disc_keeps_its_distance_and_its_commands_arrive(map in any_grid_map(), queries in queries(), radius in prop::sample::select(vec![0.1, 0.25, 0.37, 0.5])) {
        let planner = Planner::new(&map, radius).unwrap();
        for (&(from, to), objective) in queries.iter().zip([Objective::Shortest, Objective::Any].into_iter().cycle()) {
            let trip = Trip { objective, heading: 33.0, ..Trip::new(from, to) };
            let Ok(route) = planner.plan(&trip, &Robot::default()) else { continue };
            let points = route.path().points();
            // An end that is exactly one radius from a wall may be left with that less its rounding.
            prop_assert!(scanned_clearance(&map, points) >= radius - 1e-12, "{:?}", points);
            prop_assert!(legs(points).all(|leg| planner.free_space().is_clear(leg, 0.0)));
            let commands = route.script().unwrap().commands();
            prop_assert!(commands.iter().all(|command| !matches!(command, Command::Turn(turn) if turn.abs() > 180.0)));
            let end = commands.iter().fold(Pose::new(from.x * 1e3, from.y * 1e3, 33.0), |pose, &command| pose.after(command));
            prop_assert!(Point::new(end.x, end.y).distance(to * 1e3) < 1e-6);
        }
    }
}

fn planner(obstacles: &str, radius: f64) -> Planner {
    let room = r#""units": "mm", "boundary": [[0, 0], [4000, 0], [4000, 4000], [0, 4000]]"#;
    Planner::new(
        &Map::from_json(&format!(r#"{{{room}, "obstacles": [{obstacles}]}}"#)).unwrap(),
        radius,
    )
    .unwrap()
}

#[test]
fn a_gap_two_percent_wider_than_the_robot_is_passable_at_every_angle() {
    for degrees in 0..90 {
        for (width, passable) in [(204.0, true), (199.9, false)] {
            let corner = Point::new(2000.0, 2000.0)
                + Point::from_angle(f64::from(degrees).to_radians()) * width;
            let boxes =
                format!(r#"{{"rect": [0, 0, 2000, 2000]}}, {{"rect": [{corner}, 3000, 3000]}}"#);
            let found = planner(&boxes, 100.0)
                .shortest(Point::new(500.0, 3500.0), Point::new(3500.0, 500.0));
            assert_eq!(found.is_ok(), passable, "{width} wide at {degrees}°");
        }
    }
}

#[test]
fn a_square_corner_takes_at_most_two_turns_and_is_near_the_true_arc() {
    let (planner, corner) =
        (planner(r#"{"rect": [0, 0, 2000, 2000]}"#, 140.0), Point::new(2000.0, 2000.0));
    let offsets = [140.0, 141.0, 200.0, 400.0, 900.0, 1500.0];
    for (above, beside) in
        offsets.into_iter().flat_map(|above| offsets.map(|beside| (above, beside)))
    {
        let (from, to) = (Point::new(300.0, 2000.0 + above), Point::new(2000.0 + beside, 200.0));
        let path = planner.shortest(from, to).unwrap();
        assert!(path.points().len() <= 4, "{path:?}");
        let tangent = |end: Point| (end.distance(corner).powi(2) - 140.0 * 140.0).sqrt();
        let unwrapped = |end: Point| (140.0 / end.distance(corner)).acos();
        let arc = (from - corner).angle() - (to - corner).angle() - unwrapped(from) - unwrapped(to);
        let optimum =
            if arc > 0.0 { tangent(from) + tangent(to) + 140.0 * arc } else { from.distance(to) };
        assert!(
            (1.0 - 1e-12..1.006).contains(&(path.length() / optimum)),
            "{path:?} against {optimum}"
        );
    }
}

#[test]
fn a_robot_that_just_fits_beside_a_corner_is_not_blocked() {
    let planner = planner(r#"{"rect": [0, 0, 2000, 2000]}"#, 100.0);
    let at = |distance: f64| Point::new(2000.0, 2000.0) + Point::from_angle(0.2) * distance;
    assert!(planner.shortest(at(100.5), Point::new(500.0, 3000.0)).is_ok());
    assert_eq!(
        planner.shortest(at(99.5), Point::new(500.0, 3000.0)),
        Err(RouteError::Blocked(at(99.5)))
    );
}

#[test]
fn the_index_agrees_with_the_search_on_noisy_pixels() {
    let mut random = fastrand::Rng::with_seed(1);
    for pixel in [1.0, 0.1, 0.05].into_iter().cycle().take(24) {
        let at = |x: u32, y: u32| Point::new(x.into(), y.into()) * pixel;
        let square =
            |from: Point, to: Point| Polygon::new(Bounds::at(from).with(to).ring(), Vec::new());
        let cells =
            (0..24).flat_map(|x| (0..24).map(move |y| (x, y))).filter(|_| random.f64() < 0.2);
        let obstacles = cells
            .map(|(x, y)| Obstacle::new(Shape::Polygon(square(at(x, y), at(x + 1, y + 1)))))
            .collect();
        let map = Map { floor: vec![square(at(0, 0), at(24, 24))], obstacles, ..Map::default() };
        let [searching, prepared] = [(); 2].map(|()| PathFinder::new(&map, 0.0).unwrap());
        let _never_indexed = searching.commit_to(std::iter::empty());
        assert!(prepared.prepare());
        for _ in 0..400 {
            let [from, to] = [(); 2].map(|()| at(random.u32(..=96), random.u32(..=96)) * 0.25);
            let (found, expected) = (prepared.shortest(from, to), searching.shortest(from, to));
            assert!(agree(&found, &expected), "{found:?} against {expected:?}");
        }
    }
}

/// Polygons that lie within the true arcs give a length that no path for the disc can beat.
#[test]
fn routes_in_our_rooms_average_within_one_percent_of_true_arcs() {
    let mut random = fastrand::Rng::with_seed(1);
    for (name, _) in EXAMPLES {
        let map = Map::example(name).unwrap();
        let planner = Planner::new(&map, 140.0 / map.units.unwrap().millimetres()).unwrap();
        let within = planner.paths().resized(planner.radius() / 1.005, Arcs::Fine).unwrap();
        let (mesh, bounds) = (within.centre_space().mesh(), planner.free_space().bounds().unwrap());
        let search = Auto::new(mesh);
        let mut point = || {
            bounds.min + Point::new(random.f64() * bounds.width(), random.f64() * bounds.height())
        };
        let paths = std::iter::repeat_with(|| planner.shortest(point(), point()))
            .flatten()
            .filter(|path| path.points().len() > 2);
        let ratio = |path: Path| {
            let [start, goal] =
                [0, path.points().len() - 1].map(|end| within.enter(path.points()[end]).unwrap());
            path.length() / chain_length(&search.path(mesh, [&start, &goal]).unwrap())
        };
        let ratios: Vec<f64> = paths.take(200).map(ratio).collect();
        let (mean, worst) =
            (ratios.iter().sum::<f64>() / 200.0, ratios.iter().copied().fold(0.0, f64::max));
        println!("{name}: mean {mean:.4}, worst {worst:.4}");
        assert!(ratios.iter().all(|&ratio| ratio >= 1.0) && mean < 1.01, "{name}: {mean}");
    }
}
