//! The BlueCore Bluetooth chip, with one already paired computer that may connect to it.
//!
//! In command mode it exchanges checksummed messages with the firmware; in stream mode it
//! passes bytes to and from the computer. Each side announces its mode on a pin.

use std::collections::VecDeque;

use crate::emulator::micros;

const OWN_ADDRESS: [u8; 7] = [0x00, 0x16, 0x53, 0x00, 0x00, 0x01, 0x00];
const PEER_ADDRESS: [u8; 7] = [0x02, 0x00, 0x00, 0x00, 0x00, 0x02, 0x00];
const NAME_BYTES: usize = 16;
const HANDLE: u8 = 0;
const SUCCESS: u8 = 1;
const START_UP_TIME: u64 = micros(50_000);
/// Time for the firmware to act on one message or mode change before the next.
const SETTLE_TIME: u64 = micros(10_000);
const BURST_GAP: u64 = micros(400);
const MAX_UNREAD_BYTES: usize = 1 << 17;

/// Messages from the firmware.
mod request {
    pub const OPEN_PORT: u8 = 0x03;
    pub const LOOK_UP_NAME: u8 = 0x04;
    pub const ADD_DEVICE: u8 = 0x05;
    pub const DUMP_LIST: u8 = 0x07;
    pub const CLOSE_CONNECTION: u8 = 0x08;
    pub const ACCEPT_CONNECTION: u8 = 0x09;
    pub const OPEN_STREAM: u8 = 0x0B;
    pub const SET_DISCOVERABLE: u8 = 0x1C;
    pub const CLOSE_PORT: u8 = 0x1D;
    pub const SET_NAME: u8 = 0x21;
    pub const GET_ADDRESS: u8 = 0x27;
    pub const GET_NAME: u8 = 0x29;
    pub const GET_DISCOVERABLE: u8 = 0x2A;
    pub const GET_VERSION: u8 = 0x2F;
    pub const GET_STATUS: u8 = 0x33;
    pub const SET_STATUS: u8 = 0x34;
}

/// Messages to the firmware.
mod report {
    pub const PEER_NAME: u8 = 0x11;
    pub const CONNECTED: u8 = 0x13;
    pub const RESET: u8 = 0x14;
    pub const CONNECTION_REQUEST: u8 = 0x16;
    pub const LIST_RESULT: u8 = 0x17;
    pub const LIST_END: u8 = 0x19;
    pub const CONNECTION_CLOSED: u8 = 0x1A;
    pub const PORT_OPENED: u8 = 0x1B;
    pub const PORT_CLOSED: u8 = 0x1E;
    pub const DISCOVERABLE_SET: u8 = 0x20;
    pub const NAME_SET: u8 = 0x22;
    pub const ADDRESS: u8 = 0x28;
    pub const NAME: u8 = 0x2C;
    pub const DISCOVERABLE: u8 = 0x2D;
    pub const VERSION: u8 = 0x30;
    pub const STATUS: u8 = 0x31;
    pub const STATUS_SET: u8 = 0x32;
    pub const LIST_SUCCESS: u8 = 0x50;
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
enum State {
    #[default]
    InReset,
    PortClosed,
    Listening,
    Connecting,
    /// Connected, but in command mode.
    Connected,
    Streaming,
    /// The computer has gone; the firmware has yet to be told.
    Closing,
}

/// Bytes, each with the time at which it arrives.
#[derive(Default)]
struct DelayLine(VecDeque<(u64, u8)>);

impl DelayLine {
    fn push(&mut self, bytes: &[u8], arrival: u64) {
        self.0.extend(bytes.iter().map(|&byte| (arrival, byte)));
    }

    fn pop(&mut self, now: u64) -> Option<u8> {
        let &(arrival, byte) = self.0.front()?;
        (arrival <= now).then(|| self.0.pop_front())?;
        Some(byte)
    }
}

#[derive(Default)]
pub struct BlueCore {
    /// Hand the computer one byte at a time instead of whole replies.
    pub trickle: bool,
    latency: u64,
    peer_present: bool,
    state: State,
    firmware_streaming: bool,
    name: Option<Vec<u8>>,
    now: u64,
    quiet_until: u64,
    partial_request: Vec<u8>,
    /// Stream bytes collected until the serial line pauses, and when the last one came.
    burst: Vec<u8>,
    burst_grew: u64,
    reports: DelayLine,
    to_brick: DelayLine,
    from_brick: DelayLine,
}

fn padded_name(name: &str) -> Vec<u8> {
    let mut bytes = name.as_bytes().to_vec();
    bytes.resize(NAME_BYTES, 0);
    bytes
}

impl BlueCore {
    /// Sets the one-way delay of the radio link.
    pub fn set_latency_ms(&mut self, ms: u16) {
        self.latency = micros(u64::from(ms) * 1000);
    }

    /// Connects or disconnects the computer. Bytes in the air are lost when it goes.
    pub fn set_peer_present(&mut self, present: bool) {
        self.peer_present = present;
        if !present {
            self.to_brick.0.clear();
            self.from_brick.0.clear();
            self.burst.clear();
            if self.state == State::Streaming {
                self.enter(State::Closing);
            }
        }
    }

    /// Sends bytes from the computer; they wait until the stream is open.
    pub fn send(&mut self, bytes: &[u8]) {
        self.to_brick.push(bytes, self.now + self.latency);
    }

    /// Takes the bytes that have reached the computer.
    pub fn receive(&mut self) -> Vec<u8> {
        let limit = if self.trickle { 1 } else { usize::MAX };
        let arrived = std::iter::from_fn(|| self.from_brick.pop(self.now));
        arrived.take(limit).collect()
    }

    /// Bytes sent by the computer that the firmware does not have yet.
    #[cfg(all(unix, feature = "cli"))]
    pub fn backlog(&self) -> usize {
        self.to_brick.0.len()
    }

    pub fn streaming(&self) -> bool {
        self.state == State::Streaming
    }

    /// Follows the firmware's two control pins and the computer's comings and goings.
    pub fn update(&mut self, running: bool, firmware_streaming: bool, now: u64) {
        self.now = now;
        if now >= self.burst_grew + BURST_GAP {
            if self.from_brick.0.len() < MAX_UNREAD_BYTES {
                self.from_brick.push(&self.burst, now + self.latency);
            }
            self.burst.clear();
        }
        let left_stream = self.firmware_streaming && !firmware_streaming;
        self.firmware_streaming = firmware_streaming;
        let settled = now >= self.quiet_until && !firmware_streaming;
        match self.state {
            _ if !running => self.enter(State::InReset),
            State::InReset => {
                self.reports.0.clear();
                self.quiet_until = now + START_UP_TIME;
                self.report(report::RESET, &[]);
                self.enter(State::PortClosed);
            }
            State::Listening if self.peer_present && settled => {
                self.report(report::CONNECTION_REQUEST, &PEER_ADDRESS);
                self.enter(State::Connecting);
            }
            // No radio notices a loss before the firmware has finished opening its stream.
            State::Connected | State::Streaming
                if !self.peer_present && now >= self.quiet_until + micros(300_000) =>
            {
                self.enter(State::Closing)
            }
            State::Streaming if left_stream => self.enter(State::Connected),
            State::Closing if settled => {
                self.report(report::CONNECTION_CLOSED, &[0, HANDLE]);
                self.enter(State::Listening);
            }
            _ => {}
        }
    }

    fn enter(&mut self, state: State) {
        self.state = state;
        self.partial_request.clear();
        self.quiet_until = self.quiet_until.max(self.now + SETTLE_TIME);
    }

    pub fn uart_read(&mut self, now: u64) -> Option<u8> {
        if self.streaming() && self.firmware_streaming {
            self.to_brick.pop(now)
        } else {
            self.reports.pop(now)
        }
    }

    pub fn uart_write(&mut self, byte: u8, now: u64) {
        match self.state {
            State::InReset | State::Closing => {}
            State::Streaming => {
                self.burst.push(byte);
                self.burst_grew = now;
            }
            _ => {
                self.partial_request.push(byte);
                if self.partial_request.len() > usize::from(self.partial_request[0]) {
                    let message = std::mem::take(&mut self.partial_request);
                    if let [_length, kind, arguments @ .., _, _] = &message[..] {
                        self.answer(*kind, arguments);
                    }
                }
            }
        }
    }

    fn answer(&mut self, kind: u8, arguments: &[u8]) {
        match kind {
            request::GET_ADDRESS => self.report(report::ADDRESS, &OWN_ADDRESS),
            request::GET_NAME => {
                let name = self.name.clone().unwrap_or_else(|| padded_name("NXT"));
                self.report(report::NAME, &name);
            }
            request::SET_NAME => {
                self.name = Some(arguments.to_vec());
                self.report(report::NAME_SET, &[]);
            }
            request::DUMP_LIST => self.report(report::LIST_END, &[]),
            request::GET_VERSION => self.report(report::VERSION, &[1, 1]),
            request::GET_STATUS => self.report(report::STATUS, &[0, 0]),
            request::SET_STATUS => self.report(report::STATUS_SET, &[]),
            request::GET_DISCOVERABLE => self.report(report::DISCOVERABLE, &[1]),
            request::SET_DISCOVERABLE => self.report(report::DISCOVERABLE_SET, &[SUCCESS]),
            request::OPEN_PORT => {
                self.report(report::PORT_OPENED, &[SUCCESS, HANDLE, SUCCESS]);
                self.enter(State::Listening);
            }
            request::CLOSE_PORT => {
                self.report(report::PORT_CLOSED, &[SUCCESS, HANDLE, SUCCESS]);
                self.enter(State::PortClosed);
            }
            request::ACCEPT_CONNECTION => self.report(report::CONNECTED, &[SUCCESS, HANDLE]),
            request::LOOK_UP_NAME => {
                let device_class = [0; 4];
                let peer = [&PEER_ADDRESS[..], &padded_name("host"), &device_class].concat();
                self.report(report::PEER_NAME, &peer);
            }
            request::ADD_DEVICE => self.report(report::LIST_RESULT, &[report::LIST_SUCCESS]),
            request::OPEN_STREAM => self.enter(State::Streaming),
            request::CLOSE_CONNECTION => self.enter(State::Closing),
            // Searching and outgoing connections are not modelled; the firmware times out.
            _ => {}
        }
    }

    fn report(&mut self, kind: u8, arguments: &[u8]) {
        let mut message = [&[arguments.len() as u8 + 3, kind], arguments].concat();
        let sum: u16 = message.iter().map(|&byte| u16::from(byte)).sum();
        message.extend(sum.wrapping_neg().to_be_bytes());
        let arrival = self.quiet_until.max(self.now);
        self.reports.push(&message, arrival);
        self.quiet_until = arrival + SETTLE_TIME;
    }
}
