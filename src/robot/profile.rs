//! The robot profile: a [`Robot`] as a TOML file, and the built-in presets.

use std::path::Path;

use toml_edit::{Document, Item, TableLike};

use super::{Bar, HubPort, Robot, RobotErrors, Sonar};
use crate::file::{InputError, InputErrorKind, closest, excerpt, read_text};
use crate::map::{Units, signed_length};

const VERSION: i64 = 1;
pub(crate) const MAX_PROFILE_BYTES: u64 = 1 << 20;

const PRESETS: [(&str, &str); 7] = [
    ("tribot", include_str!("../../maps/robots/tribot.toml")),
    ("nxt2", include_str!("../../maps/robots/nxt2.toml")),
    ("education", include_str!("../../maps/robots/education.toml")),
    ("sonar", include_str!("../../maps/robots/sonar.toml")),
    ("sonar-front", include_str!("../../maps/robots/sonar-front.toml")),
    ("bumper", include_str!("../../maps/robots/bumper.toml")),
    ("scout", include_str!("../../maps/robots/scout.toml")),
];

/// A key that holds a number: its name, unit, range and field.
struct Quantity(&'static str, &'static str, [f64; 2], fn(&mut Robot) -> &mut f64);

const WHEEL_RANGE: [f64; 2] = [5.0, 1000.0];
const QUANTITIES: [Quantity; 17] = [
    Quantity("left_wheel_diameter", "mm", WHEEL_RANGE, |robot| &mut robot.left_wheel_diameter),
    Quantity("right_wheel_diameter", "mm", WHEEL_RANGE, |robot| &mut robot.right_wheel_diameter),
    Quantity("track", "mm", [10.0, 5000.0], |robot| &mut robot.track),
    Quantity("gear_ratio", "wheel turns to a motor turn", [0.1, 10.0], |robot| {
        &mut robot.gear_ratio
    }),
    Quantity("radius", "mm", [0.0, 1e5], |robot| &mut robot.radius),
    Quantity("margin", "mm", [0.0, 1e5], |robot| &mut robot.margin),
    Quantity("speed", "mm/s", [1.0, 1e4], |robot| &mut robot.speed),
    Quantity("turn_speed", "deg/s", [1.0, 1e4], |robot| &mut robot.turn_speed),
    Quantity("acceleration", "mm/s2", [10.0, 1e5], |robot| &mut robot.acceleration),
    Quantity("wheel_error", "%", [0.0, 10.0], |robot| &mut robot.errors.wheel_error),
    Quantity("track_error", "mm", [0.0, 100.0], |robot| &mut robot.errors.track_error),
    Quantity("slip", "%", [0.0, 50.0], |robot| &mut robot.errors.slip),
    Quantity("start_error", "mm", [0.0, 1000.0], |robot| &mut robot.errors.start_error),
    Quantity("heading_error", "deg", [0.0, 90.0], |robot| &mut robot.errors.heading_error),
    Quantity("drift", "%", [0.0, 20.0], |robot| &mut robot.errors.drift),
    Quantity("map_error", "mm", [0.0, 200.0], |robot| &mut robot.errors.map_error),
    Quantity("clutter", "times a usual home's", [0.0, 3.0], |robot| &mut robot.errors.clutter),
];
const OTHER_KEYS: [&str; 12] = [
    "version",
    "wheel_diameter",
    "left_motor",
    "right_motor",
    "reversed",
    "left_reversed",
    "right_reversed",
    "bumper",
    "floor",
    "bar_ahead",
    "bar_width",
    "sonar",
];
const SONAR_KEYS: [&str; 4] = ["port", "x", "y", "facing"];

impl Robot {
    /// The profile in the file `name_or_path`, or else the preset of that name: `tribot`, `nxt2`,
    /// `education`, `sonar`, `sonar-front`, `bumper` or `scout`.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = name_or_path.as_ref();
        let bare_name = path.extension().is_none() && path.components().count() == 1;
        if path.is_file() || !bare_name {
            return Self::read(path);
        }
        let name = path.to_string_lossy();
        Self::parse(Self::preset(&name).ok_or_else(|| {
            let names = PRESETS.map(|(name, _)| name).join(", ");
            InputError::new(
                format!("there is no robot profile or preset named {name:?}"),
                format!("give a TOML file or one of: {names}"),
            )
            .of_kind(InputErrorKind::UnknownName)
        })?)
    }

    /// Reads a profile file, and logs a warning if it seems to be in centimetres or inches.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        let robot = Self::parse(&read_text(path, MAX_PROFILE_BYTES)?)
            .map_err(|error| error.in_file(path))?;
        if let Some(warning) = robot.units_warning() {
            log::warn!("{}: {warning}", path.display());
        }
        Ok(robot)
    }

    /// For sizes that no Lego robot has in millimetres.
    pub(crate) fn units_warning(&self) -> Option<String> {
        let sizes = [
            ("wheel_diameter", self.left_wheel_diameter.min(self.right_wheel_diameter), 14.0),
            ("track", self.track, 40.0),
            ("radius", self.radius, 40.0),
        ];
        // A radius of 0 is a point, on purpose.
        let small: Vec<_> =
            sizes.into_iter().filter(|&(_, mm, least)| 0.0 < mm && mm < least).collect();
        let (key, value, _) = small.first()?;
        let listed: Vec<String> =
            small.iter().map(|(key, mm, _)| format!("`{key}` is {mm} mm")).collect();
        Some(format!(
            "{}, which looks like centimetres or inches; give millimetres, or name the unit: {key} = \"{value} cm\"",
            listed.join(" and ")
        ))
    }

    /// Reads a profile's TOML. Every key is optional.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        let text = text.trim_start_matches('\u{feff}');
        if text.trim().is_empty() {
            return Err(InputError::new("the profile is empty", "write `version = 1` at least"));
        }
        let document = parse_toml(text)?;
        let mut entries: Vec<_> = document
            .iter()
            .map(|(key, item)| {
                let span = document.key(key).and_then(|key| key.span());
                (canonical(key), item, span.map_or(0, |span| span.start))
            })
            .collect();
        // A newer version explains unknown keys, and what is particular overrides what is general.
        entries
            .sort_by_key(|(key, ..)| (key != "version", key != "wheel_diameter" && key != "floor"));
        let mut robot = Self::default();
        for (index, (key, item, offset)) in entries.iter().enumerate() {
            if entries[..index].iter().any(|(earlier, ..)| earlier == key) {
                let error = InputError::new(format!("`{key}` is given twice"), "remove one");
                return Err(error.at_offset(text, *offset));
            }
            robot.set(key, item).map_err(|error| error.at_offset(text, *offset))?;
        }
        let at_key = |part: &str, error: InputError| match entries
            .iter()
            .rfind(|(key, ..)| key.contains(part))
        {
            Some((.., offset)) => error.at_offset(text, *offset),
            None => error,
        };
        robot.check_sonars().map_err(|error| at_key("sonar", error))?;
        robot.check_bar().map_err(|error| at_key("bar_", error))?;
        robot.check().map_err(|error| at_key("_motor", error))?;
        Ok(robot)
    }

    /// The name and the TOML of each built-in profile.
    pub(crate) fn presets() -> &'static [(&'static str, &'static str)] {
        &PRESETS
    }

    pub(crate) fn preset(name: &str) -> Option<&'static str> {
        let mut presets = Self::presets().iter();
        presets.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
    }

    /// Refuses what no profile could say: the fields are public, so a program may set anything.
    pub(crate) fn check(&self) -> Result<(), InputError> {
        let mut copy = self.clone();
        for Quantity(key, unit, range, field) in &QUANTITIES {
            in_range(key, *field(&mut copy), unit, *range)?;
        }
        if self.bumper.is_some_and(|port| !(1..=4).contains(&port)) {
            return Err(bad_bumper());
        }
        let [left, right] = self.wheel_ports();
        if left == right {
            let cause = format!("both wheels are on motor {left}");
            return Err(InputError::new(cause, "give `left_motor` and `right_motor` a port each"));
        }
        self.check_sonars().and(self.check_bar())
    }

    fn set(&mut self, key: &str, item: &Item) -> Result<(), InputError> {
        let expected = |what: &str| {
            InputError::new(
                format!("`{key}` has a value that it cannot take"),
                format!("write {what}"),
            )
        };
        let flag = || item.as_bool().ok_or_else(|| expected("true or false"));
        match key {
            "version" => match whole(item) {
                Some(VERSION) => {}
                Some(newer) if newer > VERSION => {
                    let cause = format!(
                        "the profile has version {newer}, and this release reads version {VERSION}"
                    );
                    return Err(InputError::new(cause, "install a newer nxtpath")
                        .of_kind(InputErrorKind::NewerVersion));
                }
                _ => return Err(expected("`version = 1`")),
            },
            "wheel_diameter" => {
                self.left_wheel_diameter = number(key, item, "mm", WHEEL_RANGE)?;
                self.right_wheel_diameter = self.left_wheel_diameter;
            }
            "left_motor" | "right_motor" => {
                let (mut ports, port) =
                    (self.wheel_ports(), item.as_str().and_then(HubPort::from_name));
                ports[usize::from(key == "right_motor")] = port
                    .ok_or_else(|| expected("\"A\", \"B\" or \"C\"; for Pybricks, up to \"F\""))?;
                match ports.map(HubPort::on_nxt) {
                    [Some(left), Some(right)] => {
                        (self.left_motor, self.right_motor) = (left, right)
                    }
                    _ => self.hub_motors = Some(ports),
                }
            }
            "reversed" => self.reversed = flag()?,
            "left_reversed" => self.left_reversed = Some(flag()?),
            "right_reversed" => self.right_reversed = Some(flag()?),
            "bumper" if item.as_bool() == Some(false) => self.bumper = None,
            "bumper" => {
                let port = whole(item).filter(|port| (1..=4).contains(port));
                self.bumper = Some(port.ok_or_else(bad_bumper)? as u8);
            }
            "floor" => {
                self.errors = match item.as_str().map(canonical).as_deref() {
                    Some("hard") => RobotErrors::HARD_FLOOR,
                    Some("carpet") => RobotErrors::CARPET,
                    _ => return Err(expected("\"hard\" or \"carpet\"")),
                }
            }
            "bar_ahead" | "bar_width" => {
                let bar = self.bar.get_or_insert(Bar::new(0.0, 0.0));
                let size = if key == "bar_ahead" { &mut bar.ahead } else { &mut bar.width };
                *size = number(key, item, "mm", [-1e4, 1e4])?;
            }
            "sonar" => {
                let tables =
                    tables(item).ok_or_else(|| expected("[[sonar]], and below it port = 4"))?;
                self.sonars = tables.into_iter().map(sonar).collect::<Result<_, _>>()?;
            }
            _ => {
                let quantity = QUANTITIES.iter().find(|quantity| quantity.0 == key);
                let Quantity(_, unit, range, field) = quantity.ok_or_else(|| unknown_key(key))?;
                *field(self) = number(key, item, unit, *range)?;
            }
        }
        Ok(())
    }
}

/// `[[key]]`, `[key]`, or the same written in one line.
fn tables(item: &Item) -> Option<Vec<&dyn TableLike>> {
    match (item.as_array_of_tables(), item.as_array()) {
        (Some(tables), _) => Some(tables.iter().map(|table| table as _).collect()),
        (_, Some(values)) => {
            values.iter().map(|value| Some(value.as_inline_table()? as _)).collect()
        }
        _ => Some(vec![item.as_table_like()?]),
    }
}

fn sonar(table: &dyn TableLike) -> Result<Sonar, InputError> {
    let (mut sonar, mut given) = (Sonar::new(0, 0.0, 0.0, 0.0), Vec::new());
    for (key, item) in table.iter().map(|(key, item)| (canonical(key), item)) {
        match key.as_str() {
            _ if given.contains(&key) => {
                return Err(InputError::new(
                    format!("a sonar's `{key}` is given twice"),
                    "remove one",
                ));
            }
            "port" => sonar.port = whole(item).and_then(|port| port.try_into().ok()).unwrap_or(0),
            "x" => sonar.x = number("x", item, "mm", [-1e4, 1e4])?,
            "y" => sonar.y = number("y", item, "mm", [-1e4, 1e4])?,
            "facing" => sonar.facing = number("facing", item, "deg", [-360.0, 360.0])?,
            _ => {
                let help = format!(
                    "a sonar has {}; the robot's own keys go above the first [[sonar]]",
                    SONAR_KEYS.join(", ")
                );
                return Err(InputError::new(
                    format!("a sonar has no key {:?}", excerpt(&key)),
                    help,
                ));
            }
        }
        given.push(key);
    }
    if sonar.port == 0 {
        return Err(InputError::new(
            "a sonar has no `port`",
            "write port = 1, 2, 3 or 4 below [[sonar]]",
        ));
    }
    Ok(sonar)
}

/// A key as the documentation spells it.
pub(super) fn canonical(key: &str) -> String {
    key.trim().to_lowercase().replace(['-', ' '], "_")
}

pub(super) fn parse_toml(text: &str) -> Result<Document<String>, InputError> {
    // Text pasted from a page has no-break spaces; two plain ones keep every offset.
    Document::parse(text.replace('\u{a0}', "  ")).map_err(|error| {
        let help = "write one `key = value` a line, with a decimal point in numbers, quotes round \
                    text, and true or false in lower case: track = 112.5, left_motor = \"B\"";
        let cause = error.message().trim().replace('\n', "; ");
        InputError::new(format!("this is not valid TOML: {cause}"), help)
            .at_offset(text, error.span().map_or(0, |span| span.start))
    })
}

/// An integer, in quotes or not.
fn whole(item: &Item) -> Option<i64> {
    item.as_integer().or_else(|| item.as_str()?.trim().parse().ok())
}

fn bad_bumper() -> InputError {
    InputError::new("`bumper` is not a sensor port", "write 1, 2, 3 or 4, or leave it out")
}

fn unknown_key(key: &str) -> InputError {
    let known = || OTHER_KEYS.into_iter().chain(QUANTITIES.iter().map(|quantity| quantity.0));
    let help = match closest(key, known()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("the keys are {}", known().collect::<Vec<_>>().join(", ")),
    };
    InputError::new(format!("unknown key {:?}", excerpt(key)), help)
}

/// A number in `unit`, or a string that names its own: `"11.2 cm"`.
fn number(key: &str, item: &Item, unit: &str, range: [f64; 2]) -> Result<f64, InputError> {
    let value = match item.as_str() {
        Some(text) => {
            from_text(text, unit).map_err(|error| error.after(format!("in `{key}`, ")))?
        }
        None => item.as_float().or(item.as_integer().map(|whole| whole as f64)),
    };
    let value = value.ok_or_else(|| {
        InputError::new(format!("`{key}` is not a number"), format!("write a number of {unit}"))
    })?;
    in_range(key, value, unit, range)
}

/// A length is read as a flag's would be. In "25 cm/s" only that part may differ from `unit`.
fn from_text(text: &str, unit: &str) -> Result<Option<f64>, InputError> {
    let text = text.trim().to_lowercase();
    match unit.strip_prefix("mm").and_then(|per_time| text.strip_suffix(per_time)) {
        Some(length) => signed_length(length, Some(Units::Mm)).map(Some),
        None => Ok(text.strip_suffix(unit).unwrap_or(&text).trim().parse().ok()),
    }
}

fn in_range(key: &str, value: f64, unit: &str, [least, most]: [f64; 2]) -> Result<f64, InputError> {
    if (least..=most).contains(&value) {
        return Ok(value);
    }
    let fault = if value.is_finite() { "out of range" } else { "not a finite number" };
    let other_units = match unit == "mm" && value > 0.0 && value < least {
        true => format!("; for centimetres or inches, name the unit in quotes: \"{value} in\""),
        false => String::new(),
    };
    Err(InputError::new(
        format!("`{key}` is {value:?}, which is {fault}"),
        format!("give it in {unit}, from {least} to {most}{other_units}"),
    ))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::robot::MotorPort;

    #[test]
    fn presets_load_by_name() {
        for (name, _) in Robot::presets() {
            Robot::load(name.to_uppercase()).unwrap();
        }
        assert_eq!(Robot::load("tribot").unwrap(), Robot::default());
        assert!(Robot::load("tribbot").unwrap_err().help().contains("tribot"));
    }

    #[test]
    fn reads_keys_and_units_as_people_type_them() {
        let text = "\u{feff}Left_Wheel_Diameter = 55.5\r\nWHEEL_DIAMETER = 43\r\n\
                    track = \"12 CM\"\r\nspeed = \"0.2m/s\"\r\nleft-motor = 'a'\r\nbumper\u{a0}= '4'\r\n";
        let expected = Robot {
            left_wheel_diameter: 55.5,
            right_wheel_diameter: 43.0,
            track: 120.0,
            speed: 200.0,
            left_motor: MotorPort::A,
            bumper: Some(4),
            ..Robot::default()
        };
        assert_eq!(Robot::parse(text).unwrap(), expected);
    }

    #[test]
    fn reads_sensors_and_lets_an_error_override_its_floor() {
        let text = "slip = 0.3\nfloor = 'Carpet'\nbar_ahead = '-9 cm'\nbar_width = 120\n\
                    [[sonar]]\nport = 4\nY = '-5cm'\nfacing = -90\n[[sonar]]\nport = 3";
        let robot = Robot::parse(text).unwrap();
        assert_eq!(robot.errors, RobotErrors { slip: 0.3, ..RobotErrors::CARPET });
        assert_eq!(robot.bar, Some(Bar::new(-90.0, 120.0)));
        assert_eq!(robot.sonars, [Sonar::new(4, 0.0, -50.0, -90.0), Sonar::new(3, 0.0, 0.0, 0.0)]);
    }

    #[test]
    fn one_motor_may_be_reversed_and_small_sizes_bring_a_warning() {
        let robot =
            Robot::parse("left_reversed = false\nreversed = true\ngear_ratio = 0.6").unwrap();
        assert_eq!((robot.reversals(), robot.gear_ratio), ([false, true], 0.6));
        let warning = |text| Robot::parse(text).unwrap().units_warning();
        assert!(
            warning("wheel_diameter = 5.6\ntrack = 11.2").unwrap().contains("`track` is 11.2 mm")
        );
        assert!(warning("radius = 4.5").is_some());
        assert_eq!(warning("radius = 0\ntrack = '4.4 in'\nwheel_diameter = 24"), None);
    }

    #[test]
    fn refusals_name_the_line_and_the_remedy() {
        for (text, line, words) in [
            ("track = 100\nwheel_diamter = 5", Some(2), "`wheel_diameter`?"),
            ("wings = 2\nversion = 2", Some(2), "newer"),
            ("track = nan", Some(1), "finite"),
            ("track = 0", Some(1), "out of range"),
            ("track = 4.4", Some(1), "4.4 in"),
            ("gear_ratio = -1", Some(1), "out of range"),
            ("track = \"5 kg\"", Some(1), "unknown unit"),
            ("\ntrack = 112,5", Some(2), "decimal point"),
            ("track = 100\nTRACK = 120", Some(2), "twice"),
            ("track = 100\nleft_motor = \"C\"", Some(2), "both wheels"),
            ("bumper = 5", Some(1), "1, 2, 3 or 4"),
            ("track = ", Some(1), "TOML"),
            ("floor = 'lino'", Some(1), "carpet"),
            ("\nbar_ahead = 90", Some(2), "bar_width"),
            ("bar_ahead = 100\nbar_width = 120", Some(2), "radius = 117"),
            ("[[sonar]]\nx = 5", Some(1), "no `port`"),
            ("[[sonar]]\nport = 4\ntrack = 120", Some(1), "above the first"),
            ("bumper = 1\n[[sonar]]\nport = 1", Some(2), "its own port"),
            ("[sonar]\nport = 4\ny = 500", Some(1), "outside"),
            ("sonar = [{port = 1}, {port = 2}, {port = 3}]", Some(1), "at most 2"),
            ("sonar = 4", Some(1), "[[sonar]]"),
            ("[robot]\ntrack = 100", Some(1), "unknown key"),
            (" \n", None, "empty"),
        ] {
            let error = Robot::parse(text).unwrap_err();
            assert_eq!(error.line(), line, "{text}");
            assert!(format!("{error} {}", error.help()).contains(words), "{text}: {error}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn any_text_gives_a_usable_robot_or_an_error(
            text in "((track|speed|bumper|wheel_diameter) = \"?[-0-9.e]{1,4}(cm|inf|\\PC)?\"?\n){1,2}",
        ) {
            if let Ok(robot) = Robot::parse(&text) {
                prop_assert!(robot.drive_seconds(100.0).is_finite() && robot.turn_seconds(9.0) > 0.0);
            }
        }
    }
}
