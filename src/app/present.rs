//! A planned route in one line, as a picture and as a file.

use std::fmt::Write;

use crate::cover::Patrol;
use crate::export::picture::{Colour, Picture, Style};
use crate::export::{ExportFormat, as_pybricks_drives, pybricks_omission};
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::rounded;
use crate::motion::{Command, Script};
use crate::navigation::Misfit;
use crate::navigation::Room;
use crate::navigation::{Plan, Purpose};
use crate::path::{Explanation, part_at};
use crate::robot::Robot;

pub(crate) struct Exported {
    pub text: String,
    /// Set for a program that must not be run on the profile's robot.
    pub misfit: Option<Misfit>,
    /// What of the route the format cannot hold.
    pub omission: Option<String>,
}

impl Exported {
    pub fn script(
        script: &Script,
        format: ExportFormat,
        robot: &Robot,
    ) -> Result<Self, InputError> {
        let omission = pybricks_omission(script)
            .filter(|_| format == ExportFormat::Pybricks)
            .map(str::to_owned);
        Ok(Self { text: script.export(format, robot)?, misfit: None, omission })
    }
}

impl Plan {
    /// One line with the length, turns, time and clearance.
    pub fn headline(&self) -> String {
        let route = &self.route;
        let mut line = format!("Route of {}", self.room.measure(route.path().length()));
        if let (Ok(script), Some(seconds)) = (route.script(), route.seconds()) {
            let turns = script
                .commands()
                .iter()
                .filter(|command| matches!(command, Command::Turn(_)))
                .count();
            _ = write!(
                line,
                ", {turns} turn{}, {} s",
                if turns == 1 { "" } else { "s" },
                rounded(seconds, 3)
            );
        }
        if route.clearance().is_finite() {
            _ = write!(line, ", clearance {}", self.room.measure(route.clearance()));
        }
        if let Some(report) = route.risk_report() {
            let (fixes, percent) = (route.fixes().len(), 100.0 * report.risk);
            _ = write!(line, ", {fixes} fix{}", if fixes == 1 { "" } else { "es" });
            _ = match report.is_upper_bound {
                true => write!(line, ", risk under {}%", rounded(rounded_up(percent), 1)),
                false => write!(line, ", risk {}%", rounded(percent, 2)),
            };
            if report.lost_rate > 0.0 {
                _ = write!(line, ", lost in {}%", rounded(100.0 * report.lost_rate, 2));
            }
        }
        line
    }

    /// As SVG.
    pub fn picture(&self) -> String {
        let mut picture = Picture::of_route(&self.room.planner, &self.route, &self.room.robot);
        let Purpose::Patrol(patrol) = &self.purpose else {
            return picture.finish(&self.headline());
        };
        picture.unseen(patrol.unseen());
        picture.finish(&format!("{}: {}", self.headline(), coverage(patrol)))
    }

    pub fn export(&self, format: ExportFormat) -> Result<Exported, InputError> {
        let text = self.route.export(format, self.room.map(), &self.room.robot)?;
        let script = self.route.script().ok().filter(|_| format == ExportFormat::Pybricks);
        let misfit = format.is_program().then(|| self.check_fit().err()).flatten();
        let rounding =
            script.and_then(|script| self.check_script(&as_pybricks_drives(script)).err());
        Ok(Exported {
            text,
            omission: script.and_then(|script| {
                Some(
                    pybricks_omission(script)?.to_owned()
                        + &self.pybricks_risk(script).unwrap_or_default(),
                )
            }),
            misfit: misfit.or(rounding.map(|_| Misfit::Rounding)),
        })
    }
}

impl Room {
    /// As SVG, for a trip from `start` that has no route.
    pub fn picture_of_refusal(&self, start: Point, why: &Explanation) -> String {
        let (planner, ends) = (&self.planner, [start, why.at.unwrap_or(start)]);
        let mut picture =
            Picture::for_path(self.map(), planner.free_space(), &ends, planner.radius());
        let framed = planner.centre_space().framed(&ends).ok().flatten();
        let reach = self
            .gate(start)
            .ok()
            .and_then(|gate| part_at(framed.as_ref().unwrap_or(planner.centre_space()), gate));
        picture.closure(reach.as_ref(), why, planner.radius());
        picture.dots(&[start], 8.0, Style::fill(Colour::GREEN), "start");
        picture.finish(&format!("No route: {}", why.message))
    }
}

/// A positive number, up to the next with one significant digit.
fn rounded_up(value: f64) -> f64 {
    let unit = 10_f64.powf(value.log10().floor());
    (value / unit).ceil() * unit
}

/// What a patrol sees, in words.
pub(crate) fn coverage(patrol: &Patrol) -> String {
    match patrol.seen_fraction() {
        1.0 => "sees the whole floor".to_owned(),
        // Rounded down, so that a little unseen floor never reads as 100%.
        fraction => {
            let bound = if patrol.is_cut_short() { "at least " } else { "" };
            format!("sees {bound}{}% of the floor", (fraction * 1e4).floor() / 1e2)
        }
    }
}

pub(crate) fn in_words(command: Command) -> String {
    match command {
        Command::Turn(degrees) => {
            format!("turn {} {:.1}°", if degrees < 0.0 { "right" } else { "left" }, degrees.abs())
        }
        Command::Drive(mm) => format!("drive {} mm", rounded(mm, 3)),
        Command::Wait(seconds) => format!("wait {seconds} s"),
        Command::Look => "look".to_owned(),
        Command::Square(mm) => format!("square on the wall {} mm off", rounded(mm, 3)),
        Command::Arrive(mm) => format!("close in to {} mm", rounded(mm, 3)),
        Command::Motor(swing) => {
            format!("turn motor {} by {}°", swing.port, rounded(swing.degrees, 4))
        }
        Command::Beep => "beep".to_owned(),
        Command::Button => "wait for the orange button".to_owned(),
    }
}
