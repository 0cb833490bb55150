//! Flags, adder and barrel shifter, shared by both instruction sets.

use super::Cpu;
use crate::emulator::bit;

pub const LSL: u32 = 0;
pub const LSR: u32 = 1;
pub const ASR: u32 = 2;
pub const ROR: u32 = 3;

/// Shifts by a register amount (0-255). Returns the result and the carry out.
#[inline]
pub fn shift(kind: u32, value: u32, amount: u32, carry: bool) -> (u32, bool) {
    match (kind, amount) {
        (_, 0) => (value, carry),
        (LSL, 1..=31) => (value << amount, bit(value, 32 - amount)),
        (LSL, _) => (0, amount == 32 && bit(value, 0)),
        (LSR, 1..=31) => (value >> amount, bit(value, amount - 1)),
        (LSR, _) => (0, amount == 32 && bit(value, 31)),
        (ASR, 1..=31) => (((value as i32) >> amount) as u32, bit(value, amount - 1)),
        (ASR, _) => (((value as i32) >> 31) as u32, bit(value, 31)),
        _ => {
            let rotated = value.rotate_right(amount);
            (rotated, bit(rotated, 31))
        }
    }
}

/// Shifts by a five-bit immediate, where 0 encodes LSR #32, ASR #32 and RRX.
#[inline]
pub fn shift_immediate(kind: u32, value: u32, amount: u32, carry: bool) -> (u32, bool) {
    match (kind, amount) {
        (LSR | ASR, 0) => shift(kind, value, 32, carry),
        (ROR, 0) => ((u32::from(carry) << 31) | (value >> 1), bit(value, 0)),
        _ => shift(kind, value, amount, carry),
    }
}

#[inline]
pub fn sign_extend(value: u32, bits: u32) -> u32 {
    (((value << (32 - bits)) as i32) >> (32 - bits)) as u32
}

impl Cpu {
    #[inline]
    pub(super) fn set_nz(&mut self, value: u32) -> u32 {
        self.n = bit(value, 31);
        self.z = value == 0;
        value
    }

    #[inline]
    pub(super) fn set_nzc(&mut self, (value, carry): (u32, bool)) -> u32 {
        self.c = carry;
        self.set_nz(value)
    }

    /// Adds with carry in and sets all four flags.
    #[inline]
    pub(super) fn add(&mut self, a: u32, b: u32, carry: bool) -> u32 {
        let wide = u64::from(a) + u64::from(b) + u64::from(carry);
        let sum = wide as u32;
        self.v = bit((a ^ sum) & (b ^ sum), 31);
        self.set_nzc((sum, wide >> 32 != 0))
    }

    #[inline]
    pub(super) fn subtract(&mut self, a: u32, b: u32) -> u32 {
        self.add(a, !b, true)
    }

    #[inline]
    pub(super) fn condition(&self, code: u32) -> bool {
        let holds = match code >> 1 {
            0 => self.z,
            1 => self.c,
            2 => self.n,
            3 => self.v,
            4 => self.c && !self.z,
            5 => self.n == self.v,
            6 => !self.z && self.n == self.v,
            _ => true,
        };
        holds != bit(code, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shifts_of_a_whole_word_or_more() {
        assert_eq!(shift(LSL, 1, 32, false), (0, true));
        assert_eq!(shift(LSL, 1, 33, true), (0, false));
        assert_eq!(shift(ROR, 1 << 31, 32, false), (1 << 31, true));
        assert_eq!(shift_immediate(ASR, 1 << 31, 0, false), (u32::MAX, true));
        assert_eq!(shift_immediate(ROR, 3, 0, true), (0x8000_0001, true));
    }

    #[test]
    fn subtraction_sets_carry_and_overflow() {
        let mut cpu = Cpu::at_reset();
        cpu.subtract(1 << 31, 1);
        assert!(cpu.c && cpu.v && !cpu.n);
        cpu.subtract(0, 1);
        assert!(!cpu.c && !cpu.v && cpu.n);
    }
}
