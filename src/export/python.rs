//! The nxt-python program, and how the Python templates beside this file are filled in.

use std::fmt::Write;

use crate::constants;
use crate::follower::{FOLLOWER, FOLLOWER_105, NAVIGATOR, RouteFile};

const NXT_PYTHON: &str = include_str!("nxt_python_route.py");
/// The line of a template that its data replaces.
const DATA_LINE: &str = "# The route goes here.\n";

/// Sets the value of the template's line `NAME: type = ...` or `NAME = ...`.
fn assign(template: &str, name: &str, value: &str) -> String {
    let fill = |line: &str| match line.split_once(" = ") {
        Some((target, _)) if target.split(':').next() == Some(name) => {
            format!("{target} = {value}\n")
        }
        _ => format!("{line}\n"),
    };
    template.lines().map(fill).collect()
}

pub(super) fn fill(template: &str, placement: &str, values: &[(&str, String)]) -> String {
    let filled =
        values.iter().fold(template.to_owned(), |text, (name, value)| assign(&text, name, value));
    filled.replace(DATA_LINE, &format!("# {placement}\n"))
}

fn hex(bytes: &[u8]) -> String {
    let mut text = String::from("\"\"\"");
    for (index, byte) in bytes.iter().enumerate() {
        _ = write!(text, "{}{byte:02x}", if index % 44 == 0 { "\n" } else { "" });
    }
    text + "\n\"\"\""
}

pub(super) fn nxt_python(route: &RouteFile, placement: &str) -> String {
    let mut steps = String::from("[\n");
    for (step, command) in route.steps.iter().zip(route.script.commands()) {
        let ([left, right], pace) = (step.targets, step.pace);
        _ = writeln!(steps, "    ({left}, {right}, {pace}),  # {command:.1}");
    }
    let row = |row: &[i32]| {
        row.iter().fold("   ".to_owned(), |text, word| format!("{text} {word},")) + "\n"
    };
    let (fixes, followers) = match &route.guided {
        Some(words) => {
            (format!("[\n{}]", words.chunks(6).map(row).collect::<String>()), [NAVIGATOR, &[]])
        }
        None => ("[]".to_owned(), [FOLLOWER, FOLLOWER_105]),
    };
    let robot = &route.robot;
    let values = [
        ("LEFT_MOTOR", format!("\"{}\"", robot.left_motor)),
        ("RIGHT_MOTOR", format!("\"{}\"", robot.right_motor)),
        ("VERSION", route.version().to_string()),
        ("MIRRORED", u8::from(robot.is_mirrored()).to_string()),
        ("BUMPER", robot.bumper.unwrap_or(0).to_string()),
        ("ACCELERATION", route.acceleration().to_string()),
        ("STEPS", steps + "]"),
        ("GUIDED", fixes),
        ("FOLLOWER", hex(followers[0])),
        ("FOLLOWER_105", hex(followers[1])),
    ];
    let values: Vec<_> = constants::named_values().chain(values).collect();
    fill(NXT_PYTHON, placement, &values)
}
