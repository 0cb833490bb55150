//! Sweet Home 3D's own files.

use std::io::{Cursor, Write};

use nxtpath::Map;
use zip::write::SimpleFileOptions;

use super::{Scratch, assert_ground, case, common, length, read, sample};

fn level(name: &str) -> Map {
    read(&std::fs::read_to_string(sample("home.xml")).unwrap(), |options| {
        options.level = Some(name.to_owned())
    })
}

#[test]
fn doors_are_open_and_a_wardrobe_shuts_one() {
    let plan = |file| common::json(&["plan", &case(file), "--from", "Hall", "--to", "Kitchen"]).1;
    assert_eq!(
        (&plan("home-open.sh3d")["status"], &plan("home-shut.sh3d")["status"]),
        (&"ok".into(), &"no-route".into())
    );
}

#[test]
fn a_level_has_its_own_walls_furniture_and_places() {
    let (ground, attic) = (level("ground"), level("1"));
    let free = [[300.0, -80.0], [60.0, -340.0], [400.0, -80.0], [200.0, -150.0], [200.0, 30.0]];
    assert_ground(
        &ground,
        &free,
        &[[300.0, -200.0], [200.0, -250.0], [520.0, -300.0], [700.0, -200.0]],
    );
    assert_ground(&attic, &[[300.0, -200.0], [150.0, -200.0]], &[[520.0, -300.0]]);
    let names = |map: &Map| Vec::from_iter(map.places.iter().map(|place| place.0.clone()));
    assert_eq!(
        (names(&ground), names(&attic)),
        (vec!["Room".into(), "Room 2".into()], vec!["Loft".into()])
    );
    assert!(
        Map::read(sample("home.xml")).unwrap_err().to_string().contains(r#"0 "Ground", 1 "Attic""#)
    );
}

#[test]
fn an_old_file_gets_advice_and_a_huge_one_is_refused() {
    assert!(Map::read(case("home-design-file.sh3d")).unwrap_err().help().contains("save it again"));
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive
        .start_file(
            "Home.xml",
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
        )
        .unwrap();
    archive.write_all(b"<home/>").unwrap();
    let mut bytes = archive.finish().unwrap().into_inner();
    let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert!(
        Map::read(Scratch::new().write("a.sh3d", bytes))
            .unwrap_err()
            .to_string()
            .contains("limit of 32 MB")
    );
}

/// A hall of 600 by 400 cm on the level "g", with `more` in the home.
fn hall(more: &str, level: &str) -> Map {
    let walls = [[0, 0, 600, 0], [600, 0, 600, 400], [600, 400, 0, 400], [0, 400, 0, 0]].map(
        |[a, b, c, d]| {
            format!(
                "<wall level='g' xStart='{a}' yStart='{b}' xEnd='{c}' yEnd='{d}' thickness='10'/>"
            )
        },
    );
    let home =
        format!("<home><level id='g' name='g' elevation='0'/>{}{more}</home>", walls.concat());
    read(&home, |options| options.level = Some(level.to_owned()))
}

fn room(attributes: &str, [left, top, right, bottom]: [i32; 4]) -> String {
    let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
    format!(
        "<room {attributes}>{}</room>",
        corners.map(|[x, y]| format!("<point x='{x}' y='{y}'/>")).concat()
    )
}

#[test]
fn no_route_crosses_a_stairwell_a_void_or_a_raised_floor() {
    for (file, level) in [("stairwell.sh3d", "Up"), ("gallery.sh3d", "Up"), ("dais.sh3d", "Ground")]
    {
        let found = length(&[&case(file), "--level", level], "100,-100", "500,-100").unwrap();
        assert!((found - 200.0 - 2.0 * 100f64.hypot(200.0)).abs() < 0.1, "{file}: {found}");
    }
}

#[test]
fn upstairs_only_floors_and_the_doorways_between_them_carry_the_robot() {
    let upstairs = [
        "<level id='u' name='u' elevation='262'/>".to_owned(),
        "<wall level='u' xStart='200' yStart='0' xEnd='200' yEnd='250' thickness='10'/>".to_owned(),
        room("level='u'", [5, 5, 192, 395]),
        room("level='u'", [208, 5, 400, 395]),
        // No wall stands in the slot before this one.
        room("level='u'", [420, 5, 500, 395]),
        room("level='u' floorVisible='false'", [500, 5, 595, 395]),
    ];
    let free = [[100.0, -100.0], [200.0, -300.0], [450.0, -100.0]];
    assert_ground(
        &hall(&upstairs.concat(), "u"),
        &free,
        &[[200.0, -100.0], [410.0, -100.0], [550.0, -100.0]],
    );
}

#[test]
fn a_sunken_floor_is_a_drop_unless_a_room_lies_over_it() {
    let pit = [
        "<level id='p' name='p' elevation='-40'/>",
        &room("level='p'", [200, 5, 595, 200]),
        &room("level='g'", [400, 5, 595, 395]),
    ];
    assert_ground(
        &hall(&pit.concat(), "g"),
        &[[100.0, -100.0], [500.0, -100.0], [300.0, -300.0]],
        &[[300.0, -100.0]],
    );
}

#[test]
fn a_doorway_is_floor_though_the_outer_wall_has_a_gap() {
    let found = length(&[&case("home-open-front.sh3d")], "200,100", "600,100").unwrap();
    assert!((found - 12.0 - 2.0 * 194f64.hypot(260.0)).abs() < 0.1, "{found}");
}

#[test]
fn the_leaf_of_an_open_door_is_solid_and_a_shut_door_in_a_thick_wall_has_none() {
    let door = |attributes: &str| {
        let wall =
            "<wall level='g' xStart='0' yStart='200' xEnd='600' yEnd='200' thickness='7.5'/>";
        hall(
            &format!(
                "{wall}<doorOrWindow level='g' name='Door' x='300' width='91.5' height='208' {attributes}/>"
            ),
            "g",
        )
    };
    // The catalogue's "Open door": hinged at 259,204, with its tip at 315,263.
    let open = "y='229.25' depth='68' wallThickness='0.1103' wallDistance='0.0147'";
    let (doorway, left, right) = ([300.0, -200.0], [276.0, -222.0], [324.0, -222.0]);
    assert_ground(&door(open), &[doorway, right], &[left, [312.0, -260.0]]);
    assert_ground(&door(&format!("{open} modelMirrored='true'")), &[doorway, left], &[right]);
    assert_ground(&door("y='229.25' depth='68'"), &[doorway, right], &[left]);
    assert_ground(
        &door("y='210' depth='58' wallThickness='0.51' wallDistance='0.07'"),
        &[doorway, left, right],
        &[],
    );
}

#[test]
fn a_roof_is_solid_only_where_it_is_low() {
    let gable = "<pieceOfFurniture level='g' name='Roof' x='300' y='200' width='600' depth='400' height='150'/>";
    assert_ground(
        &hall(gable, "g"),
        &[[300.0, -200.0], [70.0, -50.0]],
        &[[300.0, -30.0], [50.0, -200.0]],
    );
    // A slab at 45°, which is high at its front for a pitch, and at its left for a roll.
    let slab = |tilt: &str| {
        let sizes = "width='400' depth='400' height='2' heightInPlan='284'";
        hall(
            &format!(
                "<pieceOfFurniture level='g' name='Box' x='300' y='200' {sizes} {tilt}='0.7854'/>"
            ),
            "g",
        )
    };
    assert_ground(&slab("pitch"), &[[300.0, -100.0], [300.0, -325.0]], &[[300.0, -75.0]]);
    assert_ground(&slab("roll"), &[[400.0, -200.0], [175.0, -200.0]], &[[425.0, -200.0]]);
}

#[test]
fn a_baseboard_thickens_its_own_side_of_a_wall() {
    let wall = "<wall level='g' xStart='100' yStart='200' xEnd='500' yEnd='200' thickness='10'>
        <baseboard attribute='leftSideBaseboard' thickness='3' height='7'/></wall>";
    assert_ground(
        &hall(wall, "g"),
        &[[300.0, -191.0], [300.0, -206.0]],
        &[[300.0, -193.0], [300.0, -204.0]],
    );
}
