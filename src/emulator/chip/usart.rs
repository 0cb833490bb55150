//! USART1, wired to the BlueCore. The firmware drives it by DMA alone.

use super::Ram;
use super::pdc::Pdc;
use crate::emulator::board::BlueCore;

/// 460 800 baud, ten bits a byte.
pub const BYTES_PER_SECOND: u64 = 46_080;

#[derive(Default)]
pub struct Usart {
    pub pdc: Pdc,
}

impl Usart {
    /// Moves up to `limit` bytes each way. Full buffers hold the sender back, as RTS/CTS does.
    pub fn exchange(&mut self, ram: &mut Ram, radio: &mut BlueCore, limit: u64, now: u64) {
        for _ in 0..limit {
            let Some(address) = self.pdc.transmit.advance(1) else {
                break;
            };
            radio.uart_write(ram[address as usize % ram.len()], now);
        }
        for _ in 0..limit {
            if self.pdc.receive.remaining() == 0 {
                break;
            }
            let Some(byte) = radio.uart_read(now) else {
                break;
            };
            if let Some(address) = self.pdc.receive.advance(1) {
                ram[address as usize % ram.len()] = byte;
            }
        }
    }
}
