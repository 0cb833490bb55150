//! A planner that is patched, against one that is built anew.

use proptest::prelude::*;

use crate::geometry::{Point, Polygon, Segment};
use crate::map::testing::{grid_map, half_step_point, scanned_clearance, seeded};
use crate::map::{Change, Map, MapKind, Obstacle, Shape, generate};
use crate::path::PathFinder;
use crate::planner::Planner;

fn length(paths: &PathFinder, [from, to]: [Point; 2]) -> Option<f64> {
    paths.shortest(from, to).ok().map(|path| path.length())
}

fn agree(ours: Option<f64>, anew: Option<f64>, share: f64) -> bool {
    ours.zip(anew).map_or(ours == anew, |(ours, anew)| (ours - anew).abs() <= share * anew)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_patch_among_ties_gives_the_same_space(map in grid_map(), other in grid_map(), which in 0..9usize,
            ends in prop::collection::vec([half_step_point(), half_step_point()], 12)) {
        let mut moved = map.clone();
        let at = which.min(map.obstacles.len());
        moved.obstacles.splice(at..(at + 1).min(map.obstacles.len()), other.obstacles.into_iter().take(1));
        let patched = PathFinder::new(&map, 0.0).unwrap().patched(&moved);
        prop_assume!(patched.is_some());
        let (patched, anew) = (patched.unwrap(), PathFinder::new(&moved, 0.0).unwrap());
        let [ours, theirs] = [&patched, &anew].map(|paths| paths.free_space().edges().map(Segment::length).sum::<f64>());
        prop_assert!(agree(Some(ours), Some(theirs), 1e-12), "{ours} {theirs}");
        for ends in ends {
            prop_assert!(agree(length(&patched, ends), length(&anew, ends), 1e-12), "{ends:?}");
        }
    }
}

#[test]
fn a_box_is_moved_about_a_building_by_patches_alone() {
    for (kind, radius) in [(MapKind::Rooms, 140.0), (MapKind::Scatter, 100.0), (MapKind::Maze, 0.0)]
    {
        let (mut map, mut random) = (generate(kind, 400, 2).unwrap(), fastrand::Rng::with_seed(3));
        let mut paths = PathFinder::new(&map, radius).unwrap();
        let bounds = paths.free_space().bounds().unwrap();
        let mut anywhere = || {
            bounds.min + Point::new(random.f64() * bounds.width(), random.f64() * bounds.height())
        };
        let (count, mut local) = (map.obstacles.len(), 0);
        for step in 0..30 {
            let corner = anywhere();
            map.obstacles.truncate(count);
            map.obstacles.push(Obstacle::new(Shape::Rect {
                corner,
                width: 900.0,
                height: 500.0,
                rotate: f64::from(step * 15),
            }));
            let (change, next) =
                (Change::between(paths.map(), &map).unwrap(), paths.patched(&map).unwrap());
            let arcs = crate::geometry::Arcs::Coarse;
            local += usize::from(
                radius == 0.0
                    || change
                        .eroded(paths.centre_space(), next.free_space(), radius, arcs)
                        .is_some(),
            );
            paths = next;
            let anew = PathFinder::new(&map, radius).unwrap();
            assert!(agree(
                Some(paths.centre_space().area()),
                Some(anew.centre_space().area()),
                1e-6
            ));
            for ends @ [from, to] in
                [0.0, 1.0, 2.0].map(|k| [corner + Point::from_angle(k) * 1200.0, anywhere()])
            {
                assert!(agree(length(&paths, ends), length(&anew, ends), 3e-3), "{kind:?} {step}");
                if let Ok(path) = paths.shortest(from, to) {
                    assert!(
                        radius == 0.0
                            || scanned_clearance(
                                &Map {
                                    floor: Vec::new(),
                                    obstacles: map.obstacles[count..].to_vec(),
                                    ..map.clone()
                                },
                                path.points()
                            ) >= radius
                    );
                }
            }
        }
        assert!(local >= 27, "{kind:?}: {local}");
    }
}

#[test]
fn an_update_refuses_what_a_new_planner_would() {
    let mut map = generate(MapKind::Scatter, 5200, 1).unwrap();
    let planner = Planner::new(&map, 0.0).unwrap();
    let bow = [[0.0, 0.0], [9.0, 9.0], [9.0, 0.0], [0.0, 5.0]].map(Point::from).to_vec();
    map.obstacles[7].shape = Shape::Polygon(Polygon::new(bow, Vec::new()));
    assert!(planner.updated(&map).unwrap_err().to_string().contains("obstacle 8 crosses itself"));
}
