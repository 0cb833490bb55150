//! USB: the brick is a bulk device. This is the only code that touches `nusb`.

use std::env::consts::OS;
use std::io;
use std::time::Duration;

use nusb::transfer::{Buffer, Bulk, In, Out, TransferError};
use nusb::{DeviceInfo, Endpoint, ErrorKind, MaybeFuture};

use crate::nxt::error::{BrickError, Fault};
use crate::nxt::transport::{Medium, Transport};

/// Vendor and product.
const BRICK: (u16, u16) = (0x0694, 0x0002);
const BOOT_LOADER: (u16, u16) = (0x03EB, 0x6124);
const PACKET_BYTES: usize = 64;
const WRITE_TIME: Duration = Duration::from_secs(3);
const RESET_TIME: Duration = Duration::from_millis(500);
/// What Windows says to a second user, which `nusb` gives no kind.
const ACCESS_DENIED: u32 = 5;

/// Two lines, since udev drops a whole line whose group does not exist.
pub(crate) const UDEV_HELP: &str = concat!(
    "put these two lines in /etc/udev/rules.d/60-nxt.rules, run `sudo udevadm control -R` \
     and plug the brick in again:\n",
    include_str!("../../../packaging/60-nxt.rules")
)
.trim_ascii_end();
pub(crate) const DRIVER_HELP: &str = "bind the WinUSB driver to the brick with Zadig \
    (zadig.akeo.ie); LEGO's own software then loses the brick until its driver is put back";

/// What is plugged in.
#[derive(Debug, Default)]
pub(crate) struct Bus {
    /// Each brick's serial number, which is its Bluetooth address without the colons.
    pub bricks: Vec<String>,
    pub boot_loaders: usize,
}

fn devices(id: (u16, u16)) -> Vec<DeviceInfo> {
    // A machine with no USB at all has no brick on it either.
    let all = nusb::list_devices().wait().into_iter().flatten();
    all.filter(|device| (device.vendor_id(), device.product_id()) == id).collect()
}

fn serial_number(device: &DeviceInfo) -> String {
    let text = device.serial_number().unwrap_or_default();
    text.chars().filter(char::is_ascii_hexdigit).collect::<String>().to_uppercase()
}

pub(crate) fn scan() -> Bus {
    let bricks = devices(BRICK).iter().map(serial_number).collect();
    Bus { bricks, boot_loaders: devices(BOOT_LOADER).len() }
}

pub(crate) struct Usb {
    serial: String,
    endpoints: Option<(Endpoint<Bulk, Out>, Endpoint<Bulk, In>)>,
}

impl Usb {
    pub fn open(serial: &str) -> Result<Self, Fault> {
        let found = devices(BRICK).into_iter().find(|device| serial_number(device) == serial);
        let found = found.ok_or_else(|| {
            Fault::unavailable(format!("there is no brick usb:{serial}"), "run `nxtpath devices`")
        })?;
        let claim = || -> Result<_, nusb::Error> {
            let device = found.open().wait()?;
            if device.active_configuration().is_err() {
                device.set_configuration(1).wait()?;
            }
            let interface = device.claim_interface(0).wait()?;
            Ok((interface.endpoint(0x01)?, interface.endpoint(0x82)?))
        };
        let endpoints = claim().map_err(|error| {
            explain(OS, serial, (error.kind(), error.os_error()), &error.to_string())
        })?;
        let mut usb = Self { serial: serial.to_owned(), endpoints: Some(endpoints) };
        // A reply that an earlier user left unread would pass for the next one.
        _ = usb.read(Duration::from_millis(20));
        Ok(usb)
    }
}

fn explain(system: &str, serial: &str, kind: (ErrorKind, Option<u32>), error: &str) -> Fault {
    let help = match (system, kind) {
        (_, (ErrorKind::Busy, _))
        | ("windows", (ErrorKind::PermissionDenied, _) | (_, Some(ACCESS_DENIED))) => {
            return Fault::Busy { port: format!("usb:{serial}") };
        }
        ("windows", _) => DRIVER_HELP,
        ("linux", (ErrorKind::PermissionDenied, _)) => UDEV_HELP,
        _ => "unplug the brick, switch it off and on, and plug it in again",
    };
    Fault::unavailable(format!("cannot open the brick usb:{serial}: {error}"), help)
}

impl Transport for Usb {
    fn medium(&self) -> Medium {
        Medium::Usb
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let (out, _) = self.endpoints.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        Ok(out.transfer_blocking(bytes.to_vec().into(), WRITE_TIME).status?)
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        let (_, input) = self.endpoints.as_mut().ok_or(io::ErrorKind::NotConnected)?;
        match input.transfer_blocking(Buffer::new(PACKET_BYTES), timeout).into_result() {
            Ok(packet) => Ok(packet.to_vec()),
            Err(TransferError::Cancelled) => Ok(Vec::new()),
            Err(error) => Err(error.into()),
        }
    }

    fn close(&mut self) {
        self.endpoints = None;
    }

    /// Only a reset of the bus makes the brick reset its endpoints. On Windows it breaks the handle.
    fn reset(&mut self) {
        self.close();
        let mut bricks = devices(BRICK).into_iter().filter(|_| !cfg!(windows));
        if let Some(found) = bricks.find(|device| serial_number(device) == self.serial) {
            _ = found.open().wait().and_then(|device| device.reset().wait());
            std::thread::sleep(RESET_TIME);
        }
    }

    fn reopen(&mut self) -> Result<(), BrickError> {
        *self = Self::open(&self.serial)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forbidden_brick_gets_the_udev_rule_or_on_windows_is_busy() {
        let on_windows =
            |code| BrickError(explain("windows", "A", (ErrorKind::Other, Some(code)), ""));
        assert!(
            on_windows(5).to_string().contains("in use")
                && on_windows(50).help().contains("WinUSB")
        );
        let error = BrickError(explain(
            "linux",
            "0016530A0B0C",
            (ErrorKind::PermissionDenied, Some(13)),
            "denied",
        ));
        assert!(error.to_string().contains("usb:0016530A0B0C"));
        assert!(error.help().contains(r#"ATTR{idVendor}=="0694", ATTR{idProduct}=="0002""#));
    }
}
