//! `calibrate --auto`: the robot measures itself against a wall.

use super::guide::Guide;
use crate::app::{Unfinished, check_shuttle, recorded_shuttle};
use crate::cli::interrupt::interrupted;
use crate::cli::report::Report;
use crate::cli::watching::summary;
use crate::follower::RunOptions;
use crate::robot::Robot;

const INSTRUCTIONS: &str = "Put the robot half a metre from the middle of a bare wall 2 m long, with its sonar towards it.\n\
    Clear 1.5 m of floor before that wall. It will shuttle along it for about five minutes.";

pub(super) fn calibrate(guide: &mut Guide, robot: &Robot) -> Result<Robot, Report> {
    check_shuttle(&mut guide.connection.brick, robot)?;
    let robot = if guide.asks { guide.wiring(robot)? } else { robot.clone() };
    guide.announce(INSTRUCTIONS)?;
    let say = |range: Option<f64>| {
        log::info!(
            "the sonar reads {}",
            range.map_or("no echo".to_owned(), |mm| format!("{mm:.0} mm"))
        );
    };
    let found = recorded_shuttle(
        &mut guide.connection.brick,
        &robot,
        interrupted(),
        guide.recorder.as_mut(),
        say,
    )
    .map_err(|why| match why {
        Unfinished::Run(run, script) => {
            summary(&run, &script, RunOptions::default().reconnect.as_secs_f64())
        }
        Unfinished::Brick(error) => error.into(),
    })?;
    if (found.mean_diameter() / robot.mean_diameter() - 1.0).abs() < 0.01 {
        log::info!(
            "the wheels' mean diameter is kept, since a sonar measures that to only about 1%"
        );
    }
    Ok(found)
}
