//! From a port's name to an open link.

use super::address::parse_address;
use super::discover::{Census, Device};
use super::serial::Serial;
use super::usb::{self, Usb};
use crate::nxt::brick::Brick;
use crate::nxt::error::{BrickError, Fault};
use crate::nxt::transport::Transport;

impl Brick {
    /// Opens a serial device (`/dev/rfcomm0`, `COM5`), `usb`, `usb:SERIAL`, or on Linux a
    /// Bluetooth address. With no `port`, opens the one brick that is connected.
    pub fn open(port: Option<&str>) -> Result<Self, BrickError> {
        let port = match port {
            None => Census::take().only_brick(answers)?,
            Some(port) if port.eq_ignore_ascii_case("usb") => {
                Census::of_usb(usb::scan()).only_brick(|_| true)?
            }
            Some(port) => port.to_owned(),
        };
        Ok(Self::over(&port, link_to(&port)?))
    }
}

fn link_to(port: &str) -> Result<Box<dyn Transport>, Fault> {
    if let Some(serial) = port.to_uppercase().strip_prefix("USB:") {
        return Ok(Box::new(Usb::open(&serial.replace(':', ""))?));
    }
    match parse_address(port) {
        #[cfg(target_os = "linux")]
        Some(address) => Ok(Box::new(super::rfcomm::Rfcomm::open(port, address)?)),
        #[cfg(not(target_os = "linux"))]
        Some(_) => Err(Fault::unavailable(
            format!("{port} is a Bluetooth address, which works as a port only on Linux"),
            "pair the brick and give its serial port; `nxtpath devices` lists them",
        )),
        None => Ok(Box::new(Serial::open(port)?)),
    }
}

/// Whether a paired brick is switched on; one that another program holds is.
fn answers(device: &Device) -> bool {
    match Brick::open(Some(&device.port)) {
        Ok(mut brick) => brick.firmware().is_ok(),
        Err(BrickError(fault)) => matches!(fault, Fault::Busy { .. }),
    }
}
