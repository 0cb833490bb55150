//! Errors have a kind to match, and hints that each front end words for itself.

use nxtpath::{InputError, InputErrorKind, Map, ReadOptions, Setting};

fn sample(name: &str) -> String {
    format!("{}/tests/maps/samples/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn hints(error: &InputError) -> Vec<(Setting, Option<&str>)> {
    error.hints().into_iter().map(|hint| (hint.setting(), hint.value())).collect()
}

#[test]
fn each_sort_of_fault_has_its_kind() {
    let room = Map::example("flat").unwrap();
    let cases = [
        (Map::read(sample("absent.json")).unwrap_err(), InputErrorKind::Io),
        (Map::read(sample("script.txt")).unwrap_err(), InputErrorKind::UnknownFormat),
        (Map::from_json(r#"{"version": 99}"#).unwrap_err(), InputErrorKind::NewerVersion),
        (Map::from_wkt("POLYGON ((0 0, 1").unwrap_err(), InputErrorKind::Invalid),
        (Map::read(sample("scan.pgm")).unwrap_err(), InputErrorKind::MissingUnits),
        (room.place("moon").unwrap_err(), InputErrorKind::UnknownName),
    ];
    for (error, kind) in cases {
        assert_eq!(error.kind(), kind, "{error}");
    }
}

#[test]
fn a_hint_gives_the_setting_and_its_value() {
    let error = Map::read(sample("scan.pgm")).unwrap_err();
    assert_eq!(hints(&error), [(Setting::Resolution, None), (Setting::Resolution, Some("5mm"))]);
    assert!(error.help().starts_with("give `ReadOptions::resolution`,"), "{}", error.help());

    let own = error.worded(|hint| hint.value().unwrap_or("a size").to_owned());
    assert!(own.help().starts_with("give a size, such as 5mm;"), "{}", own.help());
}

#[test]
fn the_setting_at_fault_is_a_hint_too() {
    let mut options = ReadOptions::default();
    options.ignore.push("no such layer".to_owned());
    let error = Map::read_with(sample("room.svg"), &options).unwrap_err();
    assert_eq!(error.kind(), InputErrorKind::UnknownName);
    assert_eq!(hints(&error), [(Setting::Ignore, None)]);
}
