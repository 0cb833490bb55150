//! Offers the emulated brick to other programs, on a pseudo-terminal and a socket.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Emulator;
use super::machine::Halt;
use super::pace::Pacer;
use super::pty::PtyLink;
use super::usb_socket::UsbSocket;
use crate::file::InputError;

pub enum Ending {
    Asked,
    TimeLimit,
    PoweredOff,
    Crashed(String),
    Refused(InputError),
}

impl Emulator {
    /// Serves until `stop` is set or `limit_ms` of simulated time have passed.
    ///
    /// `opened` is told the terminal's device, again if a fault replaces it.
    pub(crate) fn serve(
        &self,
        symlink: Option<&Path>,
        usb: Option<&Path>,
        speed: f64,
        limit_ms: Option<u64>,
        stop: &AtomicBool,
        mut opened: impl FnMut(&Path),
    ) -> io::Result<Ending> {
        let mut bench = self.bench();
        let mut pacer = Pacer::new(speed);
        let (mut link, mut cable) = (None, usb.map(UsbSocket::create).transpose()?);
        while !stop.load(Ordering::Relaxed) {
            if bench.faults.hang_up && !bench.in_range {
                link = None;
                bench.machine.radio().set_peer_present(false);
            } else if link.is_none() {
                opened(link.insert(PtyLink::create(symlink)?).device());
            }
            if let Some(link) = &mut link {
                link.pump(&mut bench)?;
            }
            cable.iter_mut().for_each(|cable| cable.pump(&mut bench));
            if limit_ms.is_some_and(|limit| bench.machine.time_ms() >= limit) {
                return Ok(Ending::TimeLimit);
            }
            match bench.step() {
                Ok(()) => pacer.wait(),
                Err(Halt::PoweredOff) => return Ok(Ending::PoweredOff),
                Err(Halt::Refused(error)) => return Ok(Ending::Refused(error)),
                Err(crash) => return Ok(Ending::Crashed(crash.to_string())),
            }
        }
        Ok(Ending::Asked)
    }
}
