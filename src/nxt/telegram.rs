//! The NXT's requests and replies as bytes, and the framing that Bluetooth adds.

use crate::robot::MotorPort;

const DIRECT: u8 = 0;
const SYSTEM: u8 = 1;
const REPLY: u8 = 2;
pub const NAME_BYTES: usize = 20;
/// What fits in one USB packet beside a write's header.
pub const MAX_WRITE: usize = 61;

pub mod status {
    pub const OK: u8 = 0;
    pub const EMPTY_MAILBOX: u8 = 0x40;
    pub const NO_FREE_HANDLE: u8 = 0x81;
    pub const NO_SPACE: u8 = 0x82;
    pub const NO_MORE_FILES: u8 = 0x83;
    pub const NOT_FOUND: u8 = 0x87;
    pub const NO_LINEAR_SPACE: u8 = 0x89;
    pub const FILE_BUSY: u8 = 0x8B;
    pub const NO_PROGRAM: u8 = 0xEC;
}

#[derive(Debug, Clone)]
pub struct Request {
    /// Completes "the brick did not answer ...".
    pub what: &'static str,
    pub bytes: Vec<u8>,
    /// How many bytes follow the status in its reply.
    payload: usize,
}

/// A reply of the right kind and size for its request.
#[derive(Debug, PartialEq, Eq)]
pub struct Reply {
    pub status: u8,
    pub payload: Vec<u8>,
}

impl Request {
    fn new(what: &'static str, parts: &[&[u8]], payload: usize) -> Self {
        Self { what, bytes: parts.concat(), payload }
    }

    pub fn direct(what: &'static str, command: &[u8], payload: usize) -> Self {
        Self::new(what, &[&[DIRECT], command], payload)
    }

    pub fn versions() -> Self {
        Self::new("the request for its version", &[&[SYSTEM, 0x88]], 4)
    }

    pub fn device_info() -> Self {
        Self::new("the request for its name", &[&[SYSTEM, 0x9B]], 30)
    }

    pub fn battery() -> Self {
        Self::new("the request for its battery level", &[&[DIRECT, 0x0B]], 2)
    }

    pub fn keep_alive() -> Self {
        Self::new("the request to stay awake", &[&[DIRECT, 0x0D]], 4)
    }

    pub fn open_write(name: &str, size: usize) -> Self {
        let size = (size as u32).to_le_bytes();
        Self::new("the request to create a file", &[&[SYSTEM, 0x81], &padded(name), &size], 1)
    }

    pub fn write(handle: u8, data: &[u8]) -> Self {
        Self::new("the request to write to a file", &[&[SYSTEM, 0x83, handle], data], 3)
    }

    pub fn open_read(name: &str) -> Self {
        Self::new("the request to open a file", &[&[SYSTEM, 0x80], &padded(name)], 5)
    }

    pub fn read(handle: u8, count: u8) -> Self {
        let parts: &[&[u8]] = &[&[SYSTEM, 0x82, handle, count, 0]];
        Self::new("the request to read a file", parts, 3 + usize::from(count))
    }

    pub fn close(handle: u8) -> Self {
        Self::new("the request to close a file", &[&[SYSTEM, 0x84, handle]], 1)
    }

    pub fn delete(name: &str) -> Self {
        Self::new("the request to delete a file", &[&[SYSTEM, 0x85], &padded(name)], NAME_BYTES)
    }

    pub fn first_file() -> Self {
        Self::new("the request for its files", &[&[SYSTEM, 0x86], &padded("*.*")], 5 + NAME_BYTES)
    }

    pub fn next_file(handle: u8) -> Self {
        Self::new("the request for its files", &[&[SYSTEM, 0x87, handle]], 5 + NAME_BYTES)
    }

    pub fn start_program(name: &str) -> Self {
        Self::new("the request to start a program", &[&[DIRECT, 0x00], &padded(name)], 0)
    }

    pub fn stop_program() -> Self {
        Self::new("the request to stop its program", &[&[DIRECT, 0x01]], 0)
    }

    pub fn current_program() -> Self {
        Self::new("the request for its program's name", &[&[DIRECT, 0x11]], NAME_BYTES)
    }

    /// Posts a message of one letter.
    pub fn post(mailbox: u8, letter: u8) -> Self {
        Self::new("a message to its program", &[&[DIRECT, 0x09, mailbox, 2, letter, 0]], 0)
    }

    /// Reads a mailbox's oldest message and leaves it there, so that a lost reply loses nothing.
    pub fn peek(mailbox: u8) -> Self {
        Self::new("the request for its progress", &[&[DIRECT, 0x13, mailbox, 0, 0]], 61)
    }

    /// Reads a mailbox's oldest message and removes it.
    pub fn take(mailbox: u8) -> Self {
        Self::new("the request for its readings", &[&[DIRECT, 0x13, mailbox, 0, 1]], 61)
    }

    /// All three motors on at power 0, with their windings shorted.
    pub fn brake() -> Self {
        Self::new("the request to brake", &[&[DIRECT, 0x04, 0xFF, 0, 3, 0, 0, 0x20, 0, 0, 0, 0]], 0)
    }

    pub fn motor_state(port: MotorPort) -> Self {
        Self::new("the request for a motor's position", &[&[DIRECT, 0x06, port as u8]], 22)
    }

    /// The reply in `telegram`, unless it is of the wrong kind or size.
    pub fn parse_reply(&self, telegram: &[u8]) -> Option<Reply> {
        let [REPLY, opcode, status, payload @ ..] = telegram else { return None };
        // Some firmware ends a refusal at its status.
        let whole = payload.len() == self.payload || (*status != status::OK && payload.is_empty());
        (*opcode == self.bytes[1] && whole).then(|| {
            let mut payload = payload.to_vec();
            payload.resize(self.payload, 0);
            Reply { status: *status, payload }
        })
    }

    /// The request as Bluetooth carries it.
    pub fn framed(&self) -> Vec<u8> {
        [&(self.bytes.len() as u16).to_le_bytes(), &self.bytes[..]].concat()
    }

    /// What the bytes that have come over Bluetooth so far amount to.
    pub fn unframe<'a>(&self, received: &'a [u8]) -> Frame<'a> {
        let [low, high, telegram @ ..] = received else { return Frame::Partial };
        let length = usize::from(u16::from_le_bytes([*low, *high]));
        if ![3, 3 + self.payload].contains(&length) || telegram.len() > length {
            Frame::Garbled
        } else if telegram.len() < length {
            Frame::Partial
        } else {
            Frame::Whole(telegram)
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Frame<'a> {
    Partial,
    Whole(&'a [u8]),
    Garbled,
}

fn padded(name: &str) -> [u8; NAME_BYTES] {
    let mut bytes = [0; NAME_BYTES];
    bytes[..name.len()].copy_from_slice(name.as_bytes());
    bytes
}

/// The text before the first NUL, with anything that a terminal might act on replaced.
pub fn text(bytes: &[u8]) -> String {
    let shown = |&byte: &u8| if (b' '..=b'~').contains(&byte) { char::from(byte) } else { '?' };
    bytes.iter().take_while(|&&byte| byte != 0).map(shown).collect()
}

/// The little-endian word at the start of `bytes`.
pub fn word(bytes: &[u8]) -> i32 {
    i32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn requests() -> Vec<Request> {
        vec![
            Request::versions(),
            Request::device_info(),
            Request::battery(),
            Request::open_write("nxtpath.rxe", 9),
            Request::write(1, &[7; MAX_WRITE]),
            Request::open_read("nxtpath.rxe"),
            Request::read(1, 58),
            Request::close(1),
            Request::delete("nxtpath.rxe"),
            Request::start_program("nxtpath.rxe"),
            Request::stop_program(),
            Request::current_program(),
            Request::post(0, b'G'),
            Request::peek(10),
            Request::brake(),
            Request::motor_state(MotorPort::B),
        ]
    }

    #[test]
    fn every_telegram_fits_a_usb_packet() {
        assert!(requests().iter().all(|r| r.bytes.len() <= 64 && 3 + r.payload <= 64));
        assert_eq!(Request::battery().framed(), [2, 0, 0, 0x0B]);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1), cases: 1000, ..Default::default()
        })]

        #[test]
        fn a_reply_is_taken_whole_or_not_at_all(
            request in prop::sample::select(requests()),
            noise in prop::collection::vec(any::<u8>(), 64),
        ) {
            let payload = &noise[..request.payload];
            let telegram = [&[REPLY, request.bytes[1], status::OK], payload].concat();
            let framed = [&[telegram.len() as u8, 0], &telegram[..]].concat();
            for cut in 0..framed.len() {
                prop_assert_eq!(request.unframe(&framed[..cut]), Frame::Partial);
            }
            for cut in 0..telegram.len() {
                prop_assert_eq!(request.parse_reply(&telegram[..cut]), None);
            }
            prop_assert_eq!(request.unframe(&framed), Frame::Whole(&telegram));
            prop_assert_eq!(&request.parse_reply(&telegram).unwrap().payload, payload);
            let overlong = [&framed[..], &[0]].concat();
            prop_assert_eq!(request.unframe(&overlong), Frame::Garbled);
        }

        #[test]
        fn random_bytes_give_a_reply_of_the_right_size_or_none(
            request in prop::sample::select(requests()),
            noise in prop::collection::vec(any::<u8>(), 0..70),
            plausible: bool,
        ) {
            let start = if plausible { vec![REPLY, request.bytes[1]] } else { vec![] };
            let telegram = [start, noise].concat();
            if let Some(reply) = request.parse_reply(&telegram) {
                prop_assert_eq!(reply.payload.len(), request.payload);
                prop_assert_eq!(&telegram[..2], [REPLY, request.bytes[1]]);
            }
            // However a length is garbled, the wait for more bytes has an end.
            prop_assert!(telegram.len() < 66 || request.unframe(&telegram) != Frame::Partial);
        }
    }
}
