//! One run of a script on a robot whose wheels, start, sensors and room are each a little off.

use super::Simulator;
use super::open_loop::OpenLoop;
use super::simulated_robot::{GRACE_MM, SimulatedRobot, Wheels};
use crate::control::{Hardware, Navigator};
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::localization::PoseEstimate;
use crate::map::FreeSpace;
use crate::motion::Script;
use crate::robot::RobotErrors;
use crate::world::{Acoustics, Random, Room, Surface, with_furniture_moved};

/// How often a hand tries to put the robot down clear of the walls.
const PLACINGS: usize = 100;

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
    /// What the navigator believed at its end, in millimetres on the map.
    #[cfg_attr(not(test), expect(dead_code))]
    pub estimate: Option<PoseEstimate>,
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
        let placings = std::iter::repeat_with(|| self.draw_start(start, script, errors, &mut hand));
        let placed = placings.take(PLACINGS).find(|pose| self.fits(pose.position()));
        let wheels =
            Wheels::new(conditions.wheel_scales(seed), Surface::of(errors), self.robot.track, seed);
        let pose = placed.unwrap_or(start).scaled(self.mm);
        // A robot that starts against a wall is let get clear of it.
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
            None => {
                let run = OpenLoop::new(self, wheels, pose, grace).drive(script);
                let ending = run.touched_in.map_or(Ending::Arrived, Ending::Touched);
                let (end, seconds) = (run.pose.scaled(self.mm.recip()), script.seconds(self.robot));
                Trial { ending, end, track: run.track, seconds, estimate: None }
            }
        };
        if placed.is_none() {
            trial.ending = Ending::Touched(0);
            trial.track.truncate(1);
        }
        trial
    }

    fn navigate(&self, start: Pose, script: &Script, body: SimulatedRobot) -> Trial {
        let mut navigator = Navigator::new(self.robot, script, body);
        let mut ending = Ending::Arrived;
        for ((command, guide), number) in script.steps().zip(1..) {
            navigator.obey(command, guide, script.commands().get(number));
            if navigator.hardware.has_collided() {
                ending = Ending::Touched(number);
                break;
            } else if navigator.is_lost {
                ending = Ending::Lost(number);
                break;
            }
        }
        let end = navigator.hardware.pose.scaled(self.mm.recip());
        let passed = navigator.hardware.track.iter().map(|&at| at * self.mm.recip());
        Trial {
            ending,
            end,
            track: passed.chain([end.position()]).collect(),
            seconds: navigator.seconds,
            estimate: Some(PoseEstimate::of_ekf(&navigator.ekf).in_frame_of(start)),
        }
    }

    /// Where the robot may truly stand when `script` starts, in the map's units.
    fn draw_start(
        &self,
        start: Pose,
        script: &Script,
        errors: RobotErrors,
        hand: &mut Random,
    ) -> Pose {
        let Some(prior) = script.prior() else {
            return hand.placing(start, errors.start_error / self.mm, errors.heading_error);
        };
        let spread = prior.fixed_view::<3, 3>(0, 0).symmetric_eigen();
        let draws = spread.eigenvalues.map(|variance| hand.normal(variance.max(0.0).sqrt()));
        let error = spread.eigenvectors * draws;
        start.compose(Pose::new(error.x / self.mm, error.y / self.mm, error.z.to_degrees()))
    }
}
