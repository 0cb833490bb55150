//! What a robot of real size costs beside a point, and an objective or an update beside a cold plan.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use nxtpath::{Map, Obstacle, Planner, Point, Polygon, ReadOptions, Shape};

use crate::case::Case;
use crate::process::Run;
use crate::{Result, nxtpath};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/maps/cases");
const ROBOT_MM: f64 = 140.0;
const ROUTES: usize = 5;
const MOVES: usize = 20;

pub fn print(folder: &Path, cases: impl Iterator<Item = Result<Case>>) -> Result<()> {
    println!("| Batch | Point | Robot ÷ point | Robot's memory |\n|---|--:|--:|--:|");
    for case in cases {
        let case = case?.within_reach()?;
        let (point, robot) = (case.batch(1, 0.0)?, case.batch(1, case.robot_radius)?);
        println!(
            "| {} | {:.2} s | {:.1} | {} |",
            case.name,
            point.seconds,
            robot.seconds / point.seconds,
            robot.memory()
        );
    }
    detailed(folder)?;
    objectives(folder)?;
    updates()
}

fn best_of_three(arguments: &[&str]) -> Result<Run> {
    let runs = [(); 3].map(|()| nxtpath(arguments)).into_iter().collect::<Result<Vec<_>>>()?;
    Ok(runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no run")?)
}

fn detailed(folder: &Path) -> Result<()> {
    println!(
        "\n| Detailed map | Point | Robot ÷ point | Memory | Robot ÷ point |\n|---|--:|--:|--:|--:|"
    );
    for name in ["image-speckled.png", "dxf-detailed-furniture.dxf"] {
        let (file, mut options) = (format!("{CASES}/{name}"), ReadOptions::default());
        let flags: &[&str] = if name.ends_with("png") { &["--resolution", "2mm"] } else { &[] };
        options.resolution = flags.last().map(|length| length.parse()).transpose()?;
        let tenfold = folder.join("tenfold.json").display().to_string();
        std::fs::write(&tenfold, side_by_side(&Map::read_with(&file, &options)?, 10)?.to_json())?;
        for (title, map) in
            [(name, [&[file.as_str()], flags].concat()), ("ten of it", vec![&tenfold])]
        {
            let plan =
                [&["plan", "--from", "1000,500", "--to", "3000,500", "--quiet"], &map[..]].concat();
            let (point, robot) =
                (best_of_three(&[&plan[..], &["--radius", "0"]].concat())?, best_of_three(&plan)?);
            let memory = robot
                .peak_kb
                .zip(point.peak_kb)
                .map_or(f64::NAN, |(robot, point)| robot as f64 / point as f64);
            println!(
                "| {title} | {:.2} s | {:.1} | {} | {memory:.1} |",
                point.seconds,
                robot.seconds / point.seconds,
                point.memory()
            );
        }
    }
    Ok(())
}

/// The free space of a map, so many times in a row.
fn side_by_side(map: &Map, copies: u32) -> Result<Map> {
    let space = nxtpath::FreeSpace::new(map)?;
    let bounds = space.bounds().ok_or("no walls")?;
    let parts =
        space.parts().into_iter().filter(|part| part.area() <= bounds.width() * bounds.height());
    let (parts, mut row): (Vec<Polygon>, _) = (parts.collect(), Map::default());
    row.units = map.units;
    for copy in 0..copies {
        let by = Point::new(f64::from(copy) * (1.1 * bounds.width()).round(), 0.0);
        row.floor.extend(parts.iter().map(|part| shifted(part, by)));
    }
    Ok(row)
}

fn shifted(polygon: &Polygon, by: Point) -> Polygon {
    let ring = |ring: &[Point]| ring.iter().map(|&at| at + by).collect();
    Polygon::new(ring(polygon.outline()), polygon.holes().iter().map(|hole| ring(hole)).collect())
}

fn objectives(folder: &Path) -> Result<()> {
    println!("\n| 30,000 vertices | `shortest` | `fastest` ÷ | `safest` ÷ |\n|---|--:|--:|--:|");
    for kind in ["rooms", "scatter"] {
        let case = Case::generated(kind, 30_000, folder, 200)?;
        let routes = case.possible(ROBOT_MM, ROUTES)?;
        let mut seconds = [0.0; 3];
        for (sum, objective) in seconds.iter_mut().zip(["shortest", "fastest", "safest"]) {
            for [from, to] in routes.iter().map(|ends| ends.map(|end| end.to_string())) {
                let flags = [
                    "--from",
                    &from,
                    "--to",
                    &to,
                    "--objective",
                    objective,
                    "--units",
                    "mm",
                    "--quiet",
                ];
                *sum +=
                    nxtpath(&[&["plan", &case.file], &flags[..]].concat())?.seconds / ROUTES as f64;
            }
        }
        let [shortest, fastest, safest] = seconds;
        println!(
            "| {kind} | {shortest:.2} s | {:.1} | {:.1} |",
            fastest / shortest,
            safest / shortest
        );
    }
    Ok(())
}

/// Within the process, so that reading the file does not flatter the ratio.
fn updates() -> Result<()> {
    println!(
        "\n| 15,000 vertices | Point, cold | After a move ÷ | Robot, cold | After a move ÷ |\n|---|--:|--:|--:|--:|"
    );
    for kind in ["rooms", "scatter"] {
        let mut map = Map::from_json(
            &nxtpath(&["generate", kind, "--vertices", "15000", "--seed", "1"])?.stdout,
        )?;
        print!("| {kind} |");
        for radius in [0.0, ROBOT_MM] {
            let (mut planner, mut random) =
                (Planner::new(&map, radius)?, fastrand::Rng::with_seed(1));
            let bounds = planner.free_space().bounds().ok_or("no walls")?;
            let mut anywhere = || {
                bounds.min
                    + Point::new(random.f64() * bounds.width(), random.f64() * bounds.height())
            };
            let (count, mut seconds) = (map.obstacles.len(), [0.0; 2]);
            for _ in 0..MOVES {
                let mut ends = std::iter::repeat_with(|| [anywhere(), anywhere()]);
                let [from, to] = ends
                    .find(|&[from, to]| planner.shortest(from, to).is_ok())
                    .ok_or("no route")?;
                let corner = anywhere();
                map.obstacles.truncate(count);
                map.obstacles.push(Obstacle::new(Shape::Rect {
                    corner,
                    width: 600.0,
                    height: 400.0,
                    rotate: 0.0,
                }));
                for (sum, is_update) in seconds.iter_mut().zip([false, true]) {
                    let began = Instant::now();
                    let next = if is_update {
                        planner.updated(&map)?
                    } else {
                        Planner::new(&map, radius)?
                    };
                    _ = black_box(next.shortest(from, to));
                    *sum += began.elapsed().as_secs_f64();
                    if is_update {
                        planner = next;
                    }
                }
            }
            map.obstacles.truncate(count);
            print!(" {:.0} ms | {:.2} |", 1e3 * seconds[0] / MOVES as f64, seconds[1] / seconds[0]);
        }
        println!();
    }
    Ok(())
}
