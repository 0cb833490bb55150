//! The list of a brick's files, and deleting one that its owner names.

use serde::Serialize;

use super::brick::Brick;
use super::error::{BrickError, Fault};
use super::telegram::{self, NAME_BYTES, Request, status};
use crate::file::{InputError, closest, excerpt};

/// More than any firmware holds.
const MAX_FILES: usize = 255;

/// A file in a brick's flash.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BrickFile {
    /// With `?` for any character that is not ASCII.
    pub name: String,
    /// Its size.
    pub bytes: usize,
}

impl Brick {
    /// The files in its flash, by name.
    pub fn files(&mut self) -> Result<Vec<BrickFile>, BrickError> {
        Ok(self.persist(Self::list_files)?)
    }

    /// Deletes the one file of that name, in any case, and returns it.
    ///
    /// # Errors
    /// Also if there is no such file, or a program is running.
    pub fn delete_file(&mut self, name: &str) -> Result<BrickFile, BrickError> {
        let files = self.files()?;
        let Some(file) = files.iter().find(|file| file.name.eq_ignore_ascii_case(name)) else {
            let help = match closest(name, files.iter().map(|file| file.name.as_str())) {
                Some(meant) => format!("did you mean {meant}?"),
                None => "give one whole name, as `nxtpath files` lists it".to_owned(),
            };
            return Err(InputError::new(
                format!("the brick has no file {:?}", excerpt(name)),
                help,
            )
            .into());
        };
        if let Some(program) = self.persist(Self::current_program)? {
            return Err(Fault::unfit(
                format!("{program} is running, and may need the file"),
                "end it with `nxtpath stop`",
            )
            .into());
        }
        // The firmware would take a star as a pattern.
        if file.name.len() < NAME_BYTES && !file.name.contains('*') {
            self.persist(|brick| brick.delete(&file.name))?;
        }
        match self.files()?.contains(file) {
            true => Err(Fault::unfit(
                format!("{} cannot be deleted from here", file.name),
                "delete it under My Files on the brick",
            )
            .into()),
            false => Ok(file.clone()),
        }
    }

    fn list_files(&mut self) -> Result<Vec<BrickFile>, Fault> {
        let (mut files, mut handle) = (Vec::new(), None);
        while files.len() < MAX_FILES {
            let request = handle.map_or_else(Request::first_file, Request::next_file);
            let Some(entry) =
                self.ask_unless(&request, &[status::NOT_FOUND, status::NO_MORE_FILES])?
            else {
                break;
            };
            handle = Some(entry[0]);
            let bytes = telegram::word(&entry[1 + NAME_BYTES..]) as u32 as usize;
            files.push(BrickFile { name: telegram::text(&entry[1..=NAME_BYTES]), bytes });
        }
        // The end of a listing leaves its handle open.
        handle.map(|handle| self.exchange(&Request::close(handle))).transpose()?;
        files.sort_by_key(|file| file.name.to_lowercase());
        Ok(files)
    }
}
