//! The controller in Lego's ultrasonic sensor: its registers, and when it pings.

use super::i2c::Device;
use crate::emulator::micros;
use crate::world::NO_ECHO;

const ADDRESS: u8 = 0x02;

const INTERVAL: u8 = 0x40;
const COMMAND: u8 = 0x41;
const FIRST_ECHO: u8 = 0x42;

const OFF: u8 = 0;
const SINGLE_SHOT: u8 = 1;
const CONTINUOUS: u8 = 2;
const RESET: u8 = 4;

const PERIOD: u64 = micros(30_000);
/// From a ping until its result can be read.
const CONTINUOUS_DELAY: u64 = micros(15_000);
const SINGLE_SHOT_DELAY: u64 = micros(45_000);
/// The sensor ignores a request that follows the last one more closely than this.
const RECOVERY: u64 = micros(5_000);

/// The mode outlives the program that set it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only flags leave a sensor idle"))]
pub enum SonarMode {
    Continuous,
    SingleShot,
    Off,
}

pub struct Ultrasonic {
    mode: u8,
    interval: u8,
    centimetres: u8,
    next_ping: Option<u64>,
    /// A result, and when it can be read.
    in_flight: Option<(u8, u64)>,
    register: Option<u8>,
    bytes_read: usize,
    deaf_until: u64,
}

impl Default for Ultrasonic {
    fn default() -> Self {
        Self {
            mode: CONTINUOUS,
            interval: 1,
            centimetres: NO_ECHO,
            next_ping: Some(0),
            in_flight: None,
            register: None,
            bytes_read: 0,
            deaf_until: 0,
        }
    }
}

impl Ultrasonic {
    /// A sensor in `mode`. An idle one repeats its `last_reading`.
    pub fn left_in(mode: SonarMode, last_reading: impl FnOnce() -> u8) -> Self {
        let mode = match mode {
            SonarMode::Continuous => return Self::default(),
            SonarMode::SingleShot => SINGLE_SHOT,
            SonarMode::Off => OFF,
        };
        Self { mode, centimetres: last_reading(), next_ping: None, ..Self::default() }
    }

    #[cfg(test)]
    pub fn centimetres(&self) -> u8 {
        self.centimetres
    }

    /// Another sensor's echo arrives, and ends the measurement under way if it is the first.
    pub fn hear_stray_echo(&mut self, cm: u8) {
        if let Some((result, _)) = &mut self.in_flight {
            *result = cm.min(*result);
        }
    }

    /// Calls `ping` for a range in cm whenever a measurement is due.
    pub fn update(&mut self, now: u64, ping: impl FnOnce() -> u8) {
        if let Some((result, _)) = self.in_flight.take_if(|(_, ready)| *ready <= now) {
            self.centimetres = result;
        }
        if self.next_ping.take_if(|due| *due <= now).is_some() {
            let mut delay = SINGLE_SHOT_DELAY;
            if self.mode == CONTINUOUS {
                delay = CONTINUOUS_DELAY;
                self.next_ping = Some(now + PERIOD);
            }
            self.in_flight = Some((ping(), now + delay));
        }
    }

    fn command(&mut self, command: u8, now: u64) {
        if command == RESET {
            *self = Self::default();
        } else {
            self.mode = command;
            self.next_ping = matches!(command, SINGLE_SHOT | CONTINUOUS).then_some(now);
        }
    }
}

impl Device for Ultrasonic {
    fn select(&mut self, address: u8, now: u64) -> bool {
        if address & !1 != ADDRESS || now < self.deaf_until {
            return false;
        }
        if address == ADDRESS {
            self.register = None;
        }
        self.bytes_read = 0;
        true
    }

    fn write(&mut self, byte: u8, now: u64) {
        let Some(register) = self.register else {
            self.register = Some(byte);
            return;
        };
        match register {
            INTERVAL => self.interval = byte,
            COMMAND => self.command(byte, now),
            _ => {}
        }
        self.register = Some(register.wrapping_add(1));
        self.deaf_until = now + RECOVERY;
    }

    fn read(&mut self, now: u64) -> u8 {
        // Each register is a separate reply: they overlap, so this is not a memory.
        let (reply, padding): (&[u8], u8) = match self.register.unwrap_or(0) {
            0x00 => (b"V1.0", 0),
            0x08 => (b"LEGO", 0),
            0x10 => (b"Sonar", 0),
            0x11 | 0x50 => (&[0, 1, 14], 0),
            0x12 | 0x51 => (&[1, 14], 0),
            0x13 | 0x52 => (&[14], 0),
            0x14 => (b"10E-2m", 0),
            INTERVAL => (&[self.interval], 0),
            COMMAND => (&[self.mode], 0),
            FIRST_ECHO => (&[self.centimetres], NO_ECHO),
            _ => (&[], NO_ECHO),
        };
        let byte = reply.get(self.bytes_read).copied().unwrap_or(padding);
        self.bytes_read += 1;
        self.deaf_until = now + RECOVERY;
        byte
    }
}
