//! The AVR co-processor: motor drivers, buttons, battery, analogue sensor inputs and power.

use crate::emulator::bit;

const MILLIVOLTS_PER_COUNT: f64 = 13.848;
const POWER_OFF: u8 = 0x5A;
const FIRMWARE_UPDATE: u8 = 0xA5;
const TOUCH_PRESSED: u16 = 183;
const OPEN_INPUT: u16 = 1023;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only flags press them"))]
pub enum Button {
    Left,
    Right,
    /// The orange button.
    Enter,
    /// The dark grey button.
    Exit,
}

/// What one motor driver is told to do.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub struct Drive {
    /// Duty cycle in per cent; the sign is the direction.
    pub pwm: i8,
    /// Between pulses the winding is shorted (brake) rather than left open (float).
    pub brake: bool,
}

#[derive(Default)]
pub struct Avr {
    pub battery_mv: u16,
    /// How far the motors pull the battery down.
    pub sag_mv: f64,
    pub button: Option<Button>,
    /// Whether a touch sensor is pressed on each of ports 1-4.
    pub touch: [bool; 4],
    /// The port, from 0, of a touch sensor that an obstacle presses.
    pub bumped: Option<usize>,
    drives: [Drive; 3],
    sensor_power: u8,
    powered_off: bool,
}

fn checksum(bytes: &[u8]) -> u8 {
    !bytes.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte))
}

impl Avr {
    /// Drivers of ports A, B and C.
    pub fn drives(&self) -> [Drive; 3] {
        self.drives
    }

    /// Brakes every motor, whatever the firmware has asked.
    pub fn brake(&mut self) {
        self.drives = [Drive { pwm: 0, brake: true }; 3];
    }

    pub fn powered_off(&self) -> bool {
        self.powered_off
    }

    /// Whether a sensor port has a steady 9 V supply.
    pub fn supplies(&self, port: usize) -> bool {
        bit(self.sensor_power.into(), 4 + port as u32)
    }

    /// Takes one frame from the main processor; ignores all but valid output frames.
    pub fn command(&mut self, frame: &[u8]) {
        let &[power, _, a, b, c, _, brakes, sensor_power, sum] = frame else {
            return;
        };
        if sum == checksum(&frame[..8]) {
            self.powered_off = matches!(power, POWER_OFF | FIRMWARE_UPDATE);
            self.sensor_power = sensor_power;
            self.drives = [(a, 0), (b, 1), (c, 2)]
                .map(|(pwm, port)| Drive { pwm: pwm as i8, brake: bit(brakes.into(), port) });
        }
    }

    /// The input frame: four sensors, the button ladder, the battery and a checksum.
    pub fn report(&self) -> Vec<u8> {
        let sensors = [0, 1, 2, 3].map(|port| {
            if self.touch[port] || self.bumped == Some(port) { TOUCH_PRESSED } else { OPEN_INPUT }
        });
        let buttons = match self.button {
            None => 0,
            Some(Button::Left) => 130,
            Some(Button::Right) => 405,
            Some(Button::Exit) => 1023,
            Some(Button::Enter) => 2047,
        };
        let loaded_mv = f64::from(self.battery_mv) - self.sag_mv;
        let battery = (loaded_mv / MILLIVOLTS_PER_COUNT).round() as u16;
        let words = sensors.into_iter().chain([buttons, battery.min(1023)]);
        let mut frame: Vec<u8> = words.flat_map(u16::to_le_bytes).collect();
        frame.push(checksum(&frame));
        frame
    }
}
