//! `calibrate --auto`: the robot measures itself against a wall.

use super::guide::Guide;
use crate::cli::report::Report;
use crate::file::InputError;
use crate::geometry::{Point, Polygon};
use crate::map::{Map, Obstacle, Shape, Units};
use crate::robot::{Robot, Sonar};

const INSTRUCTIONS: &str = "Put the robot half a metre from the middle of a bare wall 2 m long, with its sonar towards it.\n\
    Clear 1.5 m of floor before that wall. It will shuttle along it for about five minutes.";

fn sonar(robot: &Robot) -> Result<Sonar, InputError> {
    let help =
        "describe it with --has-sonar PORT,X,Y,DEG, or leave out --auto and use a tape measure";
    robot
        .sonars
        .first()
        .copied()
        .ok_or_else(|| InputError::new("--auto needs a sonar, and the profile has none", help))
}

/// What an emulated robot at 0,0 stands before.
pub(super) fn emulated_wall(robot: &Robot) -> Result<Map, InputError> {
    let way = Point::from_angle(sonar(robot)?.facing.to_radians());
    let corners = [(500.0, -1000.0), (600.0, -1000.0), (600.0, 1000.0), (500.0, 1000.0)];
    let wall =
        Polygon::new(corners.map(|(x, y)| Point::new(x, y).turned(way)).to_vec(), Vec::new());
    Ok(Map {
        units: Some(Units::Mm),
        obstacles: vec![Obstacle::new(Shape::Polygon(wall))],
        ..Map::default()
    })
}

pub(super) fn calibrate(guide: &mut Guide, robot: &Robot) -> Result<Robot, Report> {
    let port = sonar(robot)?.port;
    if guide.connection.brick.is_tethered() {
        let help = "unplug it and use Bluetooth, or leave out --auto and use a tape measure";
        return Err(InputError::new("the robot would wind up its USB cable", help).into());
    }
    // A sonar that does not answer is named before anything moves.
    guide.connection.brick.stop()?;
    guide.connection.brick.sonar_range(port)?;
    let robot = if guide.asks { guide.wiring(robot)? } else { robot.clone() };
    guide.announce(INSTRUCTIONS)?;
    let found = robot.calibrated_by_sonar(|script| {
        guide.drive_quietly(script, &robot)?;
        let range = guide.connection.brick.sonar_range(port)?;
        log::info!(
            "the sonar reads {}",
            range.map_or("no echo".to_owned(), |mm| format!("{mm:.0} mm"))
        );
        Ok::<_, Report>(range)
    })?;
    if (found.mean_diameter() / robot.mean_diameter() - 1.0).abs() < 0.01 {
        log::info!(
            "the wheels' mean diameter is kept, since a sonar measures that to only about 1%"
        );
    }
    Ok(found)
}
