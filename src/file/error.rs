//! The error for all bad input.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::hint::Hint;
use super::message::Message;

/// What sort of fault an [`InputError`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum InputErrorKind {
    /// A file cannot be read or written.
    Io,
    /// The file is in a format that nxtpath does not read.
    UnknownFormat,
    /// A later release wrote the file.
    NewerVersion,
    /// A file or a value is malformed, cut short or out of range.
    Invalid,
    /// The input is past a stated limit on size or on work.
    LimitExceeded,
    /// The job needs real lengths, and the map does not state its units or its pixel size.
    MissingUnits,
    /// The file has several levels, and none was chosen.
    Ambiguous,
    /// There is no place, trip, layer, level or robot of that name.
    UnknownName,
    /// The input is valid, but this job cannot be done with it.
    Unsuitable,
    /// The caller cancelled the job.
    Cancelled,
}

/// Input that cannot be used: which file, where in it, why, and what to do.
///
/// ```
/// use nxtpath::{InputErrorKind, Map, Planner, Point, Robot, Setting, Trip};
///
/// let map = Map::from_wkt("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))")?;
/// let trip = Trip::new(Point::new(1.0, 1.0), Point::new(8.0, 8.0));
/// let route = Planner::new(&map, 0.0)?.plan(&trip, &Robot::default())?;
/// let error = route.script().unwrap_err();
/// assert_eq!(error.kind(), InputErrorKind::MissingUnits);
/// assert_eq!(error.hints()[0].setting(), Setting::Units);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputError {
    kind: InputErrorKind,
    file: Option<Box<Path>>,
    line: Option<usize>,
    // Boxed, so that a `Result` stays small.
    cause: Box<Message>,
    help: Box<Message>,
}

impl InputError {
    /// Its kind is [`InputErrorKind::Invalid`], unless [`Self::of_kind`] follows.
    pub(crate) fn new(cause: impl Into<Message>, help: impl Into<Message>) -> Self {
        Self {
            kind: InputErrorKind::Invalid,
            file: None,
            line: None,
            cause: Box::new(cause.into().printable()),
            help: Box::new(help.into().printable()),
        }
    }

    pub(crate) fn of_kind(self, kind: InputErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// An error of the same kind and with the same hints, which says `context` and then all of this.
    pub(crate) fn after(self, context: impl Into<Message>) -> Self {
        let cause = context.into().and(self.place()).and(*self.cause);
        Self::new(cause, *self.help).of_kind(self.kind)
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

    /// What sort of fault it is.
    pub fn kind(&self) -> InputErrorKind {
        self.kind
    }

    /// The settings that its message and its help name, in that order.
    pub fn hints(&self) -> Vec<&Hint> {
        self.cause.hints().chain(self.help.hints()).collect()
    }

    /// The same error, whose message and help name each setting as `wording` does. A program can
    /// thus name its own flags or controls.
    #[must_use]
    pub fn worded(self, wording: impl Fn(&Hint) -> String) -> Self {
        let (cause, help) = (self.cause.worded(&wording), self.help.worded(&wording));
        Self { cause: Box::new(cause), help: Box::new(help), ..self }
    }

    /// The message and the help, with their hints.
    pub(crate) fn messages(&self) -> (Message, Message) {
        (Message::from(self.place()).and((*self.cause).clone()), (*self.help).clone())
    }

    /// What stands before the cause.
    fn place(&self) -> String {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => format!("{}, line {line}: ", file.display()),
            (Some(file), None) => format!("{}: ", file.display()),
            (None, Some(line)) => format!("line {line}: "),
            (None, None) => String::new(),
        }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.place(), self.cause)
    }
}

impl std::error::Error for InputError {}
