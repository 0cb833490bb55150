//! Questions to the person at the terminal. They go to standard error, as results do not.

use std::io::{Write, stderr, stdin};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::interrupt::interrupted;
use super::report::{Exit, Report};

pub(super) fn say(text: &str) {
    _ = writeln!(stderr(), "{text}");
}

/// Asks until `parse` takes the answer.
pub(super) fn ask<T>(
    question: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<T, Report> {
    loop {
        _ = write!(stderr(), "{question} ");
        let answer = read_line().ok_or_else(|| {
            say("");
            Report::failure(
                Exit::Robot,
                "stopped",
                "nothing more was changed",
                "run the command again",
            )
        })?;
        match parse(answer.trim()) {
            Ok(value) => return Ok(value),
            Err(fault) => say(&format!("  {fault}")),
        }
    }
}

/// The index of one of `words`; the start of a word will do.
pub(super) fn choose(question: &str, words: &[&str]) -> Result<usize, Report> {
    ask(question, |answer| {
        let chosen = |word: &&str| !answer.is_empty() && word.starts_with(&answer.to_lowercase());
        words.iter().position(chosen).ok_or_else(|| format!("type one of: {}", words.join(", ")))
    })
}

/// None at Ctrl-C or the end of input. Ctrl-C only sets a flag, so the read gets its own thread.
fn read_line() -> Option<String> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(stdin().lines().next()));
    while !interrupted().load(Ordering::Relaxed) {
        match receiver.recv_timeout(Duration::from_millis(50)) {
            Err(RecvTimeoutError::Timeout) => {}
            line => return line.ok()??.ok(),
        }
    }
    None
}
