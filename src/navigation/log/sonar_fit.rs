//! How the sonar's readings compare with what the filter's beam model expects from the map.

use std::collections::BTreeMap;

use serde::Serialize;

use super::lines::{Line, Reading};
use super::reader::LoggedRoute;
use crate::constants::filter::READING_AGE_MS;
use crate::follower::motor_step;
use crate::geometry::{Point, Pose};
use crate::localization::beam::{Mirror, WIDEST_EXTRA_DEG, audibility, half_width_deg, mirrors};
use crate::map::{Material, WallIndex};
use crate::robot::Robot;

/// A reading this near to a wall's range agrees with it.
const TOLERANCE_MM: f64 = 30.0;
/// Beyond this range the beam model's width has shrunk to nothing.
const REACH_MM: f64 = 2000.0;
/// Any sonar should hear a hard wall that is this near, and this near to its aim. Only such
/// readings measure its offset, or cast suspicion on the map.
const PLAIN_RANGE_MM: f64 = 1000.0;
const PLAIN_DEG: f64 = 15.0;
/// An offset is the mean of the errors that are this near to their median, which leaves out clutter.
const OFFSET_WINDOW_MM: f64 = 40.0;
/// The walls are judged in squares of this size.
const PATCH_MM: f64 = 500.0;
/// Fewer plain readings prove nothing: a robot that drives by takes about 60 in a patch.
const MIN_READINGS: usize = 20;
/// A patch is suspect if this share of its plain readings disagree in the same way.
const SUSPECT_SHARE: f64 = 0.7;
/// Readings that are farther apart in time do not tell the wheels' speed.
const MAX_INTERVAL_S: f64 = 0.25;

/// How well the map and the beam model explain the readings. The four shares add up to 1.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SonarFit {
    /// How many readings were taken with a mapped wall in the beam.
    pub expected: usize,
    /// The share of those that are within 3 cm of that wall's range.
    pub agreeing: f64,
    /// The share that are shorter, as when something stands before the wall.
    pub short: f64,
    /// The share that are longer.
    pub long: f64,
    /// The share with no echo.
    pub silent: f64,
    /// How many echoes came with no mapped wall in the beam, as from a corner.
    pub unexpected: usize,
    /// One for each sonar that heard enough near walls squarely.
    pub offsets: Vec<SonarOffset>,
}

/// How much too long a sonar reads.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SonarOffset {
    /// The sonar's port.
    pub port: u8,
    /// The mean error, in millimetres.
    pub mm: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Agrees,
    Short,
    Long,
    /// No echo, from a wall that should give one.
    Silent,
    /// An echo, with no wall in the beam.
    Unexpected,
    /// No echo, and no wall in the beam.
    Empty,
}

impl Fit {
    pub fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Short => "short",
            Self::Long => "long",
            Self::Silent => "silent",
            Self::Unexpected => "unexpected",
            Self::Empty => "empty",
        }
    }
}

/// One reading beside the map. Lengths are in millimetres.
#[derive(Debug, Clone, Copy)]
pub(super) struct Comparison {
    pub reading: Reading,
    pub fit: Fit,
    /// The range of the wall that it is held against, and the point that would echo.
    pub expected: Option<(f64, Point)>,
    /// Where its echo seems to come from.
    pub echo: Option<Point>,
    /// Whether that wall is near and square enough for any sonar.
    pub is_plain: bool,
}

/// A place where most readings disagree with the map in the same way.
#[derive(Debug, Clone, Copy)]
pub(super) struct Suspect {
    pub fit: Fit,
    pub at: Point,
    pub readings: usize,
}

/// One comparison for each reading of `route`, in order.
pub(super) fn compare(route: &LoggedRoute, walls: &WallIndex) -> Vec<Comparison> {
    let mut comparisons: Vec<Comparison> = Vec::new();
    for line in &route.lines {
        let &Line::Reading(reading) = line else { continue };
        let Some(sonar) = route.robot.sonars.iter().find(|sonar| sonar.port == reading.port) else {
            continue;
        };
        let before = comparisons.last().map(|comparison| comparison.reading);
        let face = sonar.pose_on(pose_at_ping(reading, before, &route.robot));
        comparisons.push(compare_one(reading, face, walls));
    }
    comparisons
}

/// The ping was sent a little before its reading was fetched, and the wheels have rolled since.
fn pose_at_ping(reading: Reading, before: Option<Reading>, robot: &Robot) -> Pose {
    let is_recent =
        |before: &Reading| before.t < reading.t && reading.t - before.t <= MAX_INTERVAL_S;
    let Some(before) = before.filter(is_recent) else { return reading.pose.pose() };
    let share = (READING_AGE_MS / 1000.0 / (reading.t - before.t)).min(2.0);
    let [left, right] = rolled(reading.counts, before.counts, robot);
    reading.pose.pose().rolled(left * share, right * share, robot.track)
}

/// How many millimetres each wheel rolls forwards between two pairs of counts.
pub(super) fn rolled(from: [i32; 2], to: [i32; 2], robot: &Robot) -> [f64; 2] {
    let steps = motor_step(robot);
    [0, 1].map(|side| f64::from(to[side].wrapping_sub(from[side])) * steps[side])
}

fn compare_one(reading: Reading, face: Pose, walls: &WallIndex) -> Comparison {
    let (origin, aim) = (face.position(), face.facing());
    let foot = |mirror: &Mirror| origin + mirror.normal * mirror.range;
    let beyond_beam_deg = |mirror: &Mirror| mirror.degrees_off(aim) - half_width_deg(mirror.range);
    let mut audible = mirrors(walls, origin, REACH_MM, 0.0);
    audible.retain(|mirror| beyond_beam_deg(mirror) <= WIDEST_EXTRA_DEG);
    // Sonars differ in width, so a reading may be of any wall at the edge of the usual beam.
    let agrees = |mirror: &&Mirror| {
        reading.range.is_some_and(|mm| (mm - mirror.range).abs() <= TOLERANCE_MM)
    };
    let is_expected = |mirror: &&Mirror| {
        beyond_beam_deg(mirror) <= 0.0 && walls.material(foot(mirror)) != Material::Soft
    };
    let wall = audible.iter().find(agrees).or_else(|| audible.iter().find(is_expected));
    let fit = match (wall, reading.range) {
        (None, None) => Fit::Empty,
        (None, Some(_)) => Fit::Unexpected,
        (Some(_), None) => Fit::Silent,
        (Some(wall), Some(_)) if agrees(&wall) => Fit::Agrees,
        (Some(wall), Some(mm)) if mm < wall.range => Fit::Short,
        (Some(_), Some(_)) => Fit::Long,
    };
    let is_plain =
        wall.is_some_and(|wall| wall.range <= PLAIN_RANGE_MM && wall.degrees_off(aim) <= PLAIN_DEG);
    // A reading that is not that wall's tells nothing of its direction but the aim.
    let way = wall.filter(|_| is_plain || fit == Fit::Agrees).map_or(aim, |wall| wall.normal);
    Comparison {
        reading,
        fit,
        expected: wall.map(|wall| (wall.range, foot(wall))),
        echo: reading.range.map(|mm| origin + way * mm),
        is_plain,
    }
}

impl SonarFit {
    /// None if no reading had a wall in its beam.
    pub(super) fn of(comparisons: &[Comparison]) -> Option<Self> {
        let count = |fit: Fit| comparisons.iter().filter(|each| each.fit == fit).count();
        let expected = comparisons.iter().filter(|each| each.expected.is_some()).count();
        let share = |fit: Fit| count(fit) as f64 / expected as f64;
        (expected > 0).then(|| Self {
            expected,
            agreeing: share(Fit::Agrees),
            short: share(Fit::Short),
            long: share(Fit::Long),
            silent: share(Fit::Silent),
            unexpected: count(Fit::Unexpected),
            offsets: (1..=4).filter_map(|port| offset(comparisons, port)).collect(),
        })
    }
}

fn offset(comparisons: &[Comparison], port: u8) -> Option<SonarOffset> {
    let plain = comparisons.iter().filter(|each| each.is_plain && each.reading.port == port);
    let mut errors: Vec<f64> =
        plain.filter_map(|each| Some(each.reading.range? - each.expected?.0)).collect();
    errors.sort_by(f64::total_cmp);
    let median = *errors.get(errors.len() / 2)?;
    errors.retain(|error| (error - median).abs() <= OFFSET_WINDOW_MM);
    let mm = errors.iter().sum::<f64>() / errors.len() as f64;
    (errors.len() >= MIN_READINGS).then_some(SonarOffset { port, mm })
}

/// The suspect places, with the best attested first. Neighbouring ones of a kind count as one.
pub(super) fn suspects(comparisons: &[Comparison]) -> Vec<Suspect> {
    let mut patches: BTreeMap<[i64; 2], Vec<(Fit, Point)>> = BTreeMap::new();
    for each in comparisons.iter().filter(|each| each.is_plain) {
        let Some((range, foot)) = each.expected else { continue };
        // A weak sonar misses a wall that is farther off, through no fault of the wall.
        if each.fit == Fit::Silent && audibility(range) < 1.0 {
            continue;
        }
        let at = each.echo.filter(|_| each.fit == Fit::Short).unwrap_or(foot);
        // Walls often lie on round numbers, which are then in the middle of a patch.
        let patch = [foot.x, foot.y].map(|mm| (mm / PATCH_MM).round() as i64);
        patches.entry(patch).or_default().push((each.fit, at));
    }
    let mut found = Vec::new();
    for patch in patches.values() {
        for fit in [Fit::Short, Fit::Long, Fit::Silent] {
            let places: Vec<Point> =
                patch.iter().filter(|(own, _)| *own == fit).map(|&(_, at)| at).collect();
            let readings = places.len();
            if readings >= MIN_READINGS && readings as f64 >= SUSPECT_SHARE * patch.len() as f64 {
                found.push(Suspect { fit, at: places[readings / 2], readings });
            }
        }
    }
    found.sort_by_key(|suspect| std::cmp::Reverse(suspect.readings));
    let mut distinct: Vec<Suspect> = Vec::new();
    for suspect in found {
        let is_same = |other: &Suspect| {
            other.fit == suspect.fit && other.at.distance(suspect.at) < 2.0 * PATCH_MM
        };
        if !distinct.iter().any(is_same) {
            distinct.push(suspect);
        }
    }
    distinct
}
