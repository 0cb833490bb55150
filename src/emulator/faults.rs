//! What goes wrong during a run, and when.

use super::board::Button;
use super::chassis::Body;
use super::machine::Machine;
use crate::geometry::Pose;

const TOUCH_MS: u64 = 1000;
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
    /// When what the map does not show is taken away.
    pub clear_at: Option<u64>,
    /// The share of Bluetooth replies that have a byte changed or lost.
    pub garble: f64,
    /// By how much the robot is moved on the floor, and turned, and when.
    pub carry: Vec<(Pose, u64)>,
    pub unplug_sonar_at: Option<u64>,
}

impl Faults {
    /// Sets the bumper, buttons and wheels for the time `now`; says whether the link is up.
    pub fn apply(&self, machine: &mut Machine, now: u64) -> bool {
        let passed = |time: Option<u64>| time.is_some_and(|time| now >= time);
        let during = |start: u64, length: u64| (start..start + length).contains(&now);

        for (by, _) in self.carry.iter().filter(|&&(_, at)| at == now) {
            let Pose { x, y, heading } = machine.chassis.pose();
            machine.chassis.place(Pose::new(x + by.x, y + by.y, heading + by.heading));
        }
        if self.unplug_sonar_at == Some(now) {
            machine.unplug_sonars();
        }
        if self.clear_at == Some(now) {
            machine.chassis.body.iter_mut().for_each(Body::clear_room);
        }
        let stalled = passed(self.stall_at) && !passed(self.release_at);
        machine.chassis.blocked = self.stalled_wheels.map(|held| held && stalled);
        machine.avr().touch[self.touch_port] = self.touch_at.iter().any(|&at| during(at, TOUCH_MS));
        let press = self.press.iter().find(|&&(_, at)| during(at, PRESS_MS));
        machine.avr().button = press.map(|&(button, _)| button);
        !passed(self.drop_link_at) || passed(self.restore_link_at)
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
