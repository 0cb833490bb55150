//! One run of a script on a robot whose wheels, start, sensors and room are each a little off.

use super::Simulator;
use super::conditions::Conditions;
use super::open_loop::OpenLoop;
use super::simulated_robot::{GRACE_MM, SimulatedRobot, Wheels};
use crate::control::{Hardware, Navigator};
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::localization::PoseEstimate;
use crate::map::FreeSpace;
use crate::motion::Script;
use crate::robot::RobotErrors;
use crate::world::{Random, Rolling, Surface, TrueWorld, with_furniture_moved};

/// How often a hand tries to put the robot down clear of the walls.
const PLACINGS: usize = 100;

/// The commands are counted from 1; 0 is the start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Arrived,
    Touched(usize),
    Lost(usize),
    /// The forward sonar stopped it, though nothing is in the way.
    FalseAlarm(usize),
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

impl Simulator<'_> {
    /// `path` is the planned one, in millimetres, which clutter is kept clear of.
    pub(super) fn trial(
        &self,
        start: Pose,
        script: &Script,
        path: &[Point],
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
                return moved.trial(start, script, path, &settled, seed);
            }
        }
        // A hand does not put the robot down inside a wall.
        let mut hand = Random::new(seed, "placing");
        let placings = std::iter::repeat_with(|| self.draw_start(start, script, errors, &mut hand));
        let placed = placings.take(PLACINGS).find(|pose| self.fits(pose.position()));
        let pose = placed.unwrap_or(start).scaled(self.mm * conditions.room_scale);
        let rolling = Rolling::new(Surface::of(errors), self.robot.track, seed);
        let mut wheels = Wheels { scales: conditions.wheel_scales(seed), rolling };
        // A robot that starts against a wall is let get clear of it.
        let gap = self.space.wall_distance(start.position()) * self.mm - self.robot.radius;
        let is_against_wall = gap < 2.0 * errors.start_error && self.fits(start.position());
        let grace = if is_against_wall { GRACE_MM } else { 0.0 };

        let mut trial = if script.has_fixes() && script.check_fixes(self.robot).is_ok() {
            let true_mm = self.mm * conditions.room_scale;
            let things = conditions.things(self.space, true_mm, path, self.robot.radius, seed);
            let world = TrueWorld::new(self.space, self.map, true_mm, &things);
            if conditions.is_home() {
                wheels.rolling = wheels
                    .rolling
                    .with_caster()
                    .with_rugs(&things.rugs, self.robot.mean_diameter());
            }
            let mut body =
                SimulatedRobot::new(&world, self.robot, wheels, conditions.acoustics, pose, seed);
            body.grace = grace;
            self.navigate(start.scaled(self.mm), script, body)
        } else {
            let run = OpenLoop::new(self, wheels, pose, grace).drive(script);
            let ending = run.touched_in.map_or(Ending::Arrived, Ending::Touched);
            let (end, seconds) = (run.pose.scaled(self.mm.recip()), script.seconds(self.robot));
            Trial { ending, end, track: run.track, seconds, estimate: None }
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
            } else if navigator.is_obstructed {
                ending = Ending::FalseAlarm(number);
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
