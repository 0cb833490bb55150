//! Whether a real robot will get along a route, and what margin it would need.

use crate::export::as_pybricks_drives;
use crate::geometry::Arcs;
use crate::map::rounded;
use crate::motion::Script;
use crate::navigation::Plan;
use crate::navigation::Room;
use crate::path::RouteError;
use crate::simulation::Risk;
use crate::trip::{RiskReport, Route, Router, Trip};

/// The collision rate that a suggested margin stays under.
const SAFE_RATE: f64 = 0.01;
/// The collision rate from which a route gets a warning.
const RISKY_RATE: f64 = 0.05;
/// Enough for a warning, and quick enough for every plan.
const QUICK_RUNS: usize = 96;
/// Enough to tell a rate of 1%.
const MARGIN_RUNS: std::ops::RangeInclusive<usize> = 500..=5000;
const MARGIN_STEP_MM: f64 = 5.0;
/// The search for a margin gives up here.
const WIDEST_MARGIN_MM: f64 = 5000.0;

impl Plan {
    /// One line for a route that is too long for its margin. A route that was planned for
    /// something smaller than the robot is not meant for it, and gets none.
    pub fn advice(&self) -> Option<String> {
        let Self { room, route, .. } = self;
        let (mm, robot) = (room.map().units?.millimetres(), &room.robot);
        if let Some(risk_report) = route.risk_report() {
            return self.shortfall(risk_report);
        }
        if room.planner.radius() < robot.radius / mm {
            return None;
        }
        let risk =
            room.risk(route, QUICK_RUNS, 0).filter(|risk| risk.collision_rate >= RISKY_RATE)?;
        let remedy = match robot.can_fix_position() {
            true => "use --objective reliable, which uses the robot's sensors",
            false => "use --objective reliable, which gives each leg the room that it needs",
        };
        Some(format!(
            "the route is too long for its margin of {:.0} mm, and about {:.0}% of runs would touch something: {remedy}",
            (route.clearance() * mm - robot.radius).max(0.0),
            100.0 * risk.collision_rate
        ))
    }

    /// The end of a warning, if what a Pybricks program keeps of a reliable route is risky.
    pub(super) fn pybricks_risk(&self, script: &Script) -> Option<String> {
        if self.room.robot.sonars.is_empty() {
            return None;
        }
        let risk = self.room.simulator().ok()?.risk(
            self.route.start(),
            &as_pybricks_drives(script),
            QUICK_RUNS,
            0,
        );
        (risk.collision_rate >= RISKY_RATE).then(|| {
            format!(
                "; with no gyro, about {:.0}% of runs would touch something: plan a reliable route for a profile with no sonar",
                100.0 * risk.collision_rate
            )
        })
    }

    /// For a reliable route that is not as reliable as was asked.
    fn shortfall(&self, risk_report: &RiskReport) -> Option<String> {
        let [touching, lost, bound] = [risk_report.risk, risk_report.lost_rate, self.risk]
            .map(|share| rounded(100.0 * share, 2));
        let remedy = match self.room.robot.can_fix_position() {
            true => {
                "clear the narrow places, or give it more to hear; if the room has no clutter or rugs, say that it is bare"
            }
            false => {
                "fit a sonar or a bar, as the presets sonar and bumper have, or drive it in shorter parts"
            }
        };
        if risk_report.risk > self.risk {
            Some(format!(
                "no reliable route was found under a risk of {bound}%; about {touching}% of runs of the least risky one would touch something: {remedy}"
            ))
        } else {
            (risk_report.lost_rate >= RISKY_RATE).then(|| {
                format!("about {lost}% of runs of this reliable route would stop as lost: {remedy}")
            })
        }
    }
}

impl Room {
    /// None if the map has no units.
    fn risk(&self, route: &Route, runs: usize, seed: u64) -> Option<Risk> {
        Some(self.simulator().ok()?.risk(route.start(), route.script().ok()?, runs, seed))
    }

    /// A margin in mm, this planner's or more, with which the trip was planned again and
    /// collided in under 1% of runs. None if the room is too tight for one.
    pub(crate) fn safe_margin(&self, trip: &Trip, risk: &Risk, seed: u64) -> Option<f64> {
        let (mm, robot) = (self.map().units?.millimetres(), &self.robot);
        let present = (self.planner.radius() * mm - robot.radius).max(0.0);
        if risk.collision_rate < SAFE_RATE && risk.runs >= *MARGIN_RUNS.start() {
            return Some(present);
        }
        let runs = risk.runs.clamp(*MARGIN_RUNS.start(), *MARGIN_RUNS.end());
        let is_safe = |margin: f64| {
            let paths = self.planner.paths().resized((robot.radius + margin) / mm, Arcs::Coarse)?;
            let risk = self.risk(&Router::new(paths).plan(trip, robot)?, runs, seed);
            Ok::<_, RouteError>(risk.is_some_and(|risk| risk.collision_rate < SAFE_RATE))
        };

        // Double the margin until it is safe or leaves no route, then bisect.
        let whole_steps = |margin: f64| (margin / MARGIN_STEP_MM).ceil() * MARGIN_STEP_MM;
        let (mut risky, mut too_wide, mut safe) =
            (whole_steps(present) - MARGIN_STEP_MM, WIDEST_MARGIN_MM, None);
        let mut margin = whole_steps(present);
        while margin < too_wide {
            match is_safe(margin) {
                Ok(false) => risky = margin,
                Ok(true) => (too_wide, safe) = (margin, Some(margin)),
                Err(_) => too_wide = margin,
            }
            margin =
                whole_steps((2.0 * risky + MARGIN_STEP_MM).min(f64::midpoint(risky, too_wide)));
        }
        safe
    }
}
