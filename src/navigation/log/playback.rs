//! A recorded run on one clock, for a front end that plays it. Lengths are in the map's units.

use serde::Serialize;

use super::lines::Line;
use super::reader::Log;
use super::sonar_fit::Comparison;
use crate::geometry::{Point, Pose, shortest_turn};
use crate::localization::PoseEstimate;
use crate::simulation::Moment;

/// A longer run is thinned evenly to these, which a browser still draws many times a second.
const MAX_MOMENTS: usize = 6000;
const MAX_ELLIPSES: usize = 1500;
const MAX_ECHOES: usize = 4000;

#[derive(Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Playback {
    /// Of the robot's body.
    radius: f64,
    /// The first route, and each that was planned on the way.
    routes: Vec<TimedChain>,
    timeline: Vec<Moment>,
    /// The outlines of the filter's 95% ellipses.
    ellipses: Vec<TimedChain>,
    echoes: Vec<TimedEcho>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct TimedChain {
    seconds: f64,
    points: Vec<Point>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct TimedEcho {
    seconds: f64,
    /// Where it seems to come from; for a silent wall, where it should have.
    at: Point,
    /// `agrees`, `short`, `long`, `silent` or `unexpected`.
    fit: &'static str,
}

impl Playback {
    /// `comparisons` has one for each reading of the log, in order.
    pub(super) fn of(log: &Log, comparisons: &[Comparison]) -> Self {
        let mm = log.units().millimetres();
        let (mut playback, mut comparisons) = (Self::default(), comparisons.iter());
        let mut estimates = Vec::new();
        for route in &log.routes {
            // Each route's clock starts at 0.
            let began = playback.timeline.last().map_or(0.0, |moment| moment.seconds);
            playback.radius = route.robot.radius / mm;
            if let Some(path) = &route.path {
                let points = path.iter().map(|&at| at * mm.recip()).collect();
                playback.routes.push(TimedChain { seconds: began, points });
            }
            playback.reach(began, route.start.scaled(mm.recip()), 0);
            for line in &route.lines {
                match line {
                    Line::Pose { t, pose, command } => {
                        playback.reach(began + t, pose.pose().scaled(mm.recip()), *command);
                    }
                    Line::End(ending) => {
                        let pose = ending.end.pose().scaled(mm.recip());
                        playback.reach(began + ending.seconds, pose, ending.commands_done);
                    }
                    Line::Estimate { t, pose, covariance, .. } => {
                        let estimate = PoseEstimate::new(pose.pose(), *covariance).ok();
                        estimates.extend(estimate.map(|estimate| (began + t, estimate)));
                    }
                    Line::Reading(reading) => {
                        let echo = comparisons.next().and_then(|comparison| {
                            let at = comparison.echo.or(comparison.expected.map(|wall| wall.1))?;
                            let (seconds, fit) = (began + reading.t, comparison.fit.name());
                            Some(TimedEcho { seconds, at: at * mm.recip(), fit })
                        });
                        playback.echoes.extend(echo);
                    }
                    _ => {}
                }
            }
        }
        let ellipse = |(seconds, estimate): (f64, PoseEstimate)| {
            let at = estimate.pose().position() * mm.recip();
            TimedChain { seconds, points: estimate.position_covariance().ellipse_95(at, mm) }
        };
        Self {
            timeline: thinned(playback.timeline, MAX_MOMENTS),
            ellipses: thinned(estimates, MAX_ELLIPSES).into_iter().map(ellipse).collect(),
            echoes: thinned(playback.echoes, MAX_ECHOES),
            ..playback
        }
    }

    /// Time never runs back, and the heading never jumps by a whole turn.
    fn reach(&mut self, mut seconds: f64, mut pose: Pose, command: usize) {
        if let Some(last) = self.timeline.last() {
            seconds = seconds.max(last.seconds);
            pose.heading = last.pose.heading + shortest_turn(pose.heading - last.pose.heading);
        }
        self.timeline.push(Moment { seconds, pose, command });
    }
}

/// At most `limit`, evenly spaced, and always with the last.
fn thinned<T>(items: Vec<T>, limit: usize) -> Vec<T> {
    let step = items.len().div_ceil(limit).max(1);
    items.into_iter().rev().step_by(step).rev().collect()
}
