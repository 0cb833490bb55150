//! A script as the follower takes it: absolute wheel targets, and the file that holds them.
//!
//! The file is little-endian 32-bit words: a header, the commands and a checksum.
//! `docs/follower.md` has the layout, and `firmware/follower.nxc` reads it.

use super::guided;
use super::pace::standing;
use crate::constants::protocol::{
    CHECKSUM_FACTOR, PACE_GENTLE, POSITION_UNIT, ROUTE_HEADER_WORDS, ROUTE_MAGIC,
    ROUTE_VERSION_ACTIONS, ROUTE_VERSION_PLAIN,
};
use crate::file::{InputError, Setting, message};
use crate::geometry::Pose;
use crate::motion::{Command, Primitive, Script};
use crate::robot::Robot;

pub(crate) const FOLLOWER: &[u8] = include_bytes!("../../firmware/follower.rxe");
/// The same program for firmware before 1.28.
pub(crate) const FOLLOWER_105: &[u8] = include_bytes!("../../firmware/follower-105.rxe");
/// The build for routes with fixes, which needs 1.28.
pub(crate) const NAVIGATOR: &[u8] = include_bytes!("../../firmware/navigator.rxe");

const UNIT: f64 = POSITION_UNIT as f64;
/// So that twice the distance between two targets still fits in 32 bits.
const MAX_TARGET: f64 = (1 << 29) as f64 - 1.0;
/// 60 kB, which leaves room in an otherwise empty brick.
const MAX_COMMANDS: usize = 5000;
/// The same beside the navigator, which is larger.
const MAX_GUIDED_WORDS: usize = 14_000;

/// One command, for the motors.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Step {
    /// Where the left and the right motor end, counted from the start of the route.
    pub targets: [i32; 2],
    /// If positive the top speed, in units a second; otherwise minus what [`standing`] gives.
    pub pace: i32,
}

#[derive(Debug, Clone)]
pub(crate) struct RouteFile {
    pub robot: Robot,
    pub script: Script,
    /// What the follower takes, unless the route has fixes.
    pub steps: Vec<Step>,
    /// What the navigator takes if it has.
    pub guided: Option<Vec<i32>>,
    /// Before each step and after the last: the planned pose, and how far the wheels have rolled.
    marks: Vec<(Pose, [f64; 2])>,
}

impl RouteFile {
    pub fn new(script: &Script, robot: &Robot) -> Result<Self, InputError> {
        robot.check()?;
        if let Some([left, right]) = robot.hub_motors {
            let cause = format!(
                "the wheels are on motors {left} and {right}, and an NXT has only A, B and C"
            );
            return Err(InputError::new(
                cause,
                message![
                    "change the profile, or export the route with ",
                    Setting::Format.set_to("pybricks")
                ],
            ));
        }
        script.check_fixes(robot)?;
        let too_long = |cause: String| InputError::new(cause, "split it into shorter routes");
        let count = script.commands().len();
        if count > MAX_COMMANDS {
            let cause = format!("the route has {count} commands; a brick holds {MAX_COMMANDS}");
            return Err(too_long(cause));
        }
        let units_per_mm = motor_step(robot).map(|mm| UNIT / mm);
        let pace = |mm_per_second: f64| (mm_per_second / robot.finest_step() * UNIT).round();
        let (mut pose, mut rolled) = (Pose::default(), [0.0; 2]);
        let (mut marks, mut steps) = (vec![(pose, rolled)], Vec::new());
        for (command, guide) in script.steps() {
            let (code, degrees) = standing(command)?;
            let pace = match command.primitive() {
                Primitive::Straight { .. } => pace(robot.wheel_drive_speed()).max(UNIT),
                Primitive::Spin { .. } => pace(robot.wheel_turn_speed()).max(UNIT),
                // A push is only in a route with fixes, which takes no steps.
                Primitive::Rest | Primitive::Push { .. } => -f64::from(code),
            };
            let [left, right] = command.primitive().wheel_travel(robot);
            rolled = [rolled[0] + left, rolled[1] + right];
            let targets = [0, 1].map(|side| (rolled[side] * units_per_mm[side]).round());
            if !targets.iter().all(|target| target.abs() <= MAX_TARGET) {
                let metres = MAX_TARGET / UNIT * robot.finest_step() / 1000.0;
                return Err(too_long(format!(
                    "`{command}` takes a wheel beyond the {metres:.0} m that the brick can count"
                )));
            }
            let targets = if command.is_action() {
                [degrees, 0]
            } else {
                targets.map(|target| target as i32)
            };
            steps.push(Step {
                targets,
                pace: pace as i32 + if guide.touch { PACE_GENTLE } else { 0 },
            });
            pose = pose.after(command);
            marks.push((pose, rolled));
        }
        let speeds = [robot.wheel_drive_speed(), robot.wheel_turn_speed(), robot.creep_speed()];
        let paces = speeds.map(|speed| pace(speed).max(UNIT) as i32);
        let guided = script
            .has_fixes()
            .then(|| guided::words(script, robot, paces, motor_step(robot)))
            .transpose()?;
        if let Some(words) = guided.as_ref().map(Vec::len).filter(|&words| words > MAX_GUIDED_WORDS)
        {
            let [has, holds] = [words, MAX_GUIDED_WORDS].map(|words| 4 * words / 1000);
            return Err(too_long(format!(
                "the route and its fixes take {has} kB; a brick holds {holds}"
            )));
        }
        Ok(Self { robot: robot.clone(), script: script.clone(), steps, guided, marks })
    }

    /// Motor degrees a second squared.
    pub fn acceleration(&self) -> i32 {
        (self.robot.wheel_acceleration() / self.robot.finest_step()).round().max(2.0) as i32
    }

    /// The lowest that holds the route.
    pub fn version(&self) -> i32 {
        match self.guided {
            Some(_) => guided::version(&self.script, &self.robot),
            None if self.robot.is_mirrored() || self.script.has_actions() => ROUTE_VERSION_ACTIONS,
            None => ROUTE_VERSION_PLAIN,
        }
    }

    fn header(&self) -> [i32; ROUTE_HEADER_WORDS] {
        let Robot { left_motor, right_motor, bumper, .. } = self.robot;
        let (left, right, bumper) = (left_motor as i32, right_motor as i32, bumper.unwrap_or(0));
        [
            ROUTE_MAGIC,
            self.version(),
            left,
            right,
            bumper.into(),
            self.acceleration(),
            self.steps.len() as i32,
        ]
    }

    fn words(&self) -> impl Iterator<Item = i32> {
        let body: Vec<i32> = match &self.guided {
            Some(words) => [&[words.len() as i32], &words[..]].concat(),
            None => {
                let steps = self
                    .steps
                    .iter()
                    .flat_map(|step| [step.targets[0], step.targets[1], step.pace]);
                (self.version() == ROUTE_VERSION_ACTIONS)
                    .then_some(self.robot.is_mirrored().into())
                    .into_iter()
                    .chain(steps)
                    .collect()
            }
        };
        self.header().into_iter().chain(body)
    }

    /// Also names the route in the follower's reports.
    pub fn checksum(&self) -> i32 {
        self.words().fold(0, |sum: i32, word| sum.wrapping_mul(CHECKSUM_FACTOR).wrapping_add(word))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.words().chain([self.checksum()]).flat_map(i32::to_le_bytes).collect()
    }

    /// The pose when `done` commands are finished and the motors have turned `counts` degrees.
    pub fn odometry(&self, done: usize, counts: [i32; 2]) -> Pose {
        let (pose, rolled) = self.marks[done.min(self.steps.len())];
        let step = motor_step(&self.robot);
        let [left, right] = [0, 1].map(|side| f64::from(counts[side]) * step[side] - rolled[side]);
        let drive = Command::Drive((left + right) / 2.0);
        let turn = Command::Turn(((right - left) / self.robot.track).to_degrees());
        // The controller keeps a move true until something ends it, so what strays came last.
        match self
            .script
            .commands()
            .get(done)
            .map_or(Primitive::Rest, |command| command.primitive())
        {
            Primitive::Spin { .. } => pose.after(turn).after(drive),
            Primitive::Straight { .. } | Primitive::Rest | Primitive::Push { .. } => {
                pose.after(drive).after(turn)
            }
        }
    }
}

/// How far forwards the left and the right wheel roll for +1 degree of their motors.
pub(crate) fn motor_step(robot: &Robot) -> [f64; 2] {
    let (steps, reversals) = (robot.mm_per_degree(), robot.reversals());
    [0, 1].map(|side| if reversals[side] { -steps[side] } else { steps[side] })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn route(text: &str, robot: &Robot) -> Result<RouteFile, InputError> {
        RouteFile::new(&Script::parse(text).unwrap(), robot)
    }

    /// A route stays on a brick from one release to the next, so this layout is fixed.
    #[test]
    fn version_1_has_this_layout() {
        let file = route("turn 90\nwait 0.5", &Robot::default()).unwrap();
        let words: Vec<i32> = file.words().collect();
        assert_eq!(words[..7], [0x5254_584E, 1, 1, 2, 0, 1228, 2]);
        assert_eq!(words[7..], [-11_520, 11_520, 15_360, -11_520, 11_520, -500]);
        assert_eq!(file.to_bytes()[..4], *b"NXTR");
        assert_eq!(file.to_bytes()[52..], file.checksum().to_le_bytes());
    }

    #[test]
    fn rounding_does_not_add_up() {
        let robot = Robot::default();
        let many = route(&"drive 0.25\n".repeat(4000), &robot).unwrap();
        assert_eq!(many.steps[3999].targets, route("drive 1000", &robot).unwrap().steps[0].targets);
    }

    #[test]
    fn odometry_undoes_the_targets_of_a_reversed_lopsided_robot() {
        let robot = Robot { reversed: true, left_wheel_diameter: 43.2, ..Robot::default() };
        let file = route("turn 90\ndrive 500", &robot).unwrap();
        let pose = file.odometry(1, file.steps[1].targets.map(|target| target / 64));
        assert!(pose.x.abs() < 1e-9 && (pose.y - 500.0).abs() < 0.5, "{pose:?}");
        assert!((pose.heading - 90.0).abs() < 0.3, "{pose:?}");
    }

    #[test]
    fn refuses_what_the_brick_cannot_count_or_hold() {
        let robot = Robot::default();
        assert!(route("drive 4000 m", &robot).is_ok());
        assert!(route("drive 4000 m\ndrive 200 m", &robot).is_err());
        assert!(route(&"turn 1\n".repeat(MAX_COMMANDS + 1), &robot).is_err());
        for command in [Command::Drive, Command::Turn, Command::Wait] {
            assert!(RouteFile::new(&Script::new(vec![command(f64::NAN)]), &robot).is_err());
        }
    }
}
