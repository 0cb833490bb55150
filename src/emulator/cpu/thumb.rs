//! The 16-bit Thumb instruction set.

use super::alu::{ASR, LSL, LSR, ROR, shift, shift_immediate, sign_extend};
use super::{Cpu, LR, Memory, PC, SP, reg_at};
use crate::emulator::bit;

/// Extracts a three-bit register number.
#[inline]
fn low_at(op: u32, shift: u32) -> usize {
    ((op >> shift) & 7) as usize
}

/// Single transfers, numbered as in the register-offset encoding.
const STR: u32 = 0;
const STRH: u32 = 1;
const STRB: u32 = 2;
const LDRSB: u32 = 3;
const LDR: u32 = 4;
const LDRH: u32 = 5;
const LDRB: u32 = 6;

impl Cpu {
    #[inline]
    pub(super) fn execute_thumb(&mut self, memory: &mut impl Memory, op: u32) {
        let (rd, source) = (low_at(op, 0), self.r[low_at(op, 3)]);
        let (upper, imm5, imm8) = (low_at(op, 8), (op >> 6) & 31, op & 0xFF);
        match op >> 11 {
            kind @ 0..=2 => self.r[rd] = self.set_nzc(shift_immediate(kind, source, imm5, self.c)),
            3 => self.r[rd] = self.add_or_subtract(op, source),
            4 => self.r[upper] = self.set_nz(imm8),
            5 => _ = self.subtract(self.r[upper], imm8),
            6 => self.r[upper] = self.add(self.r[upper], imm8, false),
            7 => self.r[upper] = self.subtract(self.r[upper], imm8),
            8 if bit(op, 10) => self.high_register_operation(memory, op),
            8 => self.register_operation(memory, op, rd, source),
            9 => self.transfer(memory, LDR, upper, self.r[PC] & !3, imm8 * 4),
            10 | 11 => self.transfer(memory, (op >> 9) & 7, rd, source, self.r[low_at(op, 6)]),
            12 => self.transfer(memory, STR, rd, source, imm5 * 4),
            13 => self.transfer(memory, LDR, rd, source, imm5 * 4),
            14 => self.transfer(memory, STRB, rd, source, imm5),
            15 => self.transfer(memory, LDRB, rd, source, imm5),
            16 => self.transfer(memory, STRH, rd, source, imm5 * 2),
            17 => self.transfer(memory, LDRH, rd, source, imm5 * 2),
            18 => self.transfer(memory, STR, upper, self.r[SP], imm8 * 4),
            19 => self.transfer(memory, LDR, upper, self.r[SP], imm8 * 4),
            20 => self.r[upper] = (self.r[PC] & !3).wrapping_add(imm8 * 4),
            21 => self.r[upper] = self.r[SP].wrapping_add(imm8 * 4),
            22 | 23 => self.stack_operation(memory, op),
            24 => {
                self.store_multiple(memory, self.r[upper], imm8);
                self.r[upper] = self.r[upper].wrapping_add(4 * imm8.count_ones());
            }
            25 => {
                let base = self.r[upper];
                self.r[upper] = base.wrapping_add(4 * imm8.count_ones());
                self.load_multiple(memory, base, imm8);
            }
            26 | 27 if (op >> 8) & 15 < 14 => {
                if self.condition((op >> 8) & 15) {
                    self.jump(memory, self.r[PC].wrapping_add(sign_extend(op, 8) << 1));
                }
            }
            28 => self.jump(memory, self.r[PC].wrapping_add(sign_extend(op, 11) << 1)),
            30 => self.r[LR] = self.r[PC].wrapping_add(sign_extend(op, 11) << 12),
            31 => {
                let target = self.r[LR].wrapping_add((op & 0x7FF) << 1);
                self.r[LR] = self.next | 1;
                self.jump(memory, target);
            }
            _ => memory.undefined(op),
        }
    }

    #[inline]
    fn add_or_subtract(&mut self, op: u32, a: u32) -> u32 {
        let b = if bit(op, 10) { (op >> 6) & 7 } else { self.r[low_at(op, 6)] };
        if bit(op, 9) { self.subtract(a, b) } else { self.add(a, b, false) }
    }

    #[inline]
    fn register_operation(&mut self, memory: &mut impl Memory, op: u32, rd: usize, b: u32) {
        let a = self.r[rd];
        let operation = (op >> 6) & 15;
        let result = match operation {
            0 | 8 => self.set_nz(a & b),
            1 => self.set_nz(a ^ b),
            2 => self.set_nzc(shift(LSL, a, b & 0xFF, self.c)),
            3 => self.set_nzc(shift(LSR, a, b & 0xFF, self.c)),
            4 => self.set_nzc(shift(ASR, a, b & 0xFF, self.c)),
            5 => self.add(a, b, self.c),
            6 => self.add(a, !b, self.c),
            7 => self.set_nzc(shift(ROR, a, b & 0xFF, self.c)),
            9 => self.subtract(0, b),
            10 => self.subtract(a, b),
            11 => self.add(a, b, false),
            12 => self.set_nz(a | b),
            13 => {
                memory.spend(2);
                self.set_nz(a.wrapping_mul(b))
            }
            14 => self.set_nz(a & !b),
            _ => self.set_nz(!b),
        };
        let only_compares = matches!(operation, 8 | 10 | 11);
        if !only_compares {
            self.r[rd] = result;
        }
    }

    #[inline]
    fn high_register_operation(&mut self, memory: &mut impl Memory, op: u32) {
        let rd = low_at(op, 0) | (usize::from(bit(op, 7)) << 3);
        let source = self.r[reg_at(op, 3)];
        match (op >> 8) & 3 {
            0 => self.set_register(memory, rd, self.r[rd].wrapping_add(source)),
            1 => _ = self.subtract(self.r[rd], source),
            2 => self.set_register(memory, rd, source),
            _ => self.jump_exchange(memory, source),
        }
    }

    #[inline(always)]
    fn transfer(&mut self, memory: &mut impl Memory, kind: u32, rd: usize, base: u32, offset: u32) {
        let address = base.wrapping_add(offset);
        self.r[rd] = match kind {
            STR => return memory.write::<4>(address, self.r[rd]),
            STRH => return memory.write::<2>(address, self.r[rd]),
            STRB => return memory.write::<1>(address, self.r[rd]),
            LDRSB => sign_extend(memory.read::<1>(address), 8),
            LDR => memory.read::<4>(address),
            LDRH => memory.read::<2>(address),
            LDRB => memory.read::<1>(address),
            _ => sign_extend(memory.read::<2>(address), 16),
        };
        memory.spend(1);
    }

    #[inline]
    fn stack_operation(&mut self, memory: &mut impl Memory, op: u32) {
        let sp = self.r[SP];
        let extra = (op >> 8) & 1;
        let size = 4 * (op & 0x1FF).count_ones();
        match (op >> 8) & 15 {
            0 if bit(op, 7) => self.r[SP] = sp.wrapping_sub((op & 0x7F) * 4),
            0 => self.r[SP] = sp.wrapping_add((op & 0x7F) * 4),
            4 | 5 => {
                self.r[SP] = sp.wrapping_sub(size);
                self.store_multiple(memory, self.r[SP], (op & 0xFF) | (extra << LR));
            }
            12 | 13 => {
                self.r[SP] = sp.wrapping_add(size);
                if let Some(target) = self.load_multiple(memory, sp, (op & 0xFF) | (extra << PC)) {
                    self.jump(memory, target);
                }
            }
            _ => memory.undefined(op),
        }
    }
}
