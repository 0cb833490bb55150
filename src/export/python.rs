//! Python programs, made by filling in the templates beside this file.

use std::fmt::Write;

use crate::nxt::{FOLLOWER, FOLLOWER_105, RouteFile};
use crate::robot::{Command, Robot, Script};

const NXT_PYTHON: &str = include_str!("nxt_python_route.py");
const PYBRICKS: &str = include_str!("pybricks_route.py");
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

fn fill(template: &str, placement: &str, values: &[(&str, String)]) -> String {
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
    for (step, command) in route.steps.iter().zip(&route.commands) {
        let ([left, right], pace) = (step.targets, step.pace);
        _ = writeln!(steps, "    ({left}, {right}, {pace}),  # {command:.1}");
    }
    let robot = &route.robot;
    let values = [
        ("LEFT_MOTOR", format!("\"{}\"", robot.left_motor)),
        ("RIGHT_MOTOR", format!("\"{}\"", robot.right_motor)),
        ("BUMPER", robot.bumper.unwrap_or(0).to_string()),
        ("ACCELERATION", route.acceleration().to_string()),
        ("STEPS", steps + "]"),
        ("FOLLOWER", hex(FOLLOWER)),
        ("FOLLOWER_105", hex(FOLLOWER_105)),
    ];
    fill(NXT_PYTHON, placement, &values)
}

pub(super) fn pybricks(script: &Script, robot: &Robot, placement: &str) -> String {
    // Pybricks takes whole numbers; what rounding leaves over goes into the next turn.
    let (mut calls, mut left_over) = (String::new(), 0.0);
    for &command in script.commands() {
        _ = match command {
            Command::Turn(degrees) => {
                let whole = (degrees + left_over).round();
                left_over += degrees - whole;
                writeln!(calls, "robot.turn({})", 0.0 - whole)
            }
            Command::Drive(mm) => writeln!(calls, "robot.straight({})", mm.round() + 0.0),
            Command::Wait(seconds) => writeln!(calls, "wait({})", (seconds * 1000.0).round()),
        };
    }
    let whole = |value: f64| value.round().max(1.0).to_string();
    let per_second = |wheel: f64| whole(wheel / robot.turn_arc(1.0));
    let diameter = (robot.left_wheel_diameter + robot.right_wheel_diameter) / 2.0;
    let values = [
        ("LEFT_MOTOR", format!("Port.{}", robot.left_motor)),
        ("RIGHT_MOTOR", format!("Port.{}", robot.right_motor)),
        ("REVERSED", (if robot.reversed { "True" } else { "False" }).to_owned()),
        ("WHEEL_DIAMETER", diameter.to_string()),
        ("TRACK", robot.track.to_string()),
        ("SPEED", whole(robot.speed)),
        ("ACCELERATION", whole(robot.acceleration)),
        ("TURN_SPEED", whole(robot.turn_speed)),
        ("TURN_ACCELERATION", per_second(robot.acceleration)),
    ];
    format!("{}{calls}wait(500)\nrobot.stop()\n", fill(PYBRICKS, placement, &values))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pybricks_turns_clockwise_and_its_rounding_does_not_add_up() {
        let script =
            Script::parse("turn 90\ndrive -99.6\nturn -0.4\nturn -0.4\nwait 0.25").unwrap();
        let program = pybricks(&script, &Robot { track: 120.5, ..Robot::default() }, "Here.");
        let calls =
            "robot.turn(-90)\nrobot.straight(-100)\nrobot.turn(0)\nrobot.turn(1)\nwait(250)\n";
        assert!(program.contains(calls) && program.contains("\nTRACK = 120.5\n"), "{program}");
    }
}
