//! Bluetooth on Linux straight to an address, which needs neither root nor `rfcomm bind`.

use std::io::{self, Write};
use std::time::Duration;

use socket2::{Domain, Protocol, SockAddr, SockAddrStorage, Socket, Type};

use super::serial::read_some;
use crate::nxt::error::{BrickError, Fault};
use crate::nxt::transport::{Medium, Transport};

const AF_BLUETOOTH: u16 = 31;
const BTPROTO_RFCOMM: i32 = 3;
const CHANNEL: u8 = 1;
const CONNECT_TIME: Duration = Duration::from_secs(15);
const WRITE_TIME: Duration = Duration::from_secs(3);

/// The kernel's `sockaddr_rc`.
#[repr(C)]
struct RfcommAddress {
    family: u16,
    device: [u8; 6],
    channel: u8,
}

pub(crate) struct Rfcomm {
    name: String,
    address: [u8; 6],
    socket: Option<Socket>,
}

impl Rfcomm {
    pub fn open(name: &str, address: [u8; 6]) -> Result<Self, Fault> {
        let socket = connect(address).map_err(|error| explain(name, &error))?;
        Ok(Self { name: name.to_owned(), address, socket: Some(socket) })
    }

    fn socket(&self) -> io::Result<&Socket> {
        Ok(self.socket.as_ref().ok_or(io::ErrorKind::NotConnected)?)
    }
}

#[allow(unsafe_code, reason = "no safe constructor makes a Bluetooth socket address")]
fn socket_address(mut device: [u8; 6]) -> SockAddr {
    device.reverse();
    let mut storage = SockAddrStorage::zeroed();
    // SAFETY: `RfcommAddress` is one of this platform's socket addresses, all zeros is a valid
    // one, and the family and the length that are set are its own.
    unsafe {
        let address = storage.view_as::<RfcommAddress>();
        (address.family, address.device, address.channel) = (AF_BLUETOOTH, device, CHANNEL);
        SockAddr::new(storage, size_of::<RfcommAddress>() as _)
    }
}

fn connect(address: [u8; 6]) -> io::Result<Socket> {
    let domain = Domain::from(i32::from(AF_BLUETOOTH));
    let socket = Socket::new(domain, Type::STREAM, Some(Protocol::from(BTPROTO_RFCOMM)))?;
    socket.connect_timeout(&socket_address(address), CONNECT_TIME)?;
    socket.set_write_timeout(Some(WRITE_TIME))?;
    Ok(socket)
}

fn explain(name: &str, error: &io::Error) -> Fault {
    let help = match error.kind() {
        io::ErrorKind::ResourceBusy => return Fault::Busy { port: name.to_owned() },
        io::ErrorKind::PermissionDenied | io::ErrorKind::ConnectionRefused => {
            format!("pair with it first: `bluetoothctl pair {name}`, with the PIN 1234")
        }
        _ => "check that this computer has Bluetooth and that it is on (`bluetoothctl show`), and \
              that the brick is on, near and paired"
            .to_owned(),
    };
    Fault::unavailable(format!("cannot connect to {name} by Bluetooth: {error}"), help)
}

impl Transport for Rfcomm {
    fn medium(&self) -> Medium {
        Medium::Bluetooth
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.socket()?.write_all(bytes)
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        let socket = self.socket()?;
        socket.set_read_timeout(Some(timeout.max(Duration::from_millis(1))))?;
        read_some(socket)
    }

    fn close(&mut self) {
        self.socket = None;
    }

    fn reopen(&mut self) -> Result<(), BrickError> {
        *self = Self::open(&self.name, self.address)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[allow(unsafe_code, reason = "reads the address back as the kernel would")]
    fn the_address_has_the_layout_that_the_kernel_expects() {
        let address = socket_address([0x00, 0x16, 0x53, 0x0A, 0x0B, 0x0C]);
        assert_eq!((address.family(), address.len()), (AF_BLUETOOTH, 10));
        // SAFETY: the storage is initialised, and longer than ten bytes.
        let bytes = unsafe { address.as_ptr().cast::<[u8; 10]>().read() };
        assert_eq!(bytes[2..9], [0x0C, 0x0B, 0x0A, 0x53, 0x16, 0x00, CHANNEL]);
    }
}
