//! Getting the follower and the right route onto the brick, whatever state it is in.

use std::path::Path;

use super::*;
use crate::app::Verdict;
use crate::follower::{
    FOLLOWER, FOLLOWER_105, FOLLOWER_NAME, NAVIGATOR, Progress, ROUTE_NAME, RouteFile, RunStatus,
    State,
};
use crate::nxt::Medium;

fn put_follower(brick: &mut Brick) {
    let follower = brick.firmware().unwrap().follower(false).unwrap();
    put(brick, FOLLOWER_NAME, follower);
}

/// Compiles an NXC program with plain `nbc`.
pub(super) fn compile(source: &Path, flags: &[&str]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("out.rxe");
    let mut nbc = std::process::Command::new("nbc");
    nbc.arg("-sm-").args(flags).arg(format!("-O={}", output.display())).arg(source);
    assert!(nbc.current_dir(source.parent().unwrap()).status().expect("needs nbc").success());
    std::fs::read(output).unwrap()
}

fn put(brick: &mut Brick, name: &str, data: &[u8]) {
    brick.upload(name, data, &mut |_| Ok(())).unwrap();
}

fn holds(brick: &mut Brick, name: &str, data: &[u8]) -> Option<bool> {
    brick.holds(name, data, &mut |_| Ok(())).unwrap()
}

/// Runs a script, and lists the stages of the upload.
fn stages(brick: &mut Brick, route: &str) -> Vec<&'static str> {
    let (mut seen, stop) = (Vec::new(), AtomicBool::new(false));
    let options = RunOptions { start: Some(true), ..RunOptions::default() };
    let report = brick.run(&script(route), &Robot::default(), &options, &stop, |progress| {
        if let Progress::Transferring { what, .. } = progress {
            seen.push(what);
        }
    });
    assert_eq!(report.unwrap().status, RunStatus::Arrived);
    seen.dedup();
    seen
}

#[test]
#[ignore = "needs nbc"]
fn the_committed_programs_are_what_the_source_compiles_to() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("firmware/follower.nxc");
    assert!(compile(&source, &[]) == FOLLOWER, "run firmware/build");
    assert!(compile(&source, &["-v=105"]) == FOLLOWER_105, "run firmware/build");
    assert!(compile(&source, &["-D=NAVIGATING"]) == NAVIGATOR, "run firmware/build");
}

#[test]
#[ignore = "needs the firmware"]
fn the_follower_is_installed_only_when_it_is_missing_or_differs() {
    let emulator = Emulator::with(setup(&Robot::default())).unwrap();
    let installs = || {
        stages(&mut emulator.connect_by(Medium::Usb), "drive 20")
            .contains(&"installing the follower")
    };
    assert!(installs());
    assert!(!installs());
    let mut altered = FOLLOWER.to_vec();
    *altered.last_mut().unwrap() ^= 1;
    put(&mut emulator.connect_by(Medium::Usb), FOLLOWER_NAME, &altered);
    assert!(installs());
    assert_near(emulator.true_pose(), Pose::new(60.0, 0.0, 0.0), 2.0);
}

#[test]
#[ignore = "needs the firmware"]
fn over_usb_the_robot_waits_for_its_button_and_the_menu_drives_the_route_again() {
    let (robot, route) = (Robot::default(), script("drive 200\nturn 90"));
    let emulator = Emulator::with(setup(&robot)).unwrap();
    let report = run(&mut emulator.connect_by(Medium::Usb), &route, &robot).unwrap();
    assert_eq!(report.status, RunStatus::Uploaded);
    idle(&emulator, 3000);
    assert!(!has_moved(&emulator));
    press(&emulator, Button::Enter);
    idle(&emulator, 4000);
    assert_near(emulator.true_pose(), planned_end(&route), 3.0);

    // Switched off and on, with no computer: My Files, Software files, nxtpath, Run.
    let flash = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&flash, emulator.bench().machine.flash()).unwrap();
    let emulator = Emulator::new(&robot, Some(flash.path())).unwrap();
    (0..4).for_each(|_| press(&emulator, Button::Enter));
    idle(&emulator, 2000);
    assert!(!has_moved(&emulator));
    press(&emulator, Button::Enter);
    idle(&emulator, 4000);
    assert_near(emulator.true_pose(), planned_end(&route), 3.0);
}

#[test]
#[ignore = "needs the firmware"]
fn the_build_for_firmware_105_drives_too() {
    let (robot, route) = (Robot::default(), script("drive 500\nturn -90\ndrive -300"));
    let emulator = Emulator::with(setup(&robot)).unwrap();
    let mut brick = emulator.connect_by(Medium::Usb);
    put(&mut brick, FOLLOWER_NAME, FOLLOWER_105);
    put(&mut brick, ROUTE_NAME, &RouteFile::new(&route, &robot).unwrap().to_bytes());
    assert_eq!(brick.start_follower().unwrap().state, State::Ready);
    press(&emulator, Button::Enter);
    idle(&emulator, 7000);
    assert_near(emulator.true_pose(), planned_end(&route), 3.0);
}

#[test]
#[ignore = "needs the firmware"]
fn a_route_file_left_by_the_first_release_is_still_driven() {
    let saved = |name| format!("{}/tests/released/37572e3/{name}", env!("CARGO_MANIFEST_DIR"));
    let emulator = Emulator::with(setup(&Robot::read(saved("robot.toml")).unwrap())).unwrap();
    let mut brick = emulator.connect_by(Medium::Usb);
    put_follower(&mut brick);
    put(&mut brick, ROUTE_NAME, &std::fs::read(saved("route.nxr")).unwrap());
    assert_eq!(brick.start_follower().unwrap().state, State::Ready);
    press(&emulator, Button::Enter);
    idle(&emulator, 20_000);
    let script = Script::read(saved("script.txt")).unwrap();
    assert_near(emulator.true_pose(), planned_end(&script), 3.0);
}

#[test]
#[ignore = "needs the firmware"]
fn the_follower_refuses_a_route_that_is_missing_damaged_cut_short_or_too_new() {
    let robot = Robot::default();
    let emulator = Emulator::with(setup(&robot)).unwrap();
    let mut brick = emulator.connect_by(Medium::Usb);
    put_follower(&mut brick);
    let good = RouteFile::new(&script("drive 100\ndrive 50"), &robot).unwrap().to_bytes();
    let with = |at: usize, byte: u8| Some([&good[..at], &[byte], &good[at + 1..]].concat());
    for (file, expected) in [
        (None, State::NoRoute),
        (with(4, 9), State::WrongVersion),
        (with(41, 0x77), State::Damaged),
        (with(27, 0x40), State::Damaged),
        (Some(good[..good.len() - 12].to_vec()), State::Damaged),
        (Some(b"NX".to_vec()), State::Damaged),
    ] {
        file.iter().for_each(|file| put(&mut brick, ROUTE_NAME, file));
        assert_eq!(brick.start_follower().unwrap().state, expected, "{file:?}");
        press(&emulator, Button::Enter);
        idle(&emulator, 1000);
        assert!(!has_moved(&emulator));
        brick.stop().unwrap();
    }
}

#[test]
#[ignore = "needs the firmware"]
fn after_a_drop_in_mid_upload_nothing_old_is_driven_and_a_second_try_works() {
    let (robot, long_route) = (Robot::default(), script(&"wait 0\n".repeat(40)));
    for stage in ["installing the follower", "uploading the route"] {
        let (emulator, mut brick) = boot(setup(&robot));
        let old_route = RouteFile::new(&script("drive 500"), &robot).unwrap().to_bytes();
        put(&mut brick, ROUTE_NAME, &old_route);
        let stop = AtomicBool::new(false);
        let result = brick.run(&long_route, &robot, &RunOptions::default(), &stop, |progress| {
            if matches!(progress, Progress::Transferring { what, fraction } if what == stage && fraction > 0.4)
            {
                let faults = &mut emulator.bench().faults;
                (faults.from_motion, faults.drop_link_at) = (false, Some(0));
            }
        });
        assert!(result.unwrap_err().0.is_lost_link());
        drop(brick);
        emulator.bench().faults.drop_link_at = None;
        idle(&emulator, 100);

        let mut brick = emulator.connect();
        assert_ne!(holds(&mut brick, ROUTE_NAME, &old_route), Some(true));
        assert!(!has_moved(&emulator));
        stages(&mut brick, "drive 50");
        assert_near(emulator.true_pose(), Pose::new(50.0, 0.0, 0.0), 2.0);
    }
}

#[test]
#[ignore = "needs the firmware and nbc"]
fn another_program_is_stopped_and_the_start_that_is_then_ignored_is_repeated() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("other.nxc");
    std::fs::write(&source, "task main() { while (true) Wait(100); }").unwrap();
    let emulator = Emulator::with(setup(&Robot::default())).unwrap();
    // Over USB, with the follower in place, the start comes while the firmware still ignores it.
    let mut brick = emulator.connect_by(Medium::Usb);
    let is_old = brick.firmware().unwrap().follower(true).is_err();
    let other = compile(&source, if is_old { &["-v=105"] } else { &[] });
    stages(&mut brick, "wait 0");
    put(&mut brick, "other.rxe", &other);
    idle(&emulator, 1500);
    brick.start_program("other.rxe").unwrap();
    idle(&emulator, 300);
    assert_eq!(brick.current_program().unwrap().as_deref(), Some("other.rxe"));
    stages(&mut brick, "drive 50");
    assert_near(emulator.true_pose(), Pose::new(50.0, 0.0, 0.0), 2.0);
    assert_eq!(holds(&mut brick, "other.rxe", &other), Some(true));
}

#[test]
#[ignore = "needs the firmware"]
fn a_program_that_never_starts_is_noticed() {
    let emulator = Emulator::with(setup(&Robot::default())).unwrap();
    let mut brick = emulator.connect_by(Medium::Usb);
    put(&mut brick, FOLLOWER_NAME, b"not a program");
    assert!(brick.start_follower().unwrap_err().to_string().contains("not running it"));
}

#[test]
#[ignore = "needs the firmware"]
fn full_flash_is_said_before_anything_moves_and_no_other_file_is_deleted() {
    let robot = Robot::default();
    let emulator = Emulator::with(setup(&robot)).unwrap();
    let mut brick = emulator.connect_by(Medium::Usb);
    let homework = vec![7; brick.identity().unwrap().free_flash - 4000];
    put(&mut brick, "homework.txt", &homework);
    let error = run(&mut brick, &script("drive 50"), &robot).unwrap_err();
    assert!(error.to_string().contains("flash is full"), "{error}");
    assert!(!has_moved(&emulator));
    assert_eq!(holds(&mut brick, "homework.txt", &homework), Some(true));
    let checks = brick.examine(&Robot::default());
    let problems = checks.iter().filter(|check| check.verdict != Verdict::Ok);
    assert_eq!(problems.map(|check| check.name).collect::<Vec<_>>(), ["flash"]);
}

#[test]
#[ignore = "needs the firmware"]
fn a_flat_battery_is_said_before_anything_moves() {
    let robot = Robot::default();
    let (emulator, mut brick) = boot(Setup { battery_mv: 5900, ..setup(&robot) });
    let error = run(&mut brick, &script("drive 50"), &robot).unwrap_err();
    assert_eq!(error.to_string(), "the battery is too low to drive: 5.9 V");
    assert!(!has_moved(&emulator));
}

#[test]
#[ignore = "needs the firmware"]
fn files_are_listed_time_after_time_and_only_the_named_one_is_deleted() {
    let (_emulator, mut brick) = boot(setup(&Robot::default()));
    ["a.txt", "b.txt"].into_iter().for_each(|name| put(&mut brick, name, b"mine"));
    let before = brick.files().unwrap();
    assert!(before.iter().any(|file| file.name == "b.txt" && file.bytes == 4));
    // More often than there are handles.
    (0..18).for_each(|_| assert_eq!(brick.files().unwrap(), before));
    assert!(brick.delete_file("*.txt").is_err() && brick.delete_file(&"x".repeat(99)).is_err());
    assert_eq!(brick.delete_file("A.TXT").unwrap().name, "a.txt");
    assert_eq!(
        brick.files().unwrap(),
        before.into_iter().filter(|file| file.name != "a.txt").collect::<Vec<_>>()
    );
}

#[test]
#[ignore = "needs the firmware"]
fn a_brick_that_misses_the_first_request_is_asked_again() {
    let mut setup = Setup::of(&Robot::default());
    (setup.faults.drop_link_at, setup.faults.restore_link_at) = (Some(0), Some(500));
    assert!(boot(setup).1.stop().is_ok());
}
