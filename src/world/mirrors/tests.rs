use super::EchoFinder;
use super::reflection::{MAX_BOUNCES, Mirror, Ping};
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::{FreeSpace, Map};
use crate::world::{Clutter, Random, Things, TrueWorld};

fn polygon(corners: &[[f64; 2]]) -> Polygon {
    Polygon::new(corners.iter().map(|&corner| corner.into()).collect(), Vec::new())
}

fn space(boundary: &[[f64; 2]]) -> FreeSpace {
    let json = format!(r#"{{"units": "mm", "boundary": {boundary:?}}}"#);
    FreeSpace::new(&Map::from_json(&json).unwrap()).unwrap()
}

fn hall(things: &Things) -> TrueWorld {
    let walls = [[-9000.0, -9000.0], [1000.0, -9000.0], [1000.0, 9000.0], [-9000.0, 9000.0]];
    TrueWorld::new(&space(&walls), None, 1.0, things)
}

fn cm(world: &TrueWorld, x: f64, y: f64, degrees: f64) -> Option<i32> {
    let facing = Point::from_angle(degrees.to_radians());
    let range = EchoFinder::default().first(world, Point::new(x, y), facing, 0.0)?;
    Some((range / 10.0).round() as i32)
}

#[test]
fn a_near_wall_reads_square_even_at_a_slant() {
    let hall = hall(&Things::default());
    assert_eq!(cm(&hall, 700.0, 0.0, 0.0), Some(30));
    assert_eq!(cm(&hall, 700.0, 0.0, 45.0), Some(33));
    assert_eq!(cm(&hall, 700.0, 0.0, 60.0), None);
    assert_eq!(cm(&hall, -300.0, 0.0, 45.0), None);
}

#[test]
fn inside_corners_echo_with_or_without_skirting_and_outside_ones_do_not() {
    let ell = [[0.0, 0.0], [9e3, 0.0], [9e3, 5e3], [5e3, 5e3], [5e3, 9e3], [0.0, 9e3]];
    let ell = space(&ell);
    let obstacles = Clutter::new(&ell, 1.0, &[]).things(1.0, 0).obstacles[..6].to_vec();
    let skirting = Things { obstacles, ..Things::default() };
    for (things, corner_cm) in [(Things::default(), 100), (skirting, 97)] {
        let world = TrueWorld::new(&ell, None, 1.0, &things);
        assert_eq!(cm(&world, 700.0, 700.0, 225.0), Some(corner_cm));
        assert_eq!(cm(&world, 4700.0, 4700.0, 45.0), None);
    }
}

#[test]
fn a_slanting_wall_shows_a_second_wall_as_if_behind_it() {
    // 80 cm ahead, a wall at 45° turns the sound onto one that is 50 cm to the left.
    let slanting = polygon(&[[-4350.0, -150.0], [-4050.0, 150.0], [-4050.0, -150.0]]);
    let second = polygon(&[[-4350.0, 500.0], [-4050.0, 500.0], [-4050.0, 600.0], [-4350.0, 600.0]]);
    let hear = |obstacles: Vec<Polygon>| {
        let world = hall(&Things { obstacles, ..Things::default() });
        EchoFinder::default().first(&world, Point::new(-5000.0, 0.0), Point::new(1.0, 0.0), 6.0)
    };
    assert_eq!(hear(vec![slanting.clone()]), None);
    assert!((hear(vec![slanting, second]).unwrap() - 1300.0).abs() < 15.0);
}

#[test]
fn overhangs_echo_from_outside_and_low_or_soft_things_never() {
    let thing = vec![polygon(&[[400.0, -300.0], [700.0, -300.0], [700.0, 300.0], [400.0, 300.0]])];
    let low = hall(&Things { low: thing.clone(), ..Things::default() });
    let high = hall(&Things { overhangs: thing.clone(), ..Things::default() });
    let soft = hall(&Things { obstacles: thing.clone(), soft: thing, ..Things::default() });
    assert_eq!(cm(&low, 0.0, 0.0, 0.0), Some(100));
    assert_eq!([0.0, 500.0].map(|x| cm(&high, x, 0.0, 0.0)), [Some(40), Some(50)]);
    assert_eq!(cm(&soft, 0.0, 0.0, 0.0), None);
    let origin = Point::default();
    assert_eq!([low.wall_distance(origin), high.wall_distance(origin)], [400.0, 1000.0]);
}

/// Tries every sequence of mirrors that starts with `sequence`, and keeps the first echo.
fn search(ping: &Ping, sequence: &mut Vec<u32>, first: &mut Option<(f64, usize)>) {
    for index in 0..ping.mirrors.len() as u32 {
        let mirror = |index: u32| &ping.mirrors[index as usize];
        if sequence.last().is_some_and(|&last| !mirror(last).faces(mirror(index))) {
            continue;
        }
        sequence.push(index);
        let corner = (sequence.len() == 1).then(|| ping.at_corner(index, f64::INFINITY)).flatten();
        for reading in ping.over(sequence, f64::INFINITY).into_iter().chain(corner) {
            if first.is_none_or(|(range, _)| reading < range) {
                *first = Some((reading, sequence.len()));
            }
        }
        if sequence.len() < MAX_BOUNCES {
            search(ping, sequence, first);
        }
        sequence.pop();
    }
}

#[test]
fn the_short_list_hears_what_a_full_search_hears() {
    let mut random = Random::new(1, "rooms");
    let mut heard = [0; MAX_BOUNCES + 1];
    for case in 0..24 {
        // Every other room is square and on a grid, so that corners and ends line up exactly.
        let is_square = case % 2 == 0;
        let mut near = |x: f64, y: f64| {
            if is_square { [x, y] } else { (Point::new(x, y) + random.scatter(150.0)).into() }
        };
        let room = space(&[near(0.0, 0.0), near(2e3, 0.0), near(2e3, 1500.0), near(0.0, 1500.0)]);
        let wedge = vec![polygon(&[near(0.0, 600.0), near(500.0, 600.0), near(500.0, 1100.0)])];
        let post = vec![polygon(&[[1500.0, 300.0], [1560.0, 300.0], [1500.0, 360.0]])];
        let things = match case % 3 {
            0 => Things { obstacles: wedge, overhangs: post, ..Things::default() },
            1 => Things { obstacles: post, overhangs: wedge, ..Things::default() },
            _ => Things {
                obstacles: [wedge.clone(), post].concat(),
                soft: wedge,
                ..Things::default()
            },
        };
        let world = TrueWorld::new(&room, None, 1.0, &things);
        let everywhere = Bounds::at(Point::default()).padded(1e4);
        let mirrors: Vec<Mirror> =
            world.echoing_faces_in(everywhere).copied().map(Mirror::new).collect();
        let mut finder = EchoFinder::default();
        let mut origin = Point::new(random.between(0.0, 2e3), random.between(0.0, 1500.0));
        let mut degrees = f64::from(case * 45);
        for _ in 0..80 {
            origin = origin + random.scatter(20.0);
            if is_square {
                origin = Point::new((origin.x / 20.0).round(), (origin.y / 20.0).round()) * 20.0;
            }
            degrees += random.between(-3.0, 9.0);
            let (facing, gain_db) =
                (Point::from_angle(degrees.to_radians()), 6.0 + random.normal(4.0));
            let ping = Ping { world: &world, mirrors: &mirrors, origin, facing, gain_db };
            let mut expected = None;
            search(&ping, &mut Vec::new(), &mut expected);
            match (finder.first(&world, origin, facing, gain_db), expected) {
                (None, None) => heard[0] += 1,
                (Some(found), Some((range, bounces))) if (found - range).abs() < 1e-6 => {
                    heard[bounces] += 1;
                }
                other => panic!("case {case} at {origin}, {degrees}°, {gain_db} dB: {other:?}"),
            }
        }
    }
    assert!(heard[..4].iter().all(|&count| count > 5), "{heard:?}");
}
