//! What a log comes to: how the run ended, how well the models fit it, and what to do about that.

use serde::Serialize;

use super::lines::{Line, Outcome};
use super::motion_fit::MotionFit;
use super::reader::Log;
use super::sonar_fit::{Comparison, Fit, SonarFit, Suspect, suspects};
use crate::geometry::{Point, Pose};
use crate::map::{Units, rounded};

/// The status of a run whose log stops before its outcome.
const UNFINISHED: &str = "unfinished";
/// Fewer readings or corrections than these give no verdict.
const MIN_READINGS: usize = 50;
const MIN_CORRECTIONS: usize = 10;
/// Real sonars agree with a true map in about 70% of their readings.
const MIN_AGREEING: f64 = 0.5;
/// Sonars differ by σ 10 mm, and skirting takes off 15 mm more.
const MAX_OFFSET_MM: f64 = 35.0;
/// On the kit's robot, this is wheels that differ by 0.3%.
const MAX_DRIFT_DEG_PER_M: f64 = 1.5;
/// A consistent filter has 95% or more; this leaves room for chance.
const MIN_WITHIN_RADIUS: f64 = 0.85;
const MAX_LOST_SHARE: f64 = 0.1;
const MAX_SUSPECTS: usize = 5;

/// A recorded run in figures. Poses, points and `end_doubt` are in the map's `units`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RunSummary {
    /// As [`RunStatus::name`](crate::RunStatus::name), or `unfinished` if the log stops before the end.
    pub status: String,
    /// More on why it ended so, such as `wrong-echoes`.
    pub cause: Option<String>,
    /// Why it did not go round an obstacle, such as `no-way-round`.
    pub gave_up: Option<String>,
    /// The map's; millimetres for a script.
    pub units: Units,
    /// Where the robot last believed that it was; none if no route began.
    pub end: Option<Pose>,
    /// The 95% radius of `end`; none if the robot could not say, or the run is unfinished.
    pub end_doubt: Option<f64>,
    /// Whether `end` rests on odometry alone, in one direction at least; none if unfinished.
    pub counted: Option<bool>,
    /// Of the last route.
    pub commands_done: usize,
    /// How many of the trip's stops were done; none if unfinished.
    pub stops_done: Option<usize>,
    /// How long the robot moved, by its own clock.
    pub seconds: f64,
    /// How many new routes it set off on.
    pub replans: usize,
    /// Whether it felt anything that it was not meant to touch; none if unfinished.
    pub touched: Option<bool>,
    /// The likely outlines of what the map lacks.
    pub found: Vec<Vec<Point>>,
    /// How many sonar readings the log holds.
    pub readings: usize,
    /// About how many more were lost on the link.
    pub readings_lost: u64,
    /// None with no map, or if no reading had a wall in its beam.
    pub sonar: Option<SonarFit>,
    /// None if no filter ran.
    pub motion: Option<MotionFit>,
    /// What the figures suggest, in plain sentences.
    pub verdicts: Vec<String>,
    /// The release of nxtpath that recorded it.
    pub release: String,
}

impl RunSummary {
    pub(super) fn of(log: &Log, comparisons: &[Comparison]) -> Self {
        let (units, outcome) = (log.units(), final_outcome(log));
        let to_map = units.millimetres().recip();
        let ending = outcome.map(|outcome| &outcome.ending);
        let last_pose = log.routes.last().and_then(|route| route.track().last());
        let planned = log.routes.iter().filter(|route| route.path.is_some()).count();
        let on_map = |ring: &Vec<Point>| ring.iter().map(|&at| at * to_map).collect();
        let lost =
            |line: &Line| if let Line::Gap { readings } = *line { u64::from(readings) } else { 0 };
        let mut summary = Self {
            status: ending.map_or(UNFINISHED, |ending| &ending.status).to_owned(),
            cause: ending.and_then(|ending| ending.cause.clone()),
            gave_up: outcome.and_then(|outcome| outcome.gave_up.clone()),
            units,
            end: ending
                .map(|ending| ending.end.pose())
                .or(last_pose)
                .map(|pose| pose.scaled(to_map)),
            end_doubt: ending.and_then(|ending| ending.radius_95).map(|mm| mm * to_map),
            counted: ending.map(|ending| ending.counted),
            commands_done: ending.map_or_else(|| last_command(log), |ending| ending.commands_done),
            stops_done: outcome.map(|outcome| outcome.stops_done),
            seconds: seconds(log),
            replans: outcome.map_or(planned.saturating_sub(1), |outcome| outcome.replans),
            touched: outcome.map(|outcome| outcome.touched),
            found: outcome.iter().flat_map(|outcome| &outcome.found).map(on_map).collect(),
            readings: log.lines().filter(|line| matches!(line, Line::Reading(_))).count(),
            readings_lost: log.lines().map(lost).sum(),
            sonar: SonarFit::of(comparisons),
            motion: MotionFit::of(&log.routes),
            verdicts: Vec::new(),
            release: log.release.clone(),
        };
        summary.verdicts = summary.verdicts(&suspects(comparisons), log.is_cut);
        summary
    }

    fn verdicts(&self, suspects: &[Suspect], is_cut: bool) -> Vec<String> {
        let mut verdicts = self.sonar_verdicts();
        verdicts
            .extend(suspects.iter().take(MAX_SUSPECTS).map(|suspect| self.place_verdict(suspect)));
        verdicts.extend(self.motion_verdicts());
        if verdicts.is_empty() {
            let has_enough =
                self.sonar.as_ref().is_some_and(|sonar| sonar.expected >= MIN_READINGS);
            verdicts.push(String::from(if has_enough {
                "The map and the models fit this run."
            } else {
                "There are too few readings of mapped walls to judge the map or the sonar."
            }));
        }
        if self.readings_lost as f64 > MAX_LOST_SHARE * self.readings as f64 {
            verdicts.push(format!(
                "The link lost about {} readings: keep the computer nearer to the robot.",
                self.readings_lost
            ));
        }
        if is_cut {
            verdicts.push("The log's last line is cut short, and was left out.".to_owned());
        }
        verdicts
    }

    fn sonar_verdicts(&self) -> Vec<String> {
        let mut verdicts = Vec::new();
        let Some(sonar) = self.sonar.as_ref().filter(|sonar| sonar.expected >= MIN_READINGS) else {
            return verdicts;
        };
        if sonar.agreeing < MIN_AGREEING {
            verdicts.push(String::from(if sonar.silent > sonar.short + sonar.long {
                "The sonar hears far less than most do. It may be a weak one, or the walls soft; check that it is level, and that it faces as the profile says."
            } else {
                "Most readings disagree with the map: check its scale, the start, and the sonar's place in the profile."
            }));
        }
        for offset in sonar.offsets.iter().filter(|offset| offset.mm.abs() > MAX_OFFSET_MM) {
            let way = if offset.mm > 0.0 { "long" } else { "short" };
            verdicts.push(format!(
                "The sonar on port {} reads {:.0} mm {way}: measure its place in the profile again.",
                offset.port,
                offset.mm.abs()
            ));
        }
        verdicts
    }

    fn place_verdict(&self, suspect: &Suspect) -> String {
        // To a centimetre, which is as much as the sonar knows.
        let in_units = |mm: f64| rounded((mm / 10.0).round() * 10.0 / self.units.millimetres(), 5);
        let place = format!("{},{} {}", in_units(suspect.at.x), in_units(suspect.at.y), self.units);
        match suspect.fit {
            Fit::Short => format!(
                "Something that the map lacks stands near {place}, or the wall there is nearer than drawn."
            ),
            Fit::Silent => format!(
                "The wall near {place} gives no echo: mark it \"soft\" in the map, or check that it is there."
            ),
            _ => format!(
                "The map is probably wrong near {place}: the wall there is farther than drawn, or is not there."
            ),
        }
    }

    fn motion_verdicts(&self) -> Vec<String> {
        let mut verdicts = Vec::new();
        let Some(motion) = &self.motion else { return verdicts };
        if let Some(drift) =
            motion.drift_deg_per_m.filter(|drift| drift.abs() > MAX_DRIFT_DEG_PER_M)
        {
            let side = if drift > 0.0 { "left" } else { "right" };
            verdicts.push(format!(
                "The robot veers to the {side} by {:.1}° a metre: recalibrate it.",
                drift.abs()
            ));
        }
        if motion.corrections >= MIN_CORRECTIONS && motion.within_radius < MIN_WITHIN_RADIUS {
            verdicts.push(
                "The filter was surer than it should have been: recalibrate the robot, and check the floor in its profile."
                    .to_owned(),
            );
        }
        verdicts
    }
}

/// None if another route began after it, or there is none.
fn final_outcome(log: &Log) -> Option<&Outcome> {
    log.routes.last()?.lines.iter().rev().find_map(|line| match line {
        Line::Outcome(outcome) => Some(outcome),
        _ => None,
    })
}

fn last_command(log: &Log) -> usize {
    let lines = log.routes.last().map_or(&[][..], |route| &route.lines);
    let command = |line: &Line| match line {
        Line::Pose { command, .. } => Some(*command),
        Line::End(ending) => Some(ending.commands_done),
        _ => None,
    };
    lines.iter().rev().find_map(command).unwrap_or(0)
}

/// The sum over all routes, each of which has its own clock.
fn seconds(log: &Log) -> f64 {
    let time = |line: &Line| match line {
        Line::Wheels { t, .. } => Some(*t),
        Line::End(ending) => Some(ending.seconds),
        _ => None,
    };
    log.routes
        .iter()
        .filter_map(|route| route.lines.iter().rev().find_map(time))
        .fold(0.0, |sum, each| sum + each)
}
