//! What the robot is: the questions, and the flag that answers each.

use clap::ValueEnum;

use crate::cli::args::values::{millimetres_within, numbers, within};
use crate::cli::prompt::{ask, choose};
use crate::cli::report::Report;
use crate::file::InputError;
use crate::robot::{Bar, Robot, RobotErrors, Sonar};

/// A part that the robot may lack.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Part<T>(Option<T>);

#[derive(clap::Args, Debug, Clone, Default, PartialEq)]
#[command(next_help_heading = "What the robot is (asked for a new profile)")]
pub(super) struct Description {
    /// The kit, which gives the tyres and rough sizes
    #[arg(long)]
    kit: Option<Kit>,
    /// The diameter printed on the tyre
    #[arg(long, alias = "tire", value_name = "MM", value_parser = size(14.0))]
    tyre: Option<f64>,
    /// Turns of a wheel for one turn of its motor
    #[arg(long, value_name = "N", value_parser = within(0.1, 10.0))]
    gear_ratio: Option<f64>,
    /// Roughly, between the middles of the tyres
    #[arg(long, value_name = "MM", value_parser = size(40.0))]
    track: Option<f64>,
    /// From the middle of the axle to the farthest part, cables included
    #[arg(long, value_name = "MM", value_parser = size(40.0))]
    radius: Option<f64>,
    /// The floor that it drives on
    #[arg(long)]
    floor: Option<Floor>,
    /// Its sonar: the port, mm ahead of the axle and to the left, and degrees to the left (repeatable)
    #[arg(long, value_name = "PORT,X,Y,DEG|none", value_parser = sonar)]
    has_sonar: Vec<Part<Sonar>>,
    /// The port of its touch sensor
    #[arg(long, value_name = "PORT|none", value_parser = port)]
    has_bumper: Option<Part<u8>>,
    /// Its flat bar: mm ahead of the axle, negative at the back, and its width
    #[arg(long, value_name = "AHEAD,WIDTH|none", value_parser = bar, allow_hyphen_values = true)]
    has_bar: Option<Part<Bar>>,
}

#[derive(ValueEnum, Debug, Clone, Copy, PartialEq)]
enum Kit {
    /// NXT 1.0 (8527), with 56 mm tyres
    #[value(alias = "nxt1", alias = "8527")]
    Tribot,
    /// NXT 2.0 (8547), with 43.2 mm tyres
    #[value(alias = "8547")]
    Nxt2,
    /// Education (9797), with 56 mm tyres
    #[value(alias = "9797")]
    Education,
}

#[derive(ValueEnum, Debug, Clone, Copy, PartialEq)]
enum Floor {
    Hard,
    Carpet,
}

impl Kit {
    fn robot(self) -> Result<Robot, InputError> {
        Robot::parse(
            Robot::preset(["tribot", "nxt2", "education"][self as usize]).unwrap_or_default(),
        )
    }
}

impl Description {
    /// What a new profile starts from.
    pub fn kit(&self) -> Result<Robot, InputError> {
        self.kit.unwrap_or(Kit::Tribot).robot()
    }

    /// Answers for an emulated robot: its tyres and its track.
    pub fn fill_in(&mut self, [tyre, track]: [Option<f64>; 2]) {
        (self.tyre, self.track) = (self.tyre.or(tyre), self.track.or(track));
    }

    /// `base`, changed as the flags say. If it `asks`, a person says the rest.
    pub fn apply(&self, base: &Robot, asks: bool) -> Result<Robot, Report> {
        let all = if asks { self.clone().completed(base)? } else { self.clone() };
        let mut robot = base.clone();
        let of_kit = all.kit.map(Kit::robot).transpose()?.map(|kit| kit.mean_diameter());
        if let Some(mm) = all.tyre.or(of_kit) {
            (robot.left_wheel_diameter, robot.right_wheel_diameter) = (mm, mm);
        }
        robot.gear_ratio = all.gear_ratio.unwrap_or(base.gear_ratio);
        robot.track = all.track.unwrap_or(base.track);
        robot.radius = all.radius.unwrap_or(base.radius);
        robot.errors = match all.floor {
            Some(Floor::Hard) => RobotErrors::HARD_FLOOR,
            Some(Floor::Carpet) => RobotErrors::CARPET,
            None => base.errors,
        };
        if !all.has_sonar.is_empty() {
            robot.sonars = all.has_sonar.iter().filter_map(|part| part.0).collect();
        }
        robot.bumper = all.has_bumper.map_or(base.bumper, |part| part.0);
        robot.bar = all.has_bar.map_or(base.bar, |part| part.0);
        robot.check()?;
        Ok(robot)
    }

    fn completed(mut self, base: &Robot) -> Result<Self, Report> {
        if self.kit.is_none() && self.tyre.is_none() {
            let question = "Which kit is it: 1 (NXT 1.0), 2 (NXT 2.0) or 3 (Education)?\nFor other tyres, type the diameter that is printed on them.";
            self.tyre = Some(ask(question, |answer| match answer {
                "1" | "3" => Ok(56.0),
                "2" => Ok(43.2),
                _ => size(14.0)(answer),
            })?);
        }
        let question =
            "How many turns does a wheel make for one of its motor? (Enter: 1, no gears)";
        let ratio =
            |answer: &str| if answer.is_empty() { Ok(1.0) } else { within(0.1, 10.0)(answer) };
        answer(&mut self.gear_ratio, question, ratio)?;
        let track = answer(
            &mut self.track,
            "Roughly how many mm are there between the middles of the tyres?",
            size(40.0),
        )?;
        let question =
            "How many mm is it from the middle of the axle to the farthest part, cables included?";
        let radius = answer(&mut self.radius, question, size(track / 2.0))?;
        if self.floor.is_none() {
            self.floor = Some(
                [Floor::Hard, Floor::Carpet]
                    [choose("Is the floor hard or carpet?", &["hard", "carpet"])?],
            );
        }
        let mut robot = Robot { radius, bumper: None, ..base.clone() };
        if self.has_sonar.is_empty() {
            self.has_sonar = vec![ask_sonar(radius)?];
        }
        robot.sonars = self.has_sonar.iter().filter_map(|part| part.0).collect();
        let fits = |robot: Robot| robot.check().map_err(|error| error.to_string());
        answer(
            &mut self.has_bumper,
            "Which port has a touch sensor behind a bumper? (Enter: none)",
            |text| {
                port(text)
                    .and_then(|part| fits(Robot { bumper: part.0, ..robot.clone() }).map(|()| part))
            },
        )?;
        let question = "If it has a flat bar to push on walls, how many mm ahead of the axle is that, and how wide? (such as 90,120; Enter: none)";
        answer(&mut self.has_bar, question, |text| {
            bar(text).and_then(|part| fits(Robot { bar: part.0, ..robot.clone() }).map(|()| part))
        })?;
        Ok(self)
    }
}

/// Asks unless a flag has answered.
fn answer<T: Copy>(
    slot: &mut Option<T>,
    question: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<T, Report> {
    Ok(*slot.insert(slot.map_or_else(|| ask(question, parse), Ok)?))
}

fn ask_sonar(radius: f64) -> Result<Part<Sonar>, Report> {
    let Part(Some(number)) = ask("Which port has an ultrasonic sensor? (Enter: none)", port)?
    else {
        return Ok(Part(None));
    };
    let way =
        choose("Does it look ahead, left, right or back?", &["ahead", "left", "right", "back"])?;
    let question =
        "How many mm is its face ahead of the axle, and to the left of the middle? (such as 0,-50)";
    ask(question, |text| match numbers(text, "AHEAD,LEFT", [[-1e4, 1e4]; 2])? {
        [x, y] if x.hypot(y) <= radius => {
            Ok(Part(Some(Sonar::new(number, x, y, [0.0, 90.0, -90.0, 180.0][way]))))
        }
        _ => Err(format!("that is beyond the farthest part, at {radius} mm")),
    })
}

fn size(least: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    millimetres_within(least, 1000.0)
}

fn part<T>(text: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Part<T>, String> {
    let is_none = ["", "none", "no"].contains(&text.trim().to_lowercase().as_str());
    Ok(Part(if is_none { None } else { Some(parse(text)?) }))
}

fn port(text: &str) -> Result<Part<u8>, String> {
    part(text, |text| {
        text.trim()
            .parse()
            .ok()
            .filter(|port| (1..=4).contains(port))
            .ok_or_else(|| "expected 1, 2, 3, 4 or none".to_owned())
    })
}

fn sonar(text: &str) -> Result<Part<Sonar>, String> {
    part(text, crate::cli::args::values::sonar)
}

fn bar(text: &str) -> Result<Part<Bar>, String> {
    part(text, |text| {
        numbers(text, "AHEAD,WIDTH", [[-1e4, 1e4], [10.0, 1e4]])
            .map(|[ahead, width]| Bar::new(ahead, width))
    })
}
