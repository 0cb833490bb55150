//! Writing a profile: a whole new one, or only what has changed into one that a person keeps.

use toml_edit::{DocumentMut, Item, Value};

use super::Robot;
#[cfg(any(feature = "link", feature = "emulator"))]
use super::RobotErrors;
use super::profile::{canonical, parse_toml};
use crate::file::InputError;

/// A key with its value, if the robot has one.
pub(crate) type Entry = (&'static str, Option<Value>);

impl Robot {
    /// What calibrating finds.
    pub(crate) fn measured_entries(&self) -> Vec<Entry> {
        vec![
            ("left_wheel_diameter", Some(self.left_wheel_diameter.into())),
            ("right_wheel_diameter", Some(self.right_wheel_diameter.into())),
            ("track", Some(self.track.into())),
            ("left_motor", Some(self.wheel_ports()[0].to_string().into())),
            ("right_motor", Some(self.wheel_ports()[1].to_string().into())),
            ("reversed", Some(self.reversed.into())),
            ("left_reversed", self.left_reversed.map(Value::from)),
            ("right_reversed", self.right_reversed.map(Value::from)),
        ]
    }

    /// The profile `text` with this robot's sizes and wiring, and all else as it was.
    ///
    /// # Errors
    /// If `text` is no valid profile.
    pub fn written_into(&self, text: &str) -> Result<String, InputError> {
        let (old, mut document) = (Self::parse(text)?, parse_toml(text)?.into_mut());
        update(&mut document, self.measured_entries(), old.measured_entries());
        Ok(document.to_string())
    }
}

#[cfg(any(feature = "link", feature = "emulator"))]
impl Robot {
    pub(crate) fn floor(&self) -> &'static str {
        if self.errors.drift >= RobotErrors::CARPET.drift { "carpet" } else { "hard" }
    }

    /// What its builder says.
    fn described_entries(&self) -> Vec<Entry> {
        vec![
            ("gear_ratio", Some(self.gear_ratio.into())),
            ("radius", Some(self.radius.into())),
            ("floor", Some(self.floor().into())),
            ("bumper", self.bumper.map(|port| i64::from(port).into())),
            ("bar_ahead", self.bar.map(|bar| bar.ahead.into())),
            ("bar_width", self.bar.map(|bar| bar.width.into())),
        ]
    }

    /// As [`Self::written_into`], with its body, floor and sensors too.
    #[cfg(feature = "cli")]
    pub(crate) fn described_into(&self, text: &str) -> Result<String, InputError> {
        let (old, mut document) =
            (Self::parse(text)?, parse_toml(&self.written_into(text)?)?.into_mut());
        update(&mut document, self.described_entries(), old.described_entries());
        let clutter = |robot: &Self| vec![("clutter", Some(robot.errors.clutter.into()))];
        update(&mut document, clutter(self), clutter(&old));
        if self.sonars == old.sonars {
            return Ok(document.to_string());
        }
        document.retain(|key, _| canonical(key) != "sonar");
        Ok(format!("{document}{}", self.sonar_tables()))
    }

    /// A whole profile, with the errors of its floor. What the robot lacks is there as a comment.
    #[cfg(feature = "cli")]
    pub(crate) fn to_profile(&self) -> String {
        let speeds = [
            ("margin", self.margin),
            ("speed", self.speed),
            ("turn_speed", self.turn_speed),
            ("acceleration", self.acceleration),
        ];
        let entries = [
            self.measured_entries(),
            self.described_entries(),
            speeds.map(|(key, value)| (key, Some(value.into()))).to_vec(),
        ];
        let mut text =
            "# A robot profile for nxtpath. Lengths are in mm.\nversion = 1\n".to_owned();
        for (key, value) in entries.concat() {
            let (example, meaning) = comment(key);
            let line = value
                .map_or_else(|| format!("# {key} = {example}"), |value| format!("{key} = {value}"));
            text += &format!("{line:<32}# {meaning}\n");
        }
        text + &match self.sonars.is_empty() {
            true => "\n# [[sonar]]                     # an ultrasonic sensor, with its port, x, y and facing\n".to_owned(),
            false => self.sonar_tables(),
        }
    }

    /// A profile that states every key, so that no later release's defaults can change its meaning.
    pub(crate) fn to_exact_profile(&self) -> String {
        let errors = self.errors;
        let numbers = [
            ("margin", self.margin),
            ("speed", self.speed),
            ("turn_speed", self.turn_speed),
            ("acceleration", self.acceleration),
            ("wheel_error", errors.wheel_error),
            ("track_error", errors.track_error),
            ("slip", errors.slip),
            ("start_error", errors.start_error),
            ("heading_error", errors.heading_error),
            ("drift", errors.drift),
            ("map_error", errors.map_error),
            ("clutter", errors.clutter),
        ];
        let numbers = numbers.map(|(key, value)| (key, Some(value.into())));
        let mut text = "version = 1\n".to_owned();
        for (key, value) in
            [self.measured_entries(), self.described_entries(), numbers.to_vec()].concat()
        {
            if let Some(value) = value {
                text += &format!("{key} = {value}\n");
            }
        }
        text + &self.sonar_tables()
    }

    fn sonar_tables(&self) -> String {
        let table = |sonar: &super::Sonar| {
            format!(
                "\n[[sonar]]\nport = {}\nx = {:<28}# ahead of the axle\ny = {:<28}# to the left\nfacing = {:<23}# degrees to the left\n",
                sonar.port, sonar.x, sonar.y, sonar.facing
            )
        };
        self.sonars.iter().map(table).collect()
    }
}

/// An example for a key that may be absent, and what the key means.
#[cfg(feature = "cli")]
fn comment(key: &str) -> (&'static str, &'static str) {
    match key {
        "left_wheel_diameter" | "right_wheel_diameter" => {
            ("", "as it rolls; `nxtpath calibrate` finds it")
        }
        "track" => ("", "between the middles of the tyres"),
        "left_motor" | "right_motor" => ("", "its port"),
        "reversed" => ("", "the motors run backwards to go forwards"),
        "left_reversed" | "right_reversed" => ("true", "the same for one motor"),
        "gear_ratio" => ("", "turns of a wheel for one turn of its motor"),
        "radius" => ("", "from the middle of the axle to the farthest part"),
        "floor" => ("", "hard or carpet"),
        "bumper" => ("1", "the port of a touch sensor"),
        "bar_ahead" => ("90", "from the axle to a flat bar; negative at the back"),
        "bar_width" => ("120", "from end to end of that bar"),
        "margin" => ("", "kept clear beyond the radius"),
        "speed" => ("", "mm a second"),
        "turn_speed" => ("", "degrees a second"),
        _ => ("", "mm/s2; lower it if the wheels slip"),
    }
}

/// Changes the values that differ, and keeps each key's spelling and comments.
fn update(document: &mut DocumentMut, new: Vec<Entry>, old: Vec<Entry>) {
    let text = |value: &Option<Value>| value.as_ref().map(Value::to_string);
    for ((key, value), _) in
        new.into_iter().zip(old).filter(|(new, old)| text(&new.1) != text(&old.1))
    {
        let Some(mut value) = value else {
            document.retain(|spelt, _| canonical(spelt) != key);
            continue;
        };
        let existing = document.iter_mut().find(|(spelt, _)| canonical(spelt) == key);
        if let Some(slot) = existing.and_then(|(_, item)| item.as_value_mut()) {
            *value.decor_mut() = slot.decor().clone();
            *slot = value;
        } else {
            document.insert(key, Item::Value(value));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::robot::MotorPort;

    #[test]
    #[cfg(feature = "cli")]
    fn any_robot_is_written_whole_or_into_any_profile() {
        let odd = "gear_ratio = 0.6\nleft_reversed = true\nfloor = 'carpet'\nsonar = [{port = 1}, {port = 2, y = 9}]";
        let texts: Vec<&str> =
            Robot::presets().iter().map(|preset| preset.1).chain([odd]).collect();
        for robot in texts.iter().map(|text| Robot::parse(text).unwrap()) {
            assert_eq!(Robot::parse(&robot.to_profile()).unwrap(), robot);
            for text in &texts {
                let Robot { speed, turn_speed, .. } = Robot::parse(text).unwrap();
                let written = Robot::parse(&robot.described_into(text).unwrap()).unwrap();
                assert_eq!(written, Robot { speed, turn_speed, ..robot.clone() });
            }
        }
    }

    #[test]
    fn an_exact_profile_keeps_errors_that_are_not_its_floors() {
        let mut robot = Robot::parse(Robot::preset("scout").unwrap()).unwrap();
        (robot.errors.slip, robot.errors.clutter, robot.errors.map_error) = (0.31, 2.0, 7.5);
        assert_eq!(Robot::parse(&robot.to_exact_profile()), Ok(robot));
    }

    #[test]
    fn the_profile_keeps_its_comments_and_its_spelling() {
        let text =
            "# Bob\nwheel_diameter = 56 # on the tyre\n\n# by eye\nTRACK = 112   # mm\n# end\n";
        let robot = Robot {
            left_wheel_diameter: 55.75,
            track: 115.5,
            left_motor: MotorPort::A,
            ..Robot::default()
        };
        let written = robot.written_into(text).unwrap();
        let expected = "# Bob\nwheel_diameter = 56 # on the tyre\n\n# by eye\nTRACK = 115.5   # mm\n\
                        left_wheel_diameter = 55.75\nleft_motor = \"A\"\n# end\n";
        assert_eq!(written, expected);
        assert_eq!(Robot::parse(&written).unwrap(), robot);
    }
}
