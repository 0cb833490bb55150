//! Plans a robot's route through a room, and prints the commands that drive it.

use nxtpath::{Map, Objective, Planner, Robot, Trip};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let map = Map::example("flat").ok_or("there is no such example")?;
    let robot = Robot::load("tribot")?;
    let planner = Planner::new(&map, robot.radius + robot.margin)?;

    let mut trip = Trip::new(map.place("kitchen")?, map.place("bedroom")?);
    trip.objective = Objective::Fastest;
    let route = planner.plan(&trip, &robot)?;

    println!(
        "# {:.0} mm, never nearer than {:.0} mm to anything",
        route.path().length(),
        route.clearance()
    );
    print!("{}", route.script()?);
    Ok(())
}
