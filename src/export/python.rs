//! Python programs, made by filling in the templates beside this file.

use std::fmt::Write;

use crate::nxt::{FOLLOWER, FOLLOWER_105, NAVIGATOR, RouteFile};
use crate::robot::{Command, PUSH_MM, Robot, Script};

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
        ("BUMPER", robot.bumper.unwrap_or(0).to_string()),
        ("ACCELERATION", route.acceleration().to_string()),
        ("STEPS", steps + "]"),
        ("GUIDED", fixes),
        ("FOLLOWER", hex(followers[0])),
        ("FOLLOWER_105", hex(followers[1])),
    ];
    fill(NXT_PYTHON, placement, &values)
}

/// What the Pybricks program cannot do of a script.
pub(crate) fn pybricks_omission(script: &Script) -> Option<&'static str> {
    let listens = script.steps().any(|(command, guide)| {
        !matches!(command, Command::Square(_)) && !guide.listens.is_empty()
    });
    match (listens, script.has_fixes()) {
        (true, _) => Some(
            "this program leaves out the sonar, so it drifts more than planned and cannot tell when it is lost",
        ),
        (_, true) => Some(
            "this program squares on walls, but does not steer back onto its line or check that it met them",
        ),
        _ => None,
    }
}

/// Its commands with no looks, and one turn for those before and after each.
fn without_sonar(script: &Script) -> Vec<Command> {
    let mut kept = Vec::new();
    for &command in script.commands() {
        match (kept.last_mut(), command) {
            (_, Command::Look) => {}
            (Some(Command::Turn(so_far)), Command::Turn(degrees)) if script.has_fixes() => {
                *so_far = crate::robot::shortest_turn(*so_far + degrees);
            }
            _ => kept.push(command),
        }
    }
    kept
}

pub(super) fn pybricks(script: &Script, robot: &Robot, placement: &str) -> String {
    // Pybricks takes whole numbers; what rounding leaves over goes into the next turn.
    let (mut calls, mut left_over) = (String::new(), 0.0);
    if let Some(omission) = pybricks_omission(script) {
        _ = writeln!(calls, "# Note: {omission}.");
    }
    for command in without_sonar(script) {
        _ = match command {
            Command::Turn(degrees) => {
                let whole = (degrees + left_over).round();
                left_over += degrees - whole;
                writeln!(calls, "robot.turn({})", 0.0 - whole)
            }
            Command::Drive(mm) => writeln!(calls, "robot.straight({})", mm.round() + 0.0),
            Command::Wait(seconds) => writeln!(calls, "wait({})", (seconds * 1000.0).round()),
            Command::Square(mm) => {
                left_over = 0.0;
                let way = robot.bar.map_or(1.0, |bar| bar.way());
                writeln!(calls, "square({}, {way})", mm.round())
            }
            Command::Look | Command::Arrive(_) => Ok(()),
        };
    }
    let whole = |value: f64| value.round().max(1.0).to_string();
    let per_second = |wheel: f64| whole(wheel / robot.turn_arc(1.0));
    let diameter = robot.mean_diameter() * robot.gear_ratio;
    let truth = |is: bool| (if is { "True" } else { "False" }).to_owned();
    let values = [
        ("LEFT_MOTOR", format!("Port.{}", robot.left_motor)),
        ("RIGHT_MOTOR", format!("Port.{}", robot.right_motor)),
        ("LEFT_REVERSED", truth(robot.reversals()[0])),
        ("RIGHT_REVERSED", truth(robot.reversals()[1])),
        ("AS_STATED", truth(robot.left_reversed.or(robot.right_reversed).is_some())),
        ("WHEEL_DIAMETER", diameter.to_string()),
        ("TRACK", robot.track.to_string()),
        ("SPEED", whole(robot.speed)),
        ("ACCELERATION", whole(robot.acceleration)),
        ("CREEP_SPEED", whole(robot.creep_speed())),
        ("PUSH", whole(PUSH_MM)),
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
