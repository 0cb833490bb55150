//! What goes wrong during a run, and when.

use super::board::Button;
use super::chassis::Chassis;
use super::machine::Machine;
use super::walker::Walker;
use crate::file::InputError;
use crate::geometry::Pose;

const TOUCH_MS: u64 = 1000;
/// How long a robot is in the air when it is carried to a given pose.
const CARRY_MS: u64 = 2000;
pub(super) const PRESS_MS: u64 = 200;

/// Times are in simulated milliseconds.
#[derive(Debug, Clone, Default)]
pub struct Faults {
    /// Times count from the wheels' first movement, not from the end of booting.
    pub from_motion: bool,
    pub drop_link_at: Option<u64>,
    pub restore_link_at: Option<u64>,
    /// A dropped link gives errors, not silence.
    pub hang_up: bool,
    pub touch_at: Vec<u64>,
    /// 0 for sensor port 1.
    pub touch_port: usize,
    pub press: Vec<(Button, u64)>,
    pub stall_at: Option<u64>,
    pub release_at: Option<u64>,
    /// Which of the left wheel, the right wheel and the third motor a stall holds.
    pub stalled_wheels: [bool; 3],
    /// When the unmapped obstacles are taken away.
    pub clear_at: Option<u64>,
    /// The share of Bluetooth replies that have a byte changed or lost.
    pub garble: f64,
    /// By how much the robot is moved on the floor, and turned, and when.
    pub carry: Vec<(Pose, u64)>,
    /// Where the robot is carried to, and when it is picked up.
    pub carry_at: Vec<(Pose, u64)>,
    pub walkers: Vec<Walker>,
    pub unplug_sonar_at: Option<u64>,
    /// The port, from 1, of the one sonar that is unplugged; with none, all are.
    pub unplug_sonar_port: Option<u8>,
}

impl Faults {
    /// Sets the bumper, buttons and wheels for the time `now`; says whether the link is up.
    pub fn apply(&self, machine: &mut Machine, now: u64) -> bool {
        let passed = |time: Option<u64>| time.is_some_and(|time| now >= time);
        let during = |start: u64, length: u64| (start..start + length).contains(&now);

        if self.unplug_sonar_at == Some(now) {
            machine.unplug_sonar(self.unplug_sonar_port);
        }
        if let Some(body) = &mut machine.chassis.body {
            let legs: Vec<_> = self.walkers.iter().flat_map(|walker| walker.legs(now)).collect();
            body.set_legs(&legs);
        }
        let stalled = passed(self.stall_at) && !passed(self.release_at);
        machine.chassis.blocked = self.stalled_wheels.map(|held| held && stalled);
        machine.avr().touch[self.touch_port] = self.touch_at.iter().any(|&at| during(at, TOUCH_MS));
        let press = self.press.iter().find(|&&(_, at)| during(at, PRESS_MS));
        machine.avr().button = press.map(|&(button, _)| button);
        !passed(self.drop_link_at) || passed(self.restore_link_at)
    }

    /// Picks the robot up or puts it down, if that is due. It is never put where it does not fit.
    pub fn carry_robot(&self, chassis: &mut Chassis, now: u64) -> Result<(), InputError> {
        for &(by, _) in self.carry.iter().filter(|&&(_, at)| at == now) {
            let Pose { x, y, heading } = chassis.pose();
            let pose = Pose::new(x + by.x, y + by.y, heading + by.heading);
            check_landing(chassis, pose, now)?;
            chassis.place(pose);
        }
        for &(pose, at) in &self.carry_at {
            if (at..at + CARRY_MS).contains(&now) {
                chassis.lift();
            } else if now == at + CARRY_MS {
                check_landing(chassis, pose, at)?;
                chassis.place(pose);
            }
        }
        Ok(())
    }

    /// Refuses, before anything moves, each carry that is sure to end in something.
    pub fn check_carries(&self, chassis: &Chassis) -> Result<(), InputError> {
        for &(pose, at) in &self.carry_at {
            if self.clear_at.is_none_or(|cleared| cleared > at + CARRY_MS) {
                check_landing(chassis, pose, at)?;
            }
        }
        Ok(())
    }

    /// Damages some of the bursts of bytes that pass through.
    pub fn damage(&self, bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
        if !bytes.is_empty() && random.f64() < self.garble {
            let at = random.usize(..bytes.len());
            if random.u8(..4) == 0 {
                bytes.remove(at);
            } else {
                bytes[at] ^= random.u8(1..);
            }
        }
    }
}

fn check_landing(chassis: &Chassis, pose: Pose, carried_at_ms: u64) -> Result<(), InputError> {
    if chassis.fits(pose) {
        return Ok(());
    }
    let (Pose { x, y, .. }, seconds) = (pose, carried_at_ms as f64 / 1000.0);
    Err(InputError::new(
        format!(
            "the emulated robot does not fit where it is carried at {seconds} s: {x:.0},{y:.0} mm"
        ),
        "carry it to a place on the floor where its whole body is clear of the walls and things",
    ))
}
