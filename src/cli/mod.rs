//! The command line: arguments in, reports out. No algorithm lives here.

mod args;
mod commands;
mod interrupt;
mod logger;
mod output;
mod overwrite;
mod prompt;
mod report;
mod watching;

use std::process::ExitCode;

use clap::FromArgMatches;
use log::LevelFilter;

use commands::{Cli, definition, run};
use report::{Exit, Report};

/// Runs the command line.
pub fn main() -> ExitCode {
    let matches = definition().try_get_matches();
    let (cli, matches) = match matches.and_then(|all| Ok((Cli::from_arg_matches(&all)?, all))) {
        Ok(parsed) => parsed,
        Err(error) => return bad_usage(&error),
    };
    logger::install(match (cli.verbose, cli.quiet) {
        (true, _) => LevelFilter::Debug,
        (_, true) => LevelFilter::Error,
        _ => LevelFilter::Info,
    });
    let json = cli.json;
    let outcome = overwrite::check(&matches).map_err(Report::from).and_then(|()| run(cli));
    outcome.unwrap_or_else(|report| report).print(json)
}

fn bad_usage(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() || !std::env::args_os().any(|argument| argument == "--json") {
        error.exit();
    }
    let text = error.to_string();
    let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    Report::failure(Exit::BadInput, "error", cause, "run the command with --help").print(true)
}
