//! The memory map: routes processor accesses to flash, RAM and peripherals, and keeps the time.

use super::aic::Aic;
use super::flash::{FLASH_BYTES, Flash};
use super::pdc::Pdc;
use super::pio::Pio;
use super::pwm::Pwm;
use super::ssc::Ssc;
use super::timers::{CaptureTimer, IntervalTimer};
use super::twi::Twi;
use super::usart::Usart;
use super::usb::Usb;
use super::{RAM_BYTES, Ram};
use crate::emulator::board::{Avr, BlueCore, Lcd, Slave, Ultrasonic};
use crate::emulator::cpu::Memory;

const LCD_DATA_PIN: u32 = 12;
/// Clock and data pins of sensor ports 1 to 4.
const I2C_PINS: [(u32, u32); 4] = [(23, 18), (28, 19), (29, 20), (30, 2)];
const ADC_FULL_SCALE: u32 = 1023;

/// An event that sends a real brick into an endless exception handler.
#[derive(Debug, Clone, Copy)]
pub enum Fault {
    BadAccess(u32),
    UndefinedInstruction(u32),
}

pub struct Bus {
    /// Clock cycles since power-on.
    pub now: u64,
    /// The processor runs until this time; an access that needs attention pulls it forward.
    pub deadline: u64,
    pub irq: bool,
    pub fault: Option<Fault>,
    /// The firmware looked at a clock or a busy flag.
    pub polled: bool,
    /// The firmware changed RAM or wrote to a peripheral.
    pub changed: bool,
    pub flash: Flash,
    pub ram: Box<Ram>,
    ram_at_zero: bool,
    remapped_at: u64,
    aic: Aic,
    clock: IntervalTimer,
    pub capture: [CaptureTimer; 3],
    pub pio: Pio,
    pwm: Pwm,
    twi: Twi,
    ssc: Ssc,
    spi: Pdc,
    pub usart: Usart,
    pub usb: Usb,
    pub avr: Avr,
    pub radio: BlueCore,
    pub lcd: Lcd,
    /// What is plugged into sensor ports 1 to 4.
    pub ultrasonics: [Option<(Slave, Ultrasonic)>; 4],
}

#[inline(always)]
fn load<const N: usize>(memory: &[u8], address: u32) -> u32 {
    let at = address as usize & (memory.len() - N);
    // Copying into a zeroed word would stall the host's processor on every instruction fetched.
    match memory[at..at + N] {
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
        [a, b] => u16::from_le_bytes([a, b]).into(),
        _ => memory[at].into(),
    }
}

impl Bus {
    pub fn new(image: Box<[u8; FLASH_BYTES]>) -> Self {
        Self {
            now: 0,
            deadline: 0,
            irq: false,
            fault: None,
            polled: false,
            changed: false,
            flash: Flash::new(image),
            ram: Box::new([0; RAM_BYTES]),
            ram_at_zero: false,
            remapped_at: 0,
            aic: Aic::default(),
            clock: IntervalTimer::default(),
            capture: Default::default(),
            pio: Pio::default(),
            pwm: Pwm::default(),
            twi: Twi::default(),
            ssc: Ssc::default(),
            spi: Pdc::default(),
            usart: Usart::default(),
            usb: Usb::default(),
            avr: Avr::default(),
            radio: BlueCore::default(),
            lcd: Lcd::default(),
            ultrasonics: Default::default(),
        }
    }

    /// When a peripheral next has something to do.
    pub fn next_event(&self) -> u64 {
        self.twi.due().min(self.ssc.due()).min(self.pwm.due())
    }

    pub fn run_due_events(&mut self) {
        if self.twi.due() <= self.now {
            self.twi.finish_byte(&mut self.avr, self.now);
            self.update_irq();
        }
        if self.ssc.due() <= self.now {
            self.ssc.finish_buffer(self.now);
            self.update_irq();
        }
        if self.pwm.due() <= self.now {
            self.pwm.finish_period();
            self.update_irq();
        }
    }

    pub fn update_irq(&mut self) {
        let mut lines = (u32::from(self.ssc.interrupt()) << 8)
            | (u32::from(self.twi.interrupt()) << 9)
            | (u32::from(self.pwm.interrupt()) << 10);
        for (timer, source) in self.capture.iter().zip(12..) {
            lines |= u32::from(timer.interrupt()) << source;
        }
        self.aic.set_lines(lines);
        self.irq = self.aic.request().is_some();
    }

    #[cold]
    fn raise(&mut self, fault: Fault) -> u32 {
        self.fault.get_or_insert(fault);
        self.deadline = 0;
        0
    }

    fn poll(&mut self, value: u32) -> u32 {
        self.polled = true;
        self.deadline = 0;
        value
    }

    #[inline(never)]
    fn read_peripheral(&mut self, address: u32) -> u32 {
        let offset = address & 0x1FF;
        let value = match address {
            0xFFFF_FD30..=0xFFFF_FD3C => {
                let time = self.clock.read(address & 15, self.now);
                return self.poll(time);
            }
            0xFFFF_FF68 => return self.poll(self.flash.status(self.now)),
            0xFFFA_0000..=0xFFFA_00BC => self.capture[offset as usize / 0x40].read(offset % 0x40),
            0xFFFB_0000..=0xFFFB_00FC => self.usb.read(offset),
            0xFFFB_8000..=0xFFFB_80FC => self.twi.read(offset),
            0xFFFC_4000..=0xFFFC_41FC => self.usart.pdc.read(offset),
            0xFFFC_C000..=0xFFFC_C3FC => self.pwm.read(address & 0x3FF),
            // Two analogue inputs sense USB power and the BlueCore's mode pin.
            0xFFFD_8040 => ADC_FULL_SCALE * u32::from(self.usb.plugged),
            0xFFFD_8048 => ADC_FULL_SCALE * u32::from(self.radio.streaming()),
            // ADC, SPI and clock generator status: always ready.
            0xFFFD_801C | 0xFFFE_0010 | 0xFFFF_FC68 => u32::MAX,
            0xFFFF_F000..=0xFFFF_F1FC => self.aic.read(offset),
            0xFFFF_F400..=0xFFFF_F5FC => self.pio.read(offset),
            0xF000_0000.. => 0,
            _ => self.raise(Fault::BadAccess(address)),
        };
        self.update_irq();
        value
    }

    #[inline(never)]
    fn write_peripheral(&mut self, address: u32, value: u32) {
        let offset = address & 0x1FF;
        match address {
            0x0000_0000..=0x001F_FFFF => self.flash.write_latch(address, value),
            0xFFFA_0000..=0xFFFA_00BC => {
                self.capture[offset as usize / 0x40].write(offset % 0x40, value);
            }
            0xFFFB_0000..=0xFFFB_00FC => self.usb.write(offset, value),
            0xFFFB_8000..=0xFFFB_80FC => self.twi.write(offset, value, self.now),
            0xFFFC_4000..=0xFFFC_41FC => self.usart.pdc.write(offset, value),
            0xFFFC_C000..=0xFFFC_C3FC => self.pwm.write(address & 0x3FF, value, self.now),
            0xFFFD_4000..=0xFFFD_41FC => self.ssc.write(offset, value, self.now),
            0xFFFE_0000..=0xFFFE_01FC => self.write_spi(offset, value),
            0xFFFF_F000..=0xFFFF_F1FC => self.aic.write(offset, value),
            0xFFFF_F400..=0xFFFF_F5FC => self.write_pins(offset, value),
            0xFFFF_FD30 => self.clock.set_mode(value, self.now),
            0xFFFF_FF00 => {
                self.ram_at_zero ^= value & 1 != 0;
                self.remapped_at = self.now;
            }
            0xFFFF_FF64 => self.flash.command(value, self.now),
            0xF000_0000.. => {}
            _ => _ = self.raise(Fault::BadAccess(address)),
        }
        self.changed = true;
        self.deadline = self.deadline.min(self.next_event());
        self.update_irq();
    }

    fn write_pins(&mut self, offset: u32, value: u32) {
        self.pio.write(offset, value);
        for (port, (clock_pin, data_pin)) in self.ultrasonics.iter_mut().zip(I2C_PINS) {
            if let Some((slave, sensor)) = port {
                let [clock, data] = [clock_pin, data_pin].map(|pin| self.pio.level(pin));
                self.pio.set_input(data_pin, !slave.watch(clock, data, sensor, self.now));
            }
        }
    }

    /// Pulls the sensor out of a port, which is counted from 0.
    pub fn unplug_ultrasonic(&mut self, port: usize) {
        self.ultrasonics[port] = None;
        let (_, data_pin) = I2C_PINS[port];
        self.pio.set_input(data_pin, true);
    }

    /// Display transfers finish at once.
    fn write_spi(&mut self, offset: u32, value: u32) {
        self.spi.write(offset, value);
        while let Some(address) = self.spi.transmit.advance(1) {
            let byte = self.ram[address as usize % RAM_BYTES];
            self.lcd.write(byte, self.pio.output(LCD_DATA_PIN));
        }
    }

    #[inline(always)]
    fn is_ram(&self, address: u32) -> bool {
        address >> 20 == 2 || (address >> 20 == 0 && self.ram_at_zero)
    }
}

/// Costs are approximate: a cycle for each access and one more for flash's wait state.
impl Memory for Bus {
    #[inline(always)]
    fn read<const N: usize>(&mut self, address: u32) -> u32 {
        self.now += 1;
        if address as usize & (N - 1) != 0 {
            self.raise(Fault::BadAccess(address))
        } else if self.is_ram(address) {
            load::<N>(&self.ram[..], address)
        } else if address >> 20 <= 1 {
            self.now += 1;
            load::<N>(&self.flash.bytes[..], address)
        } else {
            self.read_peripheral(address & !3)
        }
    }

    #[inline(always)]
    fn write<const N: usize>(&mut self, address: u32, value: u32) {
        self.now += 1;
        if address as usize & (N - 1) != 0 {
            self.raise(Fault::BadAccess(address));
        } else if self.is_ram(address) {
            let at = address as usize & (RAM_BYTES - N);
            let new = &value.to_le_bytes()[..N];
            self.changed |= self.ram[at..at + N] != *new;
            self.ram[at..at + N].copy_from_slice(new);
        } else {
            self.write_peripheral(address & !3, value);
        }
    }

    #[inline(always)]
    fn fetch<const N: usize>(&mut self, address: u32) -> u32 {
        // LEGO's builds jump away with the instruction that was fetched before the remap.
        if address >> 20 == 1 || (address >> 20 == 0 && self.now == self.remapped_at) {
            // Flash delivers 32 bits in two cycles, which hides the wait state from Thumb code.
            self.now += N as u64 / 2;
            load::<N>(&self.flash.bytes[..], address)
        } else {
            self.read::<N>(address)
        }
    }

    #[inline(always)]
    fn spend(&mut self, cycles: u32) {
        self.now += u64::from(cycles);
    }

    fn undefined(&mut self, opcode: u32) {
        self.raise(Fault::UndefinedInstruction(opcode));
    }
}
