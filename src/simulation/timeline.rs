//! A simulated run moment by moment, for an animation.

use serde::Serialize;

use super::Simulator;
use crate::geometry::Pose;
use crate::motion::{Command, Primitive, Script};

/// Enough to show the wheels speeding up and slowing down.
const MOMENTS_TO_A_COMMAND: u32 = 16;

/// Between two moments the robot may be taken to move evenly.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Moment {
    pub seconds: f64,
    /// Its heading runs on past a whole turn, so that it never jumps.
    #[serde(flatten)]
    pub pose: Pose,
    /// The index of the command that led here.
    pub command: usize,
}

impl Simulator<'_> {
    /// Where a perfect robot is from start to end, had nothing been in its way.
    pub(crate) fn timeline(&self, start: Pose, script: &Script) -> Vec<Moment> {
        let mut moments = vec![Moment { seconds: 0.0, pose: start, command: 0 }];
        for (index, &command) in script.commands().iter().enumerate() {
            let Moment { seconds: began, pose: from, .. } = moments[moments.len() - 1];
            for step in 1..=MOMENTS_TO_A_COMMAND {
                let elapsed =
                    self.robot.seconds(command) * f64::from(step) / f64::from(MOMENTS_TO_A_COMMAND);
                let share = self.robot.share_done(command, elapsed);
                let pose = match command.primitive() {
                    Primitive::Spin { degrees } => {
                        Pose { heading: from.heading + share * degrees, ..from }
                    }
                    Primitive::Straight { mm } => Pose {
                        heading: from.heading,
                        ..from.after(Command::Drive(share * mm / self.mm))
                    },
                    Primitive::Push { gap_mm: mm } => {
                        let out = 1.0 - (2.0 * elapsed / self.robot.seconds(command) - 1.0).abs();
                        let way = self.robot.bar.map_or(1.0, |bar| bar.way());
                        Pose {
                            heading: from.heading,
                            ..from.after(Command::Drive(way * out * mm / self.mm))
                        }
                    }
                    Primitive::Rest => from,
                };
                moments.push(Moment { seconds: began + elapsed, pose, command: index });
            }
        }
        moments
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{FreeSpace, Map, Units};
    use crate::robot::Robot;

    #[test]
    fn ends_where_and_when_the_simulation_does_and_keeps_to_the_top_speed() {
        let (space, robot) = (FreeSpace::new(&Map::default()).unwrap(), Robot::default());
        let simulator = Simulator::new(&space, Units::Cm, &robot);
        let script = Script::parse("turn 170\ndrive 900\nwait 1\nturn 40\ndrive -20\n").unwrap();
        let start = Pose::new(3.0, 4.0, 30.0);
        let (moments, run) = (simulator.timeline(start, &script), simulator.run(start, &script));
        let last = moments[moments.len() - 1];
        assert!((last.pose.x - run.end.x).hypot(last.pose.y - run.end.y) < 1e-9);
        assert!((last.seconds - run.seconds).abs() < 1e-9);
        assert_eq!((last.pose.heading, last.command), (240.0, 4));
        for pair in moments.windows(2) {
            let mm =
                10.0 * (pair[1].pose.x - pair[0].pose.x).hypot(pair[1].pose.y - pair[0].pose.y);
            assert!(mm <= robot.speed * (pair[1].seconds - pair[0].seconds) + 1e-9);
        }
    }
}
