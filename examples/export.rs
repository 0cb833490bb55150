//! Writes a route as an NXC program, with its picture, into a new temporary folder.

use nxtpath::{ExportFormat, Map, Picture, Planner, Robot, Trip};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let map = Map::example("living-room").ok_or("there is no such example")?;
    let robot = Robot::default();
    let planner = Planner::new(&map, robot.radius + robot.margin)?;
    let route = planner.plan(&Trip::new(map.place("door")?, map.place("window")?), &robot)?;

    let folder = tempfile::tempdir()?.keep();
    std::fs::write(folder.join("route.nxc"), route.export(ExportFormat::Nxc, &map, &robot)?)?;
    let picture = Picture::of_route(&planner, &route, &robot);
    std::fs::write(folder.join("route.svg"), picture.finish("To the window"))?;
    println!("Wrote route.nxc and route.svg in {}", folder.display());
    Ok(())
}
