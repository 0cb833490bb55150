//! The flags that give the emulated robot a floor, a room, a body and sensors.

use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::json;

use super::map::ReaderArgs;
use super::values::{millimetres_within, motor_port, numbers, port, sonar, within};
use crate::cli::report::Report;
use crate::emulator::{ChassisConfig, Contact, Emulator, MAX_CLUTTER, Turret, WorldConfig};
use crate::file::InputError;
use crate::formats::Reading;
use crate::geometry::{Point, Polygon};
use crate::map::{Map, Units};
use crate::robot::{Bar, Robot, RobotErrors, Sonar};
use crate::world::{Acoustics, Echoes, Footprint, Outline, Part, Surface, Things};

/// A turret's ratio is at least this far from 0.
const MIN_TURRET_RATIO: f64 = 0.01;
/// Limits on a body's outline. Each corner costs time at every step beside a wall.
const MAX_OUTLINE_MM: f64 = 1e4;
const MAX_OUTLINE_CORNERS: usize = 100;

/// With any of these, or a profile that has a sonar or a bar, the robot stands in the command's map.
#[derive(clap::Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "Emulated world (lengths in mm)")]
pub(in crate::cli) struct WorldArgs {
    /// As in a home: --echoes real --caster --battery-ohms 1.5, unless those say otherwise
    #[arg(long)]
    home: bool,
    /// Add skirting, radiators, chairs, bins and shoes clear of the route; FACTOR times as many
    #[arg(long, value_name = "FACTOR", value_parser = within(0.0, MAX_CLUTTER), num_args = 0..=1,
          default_missing_value = "1")]
    lived_in: Option<f64>,
    /// How sound comes back [default: simple]
    #[arg(long, value_enum, value_name = "KIND", hide_short_help = true)]
    echoes: Option<EchoKind>,
    /// The third wheel swivels, and kicks the heading after a turn or a reversal
    #[arg(long, hide_short_help = true)]
    caster: bool,
    /// The battery's internal resistance, by which it sags under load [default: 0]
    #[arg(long, value_name = "OHMS", value_parser = within(0.0, 10.0), hide_short_help = true)]
    battery_ohms: Option<f64>,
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
    /// A WKT POLYGON that stops the body but lies below the sonar's beam (repeatable)
    #[arg(long, value_name = "WKT", value_parser = region, hide_short_help = true)]
    low: Vec<Region>,
    /// A WKT POLYGON that echoes, but that the robot passes under (repeatable)
    #[arg(long, value_name = "WKT", value_parser = region, hide_short_help = true)]
    overhang: Vec<Region>,
    /// A WKT POLYGON of carpet with a raised edge; a narrow one is a sill (repeatable)
    #[arg(long, value_name = "WKT", value_parser = region, hide_short_help = true)]
    rug: Vec<Region>,
    /// The true body as a WKT POLYGON, with x ahead of the axle and y to the left
    #[arg(long, value_name = "WKT", value_parser = outline, conflicts_with = "radius_mm",
          hide_short_help = true)]
    outline: Option<Polygon>,
    /// True radius of the body
    #[arg(long, value_name = "MM", value_parser = millimetres_within(20.0, 1e4), hide_short_help = true)]
    radius_mm: Option<f64>,
    /// The true bar, which presses a touch sensor
    #[arg(long, value_name = "PORT,AHEAD,WIDTH", value_parser = bumper, hide_short_help = true)]
    bumper: Option<(u8, Bar)>,
    /// A true sonar, in place of the profile's (repeatable)
    #[arg(long, value_name = "PORT,X,Y,DEG", value_parser = sonar, hide_short_help = true)]
    sonar: Vec<Sonar>,
    /// A motor turns the first sonar: RATIO degrees of the motor for one to the left
    #[arg(long, value_name = "PORT,RATIO", value_parser = turret, hide_short_help = true)]
    turret: Option<Turret>,
    /// Multiply the sonar's noise and its wild readings by this
    #[arg(long, value_name = "FACTOR", value_parser = within(0.0, 20.0), hide_short_help = true)]
    sonar_noise: Option<f64>,
    /// Degrees that the beam of simple echoes spreads to each side [default: 15]
    #[arg(long, value_name = "DEG", value_parser = within(1.0, 45.0), hide_short_help = true)]
    sonar_beam: Option<f64>,
}

#[derive(ValueEnum, Debug, Clone, Copy, PartialEq, Eq)]
enum Floor {
    Ideal,
    Hard,
    Carpet,
}

#[derive(ValueEnum, Debug, Clone, Copy, PartialEq, Eq)]
enum EchoKind {
    /// The nearest thing in a narrow beam
    Simple,
    /// Fitted to recorded scans: a wide beam, and walls that act as mirrors
    Real,
}

#[derive(Debug, Clone, PartialEq)]
struct Region(Vec<Polygon>);

fn polygons(regions: &[Region]) -> Vec<Polygon> {
    regions.iter().flat_map(|region| region.0.clone()).collect()
}

impl WorldArgs {
    /// `chassis` with the floor, the caster and the battery that the flags ask for.
    pub fn applied_to(&self, chassis: ChassisConfig) -> ChassisConfig {
        let usual = if self.home { chassis.at_home() } else { chassis };
        ChassisConfig {
            surface: self.surface(),
            caster: self.caster || usual.caster,
            battery_ohms: self.battery_ohms.unwrap_or(usual.battery_ohms),
            ..usual
        }
    }

    fn acoustics(&self) -> Result<Acoustics, InputError> {
        let by_default = if self.home { EchoKind::Real } else { EchoKind::Simple };
        let usual = match self.echoes.unwrap_or(by_default) {
            EchoKind::Simple => Acoustics::default(),
            EchoKind::Real => Acoustics::real(),
        };
        if usual.echoes == Echoes::Real && self.sonar_beam.is_some() {
            let cause = "--sonar-beam is for simple echoes, and these are real ones";
            return Err(InputError::new(cause, "leave it out, or add --echoes simple"));
        }
        Ok(Acoustics {
            half_beam_deg: self.sonar_beam.unwrap_or(usual.half_beam_deg),
            noise: self.sonar_noise.unwrap_or(usual.noise),
            ..usual
        })
    }

    fn surface(&self) -> Surface {
        let errors = match self.surface {
            None | Some(Floor::Ideal) => return Surface::default(),
            Some(Floor::Hard) => RobotErrors::HARD_FLOOR,
            Some(Floor::Carpet) => RobotErrors::CARPET,
        };
        Surface::of(errors).times(self.slipping.unwrap_or(1.0))
    }

    /// Clutter stays clear of `path`, which is in mm.
    pub fn world(
        &self,
        robot: &Robot,
        map: Option<&Map>,
        path: &[Point],
        seed: u64,
    ) -> Result<WorldConfig, InputError> {
        let own = WorldConfig::of(robot);
        let in_world = *self != Self::default() || robot.can_fix_position();
        let true_room =
            self.room.as_ref().map(|file| ReaderArgs::default().read(file)).transpose()?;
        let mut world = WorldConfig {
            map: true_room.map(Reading::logged).or_else(|| map.filter(|_| in_world).cloned()),
            obstacles: polygons(&self.obstacle),
            things: Things {
                obstacles: Vec::new(),
                low: polygons(&self.low),
                overhangs: polygons(&self.overhang),
                soft: polygons(&self.soft),
                rugs: polygons(&self.rug),
            },
            outline: self.outline.as_ref().map(Outline::new),
            footprint: Footprint {
                radius: self.radius_mm.unwrap_or(own.footprint.radius),
                bar: self.bumper.map(|(_, bar)| bar).or(robot.bar),
            },
            bumper: self.bumper.map(|(port, _)| port).or(robot.bumper),
            sonars: if self.sonar.is_empty() { own.sonars } else { self.sonar.clone() },
            turret: self.turret,
            sonar_mode: own.sonar_mode,
            acoustics: self.acoustics()?,
            misplaced: self.misplaced.unwrap_or_default(),
        };
        let ports: Vec<u8> =
            world.sonars.iter().map(|sonar| sonar.port).chain(world.bumper).collect();
        if let Some(index) = (0..ports.len()).find(|&index| ports[..index].contains(&ports[index]))
        {
            let cause = format!("two emulated sensors are on port {}", ports[index]);
            return Err(InputError::new(cause, "give --sonar and --bumper a port each"));
        }
        if self.turret.is_some() && world.sonars.is_empty() {
            let cause = "the emulated robot has no sonar for --turret to turn";
            return Err(InputError::new(cause, "add --sonar, or choose a robot that has one"));
        }
        if let Some(density) = self.lived_in {
            if world.map.is_none() {
                let cause = "--lived-in puts things along walls, and there is no room";
                return Err(InputError::new(cause, "name a map with --room"));
            }
            world.add_clutter(density, path, seed)?;
        }
        Ok(world)
    }

    /// Adds what the robot touched, if it stood in a room, and how often its pings overlapped.
    pub fn with_contacts(&self, report: Report, emulator: &Emulator, units: Units) -> Report {
        let report =
            report.with("ping_overlaps", emulator.bench().machine.ping_overlaps_ms().len());
        let Some(contacts) = emulator.contacts() else { return report.with("contacts", [(); 0]) };
        let mm = units.millimetres();
        let described = |&Contact { seconds, pose, part, is_mapped, speed }: &Contact| {
            let with = if is_mapped { "room" } else { "obstacle" };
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

fn outline(text: &str) -> Result<Polygon, String> {
    let [polygon]: [Polygon; 1] = region(text)?.0.try_into().map_err(|_| "expected one POLYGON")?;
    let is_small = polygon.points().all(|corner| corner.length() <= MAX_OUTLINE_MM);
    if !is_small || polygon.outline().len() > MAX_OUTLINE_CORNERS {
        return Err(format!(
            "expected at most {MAX_OUTLINE_CORNERS} corners, within {MAX_OUTLINE_MM} mm of the axle"
        ));
    }
    Ok(polygon)
}

fn turret(text: &str) -> Result<Turret, String> {
    let (motor, ratio) = text.split_once(',').ok_or("expected PORT,RATIO")?;
    let (motor, ratio) = (motor_port(motor)?, within(-1e3, 1e3)(ratio)?);
    if ratio.abs() < MIN_TURRET_RATIO {
        return Err(format!("expected a ratio that is at least {MIN_TURRET_RATIO} from 0"));
    }
    Ok(Turret { motor, ratio })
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
