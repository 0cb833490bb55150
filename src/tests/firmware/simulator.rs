//! The simulator's model of a flawed robot, against the real firmware on such a robot.

use std::sync::atomic::AtomicBool;

use crate::emulator::{ChassisConfig, Emulator, Setup};
use crate::follower::{RunOptions, RunStatus};
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::motion::{Command, Script};
use crate::robot::Robot;
use crate::world::{Rolling, Surface};

#[test]
#[ignore = "needs the NXT firmware"]
fn firmware_and_simulator_agree_on_where_a_flawed_robot_ends() {
    let script =
        Script::parse("drive 1200\nturn 70\ndrive 900\nturn -125\ndrive 1100\nturn 40\ndrive 800")
            .unwrap();
    let robot = Robot::default();
    let ideal =
        script.commands().iter().fold(Pose::default(), |pose, &command| pose.after(command));
    let apart = |a: Pose, b: Pose| Point::new(a.x, a.y).distance(Point::new(b.x, b.y));
    for (wheels, track) in [([1.0, 1.005], 112.0), ([1.01, 1.002], 116.0), ([0.99, 0.99], 107.0)] {
        let setup = Setup::of(&robot);
        let chassis = ChassisConfig {
            wheel_mm: wheels.map(|share| 56.0 * share),
            track_mm: track,
            ..setup.chassis
        };
        let emulator = Emulator::with(Setup { chassis, ..setup }).unwrap();
        let run = emulator.connect().run(
            &script,
            &robot,
            &RunOptions::default(),
            &AtomicBool::new(false),
            |_| {},
        );
        assert_eq!(run.unwrap().status, RunStatus::Arrived);

        let mut floor = Rolling::new(Surface::default(), track, 0);
        let simulated = script.commands().iter().flat_map(|command| [command; 10]).fold(
            Pose::default(),
            |pose, &command| {
                let mm = match command {
                    Command::Turn(degrees) => [-degrees, degrees].map(|way| robot.turn_arc(way)),
                    _ => [command.parts().1.unwrap(); 2],
                };
                floor
                    .motion([0, 1].map(|side| mm[side] * wheels[side] / 10.0), [0.0; 2], pose)
                    .applied_to(pose)
            },
        );
        let (miss, drift) =
            (apart(simulated, emulator.true_pose()), apart(ideal, emulator.true_pose()));
        println!(
            "wheels {wheels:?}, track {track}: {drift:.1} mm off course, and {miss:.1} mm from the simulator"
        );
        assert!(miss < 15.0 && drift > 30.0);
    }
}
