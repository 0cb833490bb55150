//! Sweet Home 3D's own files.

use std::io::{Cursor, Write};

use nxtpath::Map;
use zip::write::SimpleFileOptions;

use super::{Scratch, assert_ground, case, common, read, sample};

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
