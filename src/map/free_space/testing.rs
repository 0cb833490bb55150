//! Random maps on a tiny grid, where ties are the rule.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::geometry::{Bounds, Point, Polygon, Side, side};
use crate::map::{Map, Obstacle, Shape, Units};

pub(crate) const SIZE: i32 = 8;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn grid_point() -> impl Strategy<Value = Point> {
    (0..=SIZE, 0..=SIZE).prop_map(|(x, y)| Point::new(x.into(), y.into()))
}

/// Half steps land on corners, on edges and between them.
pub(crate) fn half_step_point() -> impl Strategy<Value = Point> {
    (0..=2 * SIZE, 0..=2 * SIZE).prop_map(|(x, y)| Point::new(x.into(), y.into()) * 0.5)
}

fn obstacle() -> impl Strategy<Value = Vec<Point>> {
    let boxes = (grid_point(), 1..4u8, 1..4u8).prop_map(|(at, width, height)| {
        Bounds::at(at).with(at + Point::new(width.into(), height.into())).ring()
    });
    let step = || (-3..=3i8, -3..=3i8).prop_map(|(x, y)| Point::new(x.into(), y.into()));
    let triangles = (grid_point(), step(), step())
        .prop_map(|(at, first, second)| vec![at, at + first, at + second])
        .prop_filter("flat", |corners| side(corners[0], corners[1], corners[2]) != Side::On);
    prop_oneof![boxes, triangles]
}

/// Boxes and triangles that overlap, touch, nest and cross the boundary, if there is one.
pub(crate) fn grid_map() -> impl Strategy<Value = Map> {
    (prop::collection::vec(obstacle(), 0..9), prop::bool::weighted(0.8)).prop_map(
        |(rings, bounded)| {
            let room =
                Bounds::at(Point::default()).with(Point::new(SIZE.into(), SIZE.into())).ring();
            let obstacle = |ring| Obstacle::new(Shape::Polygon(Polygon::new(ring, Vec::new())));
            Map {
                units: Some(Units::M),
                floor: bounded.then(|| Polygon::new(room, Vec::new())).into_iter().collect(),
                obstacles: rings.into_iter().map(obstacle).collect(),
                ..Map::default()
            }
        },
    )
}

/// The same with walls of no thickness, which bend, branch, cross, and run along other edges.
pub(crate) fn thin_walled_map() -> impl Strategy<Value = Map> {
    let step = prop_oneof![
        (-4..=4i8).prop_map(|x| (x, 0)),
        (-4..=4i8).prop_map(|y| (0, y)),
        (-2..=2i8, -2..=2i8),
    ];
    let line = (grid_point(), prop::collection::vec(step, 1..4)).prop_map(|(start, steps)| {
        let mut points = vec![start];
        for (x, y) in steps {
            points.push(points[points.len() - 1] + Point::new(x.into(), y.into()));
        }
        points
    });
    let line = line.prop_filter("no length", |points| points.iter().any(|&at| at != points[0]));
    (grid_map(), prop::collection::vec(line, 1..6)).prop_map(|(mut map, lines)| {
        map.obstacles.truncate(3);
        let walls = lines.into_iter().map(|points| Shape::Wall { points, thickness: 0.0 });
        map.obstacles.extend(walls.map(Obstacle::new));
        map
    })
}

/// Either kind.
pub(crate) fn any_grid_map() -> impl Strategy<Value = Map> {
    prop_oneof![grid_map(), thin_walled_map()]
}

/// The same map with every coordinate multiplied. By a tenth, its ties become near ties.
pub(crate) fn scaled(map: &Map, factor: f64) -> Map {
    let scale = |polygon: &Polygon| {
        Polygon::new(polygon.points().map(|p| p * factor).collect(), Vec::new())
    };
    let shape = |solid: Polygon| match solid.outline().len() {
        2 => Shape::Wall { points: solid.outline().to_vec(), thickness: 0.0 },
        _ => Shape::Polygon(solid),
    };
    let obstacles = solids(map).iter().map(scale).map(shape).map(Obstacle::new).collect();
    Map { floor: map.floor.iter().map(scale).collect(), obstacles, ..map.clone() }
}

pub(crate) fn solids(map: &Map) -> Vec<Polygon> {
    map.obstacles.iter().flat_map(|obstacle| obstacle.shape.polygons(map.units)).collect()
}

/// The least distance from a path to any edge of the map as it was given, by a full scan.
pub(crate) fn scanned_clearance(map: &Map, path: &[Point]) -> f64 {
    let solids = solids(map);
    let edges = map.floor.iter().chain(&solids).flat_map(Polygon::edges);
    let legs = || crate::geometry::legs(path);
    edges.flat_map(|edge| legs().map(move |leg| leg.distance(edge))).fold(f64::INFINITY, f64::min)
}
