//! A robot that calibrates itself, on the simulator's floor and with its sonar.

use crate::file::InputError;
use crate::geometry::Pose;
use crate::map::{FreeSpace, Map};
use crate::motion::Command;
use crate::robot::{Robot, RobotErrors, Sonar};
use crate::world::{Acoustics, NO_ECHO, Random, Rolling, Sensor, Surface, Things, TrueWorld};

const WALL: &str = r#"{"units": "mm", "obstacles": [{"rect": [-1000, -100, 2000, 100]}]}"#;

/// The errors of the wheels' difference, in percent, and of a whole turn, in degrees.
fn calibrate(
    believed: &Robot,
    truth: &Robot,
    askew: f64,
    seed: u64,
) -> Result<[f64; 2], InputError> {
    let room = TrueWorld::new(
        &FreeSpace::new(&Map::from_json(WALL).unwrap()).unwrap(),
        None,
        1.0,
        &Things::default(),
    );
    let mut sensor = Sensor::new(believed.sonars[0], Acoustics::default(), seed);
    let mut rolling = Rolling::new(Surface::of(truth.errors), truth.track, seed);
    let mut pose = Pose::new(0.0, 500.0, askew - 90.0 - believed.sonars[0].facing);
    let found = believed.calibrated_by_sonar(|script| {
        for &command in script.commands() {
            let [left, right] = match command {
                Command::Turn(degrees) => [-degrees, degrees].map(|way| believed.turn_arc(way)),
                Command::Drive(mm) => [mm; 2],
                _ => unreachable!(),
            };
            let rolled = [
                left * truth.left_wheel_diameter / believed.left_wheel_diameter / 20.0,
                right * truth.right_wheel_diameter / believed.right_wheel_diameter / 20.0,
            ];
            (0..20).for_each(|_| pose = rolling.motion(rolled, [300.0; 2], pose).applied_to(pose));
            assert!(
                pose.y > believed.radius
                    && pose.y < 1380.0
                    && pose.x.abs() < 880.0 + 150.0 * truth.errors.drift,
                "{seed}: {pose:?}"
            );
        }
        let mut readings: Vec<u8> = (0..5).map(|_| sensor.measure(&room, pose)).collect();
        readings.sort_unstable();
        Ok::<_, InputError>((readings[2] != NO_ECHO).then(|| 10.0 * f64::from(readings[2])))
    })?;
    let difference = |robot: &Robot| robot.right_wheel_diameter / robot.left_wheel_diameter;
    let turning = |robot: &Robot| robot.track / robot.mean_diameter();
    assert!(
        (found.mean_diameter() / truth.mean_diameter() - 1.0).abs() < 0.04,
        "{seed}: {found:?}"
    );
    Ok([
        100.0 * (difference(&found) - difference(truth)),
        360.0 * (turning(&found) / turning(truth) - 1.0),
    ])
}

#[test]
fn a_sonar_finds_the_wheels_difference_and_the_track() {
    let mounts = [
        Sonar::new(4, 0.0, -50.0, -90.0),
        Sonar::new(4, 60.0, 0.0, 0.0),
        Sonar::new(1, -40.0, 50.0, 135.0),
    ];
    for (errors, most) in
        [(RobotErrors::HARD_FLOOR, [0.1, 2.0]), (RobotErrors::CARPET, [0.25, 6.0])]
    {
        let misses = (0..300).map(|seed| {
            let believed =
                Robot { sonars: vec![mounts[seed as usize % 3]], errors, ..Robot::default() };
            let mut random = Random::new(seed, "build");
            let mut either = |size: f64| if random.chance(0.5) { 1.0 + size } else { 1.0 - size };
            let tyre = if seed % 10 == 9 { 62.4 } else { 56.0 };
            let truth = Robot {
                left_wheel_diameter: tyre,
                right_wheel_diameter: tyre * either(0.01),
                track: 2.0 * tyre * either(0.1),
                ..believed.clone()
            };
            let askew = if seed % 7 == 0 { 150.0 } else { random.between(-15.0, 15.0) };
            calibrate(&believed, &truth, askew, seed)
                .unwrap_or_else(|error| panic!("{seed}: {error}"))
        });
        let misses: Vec<[f64; 2]> = misses.collect();
        let spread =
            [0, 1].map(|k| (misses.iter().map(|miss| miss[k].powi(2)).sum::<f64>() / 300.0).sqrt());
        let within = [0, 1].map(|k| misses.iter().filter(|miss| miss[k].abs() <= most[k]).count());
        println!("root mean square {spread:.3?}; of 300, {within:?} are within {most:?}");
        assert!(within.iter().all(|&count| count >= 285));
    }
}

#[test]
fn with_no_wall_the_robot_only_turns_on_the_spot() {
    let error = Robot::load("sonar").unwrap().calibrated_by_sonar(|script| {
        assert!(script.commands().iter().all(|command| matches!(command, Command::Turn(_))));
        Ok::<_, InputError>(None)
    });
    assert!(error.unwrap_err().to_string().contains("no wall"));
}
