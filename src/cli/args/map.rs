//! The arguments of every command that takes a map.

use std::path::{Path, PathBuf};

use clap::Args;

use super::values::is_wkt;
use crate::app::{ImportSuggestion, Room, as_flag, chosen_reading, import_suggestions_of_file};
use crate::file::{InputError, InputErrorKind, closest};
use crate::formats::{EXAMPLES, Format, Guess, Opening, ReadOptions, Reading};
use crate::geometry::Point;
use crate::map::{Length, Location, Map, Units};

#[derive(Args, Debug, Clone)]
pub(in crate::cli) struct MapArgs {
    /// A map file (JSON, SVG, PDF, DXF, GeoJSON, Sweet Home 3D, WKT, ROS, Valetudo, an image, .map, .pol), or a built-in room:
    /// table-top, living-room, classroom, flat, slalom, maze, fll
    #[arg(value_name = "MAP")]
    pub map: PathBuf,
    #[command(flatten)]
    pub reader: ReaderArgs,
}

/// The flags alone, for a command whose map is optional.
#[derive(Args, Debug, Clone, Default)]
pub(in crate::cli) struct ReaderArgs {
    /// The units of a map that does not say: mm, cm, m, in or ft
    #[arg(long, value_name = "UNIT", help_heading = "Map")]
    units: Option<Units>,
    /// The scale of a drawing: 50 or 1:50
    #[arg(long, value_name = "N", value_parser = scale, help_heading = "Map")]
    scale: Option<f64>,
    /// The size of one pixel of an image, such as 5mm
    #[arg(long, value_name = "LEN", help_heading = "Map")]
    resolution: Option<Length>,
    /// Read only this layer, id, label or type; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Map")]
    only: Vec<String>,
    /// Leave out this layer, id, label, type or colour; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Map")]
    ignore: Vec<String>,
    /// Take this layer, id, label, type or colour as the floor; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Map")]
    floor: Vec<String>,
    /// The storey to read from GeoJSON or Sweet Home 3D
    #[arg(long, value_name = "LEVEL", allow_negative_numbers = true, help_heading = "Map")]
    level: Option<String>,
    /// The page of a PDF [default: 1]
    #[arg(long, value_name = "N", help_heading = "Map")]
    page: Option<usize>,
    /// The thickness of lines that have no width of their own [default: 1mm]
    #[arg(long, value_name = "LEN", help_heading = "Map")]
    wall_thickness: Option<Length>,
    /// Drop obstacles of up to this many pixels from an image or a ROS map
    #[arg(long, value_name = "PIXELS", help_heading = "Map")]
    specks: Option<usize>,
    /// In an image, what is darker than this is solid, and all else is free [default: its colours decide]
    #[arg(long, value_name = "0..255", value_parser = threshold, help_heading = "Map")]
    threshold: Option<u8>,
    /// The image has light walls on a dark ground
    #[arg(long, help_heading = "Map")]
    invert: bool,
    /// Open a door by hand: clear a round patch, 0.9 m wide unless given; may be repeated
    #[arg(long, value_name = "X,Y[,WIDTH]", allow_hyphen_values = true, help_heading = "Map")]
    open: Vec<Opening>,
    /// Do not make this guess about a drawing; may be repeated
    #[arg(
        long,
        value_name = "KIND",
        value_enum,
        value_delimiter = ',',
        hide_short_help = true,
        help_heading = "Map"
    )]
    no_guess: Vec<Guess>,
    #[arg(skip)]
    known_floor: Vec<Location>,
}

/// The points of a route, for a command that plans none but reads a drawing as if it did.
#[derive(Args, Debug, Clone)]
pub(in crate::cli) struct PointArgs {
    /// A point of the floor, which helps to understand a drawing as `plan` would
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, help_heading = "Map")]
    from: Option<Location>,
    /// Another, that the robot can drive to from there; may be repeated
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, help_heading = "Map")]
    to: Vec<Location>,
}

impl PointArgs {
    pub fn all(&self) -> impl Iterator<Item = &Location> {
        self.from.iter().chain(&self.to)
    }
}

fn scale(text: &str) -> Result<f64, &'static str> {
    let (drawn, real) = text.split_once(':').unwrap_or(("1", text));
    let positive =
        |part: &str| part.trim().parse().ok().filter(|n: &f64| n.is_normal() && *n > 0.0);
    let ratio = positive(real).zip(positive(drawn)).map(|(real, drawn)| real / drawn);
    ratio.ok_or("give a number above 0, such as 50 or 1:50")
}

fn threshold(text: &str) -> Result<u8, &'static str> {
    let percent = |number: &str| {
        number
            .parse()
            .ok()
            .filter(|n: &f64| (0.0..=100.0).contains(n))
            .map(|n| (n * 2.55).round() as u8)
    };
    text.strip_suffix('%')
        .map_or(text.parse().ok(), percent)
        .ok_or("give a brightness from 0 to 255, or a share such as 60%")
}

impl MapArgs {
    /// Flags with which a trip through `stops` has a route, though in `room` it has none.
    pub fn import_suggestions(&self, room: &Room, stops: &[Point]) -> Vec<ImportSuggestion> {
        let mut found = import_suggestions_of_file(room, stops, &self.reader.options(), &self.map);
        found.retain(|suggestion| !suggestion.flags.is_empty());
        found
    }

    /// The same map, to be read for a route through `points`.
    pub fn through<'a>(&self, points: impl IntoIterator<Item = &'a Location>) -> Self {
        let mut args = self.clone();
        args.reader.known_floor = points.into_iter().cloned().collect();
        args
    }

    /// The reading that suits the route's points, and the room that `furnish` makes of its map.
    pub fn read_into(
        &self,
        furnish: impl Fn(&Map) -> Result<Room, InputError>,
    ) -> Result<(Reading, Result<Room, InputError>), InputError> {
        let again = |options: &ReadOptions| Reading::again_from_file(&self.map, options);
        let (reading, room) =
            chosen_reading(self.reader.read(&self.map)?, &self.reader.options(), &again, furnish);
        Ok((reading.worded(as_flag), room))
    }

    /// Reads the map and logs what its reader has to say.
    pub fn load(&self) -> Result<Map, InputError> {
        self.reader.read(&self.map).map(Reading::logged)
    }

    /// Only a JSON map may be written over, and only as JSON: anything else would lose something.
    pub fn check_replaceable(&self, output: &Path) -> Result<(), InputError> {
        let is_input =
            output.canonicalize().is_ok_and(|file| self.map.canonicalize().ok() == Some(file));
        if is_input && (is_wkt(output) || self.reader.read(&self.map)?.format != Format::Json) {
            let cause = "the result would replace the file that it is made from";
            return Err(InputError::new(cause, "give it another name").in_file(output));
        }
        Ok(())
    }
}

impl ReaderArgs {
    pub fn options(&self) -> ReadOptions {
        let own = self.clone();
        ReadOptions {
            units: own.units,
            scale: own.scale,
            resolution: own.resolution,
            only: own.only,
            ignore: own.ignore,
            floor: own.floor,
            level: own.level,
            page: own.page,
            wall_thickness: own.wall_thickness,
            specks: own.specks.unwrap_or(0),
            threshold: own.threshold,
            invert: own.invert,
            open: own.open,
            no_guess: own.no_guess,
            known_floor: own.known_floor,
            trusts_ground: false,
        }
    }

    /// Reads the file at `path`, or failing that the built-in room of that name. Its notes name flags.
    pub fn read(&self, path: &Path) -> Result<Reading, InputError> {
        Ok(self.read_file_or_example(path)?.worded(as_flag))
    }

    fn read_file_or_example(&self, path: &Path) -> Result<Reading, InputError> {
        let name = path.to_string_lossy();
        let example = EXAMPLES.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name));
        let with_txt = PathBuf::from(format!("{name}.txt"));
        match example {
            Some((_, json)) if !path.is_file() => {
                Reading::from_bytes(path, json.as_bytes(), &self.options(), &|_| Ok(Vec::new()))
            }
            _ if path.try_exists().unwrap_or(true) => Reading::from_file(path, &self.options()),
            _ => {
                let rooms: Vec<&str> = EXAMPLES.iter().map(|(known, _)| *known).collect();
                let help = match closest(&name, rooms.iter().copied()) {
                    _ if with_txt.is_file() => format!("did you mean {}?", with_txt.display()),
                    Some(meant) => format!("did you mean the built-in room {meant}?"),
                    None => format!("give a map file, or a built-in room: {}", rooms.join(", ")),
                };
                Err(InputError::new("there is no such file", help)
                    .of_kind(InputErrorKind::Io)
                    .in_file(path))
            }
        }
    }
}
