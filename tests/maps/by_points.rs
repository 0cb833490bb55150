//! The start and the goal are floor and are joined, and so choose how a drawing is read.

use nxtpath::{Map, Planner, Point, ReadOptions};

use super::{Scratch, case, common, length};

const ENDS: [&str; 4] = ["--from", "2000,1000", "--to", "6000,1000"];

/// Through a doorway that begins 2600 mm off the straight line, in a wall that is 120 thick.
fn by_the_doorway() -> f64 {
    120.0 + 2.0 * 1940f64.hypot(2600.0)
}

/// A black outer wall round 8 by 5 m, with `inside` drawn first and `over` last. In mm, y down.
fn house(inside: &str, over: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="8000mm" height="5000mm" viewBox="0 0 8000 5000">{inside}
        <path fill-rule="evenodd" d="M0 0h8000v5000h-8000zM120 120h7760v4760h-7760z"/>{over}</svg>"#
    )
}

const WALL_WITH_A_DOORWAY: &str = r#"<path d="M3940 0h120v500h-120zM3940 1400h120v3600h-120z"/>"#;

#[test]
fn each_kind_of_plan_gives_the_route_through_its_doorway() {
    for line in [
        "svg-grey-doorway.svg",
        "svg-house-and-deck.svg",
        "svg-floor-on-a-slab.svg",
        "vacuum-colours.png --resolution 20mm",
        "vacuum-track.png --resolution 20mm",
        "enlarged-thumbnail.png --resolution 10mm",
    ] {
        let mut words: Vec<&str> = line.split(' ').collect();
        let file = case(words[0]);
        words[0] = &file;
        let found = length(&words, "2000,1000", "6000,1000").expect(line);
        assert!((found / by_the_doorway() - 1.0).abs() < 0.03, "{line}: {found}");
    }
}

#[test]
fn what_a_vacuum_never_saw_is_no_way_round_a_wall() {
    let map = [&case("vacuum-unknown.png"), "--resolution", "20mm"];
    let found = length(&map, "2000,2000", "6000,2000").unwrap();
    assert!((6475.0..6741.0).contains(&found), "{found}");
}

#[test]
fn a_label_does_not_close_a_hall_unless_the_guess_is_refused() {
    let file = case("label-in-the-hall.png");
    let plan = ["plan", &file, "--resolution", "10mm", "--from", "1500,1500", "--to", "7500,1500"];
    assert_eq!(common::ok(&plan)["length"], 6000.0);
    assert_eq!(common::json(&[&plan[..], &["--no-guess", "labels"]].concat()).0, 1);
}

#[test]
fn rooms_of_any_colour_are_floor_and_their_furniture_is_not() {
    let folder = Scratch::new();
    for [left, right] in [["#c03030", "#2040a0"], ["#306030", "#306030"], ["#707070", "#e0a000"]] {
        let rooms = format!(
            r##"<path fill="{left}" d="M120 120h3880v4760h-3880z"/><path fill="{right}" d="M4000 120h3880v4760h-3880z"/>
            <path fill="#8020c0" d="M500 500h1600v2000h-1600z"/>"##
        );
        let file = folder.write("a.svg", house(&rooms, WALL_WITH_A_DOORWAY));
        let found = length(&[&file], "2000,1000", "6000,1000").expect(left);
        assert!((found - by_the_doorway()).abs() < 1.0, "{left}: {found}");
        assert_eq!(length(&[&file], "2000,1000", "1000,3500"), None, "a point on the bed");
    }
}

#[test]
fn points_never_open_a_wall_or_a_window() {
    let folder = Scratch::new();
    let wall = r#"<path d="M3940 0h120v5000h-120z"/>"#;
    let pale_wall = r##"<path fill="#ccc" d="M3940 120h120v4760h-120z"/>"##;
    let windows = r##"<path fill="#ccc" d="M1500 4880h900v120h-900z"/><path fill="#ccc" d="M5500 4880h900v120h-900z"/>"##;
    for over in [wall.to_owned(), pale_wall.to_owned(), format!("{wall}{windows}")] {
        let file = folder.write("a.svg", house("", &over));
        let (code, refusal) =
            common::json(&[&["plan", &file, "--floor", "none"], &ENDS[..]].concat());
        assert_eq!(code, 1, "{over}");
        assert!(!refusal["suggestions"].to_string().contains("--open"), "{over}: {refusal}");
    }
}

#[test]
fn a_way_out_of_one_window_and_in_at_another_is_warned_of() {
    let folder = Scratch::new();
    let windows = r##"<path fill="#fff" d="M1000 4870h900v140h-900z"/><path fill="#fff" d="M6100 4870h900v140h-900z"/>"##;
    for (wall, leaves) in
        [(r#"<path d="M3940 0h120v5000h-120z"/>"#, true), (WALL_WITH_A_DOORWAY, false)]
    {
        let over = format!("{wall}{}", if leaves { windows } else { "" });
        let file = folder.write("a.svg", house("", &over));
        let check = common::ok(&[&["check", &file, "--floor", "none"], &ENDS[..]].concat());
        assert_eq!(
            check["warnings"].to_string().contains("outside the building"),
            leaves,
            "{check}"
        );
    }
}

#[test]
fn convert_and_the_library_take_the_points_too() {
    let (folder, file) = (Scratch::new(), case("svg-grey-doorway.svg"));
    let saved = folder.path("a.json");
    common::ok(&["convert", &file, "-o", &saved]);
    assert_eq!(length(&[&saved], "2000,1000", "6000,1000"), None);
    common::ok(&[&["convert", &file, "-o", &saved], &ENDS[..]].concat());
    let converted = length(&[&saved], "2000,1000", "6000,1000").unwrap();
    assert_eq!(Some(converted), length(&[&file], "2000,1000", "6000,1000"));

    let points = [Point::new(2000.0, 1000.0), Point::new(6000.0, 1000.0)];
    let map = Map::read_for_route(&file, &ReadOptions::default(), &points, 0.0).unwrap();
    let path = Planner::new(&map, 0.0).unwrap().shortest(points[0], points[1]).unwrap();
    assert!((path.length() - converted).abs() < 1e-6);
}

#[test]
fn a_guess_that_the_points_made_is_said() {
    let check = common::ok(&[&["check", &case("svg-grey-doorway.svg")], &ENDS[..]].concat());
    assert!(check["notes"].to_string().contains("--no-guess doorways"), "{check}");
}
