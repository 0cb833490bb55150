//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::{InputError, InputErrorKind};

/// Replaces the file at `path`, so that a reader sees either the old content or all the new.
pub(crate) fn write_atomically(path: &Path, content: &[u8]) -> Result<(), InputError> {
    replace(path, content).map_err(|error| {
        let help =
            "check that its folder exists, that you may write there and that the disk has room";
        InputError::new(format!("cannot write it: {}", error.kind()), help)
            .of_kind(InputErrorKind::Io)
            .in_file(path)
    })
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A device or a pipe is written to, never replaced.
        return fs::write(path, content);
    }
    // Through a symbolic link, replace its target.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut draft = tempfile::Builder::new()
        .make_in(folder.unwrap_or(Path::new(".")), |name| fs::File::create_new(name))?;
    draft.write_all(content)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}
