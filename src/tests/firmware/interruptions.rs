//! Each fault at every moment of a drive that goes round a box: the robot brakes, and the status
//! names the true cause.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::*;
use crate::follower::{FOLLOWER_NAME, NAVIGATOR, RunCause, RunStatus};
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::Map;
use crate::navigation::{CheckedRun, DriveOptions, DriveOutcome, GaveUp};
use crate::nxt::Medium;
use crate::parallel;
use crate::robot::RobotErrors;
use crate::tests::tours::{bare, robot};
use crate::trip::{Objective, Trip};

const ROOM: &str = r#"{"units": "mm", "boundary": [[0, 0], [2200, 0], [2200, 1600], [0, 1600]]}"#;
const GOAL: Point = Point::new(1800.0, 800.0);
/// A fault this shortly before the end may come too late to matter.
const LAST_MOMENT_MS: u64 = 2000;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Fault {
    Button(Button),
    CtrlC,
    DeadSonar,
    LinkGone,
    LinkAway,
}

const FAULTS: [Fault; 7] = [
    Fault::Button(Button::Enter),
    Fault::CtrlC,
    Fault::DeadSonar,
    Fault::LinkGone,
    Fault::Button(Button::Exit),
    Fault::LinkAway,
    Fault::Button(Button::Left),
];

struct Scenario {
    run: CheckedRun,
    /// An image with the follower installed, which spares each drive the upload.
    flash: tempfile::NamedTempFile,
    obstacle: Polygon,
}

impl Scenario {
    fn new(preset: &str, obstacle: Bounds) -> Self {
        let robot = robot(preset, bare(RobotErrors::HARD_FLOOR));
        let trip =
            Trip { objective: Objective::Reliable, ..Trip::new(Point::new(400.0, 800.0), GOAL) };
        let (emulator, flash) =
            (Emulator::new(&robot, None).unwrap(), tempfile::NamedTempFile::new().unwrap());
        emulator.connect_by(Medium::Usb).upload(FOLLOWER_NAME, NAVIGATOR, &mut |_| Ok(())).unwrap();
        std::fs::write(&flash, emulator.bench().machine.flash()).unwrap();
        let run = CheckedRun::plan(&Map::from_json(ROOM).unwrap(), &robot, &trip).unwrap();
        Self { run, flash, obstacle: Polygon::new(obstacle.ring(), Vec::new()) }
    }

    fn with_a_box_ahead() -> Self {
        Self::new("scout", Bounds::at(Point::new(1100.0, 800.0)).padded(110.0))
    }

    /// `at` is in ms from the first movement.
    fn drive(&self, fault: Option<(Fault, u64)>) -> (DriveOutcome, Emulator) {
        let mut setup =
            Setup::in_room(self.run.robot(), self.run.map().unwrap(), self.run.start(), 1);
        (setup.firmware, setup.record_trace) = (Some(self.flash.path().to_owned()), true);
        (setup.world.obstacles, setup.faults.from_motion) = (vec![self.obstacle.clone()], true);
        let faults = &mut setup.faults;
        match fault {
            Some((Fault::Button(button), at)) => faults.press = vec![(button, at)],
            Some((Fault::DeadSonar, at)) => faults.unplug_sonar_at = Some(at),
            Some((Fault::LinkGone, at)) => faults.drop_link_at = Some(at),
            Some((Fault::LinkAway, at)) => {
                (faults.drop_link_at, faults.restore_link_at, faults.hang_up) =
                    (Some(at), Some(at + 7000), true)
            }
            Some((Fault::CtrlC, _)) | None => {}
        }
        let (emulator, mut brick) = boot(setup);
        let mut options = DriveOptions::default();
        options.run.reconnect = Duration::from_secs(12);
        let stop = AtomicBool::new(false);
        let outcome = self.run.drive(&mut brick, &options, &stop, |_, _| {
            if matches!(fault, Some((Fault::CtrlC, at)) if since_motion(&emulator) >= at) {
                stop.store(true, Ordering::Relaxed);
            }
        });
        (outcome.unwrap(), emulator)
    }

    /// What is wrong with how the drive ends, if anything is. With no fault it lasts `whole_ms`.
    fn complaint(&self, fault: Fault, at: u64, whole_ms: u64) -> Option<String> {
        let (outcome, emulator) = self.drive(Some((fault, at)));
        // With no link, the robot drives on to the end of its route.
        idle(&emulator, if fault == Fault::LinkGone { 15_000 } else { 1000 });
        let mut bench = emulator.bench();
        let (from_ms, power) = (bench.first_motion_ms.unwrap() + at, bench.sample().power);
        let after: Vec<&Sample> =
            bench.trace.iter().filter(|sample| sample.ms >= from_ms).collect();
        let rolled = after
            .windows(2)
            .map(|pair| (pair[1].wheel_degrees[0] - pair[0].wheel_degrees[0]).abs())
            .sum::<f64>()
            * self.run.robot().finest_step();
        drop(bench);
        let (status, cause, max_rolled_mm) = match fault {
            Fault::Button(_) | Fault::CtrlC => (RunStatus::Stopped, None, 80.0),
            Fault::DeadSonar => (RunStatus::Lost, Some(RunCause::SonarGone), 150.0),
            Fault::LinkGone => (RunStatus::LinkLost, None, f64::INFINITY),
            Fault::LinkAway => (RunStatus::Arrived, None, f64::INFINITY),
        };
        let is_too_late = at + LAST_MOMENT_MS > whole_ms && outcome.status() == RunStatus::Arrived;
        let is_named = (outcome.status(), outcome.cause()) == (status, cause) || is_too_late;
        let is_there = outcome.status() != RunStatus::Arrived
            || emulator.true_pose().position().distance(GOAL) < 60.0;
        let is_fine = is_named
            && is_there
            && rolled <= max_rolled_mm
            && power == [0; 2]
            && emulator.contact_count() == 0;
        let ending = (outcome.status(), outcome.cause(), outcome.gave_up());
        (!is_fine).then(|| format!("{fault:?} at {at} ms: {ending:?}, rolled {rolled:.0} mm, power {power:?}, {} contacts", emulator.contact_count()))
    }

    /// Tries the faults that `faults_at` gives for each second.
    fn check(&self, faults_at: impl Fn(usize) -> Vec<Fault>) {
        let (outcome, emulator) = self.drive(None);
        assert_eq!(
            (outcome.status(), outcome.replans(), outcome.touched()),
            (RunStatus::Arrived, 1, false)
        );
        let first_ms = emulator.bench().first_motion_ms.unwrap();
        let whole_ms = emulator.bench().trace.last().unwrap().ms - first_ms;
        let seconds = 1..(whole_ms / 1000) as usize;
        let cases: Vec<(Fault, u64)> = seconds
            .flat_map(|second| {
                faults_at(second).into_iter().map(move |fault| (fault, 1000 * second as u64))
            })
            .collect();
        let complaints = parallel::map(cases.len(), |case| {
            self.complaint(cases[case].0, cases[case].1, whole_ms)
        });
        println!("{} faults in a drive of {whole_ms} ms", cases.len());
        assert!(cases.len() > 20);
        assert_eq!(complaints.into_iter().flatten().collect::<Vec<_>>(), [""; 0]);
    }
}

fn since_motion(emulator: &Emulator) -> u64 {
    let bench = emulator.bench();
    bench.first_motion_ms.map_or(0, |first| bench.machine.time_ms() - first)
}

#[test]
#[ignore = "needs the firmware"]
fn one_fault_in_turn_at_every_second_of_a_drive_that_replans() {
    Scenario::with_a_box_ahead().check(|second| vec![FAULTS[second % FAULTS.len()]]);
}

#[test]
#[ignore = "needs the firmware, and many minutes"]
fn slow_each_fault_at_every_second_of_a_drive_that_replans() {
    Scenario::with_a_box_ahead().check(|_| FAULTS.to_vec());
}

#[test]
#[ignore = "needs the firmware"]
fn a_glancing_hit_is_felt_and_recovered_from() {
    for overlap in [20.0, -45.0] {
        let edge = 800.0 + f64::copysign(110.0 - f64::abs(overlap), overlap);
        let obstacle = Bounds::at(Point::new(1000.0, edge))
            .with(Point::new(1250.0, edge + 250.0_f64.copysign(overlap)));
        let (outcome, emulator) = Scenario::new("sonar", obstacle).drive(None);
        assert_eq!(
            (outcome.status(), outcome.touched()),
            (RunStatus::Arrived, true),
            "{overlap}: {:?}",
            outcome.gave_up()
        );
        assert!(emulator.true_pose().position().distance(GOAL) < 80.0, "{overlap}");
    }
}

#[test]
#[ignore = "needs the firmware"]
fn the_cause_of_a_stop_stays_on_the_screen_until_a_button_is_pressed() {
    let wall_to_wall = Bounds::at(Point::new(1000.0, 0.0)).with(Point::new(1100.0, 1600.0));
    let (outcome, emulator) = Scenario::new("scout", wall_to_wall).drive(None);
    assert_eq!(outcome.status(), RunStatus::Obstructed);
    assert!(matches!(outcome.gave_up(), Some(GaveUp::NoWayRound | GaveUp::TooManyReplans)));
    idle(&emulator, 8000);
    let is_showing = || emulator.connect().current_program().unwrap().is_some();
    assert!(is_showing());
    press(&emulator, Button::Left);
    assert!(!is_showing());
}
