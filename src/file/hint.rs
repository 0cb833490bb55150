//! What a caller could change to get past an error, as data that each front end words in its own way.

use std::fmt;

/// Something that a caller chooses, such as a field of [`ReadOptions`](crate::ReadOptions) or of a
/// [`Trip`](crate::Trip).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// The units of a map that does not state them.
    Units,
    /// The scale of a drawing.
    Scale,
    /// The size of an image's pixel.
    Resolution,
    /// The only layers to read.
    Only,
    /// The layers to leave out.
    Ignore,
    /// The layers that are the floor.
    Floor,
    /// The storey to read.
    Level,
    /// The page of a PDF to read.
    Page,
    /// The thickness of lines that have no width.
    WallThickness,
    /// The size up to which an image's obstacles are dropped.
    Specks,
    /// The brightness below which a pixel is solid.
    Threshold,
    /// Whether an image has light walls on a dark ground.
    Invert,
    /// The doors to open by hand.
    Open,
    /// The guesses that a reader must not make.
    NoGuess,
    /// The distance that paths keep from obstacles.
    Radius,
    /// How far a patrol sees.
    Range,
    /// The algorithm for shortest paths.
    Algorithm,
    /// What a route is best at.
    Objective,
    /// Where a trip starts.
    Start,
    /// Where a trip stops.
    Stops,
    /// Whether a trip ends at its start.
    ComeHome,
    /// The robot's profile.
    Robot,
    /// The clearance that a robot keeps beyond its body.
    Margin,
    /// The robot's sonars.
    Sonar,
    /// The format of an export.
    Format,
    /// Which brick to open.
    Port,
    /// The firmware image of the emulated brick.
    Firmware,
    /// The address that the studio listens on.
    Listen,
}

impl Setting {
    /// A name that does not change between releases, such as `wall-thickness`. The command line's
    /// flag has the same name.
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// Its name, and what a Rust program knows it as.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Units => ("units", "`ReadOptions::units`"),
            Self::Scale => ("scale", "`ReadOptions::scale`"),
            Self::Resolution => ("resolution", "`ReadOptions::resolution`"),
            Self::Only => ("only", "`ReadOptions::only`"),
            Self::Ignore => ("ignore", "`ReadOptions::ignore`"),
            Self::Floor => ("floor", "`ReadOptions::floor`"),
            Self::Level => ("level", "`ReadOptions::level`"),
            Self::Page => ("page", "`ReadOptions::page`"),
            Self::WallThickness => ("wall-thickness", "`ReadOptions::wall_thickness`"),
            Self::Specks => ("specks", "`ReadOptions::specks`"),
            Self::Threshold => ("threshold", "`ReadOptions::threshold`"),
            Self::Invert => ("invert", "`ReadOptions::invert`"),
            Self::Open => ("open", "`ReadOptions::open`"),
            Self::NoGuess => ("no-guess", "`ReadOptions::no_guess`"),
            Self::Radius => ("radius", "the planner's radius"),
            Self::Range => ("range", "`range`"),
            Self::Algorithm => ("algorithm", "`Trip::algorithm`"),
            Self::Objective => ("objective", "`Trip::objective`"),
            Self::Start => ("from", "`Trip::start`"),
            Self::Stops => ("to", "`Trip::stops`"),
            Self::ComeHome => ("return", "`Trip::come_home`"),
            Self::Robot => ("robot", "the `Robot`"),
            Self::Margin => ("margin", "`Robot::margin`"),
            Self::Sonar => ("has-sonar", "`Robot::sonars`"),
            Self::Format => ("format", "the `ExportFormat`"),
            Self::Port => ("port", "the `port` of `Brick::open`"),
            Self::Firmware => ("firmware", "the `firmware` of `Emulator::new`"),
            Self::Listen => ("listen", "the studio's address"),
        }
    }

    /// A hint to give it this value.
    pub(crate) fn set_to(self, value: impl ToString) -> Hint {
        Hint { setting: self, value: Value::Suggested(value.to_string()) }
    }

    /// A hint whose value is the user's to choose. `placeholder` says what kind of value it is.
    pub(crate) fn set_to_any(self, placeholder: &'static str) -> Hint {
        Hint { setting: self, value: Value::Placeholder(placeholder) }
    }
}

/// A setting that an error's words name, with the value that they suggest for it.
///
/// It displays as a Rust program knows the setting.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hint {
    setting: Setting,
    value: Value,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Value {
    Unstated,
    Suggested(String),
    Placeholder(&'static str),
}

impl Hint {
    /// What to change.
    pub fn setting(&self) -> Setting {
        self.setting
    }

    /// The value to try, as a user would type it. With none, the value is the user's to choose.
    pub fn value(&self) -> Option<&str> {
        match &self.value {
            Value::Suggested(value) => Some(value),
            Value::Unstated | Value::Placeholder(_) => None,
        }
    }

    /// What a sentence shows after the setting's name: the value, or words that stand for one.
    pub fn value_in_words(&self) -> Option<&str> {
        match &self.value {
            Value::Suggested(value) => Some(value),
            Value::Placeholder(words) => Some(words),
            Value::Unstated => None,
        }
    }
}

impl From<Setting> for Hint {
    fn from(setting: Setting) -> Self {
        Self { setting, value: Value::Unstated }
    }
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (_, in_rust) = self.setting.names();
        match self.value_in_words() {
            Some(value) => write!(f, "{in_rust} set to {value}"),
            None => f.write_str(in_rust),
        }
    }
}
