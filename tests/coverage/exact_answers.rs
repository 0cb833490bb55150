//! Every row of the tables in `cases/`.

use super::{case, number, proven_guards, rows};
use crate::common::ok;

#[test]
fn visible_areas() {
    for row in rows(&case("visibility.csv")) {
        let seen = ok(&["see", &case(&row[0]), "--from", &row[1..3].join(",")]);
        let (area, expected) = (number(&seen["area"]), row[3].parse::<f64>().unwrap());
        assert!((area - expected).abs() <= 1e-9 * expected, "{row:?}: {area}");
    }
}

#[test]
fn piece_counts() {
    for row in rows(&case("pieces.csv")) {
        let shown = ok(&["show", &case(&row[0]), "--layer", "pieces"]);
        assert_eq!(shown["layers"]["pieces"]["count"].to_string(), row[1], "{row:?}");
    }
}

#[test]
fn fewest_guards() {
    for row in rows(&case("guards.csv")) {
        assert_eq!(proven_guards(&case(&row[0])).to_string(), row[1], "{row:?}");
    }
}

/// Two cuts meet at a right angle, where every route that bounces off both is longer.
#[test]
fn a_patrol_turns_back_where_two_cuts_cross() {
    let map = case("crossed_cuts.wkt");
    let patrol = ok(&["patrol", &map, "--from", "119,406", "--radius", "0"]);
    assert!((number(&patrol["length"]) - 2.0 * 245_f64.hypot(292.0)).abs() < 1e-7, "{patrol}");
}

#[test]
fn shortest_patrols() {
    for row in rows(&case("watchman.csv")) {
        let map = case(&row[0]);
        let has_holes = std::fs::read_to_string(&map).unwrap().contains("), (");
        let patrol = ok(&["patrol", &map, "--from", &row[1..3].join(","), "--radius", "0"]);
        let (length, least) = (number(&patrol["length"]), row[3].parse::<f64>().unwrap());
        let most = least * if has_holes { 1.05 } else { 1.0 + 1e-9 };
        assert!((least * (1.0 - 1e-9)..=most).contains(&length), "{row:?}: {length}");
        assert!(patrol["optimal"] == !has_holes && patrol["seen_fraction"] == 1.0, "{patrol}");
    }
}
