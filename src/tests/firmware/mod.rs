//! The real firmware and the real follower, driven through the emulated brick.

mod arriving;
mod connecting;
mod faults;
mod filter_twin;
mod interruptions;
mod navigating;
mod released;
mod simulator;
mod sonars;

use std::sync::atomic::AtomicBool;

use crate::emulator::{Button, Emulator, Sample, Setup};
use crate::follower::{RunOptions, RunReport};
use crate::geometry::{Pose, shortest_turn};
use crate::motion::{Command, Script};
use crate::nxt::{Brick, BrickError};
use crate::robot::Robot;

/// A setup that records the truth, and whose faults are timed from the first movement.
fn setup(robot: &Robot) -> Setup {
    let mut setup = Setup { record_trace: true, ..Setup::of(robot) };
    setup.faults.from_motion = true;
    setup
}

fn boot(setup: Setup) -> (Emulator, Brick) {
    let emulator = Emulator::with(setup).unwrap();
    let brick = emulator.connect();
    (emulator, brick)
}

fn script(text: &str) -> Script {
    Script::parse(text).unwrap()
}

fn run(brick: &mut Brick, script: &Script, robot: &Robot) -> Result<RunReport, BrickError> {
    brick.run(script, robot, &RunOptions::default(), &AtomicBool::new(false), |_| {})
}

fn planned_end(script: &Script) -> Pose {
    script.commands().iter().fold(Pose::default(), |pose, &command| pose.after(command))
}

/// Millimetres and degrees between two poses.
fn miss(a: Pose, b: Pose) -> (f64, f64) {
    ((a.x - b.x).hypot(a.y - b.y), shortest_turn(a.heading - b.heading).abs())
}

#[track_caller]
fn assert_near(a: Pose, b: Pose, mm: f64) {
    assert!(miss(a, b).0 <= mm, "{a:?} is more than {mm} mm from {b:?}");
}

/// Lets the robot be for a while, whether or not anything is connected.
fn idle(emulator: &Emulator, ms: u64) {
    (0..ms).for_each(|_| emulator.bench().step().unwrap());
}

/// The truth `ms` after the wheels first moved.
fn sample_at(emulator: &Emulator, ms: u64) -> Sample {
    let bench = emulator.bench();
    let time = bench.first_motion_ms.unwrap() + ms;
    *bench.trace.iter().rfind(|sample| sample.ms <= time).unwrap()
}

fn has_moved(emulator: &Emulator) -> bool {
    emulator.bench().first_motion_ms.is_some()
}

/// Ten legs that add up to 4 m, about a fifth of them backwards, each after a turn.
fn random_route(seed: u64) -> Script {
    let mut random = fastrand::Rng::with_seed(seed);
    let weights: Vec<f64> = (0..10).map(|_| 0.1 + random.f64()).collect();
    let total: f64 = weights.iter().sum();
    let backwards = [random.usize(..10), random.usize(..10)];
    let leg = |(index, weight): (usize, &f64)| {
        let mm = 4000.0 * weight / total * if backwards.contains(&index) { -1.0 } else { 1.0 };
        [Command::Turn(360.0 * random.f64() - 180.0), Command::Drive(mm)]
    };
    Script::new(weights.iter().enumerate().flat_map(leg).collect())
}

/// Presses a button on the brick, and lets go.
fn press(emulator: &Emulator, button: Button) {
    let mut bench = emulator.bench();
    let now = bench.machine.time_ms();
    bench.faults.from_motion = false;
    bench.faults.press = vec![(button, now)];
    drop(bench);
    idle(emulator, 700);
}
