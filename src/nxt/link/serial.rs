//! Bluetooth through the operating system's serial device.

use std::env::consts::OS;
use std::io::{self, Read};
use std::sync::mpsc;
use std::time::Duration;

use serialport::{ErrorKind, SerialPort};

use crate::nxt::error::{BrickError, Fault, MAC_PAIRING_HELP};
use crate::nxt::transport::{Medium, Transport};

/// On Windows and macOS, opening the port makes the radio connection, and can hang.
const OPEN_TIME: Duration = Duration::from_secs(15);
const WRITE_TIME: Duration = Duration::from_secs(3);
/// What Windows says of a paired brick that is off: a semaphore timed out, an element is missing.
const UNREACHABLE: [i32; 2] = [121, 1168];
const SWITCH_ON: &str = "switch the brick on, with its Bluetooth on, and bring it near";
const FIND_PORT: &str =
    "`nxtpath devices` lists the bricks; docs/connecting.md says how to pair one";

pub(crate) struct Serial {
    name: String,
    port: Option<Box<dyn SerialPort>>,
}

impl Serial {
    pub fn open(name: &str) -> Result<Self, Fault> {
        Ok(Self { name: name.to_owned(), port: Some(open_port(name)?) })
    }

    fn port(&mut self, timeout: Duration) -> io::Result<&mut dyn SerialPort> {
        let port = self.port.as_deref_mut().ok_or(io::ErrorKind::NotConnected)?;
        // On Windows a timeout of 0 ms means none.
        port.set_timeout(timeout.max(Duration::from_millis(1)))?;
        Ok(port)
    }
}

fn open_port(name: &str) -> Result<Box<dyn SerialPort>, Fault> {
    // Bluetooth ignores the rate, and on macOS a pseudo-terminal refuses any but 0.
    let baud = if cfg!(target_os = "macos") { 0 } else { 115_200 };
    let builder = serialport::new(name, baud);
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(builder.open()));
    let port = receiver.recv_timeout(OPEN_TIME).map_err(|_| {
        let cause = format!("{name} did not open within {} s", OPEN_TIME.as_secs());
        Fault::unavailable(
            cause,
            if cfg!(target_os = "macos") { MAC_PAIRING_HELP } else { SWITCH_ON },
        )
    })?;
    let port = port.map_err(|error| explain(OS, name, &error))?;
    // Bytes left by an earlier user would pass for a reply.
    _ = port.clear(serialport::ClearBuffer::Input);
    Ok(port)
}

fn explain(system: &str, name: &str, error: &serialport::Error) -> Fault {
    // Windows gives the one error for a missing port and for a busy one.
    let listed = || {
        let ports = serialport::available_ports().unwrap_or_default();
        ports.iter().any(|port| port.port_name.eq_ignore_ascii_case(name))
    };
    // The crate keeps only the system's words for an error, which are in the user's language.
    let is_code = |code: i32| {
        !error.description.is_empty()
            && io::Error::from_raw_os_error(code).to_string().starts_with(&error.description)
    };
    match error.kind() {
        _ if system == "windows" && UNREACHABLE.into_iter().any(is_code) => Fault::unavailable(
            format!("the brick that is paired on {name} does not answer"),
            SWITCH_ON,
        ),
        ErrorKind::NoDevice if system != "windows" || listed() => {
            Fault::Busy { port: name.to_owned() }
        }
        ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::NotFound) => {
            Fault::unavailable(format!("there is no port {name}"), FIND_PORT)
        }
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => Fault::unavailable(
            format!("permission to open {name} is denied"),
            "join the group that owns it, usually with `sudo usermod -aG dialout $USER`, and log \
             in again; on Linux the brick's Bluetooth address works as the port without that",
        ),
        _ if system == "macos" && name.starts_with("/dev/cu.") => {
            Fault::unavailable(format!("{name} does not open: {error}"), MAC_PAIRING_HELP)
        }
        _ => {
            Fault::unavailable(format!("{name} does not open as a serial port: {error}"), FIND_PORT)
        }
    }
}

impl Transport for Serial {
    fn medium(&self) -> Medium {
        Medium::Bluetooth
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.port(WRITE_TIME)?.write_all(bytes)
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        read_some(self.port(timeout)?)
    }

    fn close(&mut self) {
        if let Some(port) = self.port.take() {
            // Or closing would wait for unsent bytes to cross a dead link.
            _ = port.clear(serialport::ClearBuffer::All);
        }
    }

    fn reopen(&mut self) -> Result<(), BrickError> {
        self.port = Some(open_port(&self.name)?);
        Ok(())
    }
}

/// One read from a stream that has a timeout set.
pub(crate) fn read_some(mut stream: impl Read) -> io::Result<Vec<u8>> {
    use io::ErrorKind::{Interrupted, TimedOut, UnexpectedEof, WouldBlock};
    let mut buffer = [0; 256];
    match stream.read(&mut buffer) {
        Ok(0) => Err(UnexpectedEof.into()),
        Ok(count) => Ok(buffer[..count].to_vec()),
        Err(error) if matches!(error.kind(), TimedOut | WouldBlock | Interrupted) => Ok(Vec::new()),
        Err(error) => Err(error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_paired_brick_that_is_off_and_a_stale_port_get_their_own_advice() {
        let help = |system, name, code| {
            let text = io::Error::from_raw_os_error(code).to_string();
            let error = serialport::Error::new(
                ErrorKind::Io(io::ErrorKind::Other),
                text.split(" (os").next().unwrap(),
            );
            BrickError(explain(system, name, &error)).help().to_owned()
        };
        assert_eq!(
            [121, 1168, 22].map(|code| help("windows", "COM5", code)),
            [SWITCH_ON, SWITCH_ON, FIND_PORT]
        );
        assert!(help("macos", "/dev/cu.NXT", 5).contains("pair it again"));
    }

    /// Root may open anything, so this cannot be tried on a real file in every test run.
    #[test]
    fn a_forbidden_port_is_named_with_its_fix() {
        let denied = serialport::Error::new(ErrorKind::Io(io::ErrorKind::PermissionDenied), "");
        let error = BrickError(explain("linux", "/dev/rfcomm0", &denied));
        assert!(error.to_string().contains("/dev/rfcomm0") && error.help().contains("dialout"));
    }
}
