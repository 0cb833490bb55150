//! Writes a course and its fixes as a script, with the walls and the limits that guide it.

use std::ops::Range;

use super::candidates::{FixCandidate, Means};
use super::predicted::PredictedBelief;
use super::schedule::Taken;
use super::stations::Station;
use super::surroundings::Surroundings;
use crate::constants::protocol::MAX_WALLS_PER_DRIVE;
use crate::geometry::shortest_turn;
use crate::geometry::{Point, Pose, Segment};
use crate::localization::PositionCovariance;
use crate::motion::{Command, ExpectedWall, Guide, Limits, MAX_LIMIT, Script};
use crate::trip::course::{Course, Halt};
use crate::trip::risk_report::{Fix, FixKind, RiskReport};
use crate::trip::timing::MIN_TURN;

/// The robot closes in on the end if it believes itself more than this many mm off.
const END_TOLERANCE_MM: f64 = 12.0;
/// A wall that can be looked at from a station is tried from these distances to each side: up to
/// half the way to the next. It is good from the least in any case.
const SPARE_REACHES_MM: [f64; 2] = [80.0, 155.0];
const MIN_SPARE_REACH_MM: f64 = 20.0;
/// The robot looks at a spare wall once a standard deviation is so many times the planned one, and
/// so much more; and is lost by the next two. Tuned.
const LOOK_FACTOR: f64 = 1.3;
const LOOK_EXTRA_MM: f64 = 5.0;
const LOST_FACTOR: f64 = 2.0;
const LOST_EXTRA_MM: f64 = 90.0;
const MAX_SPARES: usize = 12;

struct Composer<'a> {
    surroundings: &'a Surroundings<'a>,
    belief: PredictedBelief,
    heading: f64,
    steps: Vec<(Command, Guide)>,
    risk_report: RiskReport,
}

/// With the indices of the commands at each halt. The assurance is in millimetres, and has no risk yet.
pub(super) fn compose(
    surroundings: &Surroundings,
    course: &Course,
    stations: &[Station],
    taken: &[Taken],
) -> (Script, Vec<Range<usize>>, RiskReport) {
    let belief = PredictedBelief::new(surroundings);
    let mut composer = Composer {
        surroundings,
        belief,
        heading: course.heading,
        steps: Vec::new(),
        risk_report: RiskReport::default(),
    };
    let (mut first, mut spans) = (0, Vec::new());
    for (index, (station, taken)) in stations.iter().zip(taken).enumerate() {
        if !station.halts && taken[0].is_none() {
            continue;
        }
        if station.length > 0.0 {
            composer.drive(&stations[first..=index]);
        }
        first = index;
        taken
            .iter()
            .flatten()
            .for_each(|&candidate| composer.fix(station.at, &station.candidates[candidate]));
        if let Some(halt) = &station.halt {
            let arrived = composer.steps.len();
            composer.halt(
                station.at,
                halt,
                (index + 1 == stations.len()).then_some(course.end_heading),
            );
            spans.push(arrived..composer.steps.len());
        }
    }
    (
        Script::guided(composer.steps, tidy(shortest_turn(surroundings.axis_deg - course.heading)))
            .with_prior(course.script_prior()),
        spans,
        composer.risk_report,
    )
}

/// To a hundredth, for a script that a person can read.
fn tidy(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// The wall through `source`, for a command that starts at `at` with `heading`.
fn face(
    at: Point,
    heading: f64,
    normal: Point,
    source: Point,
    sigma: f64,
    [from, to]: [f64; 2],
) -> ExpectedWall {
    let bearing = tidy(shortest_turn(normal.angle().to_degrees() - heading));
    ExpectedWall {
        bearing,
        distance: normal.dot(source - at).round() + 0.0,
        sigma,
        from: from.round(),
        to: to.round(),
    }
}

impl Composer<'_> {
    fn turn_to(&mut self, heading: f64) {
        let turn = shortest_turn(heading - self.heading);
        if turn.abs() >= MIN_TURN {
            self.steps.push((Command::Turn(turn), Guide::default()));
            self.belief.turn_to(self.surroundings, heading);
            self.heading = heading;
        }
    }

    /// The robot is let be somewhat less sure than planned before it acts.
    fn limits(&self, covariances: &[PositionCovariance], least: f64) -> Option<Limits> {
        let peak = |way: Point| {
            covariances
                .iter()
                .map(|covariance| covariance.variance_along(way))
                .fold(0.0, f64::max)
                .sqrt()
        };
        let limit = |mm: f64| mm.ceil().clamp(least, MAX_LIMIT);
        let across = peak(Point::from_angle(self.heading.to_radians()).left());
        let axes =
            self.surroundings.axes().map(|axis| limit(LOOK_FACTOR * peak(axis) + LOOK_EXTRA_MM));
        self.surroundings.robot.can_fix_position().then(|| Limits {
            axes,
            max_lateral_sigma: limit(LOST_FACTOR * across + LOST_EXTRA_MM),
        })
    }

    /// From the first station to the last, which are in line.
    fn drive(&mut self, stations: &[Station]) {
        self.turn_to(stations[1].heading);
        let mut covariances = vec![self.belief.covariance()];
        for station in &stations[1..] {
            self.belief.drive(self.surroundings, station);
            covariances.push(self.belief.covariance());
            self.risk_report.covariances.push((station.at, self.belief.covariance()));
        }
        let leg = Segment::new(stations[0].at, stations[stations.len() - 1].at);
        let length = leg.length();
        let guide = Guide {
            listens: self.listens(stations),
            spares: self.spares(stations, length),
            limits: self.limits(&covariances, 30.0),
            quiet: self.surroundings.quiet_stretch(leg).filter(|_| stations[1].way > 0.0),
            touch: false,
        };
        self.steps.push((Command::Drive(stations[1].way * length), guide));
    }

    fn listens(&mut self, stations: &[Station]) -> Vec<ExpectedWall> {
        let samples: Vec<_> = stations[1..].iter().flat_map(|station| &station.heard).collect();
        let spacing = stations[1].length / stations[1].heard.len().max(1) as f64;
        let (mut faces, mut passed) = (Vec::new(), 0.0);
        for run in samples
            .chunk_by(|a, b| a.zip(**b).is_some_and(|(a, b)| a.landmark.is_same(&b.landmark)))
        {
            let stretch = [passed, passed + spacing * run.len() as f64];
            passed = stretch[1];
            if let (Some(first), Some(last), 2..) = (run[0], run[run.len() - 1], run.len()) {
                let landmark = first.landmark;
                faces.push(face(
                    stations[0].at,
                    self.heading,
                    landmark.normal,
                    first.source,
                    landmark.sigma_mm,
                    stretch,
                ));
                self.risk_report.walls.push(Segment::new(first.source, last.source));
            }
        }
        faces.truncate(MAX_WALLS_PER_DRIVE - MAX_SPARES);
        faces
    }

    /// The surest first.
    fn spares(&self, stations: &[Station], length: f64) -> Vec<ExpectedWall> {
        let (start, mut faces) = (stations[0].at, Vec::<ExpectedWall>::new());
        let onwards = (stations[stations.len() - 1].at - start).unit();
        for station in stations {
            let along = station.at.distance(start);
            for candidate in station
                .candidates
                .iter()
                .filter(|candidate| matches!(candidate.means, Means::Look(_)))
            {
                // A look is good only as far along as the wall is still the one that is heard.
                let reach = |way: f64| {
                    let is_heard = |mm: &f64| {
                        self.surroundings.hears_from(station.at + onwards * (way * mm), candidate)
                    };
                    SPARE_REACHES_MM
                        .into_iter()
                        .take_while(is_heard)
                        .last()
                        .unwrap_or(MIN_SPARE_REACH_MM)
                };
                let stretch = [
                    (along - reach(-1.0)).max(0.0),
                    (along + reach(1.0)).min(length + MIN_SPARE_REACH_MM),
                ];
                let new = face(
                    start,
                    self.heading,
                    candidate.normal,
                    candidate.source,
                    candidate.sigma_mm,
                    stretch,
                );
                let joins = |old: &&mut ExpectedWall| {
                    ExpectedWall { from: new.from, to: new.to, ..**old } == new
                        && old.from <= new.to
                        && new.from <= old.to
                };
                match faces.iter_mut().find(joins) {
                    Some(old) => (old.from, old.to) = (old.from.min(new.from), old.to.max(new.to)),
                    None => faces.push(new),
                }
            }
        }
        // Those at the two ends are kept first, and then the longest.
        let worth = |face: &ExpectedWall| {
            face.to - face.from + if face.from == 0.0 || face.to >= length { 1e6 } else { 0.0 }
        };
        faces.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        faces.truncate(MAX_SPARES);
        faces.sort_by(|a, b| a.sigma.total_cmp(&b.sigma));
        faces
    }

    fn fix(&mut self, at: Point, candidate: &FixCandidate) {
        self.turn_to(candidate.heading);
        self.belief.fix(self.surroundings, candidate);
        let (command, kind) = match candidate.means {
            Means::Look(_) => (Command::Look, FixKind::Look),
            Means::Square { gap, .. } => (Command::Square(tidy(gap)), FixKind::Square),
        };
        let listens = vec![face(
            at,
            self.heading,
            candidate.normal,
            candidate.source,
            candidate.sigma_mm,
            [0.0; 2],
        )];
        self.steps.push((command, Guide { listens, ..Guide::default() }));
        self.risk_report.fixes.push(Fix { kind, at, wall: candidate.source });
    }

    /// `end` is given for the last, with the way to face then.
    fn halt(&mut self, at: Point, halt: &Halt, end: Option<Option<f64>>) {
        let first_heading = if halt.is_exact() { halt.heading } else { end.flatten() };
        if let Some(heading) = first_heading {
            self.turn_to(heading);
        }
        if self.surroundings.robot.can_fix_position() && (halt.is_exact() || end.is_some()) {
            let limits = self.limits(&[self.belief.covariance()], 20.0);
            self.steps
                .push((Command::Arrive(END_TOLERANCE_MM), Guide { limits, ..Guide::default() }));
        }
        self.belief.visit(self.surroundings, halt);
        let mut pose = Pose::new(at.x, at.y, self.heading);
        for (command, mut guide) in halt.commands() {
            let from = pose.position();
            pose = pose.after(command);
            if matches!(command, Command::Drive(mm) if mm > 0.0 && !guide.touch) {
                guide.quiet = self.surroundings.quiet_stretch(Segment::new(from, pose.position()));
            }
            self.steps.push((command, guide));
        }
        self.heading = halt.last_heading().unwrap_or(self.heading);
        if let Some(heading) = end.flatten() {
            self.turn_to(heading);
        }
    }
}
