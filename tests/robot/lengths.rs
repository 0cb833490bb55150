//! A length means the same in a flag, a step, a script and a profile. The page reads the same table.

use nxtpath::{Command, InputError, Map, Robot, Script};
use serde_json::Value;

fn assert_reads_the_table(read: impl Fn(&str) -> Result<f64, InputError>) {
    let table: Vec<(String, Value)> =
        serde_json::from_str(include_str!("../lengths.json")).unwrap();
    for (text, expected) in table {
        assert_eq!(read(&text).ok(), expected.as_f64(), "{text}");
    }
}

fn millimetres(command: Command) -> f64 {
    let Command::Drive(mm) = command else { panic!("{command}") };
    mm
}

#[test]
fn in_a_step_and_in_a_script() {
    assert_reads_the_table(|text| format!("drive {text}").parse().map(millimetres));
    assert_reads_the_table(|text| {
        Ok(millimetres(Script::parse(&format!("drive {text} # on"))?.commands()[0]))
    });
}

#[test]
fn in_a_profile() {
    let profile =
        |text: &str| format!("radius = 9000\n[[sonar]]\nport = 4\nx = {}", Value::from(text));
    assert_reads_the_table(|text| Ok(Robot::parse(&profile(text))?.sonars[0].x));
    assert_eq!(Robot::parse("speed = '9 1/2 in/s'").unwrap().speed, 241.3);
}

#[test]
fn in_a_point() {
    let map = Map::example("flat").unwrap();
    for (text, x, y) in [("1m-20cm,4' - 7\"", 1200.0, 1397.0), ("½m,−5cm", 500.0, -50.0)] {
        let point = map.locate(&text.parse().unwrap()).unwrap();
        assert_eq!((point.x, point.y), (x, y), "{text}");
    }
}
