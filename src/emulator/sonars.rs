//! The ultrasonic sensors on the robot: where each one looks, and how they disturb each other.

use super::board::{SonarMode, Ultrasonic};
use super::chassis::Chassis;
use super::chip::bus::Bus;
use super::{CLOCK_HZ, micros};
use crate::robot::MotorPort;
use crate::world::{NO_ECHO, Random, Sensor};

/// A ping is in the air until an echo from the sensor's longest range, 2.5 m, would be back.
const IN_THE_AIR: u64 = micros(15_000);
/// Half the speed of sound, since the sound goes out and back.
const RANGE_CM_PER_S: f64 = 17_150.0;
/// How often a sensor takes another's echo for its own, if that arrives first. An estimate.
const CROSSTALK_CHANCE: f64 = 0.5;
/// The sensor reads nothing shorter.
const MIN_READING_CM: f64 = 6.0;

/// A motor that turns a sensor about its face.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Turret {
    pub motor: MotorPort,
    /// Degrees of the motor for each degree that the sensor turns to the left.
    pub ratio: f64,
}

#[derive(Debug, Clone, Copy)]
struct Ping {
    /// From 0.
    port: usize,
    /// In clock cycles.
    sent_at: u64,
    /// What it would read if it were alone.
    cm: u8,
}

struct MountedSonar {
    sensor: Sensor,
    turret: Option<Turret>,
}

pub struct Sonars {
    mounted: Vec<MountedSonar>,
    in_the_air: Vec<Ping>,
    /// When, in ms, a ping was sent while another sensor's was still in the air.
    pub overlaps_ms: Vec<u64>,
    random: Random,
}

impl MountedSonar {
    fn port(&self) -> usize {
        usize::from(self.sensor.sonar.port) - 1
    }

    fn measure(&mut self, chassis: &Chassis) -> u8 {
        let Some(body) = chassis.body.as_ref().filter(|_| !chassis.is_lifted()) else {
            return NO_ECHO;
        };
        let mut face = self.sensor.face(chassis.pose());
        if let Some(turret) = self.turret {
            face.heading += chassis.motor_degrees(turret.motor) / turret.ratio;
        }
        self.sensor.measure_from(body.world(), face)
    }
}

impl Sonars {
    pub fn new(seed: u64) -> Self {
        Self {
            mounted: Vec::new(),
            in_the_air: Vec::new(),
            overlaps_ms: Vec::new(),
            random: Random::new(seed, "crosstalk"),
        }
    }

    /// Plugs in a sensor that the last program to use it left in `mode`.
    pub fn plug_in(
        &mut self,
        sensor: Sensor,
        turret: Option<Turret>,
        mode: SonarMode,
        bus: &mut Bus,
        chassis: &Chassis,
    ) {
        let mut sonar = MountedSonar { sensor, turret };
        let controller = Ultrasonic::left_in(mode, || sonar.measure(chassis));
        bus.ultrasonics[sonar.port()] = Some((Default::default(), controller));
        self.mounted.push(sonar);
    }

    /// Sends the pings that are due.
    pub fn update(&mut self, bus: &mut Bus, chassis: &Chassis, now_ms: u64) {
        for index in 0..self.mounted.len() {
            let sonar = &mut self.mounted[index];
            let (port, mut sent) = (sonar.port(), None);
            let has_power = bus.avr.supplies(port);
            let Some((_, controller)) = &mut bus.ultrasonics[port] else { continue };
            controller.update(bus.now, || {
                sent = has_power.then(|| sonar.measure(chassis));
                sent.unwrap_or(NO_ECHO)
            });
            if let Some(cm) = sent {
                self.interfere(Ping { port, sent_at: bus.now, cm }, bus, now_ms);
            }
        }
    }

    /// Lets a new ping and those in the air each hear the other's echo.
    fn interfere(&mut self, new: Ping, bus: &mut Bus, now_ms: u64) {
        self.in_the_air
            .retain(|old| old.port != new.port && new.sent_at - old.sent_at < IN_THE_AIR);
        if !self.in_the_air.is_empty() {
            self.overlaps_ms.push(now_ms);
        }
        for &old in &self.in_the_air {
            for (listener, source) in [(new, old), (old, new)] {
                let Some(cm) = stray_reading(listener, source) else { continue };
                let Some((_, controller)) = &mut bus.ultrasonics[listener.port] else { continue };
                if self.random.chance(CROSSTALK_CHANCE) {
                    controller.hear_stray_echo(cm);
                }
            }
        }
        self.in_the_air.push(new);
    }
}

/// What `listener` reads if it times the echo of `source` from its own ping.
fn stray_reading(listener: Ping, source: Ping) -> Option<u8> {
    let later_s = (source.sent_at as f64 - listener.sent_at as f64) / CLOCK_HZ as f64;
    let cm = f64::from(source.cm) + later_s * RANGE_CM_PER_S;
    let is_heard = source.cm != NO_ECHO && (MIN_READING_CM..f64::from(NO_ECHO)).contains(&cm);
    is_heard.then_some(cm as u8)
}
