//! The table of `docs/trips.md`: how often a robot gets round what the map lacks.

use super::tours::{Tour, bare};
use crate::emulator::Emulator;
use crate::follower::RunStatus;
use crate::geometry::{Point, Polygon, legs};
use crate::map::{Map, Obstacle, Shape, Units};
use crate::navigation::DriveOutcome;
use crate::nxt::Brick;
use crate::parallel;
use crate::planner::Planner;
use crate::robot::{Robot, RobotErrors};
use crate::simulation::Conditions;
use crate::trip::{Objective, Trip};
use crate::world::Random;

fn rect(x: f64, y: f64, width: f64, height: f64, rotate: f64) -> Shape {
    Shape::Rect { corner: Point::new(x, y), width, height, rotate }
}

/// A trip across a seeded room, with what is truly in its way.
struct Layout {
    tour: Tour,
    unmapped: Vec<Polygon>,
    has_way: bool,
}

impl Layout {
    /// By turns: a box, two boxes, and one of two doors shut; every tenth has both shut.
    fn new(robot: &Robot, seed: u64) -> Self {
        let mut random = Random::new(seed, "room");
        let (width, depth) = (random.between(4200.0, 5600.0), random.between(3000.0, 4000.0));
        let mut shapes = vec![
            rect(random.between(900.0, 1200.0), 0.0, random.between(400.0, 800.0), 400.0, 0.0),
            rect(width - 1700.0, depth - 500.0, random.between(400.0, 900.0), 500.0, 0.0),
        ];
        let (has_doors, middle) = (seed % 3 == 2 || seed % 10 == 9, width / 2.0);
        let doors = [random.between(200.0, 500.0), depth - random.between(1100.0, 1400.0)];
        if has_doors {
            let stretches =
                [[0.0, doors[0]], [doors[0] + 800.0, doors[1]], [doors[1] + 800.0, depth]];
            shapes.extend(stretches.map(|ends| Shape::Wall {
                points: ends.map(|y| Point::new(middle, y)).to_vec(),
                thickness: 100.0,
            }));
        }
        let floor = rect(0.0, 0.0, width, depth, 0.0).polygons(None);
        let map = Map {
            units: Some(Units::Mm),
            floor,
            obstacles: shapes.into_iter().map(Obstacle::new).collect(),
            ..Map::default()
        };
        let [start, goal] =
            [450.0, width - 450.0].map(|x| Point::new(x, random.between(600.0, depth - 600.0)));
        let trip = Trip { objective: Objective::Reliable, ..Trip::new(start, goal) };
        let planner = Planner::new(&map, robot.radius + robot.margin).unwrap();
        let route = planner.plan(&trip, robot).unwrap();
        let at_x = |x: f64| {
            let leg =
                legs(route.path().points()).find(|leg| leg.from.x <= x && x < leg.to.x).unwrap();
            leg.from.lerp(leg.to, (x - leg.from.x) / (leg.to.x - leg.from.x))
        };
        let surprises: Vec<Shape> = if has_doors {
            let is_shut = |&y: &f64| seed % 10 == 9 || (y..y + 800.0).contains(&at_x(middle).y);
            doors
                .into_iter()
                .filter(is_shut)
                .map(|y| rect(middle - 20.0, y, 40.0, 800.0, 0.0))
                .collect()
        } else {
            let shares: &[f64] = if seed.is_multiple_of(3) { &[0.5] } else { &[0.33, 0.68] };
            let a_box = |share: &f64| {
                let at = at_x(width * share + random.between(-150.0, 150.0))
                    + Point::new(0.0, random.between(-120.0, 120.0));
                let (long, short) = (random.between(250.0, 500.0), random.between(200.0, 350.0));
                rect(at.x - long / 2.0, at.y - short / 2.0, long, short, random.between(0.0, 180.0))
            };
            shares.iter().map(a_box).collect()
        };
        let unmapped = surprises.iter().flat_map(|shape| shape.polygons(None)).collect();
        let mut truth = map.clone();
        truth.obstacles.extend(surprises.into_iter().map(Obstacle::new));
        let has_way =
            Planner::new(&truth, planner.radius()).unwrap().reachable(start, goal) == Ok(true);
        Self { tour: Tour { planner, robot: robot.clone(), trip, route }, unmapped, has_way }
    }
}

/// Drives with replanning, on the bench if one is named. Returns the outcome and its true miss.
fn drive(tour: &Tour, unmapped: &[Polygon], seed: u64, bench: Option<&str>) -> (DriveOutcome, f64) {
    let conditions = Conditions::of(bare(RobotErrors::HARD_FLOOR));
    let go = |brick: &mut Brick| tour.drive_to_end(brick);
    let (outcome, truth) = match bench {
        Some(program) => {
            let (outcome, truth, _) = tour.with_bench(program, &conditions, seed, unmapped, go);
            (outcome, truth)
        }
        None => {
            let mut setup = tour.setup(&conditions, seed);
            setup.world.obstacles = unmapped.to_vec();
            let emulator = Emulator::with(setup).unwrap();
            (go(&mut emulator.connect()), emulator.true_pose())
        }
    };
    (outcome, truth.position().distance(tour.trip.stops[tour.trip.stops.len() - 1]))
}

#[test]
#[ignore = "needs the firmware"]
fn slow_a_scout_gets_round_a_box_and_says_when_the_doors_are_shut() {
    for (seed, status) in [(0, RunStatus::Arrived), (9, RunStatus::Obstructed)] {
        let layout = Layout::new(&Robot::load("scout").unwrap(), seed);
        let (outcome, miss) = drive(&layout.tour, &layout.unmapped, seed, None);
        assert_eq!(
            (outcome.report.status, miss < 80.0),
            (status, layout.has_way),
            "{:?}",
            outcome.gave_up
        );
        let found = outcome.found[0].shape.polygons(None).remove(0);
        let is_near = |real: &Polygon| {
            real.edges().any(|edge| found.edges().any(|own| own.distance(edge) < 50.0))
        };
        assert!(outcome.replans >= 1 && layout.unmapped.iter().any(is_near), "{found:?}");
    }
}

/// `NXTPATH_ROOMS` is the rooms for each robot, and `NXTPATH_BENCH` a bench to use in place of the emulator.
#[test]
#[ignore = "needs the firmware, and many minutes"]
fn slow_surprise_table() {
    let rooms = std::env::var("NXTPATH_ROOMS").map_or(40, |count| count.parse().unwrap());
    let presets = std::env::var("NXTPATH_PRESETS").unwrap_or("scout,sonar-front,bumper".to_owned());
    let bench = std::env::var("NXTPATH_BENCH").ok();
    println!(
        "| Robot | Rooms with a way | Arrive within 80 mm | Arrive farther off | Stop and say so | With no way, stop and say so |"
    );
    for preset in presets.split(',') {
        let runs = parallel::map(rooms, |seed| {
            let layout = Layout::new(&Robot::load(preset).unwrap(), seed as u64);
            let (outcome, miss) =
                drive(&layout.tour, &layout.unmapped, seed as u64, bench.as_deref());
            let arrived = outcome.report.status == RunStatus::Arrived;
            if layout.has_way && !(arrived && miss <= 80.0) {
                let DriveOutcome { report, replans, gave_up, .. } = &outcome;
                println!(
                    "  room {seed}: {:?}, {:?} after {replans} new routes, {miss:.0} mm off; {gave_up:?}",
                    report.status, report.cause
                );
            }
            (layout.has_way, arrived, miss <= 80.0)
        });
        let count = |is: fn(&(bool, bool, bool)) -> bool| runs.iter().filter(|run| is(run)).count();
        let [open, good, far, stopped, closed] = [
            count(|run| run.0),
            count(|run| run.0 && run.1 && run.2),
            count(|run| run.1 && !run.2),
            count(|run| run.0 && !run.1),
            count(|run| !run.0 && !run.1),
        ];
        println!(
            "| {preset} | {open} | {good} | {far} | {stopped} | {closed} of {} |",
            rooms - open
        );
        assert!(preset != "scout" || (10 * good >= 9 * open && far == 0));
    }
}
