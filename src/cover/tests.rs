//! Properties of regions, partitions, guards and patrols, each checked by another method.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use proptest::prelude::*;

use super::tiling::Corner;
use super::{Guards, Limit, Patrol, pieces, visibility_cells};
use crate::geometry::{
    Bounds, Containment, Point, Polygon, Segment, Side, convex_hull, edges, in_wedge, legs,
    monotone_pieces, orientation, signed_area, triangulate_monotone, winding_number,
};
use crate::map::testing::{
    any_grid_map, grid_map, half_step_point, scaled, scanned_clearance, seeded,
};
use crate::map::{FreeSpace, Map, MapKind, generate};
use crate::planner::Planner;
use crate::visibility::Region;

fn no_limit() -> Limit<'static> {
    Limit::after(Duration::MAX)
}

fn generated(kind: MapKind) -> impl Strategy<Value = Map> {
    (3..25usize, any::<u64>()).prop_map(move |(half, seed)| generate(kind, 2 * half, seed).unwrap())
}

/// Full of ties, full of near ties, and in general position.
fn any_map() -> impl Strategy<Value = Map> {
    let near_ties = any_grid_map().prop_map(|map| scaled(&map, 0.1));
    prop_oneof![
        any_grid_map(),
        near_ties,
        generated(MapKind::Simple),
        generated(MapKind::Orthogonal)
    ]
}

/// The map less what slants: holes, pinches and walls in line.
fn upright(mut map: Map) -> Map {
    let is_upright = |edge: Segment| edge.from.x == edge.to.x || edge.from.y == edge.to.y;
    map.obstacles.retain(|obstacle| {
        obstacle.shape.polygons(None).iter().flat_map(Polygon::edges).all(is_upright)
    });
    map
}

fn boxes_map() -> impl Strategy<Value = Map> {
    any_grid_map().prop_map(upright)
}

fn bounded(map: &Map) -> FreeSpace {
    let space = FreeSpace::new(map).unwrap();
    space.framed(&[]).unwrap().unwrap_or(space)
}

/// Points of the floor that are in line with nothing, many of them close to corners.
fn samples(space: &FreeSpace) -> Vec<Point> {
    let (mesh, mut random) = (space.mesh(), fastrand::Rng::with_seed(7));
    let mut points = Vec::new();
    for corners in mesh.triangle_ids().map(|triangle| mesh.corners(triangle)) {
        for turn in (0..6).filter(|_| signed_area(&corners) > 1e-6 * space.area()) {
            let [a, b, c] = [0, 1, 2].map(|index| corners[(index + turn) % 3]);
            let depth = if turn < 3 { 0.01 } else { 0.9 } * (0.1 + random.f64());
            points.push(a.lerp(b.lerp(c, 0.01 + 0.98 * random.f64()), depth));
        }
    }
    points
}

/// For a `point` that is in line with no two vertices.
fn in_sight(space: &FreeSpace, eye: Point, point: Point) -> bool {
    !space.edges().any(|wall| wall.crosses(Segment::new(eye, point)))
}

fn holds(ring: &[Point], point: Point) -> bool {
    winding_number(edges(ring), point) != Some(0)
}

fn assert_tile(space: &FreeSpace, rings: &[Vec<Point>]) {
    let area: f64 = rings.iter().map(|ring| signed_area(ring)).sum();
    assert!((area - space.area()).abs() <= 1e-9 * space.area(), "{area} of {}", space.area());
    for point in samples(space) {
        assert_eq!(rings.iter().filter(|ring| holds(ring, point)).count(), 1, "at {point}");
    }
}

/// By the rotational sweep from the point, which patrols do not use.
fn route_sees(space: &FreeSpace, route: &[Point], point: Point, range: Option<f64>) -> bool {
    let region = Region::new(space, point, range).unwrap();
    let slack = 1e-9 * space.bounds().unwrap().extent();
    let touches = |side: Segment| legs(route).any(|leg| leg.distance(side) <= slack);
    holds(region.outline(), route[0]) || edges(region.outline()).any(touches)
}

fn assert_closed_and_clear(planner: &Planner, route: &[Point], start: Point) {
    assert_eq!([route[0], route[route.len() - 1]], [start; 2]);
    assert!(legs(route).all(|leg| planner.free_space().is_clear(leg, 0.0)));
    assert!(scanned_clearance(planner.map(), route) >= planner.radius());
}

/// The largest part of a grid map, if it has no hole.
fn simple_map() -> impl Strategy<Value = Map> {
    let from_grid = prop_oneof![grid_map(), grid_map().prop_map(upright)].boxed().prop_filter_map(
        "no floor",
        |map| {
            let parts = bounded(&map).parts().into_iter().filter(|part| part.holes().is_empty());
            let floor = parts.max_by_key(|part| part.outline().len())?;
            let mut corners = floor.outline().to_vec();
            corners.sort_by(|a, b| a.order(*b));
            corners
                .windows(2)
                .all(|two| two[0] != two[1])
                .then(|| Map { floor: vec![floor], ..Map::default() })
        },
    );
    prop_oneof![
        from_grid.clone(),
        from_grid.prop_map(|map| scaled(&map, 0.1)),
        generated(MapKind::Simple),
        generated(MapKind::Orthogonal)
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_region_holds_what_sight_lines_reach(map in any_grid_map(), eye in half_step_point(), range in prop::option::of(1.0..6.0)) {
        let space = bounded(&map);
        // A rounded crossing can leave the eye beside the wall that it was meant to be on.
        let Some(eye) = space.locate(eye).map(|position| position.point) else { return Ok(()) };
        let region = Region::new(&space, eye, range).unwrap();
        for point in samples(&space) {
            let share = range.map_or(0.0, |range| eye.distance(point) / range);
            if !(0.9999..1.0).contains(&share) {
                let expected = share < 1.0 && in_sight(&space, eye, point);
                prop_assert_eq!(holds(region.outline(), point), expected, "at {}", point);
            }
        }
        prop_assert!((signed_area(region.outline()) - region.area()).abs() <= 2e-5 * region.area() + 1e-12);
    }

    #[test]
    fn bare_segments_hide_what_is_behind_them(ends in prop::collection::vec([half_step_point(), half_step_point()], 0..12), eye in half_step_point()) {
        let mut kept: Vec<Segment> = Vec::new();
        for segment in ends.iter().map(|&[from, to]| Segment::new(from, to)) {
            kept.extend(kept.iter().all(|other| !other.crosses(segment)).then_some(segment));
        }
        prop_assert_eq!(Region::among_segments(&ends, eye, None).is_ok(), kept.len() == ends.len());
        let segments: Vec<_> = kept.iter().map(|segment| [segment.from, segment.to]).collect();
        let region = Region::among_segments(&segments, eye, Some(20.0)).unwrap();
        let mut random = fastrand::Rng::with_seed(3);
        for point in (0..100).map(|_| Point::new(random.f64(), random.f64()) * 8.0) {
            let hidden = kept.iter().any(|segment| segment.crosses(Segment::new(eye, point)));
            prop_assert_eq!(holds(region.outline(), point), !hidden, "at {}", point);
        }
    }

    #[test]
    fn monotone_pieces_and_their_triangles_tile_the_floor(map in any_map()) {
        let space = bounded(&map);
        let pieces = monotone_pieces(space.mesh(), |_| {});
        assert_tile(&space, &pieces);
        for piece in &pieces {
            let rises: Vec<bool> = edges(piece).map(|e| (e.from.y, -e.from.x) < (e.to.y, -e.to.x)).collect();
            prop_assert!(rises.windows(2).filter(|two| two[0] != two[1]).count() <= 2);
        }
        let triangles: Vec<_> = pieces.iter().flat_map(|piece| triangulate_monotone(piece, |_| {})).collect();
        prop_assert!(triangles.iter().all(|&[a, b, c]| orientation(a, b, c) > 0.0));
        let count = |part: &Polygon| part.points().count() + 2 * part.holes().len() - 2;
        prop_assert_eq!(triangles.len(), space.parts().iter().map(count).sum::<usize>());
        assert_tile(&space, &triangles.into_iter().map(Vec::from).collect::<Vec<_>>());
    }

    #[test]
    fn the_hull_is_the_sides_with_all_points_on_their_left(points in prop::collection::vec(half_step_point(), 3..20)) {
        let hull = convex_hull(points.clone());
        prop_assert!(hull.iter().all(|corner| points.contains(corner)));
        for side in edges(&hull) {
            prop_assert!(points.iter().all(|&point| side.side_of(point) == Side::Left || side.contains(point)));
        }
    }

    #[test]
    fn pieces_tile_the_floor_and_keep_their_bounds(map in prop_oneof![boxes_map(), generated(MapKind::Orthogonal)]) {
        let space = bounded(&map);
        let (mesh, found) = (space.mesh(), pieces(space.mesh(), usize::MAX).unwrap());
        assert_tile(&space, &found.iter().map(|piece| piece.ring()).collect::<Vec<_>>());
        let reflex: Vec<_> = mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)).collect();
        for wedge in reflex.iter().map(|&vertex| mesh.wedge(vertex)) {
            let round = found.iter().filter(|piece| piece.ring().contains(&wedge[1]) && in_wedge(wedge, piece.centre()));
            prop_assert_eq!(round.count(), if wedge[0] == wedge[2] { 4 } else { 3 });
        }
        if space.rings().count() == 1 && !mesh.has_thin_walls() {
            let r = reflex.len();
            let most = if r % 2 == 0 { (3 * r * r + 6 * r + 4) / 4 } else { 3 * (r + 1) * (r + 1) / 4 };
            prop_assert!((r + 1..=most).contains(&found.len()));
        }
    }

    #[test]
    fn each_visibility_cell_is_seen_by_as_many_vertices_as_it_says(map in boxes_map()) {
        let space = bounded(&map);
        let (corners, cells) = (super::views::corners(space.mesh()).0, visibility_cells(space.mesh()).unwrap());
        assert_tile(&space, &cells.iter().map(|(ring, _)| ring.clone()).collect::<Vec<_>>());
        for point in samples(&space) {
            let faces = |corner: &&Corner| corner.angle.is_none_or(|angle| in_wedge(space.mesh().wedge(angle), point));
            let watchers = corners.iter().filter(faces).filter(|corner| in_sight(&space, corner.at, point)).count();
            prop_assert_eq!(cells.iter().find(|(ring, _)| holds(ring, point)).unwrap().1, watchers);
        }
    }

    #[test]
    fn guards_leave_nothing_unseen_with_or_without_time(map in prop_oneof![any_map(), boxes_map()], hurry in prop::bool::weighted(0.1)) {
        let space = bounded(&map);
        let guards = Guards::new(&space, no_limit().or_when(&AtomicBool::new(hurry))).unwrap();
        prop_assert!(hurry || guards.is_optimal());
        prop_assert!(guards.points().iter().all(|guard| space.mesh().points().contains(guard)));
        for point in samples(&space) {
            prop_assert!(guards.points().iter().any(|&guard| in_sight(&space, guard, point)), "at {}", point);
        }
    }

    #[test]
    fn an_exact_patrol_sees_everything_and_is_as_long_in_a_mirror(map in simple_map(), pick: prop::sample::Index) {
        let planner = Planner::new(&map, 0.0).unwrap();
        let space = planner.free_space();
        prop_assume!(space.rings().count() == 1);
        let start = *pick.get(&[&samples(space)[..], space.mesh().points()].concat());
        let patrol = Patrol::new(&planner, Some(start), None, no_limit()).unwrap();
        let route = patrol.path().points();
        prop_assert_eq!((patrol.is_optimal(), patrol.seen_fraction()), (true, 1.0));
        assert_closed_and_clear(&planner, route, start);
        for point in samples(space) {
            prop_assert!(route_sees(space, route, point, None), "at {}", point);
        }

        let flip = |p: Point| Point::new(p.y, p.x);
        let floor = vec![Polygon::new(map.floor[0].points().map(flip).collect(), Vec::new())];
        let mirrored = Planner::new(&Map { floor, ..Map::default() }, 0.0).unwrap();
        let twin = Patrol::new(&mirrored, Some(flip(start)), None, no_limit()).unwrap();
        let size = space.bounds().map_or(0.0, Bounds::extent);
        prop_assert!((twin.path().length() - patrol.path().length()).abs() <= 1e-9 * size);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 20, ..seeded(24) })]

    /// The heuristic knows nothing of cuts, so each checks the other.
    #[test]
    fn the_heuristic_comes_close_to_the_exact_patrol_and_never_beats_it(map in simple_map(), pick: prop::sample::Index) {
        let point = Planner::new(&map, 0.0).unwrap();
        let size = point.free_space().bounds().unwrap().extent();
        let start = *pick.get(&samples(point.free_space()));
        let [exact, heuristic] = [point, Planner::new(&map, size * 1e-7).unwrap()]
            .map(|planner| Patrol::new(&planner, Some(start), None, no_limit()).unwrap().path().length());
        prop_assert!((exact - 1e-5 * size..=1.05 * exact + 1e-5 * size).contains(&heuristic), "{} for {}", heuristic, exact);
    }

    #[test]
    fn a_patrol_sees_whatever_the_robot_could(map in any_grid_map(), radius in prop_oneof![Just(0.0), 0.1..0.4], range in prop::option::of(1.5..5.0)) {
        let planner = Planner::new(&map, radius).unwrap();
        let space = planner.free_space();
        let Some(&start) = samples(planner.centre_space()).first().filter(|_| !space.is_open()) else { return Ok(()) };
        let patrol = Patrol::new(&planner, Some(start), range, no_limit()).unwrap();
        let route = patrol.path().points();
        assert_closed_and_clear(&planner, route, start);
        let mut places = samples(planner.centre_space());
        places.retain(|&place| planner.shortest(start, place).is_ok());
        for point in samples(space) {
            let near = |place: Point| range.is_none_or(|range| place.distance(point) < 0.9 * range);
            let could = places.iter().any(|&place| near(place) && in_sight(space, place, point));
            let shown = |cell: &Vec<Point>| Polygon::new(cell.clone(), Vec::new()).containment(point) != Containment::Outside;
            let (does, said) = (route_sees(space, route, point, range), !patrol.unseen().iter().any(shown));
            prop_assert!(said >= could && does >= said && (range.is_some() || does == said), "at {}: {} {} {}", point, could, does, said);
        }
    }
}

#[test]
fn a_cancelled_patrol_gives_no_partial_route() {
    let planner = Planner::new(&generate(MapKind::Rooms, 200, 1).unwrap(), 100.0).unwrap();
    assert!(Patrol::new(&planner, None, None, no_limit().or_when(&AtomicBool::new(true))).is_err());
}

#[test]
fn a_thin_wall_across_a_room_takes_a_guard_on_each_side() {
    for (end, guards) in [("[5, 8]", 2), ("[6, 8]", 2), ("[5, 6]", 1)] {
        let map = format!(
            r#"{{"boundary": [[0, 0], [9, 0], [9, 8], [0, 8]],
                "obstacles": [{{"wall": [[5, 0], {end}], "thickness": 0}}]}}"#
        );
        let found = Guards::new(&bounded(&Map::from_json(&map).unwrap()), no_limit()).unwrap();
        assert_eq!((found.points().len(), found.is_optimal()), (guards, true), "to {end}");
    }
}
