//! A patrol on the emulated brick, with the real firmware.

use nxtpath::{FreeSpace, Map, Point, Robot};

use super::{number, rows};
use crate::common::ok;

#[test]
#[ignore = "needs the nxt-firmware package"]
fn a_patrol_of_the_living_room_touches_nothing() {
    let room = concat!(env!("CARGO_MANIFEST_DIR"), "/maps/living-room.json");
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("trace.csv").display().to_string();
    let brick = ["--port", "emulator", "--motor-mismatch", "5", "--trace", &trace];
    let run = ok(&[&["drive", room, "--patrol"], &brick[..]].concat());

    let position = |row: &Vec<String>| Point::new(row[1].parse().unwrap(), row[2].parse().unwrap());
    let track: Vec<Point> = rows(&trace).iter().map(position).collect();
    let space = FreeSpace::new(&Map::read(room).unwrap()).unwrap();
    let clearance = space.clearance(&track);
    let driven: f64 = track.windows(2).map(|step| step[0].distance(step[1])).sum();
    let end = Point::new(number(&run["true_end"]["x"]), number(&run["true_end"]["y"]));
    println!("drove {driven} mm with a clearance of {clearance} mm, and ended at {end}");
    assert!(clearance > Robot::default().radius);
    assert!(driven > 0.99 * number(&ok(&["patrol", room])["length"]));
    assert!(end.distance(track[0]) < 25.0);
}
