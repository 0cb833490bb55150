//! `see`, `guards`, `patrol` and the partitions, against answers that were computed in fractions.

mod commands;
mod exact_answers;
mod firmware;
mod real_data;

use crate::common;
use crate::common::number;

/// The rows of a table below its header, split at commas.
fn rows(file: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(file).unwrap();
    let rows: Vec<Vec<String>> =
        text.lines().skip(1).map(|row| row.split(',').map(str::to_owned).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

fn case(name: &str) -> String {
    format!("{}/tests/coverage/cases/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The number of guards, which must be proven the fewest.
fn proven_guards(map: &str) -> usize {
    let found = common::ok(&["guards", map]);
    let count = found["guards"].as_array().unwrap().len();
    assert!(found["optimal"] == true && found["lower_bound"] == count, "{map}: {found}");
    count
}
