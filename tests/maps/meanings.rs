//! Files as programs save them are read as a viewer shows them, and as a person understands them.

use nxtpath::Map;

use super::dxf::drawing;
use super::{Scratch, assert_ground, case, common, length, read, remarks, sample};

/// From 1000,500 to 3000,500, round a wall that is 100 thick and 2000 long.
fn round_the_wall() -> f64 {
    100.0 + 2.0 * 950f64.hypot(1500.0)
}

#[test]
fn one_room_has_one_route_however_it_is_saved() {
    let plain = "svg-painted-doorway.svg svg-tinted-rooms.svg svg-stray-shape.svg svg-door-swing.svg svg-clip.svg \
        svg-inner-viewport.svg svg-invalid-value.svg svg-css-length.svg svg-unpainted-fill.svg svg-css-transform.svg \
        dxf-door-swing.dxf dxf-hatch-wall.dxf dxf-3d-wall.dxf dxf-binary.dxf dxf-clipped-block.dxf \
        dxf-wipeout-doorway.dxf dxf-text-line-break.dxf";
    let flagged = [
        "image-pale-wall.png --resolution 10mm",
        "image-light-on-dark.png --resolution 10mm",
        "image-light-on-dark.png --resolution 10mm --invert",
        "image-light-on-dark.png --resolution 10mm --floor #1c5c9c",
        "image-pale-wall.png --resolution 10mm --threshold 200",
        "jpeg-with-video.jpg --resolution 10mm",
        "geojson-own-column.geojson --units mm --floor walkway",
        "geojson-level-id.geojson --units mm --level 0",
        "wkt-in-a-table.wkt --units mm",
    ];
    let in_metres = [
        "ros-flow-style.yaml",
        "ros-extra-keys.yaml",
        "geojson-web-mercator.geojson",
        "geojson-national-degrees.geojson",
    ];
    let in_mm = plain.split(' ').chain(flagged).map(|line| (line, "1000,500", "3000,500", 1.0));
    for (line, from, to, mm) in in_mm.chain(in_metres.map(|line| (line, "1,0.5", "3,0.5", 1000.0)))
    {
        let mut words: Vec<&str> = line.split(' ').collect();
        let file = case(words[0]);
        words[0] = &file;
        let found = length(&words, from, to).unwrap_or(0.0) * mm;
        assert!((found - round_the_wall()).abs() < 8.0, "{line}: {found}");
    }
}

#[test]
fn each_guess_is_said_and_can_be_undone() {
    for (file, kind) in [
        ("svg-door-swing.svg", "swings"),
        ("dxf-door-swing.dxf", "swings"),
        ("svg-tinted-rooms.svg", "tints"),
        ("svg-painted-doorway.svg", "paint"),
        ("dxf-wipeout-doorway.dxf", "paint"),
    ] {
        assert!(
            remarks(&common::ok(&["check", &case(file)])).contains(&format!("--no-guess {kind}")),
            "{file}"
        );
        assert_eq!(
            length(&[&case(file), "--no-guess", kind], "1000,500", "3000,500"),
            None,
            "{file}"
        );
    }
    let rooms =
        [&case("geojson-rooms-without-walls.geojson"), "--units", "mm", "--no-guess", "rooms"];
    assert!(
        (length(&rooms[..3], "1000,500", "3000,500").unwrap() - 2.0 * 1000f64.hypot(1500.0)).abs()
            < 2.0
    );
    assert_eq!(length(&rooms, "1000,500", "3000,500"), Some(2000.0));
    for flags in [["--threshold", "128"], ["--ignore", "#9a9a9a"]] {
        let picture = [&case("image-pale-wall.png"), "--resolution", "10mm", flags[0], flags[1]];
        assert_eq!(length(&picture, "1000,500", "3000,500"), Some(2000.0));
    }
}

#[test]
fn pale_round_and_white_furniture_stays_solid() {
    for (file, inside) in [
        ("svg-pale-sofa.svg", [2800.0, 2600.0]),
        ("svg-corner-shelf.svg", [3800.0, 2800.0]),
        ("svg-white-table.svg", [2200.0, 2200.0]),
    ] {
        assert_ground(&Map::read(case(file)).unwrap(), &[[300.0, 300.0]], &[inside]);
    }
    let page = r#"<svg width="5000mm" height="4000mm" viewBox="0 0 5000 4000"><rect width="5000" height="4000" fill="#;
    for (furniture, on) in [
        (
            r##"<rect width="1600" height="2000" fill="#eee"/><rect x="1600" width="100" height="2000"/>"##,
            [800.0, 3000.0],
        ),
        (
            r##"<rect x="1000" y="1000" width="2000" height="2200" fill="#ffd"/><rect x="3000" y="1000" width="1100" height="2200" fill="#dff"/>"##,
            [2000.0, 2000.0],
        ),
        (
            r##"<path d="M0 0V4000M0 0H5000" stroke="#000" stroke-width="20"/><path d="M10 10H910A900 900 0 0 1 10 910Z" fill="#def" stroke="#000"/>"##,
            [300.0, 3700.0],
        ),
    ] {
        let map = read(&format!(r#"{page}"white"/>{furniture}</svg>"#), |_| ());
        assert_ground(&map, &[[4500.0, 300.0]], &[on]);
    }
}

#[test]
fn clips_masks_variables_and_paint_together() {
    let map = Map::read(sample("painted.svg")).unwrap();
    let free = [
        [3000.0, 3200.0],
        [3600.0, 3035.0],
        [3000.0, 600.0],
        [5000.0, 3980.0],
        [1300.0, 2050.0],
        [4600.0, 1900.0],
        [3900.0, 1900.0],
    ];
    assert_ground(
        &map,
        &free,
        &[[3000.0, 2000.0], [3045.0, 3900.0], [4000.0, 3980.0], [1300.0, 1980.0], [4400.0, 1900.0]],
    );
}

#[test]
fn hatches_faces_crops_and_wipeouts_together() {
    let map = Map::read(sample("filled.dxf")).unwrap();
    let free =
        [[450.0, 200.0], [110.0, 290.0], [1000.0, 1300.0], [800.0, 2500.0], [3500.0, 2500.0]];
    assert_ground(
        &map,
        &free,
        &[
            [590.0, 200.0],
            [300.0, 200.0],
            [1000.0, 450.0],
            [2000.0, 450.0],
            [3000.0, 450.0],
            [2000.0, 2500.0],
            [200.0, 2500.0],
        ],
    );
}

#[test]
fn a_route_over_something_left_out_says_so() {
    let outline = "0 LWPOLYLINE 70 1 10 0 20 0 10 4000 20 0 10 4000 20 3000 10 0 20 3000";
    let tiles = "0 HATCH 70 0 91 1 92 2 72 0 73 1 93 4 10 1500 20 0 10 2500 20 0 10 2500 20 2000 10 1500 20 2000";
    let folder = Scratch::new();
    let warning = |more: &str, y: &str| {
        let file = folder.write("a.dxf", drawing("", &format!("{outline} {more}")));
        common::ok(&["plan", &file, "--from", &format!("500,{y}"), "--to", &format!("3500,{y}")])["doubt"].to_string()
    };
    assert!(warning(tiles, "500").contains("at 1500,500 the route crosses a hatch"));
    assert_eq!(warning(tiles, "2500"), "null");
    assert!(warning("0 3DSOLID 8 Walls", "2500").contains("may cross the 3DSOLID"));
    assert_eq!(warning("0 TEXT 1 Hall", "500"), "null");
}

#[test]
fn yaml_may_use_aliases_and_a_table_may_have_totals() {
    assert_eq!(Map::read(sample("aliases.yaml")), Map::read(sample("scan.yaml")));
    let batch = common::ok(&["batch", &case("room.json"), &case("csv-totals-row.csv")]);
    assert_eq!(batch["results"].as_array().unwrap().len(), 2);
}

#[test]
fn fine_detail_is_planned_round() {
    for map in [
        &[&*case("dxf-detailed-furniture.dxf")][..],
        &[&case("image-speckled.png"), "--resolution", "2mm"],
    ] {
        let plan = common::ok(&[&["plan", "--from", "1000,500", "--to", "3000,500"], map].concat());
        assert!(
            (3924.0..4023.0).contains(&common::number(&plan["length"]))
                && common::number(&plan["clearance"]) >= 140.0
        );
    }
}

#[test]
fn what_is_never_shown_or_plotted_is_not_there_and_pixels_take_a_scale() {
    assert_eq!(length(&[&case("paint-fallback.svg")], "500,1500", "3500,1500"), Some(3000.0));
    let round_the_wall = 120.0 + 2.0 * 1940f64.hypot(2600.0);
    let (plotted, traced) = (case("dxf-defpoints.dxf"), case("traced.geojson"));
    for map in [&[&*plotted][..], &[&traced, "--units", "mm", "--scale", "20"]] {
        assert!(
            (length(map, "2000,1000", "6000,1000").unwrap() - round_the_wall).abs() < 3.0,
            "{map:?}"
        );
    }
    assert_eq!(
        length(&[&plotted, "--only", "Walls", "--only", "Defpoints"], "2000,1000", "6000,1000"),
        None
    );
}

#[test]
fn a_fill_whose_outline_runs_out_and_back_shows_no_wall_there() {
    let floor = "M0 0H3000V2000H1500V500V2000H0Z";
    let page = format!(
        r#"<svg width="3000mm" height="2000mm" viewBox="0 0 3000 2000"><path d="{floor}" fill="white"/></svg>"#
    );
    assert_eq!(
        length(&[&Scratch::new().write("a.svg", page)], "500,500", "2500,500"),
        Some(2000.0)
    );
}
