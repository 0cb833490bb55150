//! The conversation with the follower: starting it, its reports, and stopping it.

use std::time::Duration;

use crate::constants::protocol::*;
use crate::geometry::{Pose, shortest_turn};
use crate::nxt::Brick;
use crate::nxt::telegram::{self, Reply, Request, status};
use crate::nxt::{BrickError, Fault};

pub(crate) const FOLLOWER_NAME: &str = "nxtpath.rxe";
/// The words of a report up to its check.
const REPORT_WORDS: usize = 7;
pub(super) const POLL_TIME: Duration = Duration::from_millis(30);
/// The firmware ignores a start for up to 1.5 s after a program ends.
const START_TIME: Duration = Duration::from_secs(8);
const STOP_TIME: Duration = Duration::from_secs(3);
/// For the follower to read the longest route through, on the slowest firmware.
pub(super) const CHECK_TIME: Duration = Duration::from_secs(60);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub(crate) enum State {
    Ready = STATE_READY,
    Driving = STATE_DRIVING,
    Arrived = STATE_ARRIVED,
    Bumped = STATE_BUMPED,
    Stalled = STATE_STALLED,
    Stopped = STATE_STOPPED,
    NoRoute = STATE_NO_ROUTE,
    WrongVersion = STATE_WRONG_VERSION,
    Damaged = STATE_DAMAGED,
    Struck = STATE_STRUCK,
    Lost = STATE_LOST,
    BadSensor = STATE_BAD_SENSOR,
    Obstructed = STATE_OBSTRUCTED,
    Jammed = STATE_JAMMED,
}

impl State {
    fn numbered(number: i32) -> Option<Self> {
        use State::*;
        let all = [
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
        all.into_iter().find(|&state| state as i32 == number)
    }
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
    /// Whether a button has been pressed since the route ended.
    pub is_called_off: bool,
    /// The navigator's estimate; none on a route with no fixes.
    pub estimated: Option<Pose>,
    /// What the navigator adds to its state: why it is lost, the port of a bad sensor, the mm at
    /// which it heard an obstacle, or for how many mm it has made no fix along one axis.
    pub cause: i32,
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
    /// Whether it says what the follower makes of a route file, and not how a route went.
    pub(super) fn is_before_start(&self) -> bool {
        use State::*;
        matches!(self.state, Ready | NoRoute | WrongVersion | Damaged | BadSensor)
    }

    fn parse(message: &[u8]) -> Option<Self> {
        let words: Vec<i32> = message.chunks_exact(4).map(telegram::word).collect();
        let ([state, done, left, right, ms, route, check], more) =
            words.split_first_chunk::<REPORT_WORDS>()?;
        let summed = [state, done, left, right, ms, route].into_iter().chain(more);
        if summed.copied().fold(0, i32::wrapping_add) != *check {
            return None;
        }
        let (estimated, cause) = match *more {
            [_, x, y, heading, cause] => {
                let [x, y] = [x, y].map(|steps| f64::from(steps) / POSITION_STEPS_PER_MM);
                let heading = (f64::from(heading) / HEADING_STEPS_PER_RADIAN).to_degrees();
                (Some(Pose::new(x, y, shortest_turn(heading))), cause)
            }
            // The follower of an earlier release is told from ours by its file's checksum.
            _ => (None, 0),
        };
        Some(Self {
            state: State::numbered(*state)?,
            done: (*done).try_into().ok()?,
            counts: [*left, *right],
            ms: *ms,
            route: *route,
            is_called_off: more.first() == Some(&1),
            estimated,
            cause,
        })
    }
}

/// The message in the reply to a read of a mailbox. The mailbox's number and the size come first.
pub(super) fn message(payload: &[u8]) -> Option<&[u8]> {
    payload[2..].get(..payload[1].into())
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

    /// The program that is running, unless it is a follower that only shows why it stopped.
    #[cfg(feature = "cli")]
    pub(crate) fn busy_program(&mut self) -> Result<Option<String>, Fault> {
        let Some(name) = self.current_program()? else { return Ok(None) };
        let is_idle = is_follower(&name)
            && matches!(self.mail()?, Mail::Report(report) if !matches!(report.state, State::Ready | State::Driving));
        Ok((!is_idle).then_some(name))
    }

    /// Has the follower brake and leave, and ends it by force if it does not.
    pub(super) fn dismiss_follower(&mut self) -> Result<(), Fault> {
        let deadline = self.link.now() + STOP_TIME;
        while self.link.now() < deadline {
            if !self.order(ORDER_QUIT)? {
                return Ok(());
            }
            self.link.sleep(2 * POLL_TIME);
        }
        self.abort_program()
    }

    /// False if no program is there to take it.
    pub(super) fn order(&mut self, order: u8) -> Result<bool, Fault> {
        let request = Request::post(ORDER_BOX, order);
        Ok(self.ask_unless(&request, &[status::NO_PROGRAM])?.is_some())
    }

    pub(super) fn mail(&mut self) -> Result<Mail, Fault> {
        let request = Request::peek(REPORT_BOX);
        match self.exchange(&request)? {
            Reply { status: status::OK, payload } => message(&payload)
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
    let mix = |sum: i32, word: i32| sum.wrapping_mul(CHECKSUM_FACTOR).wrapping_add(word);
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
            is_called_off: false,
            estimated: None,
            cause: 0,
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
