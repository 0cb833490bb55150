//! The `Home.xml` in a Sweet Home 3D file, which is a zip archive.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::file::{InputError, InputErrorKind};

/// Of `Home.xml` once it is unpacked. The models and textures beside it are never unpacked.
const MAX_BYTES: u64 = 32 << 20;

pub(in super::super) fn unpacked(bytes: &[u8]) -> Result<Vec<u8>, InputError> {
    let damaged = |error: &dyn std::fmt::Display| {
        InputError::new(
            format!("the archive is damaged or cut short: {error}"),
            "save it or copy it again",
        )
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let Some(index) = archive.index_for_name("Home.xml") else {
        return Err(match archive.index_for_name("Home") {
            Some(_) => InputError::new(
                "it was saved by a Sweet Home 3D before 5.3, and has no Home.xml",
                "open it in a later Sweet Home 3D and save it again, or use Plan, Export to SVG format",
            ).of_kind(InputErrorKind::UnknownFormat),
            None => InputError::new("it is compressed, which cannot be read", "unpack it first").of_kind(InputErrorKind::UnknownFormat),
        });
    };
    let too_large = || {
        InputError::new(
            format!("its Home.xml unpacks past the limit of {} MB", MAX_BYTES >> 20),
            "save a copy with only the level that you need",
        )
        .of_kind(InputErrorKind::LimitExceeded)
    };
    let (entry, mut text) = (archive.by_index(index).map_err(|error| damaged(&error))?, Vec::new());
    if entry.size() > MAX_BYTES {
        return Err(too_large());
    }
    entry.take(MAX_BYTES + 1).read_to_end(&mut text).map_err(|error| damaged(&error))?;
    if text.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(text) }
}
