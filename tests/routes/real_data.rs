//! Public maps with known lengths.

use nxtpath::{Map, Planner, Point, Units};

use super::clearance::assert_random_routes_are_clear;
use crate::common::{data, run};

const MAPS: [&str; 8] = [
    "arena",
    "st-sernin",
    "arena2",
    "depot",
    "iron-harvest",
    "across-the-cape",
    "willow",
    "aurora",
];

fn rows(csv: &str) -> Vec<Vec<f64>> {
    csv.lines()
        .skip(1)
        .map(|row| row.split(',').take(5).map(|field| field.parse().unwrap()).collect())
        .collect()
}

fn assert_lengths(map: &str, table: &str) {
    let (map, table) = (data(&format!("routes/{map}.wkt")), data(table));
    let expected = rows(&std::fs::read_to_string(&table).unwrap());
    let close = |found: f64, row: &[f64]| {
        assert!((found - row[4]).abs() <= 1e-9 * row[4], "{table}: {found} for {row:?}")
    };

    let found = rows(&run(&["batch", &map, &table, "--radius", "0"]).stdout);
    assert_eq!(found.len(), expected.len());
    for (found, row) in found.iter().zip(&expected) {
        assert_eq!(found[..4], row[..4]);
        close(found[4], row);
    }

    // `batch` takes one way or the other, so try both: a search for the first few, then the index.
    let planner = Planner::new(&Map::read(&map).unwrap(), 0.0).unwrap();
    let check = |row: &Vec<f64>| {
        close(
            planner
                .shortest(Point::new(row[0], row[1]), Point::new(row[2], row[3]))
                .unwrap()
                .length(),
            row,
        );
    };
    expected.iter().take(100).for_each(check);
    assert!(planner.prepare());
    expected.iter().for_each(check);
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn every_published_length_holds() {
    MAPS.iter().for_each(|map| assert_lengths(map, &format!("routes/{map}.csv")));
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn no_path_squeezes_through_a_pinch() {
    ["arena2", "iron-harvest", "willow"]
        .iter()
        .for_each(|map| assert_lengths(map, &format!("pinch/{map}.csv")));
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn random_routes_keep_the_radius() {
    for map in MAPS {
        let radius = if matches!(map, "depot" | "willow") { 0.14 } else { 0.45 };
        let mut map = Map::read(data(&format!("routes/{map}.wkt"))).unwrap();
        map.units = Some(Units::M);
        assert_random_routes_are_clear(&map, radius, 20);
    }
}
