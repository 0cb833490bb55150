//! The conversation with the follower: starting it, its reports, and stopping it.

use std::time::Duration;

use crate::geometry::Pose;
use crate::nxt::Brick;
use crate::nxt::telegram::{self, Reply, Request, status};
use crate::nxt::{BrickError, Fault};

pub(crate) const FOLLOWER_NAME: &str = "nxtpath.rxe";
const ORDER_BOX: u8 = 0;
const REPORT_BOX: u8 = 10;
const CHECKSUM_LANES: usize = 64;
const REPORT_WORDS: usize = 7;
pub(super) const POLL_TIME: Duration = Duration::from_millis(30);
/// The firmware ignores a start for up to 1.5 s after a program ends.
const START_TIME: Duration = Duration::from_secs(8);
const STOP_TIME: Duration = Duration::from_secs(3);
/// For the follower to read the longest route through, on the slowest firmware.
const CHECK_TIME: Duration = Duration::from_secs(60);

#[derive(Debug, Clone, Copy)]
pub(super) enum Order {
    Go = b'G' as isize,
    Stop = b'S' as isize,
    Quit = b'Q' as isize,
}

/// Numbered from 1, as in `firmware/`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Ready,
    Driving,
    Arrived,
    Bumped,
    Stalled,
    Stopped,
    NoRoute,
    WrongVersion,
    Damaged,
    Struck,
    Lost,
    BadSensor,
    Obstructed,
    Jammed,
}

/// What the navigator adds to a report.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Belief {
    pub pose: Pose,
    /// Of x and of y together, in mm².
    pub variance: f64,
    /// Why it is lost, the port of a bad sensor, or the mm at which it heard an obstacle. On the
    /// way, 256 times the port of a fresh reading plus its cm.
    pub cause: i32,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Report {
    pub state: State,
    pub done: usize,
    /// Degrees of the left and the right motor.
    pub counts: [i32; 2],
    pub ms: i32,
    /// The checksum of the route.
    pub route: i32,
    pub belief: Option<Belief>,
}

pub(super) enum Mail {
    Report(Report),
    Empty,
    NoProgram,
}

/// What [`Brick::halt`] found running.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Stopped {
    Nothing,
    Follower,
    Program(String),
}

impl Report {
    fn parse(message: &[u8]) -> Option<Self> {
        use State::*;
        let words: Vec<i32> = message.chunks_exact(4).map(telegram::word).collect();
        let [state, done, left, right, ms, route, check] = *words.first_chunk::<REPORT_WORDS>()?;
        let more = &words[REPORT_WORDS..];
        let sum = [state, done, left, right, ms, route]
            .iter()
            .chain(more)
            .copied()
            .fold(0, i32::wrapping_add);
        let belief = more.first_chunk().map(|&[x, y, heading, variance, cause]| {
            let [x, y, heading, variance] = [x, y, heading, variance].map(f64::from);
            Belief {
                pose: Pose::new(x / 10.0, y / 10.0, (heading / 1e4).to_degrees()),
                variance,
                cause,
            }
        });
        let states = [
            Ready,
            Driving,
            Arrived,
            Bumped,
            Stalled,
            Stopped,
            NoRoute,
            WrongVersion,
            Damaged,
            Struck,
            Lost,
            BadSensor,
            Obstructed,
            Jammed,
        ];
        let state = *states.get(usize::try_from(state).ok()?.checked_sub(1)?)?;
        let done = done.try_into().ok()?;
        (sum == check).then_some(Self { state, done, counts: [left, right], ms, route, belief })
    }
}

impl Brick {
    /// Brakes the robot and ends whatever program it is running.
    pub fn stop(&mut self) -> Result<(), BrickError> {
        Ok(self.persist(Self::halt).map(drop)?)
    }

    pub(crate) fn halt(&mut self) -> Result<Stopped, Fault> {
        match self.current_program()? {
            None => self.brake().map(|()| Stopped::Nothing),
            Some(name) if is_follower(&name) => self.dismiss_follower().map(|()| Stopped::Follower),
            Some(name) => self.abort_program().map(|()| Stopped::Program(name)),
        }
    }

    /// Has the follower brake and leave, and ends it by force if it does not.
    pub(super) fn dismiss_follower(&mut self) -> Result<(), Fault> {
        let deadline = self.link.now() + STOP_TIME;
        while self.link.now() < deadline {
            if !self.order(Order::Quit)? {
                return Ok(());
            }
            self.link.sleep(2 * POLL_TIME);
        }
        self.abort_program()
    }

    /// False if no program is there to take it.
    pub(super) fn order(&mut self, order: Order) -> Result<bool, Fault> {
        let request = Request::post(ORDER_BOX, order as u8);
        Ok(self.ask_unless(&request, &[status::NO_PROGRAM])?.is_some())
    }

    pub(super) fn mail(&mut self) -> Result<Mail, Fault> {
        let request = Request::peek(REPORT_BOX);
        match self.exchange(&request)? {
            // The mailbox's number and the message's size come first.
            Reply { status: status::OK, payload } => payload[2..]
                .get(..payload[1].into())
                .and_then(Report::parse)
                .map(Mail::Report)
                .ok_or_else(|| Fault::Garbled { port: self.port.clone(), request: request.what }),
            Reply { status: status::EMPTY_MAILBOX, .. } => Ok(Mail::Empty),
            Reply { status: status::NO_PROGRAM, .. } => Ok(Mail::NoProgram),
            Reply { status, .. } => Err(Fault::Refused { request: request.what, status }),
        }
    }

    /// Starts the follower, and returns its first report: what it makes of the route file.
    pub(crate) fn start_follower(&mut self) -> Result<Report, Fault> {
        let deadline = self.link.now() + START_TIME;
        loop {
            match self.current_program()? {
                Some(name) if is_follower(&name) => break,
                _ if self.link.now() >= deadline => return Err(Fault::NotStarted),
                Some(_) => self.abort_program()?,
                None => self.start_program(FOLLOWER_NAME)?,
            }
            self.link.sleep(Duration::from_millis(100));
        }
        let deadline = self.link.now() + CHECK_TIME;
        while self.link.now() < deadline {
            match self.mail()? {
                Mail::Report(report) => return Ok(report),
                Mail::Empty => self.link.sleep(POLL_TIME),
                Mail::NoProgram => return Err(Fault::NotStarted),
            }
        }
        self.abort_program()?;
        Err(Fault::NotStarted)
    }
}

pub(super) fn is_follower(name: &str) -> bool {
    name.eq_ignore_ascii_case(FOLLOWER_NAME)
}

/// What a follower whose file holds `program` reports in place of its time, until it drives.
pub(super) fn program_checksum(program: &[u8]) -> i32 {
    let mix = |sum: i32, word: i32| sum.wrapping_mul(16_777_619).wrapping_add(word);
    let mut sums = [0; CHECKSUM_LANES];
    for chunk in program.chunks(4 * CHECKSUM_LANES) {
        let mut row = [0; 4 * CHECKSUM_LANES];
        row[..chunk.len()].copy_from_slice(chunk);
        sums.iter_mut()
            .zip(row.chunks(4))
            .for_each(|(sum, word)| *sum = mix(*sum, telegram::word(word)));
    }
    sums.into_iter().fold(0, mix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_with_any_byte_changed_or_missing_is_rejected() {
        let message: Vec<u8> =
            [4, 3, -70, 80, 900, 5, 922].into_iter().flat_map(i32::to_le_bytes).collect();
        let expected = Report {
            state: State::Bumped,
            done: 3,
            counts: [-70, 80],
            ms: 900,
            route: 5,
            belief: None,
        };
        assert_eq!(Report::parse(&message), Some(expected));
        for at in 0..message.len() {
            assert_eq!(Report::parse(&message[..at]), None);
            for flip in 1..=255 {
                let mut damaged = message.clone();
                damaged[at] ^= flip;
                assert_eq!(Report::parse(&damaged), None);
            }
        }
    }
}
