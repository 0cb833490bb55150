//! Drives an emulated robot across a room, round a box that the map lacks.
//!
//! It needs an NXT firmware image: see `docs/connecting.md`. For a real robot, open a `Brick` in
//! place of the emulator.

use std::sync::atomic::AtomicBool;

use nxtpath::navigation::{CheckedRun, DriveOptions, Event};
use nxtpath::{Emulator, Map, Objective, Point, Polygon, Pose, Robot, RunStatus, Trip};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let map =
        Map::from_json(r#"{"units": "mm", "boundary": [[0,0], [2600,0], [2600,1800], [0,1800]]}"#)?;
    let robot = Robot::load("scout")?;
    let mut trip = Trip::new(Point::new(400.0, 900.0), Point::new(2200.0, 900.0));
    trip.objective = Objective::Reliable;
    let run = CheckedRun::plan(&map, &robot, &trip)?;

    let emulator = Emulator::in_room(&robot, None, &map, Pose::new(400.0, 900.0, 0.0), 1)?;
    let corners = [(1200.0, 780.0), (1400.0, 780.0), (1400.0, 1020.0), (1200.0, 1020.0)];
    emulator
        .add_obstacle(&Polygon::new(corners.map(|(x, y)| Point::new(x, y)).to_vec(), Vec::new()))?;

    // Another thread, such as a Ctrl-C handler, may set this to brake the robot.
    let stop = AtomicBool::new(false);
    let outcome =
        run.drive(&mut emulator.connect(), &DriveOptions::default(), &stop, |run, event| {
            if let (Event::Began, Some(route)) = (event, run.route()) {
                println!("setting off on a route of {:.0} mm", route.path().length());
            }
        })?;

    let Some(estimate) = outcome.estimate().filter(|_| outcome.status() == RunStatus::Arrived)
    else {
        return Err(format!(
            "{:?}: {:?}, {:?}",
            outcome.status(),
            outcome.cause(),
            outcome.gave_up()
        )
        .into());
    };
    println!(
        "arrived round {} obstacle, to within {:.0} mm",
        outcome.found().len(),
        estimate.radius_95()
    );
    Ok(())
}
