//! The body of a route file with fixes, as `firmware/commands.nxc` reads it.

use super::pace::standing;
use crate::constants::filter::USUAL_CLUTTER_ODDS;
use crate::constants::protocol::*;
use crate::file::InputError;
use crate::geometry::Pose;
use crate::localization::{MotionNoise, PoseEstimate, clutter_odds};
use crate::motion::{Command, ExpectedWall, Limits, QuietStretch, Script, aim_before, nearer_axis};
use crate::robot::{Robot, Sonar};

/// Beyond this many mm from the start, the brick's floats are too coarse to steer by.
const FARTHEST_MM: f64 = 200_000.0;

fn float(value: f64) -> i32 {
    (value as f32).to_bits() as i32
}

/// The lowest version of the route file that holds this route.
pub(super) fn version(script: &Script, robot: &Robot) -> i32 {
    if script.prior().is_some()
        || script.has_quiet_stretches()
        || clutter_odds(robot) != USUAL_CLUTTER_ODDS
    {
        ROUTE_VERSION_PRIOR
    } else {
        ROUTE_VERSION_GUIDED
    }
}

/// `paces` are those of a drive, a turn and a creep; `steps` are each motor's mm to a degree.
pub(super) fn words(
    script: &Script,
    robot: &Robot,
    paces: [i32; 3],
    steps: [f64; 2],
) -> Result<Vec<i32>, InputError> {
    let mut words = [&paces[..], &robot_words(script, robot, steps)].concat();
    let mut pose = Pose::default();
    for ((command, guide), number) in script.steps().zip(1..) {
        let encode = |wall: &ExpectedWall, sonar: usize| {
            wall_words(wall, sonar, nearer_axis(pose.heading + wall.bearing - script.axis()))
        };
        let listens = guide.listens.iter().flat_map(|wall| {
            encode(wall, robot.sonar_towards(wall.bearing).map_or(0, |(index, _)| index))
        });
        let limits = limits_word(guide.limits());
        let touch = if guide.touch { COMMAND_MAY_TOUCH } else { 0 };
        match command {
            Command::Turn(degrees) => {
                let aim = aim_before(script.commands().get(number));
                words.extend([COMMAND_TURN + touch, float(degrees.to_radians()), aim as i32]);
            }
            Command::Drive(mm) => {
                let (listened, all) =
                    (guide.listens.len(), guide.listens.len() + guide.spares.len());
                let counts = (listened << 4 | all << 10) as i32;
                let quiet = if guide.quiet.is_some() { COMMAND_HAS_QUIET } else { 0 };
                words.extend([COMMAND_DRIVE + touch + counts + quiet, float(mm), limits]);
                words.extend(guide.quiet.map(quiet_word));
                // The robot turns its first sonar to a spare wall.
                words.extend(listens.chain(guide.spares.iter().flat_map(|wall| encode(wall, 0))));
            }
            Command::Wait(_) | Command::Motor(_) | Command::Beep | Command::Button => {
                let (code, degrees) = standing(command)?;
                words.extend([COMMAND_STAND, float(degrees.into()), code]);
            }
            Command::Look => words.extend([COMMAND_LOOK, 0, 0].into_iter().chain(listens)),
            Command::Square(mm) => {
                words.extend([COMMAND_SQUARE, float(mm), guide.listens[0].sigma.round() as i32])
            }
            Command::Arrive(mm) => words.extend([COMMAND_ARRIVE, float(mm), limits]),
        }
        pose = pose.after(command);
        if pose.position().length() > FARTHEST_MM {
            let cause = format!(
                "`{command}` takes a route with fixes over {} m from its start",
                FARTHEST_MM / 1000.0
            );
            return Err(InputError::new(cause, "split it into shorter routes"));
        }
    }
    Ok(words)
}

/// In the order in which `ReadRobot` takes them.
fn robot_words(script: &Script, robot: &Robot, [left_step, right_step]: [f64; 2]) -> Vec<i32> {
    let noise = MotionNoise::of(robot);
    let prior = PoseEstimate::at_start_of(script, robot).covariance();
    let (axis_y, axis_x) = script.axis().to_radians().sin_cos();
    let numbers = [
        left_step,
        right_step,
        robot.finest_step(),
        robot.track,
        robot.bar.map_or(0.0, |bar| bar.ahead),
        axis_x,
        axis_y,
        noise.position_per_mm,
        noise.heading_per_mm,
        noise.heading_per_rad,
        prior[0][0],
        prior[2][2],
        noise.curvature_bias,
    ];
    let mut words = numbers.map(float).to_vec();
    for index in 0..2 {
        let absent = Sonar::new(0, 0.0, 0.0, 0.0);
        let Sonar { port, x, y, facing } = robot.sonars.get(index).copied().unwrap_or(absent);
        words.extend([port.into(), float(x), float(y), float(facing.to_radians())]);
    }
    words.extend(robot.guard().map_or([0; 3], |guard| {
        [robot.sonars[guard.index].port.into(), float(guard.range), float(guard.reach)]
    }));
    if version(script, robot) == ROUTE_VERSION_PRIOR {
        words.extend(
            [prior[0][1], prior[0][2], prior[1][1], prior[1][2], clutter_odds(robot)].map(float),
        );
    }
    words
}

/// The first word has the bearing above the distance. From its lowest bit, the second has the
/// axis, the sonar, six bits of standard deviation, and the end and the start of the stretch in cm.
fn wall_words(wall: &ExpectedWall, sonar: usize, axis: usize) -> [i32; 2] {
    let steps = f64::from(BEARING_STEPS);
    let bearing = (wall.bearing / 360.0 * steps).round().rem_euclid(steps) as i32;
    let distance = wall.distance.round() as i32 + WALL_DISTANCE_OFFSET_MM;
    let [from, to] = [wall.from, wall.to].map(|mm| (mm / 10.0) as i32);
    let sigma = wall.sigma.round() as i32;
    [bearing << 16 | distance, from << 19 | to << 8 | sigma << 2 | (sonar << 1 | axis) as i32]
}

/// In cm, and laid out as a wall's second word, with the range in the lowest byte.
fn quiet_word(QuietStretch { from, to, range }: QuietStretch) -> i32 {
    let [from, to, range] = [from, to, range].map(|mm| (mm / 10.0) as i32);
    from << 19 | to << 8 | range
}

fn limits_word(Limits { axes: [first, second], max_lateral_sigma }: Limits) -> i32 {
    let limits = [max_lateral_sigma, second, first];
    limits.into_iter().fold(0, |word, limit| word * LIMIT_RANGE + limit.round() as i32)
}
