use nxtpath::{Map, Units};

use super::{Scratch, assert_ground, common, read, remarks, sample};

/// A drawing in millimetres, from group codes and values with spaces between them.
pub fn drawing(blocks: &str, entities: &str) -> String {
    let header = "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC";
    let all = format!(
        "{header} 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    all.split_whitespace().map(|word| format!("{word}\n")).collect()
}

fn entities(entities: &str) -> Map {
    read(&drawing("", entities), |_| ())
}

#[test]
fn negative_extrusion_turns_only_what_is_in_object_coordinates() {
    let arc = entities("0 ARC 10 -100 20 0 40 50 50 0 51 90 230 -1");
    assert_ground(&arc, &[[130.0, 40.0], [-70.0, 40.0]], &[[70.0, 40.0]]);
    let line = entities("0 LINE 10 10 20 0 11 90 21 0 230 -1");
    assert_ground(&line, &[[-50.0, 0.0], [50.0, 0.51]], &[[50.0, 0.49]]);
    let ellipse = entities("0 ELLIPSE 10 500 20 0 11 100 21 0 40 0.5 41 0 42 3.14159 230 -1");
    assert_ground(&ellipse, &[[500.0, 50.0]], &[[500.0, -50.0], [560.0, -40.0]]);
}

#[test]
fn polylines_have_bulges_and_widths() {
    let bulged = entities("0 LWPOLYLINE 43 20 10 0 20 0 42 1 10 200 20 0 42 -0.5 10 400 20 0");
    assert_ground(
        &bulged,
        &[[100.0, 100.0], [100.0, -110.2], [100.0, -89.8]],
        &[[100.0, -109.99], [100.0, -90.01], [300.0, 50.0]],
    );
    let tapered =
        entities("0 POLYLINE 0 VERTEX 10 0 20 0 40 100 41 0 0 VERTEX 10 100 20 0 0 SEQEND");
    assert_ground(&tapered, &[[50.0, 26.0]], &[[50.0, 24.0]]);
}

#[test]
fn splines_follow_their_weights_and_fit_points() {
    let quarter_circle = entities(
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 2 41 1 41 1 10 500 20 0 10 500 20 500 10 0 20 500",
    );
    assert_ground(
        &quarter_circle,
        &[[301.0, 401.0], [299.0, 399.0]],
        &[[300.0, 400.0], [400.0, 300.0]],
    );
    // A uniform cubic passes through (a + 4b + c) / 6, and halfway through (a + 23b + 23c + d) / 48.
    let uniform = entities(
        "0 SPLINE 71 3 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 10 0 20 0 10 0 20 480 10 480 20 480 10 480 20 0",
    );
    assert_ground(&uniform, &[[240.0, 462.0], [0.0, 0.0]], &[[240.0, 460.0]]);
    let fitted = entities("0 SPLINE 11 0 21 0 11 400 21 320 11 800 21 0");
    assert_ground(&fitted, &[[200.0, 160.0]], &[[400.0, 320.0], [200.0, 220.0]]);
}

#[test]
fn multilines_arrays_and_solids_are_read() {
    let map = Map::read(sample("everything.dxf")).unwrap();
    assert_ground(&map, &[[2000.0, 3000.0]], &[[2000.0, 3050.0], [2000.0, 2950.0]]);
    let block = "0 BLOCK 2 b 10 0 20 0 0 SOLID 10 0 20 0 11 9 21 0 12 0 22 9 13 9 23 9 0 ENDBLK";
    let array =
        read(&drawing(block, "0 INSERT 2 B 10 0 20 0 41 2 50 90 70 2 71 2 44 100 45 50"), |_| ());
    assert_ground(
        &array,
        &[[-5.0, 19.0], [55.0, 5.0]],
        &[[-1.0, 9.0], [-5.0, 117.0], [-55.0, 105.0]],
    );
}

#[test]
fn loose_lines_are_joined_into_corners_and_floors() {
    let lines = drawing(
        "",
        "0 LINE 8 x$0$edge 10 0 20 0 11 900 21 0 0 LINE 8 x$0$edge 10 0 20 900 11 900 21 0 \
         0 LINE 8 x$0$edge 10 0 20 0 11 0 21 900",
    );
    let thick = read(&lines, |options| options.wall_thickness = "10cm".parse().ok());
    assert_ground(&thick, &[[51.0, 51.0]], &[[-49.0, -49.0]]);
    assert_eq!(
        read(&lines, |options| options.floor = vec!["edge".into()]).floor[0].area(),
        405_000.0
    );
}

#[test]
fn the_lines_of_a_floor_are_still_walls() {
    let outline = |x0, y0, x1, y1| {
        format!(
            "0 LWPOLYLINE 8 wall 70 1 10 {x0} 20 {y0} 10 {x1} 20 {y0} 10 {x1} 20 {y1} 10 {x0} 20 {y1} "
        )
    };
    let rooms = outline(0, 0, 2000, 2000) + &outline(2000, 0, 4000, 2000);
    let column = outline(800, 800, 1200, 1200);
    let text = drawing("", &(rooms + &column + "0 LINE 8 wall 10 3000 20 500 11 3000 21 1500"));
    let map = read(&text, |options| {
        (options.floor, options.wall_thickness) = (vec!["wall".into()], "20cm".parse().ok());
    });
    let solid = [[99.0, 500.0], [800.0, 1000.0], [2000.0, 1000.0], [3000.0, 1000.0], [-200.0, 0.0]];
    assert_ground(&map, &[[101.0, 500.0], [3500.0, 1000.0]], &solid);
}

#[test]
fn odd_units_bring_a_warning_and_can_be_overridden_and_what_is_skipped_is_counted() {
    let text = drawing("", "0 LINE 10 0 20 0 11 700 21 0 0 DIMENSION 0 MTEXT 0 MTEXT 0 LINE 67 1");
    let said = remarks(&common::ok(&["check", &Scratch::new().write("a.dxf", &text)]));
    assert!(
        said.contains("small for a room")
            && said.contains("DIMENSION (1), MTEXT (2), in paper space (1)"),
        "{said}"
    );
    assert_eq!(read(&text, |options| options.units = Some(Units::In)).units, Some(Units::In));
    assert_eq!(read(&text.replace("70\n4\n", "70\n0\n"), |_| ()).units, None);
}
