use proptest::prelude::*;

use super::testing::{
    SIZE, any_grid_map, half_step_point, scaled, scanned_clearance, seeded, solids,
};
use super::*;
use crate::geometry::{Containment, orientation};

/// What the shapes themselves say of a point; none if it is on an edge of one.
fn free_by_scan(map: &Map, point: Point) -> Option<bool> {
    let floor = map.floor.first().map_or(Containment::Inside, |floor| floor.containment(point));
    let solids: Vec<_> = solids(map).iter().map(|solid| solid.containment(point)).collect();
    if floor == Containment::Outside || solids.contains(&Containment::Inside) {
        return Some(false);
    }
    (floor == Containment::Inside && !solids.contains(&Containment::OnEdge)).then_some(true)
}

fn half_grid() -> impl Iterator<Item = Point> {
    let steps = || (-1..=2 * SIZE + 1).map(|step| f64::from(step) / 2.0);
    steps().flat_map(move |x| steps().map(move |y| Point::new(x, y)))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn holds_the_points_that_no_shape_covers(map in any_grid_map(), factor in prop::sample::select(vec![1.0, 0.1])) {
        let map = scaled(&map, factor);
        let space = FreeSpace::new(&map).unwrap();
        for point in half_grid().map(|point| (point + Point::new(0.013, 0.029)) * factor) {
            prop_assert_eq!(Some(space.contains(point)), free_by_scan(&map, point), "at {}", point);
        }
    }

    #[test]
    fn a_point_on_just_one_edge_is_free(map in any_grid_map()) {
        let space = FreeSpace::new(&map).unwrap();
        let shapes = [map.floor.clone(), solids(&map)].concat();
        for point in half_grid() {
            let touching = shapes.iter().filter(|shape| shape.containment(point) == Containment::OnEdge).count();
            if touching <= 1 {
                prop_assert_eq!(space.contains(point), free_by_scan(&map, point).unwrap_or(true), "at {}", point);
            }
        }
    }

    #[test]
    fn triangles_tile_the_parts(map in any_grid_map()) {
        let space = FreeSpace::new(&map).unwrap();
        let space = space.framed(&[]).unwrap().unwrap_or(space);
        let areas = space.mesh.triangle_ids().map(|id| space.mesh.corners(id)).map(|[a, b, c]| orientation(a, b, c) / 2.0);
        prop_assert!(areas.clone().all(|area| area > 0.0));
        let parts = space.parts();
        prop_assert!((areas.sum::<f64>() - parts.iter().map(Polygon::area).sum::<f64>()).abs() < 1e-9);
        let expected: usize = parts.iter().map(|part| part.points().count() + 2 * part.holes().len() - 2).sum();
        prop_assert_eq!(space.mesh.triangle_ids().len(), expected);
    }

    #[test]
    fn erosion_keeps_the_radius_and_gives_away_under_two_percent(map in any_grid_map(), radius in 0.05..1.5) {
        let space = FreeSpace::new(&map).unwrap();
        let eroded = space.eroded(radius, Arcs::Coarse).unwrap();
        for edge in eroded.edges() {
            prop_assert!(scanned_clearance(&map, &[edge.from, edge.to]) >= radius);
        }
        for point in half_grid() {
            let room = if space.contains(point) { scanned_clearance(&map, &[point, point]) } else { 0.0 };
            prop_assert!(if eroded.contains(point) { room >= radius } else { room < 1.02 * radius }, "at {}", point);
        }
    }

    #[test]
    fn clearance_is_that_of_a_full_scan(map in any_grid_map(), from in half_step_point(), to in half_step_point()) {
        let space = FreeSpace::new(&map).unwrap();
        if space.contains(from) && !map.obstacles.is_empty() {
            // The path with a bend goes through the tree of walls.
            for path in [&[from, to][..], &[from, to, from]] {
                prop_assert!((space.clearance(path) - scanned_clearance(&map, path)).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn long_slanted_strips_cover_their_area_once() {
    let strip = |x: f64, slant: f64| {
        let corners = [[x, 0.0], [x + 1.0, 0.0], [x + 1.0 + slant, 600.0], [x + slant, 600.0]];
        let polygon = Polygon::new(corners.map(Point::from).to_vec(), Vec::new());
        crate::map::Obstacle::new(crate::map::Shape::Polygon(polygon))
    };
    let covered = |obstacles| {
        let space = FreeSpace::new(&Map { obstacles, ..Map::default() }).unwrap();
        -space.rings().map(signed_area).sum::<f64>()
    };
    for (spacing, width) in [(2.0, 300.0), (1.0, 300.0), (0.5, 150.5)] {
        let mut strips: Vec<_> = (0..300).map(|k| strip(f64::from(k) * spacing, 600.0)).collect();
        assert_eq!(covered(strips.clone()), width * 600.0);
        // An upright strip shares with each slanted one a parallelogram as high as that is wide.
        strips.push(strip(599.0, 0.0));
        assert!((covered(strips) - (width * 600.0 + 600.0 - width)).abs() < 1e-6, "{spacing}");
    }
}

#[test]
fn a_bundle_of_nearly_parallel_slivers_is_resolved() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut near = |x: f64, y: f64| Point::new(x + random.f64() * 1e-14, y + random.f64() * 1e-14);
    let sliver = |_| Polygon::new(vec![near(0.1, 0.3), near(7.7, 3.1), near(0.1, 5.0)], Vec::new());
    let obstacles = (0..40)
        .map(sliver)
        .map(|polygon| crate::map::Obstacle::new(crate::map::Shape::Polygon(polygon)));
    let space = FreeSpace::new(&Map { obstacles: obstacles.collect(), ..Map::default() }).unwrap();
    let covered: f64 = space.rings().map(signed_area).sum();
    assert!((covered + 7.6 * 4.7 / 2.0).abs() < 1e-9, "{covered}");
}

#[test]
fn buried_detail_is_left_out_of_growing_at_next_to_no_loss() {
    use crate::geometry::{Arcs, Bounds, Point, Polygon};
    use crate::map::{FreeSpace, Map, Obstacle, Shape};
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut point = |reach: f64| Point::new(random.f64(), random.f64()) * reach;
        let speck = |at: Point| {
            Obstacle::new(Shape::Rect {
                corner: Point::new(at.x.round(), at.y.round()),
                width: 4.0,
                height: 6.0,
                rotate: 0.0,
            })
        };
        let obstacles =
            (0..900).map(|k| speck(point(if k % 30 == 0 { 2000.0 } else { 700.0 }))).collect();
        let floor =
            Polygon::new(Bounds::at(Point::new(1000.0, 1000.0)).padded(1100.0).ring(), Vec::new());
        let space = FreeSpace::new(&Map {
            obstacles,
            floor: Vec::from_iter((seed % 2 == 0).then_some(floor)),
            ..Map::default()
        })
        .unwrap();
        let radius = 30.0 + 20.0 * seed as f64;
        let centres = space.eroded(radius, Arcs::Coarse).unwrap();
        for at in (0..4000).map(|k| point(if k % 2 == 0 { 900.0 } else { 2000.0 })) {
            let room =
                space.edges().map(|wall| wall.distance_to_point(at)).fold(f64::MAX, f64::min);
            assert!(
                if centres.contains(at) { room >= radius } else { room < 1.03 * radius },
                "seed {seed}: {room} at {at}"
            );
        }
    }
}
