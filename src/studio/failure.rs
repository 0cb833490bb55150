//! A request that is not answered, and why.

use serde::Serialize;

use crate::app::as_label;
use crate::file::InputError;

pub(super) type Answer<T> = Result<T, Failure>;

/// The answer of a call that has nothing to tell but its success.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Done {}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Problem"))]
pub(super) struct Failure {
    /// The HTTP status.
    #[serde(skip)]
    pub code: u16,
    /// What the page acts on: `error`, `stale`, `token`, `changed` or `busy`.
    status: &'static str,
    message: String,
    help: String,
}

impl Failure {
    pub fn new(code: u16, status: &'static str, message: impl ToString, help: &str) -> Self {
        Self { code, status, message: message.to_string(), help: help.to_owned() }
    }

    /// For a request that the page never makes.
    pub fn malformed(code: u16, message: impl ToString) -> Self {
        Self::new(code, "error", message, "reload the page")
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        let error = error.worded(as_label);
        Self::new(422, "error", &error, error.help())
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::malformed(400, format!("the request cannot be read: {error}"))
    }
}
