//! With no route, the answer has flags that give one.

use super::{case, common, length};

/// The flags of each suggestion, which must each give the route that they promise.
fn suggested(map: &[&str], ends: [&str; 2]) -> Vec<String> {
    let plan = [&["plan", "--from", ends[0], "--to", ends[1]], map].concat();
    let (code, refusal) = common::json(&plan);
    assert_eq!(code, 1, "{refusal}");
    let tried = |suggestion: &serde_json::Value| {
        let flags: Vec<&str> = suggestion["flags"]
            .as_array()
            .unwrap()
            .iter()
            .map(|flag| flag.as_str().unwrap())
            .collect();
        assert_eq!(common::ok(&[&plan, &flags[..]].concat())["length"], suggestion["length"]);
        flags.join(" ")
    };
    refusal["suggestions"].as_array().unwrap().iter().map(tried).collect()
}

#[test]
fn the_layer_that_closes_the_way_is_named_and_the_walls_are_not() {
    let flags = suggested(&[&case("no-route-names-cause.dxf")], ["1000,500", "3000,500"]);
    assert_eq!(flags[0], "--ignore Ceiling beams");
    assert!(flags[1..].iter().all(|flags| flags.starts_with("--open")), "{flags:?}");
}

#[test]
fn a_door_that_is_drawn_shut_is_found_and_can_be_opened() {
    let map = [&case("svg-door-swing.svg"), "--no-guess", "swings"];
    let flags = suggested(&map, ["1000,500", "3000,500"]);
    let (x, y) = flags[0].strip_prefix("--open ").unwrap().split_once(',').unwrap();
    assert!(
        (2050.0..2900.0).contains(&x.parse().unwrap())
            && (2000.0..2850.0).contains(&y.parse().unwrap()),
        "{flags:?}"
    );
    assert_eq!(
        length(&[&case("room.json"), "--open", "2000,500,30cm"], "1000,500", "3000,500"),
        Some(2000.0)
    );
}

#[test]
fn a_slit_is_not_offered_to_a_smaller_robot() {
    let (_, refusal) = common::json(&[
        "plan",
        &case("no-route-zero-radius.json"),
        "--from",
        "1000,500",
        "--to",
        "3000,500",
    ]);
    assert!(refusal["help"].as_str().unwrap().contains("hairline"), "{refusal}");
}
