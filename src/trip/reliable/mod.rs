//! The shortest route, with the fixes that it needs, whose chance of touching is under a bound.
//!
//! A price in seconds is put on that chance. `shape` then gives each leg its room, `schedule`
//! places the fixes, and simulated runs confirm the result. If they do not, the price rises.

mod candidates;
mod coast;
mod compose;
mod deadline;
mod predicted;
mod quiet;
mod schedule;
mod shape;
mod stations;
mod surroundings;

use super::course::Course;
use super::route::Route;
use super::safest::safest;
use super::timing::Timing;
use crate::file::InputError;
use crate::geometry::{Arcs, Point, chain_length};
use crate::localization::PositionCovariance;
use crate::map::{Units, WallIndex};
use crate::parallel;
use crate::path::{Path, PathFinder, RouteError};
use crate::robot::Robot;
use crate::simulation::Simulator;
use coast::{STANDOFF_MM, coastal_ways, crosses_open_floor};
pub(crate) use deadline::Deadline;
use predicted::PredictedBelief;
use shape::Shaper;
use stations::stations;
use surroundings::Surroundings;

pub(crate) const RISKS: std::ops::RangeInclusive<f64> = 0.001..=0.5;
const LONGEST_MM: f64 = 1e6;
/// A risk as large as the bound is worth these seconds, and this share of the drive's. Tuned.
const BOUND_SECONDS: f64 = 3.0;
const BOUND_SHARE: f64 = 0.15;
/// In a home, each look lets the caster and a rug turn the robot, so fixes buy less. Tuned.
const HOME_PRICE_SHARE: f64 = 0.5;
/// A route with fixes that fails too often is planned again at this many times the price.
const RETRY_PRICE: f64 = 12.0;
/// In simulated homes, routes that fail up to this often were no safer at that price.
const CLUTTER_FAILURES: f64 = 0.12;
/// From this share of runs that are lost, ways along the walls are tried.
const OFTEN_LOST: f64 = 0.05;
/// The factors on the price that are tried with no fixes.
const PRICES_WITHOUT: [f64; 5] = [0.01, 0.05, 0.25, 1.5, 10.0];
/// So many runs show that a route is far over its bound.
const SCREENING_RUNS: usize = 200;
/// The standard deviations in mm that a path is shaped for, before its fixes are known.
const ASSUMED_SIGMAS_MM: [f64; 3] = [55.0, 30.0, 15.0];
/// With more uncertainty than this, all that a leg can do is to keep to the middle.
const MAX_SIGMA_MM: f64 = 160.0;
/// Paths for a disc so much wider go round the gaps that are likely to be too narrow.
const WIDER_MM: [f64; 2] = [60.0, 150.0];

struct Job<'a> {
    paths: &'a PathFinder,
    surroundings: Surroundings<'a>,
    simulator: Simulator<'a>,
    timing: Timing<'a>,
    course: &'a Course,
    /// Whether the bends are places to be seen from, which must stay.
    anchored: bool,
    risk: f64,
    deadline: Deadline<'a>,
}

/// `course` is the shortest. Where no route is under `risk`, this is the least risky one found.
pub(crate) fn reliable(
    paths: &PathFinder,
    course: &Course,
    robot: &Robot,
    risk: f64,
    anchored: bool,
    deadline: Deadline,
) -> Result<Route, RouteError> {
    let units = paths.map().units.ok_or_else(|| Units::missing("a reliable route"))?;
    let timing = Timing { robot, mm: units.millimetres(), heading: None, end_heading: None };
    let length = course.length() * timing.mm;
    if !RISKS.contains(&risk) {
        return Err(
            InputError::new(format!("{risk} is not a risk"), "give from 0.1% to 50%").into()
        );
    } else if length > LONGEST_MM {
        let cause = format!(
            "the route is {:.0} m long, and a reliable one may be {} m",
            length / 1e3,
            LONGEST_MM / 1e3
        );
        return Err(InputError::new(cause, "check the map's units, or split the route").into());
    }
    let simulator = Simulator::new(paths.free_space(), units, robot).furnished(paths.map());
    let job = Job {
        paths,
        surroundings: Surroundings::new(
            WallIndex::new(paths.free_space(), Some(paths.map()), timing.mm),
            robot,
            course.start_estimate(robot, timing.mm),
        ),
        simulator,
        timing,
        course,
        anchored,
        risk,
        deadline,
    };
    let price = (BOUND_SECONDS + BOUND_SHARE * robot.drive_seconds(length)) / risk;
    Ok(if robot.can_fix_position() {
        job.best_with_fixes(if robot.errors.clutter > 0.0 {
            HOME_PRICE_SHARE * price
        } else {
            price
        })
    } else {
        job.best_without_fixes(price)
    }
    .1)
}

/// A cautious figure for how often a route fails, and the route.
type Candidate = (f64, Route);

fn safer(one: Candidate, other: Candidate) -> Candidate {
    if other.0 < one.0 { other } else { one }
}

/// The second is slower, so it must keep the bound, or fail half as often.
fn much_safer(first: Candidate, second: Candidate, bound: f64) -> Candidate {
    if second.0 <= bound || 2.0 * second.0 < first.0 { second } else { first }
}

impl Job<'_> {
    fn best_with_fixes(&self, price: f64) -> Candidate {
        let ways = self.ways();
        let mut best = self.with_fixes(&ways, price, self.anchored);
        let lost_rate = |candidate: &Candidate| candidate.1.lost_rate().unwrap_or(0.0);
        if lost_rate(&best) > self.risk.max(OFTEN_LOST) && !self.anchored {
            for ways in self.coastal_variants() {
                best = much_safer(best, self.with_fixes(&ways, price, true), self.risk);
                if lost_rate(&best) <= self.risk {
                    return best;
                }
            }
        }
        // In a home, a few failures are the clutter's, and more fixes would only take time.
        let is_as_good_as_any =
            self.surroundings.robot.errors.clutter > 0.0 && best.0 <= CLUTTER_FAILURES;
        if best.0 <= self.risk || is_as_good_as_any || self.deadline.has_passed() {
            return best;
        }
        much_safer(best, self.with_fixes(&ways, RETRY_PRICE * price, self.anchored), self.risk)
    }

    /// The course with each section that crosses open floor led along a wall, in a few ways.
    fn coastal_variants(&self) -> Vec<Vec<Vec<Path>>> {
        let (sections, mm) = (&self.course.sections, self.timing.mm);
        let is_open: Vec<bool> =
            sections.iter().map(|section| crosses_open_floor(self.paths, section, mm)).collect();
        let standoff = (STANDOFF_MM / mm).max(self.paths.radius());
        let Some(coast) = is_open
            .contains(&true)
            .then(|| self.paths.resized(standoff, Arcs::Coarse).ok())
            .flatten()
        else {
            return Vec::new();
        };
        let coastal = |(section, &is_open)| {
            if is_open { coastal_ways(self.paths, &coast, section, mm) } else { Vec::new() }
        };
        let all: Vec<Vec<Path>> = sections.iter().zip(&is_open).map(coastal).collect();
        let variant = |index: usize| {
            let chosen = all
                .iter()
                .zip(sections)
                .map(|(ways, section)| ways.get(index).or(ways.first()).unwrap_or(section));
            chosen.map(|way| vec![way.clone()]).collect()
        };
        (0..all.iter().map(Vec::len).max().unwrap_or(0)).map(variant).collect()
    }

    /// The lowest price that keeps the bound gives the shortest route, so bisect for it.
    fn best_without_fixes(&self, price: f64) -> Candidate {
        let shortest = self.blind(self.course);
        if shortest.0 <= self.risk || self.deadline.has_passed() {
            return shortest;
        }
        let (ways, mut highest) = (self.ways(), PRICES_WITHOUT.len() - 1);
        let mut best = self.without_fixes(&ways, PRICES_WITHOUT[highest] * price);
        if best.0 > self.risk {
            let sections =
                self.course.sections.iter().map(|section| self.safest(section)).collect();
            return safer(
                safer(shortest, best),
                self.blind(&Course { sections, ..self.course.clone() }),
            );
        }
        let mut lowest = 0;
        while lowest < highest && !self.deadline.has_passed() {
            let middle = (lowest + highest) / 2;
            match self.without_fixes(&ways, PRICES_WITHOUT[middle] * price) {
                found if found.0 <= self.risk => (best, highest) = (found, middle),
                _ => lowest = middle + 1,
            }
        }
        best
    }

    /// The section itself if its bends must stay.
    fn safest(&self, section: &Path) -> Path {
        let (from, to) = (section.points()[0], section.points()[section.points().len() - 1]);
        let found = (!self.anchored).then(|| safest(self.paths, from, to, self.timing).ok());
        found.flatten().unwrap_or_else(|| section.clone())
    }

    /// For each section, paths that may go different ways round the furniture.
    fn ways(&self) -> Vec<Vec<Path>> {
        let least = self.paths.radius().max(self.surroundings.robot.radius / self.timing.mm);
        let resized = |mm: f64| self.paths.resized(least + mm / self.timing.mm, Arcs::Coarse).ok();
        let wider: Vec<PathFinder> =
            WIDER_MM.into_iter().filter(|_| !self.anchored).filter_map(resized).collect();
        parallel::map(self.course.sections.len(), |index| {
            let section = &self.course.sections[index];
            let (from, to) = (section.points()[0], section.points()[section.points().len() - 1]);
            let mut ways = vec![section.clone()];
            ways.extend(wider.iter().filter_map(|paths| paths.shortest(from, to).ok()));
            if ways.len() <= WIDER_MM.len() {
                ways.push(self.safest(section));
            }
            ways.dedup();
            ways
        })
    }

    /// The best of each section's ways, for the covariances along that section.
    fn shaped(
        &self,
        ways: &[Vec<Path>],
        covariances: &[Vec<PositionCovariance>],
        price: f64,
        anchored: bool,
    ) -> Course {
        let jobs: Vec<(usize, &Path)> = ways
            .iter()
            .enumerate()
            .flat_map(|(index, ways)| ways.iter().map(move |way| (index, way)))
            .collect();
        let results = parallel::map(jobs.len(), |job| {
            let (index, way) = jobs[job];
            let timing =
                Timing { heading: (index == 0).then_some(self.course.heading), ..self.timing };
            let shaper = Shaper {
                surroundings: &self.surroundings,
                paths: self.paths,
                timing,
                price,
                covariances: &covariances[index],
                deadline: self.deadline,
            };
            shaper.improve(way.points(), anchored)
        });
        let mut results = results.into_iter();
        let cheapest =
            |ways: &Vec<Path>| results.by_ref().take(ways.len()).min_by(|a, b| a.1.total_cmp(&b.1));
        let sections = ways
            .iter()
            .filter_map(cheapest)
            .map(|(points, _): (Vec<Point>, f64)| Path::through(points))
            .collect();
        Course { sections, ..self.course.clone() }
    }

    fn with_fixes(&self, ways: &[Vec<Path>], price: f64, anchored: bool) -> Candidate {
        let mut courses: Vec<Course> = Vec::new();
        for sigma in ASSUMED_SIGMAS_MM {
            // The ways round are chosen once, with the most uncertainty.
            let chosen = courses.last().filter(|_| !anchored).map(Course::alone);
            let covariances = vec![vec![PositionCovariance::isotropic(sigma)]; ways.len()];
            courses.push(self.shaped(
                chosen.as_deref().unwrap_or(ways),
                &covariances,
                price / 2.0,
                anchored,
            ));
            if self.deadline.has_passed() {
                break;
            }
        }
        let surveyed: Vec<_> = courses
            .iter()
            .map(|course| stations(&self.surroundings, self.paths, course, self.timing.mm))
            .collect();
        let schedules = parallel::map(courses.len(), |index| {
            schedule::schedule(&self.surroundings, &surveyed[index], self.course.end_heading, price)
        });
        let cost = |&index: &usize| {
            let legs = surveyed[index].split_inclusive(|station| station.halts);
            let drives = legs.map(|leg| {
                self.surroundings
                    .robot
                    .drive_seconds(leg.iter().map(|station| station.length).sum())
            });
            schedules[index].1 + drives.sum::<f64>()
        };
        let best = (0..courses.len()).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
        self.confirmed(&courses[best], &surveyed[best], &schedules[best].0)
    }

    fn without_fixes(&self, ways: &[Vec<Path>], price: f64) -> Candidate {
        self.blind(&self.shaped(ways, &self.drift(self.course), price, self.anchored))
    }

    fn blind(&self, course: &Course) -> Candidate {
        let stations = stations(&self.surroundings, self.paths, course, self.timing.mm);
        self.confirmed(course, &stations, &vec![[None; 2]; stations.len()])
    }

    /// The covariances along each section, for a robot that has only odometry.
    fn drift(&self, course: &Course) -> Vec<Vec<PositionCovariance>> {
        let stations = stations(&self.surroundings, self.paths, course, self.timing.mm);
        let mut belief = PredictedBelief::new(&self.surroundings);
        let mut covariances = vec![Vec::new(); course.sections.len()];
        for station in &stations {
            belief.turn_to(&self.surroundings, station.heading);
            belief.drive(&self.surroundings, station);
            if let Some(halt) = &station.halt {
                belief.visit(&self.surroundings, halt);
            }
            let covariance = belief.covariance();
            let share = (MAX_SIGMA_MM.powi(2) / covariance.trace()).min(1.0);
            covariances[station.section].push(PositionCovariance(covariance.0 * share));
        }
        covariances
    }

    /// The route with its simulated risk.
    fn confirmed(
        &self,
        course: &Course,
        stations: &[stations::Station],
        taken: &[schedule::Taken],
    ) -> Candidate {
        let (script, spans, mut risk_report) =
            compose::compose(&self.surroundings, course, stations, taken);
        let route = Route::along(self.paths, course, self.surroundings.robot);
        // Enough to expect a few touches at the bound, and more where runs are cheap.
        let runs =
            ((if script.has_fixes() { 3.0 } else { 15.0 } / self.risk) as usize).clamp(200, 6000);
        let simulate = |runs| self.deadline.simulate(&self.simulator, route.start(), &script, runs);
        let screened = (runs > 2 * SCREENING_RUNS).then(|| simulate(SCREENING_RUNS));
        let found = screened
            .filter(|found| found.collision_rate > 2.0 * self.risk + 0.05)
            .unwrap_or_else(|| simulate(runs));
        let runs = found.runs;
        let failures = (found.collision_rate + found.lost_rate) * runs as f64;
        // No touch in so many runs does not show that there is never one.
        risk_report.risk = (found.collision_rate * runs as f64 + 0.5) / (runs + 1) as f64;
        risk_report.lost_rate = found.lost_rate;
        risk_report.is_upper_bound = found.collision_rate == 0.0;
        risk_report.scale(self.timing.mm.recip());
        (
            (failures + failures.sqrt() + 0.5) / runs as f64,
            route.assured((script, spans), risk_report, self.surroundings.robot),
        )
    }
}

impl Course {
    fn length(&self) -> f64 {
        self.sections.iter().map(|section| chain_length(section.points())).sum()
    }

    /// Each section as the only way that there is.
    fn alone(&self) -> Vec<Vec<Path>> {
        self.sections.iter().map(|section| vec![section.clone()]).collect()
    }
}
