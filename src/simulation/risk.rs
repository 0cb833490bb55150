//! Repeats a script on robots whose wheels, track and start are each a little off.

use fastrand::Rng;
use serde::Serialize;

use super::Simulator;
use super::simulator::position;
use crate::geometry::{Point, legs};
use crate::parallel;
use crate::robot::{Command, Pose, Script, shortest_turn};

/// A drive is followed in pieces this long, over which its curve is straight to within 0.1 mm.
const PIECE_MM: f64 = 100.0;
/// A longer drive takes longer pieces.
const MOST_PIECES: f64 = 500.0;
const RUNS_TO_A_JOB: usize = 32;
/// How many runs keep their track, for a picture.
const KEPT_TRACKS: usize = 200;

/// How a script fared over many runs. Lengths are in the map's units.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Risk {
    /// The number of runs.
    pub runs: usize,
    /// The share of them in which the body touched something.
    pub collision_rate: f64,
    /// The command, counted from 1, during which most of those first did; 0 is the start.
    pub worst_command: Option<usize>,
    /// The root mean square distance from the intended end, had nothing been in the way.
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
pub(crate) struct Track {
    pub points: Vec<Point>,
    pub collided: bool,
}

/// How one robot truly is, as opposed to its profile.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Flaws {
    /// The true diameter of the left and the right wheel over the stated one.
    pub wheels: [f64; 2],
    /// In mm.
    pub track: f64,
    /// In mm for each root of a millimetre that a wheel travels.
    pub slip: f64,
}

struct Outcome {
    end: Pose,
    collision: Option<usize>,
    track: Vec<Point>,
}

/// A number from the standard normal distribution, by Box and Muller's method.
fn normal(random: &mut Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}

impl Simulator<'_> {
    /// Runs a script `runs` times on all cores, with errors of the sizes in the robot's profile.
    /// The result depends on the seed, and not on the number of cores.
    pub fn risk(&self, start: Pose, script: &Script, runs: usize, seed: u64) -> Risk {
        let exact = Flaws { wheels: [1.0; 2], track: self.robot.track, slip: 0.0 };
        let intended = self.follow(start, script, exact, &mut Rng::with_seed(0), |_, _| {});
        let mut seeds = Rng::with_seed(seed);
        let seeds: Vec<u64> = (0..runs.div_ceil(RUNS_TO_A_JOB)).map(|_| seeds.u64(..)).collect();
        let jobs = parallel::map(seeds.len(), |job| {
            let mut random = Rng::with_seed(seeds[job]);
            let numbers = job * RUNS_TO_A_JOB..runs.min((job + 1) * RUNS_TO_A_JOB);
            numbers
                .map(|number| self.one_run(start, script, &mut random, number < KEPT_TRACKS))
                .collect::<Vec<_>>()
        });
        summary(jobs.into_iter().flatten().collect(), intended, script.commands().len())
    }

    fn one_run(&self, start: Pose, script: &Script, random: &mut Rng, keep_track: bool) -> Outcome {
        let errors = self.robot.errors;
        let flaws = Flaws {
            wheels: [(); 2].map(|()| 1.0 + normal(random) * errors.wheel_error / 100.0),
            track: (self.robot.track + normal(random) * errors.track_error)
                .max(self.robot.track / 2.0),
            slip: errors.slip / 100.0 * 1000f64.sqrt(),
        };
        let [dx, dy] = [(); 2].map(|()| normal(random) * errors.start_error / self.mm);
        let start = Pose::new(
            start.x + dx,
            start.y + dy,
            start.heading + normal(random) * errors.heading_error,
        );

        let mut track = vec![position(start)];
        let mut collision = (!self.fits(position(start))).then_some(0);
        let end = self.follow(start, script, flaws, random, |command, at| {
            if collision.is_none() {
                track.push(at);
                if legs(&track[track.len() - 2..]).any(|piece| !self.is_clear(piece)) {
                    collision = Some(command);
                }
            }
        });
        Outcome { end, collision, track: if keep_track { track } else { Vec::new() } }
    }

    /// The end pose with nothing in the way. `pass` hears each command's number and its points.
    pub(crate) fn follow(
        &self,
        start: Pose,
        script: &Script,
        flaws: Flaws,
        random: &mut Rng,
        mut pass: impl FnMut(usize, Point),
    ) -> Pose {
        let mut pose = start;
        for (&command, number) in script.commands().iter().zip(1..) {
            let (travel, pieces) = match command {
                Command::Drive(mm) => {
                    ([mm, mm], (mm.abs() / PIECE_MM).ceil().clamp(1.0, MOST_PIECES))
                }
                Command::Turn(degrees) => (
                    [-1.0, 1.0].map(|way| way * degrees.to_radians() * self.robot.track / 2.0),
                    1.0,
                ),
                Command::Wait(_) => continue,
            };
            for _ in 0..pieces as usize {
                let [left, right] = [0, 1].map(|wheel| {
                    let mm = travel[wheel] / pieces;
                    (mm * flaws.wheels[wheel] + normal(random) * flaws.slip * mm.abs().sqrt())
                        / self.mm
                });
                pose = pose.rolled(left, right, flaws.track / self.mm);
                pass(number, position(pose));
            }
        }
        pose
    }
}

fn summary(outcomes: Vec<Outcome>, intended: Pose, commands: usize) -> Risk {
    let runs = outcomes.len();
    let mean = |sum: f64| sum / runs.max(1) as f64;
    let mut collisions = vec![0; commands + 1];
    outcomes.iter().filter_map(|run| run.collision).for_each(|command| collisions[command] += 1);
    let mut misses: Vec<f64> =
        outcomes.iter().map(|run| position(run.end).distance(position(intended))).collect();
    misses.sort_by(f64::total_cmp);
    Risk {
        runs,
        collision_rate: mean(collisions.iter().sum::<u32>().into()),
        worst_command: (0..=commands)
            .rev()
            .max_by_key(|&command| collisions[command])
            .filter(|&command| collisions[command] > 0),
        end_spread: mean(misses.iter().map(|miss| miss * miss).sum()).sqrt(),
        end_spread_95: misses.get(runs * 95 / 100).copied().unwrap_or(0.0),
        heading_spread: mean(
            outcomes
                .iter()
                .map(|run| shortest_turn(run.end.heading - intended.heading).powi(2))
                .sum(),
        )
        .sqrt(),
        tracks: outcomes
            .into_iter()
            .take(KEPT_TRACKS)
            .map(|run| Track { collided: run.collision.is_some(), points: run.track })
            .collect(),
    }
}
