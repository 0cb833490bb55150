//! A run with no fixes: the wheels roll what the script says, wherever that takes the robot.

use super::Simulator;
use super::simulated_robot::{GRACE_MM, Wheels};
use crate::geometry::{Point, Pose, Segment};
use crate::motion::{Primitive, Script};

/// A drive is followed in pieces this long, over which its curve is straight to within 0.1 mm.
const PIECE_MM: f64 = 100.0;
/// A drive that may touch is followed in these, to find where it does.
const TOUCH_PIECE_MM: f64 = 2.0;
/// A longer drive takes longer pieces.
const MAX_PIECES: f64 = 500.0;

pub(super) struct OpenLoop<'a> {
    simulator: &'a Simulator<'a>,
    wheels: Wheels,
    /// In millimetres. It goes on after a touch, as if nothing had been in the way.
    pub pose: Pose,
    /// In the map's units, up to the first touch.
    pub track: Vec<Point>,
    /// The command, counted from 1, in which the body first touched something.
    pub touched_in: Option<usize>,
    /// How far it can go before it might touch anything, in the map's units.
    slack: f64,
    /// How many mm it may go before a touch counts.
    grace_mm: f64,
    /// What a bumper has cut from a drive, and the next one makes up.
    owed_mm: f64,
}

impl<'a> OpenLoop<'a> {
    pub fn new(simulator: &'a Simulator<'a>, wheels: Wheels, pose: Pose, grace_mm: f64) -> Self {
        let track = vec![pose.position() * simulator.mm.recip()];
        Self {
            simulator,
            wheels,
            pose,
            track,
            touched_in: None,
            slack: 0.0,
            grace_mm,
            owed_mm: 0.0,
        }
    }

    pub fn drive(mut self, script: &Script) -> Self {
        for ((command, guide), number) in script.steps().zip(1..) {
            match command.primitive() {
                Primitive::Straight { mm } if guide.touch => self.drive_up_to_touch(mm),
                Primitive::Straight { mm } => {
                    let mm = mm + std::mem::take(&mut self.owed_mm);
                    let pieces = (mm.abs() / PIECE_MM).ceil().clamp(1.0, MAX_PIECES);
                    for _ in 0..pieces as usize {
                        self.roll([mm / pieces; 2], number);
                    }
                }
                spin @ Primitive::Spin { .. } => {
                    self.roll(spin.wheel_travel(self.simulator.robot), number)
                }
                // A robot that makes no fixes leaves a push out.
                Primitive::Rest | Primitive::Push { .. } => {}
            }
        }
        self
    }

    fn on_map(&self, pose: Pose) -> Point {
        pose.position() * self.simulator.mm.recip()
    }

    fn roll(&mut self, wheels_mm: [f64; 2], command: usize) {
        let simulator = self.simulator;
        self.pose = self.wheels.roll(self.pose, wheels_mm);
        if self.touched_in.is_some() {
            return;
        }
        let piece = Segment::new(self.track[self.track.len() - 1], self.on_map(self.pose));
        self.track.push(piece.to);
        self.slack -= piece.length();
        let mut is_clear = true;
        if self.grace_mm > 0.0 {
            self.grace_mm -= piece.length() * simulator.mm;
            is_clear = self.grace_mm > 0.0 || simulator.fits(piece.to);
        } else if self.slack <= 0.0 {
            is_clear = simulator.is_clear(piece);
            self.slack =
                simulator.space.wall_distance(piece.to) - simulator.robot.radius / simulator.mm;
        }
        if !is_clear {
            self.touched_in = Some(command);
        }
    }

    /// Drives as far as the body can go.
    fn drive_up_to_touch(&mut self, mm: f64) {
        let Simulator { space, robot, mm: unit_mm, .. } = *self.simulator;
        let gap = |pose: Pose| {
            space.wall_distance(pose.position() * unit_mm.recip()) * unit_mm - robot.radius
        };
        let mm = mm + std::mem::take(&mut self.owed_mm);
        let pieces = (mm.abs() / TOUCH_PIECE_MM).ceil().clamp(1.0, MAX_PIECES);
        for done in 0..pieces as u32 {
            let next = self.wheels.roll(self.pose, [mm / pieces; 2]);
            if gap(next) < gap(self.pose).min(0.0) {
                // With no bumper the wheels spin on, and count the whole drive.
                if robot.bumper.is_some() {
                    self.owed_mm = mm * (1.0 - f64::from(done) / pieces);
                }
                break;
            }
            self.pose = next;
        }
        (self.slack, self.grace_mm) = (0.0, GRACE_MM);
        if self.touched_in.is_none() {
            self.track.push(self.on_map(self.pose));
        }
    }
}
