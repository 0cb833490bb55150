//! Random routes keep the radius from every original edge.

use nxtpath::{Map, Objective, Planner, Robot, Trip};

use super::scan::{ROOMS, clearance, random_trips};

pub fn assert_random_routes_are_clear(map: &Map, radius: f64, count: usize) {
    let planner = Planner::new(map, radius).unwrap();
    for (number, (from, to)) in random_trips(&planner, count).into_iter().enumerate() {
        // The others are slow to plan, or to scan, on the largest maps.
        let others = [Objective::Fastest, Objective::Safest, Objective::Any]
            .into_iter()
            .filter(|_| number % 20 == 0);
        for objective in others.chain([Objective::Shortest]) {
            let mut trip = Trip::new(from, to);
            trip.objective = objective;
            let route = planner.plan(&trip, &Robot::default()).unwrap();
            assert!(clearance(map, route.path().points()) >= radius, "{trip:?}");
        }
    }
}

#[test]
fn random_routes_in_our_rooms_keep_the_radius() {
    for name in ROOMS {
        let map = Map::example(name).unwrap();
        assert_random_routes_are_clear(&map, 140.0 / map.units.unwrap().millimetres(), 100);
    }
}
