//! Bluetooth through the operating system's serial device.

use std::io::{self, Read};
use std::sync::mpsc;
use std::time::Duration;

use serialport::{ErrorKind, SerialPort};

use crate::nxt::error::{BrickError, Fault};
use crate::nxt::transport::{Medium, Transport};

/// On Windows and macOS, opening the port makes the radio connection, and can hang.
const OPEN_TIME: Duration = Duration::from_secs(15);
const WRITE_TIME: Duration = Duration::from_secs(3);
const FIND_PORT: &str =
    "`nxtpath devices` lists the bricks; docs/connecting.md says how to pair one";

pub(super) struct Serial {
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
        Fault::unavailable(cause, "switch the brick on, with its Bluetooth on, and bring it near")
    })?;
    let port = port.map_err(|error| explain(name, &error))?;
    // Bytes left by an earlier user would pass for a reply.
    _ = port.clear(serialport::ClearBuffer::Input);
    Ok(port)
}

fn explain(name: &str, error: &serialport::Error) -> Fault {
    // Windows gives the one error for a missing port and for a busy one.
    let listed = || {
        let ports = serialport::available_ports().unwrap_or_default();
        ports.iter().any(|port| port.port_name.eq_ignore_ascii_case(name))
    };
    match error.kind() {
        ErrorKind::NoDevice if cfg!(unix) || listed() => Fault::Busy { port: name.to_owned() },
        ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::NotFound) => {
            Fault::unavailable(format!("there is no port {name}"), FIND_PORT)
        }
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => Fault::unavailable(
            format!("permission to open {name} is denied"),
            "join the group that owns it, usually with `sudo usermod -aG dialout $USER`, and log \
             in again; on Linux the brick's Bluetooth address works as the port without that",
        ),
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
pub(super) fn read_some(mut stream: impl Read) -> io::Result<Vec<u8>> {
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

    /// Root may open anything, so this cannot be tried on a real file in every test run.
    #[test]
    fn a_forbidden_port_is_named_with_its_fix() {
        let denied = serialport::Error::new(ErrorKind::Io(io::ErrorKind::PermissionDenied), "");
        let error = BrickError(explain("/dev/rfcomm0", &denied));
        assert!(error.to_string().contains("/dev/rfcomm0") && error.help().contains("dialout"));
    }
}
