//! Where a route goes and what is done on the way, before it is put into commands.

use std::ops::Range;

use nalgebra::Matrix4;

use super::margin::led;
use super::timing::{MIN_TURN, direction};
use crate::geometry::{Point, Segment, legs};
use crate::geometry::{Pose, shortest_turn};
use crate::localization::PoseEstimate;
use crate::map::Units;
use crate::motion::{Command, Guide, Script};
use crate::path::{Path, PathFinder};
use crate::robot::Robot;

/// A leg is driven backwards only if that saves more seconds than this.
const RELUCTANCE: f64 = 0.05;

#[derive(Debug, Clone)]
pub(crate) struct Course {
    pub start: Point,
    pub heading: f64,
    /// One to each halt. They keep out of the margin, in which the start and the halts may be.
    pub sections: Vec<Path>,
    pub halts: Vec<Halt>,
    /// How many sections make a lap.
    pub lap: usize,
    pub end_heading: Option<f64>,
    pub reverse: bool,
    /// Only its covariance counts. With none, the robot is put down by hand.
    pub prior: Option<PoseEstimate>,
}

/// The end of a section.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Halt {
    pub at: Point,
    /// The index of the trip's stop; none for the way home.
    pub stop: Option<usize>,
    /// There is one wherever the steps move the robot.
    pub heading: Option<f64>,
    pub steps: Vec<Command>,
    /// The same as the robot is told them, each with whether it may touch something.
    pub guided_steps: Vec<(Command, bool)>,
    /// Where each drive among the steps ends.
    pub track: Vec<Point>,
    pub pause: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Leg {
    pub segment: Segment,
    pub backwards: bool,
}

impl Leg {
    /// The way that the robot faces.
    pub fn heading(self) -> f64 {
        let Segment { from, to } = self.segment;
        if self.backwards { direction(to, from) } else { direction(from, to) }
    }
}

impl Halt {
    pub fn leaves_from(&self) -> Point {
        self.track.last().copied().unwrap_or(self.at)
    }

    /// None if the robot faces as it came.
    pub fn last_heading(&self) -> Option<f64> {
        self.heading.map(|heading| Pose::new(0.0, 0.0, heading).after_all(&self.steps).heading)
    }

    /// Whether it matters just how the robot stands.
    pub fn is_exact(&self) -> bool {
        self.heading.is_some() || !self.steps.is_empty()
    }

    /// What follows the turn to its heading.
    pub(super) fn commands(&self) -> impl Iterator<Item = (Command, Guide)> {
        let pause = (self.pause > 0.0).then_some(Command::Wait(self.pause));
        let steps = self.guided_steps.iter().copied().chain(pause.map(|wait| (wait, false)));
        steps.map(|(command, touch)| (command, Guide { touch, ..Guide::default() }))
    }
}

impl Course {
    /// One closed path, with no stop on it.
    pub fn round(path: Path, heading: f64) -> Self {
        let start = path.points()[0];
        let halts = vec![Halt { at: start, ..Halt::default() }];
        Self {
            start,
            heading,
            sections: vec![path],
            halts,
            lap: 1,
            end_heading: None,
            reverse: false,
            prior: None,
        }
    }

    /// Where the robot starts, in millimetres, on a map whose unit is `mm` long.
    pub(super) fn start_estimate(&self, robot: &Robot, mm: f64) -> PoseEstimate {
        let pose = Pose::new(self.start.x * mm, self.start.y * mm, self.heading);
        self.prior.map_or_else(|| PoseEstimate::placed(pose, robot), |prior| prior.moved_to(pose))
    }

    pub(super) fn script_prior(&self) -> Option<Matrix4<f64>> {
        let facing = Pose::new(0.0, 0.0, self.heading);
        self.prior.map(|prior| prior.moved_to(facing).covariance_in_own_frame())
    }

    pub fn repeated(self, laps: usize) -> Self {
        Self {
            sections: vec![self.sections.clone(); laps].concat(),
            halts: vec![self.halts.clone(); laps].concat(),
            ..self
        }
    }

    /// From where the robot truly stands to where it truly halts.
    pub(super) fn led_sections(&self, paths: &PathFinder) -> Vec<Path> {
        let starts = std::iter::once(self.start).chain(self.halts.iter().map(Halt::leaves_from));
        starts
            .zip(&self.sections)
            .zip(&self.halts)
            .map(|((from, section), halt)| led(paths, from, section, halt.at))
            .collect()
    }

    /// The legs of each of the [`Self::led_sections`].
    pub(super) fn legs(&self, sections: &[Path], robot: &Robot) -> Vec<Vec<Leg>> {
        let forwards = |section: &Path| {
            legs(section.points())
                .filter(|leg| leg.from != leg.to)
                .map(|segment| Leg { segment, backwards: false })
                .collect()
        };
        let mut all: Vec<Vec<Leg>> = sections.iter().map(forwards).collect();
        if self.reverse {
            self.choose_ways(&mut all, robot);
        }
        all
    }

    /// Turns those legs backwards that make the least time of turning, by dynamic programming.
    fn choose_ways(&self, sections: &mut [Vec<Leg>], robot: &Robot) {
        let turned = |(seconds, from): (f64, f64), to: f64| {
            let degrees = shortest_turn(to - from).abs();
            seconds + if degrees < MIN_TURN { 0.0 } else { robot.turn_seconds(degrees) }
        };
        // For the last leg driven each way: the seconds so far, and the heading.
        let (mut states, mut came_backwards) = ([(0.0, self.heading); 2], Vec::new());
        for (section, halt) in sections.iter().zip(&self.halts) {
            for leg in section {
                let best = [false, true].map(|backwards| {
                    let heading = Leg { backwards, ..*leg }.heading();
                    let [after_forwards, after_backwards] =
                        states.map(|state| turned(state, heading));
                    let seconds =
                        after_forwards.min(after_backwards) + RELUCTANCE * f64::from(backwards);
                    ((seconds, heading), after_backwards < after_forwards)
                });
                came_backwards.push(best.map(|choice| choice.1));
                states = best.map(|choice| choice.0);
            }
            if let Some((first, last)) = halt.heading.zip(halt.last_heading()) {
                states = states.map(|state| (turned(state, first), last));
            }
        }
        let [forwards, backwards] =
            states.map(|state| turned(state, self.end_heading.unwrap_or(state.1)));
        let mut way = backwards < forwards;
        for (leg, before) in sections.iter_mut().flatten().rev().zip(came_backwards.iter().rev()) {
            (leg.backwards, way) = (way, before[usize::from(way)]);
        }
    }

    /// With the indices of the commands at each halt.
    pub(super) fn script(
        &self,
        sections: &[Path],
        robot: &Robot,
        units: Units,
    ) -> (Script, Vec<Range<usize>>) {
        let (mut steps, mut spans, mut heading) = (Vec::new(), Vec::new(), self.heading);
        let face = |heading: &mut f64, wanted: f64, steps: &mut Vec<_>| {
            let turn = shortest_turn(wanted - *heading);
            if turn.abs() >= MIN_TURN {
                steps.push((Command::Turn(turn), Guide::default()));
                *heading = wanted;
            }
        };
        for (legs, halt) in self.legs(sections, robot).into_iter().zip(&self.halts) {
            let first = steps.len();
            for leg in legs {
                face(&mut heading, leg.heading(), &mut steps);
                let mm = leg.segment.length()
                    * units.millimetres()
                    * if leg.backwards { -1.0 } else { 1.0 };
                match steps[first..].last_mut() {
                    Some((Command::Drive(so_far), _)) if *so_far * mm > 0.0 => *so_far += mm,
                    _ => steps.push((Command::Drive(mm), Guide::default())),
                }
            }
            let arrived = steps.len();
            if let Some(wanted) = halt.heading {
                face(&mut heading, wanted, &mut steps);
            }
            steps.extend(halt.commands());
            heading = halt.last_heading().unwrap_or(heading);
            spans.push(arrived..steps.len());
        }
        if let Some(wanted) = self.end_heading {
            face(&mut heading, wanted, &mut steps);
        }
        (Script::guided(steps, 0.0).with_prior(self.script_prior()), spans)
    }
}
