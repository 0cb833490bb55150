//! What a command has to say when it ends, for a person and for a program.

use std::io::{self, Write};
use std::process::ExitCode;

use serde::Serialize;
use serde_json::{Map as Fields, Value};

use crate::app::{PlanFailure, as_flag};
use crate::file::InputError;
use crate::nxt::{BrickError, Fault};
use crate::path::{Explanation, RouteError};
use crate::planner::Planner;

/// Both arms are printed the same way; `Err` lets `?` end a command early.
pub(super) type Outcome = Result<Report, Report>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Done = 0,
    /// The answer is no.
    No = 1,
    BadInput = 2,
    /// The robot or its link failed, or the run was cut short.
    Robot = 3,
}

#[derive(Debug)]
pub(super) struct Report {
    exit: Exit,
    /// What a person reads in place of the JSON.
    text: String,
    fields: Box<Fields<String, Value>>,
}

impl Report {
    /// Success, with the `text` that goes to standard output.
    pub fn ok(text: impl Into<String>) -> Self {
        Self::new(Exit::Done, "ok", text)
    }

    pub fn new(exit: Exit, status: &str, text: impl Into<String>) -> Self {
        Self { exit, text: text.into(), fields: Box::default() }.with("status", status)
    }

    /// A failure, with its cause and its cure as `message` and `help`.
    pub fn failure(exit: Exit, status: &str, message: impl ToString, help: &str) -> Self {
        let message = message.to_string();
        let text = format!("{status}: {message}\n  help: {help}");
        Self::new(exit, status, text).with("message", message).with("help", help)
    }

    /// Adds a JSON field.
    pub fn with(mut self, name: &str, value: impl Serialize) -> Self {
        self.fields.insert(name.to_owned(), serde_json::to_value(value).unwrap_or_default());
        self
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds a line to the text.
    pub fn and_line(mut self, line: impl AsRef<str>) -> Self {
        self.text = format!("{}\n{}", self.text.trim_end(), line.as_ref());
        self
    }

    pub fn print(self, json: bool) -> ExitCode {
        let text = self.text.trim_end_matches('\n');
        let written = match self.exit {
            _ if json => writeln!(io::stdout(), "{}", Value::Object(*self.fields)),
            _ if text.is_empty() => Ok(()),
            Exit::Done | Exit::No => writeln!(io::stdout(), "{text}"),
            Exit::BadInput | Exit::Robot => writeln!(io::stderr(), "{text}"),
        };
        match written {
            // A reader such as `head` may leave early.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                log::error!("cannot write the result: {error}");
                ExitCode::from(Exit::BadInput as u8)
            }
            _ => ExitCode::from(self.exit as u8),
        }
    }
}

impl From<InputError> for Report {
    fn from(error: InputError) -> Self {
        let error = error.worded(as_flag);
        Self::failure(Exit::BadInput, "error", &error, error.help())
            .with("kind", error.kind())
            .with("file", error.file().map(|file| file.display().to_string()))
            .with("line", error.line())
    }
}

impl From<BrickError> for Report {
    fn from(error: BrickError) -> Self {
        let error = error.worded(as_flag);
        match error.0 {
            Fault::Input(error) => error.into(),
            _ => {
                Self::failure(Exit::Robot, "error", &error, error.help()).with("kind", error.kind())
            }
        }
    }
}

impl Report {
    /// For a trip that has no route.
    pub fn refusal(planner: &Planner, refusal: &PlanFailure) -> Self {
        if let RouteError::Input(error) = &refusal.error {
            return error.clone().into();
        }
        refusal.explained(planner).into()
    }
}

impl From<Explanation> for Report {
    fn from(why: Explanation) -> Self {
        let why = why.worded(as_flag);
        Self::failure(Exit::No, why.status, &why.message, &why.help)
            .with("kind", why.kind)
            .with("which", why.which)
            .with("at", why.at)
            .with("obstacle", why.obstacle)
            .with("nearest", why.nearest)
            .with("largest_radius", why.largest_radius)
            .with("closed_at", why.closed_at)
    }
}
