//! From a port's name to an open link.

use std::path::Path;

use super::address::parse_address;
use super::discover::{Census, Device};
use super::serial::Serial;
use super::usb::{self, Usb};
use crate::nxt::brick::Brick;
use crate::nxt::error::{BrickError, Fault};
use crate::nxt::transport::Transport;

impl Brick {
    /// Opens a serial device (`/dev/rfcomm0`, `COM5`), `usb`, `usb:SERIAL`, a brick's name, or on
    /// Linux a Bluetooth address. With no `port`, opens the one brick that is connected.
    ///
    /// A brick that is found by its name, or as the only one, is tried on each of its links.
    pub fn open(port: Option<&str>) -> Result<Self, BrickError> {
        Ok(match port {
            None => first_that_works(&Census::take().only_brick(answers)?),
            Some(port) if port.eq_ignore_ascii_case("usb") => {
                first_that_works(&Census::of_usb(usb::scan()).only_brick(|_| true)?)
            }
            Some(name) if is_name(name) => {
                first_that_works(&Census::take().named(name, asked_name)?)
            }
            Some(port) => on_port(port),
        }?)
    }
}

fn on_port(port: &str) -> Result<Brick, Fault> {
    Ok(Brick::over(port, link_to(port)?))
}

fn is_name(port: &str) -> bool {
    let upper = port.to_uppercase();
    let is_com = upper.strip_prefix("COM").is_some_and(|number| number.parse::<u16>().is_ok());
    let is_file = port.contains(['/', '\\']) || Path::new(port).symlink_metadata().is_ok();
    !(is_com || is_file || upper.starts_with("USB:") || parse_address(port).is_some())
}

/// `links` lead to one brick. A failure is that of the first, which is the one to mend.
fn first_that_works(links: &[Device]) -> Result<Brick, Fault> {
    let greeted =
        |device: &Device| on_port(&device.port).and_then(|mut brick| brick.greet().map(|()| brick));
    let fault = match links {
        [only] => return on_port(&only.port),
        _ => match greeted(&links[0]) {
            // Another program drives it, and must not be joined by way of a second link.
            Err(fault) if !matches!(fault, Fault::Busy { .. }) => fault,
            result => return result,
        },
    };
    let Some(mut brick) = links[1..].iter().find_map(|device| greeted(device).ok()) else {
        return Err(fault);
    };
    log::warn!("{fault}; using {} instead", brick.port());
    brick.tethered = links[0].link == "usb";
    Ok(brick)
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
    matches!(
        on_port(&device.port).and_then(|mut brick| brick.firmware()),
        Ok(_) | Err(Fault::Busy { .. })
    )
}

fn asked_name(device: &Device) -> Option<String> {
    Some(on_port(&device.port).ok()?.persist(Brick::identity).ok()?.name)
}
