//! The USB endpoints as a Unix socket of packets: connecting to it plugs the cable in.

use std::os::fd::OwnedFd;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use rustix::io::Errno;
use rustix::net::{self, AddressFamily, RecvFlags, SendFlags, SocketAddrUnix, SocketType};

use super::bench::Bench;

/// Time for the firmware to notice that the cable is out.
const UNPLUGGED_MS: u64 = 10;

pub struct UsbSocket {
    listener: OwnedFd,
    client: Option<OwnedFd>,
    accept_from_ms: u64,
    path: PathBuf,
}

impl UsbSocket {
    /// Listens at `path`, replacing an earlier socket but nothing else.
    pub fn create(path: &Path) -> io::Result<Self> {
        if fs::symlink_metadata(path).is_ok_and(|old| old.file_type().is_socket()) {
            fs::remove_file(path)?;
        }
        let listener = net::socket(AddressFamily::UNIX, SocketType::SEQPACKET, None)?;
        rustix::io::ioctl_fionbio(&listener, true)?;
        net::bind(&listener, &SocketAddrUnix::new(path)?)?;
        net::listen(&listener, 1)?;
        Ok(Self { listener, client: None, accept_from_ms: 0, path: path.to_owned() })
    }

    /// Serves one client, a packet at a time.
    pub fn pump(&mut self, bench: &mut Bench) {
        let now_ms = bench.machine.time_ms();
        let usb = bench.machine.usb();
        let Some(client) = &self.client else {
            if now_ms >= self.accept_from_ms {
                self.client = net::accept(&self.listener).ok();
                usb.set_plugged(self.client.is_some());
            }
            return;
        };
        while let Some(packet) = usb.receive() {
            // A client that has gone shows in the read below.
            _ = net::send(client, &packet, SendFlags::DONTWAIT);
        }
        if !usb.all_delivered() {
            return;
        }
        let mut buffer = [0; 4096];
        match net::recv(client, &mut buffer, RecvFlags::DONTWAIT) {
            Ok((count @ 1.., _)) => usb.send(&buffer[..count]),
            Err(Errno::AGAIN | Errno::INTR) => {}
            _ => {
                usb.set_plugged(false);
                (self.client, self.accept_from_ms) = (None, now_ms + UNPLUGGED_MS);
            }
        }
    }
}

impl Drop for UsbSocket {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}
