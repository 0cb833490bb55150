//! A Rust program can learn why there is no route, and where.

use nxtpath::{Explanation, Map, NoRouteKind, Planner, Point, RouteError};

/// Three rooms in a row. A door 400 wide joins the first two, and the third is shut.
const ROOMS: &str = r#"{"units": "mm", "boundary": [[0,0],[6000,0],[6000,2000],[0,2000]], "obstacles": [
    {"rect": [2000,0,100,800]}, {"rect": [2000,1200,100,800]}, {"rect": [4000,0,100,2000]},
    {"name": "box", "rect": [200,1600,300,300]}]}"#;
const START: Point = Point { x: 1000.0, y: 1000.0 };

fn planner() -> Planner {
    Planner::new(&Map::from_json(ROOMS).unwrap(), 300.0).unwrap()
}

fn why(x: f64, y: f64) -> Explanation {
    let (planner, goal) = (planner(), Point::new(x, y));
    planner.explain(START, goal, &planner.shortest(START, goal).unwrap_err())
}

#[test]
fn a_blocked_point_has_its_kind_and_a_free_point_that_can_be_reached() {
    let cases = [
        (300.0, 1700.0, NoRouteKind::InsideObstacle, Some("\"box\"")),
        (-500.0, 500.0, NoRouteKind::OutsideRoom, None),
        (1000.0, 100.0, NoRouteKind::TooNearWall, None),
    ];
    for (x, y, kind, obstacle) in cases {
        let why = why(x, y);
        assert_eq!(
            (why.kind(), why.at(), why.obstacle()),
            (kind, Some(Point::new(x, y)), obstacle)
        );
        assert!(planner().shortest(START, why.nearest_free().unwrap()).is_ok());
    }
}

#[test]
fn a_closed_way_has_its_kind_and_its_place() {
    let narrow = why(3000.0, 1000.0);
    assert_eq!(narrow.kind(), NoRouteKind::TooNarrow);
    assert!((190.0..=200.0).contains(&narrow.largest_radius().unwrap()), "{narrow:?}");
    assert!(narrow.closed_at().unwrap().distance(Point::new(2050.0, 1000.0)) < 100.0);

    let shut = why(5000.0, 1000.0);
    assert_eq!((shut.kind(), shut.largest_radius()), (NoRouteKind::WalledOff, None));
    assert!((4000.0..=4100.0).contains(&shut.closed_at().unwrap().x), "{shut}");
}

#[test]
fn a_point_that_is_no_number_is_outside_the_room() {
    for x in [f64::NAN, f64::INFINITY, 1e300] {
        let odd = Point::new(x, 0.0);
        for error in [RouteError::Blocked(odd), RouteError::NoRoute(START, odd)] {
            assert_eq!(planner().explain(START, odd, &error).kind(), NoRouteKind::OutsideRoom);
        }
        let blocked = RouteError::Blocked(Point::new(1000.0, 100.0));
        assert_eq!(planner().explain(odd, START, &blocked).kind(), NoRouteKind::TooNearWall);
    }
}
