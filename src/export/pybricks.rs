//! A Pybricks program, whose drive base takes only whole millimetres and whole degrees.

use std::fmt::Write;

use super::python::fill;
use crate::constants::navigator::PUSH_MM;
use crate::geometry::Point;
use crate::geometry::{Pose, shortest_turn};
use crate::motion::{Command, Guide, Script};
use crate::robot::Robot;

const TEMPLATE: &str = include_str!("pybricks_route.py");
/// How far the robot is let stray from a leg's line before a turn of one degree brings it back.
const MAX_STRAY_MM: f64 = 8.0;
/// A hub raises an error outside these, in motor degrees a second and a second squared
/// (`lib/pbio/src/trajectory.c` in Pybricks).
const HUB_SPEEDS: [f64; 2] = [1.0, 2000.0];
const HUB_ACCELERATIONS: [f64; 2] = [50.0, 20_000.0];
/// A leg is not cut into more pieces than this.
const MAX_PIECES: usize = 200;

/// What the program cannot do of a script.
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

/// Follows a script in whole numbers. Headings run on past a whole turn.
#[derive(Default)]
struct Rounder {
    planned: Point,
    course: f64,
    at: Point,
    heading: f64,
    /// Each with the index of the script's command that it comes from.
    steps: Vec<(usize, Command, Guide)>,
    source: (usize, Guide),
}

impl Rounder {
    fn of(script: &Script) -> Self {
        let mut rounder = Self::default();
        for (index, (command, guide)) in script.steps().enumerate() {
            rounder.source = (index, Guide { touch: guide.touch, ..Guide::default() });
            match command {
                // The turns to a look and back come to nothing.
                Command::Turn(degrees) if script.has_fixes() && !guide.touch => {
                    rounder.course =
                        rounder.heading + shortest_turn(rounder.course + degrees - rounder.heading);
                }
                Command::Turn(degrees) => {
                    rounder.course += degrees;
                    // A drive makes its own turn, which would lose this one's leave to touch.
                    let next = script.commands().get(index + 1);
                    if guide.touch || !matches!(next, Some(Command::Drive(_))) {
                        rounder.turn_to(rounder.course.round());
                    }
                }
                Command::Drive(mm) => rounder.drive(mm),
                Command::Look => {}
                Command::Arrive(_) => rounder.turn_to(rounder.course.round()),
                Command::Square(gap) => {
                    rounder.turn_to(rounder.course.round());
                    rounder.source.1 = guide.clone();
                    rounder.push(Command::Square(gap.round()));
                    // The wall sets the heading and the distance from it.
                    let way = Point::from_angle(rounder.course.to_radians());
                    rounder.at = rounder.at + way * way.dot(rounder.planned - rounder.at);
                    let turned = Pose::new(0.0, 0.0, rounder.heading - rounder.course).facing();
                    (rounder.at, rounder.planned) =
                        (rounder.at.rotated(turned), rounder.planned.rotated(turned));
                    rounder.course = rounder.heading;
                }
                other
                @ (Command::Wait(_) | Command::Motor(_) | Command::Beep | Command::Button) => {
                    rounder.turn_to(rounder.course.round());
                    rounder.source.1 = Guide::default();
                    rounder.push(other);
                }
            }
        }
        rounder.turn_to(rounder.course.round());
        rounder
    }

    fn push(&mut self, command: Command) {
        self.steps.push((self.source.0, command, self.source.1.clone()));
    }

    fn turn_to(&mut self, heading: f64) {
        if heading != self.heading {
            self.push(Command::Turn(heading - self.heading));
            self.heading = heading;
        }
    }

    fn drive(&mut self, mm: f64) {
        let line = Point::from_angle(self.course.to_radians());
        self.planned = self.planned + line * mm;
        for pieces in 1..=MAX_PIECES {
            // From the leg's end: how far is left, and how far the robot is to the left of the line.
            let off = self.at.seen_from(self.planned, line);
            let (to_go, way) = (-off.x, -off.x.signum());
            let stray_at_end =
                |heading: f64| off.y + to_go * (heading - self.course).to_radians().tan();
            let [below, above] = [self.course.floor(), self.course.ceil()];
            let nearer =
                if stray_at_end(below).abs() < stray_at_end(above).abs() { below } else { above };
            let stray = stray_at_end(nearer);
            let is_last = stray.abs() <= MAX_STRAY_MM || pieces == MAX_PIECES;
            let share = if is_last {
                1.0
            } else {
                (MAX_STRAY_MM.copysign(stray) - off.y) / (stray - off.y)
            };
            // If this heading leaves the band at once, the other crosses it.
            let (heading, share) = match (is_last, below + above - nearer) {
                (false, other) if other != nearer => {
                    let stray = stray_at_end(other);
                    let reach = (MAX_STRAY_MM.copysign(stray) - off.y) / (stray - off.y);
                    if reach > share { (other, reach) } else { (nearer, share) }
                }
                _ => (nearer, if share > 0.0 { share } else { 1.0 }),
            };
            let length =
                (to_go * share.min(1.0) / (heading - self.course).to_radians().cos()).round() + 0.0;
            if length * way > 0.0 {
                self.turn_to(heading);
                self.push(Command::Drive(length));
                self.at = self.at + Point::from_angle(heading.to_radians()) * length;
            }
            if share >= 1.0 || length == 0.0 {
                break;
            }
        }
    }
}

/// What the program drives, to be checked like any route.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn as_pybricks_drives(script: &Script) -> Script {
    Script::guided(
        Rounder::of(script).steps.into_iter().map(|(_, command, guide)| (command, guide)).collect(),
        script.axis(),
    )
}

/// `notes` are comments, each for just before the command of its index.
pub(super) fn program(
    script: &Script,
    robot: &Robot,
    placement: &str,
    notes: &[(usize, String)],
) -> String {
    let (mut calls, mut notes) = (String::new(), notes.iter().peekable());
    if let Some(omission) = pybricks_omission(script) {
        _ = writeln!(calls, "# Note: {omission}.");
    }
    // Whether the last move may have touched something, and so have been cut short.
    let mut after_touch = false;
    for (index, command, guide) in Rounder::of(script).steps {
        while let Some((_, note)) = notes.next_if(|note| note.0 <= index) {
            _ = writeln!(calls, "# {note}");
        }
        // A turn that corrects the rounding is made wherever the last move left the robot.
        let is_correction = matches!(command, Command::Turn(degrees) if degrees.abs() <= 1.0);
        let may_touch = guide.touch || (after_touch && is_correction);
        if after_touch && matches!(command, Command::Square(_)) {
            _ = writeln!(calls, "check_reached(\"distance\")\ncheck_reached(\"angle\")");
        }
        _ = match command {
            Command::Turn(degrees) if may_touch => writeln!(calls, "press_turn({})", -degrees),
            Command::Turn(degrees) if after_touch => {
                writeln!(calls, "robot.turn(made_up(\"angle\", {}))", -degrees)
            }
            Command::Turn(degrees) => writeln!(calls, "robot.turn({})", -degrees),
            Command::Drive(mm) if may_touch => writeln!(calls, "press_straight({mm})"),
            Command::Drive(mm) if after_touch => {
                writeln!(calls, "robot.straight(made_up(\"distance\", {mm}))")
            }
            Command::Drive(mm) => writeln!(calls, "robot.straight({mm})"),
            Command::Wait(seconds) => writeln!(calls, "wait({})", (seconds * 1000.0).round()),
            Command::Square(mm) => {
                writeln!(calls, "square({mm}, {})", robot.bar.map_or(1.0, |bar| bar.way()))
            }
            Command::Motor(swing) => writeln!(
                calls,
                "swing(Port.{}, {}, {})",
                swing.port,
                swing.degrees.round() + 0.0,
                swing.speed().round()
            ),
            Command::Beep => writeln!(calls, "beep()"),
            Command::Button => writeln!(calls, "await_button()"),
            Command::Look | Command::Arrive(_) => Ok(()),
        };
        if matches!(command, Command::Turn(_) | Command::Drive(_) | Command::Square(_)) {
            after_touch = may_touch;
        }
    }
    notes.for_each(|(_, note)| _ = writeln!(calls, "# {note}"));
    format!("{}{calls}wait(500)\nrobot.stop()\n", fill(TEMPLATE, placement, &settings(robot)))
}

fn settings(robot: &Robot) -> Vec<(&'static str, String)> {
    let diameter = robot.mean_diameter() * robot.gear_ratio;
    let (mm_per_degree, turn_per_degree) = ((diameter / 2.0).to_radians(), diameter / robot.track);
    // The hub rounds its own scale, so keep a little inside.
    let held = |value: f64, [least, most]: [f64; 2], per_degree: f64| {
        value
            .round()
            .min((0.98 * most * per_degree).floor())
            .max((1.04 * least * per_degree).ceil())
            .to_string()
    };
    let truth = |is: bool| (if is { "True" } else { "False" }).to_owned();
    vec![
        ("LEFT_MOTOR", format!("Port.{}", robot.wheel_ports()[0])),
        ("RIGHT_MOTOR", format!("Port.{}", robot.wheel_ports()[1])),
        ("LEFT_REVERSED", truth(robot.reversals()[0])),
        ("RIGHT_REVERSED", truth(robot.reversals()[1])),
        ("AS_STATED", truth(robot.left_reversed.or(robot.right_reversed).is_some())),
        ("WHEEL_DIAMETER", diameter.to_string()),
        ("TRACK", robot.track.to_string()),
        ("SPEED", held(robot.speed, HUB_SPEEDS, mm_per_degree)),
        ("ACCELERATION", held(robot.acceleration, HUB_ACCELERATIONS, mm_per_degree)),
        ("CREEP_SPEED", held(robot.creep_speed(), HUB_SPEEDS, mm_per_degree)),
        ("PUSH", PUSH_MM.to_string()),
        ("TURN_SPEED", held(robot.turn_speed, HUB_SPEEDS, turn_per_degree)),
        (
            "TURN_ACCELERATION",
            held(robot.acceleration / robot.turn_arc(1.0), HUB_ACCELERATIONS, turn_per_degree),
        ),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::legs;

    #[test]
    fn turns_are_clockwise_and_their_rounding_does_not_add_up() {
        let script =
            Script::parse("turn 90\ndrive -99.6\nturn -0.4\nturn -0.4\nwait 0.25\nturn 720")
                .unwrap();
        let text = program(
            &script,
            &Robot { track: 120.5, ..Robot::default() },
            "Here.",
            &[(4, "Stop 1".into())],
        );
        let calls = "robot.turn(-90)\nrobot.straight(-100)\nrobot.turn(1)\n# Stop 1\nwait(250)\nrobot.turn(-720)\n";
        assert!(text.contains(calls) && text.contains("\nTRACK = 120.5\n"), "{text}");
    }

    #[test]
    fn whole_numbers_keep_within_9_mm_of_any_route() {
        let mut random = fastrand::Rng::with_seed(1);
        let corners = |script: &Script| {
            let poses = script.commands().iter().scan(Pose::default(), |pose, &command| {
                *pose = pose.after(command);
                Some(pose.position())
            });
            std::iter::once(Point::default()).chain(poses).collect::<Vec<_>>()
        };
        for _ in 0..300 {
            let leg = |_| {
                let turn = [random.f64() * 360.0 - 180.0, 90.0, 0.5][random.usize(..3)];
                [
                    Command::Turn(turn),
                    Command::Drive((random.f64() - 0.2) * [30.0, 900.0, 9000.0][random.usize(..3)]),
                ]
            };
            let script = Script::new((0..8).flat_map(leg).collect());
            let rounded = as_pybricks_drives(&script);
            assert!(
                rounded.commands().iter().all(|command| command.parts().1.unwrap().fract() == 0.0)
            );
            let (planned, driven) = (corners(&script), corners(&rounded));
            for (points, line) in [(&planned, &driven), (&driven, &planned)] {
                assert!(
                    points.iter().all(|&at| legs(line).any(|leg| leg.distance_to_point(at) < 9.0)),
                    "{script}"
                );
            }
        }
    }

    #[test]
    fn speeds_and_accelerations_stay_in_the_hubs_range() {
        for (speed, acceleration) in [(1e4, 1e5), (1.0, 10.0)] {
            let all =
                settings(&Robot { speed, turn_speed: speed, acceleration, ..Robot::default() });
            let value =
                |name| all.iter().find(|entry| entry.0 == name).unwrap().1.parse::<f64>().unwrap();
            assert!(value("SPEED") <= 977.0 && value("TURN_SPEED") <= 1000.0);
            assert!(
                (25.0..=9773.0).contains(&value("ACCELERATION"))
                    && (25.0..=1e4).contains(&value("TURN_ACCELERATION"))
            );
        }
    }
}
