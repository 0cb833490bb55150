//! A scan, and matching it to the map near a known pose.
//!
//! The match is a grid of poses about the prior, each weighed by a beam model with terms for a hit,
//! a short echo, no echo and a wild one. It scores every reading at some 15,000 poses.

use nalgebra::{Matrix3, Vector3};

use super::PoseEstimate;
use super::beam::{Mirror, WIDEST_EXTRA_DEG, audibility, half_width_deg, mirrors};
use crate::geometry::{Point, Pose, shortest_turn};
use crate::map::{Material, WallIndex};
use crate::robot::Sonar;

/// Recorded sonars seldom hear a wall from farther.
const REACH_MM: f64 = 2000.0;
/// A wall echoes from this far beyond its end. An estimate, from the wavelength.
const OVERHANG_MM: f64 = 30.0;
/// Of a reading about a mapped wall's range: the sonar's offset, skirting and the map's error.
const HIT_SIGMA_MM: f64 = 20.0;
/// The edge of the beam varies by about this between recorded sonars.
const EDGE_WIDTH_DEG: f64 = 6.0;
/// The share of readings that are as the map says, and the share with no echo from an audible wall.
const HIT_SHARE: f64 = 0.65;
const SILENT_SHARE: f64 = 0.1;
/// How much of a hard wall's chance to be heard a soft one keeps. An estimate.
const SOFT_SHARE: f64 = 0.15;
/// The densities, per mm, of an echo that is nearer than any wall in the beam, and of any other
/// that the map does not explain. Estimates.
const SHORT_DENSITY: f64 = 0.000_4;
const WILD_DENSITY: f64 = 0.000_1;
/// Neighbouring readings are not independent: those within this angle count as one. Tuned.
const INDEPENDENT_DEG: f64 = 30.0;
/// The grid reaches this many standard deviations of the prior, in so many steps to each side.
const GRID_SIGMAS: f64 = 3.0;
const GRID_STEPS: i32 = 12;
/// No scan tells more than this: the plateaus of recorded ones disagree by about 5°.
const MIN_POSITION_SIGMA_MM: f64 = 15.0;
const MIN_HEADING_SIGMA_DEG: f64 = 3.0;

/// One reading of a robot that turns on the spot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ScanReading {
    pub sonar: Sonar,
    /// Degrees to the left of the heading with which the scan ended.
    pub turn: f64,
    /// None for no echo.
    pub range: Option<f64>,
}

/// Readings from one place, in the order that they were taken.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Scan {
    pub readings: Vec<ScanReading>,
    /// Whether they go all the way round, as a match needs.
    pub is_whole_turn: bool,
}

/// A wall as heard from the middle of the axle.
struct Source {
    mirror: Mirror,
    bearing: f64,
    audibility: f64,
}

fn sources(walls: &WallIndex, at: Point) -> Vec<Source> {
    let source = |mirror: Mirror| {
        let is_soft = walls.material(mirror.face.nearest_point(at)) == Material::Soft;
        let audibility = audibility(mirror.range) * if is_soft { SOFT_SHARE } else { 1.0 };
        Source { mirror, bearing: mirror.normal.angle().to_degrees(), audibility }
    };
    mirrors(walls, at, REACH_MM, OVERHANG_MM).into_iter().map(source).collect()
}

/// A reading with the robot at some heading: the sonar's aim in degrees, and its place from the axle.
struct Beam {
    aim: f64,
    mount: Point,
    range: Option<f64>,
}

impl Beam {
    /// Each wall that the widest beam reaches, the nearest first: its range, and the degrees to spare.
    fn echoes<'a>(&self, sources: &'a [Source]) -> impl Iterator<Item = (&'a Source, f64, f64)> {
        sources.iter().filter_map(|source| {
            let range = source.mirror.range - source.mirror.normal.dot(self.mount);
            let spare_deg = half_width_deg(range) - shortest_turn(self.aim - source.bearing).abs();
            (spare_deg > -2.0 * WIDEST_EXTRA_DEG).then_some((source, range, spare_deg))
        })
    }

    fn likelihood(&self, sources: &[Source], sigma: f64) -> f64 {
        // The chance that no nearer wall has answered, and that none nearer than the echo has.
        let (mut unheard, mut unheard_before_echo, mut hit) = (1.0, 1.0, 0.0);
        for (source, range, spare_deg) in self.echoes(sources) {
            let heard = source.audibility / (1.0 + (-spare_deg / EDGE_WIDTH_DEG).exp());
            let sigmas = (self.range.unwrap_or(f64::INFINITY) - range) / sigma;
            hit += unheard * heard * (-sigmas * sigmas / 2.0).exp()
                / (sigma * std::f64::consts::TAU.sqrt());
            unheard *= 1.0 - heard;
            if sigmas > 0.0 {
                unheard_before_echo = unheard;
            }
        }
        match self.range {
            Some(_) => HIT_SHARE * hit + SHORT_DENSITY * unheard_before_echo + WILD_DENSITY,
            None => HIT_SHARE * unheard + SILENT_SHARE,
        }
    }
}

impl ScanReading {
    fn beam(&self, heading: f64) -> Beam {
        let face = self.face(Pose::new(0.0, 0.0, heading));
        Beam { aim: face.heading, mount: face.position(), range: self.range }
    }

    /// The sonar's face, for a robot whose scan ended at `pose`.
    pub fn face(&self, pose: Pose) -> Pose {
        self.sonar.pose_on(Pose { heading: pose.heading + self.turn, ..pose })
    }
}

impl Scan {
    /// For each reading, whether it is an echo that no mapped wall explains to within `tolerance`.
    pub fn unexplained(&self, walls: &WallIndex, pose: Pose, tolerance: f64) -> Vec<bool> {
        let sources = sources(walls, pose.position());
        let is_unexplained = |reading: &ScanReading| {
            reading.range.is_some_and(|heard| {
                !reading
                    .beam(pose.heading)
                    .echoes(&sources)
                    .any(|(_, range, _)| (heard - range).abs() < tolerance)
            })
        };
        self.readings.iter().map(is_unexplained).collect()
    }

    /// The posterior's mean and covariance. Where the scan shows nothing, that is about the prior.
    pub fn matched(&self, walls: &WallIndex, prior: &PoseEstimate) -> PoseEstimate {
        let (centre, covariance) = (prior.pose(), Matrix3::from(prior.covariance()));
        let Some(information) =
            covariance.try_inverse().filter(|_| self.is_whole_turn && !self.readings.is_empty())
        else {
            return *prior;
        };
        let steps = covariance
            .diagonal()
            .map(|variance| GRID_SIGMAS * variance.sqrt() / f64::from(GRID_STEPS));
        let hit_sigma = HIT_SIGMA_MM.hypot(steps.x.max(steps.y) / 2.0);
        let share = (360.0 / INDEPENDENT_DEG / self.readings.len() as f64).min(1.0);
        let offsets =
            |step: f64| (-GRID_STEPS..=GRID_STEPS).map(move |count| f64::from(count) * step);
        let beams_at = |turn: f64| {
            self.readings
                .iter()
                .map(|reading| reading.beam(centre.heading + turn.to_degrees()))
                .collect()
        };
        let headings: Vec<(f64, Vec<Beam>)> =
            offsets(steps.z).map(|turn| (turn, beams_at(turn))).collect();

        let mut weighted: Vec<(Vector3<f64>, f64)> = Vec::new();
        for shift in offsets(steps.x).flat_map(|x| offsets(steps.y).map(move |y| Point::new(x, y)))
        {
            let sources = sources(walls, centre.position() + shift);
            for (turn, beams) in &headings {
                let offset = Vector3::new(shift.x, shift.y, *turn);
                let log_likelihood: f64 =
                    beams.iter().map(|beam| beam.likelihood(&sources, hit_sigma).ln()).sum();
                weighted.push((
                    offset,
                    (share * log_likelihood - offset.dot(&(information * offset)) / 2.0).exp(),
                ));
            }
        }
        let total: f64 = weighted.iter().map(|(_, weight)| weight).sum();
        let mean: Vector3<f64> =
            weighted.iter().map(|(offset, weight)| offset * (weight / total)).sum();
        let spread: Matrix3<f64> = weighted
            .iter()
            .map(|(offset, weight)| {
                (offset - mean) * (offset - mean).transpose() * (weight / total)
            })
            .sum();
        let pose = Pose::new(
            centre.x + mean.x,
            centre.y + mean.y,
            shortest_turn(centre.heading + mean.z.to_degrees()),
        );
        let posterior = PoseEstimate::checked(pose, spread.fixed_resize(0.0));
        posterior.map_or(*prior, |posterior| {
            posterior.inflated(MIN_POSITION_SIGMA_MM, MIN_HEADING_SIGMA_DEG.to_radians())
        })
    }
}
