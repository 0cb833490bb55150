//! Validation and pixel outlines against brute force, on grids so small that ties are the rule.

use fastrand::Rng;

use super::{for_seeds, read};
use crate::formats::ReadOptions;
use crate::geometry::{Point, Polygon, Segment, edges, winding_number};
use crate::map::validate::{Fault, check_polygon};
use crate::map::{FreeSpace, Map, MapKind, generate};

#[test]
fn a_polygon_is_valid_just_if_it_winds_at_most_once_round_every_point() {
    for_seeds(60_000, |rng| {
        let mut ring = |most| -> Vec<Point> {
            (0..rng.u32(3..=most))
                .map(|_| [(); 2].map(|()| f64::from(3 * rng.u32(0..4))).into())
                .collect()
        };
        let (outline, holes) = (ring(7), [ring(4), ring(3)]);
        let polygon = Polygon::new(outline, holes[..rng.u32(0..3) as usize].to_vec());
        let verdict = check_polygon(&polygon);
        // Every face of a lattice polygon holds the centre of some lattice triangle.
        let mut centres = (0..100).map(|k| Point::new(f64::from(k % 10), f64::from(k / 10)));
        let winding = |p| winding_number(edges(polygon.outline()), p);
        // A hole without area is a wall of no thickness, unless it is a mere point.
        let empty = centres.clone().all(|p| matches!(winding(p), None | Some(0)))
            || polygon.rings().any(|ring| ring.len() < 2);
        assert!(empty || !matches!(verdict, Err(Fault::Flat(_))), "{polygon:?}");
        let valid = !empty
            && polygon.edges().all(|a| polygon.edges().all(|b| !a.crosses(b)))
            && centres.all(|p| matches!(winding_number(polygon.edges(), p), None | Some(0 | 1)));
        assert_eq!(verdict.is_ok(), valid, "{polygon:?}");
    });
}

#[test]
fn a_crossing_is_found_anywhere_in_a_long_outline() {
    for_seeds(300, |rng| {
        let mut ring =
            generate(MapKind::Simple, 99, rng.u64(..)).unwrap().floor[0].outline().to_vec();
        ring[rng.u32(..99) as usize].x += 3000.0 * rng.f64();
        let polygon = Polygon::new(ring, Vec::new());
        let crosses = polygon.edges().any(|a| polygon.edges().any(|b| a.crosses(b)));
        assert_eq!(check_polygon(&polygon).is_err(), crosses);
    });
}

#[test]
fn a_map_that_changes_after_it_was_read_is_checked_again() {
    let mut map = Map::from_wkt("POLYGON((0 0,4 0,4 2,0 2))").unwrap();
    let bow_tie = [[0.0, 0.0], [4.0, 2.0], [4.0, 0.0], [0.0, 2.0]].map(Point::from);
    map.floor[0] = Polygon::new(bow_tie.to_vec(), Vec::new());
    assert!(map.validate().is_err());
}

/// Rows from y = 0 up: a slanted band or none, under noise.
fn cells(rng: &mut Rng) -> Vec<Vec<bool>> {
    let (width, height) = (rng.i32(1..24), rng.i32(1..24));
    let (noise, slope, band) = (rng.f64().powi(2), 4.0 * rng.f64() - 2.0, 6.0 * rng.f64() - 1.0);
    let mut cell = |x: i32, y: i32| {
        let off_band = (f64::from(y - height / 2) - slope * f64::from(x - width / 2)).abs() > band;
        (x, y) == (0, 0) || (off_band && rng.f64() > 0.6 * noise)
    };
    (0..height).map(|y| (0..width).map(|x| cell(x, y)).collect()).collect()
}

fn pgm(rows: &[Vec<bool>]) -> Vec<u8> {
    let pixels = rows.iter().rev().flatten().map(|&free| if free { 254 } else { 0 });
    format!("P5 {} {} 255\n", rows[0].len(), rows.len()).bytes().chain(pixels).collect()
}

fn movingai(rows: &[Vec<bool>]) -> Map {
    let line = |row: &Vec<bool>| {
        row.iter().map(|&free| if free { '.' } else { '@' }).chain(['\n']).collect::<String>()
    };
    let lines: String = rows.iter().map(line).collect();
    let text = format!("type octile\nheight {}\nwidth {}\nmap\n{lines}", rows.len(), rows[0].len());
    read(text.as_bytes(), &[], &ReadOptions::default()).unwrap()
}

fn centres(rows: &[Vec<bool>]) -> impl Iterator<Item = (Point, bool)> {
    let centre = |x: usize, y: usize| Point::new(x as f64 + 0.5, y as f64 + 0.5);
    (rows.iter().enumerate()).flat_map(move |(y, row)| {
        (row.iter().enumerate()).map(move |(x, &free)| (centre(x, y), free))
    })
}

#[test]
fn movingai_and_ros_maps_are_their_free_cells() {
    for_seeds(400, |rng| {
        let rows = cells(rng);
        let map = movingai(&rows);
        assert!(map.floor.iter().all(|polygon| check_polygon(polygon).is_ok()));
        let space = FreeSpace::new(&map).unwrap();
        assert_eq!(space.parts().len(), map.floor.len());
        let (origin, yaw, size) = (Point::new(rng.f64(), -30.0), 7.0 * rng.f64(), 0.01 + rng.f64());
        let mut lines = [
            "image: 'a.pgm'".to_owned(),
            format!("resolution: {size:e} # metres"),
            format!("origin: [{},\n  {}, {yaw}]", origin.x, origin.y),
        ];
        rng.shuffle(&mut lines);
        let scan = read(lines.join("\n").as_bytes(), &pgm(&rows), &ReadOptions::default()).unwrap();
        let (scan, along) = (FreeSpace::new(&scan).unwrap(), Point::from_angle(yaw) * size);
        for (centre, free) in centres(&rows) {
            assert_eq!(space.contains(centre), free);
            assert_eq!(scan.contains(origin + along * centre.x + along.left() * centre.y), free);
        }
    });
}

#[test]
fn simplifying_grows_obstacles_by_at_most_a_pixel_and_closes_no_passage() {
    for_seeds(600, |rng| {
        let rows = cells(rng);
        let options = ReadOptions { resolution: Some(1.0.into()), ..ReadOptions::default() };
        let (exact, simple) = (movingai(&rows), read(&pgm(&rows), &[], &options).unwrap());
        let [exact, simple] = [exact, simple].map(|map| FreeSpace::new(&map).unwrap());
        assert_eq!(exact.parts().len(), simple.parts().len());
        assert!(centres(&rows).all(|(centre, free)| free || !simple.contains(centre)));
        for edge @ Segment { from, to } in simple.edges() {
            assert!(exact.edges().all(|other| !other.crosses(edge)));
            for point in (1..16).map(|k| from.lerp(to, f64::from(k) / 16.0)) {
                assert!(exact.contains(point) && exact.wall_distance(point) <= 1.0, "{point}");
            }
        }
    });
}

#[test]
fn a_slanted_wall_is_no_staircase() {
    for_seeds(60, |rng| {
        let slope = (1.5 * rng.f64()).tan();
        let row = |y: u32| (0..300).map(|x| f64::from(y) < slope * f64::from(x) + 20.0).collect();
        let options = ReadOptions { resolution: Some(1.0.into()), ..ReadOptions::default() };
        let map = read(&pgm(&Vec::from_iter((0..300).map(row))), &[], &options).unwrap();
        let corners = map.floor[0].outline().len();
        assert!(corners <= 16, "{corners} corners at a slope of {slope}");
    });
}
