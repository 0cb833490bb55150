//! Every flag of every command is still accepted, as is every value from a fixed list.
//!
//! A line of `flags.txt` gives a command many flags at once. A last `--help` ends it after those are
//! parsed, and before they are checked against each other.

use super::{arguments, text};
use crate::common::{Run, run};

fn parse(line: &str) -> Run {
    run(&[arguments(line), vec!["--help"]].concat())
}

#[test]
fn every_flag_is_accepted() {
    for line in text("flags.txt").lines() {
        let run = parse(line);
        assert_eq!(run.code, 0, "{line}\n{}{}", run.stdout, run.stderr);
    }
    assert_eq!([run(&["--version"]).code, run(&["-V"]).code, run(&["plan", "-h"]).code], [0; 3]);
}

#[test]
fn a_lost_command_flag_or_value_would_be_noticed() {
    for line in ["fly", "plan --fly", "plan --objective flying", "plan --reverse=1", "generate fly"]
    {
        assert_eq!(parse(line).code, 2, "{line}");
    }
}
