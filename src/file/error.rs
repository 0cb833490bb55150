//! The error for all bad input.

use std::fmt;
use std::path::Path;

use super::printable;

/// Input that cannot be used: which file, where in it, why, and what to do.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputError {
    file: Option<Box<Path>>,
    line: Option<usize>,
    cause: String,
    help: String,
}

impl InputError {
    pub(crate) fn new(cause: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            file: None,
            line: None,
            cause: printable(cause.into()),
            help: printable(help.into()),
        }
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.file.get_or_insert_with(|| file.as_ref().into());
        self
    }

    /// Names the line, counted from 1, unless one is named already.
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }

    /// Names the line of `text` that holds the byte at `offset`.
    pub(crate) fn at_offset(self, text: &str, offset: usize) -> Self {
        self.at_line(1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count())
    }

    /// Names the line of `text` on which `part`, a slice of it, begins.
    pub(crate) fn at_part(self, text: &str, part: &str) -> Self {
        self.at_offset(text, part.as_ptr().addr().saturating_sub(text.as_ptr().addr()))
    }

    /// The file at fault, if the input came from one.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What to do about it.
    pub fn help(&self) -> &str {
        &self.help
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{}, line {line}: ", file.display())?,
            (Some(file), None) => write!(f, "{}: ", file.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for InputError {}
