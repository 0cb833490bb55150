//! A connected brick: one request at a time, each with a time limit.

use std::fmt;
use std::time::Duration;

use super::error::Fault;
use super::telegram::{self, Frame, Reply, Request, status};
use super::transport::{Medium, Transport};
use crate::robot::MotorPort;

const REPLY_TIME: Duration = Duration::from_secs(3);
/// For each of three tries. A Bluetooth port may connect only when it is first written to.
const FIRST_REPLY_TIME: Duration = Duration::from_secs(4);
const FIRST_USB_REPLY_TIME: Duration = Duration::from_secs(1);
/// Long enough for both ends to notice that the link was closed.
const HANG_UP_TIME: Duration = Duration::from_millis(250);
/// How long a link that fails before the robot moves is given to come back.
const RECOVERY_TIME: Duration = Duration::from_secs(5);
/// The shortest sleep timer is two minutes, and ordinary requests do not reset it.
const KEEP_AWAKE_TIME: Duration = Duration::from_secs(20);
const ATTEMPTS: usize = 6;

/// An NXT at the other end of a link.
pub struct Brick {
    pub(crate) port: String,
    pub(crate) link: Box<dyn Transport>,
    /// Whether anything has ever come from it.
    pub(crate) heard: bool,
    /// Whether a USB cable is in, even if that is not the link.
    pub(crate) tethered: bool,
    /// How long a link that fails is given to come back.
    pub(crate) recovery_time: Duration,
    kept_awake_at: Option<Duration>,
}

impl fmt::Debug for Brick {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Brick")
            .field("port", &self.port)
            .field("tethered", &self.tethered)
            .finish_non_exhaustive()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Firmware {
    /// Major, minor.
    pub protocol: (u8, u8),
    pub version: (u8, u8),
}

#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `doctor` reads it all"))]
pub(crate) struct Identity {
    pub name: String,
    pub address: String,
    pub free_flash: usize,
}

impl fmt::Display for Firmware {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:02}", self.version.0, self.version.1)
    }
}

impl Brick {
    pub(crate) fn over(port: &str, link: Box<dyn Transport>) -> Self {
        let tethered = link.medium() == Medium::Usb;
        Self {
            port: port.to_owned(),
            link,
            heard: false,
            tethered,
            recovery_time: RECOVERY_TIME,
            kept_awake_at: None,
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_tethered(&self) -> bool {
        self.tethered
    }

    /// Gets a first answer. A packet may be lost after opening, and opening again would lose
    /// another, so the request is repeated first, and only then is the link reset.
    pub(crate) fn greet(&mut self) -> Result<(), Fault> {
        for attempt in 1..=3 {
            if self.heard {
                break;
            }
            match self.ask(&Request::versions()) {
                Err(fault) if self.heard => {
                    log::debug!("{fault}; trying again");
                    self.reconnect(self.link.now() + RECOVERY_TIME);
                }
                Err(fault) if attempt == 3 => return Err(fault),
                Err(fault) if attempt == 2 => {
                    self.link.reset();
                    self.link.sleep(HANG_UP_TIME);
                    self.link.reopen().map_err(|_| fault)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The name of the port that it is reached by.
    pub fn port(&self) -> &str {
        &self.port
    }

    /// Sends a request and returns its reply, whatever the status.
    pub(crate) fn exchange(&mut self, request: &Request) -> Result<Reply, Fault> {
        let (port, medium) = (&self.port, self.link.medium());
        let broken = |source| Fault::Broken { port: port.clone(), source };
        let garbled = || Fault::Garbled { port: port.clone(), request: request.what };
        let sent = if medium == Medium::Usb { request.bytes.clone() } else { request.framed() };
        self.link.write(&sent).map_err(broken)?;
        let waited = match (self.heard, medium) {
            (true, _) => REPLY_TIME,
            (false, Medium::Usb) => FIRST_USB_REPLY_TIME,
            (false, Medium::Bluetooth) => FIRST_REPLY_TIME,
        };
        let deadline = self.link.now() + waited;
        let mut received = Vec::new();
        loop {
            let left = deadline.saturating_sub(self.link.now());
            if left.is_zero() && received.is_empty() {
                return Err(Fault::Silent { port: port.clone(), request: request.what, waited });
            } else if left.is_zero() {
                return Err(garbled());
            }
            received.extend(self.link.read(left).map_err(broken)?);
            self.heard |= !received.is_empty();
            let telegram = match (medium, request.unframe(&received)) {
                _ if received.is_empty() => continue,
                (Medium::Usb, _) => &received,
                (_, Frame::Whole(telegram)) => telegram,
                (_, Frame::Partial) => continue,
                (_, Frame::Garbled) => return Err(garbled()),
            };
            return request.parse_reply(telegram).ok_or_else(garbled);
        }
    }

    /// The payload of a successful reply; none if the status is one of `expected`.
    pub(crate) fn ask_unless(
        &mut self,
        request: &Request,
        expected: &[u8],
    ) -> Result<Option<Vec<u8>>, Fault> {
        match self.exchange(request)? {
            Reply { status: status::OK, payload } => Ok(Some(payload)),
            Reply { status, .. } if expected.contains(&status) => Ok(None),
            Reply { status, .. } => Err(Fault::Refused { request: request.what, status }),
        }
    }

    pub(crate) fn ask(&mut self, request: &Request) -> Result<Vec<u8>, Fault> {
        Ok(self.ask_unless(request, &[])?.unwrap_or_default())
    }

    /// Hangs up and calls again until the brick answers; false if it has not by `deadline`.
    ///
    /// A stream has no marker between telegrams, so this is the only way back into step.
    pub(crate) fn reconnect(&mut self, deadline: Duration) -> bool {
        while self.link.now() < deadline {
            self.link.close();
            self.link.sleep(HANG_UP_TIME);
            if self.link.reopen().is_ok() && self.ask(&Request::versions()).is_ok() {
                return true;
            }
        }
        false
    }

    /// Does a `job` that is safe to repeat, and repeats it after faults of the link.
    pub(crate) fn persist<T>(
        &mut self,
        mut job: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.greet()?;
        for _ in 1..ATTEMPTS {
            match job(self) {
                Err(fault) if fault.may_pass() => {
                    log::debug!("{fault}; trying again");
                    if !self.reconnect(self.link.now() + self.recovery_time) {
                        return Err(fault);
                    }
                }
                result => return result,
            }
        }
        job(self)
    }

    /// Asks twice, for an answer that decides something and that no checksum guards.
    pub(crate) fn ask_surely(&mut self, request: &Request) -> Result<Vec<u8>, Fault> {
        let answer = self.ask(request)?;
        if answer == self.ask(request)? {
            Ok(answer)
        } else {
            Err(Fault::Garbled { port: self.port.clone(), request: request.what })
        }
    }

    pub(crate) fn firmware(&mut self) -> Result<Firmware, Fault> {
        let bytes = self.ask_surely(&Request::versions())?;
        Ok(Firmware { protocol: (bytes[1], bytes[0]), version: (bytes[3], bytes[2]) })
    }

    /// Resets the sleep timer, if that is due.
    pub(crate) fn keep_awake(&mut self) -> Result<(), Fault> {
        if self.kept_awake_at.is_none_or(|last| self.link.now() >= last + KEEP_AWAKE_TIME) {
            self.ask(&Request::keep_alive())?;
            self.kept_awake_at = Some(self.link.now());
        }
        Ok(())
    }

    pub(crate) fn identity(&mut self) -> Result<Identity, Fault> {
        let bytes = self.ask(&Request::device_info())?;
        let address: Vec<_> = bytes[15..21].iter().map(|byte| format!("{byte:02X}")).collect();
        Ok(Identity {
            name: telegram::text(&bytes[..15]),
            address: address.join(":"),
            free_flash: telegram::word(&bytes[26..]) as u32 as usize,
        })
    }

    /// The middle of three readings, since one may be garbled.
    pub(crate) fn battery_mv(&mut self) -> Result<u16, Fault> {
        let mut readings = [0; 3];
        for reading in &mut readings {
            let bytes = self.ask(&Request::battery())?;
            *reading = u16::from_le_bytes([bytes[0], bytes[1]]);
        }
        readings.sort_unstable();
        Ok(readings[1])
    }

    pub(crate) fn current_program(&mut self) -> Result<Option<String>, Fault> {
        let name = self.ask_unless(&Request::current_program(), &[status::NO_PROGRAM])?;
        Ok(name.map(|name| telegram::text(&name)))
    }

    /// The brick may acknowledge this and do nothing: see [`Brick::current_program`].
    pub(crate) fn start_program(&mut self, name: &str) -> Result<(), Fault> {
        self.ask(&Request::start_program(name)).map(drop)
    }

    pub(crate) fn brake(&mut self) -> Result<(), Fault> {
        self.ask(&Request::brake()).map(drop)
    }

    /// Ends the running program, which lets the motors coast, and so brakes them.
    pub(crate) fn abort_program(&mut self) -> Result<(), Fault> {
        self.ask_unless(&Request::stop_program(), &[status::NO_PROGRAM])?;
        // The firmware frees the motors a tick later, and would undo a quicker brake.
        self.link.sleep(Duration::from_millis(5));
        self.brake()
    }

    /// Degrees turned since a program last started or ended.
    pub(crate) fn rotation_count(&mut self, port: MotorPort) -> Result<i32, Fault> {
        Ok(telegram::word(&self.ask(&Request::motor_state(port))?[18..]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Answers from its request number `wakes_at` on, and notes what is done to it.
    struct Drowsy {
        wakes_at: usize,
        events: std::sync::mpsc::Sender<&'static str>,
        now: Duration,
    }

    impl Transport for Drowsy {
        fn medium(&self) -> Medium {
            Medium::Usb
        }
        fn write(&mut self, _: &[u8]) -> std::io::Result<()> {
            self.wakes_at -= 1;
            self.events.send("ask").map_err(std::io::Error::other)
        }
        fn read(&mut self, timeout: Duration) -> std::io::Result<Vec<u8>> {
            self.now += timeout;
            Ok(if self.wakes_at == 0 { vec![2, 0x88, 0, 124, 1, 29, 1] } else { Vec::new() })
        }
        fn close(&mut self) {}
        fn reset(&mut self) {
            self.events.send("reset").unwrap();
        }
        fn reopen(&mut self) -> Result<(), crate::nxt::BrickError> {
            self.events.send("open").unwrap();
            Ok(())
        }
        fn now(&self) -> Duration {
            self.now
        }
        fn sleep(&mut self, _: Duration) {}
    }

    #[test]
    fn a_first_request_is_repeated_before_the_link_is_reset() {
        let all = ["ask", "ask", "reset", "open", "ask"];
        for (wakes_at, count) in [(1, 1), (2, 2), (3, 5), (4, 5)] {
            let (events, seen) = std::sync::mpsc::channel();
            let greeted =
                Brick::over("usb", Box::new(Drowsy { wakes_at, events, now: Duration::ZERO }))
                    .greet();
            assert_eq!(
                (greeted.is_ok(), &seen.iter().collect::<Vec<_>>()[..]),
                (wakes_at < 4, &all[..count])
            );
        }
    }
}
