//! The flags that give the emulated robot a floor, a room, a body and sensors.

use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::json;

use super::map::ReaderArgs;
use super::values::{millimetres_within, numbers, port, sonar, within};
use crate::cli::report::Report;
use crate::emulator::{Contact, Emulator, WorldConfig};
use crate::file::InputError;
use crate::formats::Reading;
use crate::geometry::Polygon;
use crate::map::{Map, Units};
use crate::robot::{Bar, Robot, RobotErrors, Sonar};
use crate::world::{Acoustics, Footprint, Part, Surface};

/// With any of these, or a profile that has a sonar or a bar, the robot stands in the command's map.
#[derive(clap::Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "Emulated world (lengths in mm)")]
pub(in crate::cli) struct WorldArgs {
    /// The floor, on which the wheels slip [default: ideal]
    #[arg(long, value_enum)]
    surface: Option<Floor>,
    /// Multiply the floor's errors by this
    #[arg(long, value_name = "FACTOR", value_parser = within(0.0, 20.0), requires = "surface", hide_short_help = true)]
    slipping: Option<f64>,
    /// Standard deviations of where the robot is put down, and of its heading
    #[arg(long, value_name = "MM,DEG", value_parser = misplacement)]
    misplaced: Option<[f64; 2]>,
    /// The true room: any map, such as WKT of the free space [default: the command's map]
    #[arg(long, value_name = "FILE")]
    room: Option<PathBuf>,
    /// Something that the map does not show, as a WKT POLYGON (repeatable)
    #[arg(long, value_name = "WKT", value_parser = region)]
    obstacle: Vec<Region>,
    /// Walls within this WKT POLYGON swallow sound, as a sofa does (repeatable)
    #[arg(long, value_name = "WKT", value_parser = region, hide_short_help = true)]
    soft: Vec<Region>,
    /// True radius of the body
    #[arg(long, value_name = "MM", value_parser = millimetres_within(20.0, 1e4), hide_short_help = true)]
    radius_mm: Option<f64>,
    /// The true bar, which presses a touch sensor
    #[arg(long, value_name = "PORT,AHEAD,WIDTH", value_parser = bumper, hide_short_help = true)]
    bumper: Option<(u8, Bar)>,
    /// A true sonar, in place of the profile's (repeatable)
    #[arg(long, value_name = "PORT,X,Y,DEG", value_parser = sonar, hide_short_help = true)]
    sonar: Vec<Sonar>,
    /// Multiply the sonar's noise and its wild readings by this
    #[arg(long, value_name = "FACTOR", value_parser = within(0.0, 20.0), hide_short_help = true)]
    sonar_noise: Option<f64>,
    /// Degrees that the sonar's beam spreads to each side [default: 15]
    #[arg(long, value_name = "DEG", value_parser = within(1.0, 45.0), hide_short_help = true)]
    sonar_beam: Option<f64>,
}

#[derive(ValueEnum, Debug, Clone, Copy, PartialEq, Eq)]
enum Floor {
    Ideal,
    Hard,
    Carpet,
}

#[derive(Debug, Clone, PartialEq)]
struct Region(Vec<Polygon>);

fn polygons(regions: &[Region]) -> Vec<Polygon> {
    regions.iter().flat_map(|region| region.0.clone()).collect()
}

impl WorldArgs {
    pub fn surface(&self) -> Surface {
        let errors = match self.surface {
            None | Some(Floor::Ideal) => return Surface::default(),
            Some(Floor::Hard) => RobotErrors::HARD_FLOOR,
            Some(Floor::Carpet) => RobotErrors::CARPET,
        };
        Surface::of(errors).times(self.slipping.unwrap_or(1.0))
    }

    pub fn world(&self, robot: &Robot, map: Option<&Map>) -> Result<WorldConfig, InputError> {
        let (own, usual) = (WorldConfig::of(robot), Acoustics::default());
        let in_world = *self != Self::default() || robot.can_fix_position();
        let true_room =
            self.room.as_ref().map(|file| ReaderArgs::default().read(file)).transpose()?;
        let world = WorldConfig {
            map: true_room.map(Reading::logged).or_else(|| map.filter(|_| in_world).cloned()),
            obstacles: polygons(&self.obstacle),
            soft: polygons(&self.soft),
            outline: Footprint {
                radius: self.radius_mm.unwrap_or(own.outline.radius),
                bar: self.bumper.map(|(_, bar)| bar).or(robot.bar),
            },
            bumper: self.bumper.map(|(port, _)| port).or(robot.bumper),
            sonars: if self.sonar.is_empty() { own.sonars } else { self.sonar.clone() },
            acoustics: Acoustics {
                echoes: usual.echoes,
                half_beam_deg: self.sonar_beam.unwrap_or(usual.half_beam_deg),
                noise: self.sonar_noise.unwrap_or(usual.noise),
            },
            misplaced: self.misplaced.unwrap_or_default(),
        };
        let ports: Vec<u8> =
            world.sonars.iter().map(|sonar| sonar.port).chain(world.bumper).collect();
        if let Some(index) = (0..ports.len()).find(|&index| ports[..index].contains(&ports[index]))
        {
            let cause = format!("two emulated sensors are on port {}", ports[index]);
            return Err(InputError::new(cause, "give --sonar and --bumper a port each"));
        }
        Ok(world)
    }

    /// Adds what the robot touched, if it stood in a room.
    pub fn with_contacts(&self, report: Report, emulator: &Emulator, units: Units) -> Report {
        let Some(contacts) = emulator.contacts() else { return report.with("contacts", [(); 0]) };
        let (obstacles, mm) = (polygons(&self.obstacle), units.millimetres());
        let described = |&Contact { seconds, pose, part, at, speed }: &Contact| {
            let is_unmapped = obstacles
                .iter()
                .flat_map(Polygon::edges)
                .any(|edge| edge.distance_to_point(at) < 1.0);
            let with = if is_unmapped { "obstacle" } else { "room" };
            json!({"t": seconds, "x": pose.x / mm, "y": pose.y / mm, "heading_deg": pose.heading, "part": part, "with": with, "speed": speed})
        };
        let [body, bar] = [Part::Body, Part::Bumper]
            .map(|part| contacts.iter().filter(|contact| contact.part == part).count());
        let line = match (body, bar) {
            (0, 0) => "contacts     none".to_owned(),
            _ => format!("contacts     {body} with the body, {bar} with the bar"),
        };
        report.and_line(line).with("contacts", contacts.iter().map(described).collect::<Vec<_>>())
    }
}

fn region(text: &str) -> Result<Region, String> {
    Map::from_wkt(text).map(|map| Region(map.floor)).map_err(|error| error.to_string())
}

fn misplacement(text: &str) -> Result<[f64; 2], String> {
    numbers(text, "MM,DEG", [[0.0, 1e4], [0.0, 180.0]])
}

fn bumper(text: &str) -> Result<(u8, Bar), String> {
    let [number, ahead, width] =
        numbers(text, "PORT,AHEAD,WIDTH", [[1.0, 4.0], [-1e4, 1e4], [10.0, 1e4]])?;
    within(20.0, 1e4)(&ahead.abs().to_string())?;
    Ok((port(number)?, Bar::new(ahead, width)))
}
