//! A route as a file for something else: data for a program, or a program for a robot.

use std::fmt::Write;

use serde_json::json;

use super::{nxc, pybricks, python};
use crate::file::InputError;
use crate::follower::RouteFile;
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::map::{Map, Units};
use crate::motion::{Command, Script};
use crate::robot::Robot;
use crate::trip::Route;

/// What [`Route::export`] can write.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum ExportFormat {
    /// The motion script, which `run` and `simulate` read
    Script,
    /// The path, the commands and the robot
    Json,
    /// One row a command, with the pose after it
    Csv,
    /// A stand-alone NXC program for the NXT
    Nxc,
    /// A Python script that drives an NXT through nxt-python
    NxtPython,
    /// A Pybricks program for EV3 and SPIKE
    Pybricks,
    /// The path, in the coordinates that the map came in
    Geojson,
}

#[cfg(feature = "cli")]
impl ExportFormat {
    pub(crate) const ALL: [Self; 7] = [
        Self::Script,
        Self::Json,
        Self::Csv,
        Self::Nxc,
        Self::NxtPython,
        Self::Pybricks,
        Self::Geojson,
    ];

    /// Its name on the command line, and the extension of its files.
    pub(crate) fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Script => ("script", "txt"),
            Self::Json => ("json", "json"),
            Self::Csv => ("csv", "csv"),
            Self::Nxc => ("nxc", "nxc"),
            Self::NxtPython => ("nxt-python", "py"),
            Self::Pybricks => ("pybricks", "py"),
            Self::Geojson => ("geojson", "geojson"),
        }
    }

    /// Whether the file moves a robot when it is run.
    pub(crate) fn is_program(self) -> bool {
        matches!(self, Self::Nxc | Self::NxtPython | Self::Pybricks)
    }
}

impl Route {
    /// The route as the text of a file, for the map and the robot that it was planned with.
    ///
    /// # Errors
    /// If the format needs units that the map lacks, or the route is too long for a brick.
    pub fn export(
        &self,
        format: ExportFormat,
        map: &Map,
        robot: &Robot,
    ) -> Result<String, InputError> {
        let path = self.path().points();
        if format == ExportFormat::Geojson {
            // A bare path needs no units.
            return Ok(map.route_geojson(path));
        }
        let (units, start, script) = (map.units_for_motion()?, self.start(), self.script()?);
        let notes = self.halts().filter_map(|(halt, span)| {
            let place = map.places.iter().find(|(_, at)| *at == halt.at);
            let name = place.map(|(name, _)| format!(", {}", harmless(name))).unwrap_or_default();
            Some((span.start, format!("Stop {}{name}, at {} {units}", halt.stop? + 1, halt.at)))
        });
        Export { map, units, path, start, script, robot, notes: notes.collect() }.to_text(format)
    }
}

impl Script {
    /// The script as the text of a file, for a robot that starts at 0,0 mm with heading 0.
    ///
    /// # Errors
    /// If the robot cannot do a command, or the script is too long for a brick.
    pub fn export(&self, format: ExportFormat, robot: &Robot) -> Result<String, InputError> {
        robot.check().and(self.check_fixes(robot))?;
        let (map, start) = (&Map { units: Some(Units::Mm), ..Map::default() }, Pose::default());
        let (mut path, mut pose) = (vec![start.position()], start);
        for &command in self.commands() {
            pose = pose.after(command);
            path.push(pose.position());
        }
        let path = crate::path::Path::through(path);
        Export {
            map,
            units: Units::Mm,
            path: path.points(),
            start,
            script: self,
            robot,
            notes: Vec::new(),
        }
        .to_text(format)
    }
}

/// A name that cannot break out of a comment.
fn harmless(name: &str) -> String {
    name.chars()
        .take(40)
        .map(|c| if c.is_alphanumeric() || "-_".contains(c) { c } else { ' ' })
        .collect()
}

struct Export<'a> {
    map: &'a Map,
    units: Units,
    /// In `units`, as is `start`.
    path: &'a [Point],
    start: Pose,
    script: &'a Script,
    robot: &'a Robot,
    /// For each stop, the index of its first command and a comment.
    notes: Vec<(usize, String)>,
}

impl Export<'_> {
    fn to_text(&self, format: ExportFormat) -> Result<String, InputError> {
        let wheels = || RouteFile::new(self.script, self.robot);
        Ok(match format {
            ExportFormat::Script => format!("{}# {}\n", self.script, self.placement()),
            ExportFormat::Json => self.json(),
            ExportFormat::Csv => self.csv(),
            ExportFormat::Nxc => nxc::program(&wheels()?, &self.placement())?,
            ExportFormat::NxtPython => python::nxt_python(&wheels()?, &self.placement()),
            ExportFormat::Pybricks => {
                pybricks::program(self.script, self.robot, &self.placement(), &self.notes)
            }
            ExportFormat::Geojson => self.map.route_geojson(self.path),
        })
    }

    fn placement(&self) -> String {
        let Pose { x, y, heading } = self.start;
        format!("The robot starts at {x},{y} {}, with heading {heading}.", self.units)
    }

    fn json(&self) -> String {
        let length: f64 = self.path.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        let mut route = json!({
            "version": 1,
            "units": self.units,
            "start": self.start,
            "length": length + 0.0,
            "seconds": self.script.seconds(self.robot),
            "path": self.path,
            "commands": self.script,
            "robot": self.robot,
        });
        [route["robot"]["left_motor"], route["robot"]["right_motor"]] =
            self.robot.wheel_ports().map(|port| json!(port));
        if self.script.has_fixes() || self.script.has_actions() {
            route["script"] = self.script.to_string().into();
        }
        format!("{route:#}\n")
    }

    fn csv(&self) -> String {
        let mm = self.units.millimetres();
        let mut pose = Pose::new(self.start.x * mm, self.start.y * mm, self.start.heading);
        let (mut csv, mut seconds) = (String::from("command,amount,x,y,heading,seconds\n"), 0.0);
        for &command in self.script.commands() {
            (pose, seconds) = (pose.after(command), seconds + self.robot.seconds(command));
            let (word, amount) = command.parts();
            let word = match command {
                Command::Motor(swing) => format!("{word} {}", swing.port),
                _ => word.to_owned(),
            };
            let amount = amount.map(|amount| amount.to_string()).unwrap_or_default();
            let (x, y) = (pose.x / mm, pose.y / mm);
            _ = writeln!(csv, "{word},{amount},{x},{y},{},{seconds}", pose.heading);
        }
        csv
    }
}
