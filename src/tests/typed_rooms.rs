//! A room gives the same answers however it is typed.

use std::time::Duration;

use serde_json::{Value, json};

use crate::cover::{Guards, Limit, Patrol};
use crate::formats::tests::for_seeds;
use crate::geometry::Point;
use crate::map::{FreeSpace, Map};
use crate::path::explain;
use crate::planner::Planner;
use crate::robot::Robot;
use crate::trip::{Objective, Trip};

/// 3 by 2 m with boxes that are given in mm, as typed in `units` and turned about the origin.
fn room(boxes: &[[i32; 4]], (units, mm): (&str, f64), degrees: f64) -> Map {
    let (typed, way) =
        (|value: i32| f64::from(value) / mm, Point::from_angle(degrees.to_radians()));
    let obstacle = |&[x, y, w, h]: &[i32; 4]| -> Value {
        let half = Point::new(typed(w), typed(h)) * 0.5;
        let at = Point::new(typed(x), typed(y));
        let at = if degrees == 0.0 { at } else { (at + half).rotated(way) - half };
        json!({"rect": [at.x, at.y, typed(w), typed(h)], "rotate": degrees})
    };
    let boundary = [[0, 0], [3000, 0], [3000, 2000], [0, 2000]]
        .map(|at| Point::from(at.map(typed)).rotated(way));
    let obstacles: Vec<Value> = boxes.iter().map(obstacle).collect();
    Map::from_json(
        &json!({"units": units, "boundary": boundary, "obstacles": obstacles}).to_string(),
    )
    .unwrap()
}

fn in_mm(boxes: &[[i32; 4]]) -> Planner {
    Planner::new(&room(boxes, ("mm", 1.0), 0.0), 140.0).unwrap()
}

fn limit() -> Limit<'static> {
    Limit::after(Duration::from_secs(60))
}

#[test]
fn flush_furniture_has_no_seams_in_any_unit_or_turned() {
    for_seeds(40, |rng| {
        let (x, width) = (*rng.choice(&[0, 700, 1100, 2300]).unwrap(), 100 * rng.i32(1..=7));
        let mut cuts: Vec<i32> = (0..4).map(|_| 10 * rng.i32(1..200)).chain([0, 2000]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let boxes: Vec<[i32; 4]> =
            cuts.windows(2).map(|ends| [x, ends[0], width, ends[1] - ends[0]]).collect();
        let rooms = usize::from(x > 0) + usize::from(x + width < 3000);
        for (units, degrees) in [("mm", 1.0), ("cm", 10.0), ("m", 1000.0)]
            .into_iter()
            .flat_map(|units| [0.0, 30.0, -110.0].map(|degrees| (units, degrees)))
        {
            let space = FreeSpace::new(&room(&boxes, units, degrees)).unwrap();
            assert_eq!(space.parts().len(), rooms, "{boxes:?} {units:?} {degrees}");
            assert!(
                (space.area() * units.1 * units.1 / f64::from(2000 * (3000 - width)) - 1.0).abs()
                    < 1e-12
            );
            assert_eq!(
                Guards::new(&space, limit()).unwrap().points().len(),
                rooms,
                "{boxes:?} {units:?} {degrees}"
            );
        }
    });
}

#[test]
fn a_gap_is_open_just_if_the_disc_fits() {
    for_seeds(100, |rng| {
        let (way, fits) = (Point::from_angle(0.05 + 1.45 * rng.f64()), rng.bool());
        let across = Point::new(1400.0, 800.0) + way * if fits { 280.1 } else { 279.9 };
        let along = way.left() * 2500.0;
        let far = match rng.bool() {
            true => json!({"rect": [across.x, across.y, 400, 3000]}),
            false => json!([across - along, across + along, across + way * 50.0]),
        };
        let map = json!({"boundary": [[0, -3000], [5000, -3000], [5000, 3500], [0, 3500]], "obstacles": [{"rect": [-100, -3100, 1500, 3900]}, far]});
        let planner = Planner::new(&Map::from_json(&map.to_string()).unwrap(), 140.0).unwrap();
        let middle = Point::new(1400.0, 800.0) + way * 140.0;
        let [from, to] = [1.0, -1.0].map(|side| middle + way.left() * (60.0 * side) - way * 3.0);
        let is_straight = planner.shortest(from, to).is_ok_and(|path| {
            path.length() < 200.0 && planner.free_space().clearance(path.points()) >= 140.0
        });
        assert_eq!(is_straight, fits, "{map}");
    });
}

#[test]
fn an_end_exactly_one_radius_from_a_wall_or_a_table_is_free() {
    let map = r#"{"units": "m", "boundary": [[0,0],[3,0],[3,2],[0,2]], "obstacles": [{"circle": [1.5, 1, 0.36]}]}"#;
    let planner = Planner::new(&Map::from_json(map).unwrap(), 0.14).unwrap();
    for (goal, is_free) in [
        ([1.0, 1.86], true),
        ([2.86, 1.86], true),
        ([1.8, 1.4], true),
        ([2.0, 1.0], true),
        ([1.0, 1.860001], false),
        ([1.8, 1.39999], false),
    ] {
        assert_eq!(
            planner.shortest(Point::new(0.5, 0.5), goal.into()).is_ok(),
            is_free,
            "{goal:?}"
        );
    }
    let error = planner.shortest(Point::new(0.5, 0.5), Point::new(1.0, 1.860001)).unwrap_err();
    let message = explain(planner.paths(), Point::new(0.5, 0.5), None, &error).message;
    assert!(message.contains("0.139999 m from a wall, and the robot needs 0.14 m"), "{message}");
}

#[test]
fn the_free_point_that_is_offered_can_be_reached() {
    let (planner, [free, blocked]) = (
        in_mm(&[[1000, 0, 20, 2000], [1020, 0, 400, 1000]]),
        [2500.0, 1100.0].map(|x| Point::new(x, 500.0)),
    );
    for (start, goal) in [(free, blocked), (blocked, free)] {
        let nearest = explain(
            planner.paths(),
            start,
            Some(goal),
            &planner.shortest(start, goal).unwrap_err(),
        )
        .nearest
        .unwrap();
        assert!(nearest.distance(Point::new(1560.0, 500.0)) < 2.0, "{nearest}");
    }
}

#[test]
fn safest_keeps_no_less_than_shortest_and_its_best_order_is_the_best() {
    let (door, robot) = (in_mm(&[[1500, 0, 10, 800], [1500, 1120, 10, 880]]), Robot::default());
    let island = in_mm(&[[1200, 600, 600, 800]]);
    for_seeds(12, |rng| {
        let mut point = |x: f64| Point::new(x + 800.0 * rng.f64(), 200.0 + 1600.0 * rng.f64());
        let trip = Trip::new(point(200.0), point(2000.0));
        let [shortest, safest] = [Objective::Shortest, Objective::Safest]
            .map(|objective| door.plan(&Trip { objective, ..trip.clone() }, &robot).unwrap());
        assert!(safest.clearance() >= shortest.clearance());
        let stops = vec![point(2000.0), point(200.0)];
        let round = |stops: Vec<Point>, best_order| {
            island
                .plan(
                    &Trip {
                        stops,
                        best_order,
                        come_home: true,
                        objective: Objective::Safest,
                        ..trip.clone()
                    },
                    &robot,
                )
                .unwrap()
        };
        let best = round(stops.clone(), true);
        let least = [stops.clone(), vec![stops[1], stops[0]]]
            .map(|stops| round(stops, false).path().length());
        assert_eq!(
            (best.order_is_optimal(), best.path().length()),
            (Some(true), least[0].min(least[1]))
        );
    });
}

#[test]
fn a_patrol_passes_a_slit_by_and_sweeps_past_a_peephole() {
    for (gap, seconds, seen) in [(1, 60.0, 0.78), (10, 45.0, 0.99)] {
        let planner = in_mm(&[[0, 700 - gap, 1000, 100], [1000, 800, 200, 1200]]);
        let patrol = Patrol::new(&planner, Some(Point::new(2000.0, 500.0)), None, limit()).unwrap();
        let route = patrol.route(&planner, 0.0, &Robot::default());
        assert!(
            route.seconds().unwrap() <= seconds
                && patrol.seen_fraction() >= seen
                && route.clearance() >= 140.0,
            "{gap}: {patrol:?}"
        );
    }
}

#[test]
fn a_route_from_just_one_radius_off_a_wall_begins_with_a_true_leg() {
    let room = r#"{"units": "m", "boundary": [[0, 0], [5.2, 0], [5.2, 2.4], [0, 2.4]], "obstacles": [{"rect": [3, 0.9, 0.5, 1.5]}]}"#;
    let planner = Planner::new(&Map::from_json(room).unwrap(), 0.14).unwrap();
    let ends = [[5.06, 1.8], [5.06, 0.5], [0.14, 0.14], [2.86, 2.26], [3.64, 1.0], [1.0, 1.0]]
        .map(Point::from);
    for (from, to) in
        ends.into_iter().flat_map(|from| ends.map(|to| (from, to))).filter(|(from, to)| from != to)
    {
        let path = planner.shortest(from, to).unwrap();
        assert!(path.points().windows(2).all(|leg| leg[0].distance(leg[1]) > 1e-4), "{path:?}");
    }
}
