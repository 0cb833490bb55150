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
fn tile_joints_are_named_as_what_closes_the_way() {
    let flags = suggested(&[&case("dxf-floor-tiles.dxf")], ["2145,795", "6195,795"]);
    assert!(flags[0].contains("--ignore Flooring"), "{flags:?}");
}

#[test]
fn a_floor_plan_is_not_left_out_for_being_lighter_than_its_legend() {
    let folder = common::Scratch::new();
    folder.write("a.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" width="20000mm" height="9000mm" viewBox="0 0 20000 9000">
        <g id="Floorplan"><path d="M2000 100H100V3000H2000M2000 100H4000V3000H2000" fill="none" stroke="black" stroke-width="100"/>
            <path d="M1950 100h100v1000h-100z"/><path d="M1950 2000h100v1000h-100z"/></g>
        <g id="Signs"><path d="M1800 1000h400v1100h-400z"/><path d="M5000 0h6000v500h-6000z"/></g>
        <g id="Banner"><path d="M5000 2000h6000v500h-6000z"/></g></svg>"#);
    let map = [&folder.path("a.svg"), "--floor", "none"];
    assert_eq!(suggested(&map, ["1000,7500", "3000,7500"])[0], "--ignore Signs");
}

#[test]
fn a_door_that_is_drawn_shut_is_found_and_can_be_opened() {
    let map = [&case("svg-door-swing.svg"), "--no-guess", "swings"];
    let flags = suggested(&map, ["1000,500", "3000,500"]);
    let opening: Vec<&str> = flags[0].strip_prefix("--open ").unwrap().split(',').collect();
    let (x, y) = (opening[0], opening[1]);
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
