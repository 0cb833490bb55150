//! PWM channel 0, whose interrupt clocks the firmware's bit-banged I2C on the sensor ports.

use crate::emulator::bit;

#[derive(Default)]
pub struct Pwm {
    mode: u32,
    period: u32,
    period_ends: Option<u64>,
    ended: bool,
    unmasked: bool,
}

impl Pwm {
    pub fn due(&self) -> u64 {
        self.period_ends.unwrap_or(super::NEVER)
    }

    pub fn interrupt(&self) -> bool {
        self.ended && self.unmasked
    }

    pub fn finish_period(&mut self) {
        self.ended = true;
        self.period_ends = self.period_ends.map(|end| end + self.cycles());
    }

    fn cycles(&self) -> u64 {
        u64::from(self.period.max(1)) << (self.mode & 15)
    }

    pub fn read(&mut self, offset: u32) -> u32 {
        match offset {
            0x01C => u32::from(std::mem::take(&mut self.ended)),
            0x200 => self.mode,
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32, now: u64) {
        match (offset, bit(value, 0)) {
            (0x004, true) => self.period_ends = self.period_ends.or(Some(now + self.cycles())),
            (0x008, true) => self.period_ends = None,
            (0x010, true) => self.unmasked = true,
            (0x014, true) => self.unmasked = false,
            (0x200, _) => self.mode = value,
            (0x208, _) => self.period = value & 0xFFFF,
            _ => {}
        }
    }
}
