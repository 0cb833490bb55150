//! Route files that release 75dd246 left on a brick are driven by today's follower, from its button.

use super::*;
use crate::follower::{FOLLOWER_NAME, ROUTE_NAME, State};
use crate::geometry::Point;
use crate::map::Map;
use crate::nxt::Medium;

/// In simulated time. The release took 20 s for the longer route.
const LONG_ENOUGH_MS: u64 = 35_000;

fn saved(name: &str) -> String {
    format!("{}/tests/released/75dd246/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn drive_saved_route(setup: Setup, name: &str, version: u8) -> Emulator {
    let route = std::fs::read(saved(name)).unwrap();
    assert_eq!(route[4], version);
    let emulator = Emulator::with(setup).unwrap();
    let mut brick = emulator.connect_by(Medium::Usb);
    let has_fixes = version == 2;
    let follower = brick.firmware().unwrap().follower(has_fixes).unwrap();
    for (name, content) in [(FOLLOWER_NAME, follower), (ROUTE_NAME, &route)] {
        brick.upload(name, content, &mut |_| Ok(())).unwrap();
    }
    assert_eq!(brick.start_follower().unwrap().state, State::Ready);
    press(&emulator, Button::Enter);
    idle(&emulator, LONG_ENOUGH_MS);
    emulator
}

#[test]
#[ignore = "needs the firmware"]
fn a_route_file_of_version_2_still_corrects_the_robot_by_its_fixes() {
    let (map, robot) =
        (Map::read(saved("map.json")).unwrap(), Robot::read(saved("sensing.toml")).unwrap());
    // Planned from 400,400 facing 90°. Dead reckoning from here would end 65 mm off.
    let mut setup = Setup::in_room(&robot, &map, Pose::new(410.0, 412.0, 92.0), 1);
    setup.world.misplaced = [0.0; 2];
    let emulator = drive_saved_route(setup, "fixes.nxr", 2);
    let end = emulator.true_pose();
    assert!(end.position().distance(Point::new(1950.0, 400.0)) < 25.0, "{end:?}");
    assert_eq!(emulator.contact_count(), 0);
}

#[test]
#[ignore = "needs the firmware"]
fn a_route_file_of_version_3_still_drives_mirrored_motors_and_an_attachment() {
    let robot = Robot::read(saved("mirrored.toml")).unwrap();
    let emulator = drive_saved_route(setup(&robot), "actions.nxr", 3);
    let script = Script::read(saved("actions.txt")).unwrap();
    let (distance, degrees) = miss(emulator.true_pose(), planned_end(&script));
    // It ends where it began, but turned to the left by a right angle.
    assert!(distance < 3.0 && degrees < 1.0, "{:?}", emulator.true_pose());
    let farthest = emulator.bench().trace.iter().map(|sample| sample.pose.y).fold(0.0, f64::max);
    assert!((farthest - 700.0).abs() < 5.0, "{farthest}");
    assert!((emulator.attachment_degrees() - 90.0).abs() < 3.0);
}
