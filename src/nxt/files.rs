//! Files in the brick's flash. Only the names that are passed in are ever deleted.

use super::brick::Brick;
use super::error::Fault;
use super::telegram::{self, MAX_WRITE, Reply, Request, status};
use super::transport::Medium;

const HANDLES: u8 = 16;
/// What fits in one USB packet beside a reply's header.
const USB_READ: usize = 58;

/// Told how many bytes of a transfer are done; an error calls the transfer off.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(usize) -> Result<(), Fault>;

impl Brick {
    /// Closes the handles that an interrupted transfer left: a dropped radio link frees none.
    ///
    /// Only while no program runs, or this would close that program's files.
    fn close_all_handles(&mut self) -> Result<(), Fault> {
        (0..HANDLES).try_for_each(|handle| self.exchange(&Request::close(handle)).map(drop))
    }

    pub(crate) fn delete(&mut self, name: &str) -> Result<(), Fault> {
        let request = Request::delete(name);
        if self.exchange(&request)?.status == status::FILE_BUSY {
            self.close_all_handles()?;
        }
        // Asked again, so that one garbled answer cannot leave an old file in place.
        self.ask_unless(&request, &[status::NOT_FOUND]).map(drop)
    }

    /// Replaces the file `name`. One that is not written to its end never appears.
    pub(crate) fn upload(
        &mut self,
        name: &str,
        data: &[u8],
        observe: Observer,
    ) -> Result<(), Fault> {
        self.delete(name)?;
        let open = Request::open_write(name, data.len());
        let mut reply = self.exchange(&open)?;
        if reply.status != status::OK {
            // A half-written file cannot be found or deleted, yet holds its name and its space.
            self.close_all_handles()?;
            self.delete(name)?;
            reply = self.exchange(&open)?;
        }
        let handle = match reply.status {
            status::OK => reply.payload[0],
            status::NO_SPACE | status::NO_LINEAR_SPACE | status::NO_MORE_FILES => {
                return Err(flash_full(name, data.len(), self.identity()?.free_flash));
            }
            status => return Err(Fault::Refused { request: open.what, status }),
        };
        let written = data.chunks(MAX_WRITE).enumerate().try_for_each(|(index, chunk)| {
            observe(index * MAX_WRITE)?;
            self.keep_awake()?;
            self.ask(&Request::write(handle, chunk)).map(drop)
        });
        self.close_after(handle, written)
    }

    /// Whether the file `name` holds exactly `data`; none if there is no such file.
    pub(crate) fn holds(
        &mut self,
        name: &str,
        data: &[u8],
        observe: Observer,
    ) -> Result<Option<bool>, Fault> {
        let Some((handle, size)) = self.open_to_read(name)? else { return Ok(None) };
        let same = match size == data.len() {
            true => self.reads_as(handle, data, observe),
            false => Ok(false),
        };
        self.close_after(handle, same).map(Some)
    }

    /// The first `most` bytes of a file, if there is one.
    pub(crate) fn download(&mut self, name: &str, most: usize) -> Result<Option<Vec<u8>>, Fault> {
        let Some((handle, size)) = self.open_to_read(name)? else { return Ok(None) };
        let mut data = vec![0; size.min(most)];
        let read = data.chunks_mut(USB_READ).try_for_each(|chunk| {
            let request = Request::read(handle, chunk.len() as u8);
            self.ask(&request).map(|reply| chunk.copy_from_slice(&reply[3..]))
        });
        self.close_after(handle, read).map(|()| Some(data))
    }

    /// None if there is no such file.
    pub(crate) fn size_of(&mut self, name: &str) -> Result<Option<usize>, Fault> {
        self.open_to_read(name)?
            .map(|(handle, size)| self.close_after(handle, Ok(size)))
            .transpose()
    }

    /// The handle and the size.
    fn open_to_read(&mut self, name: &str) -> Result<Option<(u8, usize)>, Fault> {
        let open = Request::open_read(name);
        let mut reply = self.exchange(&open)?;
        if reply.status == status::NO_FREE_HANDLE && self.current_program()?.is_none() {
            self.close_all_handles()?;
            reply = self.exchange(&open)?;
        }
        let (handle, size) = match reply {
            Reply { status: status::OK, payload } => (payload[0], telegram::word(&payload[1..])),
            Reply { status: status::NOT_FOUND, .. } => return Ok(None),
            Reply { status, .. } => return Err(Fault::Refused { request: open.what, status }),
        };
        Ok(Some((handle, size as usize)))
    }

    fn reads_as(&mut self, handle: u8, data: &[u8], observe: Observer) -> Result<bool, Fault> {
        // Bluetooth takes more, and nxt-python reads as much.
        let block = if self.link.medium() == Medium::Usb { USB_READ } else { 118 };
        for (index, chunk) in data.chunks(block).enumerate() {
            observe(index * block)?;
            self.keep_awake()?;
            let request = Request::read(handle, chunk.len() as u8);
            if self.ask(&request)?[3..] != *chunk {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn close_after<T>(&mut self, handle: u8, result: Result<T, Fault>) -> Result<T, Fault> {
        match result {
            // Nothing more gets through until the link is made again.
            Err(fault) if fault.is_lost_link() || matches!(fault, Fault::Garbled { .. }) => {
                Err(fault)
            }
            result => {
                let closed = self.ask(&Request::close(handle));
                result.and_then(|value| closed.map(|_| value))
            }
        }
    }
}

pub(crate) const MAKE_ROOM: &str =
    "list the files with `nxtpath files`, and delete one that you no longer need";

fn flash_full(name: &str, size: usize, free: usize) -> Fault {
    let scattered = if free >= size { ", but not in one piece" } else { "" };
    let cause = format!(
        "the brick's flash is full: {name} needs {size} bytes, and {free} are free{scattered}"
    );
    Fault::unfit(cause, MAKE_ROOM)
}
