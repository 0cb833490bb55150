//! The motion script as text.

use std::fmt;
use std::path::Path;

use nalgebra::Matrix4;

use super::guide::{MAX_LIMIT, QUIET_RANGES, QuietStretch, WALL_RANGES};
use super::prior::{from_upper_triangle, is_covariance, upper_triangle};
use super::{Command, ExpectedWall, Guide, Limits, Script, Swing};
use crate::file::{InputError, InputErrorKind, closest, excerpt, read_text};
use crate::map::{Units, signed_length};
use crate::robot::HubPort;

/// A script is written as the lowest version that holds it: 2 adds fixes and actions, and 3 a prior
/// and quiet stretches.
const VERSION: u32 = 3;
/// Of an entry of the prior, in mm²: a kilometre's standard deviation.
const MAX_VARIANCE: f64 = 1e12;
const MAX_BYTES: u64 = 16 << 20;
const SYNTAX: &str = "write one command a line: `turn DEGREES`, `drive MM`, `wait SECONDS`, `motor PORT DEGREES`, `beep` or `button`";
const WORDS: [&str; 17] = [
    "turn", "drive", "wait", "version", "look", "square", "arrive", "listen", "spare", "limits",
    "axes", "motor", "beep", "button", "touch", "prior", "quiet",
];

impl Script {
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
        let (mut steps, mut guide, mut axis, mut last) = (Vec::new(), Guide::default(), 0.0, 0);
        let mut prior = None;
        for (line, number) in lines {
            if split_word(&line).0 == "prior" {
                prior = Some(parse_prior(&line).map_err(|error| error.at_line(number))?);
                continue;
            }
            let read = read_line(&line, &mut guide, &mut axis);
            if let Some(command) = read.map_err(|error| error.at_line(number))? {
                steps.push((command, std::mem::take(&mut guide)));
            }
            last = number;
        }
        if guide != Guide::default() {
            let error = InputError::new(
                "no command follows this line",
                "the script may be cut short: export it again",
            );
            return Err(error.at_line(last));
        }
        Ok(Self::guided(steps, axis).with_prior(prior))
    }
}

/// Reads one line of a script.
impl std::str::FromStr for Command {
    type Err = InputError;

    fn from_str(line: &str) -> Result<Self, InputError> {
        parse_command(line.split('#').next().unwrap_or_default().trim().to_lowercase().as_str())
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let version = match self.prior() {
            Some(_) => 3,
            None if self.has_quiet_stretches() => 3,
            None if self.has_fixes() || self.has_actions() => 2,
            None => 1,
        };
        writeln!(f, "version {version}")?;
        if self.has_fixes() {
            writeln!(f, "axes {}", self.axis())?;
        }
        if let Some(prior) = self.prior() {
            let entries = upper_triangle(prior).map(|entry| format!("{entry:e}"));
            writeln!(f, "prior {}", entries.join(" "))?;
        }
        self.steps().try_for_each(|(command, guide)| writeln!(f, "{guide}{command}"))
    }
}

fn parse_prior(line: &str) -> Result<Matrix4<f64>, InputError> {
    let prior = from_upper_triangle(numbers(line, [[-MAX_VARIANCE, MAX_VARIANCE]; 10])?);
    if is_covariance(&prior) {
        return Ok(prior);
    }
    Err(InputError::new(
        "`prior` is no covariance",
        "leave the line out, or export the script again",
    ))
}

fn split_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
    (word, rest.trim())
}

fn check_version(text: &str) -> Result<(), InputError> {
    match text.parse::<u32>() {
        Ok(1..=VERSION) => Ok(()),
        Ok(newer) if newer > VERSION => Err(InputError::new(
            format!("the script has version {newer}, and this release reads version {VERSION}"),
            "install a newer nxtpath",
        )
        .of_kind(InputErrorKind::NewerVersion)),
        _ => Err(InputError::new(
            format!("{:?} is not a version", excerpt(text)),
            "write `version 1`",
        )),
    }
}

/// The command on a line. Any other line adds to `guide` or sets `axis`.
fn read_line(line: &str, guide: &mut Guide, axis: &mut f64) -> Result<Option<Command>, InputError> {
    match split_word(line).0 {
        "listen" => guide.listens.push(ExpectedWall::new(numbers(line, WALL_RANGES)?)),
        "spare" => guide.spares.push(ExpectedWall::new(numbers(line, WALL_RANGES)?)),
        "limits" => {
            let [first, second, max_lateral_sigma] = numbers(line, [[1.0, MAX_LIMIT]; 3])?;
            guide.limits = Some(Limits { axes: [first, second], max_lateral_sigma });
        }
        "quiet" => {
            let [from, to, range] = numbers(line, QUIET_RANGES)?;
            guide.quiet = Some(QuietStretch { from, to, range });
        }
        "touch" if line == "touch" => guide.touch = true,
        "axes" => [*axis] = numbers(line, [[-360.0, 360.0]])?,
        _ => {
            let command = parse_command(line)?;
            return guide.check(command).map(|()| Some(command));
        }
    }
    Ok(None)
}

fn numbers<const N: usize>(line: &str, ranges: [[f64; 2]; N]) -> Result<[f64; N], InputError> {
    let (word, rest) = split_word(line);
    let values: Option<Vec<f64>> = rest.split_whitespace().map(|text| text.parse().ok()).collect();
    let fit = |values: &[f64; N]| {
        values.iter().zip(ranges).all(|(value, [low, high])| (low..=high).contains(value))
    };
    values.and_then(|values| values.try_into().ok()).filter(fit).ok_or_else(|| {
        let ranges = ranges.map(|[low, high]| format!("{low} to {high}")).join(", ");
        let cause = format!("{:?} has the wrong numbers", excerpt(line));
        InputError::new(cause, format!("`{word}` takes {N}, in these ranges: {ranges}"))
    })
}

fn parse_command(line: &str) -> Result<Command, InputError> {
    let (word, amount) = split_word(line);
    let within = |value: f64, limits: [f64; 2], unit: &str| {
        if (limits[0]..=limits[1]).contains(&value) {
            return Ok(value);
        }
        let help = format!("`{word}` takes from {} to {} {unit}", limits[0], limits[1]);
        Err(InputError::new(format!("{:?} is out of range", excerpt(line)), help))
    };
    let measure = |limits: [f64; 2], unit: &str, scale: fn(&str) -> Option<f64>| {
        within(parse_amount(word, amount, scale)?, limits, unit)
    };
    let length = |limits| within(parse_length(word, amount)?, limits, "mm");
    match word {
        "turn" => measure([-36_000.0, 36_000.0], "degrees", in_degrees).map(Command::Turn),
        "drive" => length([-1e9, 1e9]).map(Command::Drive),
        "motor" => parse_swing(line, amount).map(Command::Motor),
        "beep" if amount.is_empty() => Ok(Command::Beep),
        "button" if amount.is_empty() => Ok(Command::Button),
        "beep" | "button" | "touch" => {
            Err(InputError::new(format!("`{word}` takes nothing after it"), SYNTAX))
        }
        "look" if amount.is_empty() => Ok(Command::Look),
        "look" => {
            Err(InputError::new("`look` takes no number", "give its face in a `listen` line"))
        }
        "square" => length([0.0, 5000.0]).map(Command::Square),
        "arrive" => length([1.0, 1000.0]).map(Command::Arrive),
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
            Err(match closest(word, WORDS) {
                Some(meant) => InputError::new(cause, format!("did you mean `{meant}`?")),
                None => InputError::new(cause, SYNTAX),
            })
        }
    }
}

fn in_degrees(unit: &str) -> Option<f64> {
    matches!(unit, "°" | "deg" | "degree" | "degrees").then_some(1.0)
}

fn parse_swing(line: &str, rest: &str) -> Result<Swing, InputError> {
    let refusal = |fault: &str| {
        let help = "write `motor A 90` or `motor A -90 speed 200`: up to 36000 degrees, at 10 to 1000 a second";
        InputError::new(format!("{:?} {fault}", excerpt(line)), help)
    };
    let (port, rest) = split_word(rest);
    let port = HubPort::from_name(port).ok_or_else(|| refusal("names no motor port"))?;
    let (degrees, speed) =
        rest.split_once("speed").map_or((rest, None), |(degrees, speed)| (degrees, Some(speed)));
    let speed = speed.map(|text| parse_amount("speed", text.trim(), |_| None)).transpose()?;
    let swing = Swing { port, degrees: parse_amount("motor", degrees.trim(), in_degrees)?, speed };
    if swing.is_in_range() { Ok(swing) } else { Err(refusal("is out of range")) }
}

fn no_number(word: &str) -> InputError {
    InputError::new(format!("`{word}` has no number after it"), SYNTAX)
}

/// In millimetres, from any length that a flag would take.
fn parse_length(word: &str, text: &str) -> Result<f64, InputError> {
    if text.is_empty() { Err(no_number(word)) } else { signed_length(text, Some(Units::Mm)) }
}

/// A number with an optional unit, which `scale` turns into a factor.
fn parse_amount(word: &str, text: &str, scale: fn(&str) -> Option<f64>) -> Result<f64, InputError> {
    if text.is_empty() {
        return Err(no_number(word));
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
    fn fixes_round_trip_and_need_their_sensors() {
        let text = "version 2\naxes 12.5\n  listen -90 400 10 0 300\n  spare 0 900 20 100 500\n  \
                    limits 30 40 99\ndrive 500\n  listen -90 400 10 0 0\nlook\narrive 15\n";
        let script = Script::parse(text).unwrap();
        assert_eq!(script.to_string(), text);
        let fits = |name| script.check_fixes(&crate::robot::Robot::load(name).unwrap()).is_ok();
        assert_eq!(["sonar", "sonar-front", "bumper"].map(fits), [true, false, false]);
    }

    #[test]
    fn actions_round_trip_and_keep_off_the_wheels() {
        let text =
            "version 2\n  touch\ndrive 60\nmotor A -90 speed 200\nmotor D 45\nbeep\nbutton\n";
        let script = Script::parse(text).unwrap();
        assert_eq!((script.to_string().as_str(), script.has_fixes()), (text, false));
        let json = serde_json::to_string(&script.commands()[2..4]).unwrap();
        assert_eq!(json, r#"[{"motor":{"port":"D","degrees":45.0}},{"beep":true}]"#);
        assert!(Script::parse("Motor b 90°").unwrap().check_fixes(&Default::default()).is_err());
    }

    #[test]
    fn refusals_name_the_line_and_the_remedy() {
        for (text, line, words) in [
            ("turn 1\ndirve 5", Some(2), "`drive`?"),
            ("drive 1,250", Some(1), "comma"),
            ("drive NaN", Some(1), "not a length"),
            ("drive 1e999", Some(1), "not a length"),
            ("drive 5 5", Some(1), "not a length"),
            ("turn 1e999", Some(1), "finite"),
            ("turn 5 mm", Some(1), "not a unit"),
            ("wait -1", Some(1), "out of range"),
            ("turn 9\n\ndrive", Some(3), "no number"),
            ("version 4\ndrive 5", Some(1), "newer"),
            ("motor 90", Some(1), "no motor port"),
            ("motor A 90 speed 0", Some(1), "out of range"),
            ("beep 3", Some(1), "nothing after"),
            ("touch\nbeep", Some(2), "no `touch`"),
            ("look", Some(1), "one `listen`"),
            ("listen 0 500 10 0\nlook", Some(1), "takes 5"),
            ("listen 0 500 10 0 0\nturn 5", Some(2), "no `listen`"),
            ("listen 0 500 10 50 90\nlisten 0 500 10 0 40\ndrive 99", Some(3), "in order"),
            ("drive 5\nspare 0 500 10 0 0", Some(2), "cut short"),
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
                prop_assert!(command.parts().1.is_none_or(f64::is_finite));
            }
        }
    }
}
