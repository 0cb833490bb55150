//! Runs a script on a perfect robot, and checks its body against the map.

use crate::geometry::Pose;
use crate::geometry::{Point, Segment};
use crate::map::{FreeSpace, Map, Units};
use crate::motion::{Command, Primitive, Script};
use crate::robot::Robot;

/// An overlap of fewer millimetres than this is the rounding of dead reckoning.
const GRAZE_MM: f64 = 1e-6;

/// The way to a push is checked to here, since a script rounds the gap.
const SHORT_OF_WALL_MM: f64 = 1.0;

/// A robot in a room. Poses and points are in the map's units.
#[derive(Debug, Clone, Copy)]
pub struct Simulator<'a> {
    pub(super) space: &'a FreeSpace,
    pub(super) map: Option<&'a Map>,
    pub(super) robot: &'a Robot,
    /// Millimetres to the map's unit.
    pub(super) mm: f64,
}

/// What happened in one run.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// Where the robot came to rest: at the script's end, or against an obstacle.
    pub end: Pose,
    /// How long that took.
    pub seconds: f64,
    /// The start, and the end of each drive.
    pub track: Vec<Point>,
    /// What stopped it early, if anything did.
    pub collision: Option<Collision>,
}

/// The first touch of the robot's body on an obstacle or wall.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Collision {
    /// The command under way, counted from 1; 0 if the robot does not fit at the start.
    pub command: usize,
    /// The robot's centre.
    pub at: Point,
    /// The point of the obstacle that it touches.
    pub contact: Point,
}

impl<'a> Simulator<'a> {
    /// A simulator for a robot in a free space whose coordinates are in `units`.
    pub fn new(space: &'a FreeSpace, units: Units, robot: &'a Robot) -> Self {
        Self { space, map: None, robot, mm: units.millimetres() }
    }

    /// With the map of its free space, from which it learns what is soft and what is furniture.
    pub fn furnished(self, map: &'a Map) -> Self {
        Self { map: Some(map), ..self }
    }

    /// Runs a script with no errors in the wheels, until it ends or the body touches something.
    pub fn run(&self, start: Pose, script: &Script) -> Simulation {
        let at = start.position();
        let mut run = Simulation { end: start, seconds: 0.0, track: vec![at], collision: None };
        if !self.fits(at) {
            run.collision = Some(self.collision(0, at));
            return run;
        }
        for ((command, guide), number) in script.steps().zip(1..) {
            let primitive = command.primitive();
            let checked_mm = match primitive {
                Primitive::Straight { mm } => Some(mm),
                Primitive::Push { gap_mm } => self.blocked_approach(run.end, gap_mm),
                // A disc that turns on the spot sweeps no new floor.
                Primitive::Spin { .. } | Primitive::Rest => None,
            };
            let Some(mm) = checked_mm else {
                run.end = run.end.after_move(primitive);
                run.seconds += self.robot.seconds(command);
                continue;
            };
            let drive = |share: f64| run.end.after(Command::Drive(share * mm / self.mm));
            let leg = Segment::new(run.end.position(), drive(1.0).position());
            // A touch on purpose is none, but nothing is driven through.
            let contact =
                self.first_contact(leg).filter(|_| !(guide.touch && self.space.is_clear(leg, 0.0)));
            let share = contact.unwrap_or(1.0);
            run.end = drive(share);
            run.seconds += self.robot.drive_seconds(mm) * share;
            run.track.push(run.end.position());
            if contact.is_some() {
                run.collision = Some(self.collision(number, run.end.position()));
                break;
            }
        }
        run
    }

    /// The way to a planned push, in mm, if something stands before its wall.
    fn blocked_approach(&self, from: Pose, gap_mm: f64) -> Option<f64> {
        let bar = self.robot.bar?;
        let to_touch = gap_mm + bar.ahead.abs() - self.robot.radius;
        let mm = bar.way() * (to_touch - SHORT_OF_WALL_MM).max(0.0);
        let end = from.after(Command::Drive(mm / self.mm)).position();
        (!self.is_clear(Segment::new(from.position(), end))).then_some(mm)
    }

    fn body(&self) -> f64 {
        (self.robot.radius - GRAZE_MM).max(0.0) / self.mm
    }

    pub(super) fn fits(&self, at: Point) -> bool {
        self.space.contains(at) && self.space.wall_distance(at) >= self.body()
    }

    pub(super) fn is_clear(&self, leg: Segment) -> bool {
        self.space.is_clear(leg, self.body())
    }

    /// The share of a leg that the body covers before it touches something.
    pub(super) fn first_contact(&self, leg: Segment) -> Option<f64> {
        if self.is_clear(leg) {
            return None;
        }
        let (mut clear, mut touching) = (0.0, 1.0);
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = f64::midpoint(clear, touching);
            let so_far = Segment::new(leg.from, leg.from.lerp(leg.to, middle));
            *(if self.is_clear(so_far) { &mut clear } else { &mut touching }) = middle;
        }
        Some(clear)
    }

    fn collision(&self, command: usize, at: Point) -> Collision {
        let wall = self.space.nearest_wall(at).filter(|_| self.space.contains(at));
        Collision { command, at, contact: wall.map_or(at, |wall| wall.nearest_point(at)) }
    }
}
