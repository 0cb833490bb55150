use proptest::prelude::*;

use super::slabs::Slabs;
use super::*;
use crate::geometry::{Point, Segment, signed_area};
use crate::map::testing::{SIZE, any_grid_map, half_step_point, seeded};
use crate::map::{FreeSpace, Map};

fn bounded(map: &Map) -> FreeSpace {
    let space = FreeSpace::new(map).unwrap();
    space
        .framed(&[Point::new(0.0, 0.0), Point::new(SIZE.into(), SIZE.into())])
        .unwrap()
        .unwrap_or(space)
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn finds_the_same_segments_as_the_slabs(map in any_grid_map(), seed: u64) {
        let walls: Vec<Segment> = bounded(&map).distinct_edges().collect();
        let trapezoids = TrapezoidMap::new(&walls, seed, |_, _, _| {});
        prop_assert!(trapezoids.ids().count() <= 3 * walls.len() + 1);
        let slabs = Slabs::new(&(0..walls.len() as u32).map(|index| trapezoids.segment(index)).collect::<Vec<_>>());
        let steps = || (-1..=2 * SIZE + 1).map(|step| f64::from(step) / 2.0);
        for point in steps().flat_map(|x| steps().map(move |y| Point::new(x, y))) {
            let is_end = walls.iter().any(|wall| wall.from == point || wall.to == point);
            match trapezoids.locate(point, |_| {}) {
                Hit::OnEnd => prop_assert!(is_end),
                Hit::OnSegment(wall) => prop_assert!(!is_end && walls[wall].contains(point)),
                Hit::Inside(id) => {
                    prop_assert!(!walls.iter().any(|wall| wall.contains(point)));
                    let found = trapezoids.trapezoid(id);
                    let round = [found.bottom, found.top].map(|side| side.map(|index| trapezoids.segment(index)));
                    prop_assert_eq!(round, slabs.round(point), "at {}", point);
                }
            }
        }
    }

    #[test]
    fn free_trapezoids_tile_the_space_and_have_its_parts(
        map in any_grid_map(), seed: u64, points in prop::collection::vec(half_step_point(), 12)
    ) {
        let space = bounded(&map);
        let free = FreeTrapezoids::new(space.edges(), seed);
        let area: f64 = free.wide_ids().map(|id| signed_area(&free.corners(id))).sum();
        prop_assert!((area - space.area()).abs() < 1e-9);
        let (mesh, points) = (space.mesh(), [&points, space.mesh().points()].concat());
        for (&from, &to) in points.iter().flat_map(|from| points[..12].iter().map(move |to| (from, to))) {
            let expected = mesh.locate(from).zip(mesh.locate(to)).is_some_and(|(from, to)| mesh.connects(&from, &to));
            prop_assert_eq!(free.connects(from, to), expected, "{} to {}", from, to);
        }
    }
}
