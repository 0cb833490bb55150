//! How a script fares over many runs.

use serde::Serialize;

use super::Simulator;
use super::conditions::Conditions;
use super::trial::{Ending, Trial};
use crate::geometry::Point;
use crate::geometry::{Pose, shortest_turn};
use crate::motion::Script;
use crate::parallel;

const RUNS_TO_A_JOB: usize = 8;
/// How many runs keep their track, for a picture.
const KEPT_TRACKS: usize = 200;

/// How a script fared over many runs. Lengths are in the map's units.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Risk {
    /// The number of runs.
    pub runs: usize,
    /// The share of them in which the body touched something. Planned pushes do not count.
    pub collision_rate: f64,
    /// The share in which the robot touched nothing, but stopped: it was lost, or took an echo
    /// from beside its way for an obstacle.
    pub lost_rate: f64,
    /// The command, counted from 1, during which most of those first did; 0 is the start.
    pub worst_command: Option<usize>,
    /// The root mean square distance from the intended end, had nothing been in the way. With
    /// fixes, this and the next two are of the runs that arrived.
    pub end_spread: f64,
    /// The distance from the intended end that 95% of the runs stay within.
    pub end_spread_95: f64,
    /// The root mean square error of the final heading, in degrees.
    pub heading_spread: f64,
    #[serde(skip)]
    pub(crate) tracks: Vec<Track>,
}

/// One run, as far as it got.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Track {
    pub points: Vec<Point>,
    pub collided: bool,
}

impl Simulator<'_> {
    /// Runs a script `runs` times on all cores, with errors of the sizes in the robot's profile.
    /// The result depends on the seed, and not on the number of cores.
    ///
    /// A robot that lacks the sensors for the script's fixes makes none.
    pub fn risk(&self, start: Pose, script: &Script, runs: usize, seed: u64) -> Risk {
        let trials = self.trials(start, script, &Conditions::of(self.robot.errors), runs, seed);
        let intended = start.scaled(self.mm).after_all(script.commands()).scaled(self.mm.recip());
        summary(trials, intended, script)
    }

    pub(crate) fn trials(
        &self,
        start: Pose,
        script: &Script,
        conditions: &Conditions,
        runs: usize,
        seed: u64,
    ) -> Vec<Trial> {
        let path = script.waypoints(start.scaled(self.mm));
        let first = fastrand::Rng::with_seed(seed).u64(..);
        let jobs = parallel::map(runs.div_ceil(RUNS_TO_A_JOB), |job| {
            let run = |number: usize| {
                let trial =
                    self.trial(start, script, &path, conditions, first.wrapping_add(number as u64));
                if number < KEPT_TRACKS { trial } else { Trial { track: Vec::new(), ..trial } }
            };
            (job * RUNS_TO_A_JOB..runs.min((job + 1) * RUNS_TO_A_JOB)).map(run).collect::<Vec<_>>()
        });
        jobs.into_iter().flatten().collect()
    }
}

fn summary(trials: Vec<Trial>, intended: Pose, script: &Script) -> Risk {
    let (runs, commands) = (trials.len(), script.commands().len());
    let (mut collisions, mut lost) = (vec![0; commands + 1], 0);
    for trial in &trials {
        match trial.ending {
            Ending::Touched(command) => collisions[command] += 1,
            Ending::Lost(_) | Ending::FalseAlarm(_) => lost += 1,
            Ending::Arrived => {}
        }
    }
    let counts = |trial: &&Trial| !script.has_fixes() || trial.ending == Ending::Arrived;
    let ends: Vec<Pose> = trials.iter().filter(counts).map(|trial| trial.end).collect();
    let mut misses: Vec<f64> =
        ends.iter().map(|end| end.position().distance(intended.position())).collect();
    misses.sort_by(f64::total_cmp);
    let share = |count: u32| f64::from(count) / runs.max(1) as f64;
    let root_mean = |sum: f64| (sum / ends.len().max(1) as f64).sqrt();
    let track = |trial: Trial| Track {
        collided: matches!(trial.ending, Ending::Touched(_)),
        points: trial.track,
    };
    Risk {
        runs,
        collision_rate: share(collisions.iter().sum()),
        lost_rate: share(lost),
        worst_command: (0..=commands)
            .rev()
            .max_by_key(|&command| collisions[command])
            .filter(|&command| collisions[command] > 0),
        end_spread: root_mean(misses.iter().map(|miss| miss * miss).sum()),
        end_spread_95: misses.get(misses.len() * 95 / 100).copied().unwrap_or(0.0),
        heading_spread: root_mean(
            ends.iter().map(|end| shortest_turn(end.heading - intended.heading).powi(2)).sum(),
        ),
        tracks: trials.into_iter().take(KEPT_TRACKS).map(track).collect(),
    }
}
