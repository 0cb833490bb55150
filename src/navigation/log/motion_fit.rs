//! How the filter's corrections compare with the covariance that it gave before them.
//!
//! A correction is the difference between an estimate and the one before it, moved on by the
//! wheels' counts. In a consistent filter it is smaller than the uncertainty that it reduces.

use serde::Serialize;

use super::lines::{Line, Reading};
use super::reader::LoggedRoute;
use super::sonar_fit::rolled;
use crate::geometry::{Pose, shortest_turn};
use crate::localization::PoseEstimate;
use crate::motion::Command;
use crate::robot::Robot;

/// A smaller change of position is the rounding of the counts, and no correction.
const MIN_CORRECTION_MM: f64 = 2.0;
/// Counts that are farther apart in time leave the way between them unknown.
const MAX_INTERVAL_S: f64 = 0.5;
/// Over a shorter drive, the error in the heading at the start would pass for a drift.
const MIN_DRIFT_DISTANCE_MM: f64 = 2000.0;

/// How well the motion model explains the filter's corrections.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MotionFit {
    /// How many times the filter moved the position by 2 mm or more.
    pub corrections: usize,
    /// The share of those that were within the 95% radius that it had given; 1 if there were none.
    pub within_radius: f64,
    /// The largest one, in millimetres.
    pub largest_mm: f64,
    /// How far the robot veers to the left of what its wheels count, in degrees for each metre
    /// forwards. None for a drive of under 2 m.
    pub drift_deg_per_m: Option<f64>,
}

/// An estimate, moved on by odometry.
struct Prediction {
    from: PoseEstimate,
    pose: Pose,
    seconds: f64,
    counts: [i32; 2],
    distance_mm: f64,
}

impl Prediction {
    /// None after a gap in the counts.
    fn advanced(mut self, seconds: f64, counts: [i32; 2], robot: &Robot) -> Option<Self> {
        if seconds - self.seconds > MAX_INTERVAL_S {
            return None;
        }
        let [left, right] = rolled(self.counts, counts, robot);
        self.pose = self.pose.rolled(left, right, robot.track);
        self.distance_mm += f64::midpoint(left, right);
        Some(Self { seconds, counts, ..self })
    }

    fn radius_95(&self, robot: &Robot) -> f64 {
        let turn = shortest_turn(self.pose.heading - self.from.pose().heading);
        self.from
            .dead_reckoned(&[Command::Turn(turn), Command::Drive(self.distance_mm)], robot)
            .radius_95()
    }
}

/// What one estimate changed.
struct Correction {
    shift_mm: f64,
    turn_deg: f64,
    is_within_radius: bool,
    /// Driven forwards since the estimate before.
    distance_mm: f64,
}

fn corrections(route: &LoggedRoute) -> Vec<Correction> {
    let (robot, mut found) = (&route.robot, Vec::new());
    let mut prediction: Option<Prediction> = None;
    for line in &route.lines {
        match *line {
            // Readings wait in a queue, so some arrive after an estimate that is newer.
            Line::Reading(Reading { t, counts, .. })
                if prediction.as_ref().is_some_and(|last| last.seconds < t) =>
            {
                prediction = prediction.and_then(|last| last.advanced(t, counts, robot));
            }
            Line::Estimate { t, counts, pose, covariance } => {
                let Ok(estimate) = PoseEstimate::new(pose.pose(), covariance) else { continue };
                let pose = estimate.pose();
                if let Some(predicted) = prediction.and_then(|last| last.advanced(t, counts, robot))
                {
                    let shift_mm = pose.position().distance(predicted.pose.position());
                    found.push(Correction {
                        shift_mm,
                        turn_deg: shortest_turn(pose.heading - predicted.pose.heading),
                        is_within_radius: shift_mm <= predicted.radius_95(robot),
                        distance_mm: predicted.distance_mm,
                    });
                }
                prediction =
                    Some(Prediction { from: estimate, pose, seconds: t, counts, distance_mm: 0.0 });
            }
            _ => {}
        }
    }
    found
}

impl MotionFit {
    /// None if no filter ran.
    pub(super) fn of(routes: &[LoggedRoute]) -> Option<Self> {
        let all: Vec<Correction> = routes.iter().flat_map(corrections).collect();
        let largest_mm = all.iter().map(|each| each.shift_mm).max_by(f64::total_cmp)?;
        let real: Vec<&Correction> =
            all.iter().filter(|each| each.shift_mm >= MIN_CORRECTION_MM).collect();
        let outside = real.iter().filter(|each| !each.is_within_radius).count();
        let distance_mm: f64 = all.iter().map(|each| each.distance_mm).sum();
        let turn_deg: f64 = all.iter().map(|each| each.turn_deg).sum();
        Some(Self {
            corrections: real.len(),
            within_radius: 1.0 - outside as f64 / real.len().max(1) as f64,
            largest_mm,
            drift_deg_per_m: (distance_mm >= MIN_DRIFT_DISTANCE_MM)
                .then(|| turn_deg / (distance_mm / 1000.0)),
        })
    }
}
