//! The body of a route file of version 2: a script with fixes, as `firmware/navigator.nxc` reads it.

use super::pace::standing;
use crate::file::InputError;
use crate::localization::MotionNoise;
use crate::motion::{Command, ExpectedWall, Limits, Script, aim_before, nearer_axis};
use crate::robot::{Robot, Sonar};

/// Beyond this many mm from the start, the brick's floats are too coarse to steer by.
const FARTHEST_MM: f64 = 200_000.0;

fn float(value: f64) -> i32 {
    (value as f32).to_bits() as i32
}

/// `paces` are those of a drive, a turn and a creep; `steps` are each motor's mm to a degree.
pub(super) fn words(
    script: &Script,
    robot: &Robot,
    paces: [i32; 3],
    steps: [f64; 2],
) -> Result<Vec<i32>, InputError> {
    let mut words = [&paces[..], &robot_words(robot, steps, script.axis())].concat();
    let mut pose = crate::geometry::Pose::default();
    for ((command, guide), number) in script.steps().zip(1..) {
        let face = |face: &ExpectedWall, spare: bool| {
            let sonar =
                robot.sonar_towards(face.bearing).filter(|_| !spare).map_or(0, |(index, _)| index);
            face_words(face, sonar, nearer_axis(pose.heading + face.bearing - script.axis()))
        };
        let listens = guide.listens.iter().flat_map(|listen| face(listen, false));
        let (limits, touch) = (limits_word(guide.limits()), 8 * i32::from(guide.touch));
        match command {
            Command::Turn(degrees) => {
                let aim = aim_before(script.commands().get(number));
                words.extend([1 + touch, float(degrees.to_radians()), aim as i32]);
            }
            Command::Drive(mm) => {
                let counts =
                    16 * guide.listens.len() + 1024 * (guide.listens.len() + guide.spares.len());
                words.extend([2 + touch + counts as i32, float(mm), limits]);
                words
                    .extend(listens.chain(guide.spares.iter().flat_map(|spare| face(spare, true))));
            }
            Command::Wait(_) | Command::Motor(_) | Command::Beep | Command::Button => {
                let (code, degrees) = standing(command)?;
                words.extend([3, float(degrees.into()), code]);
            }
            Command::Look => words.extend([4, 0, 0].into_iter().chain(listens)),
            Command::Square(mm) => {
                words.extend([5, float(mm), guide.listens[0].doubt.round() as i32])
            }
            Command::Arrive(mm) => words.extend([6, float(mm), limits]),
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

fn robot_words(robot: &Robot, [left, right]: [f64; 2], axis: f64) -> Vec<i32> {
    let MotionNoise { drift, slip, turn, start, heading, bend } = MotionNoise::of(robot);
    let (bar, (sin, cos)) = (robot.bar.map_or(0.0, |bar| bar.ahead), axis.to_radians().sin_cos());
    let numbers = [
        left,
        right,
        robot.finest_step(),
        robot.track,
        bar,
        cos,
        sin,
        drift,
        slip,
        turn,
        start,
        heading,
        bend,
    ];
    let sonars = robot.sonars.iter().copied().chain([Sonar::new(0, 0.0, 0.0, 0.0); 2]).take(2);
    let sonar = |Sonar { port, x, y, facing }| {
        [port.into(), float(x), float(y), float(facing.to_radians())]
    };
    let guard = robot.guard().map_or([0; 3], |guard| {
        [robot.sonars[guard.index].port.into(), float(guard.range), float(guard.reach)]
    });
    numbers.map(float).into_iter().chain(sonars.flat_map(sonar)).chain(guard).collect()
}

fn face_words(face: &ExpectedWall, sonar: usize, axis: usize) -> [i32; 2] {
    let angle = (face.bearing / 360.0 * 32768.0).round().rem_euclid(32768.0) as i32;
    let [from, to] = [face.from, face.to].map(|mm| (mm / 10.0) as i32);
    let detail =
        ((from * 2048 + to) * 64 + face.doubt.round() as i32) * 4 + 2 * sonar as i32 + axis as i32;
    [angle * 65536 + face.distance.round() as i32 + 32768, detail]
}

fn limits_word(Limits { axes: [first, second], hopeless }: Limits) -> i32 {
    [hopeless, second, first].into_iter().fold(0, |word, limit| word * 1024 + limit.round() as i32)
}
