//! Parallel I/O pins. The firmware enables no pin-change interrupt, so there is none.

use crate::emulator::bit;

#[derive(Default)]
pub struct Pio {
    driven: u32,
    outputs: u32,
    /// Inputs float high unless something on the board pulls them low.
    pulled_low: u32,
}

impl Pio {
    /// Whether the firmware drives this pin high.
    pub fn output(&self, pin: u32) -> bool {
        bit(self.driven & self.outputs, pin)
    }

    /// Whether the pin is high, whoever drives it.
    pub fn level(&self, pin: u32) -> bool {
        bit(self.read(0x3C), pin)
    }

    pub fn set_input(&mut self, pin: u32, high: bool) {
        self.pulled_low = (self.pulled_low & !(1 << pin)) | (u32::from(!high) << pin);
    }

    pub fn read(&self, offset: u32) -> u32 {
        match offset {
            0x18 => self.driven,
            0x38 => self.outputs,
            0x3C => (self.outputs & self.driven) | !(self.pulled_low | self.driven),
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) {
        match offset {
            0x10 => self.driven |= value,
            0x14 => self.driven &= !value,
            0x30 => self.outputs |= value,
            0x34 => self.outputs &= !value,
            _ => {}
        }
    }
}
