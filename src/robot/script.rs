//! The motion script: turns, drives and waits, and their text form.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::Robot;
use crate::file::{InputError, closest, excerpt, read_text};
use crate::map::Units;

const VERSION: u32 = 1;
const MAX_BYTES: u64 = 16 << 20;
const SYNTAX: &str = "write one command a line: `turn DEGREES`, `drive MM` or `wait SECONDS`";

/// One step of a route.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Command {
    /// Turn on the spot by so many degrees; positive is to the left.
    Turn(f64),
    /// Drive straight for so many millimetres; negative is backwards.
    Drive(f64),
    /// Stand still for so many seconds.
    Wait(f64),
}

impl Command {
    /// Its word in a script, and its number.
    pub(crate) fn parts(self) -> (&'static str, f64) {
        match self {
            Self::Turn(degrees) => ("turn", degrees),
            Self::Drive(mm) => ("drive", mm),
            Self::Wait(seconds) => ("wait", seconds),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, amount) = self.parts();
        write!(f, "{word} ")?;
        amount.fmt(f)
    }
}

/// The commands of a route, in order. `Display` writes the text that [`Script::parse`] reads.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Script {
    commands: Vec<Command>,
}

impl Script {
    /// A script of these commands.
    pub fn new(commands: Vec<Command>) -> Self {
        Self { commands }
    }

    /// The commands, in order.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// How long `robot` takes to drive it.
    pub fn seconds(&self, robot: &Robot) -> f64 {
        self.commands.iter().fold(0.0, |sum, &command| sum + robot.seconds(command))
    }

    /// Reads a script file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        Self::parse(&read_text(path, MAX_BYTES)?).map_err(|error| error.in_file(path))
    }

    /// Reads the text form: one command a line, `#` comments, an optional first line `version 1`.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        let mut lines = lines
            .map(|(line, number)| (line.split('#').next().unwrap_or_default().trim(), number))
            .filter(|(line, _)| !line.is_empty())
            .map(|(line, number)| (line.to_lowercase(), number))
            .peekable();
        if lines.peek().is_none() {
            return Err(InputError::new("the script is empty", SYNTAX));
        }
        if let Some((line, number)) = lines.next_if(|(line, _)| split_word(line).0 == "version") {
            check_version(split_word(&line).1).map_err(|error| error.at_line(number))?;
        }
        let commands =
            lines.map(|(line, number)| parse_command(&line).map_err(|error| error.at_line(number)));
        Ok(Self::new(commands.collect::<Result<_, _>>()?))
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "version {VERSION}")?;
        self.commands.iter().try_for_each(|command| writeln!(f, "{command}"))
    }
}

fn split_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
    (word, rest.trim())
}

fn check_version(text: &str) -> Result<(), InputError> {
    match text.parse::<u32>() {
        Ok(VERSION) => Ok(()),
        Ok(newer) if newer > VERSION => Err(InputError::new(
            format!("the script has version {newer}, and this release reads version {VERSION}"),
            "install a newer nxtpath",
        )),
        _ => Err(InputError::new(
            format!("{:?} is not a version", excerpt(text)),
            "write `version 1`",
        )),
    }
}

fn parse_command(line: &str) -> Result<Command, InputError> {
    let (word, amount) = split_word(line);
    let measure = |limits: [f64; 2], unit: &str, scale: fn(&str) -> Option<f64>| {
        let value = parse_amount(word, amount, scale)?;
        if (limits[0]..=limits[1]).contains(&value) {
            return Ok(value);
        }
        let help = format!("`{word}` takes from {} to {} {unit}", limits[0], limits[1]);
        Err(InputError::new(format!("{:?} is out of range", excerpt(line)), help))
    };
    match word {
        "turn" => measure([-36_000.0, 36_000.0], "degrees", |unit| {
            matches!(unit, "°" | "deg" | "degree" | "degrees").then_some(1.0)
        })
        .map(Command::Turn),
        "drive" => measure([-1e9, 1e9], "mm", |unit| unit.parse().ok().map(Units::millimetres))
            .map(Command::Drive),
        "wait" => measure([0.0, 86_400.0], "seconds", |unit| match unit {
            "s" | "sec" | "second" | "seconds" => Some(1.0),
            "ms" => Some(0.001),
            "min" => Some(60.0),
            _ => None,
        })
        .map(Command::Wait),
        "version" => Err(InputError::new("`version` comes too late", "move it to the first line")),
        _ => {
            let cause = format!("unknown command {:?}", excerpt(line));
            Err(match closest(word, ["turn", "drive", "wait", "version"]) {
                Some(meant) => InputError::new(cause, format!("did you mean `{meant}`?")),
                None => InputError::new(cause, SYNTAX),
            })
        }
    }
}

/// A number with an optional unit, which `scale` turns into a factor.
fn parse_amount(word: &str, text: &str, scale: fn(&str) -> Option<f64>) -> Result<f64, InputError> {
    if text.is_empty() {
        return Err(InputError::new(format!("`{word}` has no number after it"), SYNTAX));
    }
    let number = text.trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
    let unit = &text[number.len()..];
    // Word processors replace a hyphen with a dash or a minus sign.
    let value = number.trim().replace(['\u{2212}', '\u{2013}'], "-").parse::<f64>();
    let value = value.ok().filter(|value| value.is_finite()).ok_or_else(|| {
        let help = if text.contains(',') {
            "a comma may mean decimals or thousands: write 1.5 or 1500"
        } else {
            SYNTAX
        };
        InputError::new(format!("{:?} is not a finite number", excerpt(text)), help)
    })?;
    let factor = if unit.is_empty() { Some(1.0) } else { scale(unit) };
    factor.map(|factor| value * factor).ok_or_else(|| {
        InputError::new(format!("{:?} is not a unit for `{word}`", excerpt(unit)), SYNTAX)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::Command::{Drive, Turn, Wait};
    use super::*;

    #[test]
    fn reads_commands_as_people_type_them() {
        let text = "\u{feff}# to the door\r\nVERSION 1\r\n\r\n Turn\t\u{2212}37.5° \r\n\
                    DRIVE 1.25 M # fast\r\ndrive -100\r\nwait 500ms";
        let expected = [Turn(-37.5), Drive(1250.0), Drive(-100.0), Wait(0.5)];
        assert_eq!(Script::parse(text).unwrap().commands(), expected);
    }

    #[test]
    fn refusals_name_the_line_and_the_remedy() {
        for (text, line, words) in [
            ("turn 1\ndirve 5", Some(2), "`drive`?"),
            ("drive 1,250", Some(1), "comma"),
            ("drive NaN", Some(1), "finite"),
            ("drive 1e999", Some(1), "finite"),
            ("drive 5 5", Some(1), "finite"),
            ("turn 5 mm", Some(1), "not a unit"),
            ("wait -1", Some(1), "out of range"),
            ("turn 9\n\ndrive", Some(3), "no number"),
            ("version 2\ndrive 5", Some(1), "newer"),
            ("drive 5\nversion 1", Some(2), "first line"),
            ("# nothing\n", None, "empty"),
        ] {
            let error = Script::parse(text).unwrap_err();
            assert_eq!(error.line(), line, "{text}");
            assert!(format!("{error} {}", error.help()).contains(words), "{text}: {error}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn text_round_trips_exactly(commands in prop::collection::vec(prop_oneof![
            (-720.0..720.0).prop_map(Turn),
            (-1e6..1e6).prop_map(Drive),
            (0.0..100.0).prop_map(Wait),
        ], 0..20)) {
            let script = Script::new(commands);
            prop_assert_eq!(Script::parse(&script.to_string()).unwrap(), script);
        }

        #[test]
        fn any_text_gives_finite_commands_or_an_error(
            text in "((turn|drive|wait|version|İ)? ?[-0-9.e,°#]{0,6}(m|s|inf|\\PC)?\n){0,3}",
        ) {
            for &command in Script::parse(&text).unwrap_or_default().commands() {
                let (Turn(amount) | Drive(amount) | Wait(amount)) = command;
                prop_assert!(amount.is_finite());
            }
        }
    }
}
