//! One run of a script on a robot whose wheels, start, sensors and room are each a little off.

use super::Simulator;
use super::navigator::Navigator;
use super::simulated_robot::{GRACE_MM, SimulatedRobot, Wheels};
use crate::geometry::Pose;
use crate::geometry::{Point, Segment};
use crate::map::FreeSpace;
use crate::motion::{Command, Script};
use crate::robot::RobotErrors;
use crate::world::{Acoustics, Random, Room, Surface, with_furniture_moved};

/// A drive is followed in pieces this long, over which its curve is straight to within 0.1 mm.
const PIECE_MM: f64 = 100.0;
/// A longer drive takes longer pieces.
const MAX_PIECES: f64 = 500.0;

/// How the world truly is, which need not be what the profile says.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Conditions {
    pub errors: RobotErrors,
    /// The percentage by which one wheel, either, is larger than the other.
    pub wheel_mismatch: f64,
    pub acoustics: Acoustics,
}

/// The commands are counted from 1; 0 is the start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Arrived,
    Touched(usize),
    Lost(usize),
}

/// In the map's units.
pub(crate) struct Trial {
    pub ending: Ending,
    /// With no fixes, where the robot would have ended had nothing been in the way.
    pub end: Pose,
    pub track: Vec<Point>,
    #[cfg_attr(not(test), expect(dead_code))]
    pub seconds: f64,
    /// The mm between the navigator's last belief and the truth, and the root of its variance.
    #[cfg_attr(not(test), expect(dead_code))]
    pub error: f64,
    #[cfg_attr(not(test), expect(dead_code))]
    pub doubt: f64,
}

impl Conditions {
    pub fn of(errors: RobotErrors) -> Self {
        Self { errors, wheel_mismatch: 0.0, acoustics: Acoustics::default() }
    }

    /// The true diameters of the left and the right wheel over the stated ones.
    pub fn wheel_scales(&self, seed: u64) -> [f64; 2] {
        let mut random = Random::new(seed, "wheels");
        let mut scales = [(); 2].map(|()| 1.0 + random.normal(self.errors.wheel_error / 100.0));
        scales[usize::from(random.chance(0.5))] *= 1.0 + self.wheel_mismatch / 100.0;
        scales
    }
}

impl Simulator<'_> {
    /// What a script with fixes runs in.
    pub(crate) fn room(&self) -> Room {
        Room::new(self.space, self.map, self.mm)
    }

    /// `room` is needed by a script with fixes, and is this simulator's own.
    pub(crate) fn trial(
        &self,
        start: Pose,
        script: &Script,
        room: Option<&Room>,
        conditions: &Conditions,
        seed: u64,
    ) -> Trial {
        let errors = conditions.errors;
        if let Some(map) = self.map.filter(|_| errors.map_error > 0.0) {
            let map = with_furniture_moved(map, errors.map_error, seed);
            if let Ok(space) = FreeSpace::new(&map) {
                let moved = Simulator { space: &space, map: Some(&map), ..*self };
                let settled =
                    Conditions { errors: RobotErrors { map_error: 0.0, ..errors }, ..*conditions };
                return moved.trial(
                    start,
                    script,
                    room.map(|_| moved.room()).as_ref(),
                    &settled,
                    seed,
                );
            }
        }
        // A hand does not put the robot down inside a wall.
        let mut hand = Random::new(seed, "placing");
        let placings = std::iter::repeat_with(|| {
            hand.placing(start, errors.start_error / self.mm, errors.heading_error)
        });
        let placed = placings.take(100).find(|pose| self.fits(pose.position()));
        let wheels =
            Wheels::new(conditions.wheel_scales(seed), Surface::of(errors), self.robot.track, seed);
        let pose = placed.unwrap_or(start).scaled(self.mm);
        let gap = self.space.wall_distance(start.position()) * self.mm - self.robot.radius;
        let grace = if gap < 2.0 * errors.start_error && self.fits(start.position()) {
            GRACE_MM
        } else {
            0.0
        };
        let mut trial = match room {
            Some(room) => {
                let mut body =
                    SimulatedRobot::new(room, self.robot, wheels, conditions.acoustics, pose, seed);
                body.grace = grace;
                self.navigate(start.scaled(self.mm), script, body)
            }
            None => self.count(script, wheels, pose, grace),
        };
        if placed.is_none() {
            trial.ending = Ending::Touched(0);
            trial.track.truncate(1);
        }
        trial
    }

    fn navigate(&self, start: Pose, script: &Script, body: SimulatedRobot) -> Trial {
        let mut navigator = Navigator::new(self.robot, script.axis(), body);
        navigator.track.push(navigator.body.pose.position());
        let mut ending = Ending::Arrived;
        for ((command, guide), number) in script.steps().zip(1..) {
            navigator.obey(command, guide, script.commands().get(number));
            if !navigator.is_driving() {
                ending = if navigator.body.touched {
                    Ending::Touched(number)
                } else {
                    Ending::Lost(number)
                };
                break;
            }
        }
        let end = navigator.body.pose.scaled(self.mm.recip());
        let track = navigator
            .track
            .iter()
            .map(|&at| at * self.mm.recip())
            .chain([end.position()])
            .collect();
        let believed = start.position() + navigator.filter.position().rotated(start.facing());
        let (error, doubt) = (
            believed.distance(navigator.body.pose.position()),
            navigator.filter.doubt().total().sqrt(),
        );
        Trial { ending, end, track, seconds: navigator.seconds, error, doubt }
    }

    /// Drives as far as the body can go. Returns the pose, and the mm that are left.
    fn approach(&self, wheels: &mut Wheels, mut pose: Pose, mm: f64) -> (Pose, f64) {
        let gap = |pose: Pose| {
            self.space.wall_distance(pose.position() * self.mm.recip()) * self.mm
                - self.robot.radius
        };
        let steps = (mm.abs() / 2.0).ceil().clamp(1.0, MAX_PIECES);
        for step in 0..steps as u32 {
            let next = wheels.roll(pose, [mm / steps; 2]);
            if gap(next) < gap(pose).min(0.0) {
                return (pose, mm * (1.0 - f64::from(step) / steps));
            }
            pose = next;
        }
        (pose, 0.0)
    }

    fn count(&self, script: &Script, mut wheels: Wheels, mut pose: Pose, mut grace: f64) -> Trial {
        let on_map = |pose: Pose| pose.scaled(self.mm.recip());
        let (mut ending, mut track) = (Ending::Arrived, vec![on_map(pose).position()]);
        // How far it can go before it might touch anything.
        let mut slack = 0.0;
        // What a bumper has cut from a drive, and the next one makes up.
        let mut owed = 0.0;
        for ((command, guide), number) in script.steps().zip(1..) {
            let (travel, pieces) = match command {
                Command::Drive(mm) if guide.touch => {
                    (pose, owed) = self.approach(&mut wheels, pose, mm + owed);
                    (owed, slack, grace) =
                        (if self.robot.bumper.is_some() { owed } else { 0.0 }, 0.0, GRACE_MM);
                    track.extend((ending == Ending::Arrived).then(|| on_map(pose).position()));
                    continue;
                }
                Command::Drive(mm) => {
                    let mm = mm + std::mem::take(&mut owed);
                    ([mm, mm], (mm.abs() / PIECE_MM).ceil().clamp(1.0, MAX_PIECES))
                }
                Command::Turn(degrees) => {
                    ([-degrees, degrees].map(|way| self.robot.turn_arc(way)), 1.0)
                }
                _ => continue,
            };
            for _ in 0..pieces as usize {
                pose = wheels.roll(pose, travel.map(|mm| mm / pieces));
                if ending == Ending::Arrived {
                    let piece = Segment::new(track[track.len() - 1], on_map(pose).position());
                    track.push(piece.to);
                    slack -= piece.length();
                    if grace > 0.0 {
                        grace -= piece.length() * self.mm;
                        ending = if grace > 0.0 || self.fits(piece.to) {
                            ending
                        } else {
                            Ending::Touched(number)
                        };
                    } else if slack <= 0.0 {
                        ending =
                            if self.is_clear(piece) { ending } else { Ending::Touched(number) };
                        slack = self.space.wall_distance(piece.to) - self.robot.radius / self.mm;
                    }
                }
            }
        }
        Trial {
            ending,
            end: on_map(pose),
            track,
            seconds: script.seconds(self.robot),
            error: 0.0,
            doubt: 0.0,
        }
    }
}
