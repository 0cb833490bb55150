//! USB device port, together with a minimal host that configures it and moves bulk packets.

use std::collections::VecDeque;

const PACKET_BYTES: usize = 64;
const CONTROL: usize = 0;
const BULK_OUT: usize = 1;
const BULK_IN: usize = 2;
const MAX_UNREAD_PACKETS: usize = 64;

const TX_COMPLETE: u32 = 1 << 0;
const RX_BANK: [u32; 2] = [1 << 1, 1 << 6];
const RX_SETUP: u32 = 1 << 2;
const TX_READY: u32 = 1 << 4;
const ENABLED: u32 = 1 << 15;
/// Flags that the hardware sets and a written zero clears.
const EVENTS: u32 = TX_COMPLETE | RX_BANK[0] | RX_BANK[1] | RX_SETUP;
const END_OF_BUS_RESET: u32 = 1 << 12;

const SET_ADDRESS: [u8; 8] = [0, 5, 1, 0, 0, 0, 0, 0];
const SET_CONFIGURATION: [u8; 8] = [0, 9, 1, 0, 0, 0, 0, 0];

#[derive(Default)]
struct Endpoint {
    status: u32,
    fifo: VecDeque<u8>,
}

#[derive(Default)]
pub struct Usb {
    pub plugged: bool,
    interrupts: u32,
    endpoints: [Endpoint; 4],
    bank: usize,
    setup_packets: VecDeque<[u8; 8]>,
    to_brick: VecDeque<Vec<u8>>,
    from_brick: VecDeque<Vec<u8>>,
}

impl Usb {
    pub fn set_plugged(&mut self, plugged: bool) {
        *self = Self::default();
        if plugged {
            self.plugged = true;
            self.interrupts = END_OF_BUS_RESET;
            self.setup_packets.extend([SET_ADDRESS, SET_CONFIGURATION]);
        }
    }

    /// Queues a bulk transfer; like a real host, splits it into 64-byte packets.
    pub fn send(&mut self, data: &[u8]) {
        let packets = data.chunks(PACKET_BYTES).map(<[u8]>::to_vec);
        self.to_brick.extend(packets);
    }

    #[cfg(all(unix, feature = "cli"))]
    pub fn all_delivered(&self) -> bool {
        self.to_brick.is_empty()
    }

    pub fn receive(&mut self) -> Option<Vec<u8>> {
        self.from_brick.pop_front()
    }

    /// Hands the next packet to each endpoint that is ready for one.
    pub fn deliver(&mut self) {
        let ready = |endpoint: &Endpoint| endpoint.status & (ENABLED | EVENTS) == ENABLED;
        let control = &mut self.endpoints[CONTROL];
        // The firmware leaves SET_ADDRESS's completion flag standing.
        if control.status & (ENABLED | RX_SETUP) == ENABLED
            && let Some(packet) = self.setup_packets.pop_front()
        {
            control.fifo = packet.into();
            control.status |= RX_SETUP;
        }
        let bulk = &mut self.endpoints[BULK_OUT];
        if ready(bulk)
            && let Some(packet) = self.to_brick.pop_front()
        {
            bulk.fifo = packet.into();
            bulk.status |= RX_BANK[self.bank];
            self.bank ^= 1;
        }
    }

    pub fn read(&mut self, offset: u32) -> u32 {
        let control_event = self.endpoints[CONTROL].status & EVENTS != 0;
        let endpoint = &mut self.endpoints[(offset as usize / 4) % 4];
        match offset {
            0x1C => self.interrupts | u32::from(control_event),
            0x30..=0x3C => endpoint.status | ((endpoint.fifo.len() as u32) << 16),
            0x50..=0x5C => endpoint.fifo.pop_front().unwrap_or(0).into(),
            _ => 0,
        }
    }

    pub fn write(&mut self, offset: u32, value: u32) {
        let number = (offset as usize / 4) % 4;
        let endpoint = &mut self.endpoints[number];
        match offset {
            0x20 => self.interrupts &= !value,
            0x30..=0x3C => {
                let settings = value & 0xFFFF & !(EVENTS | TX_READY);
                endpoint.status = (endpoint.status & value & EVENTS) | settings;
                if value & TX_READY != 0 {
                    endpoint.status |= TX_COMPLETE;
                    let packet = std::mem::take(&mut endpoint.fifo);
                    if number == BULK_IN && self.from_brick.len() < MAX_UNREAD_PACKETS {
                        self.from_brick.push_back(packet.into());
                    }
                }
            }
            0x50..=0x5C if endpoint.fifo.len() < PACKET_BYTES => {
                endpoint.fifo.push_back(value as u8);
            }
            _ => {}
        }
    }
}
