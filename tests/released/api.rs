//! A program that uses every public item of release 37572e3, with its types spelt out.

use std::error::Error;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use nxtpath::{
    Algorithm, Bounds, Brick, BrickError, Collision, Command, Device, Emulator, FreeSpace, Guards,
    InputError, Length, Limit, Location, Map, MotorPort, Objective, Obstacle, Path, Patrol,
    Planner, Point, Polygon, Pose, Progress, ReadOptions, Region, Risk, Robot, RobotErrors, Route,
    RouteError, RunOptions, RunReport, RunStatus, Script, Shape, Simulation, Simulator, Trip,
    Units,
};

use super::saved;

type Outcome = Result<(), Box<dyn Error>>;

const L_ROOM: &str = "POLYGON ((0 0, 4000 0, 4000 2000, 2000 2000, 2000 4000, 0 4000, 0 0))";

fn l_room() -> Result<Map, InputError> {
    let mut map = Map::from_wkt(L_ROOM)?;
    map.units = Some(Units::Mm);
    Ok(map)
}

#[test]
fn types_keep_their_traits() {
    fn copy<T: Copy + PartialEq + std::fmt::Debug + Send + Sync>() {}
    fn value<T: Clone + PartialEq + std::fmt::Debug + Send + Sync>() {}
    fn default<T: Default>() {}
    fn json<T: serde::Serialize>() {}
    fn error<T: Error + Send + Sync + 'static>() {}
    fn shared<T: Send + Sync + std::fmt::Debug>() {}
    let _ = (copy::<Point>, copy::<Bounds>, copy::<Pose>, copy::<Command>, copy::<MotorPort>);
    let _ = (copy::<Units>, copy::<Length>, copy::<Algorithm>, copy::<Objective>);
    let _ = (copy::<RobotErrors>, copy::<Collision>, copy::<Progress>, copy::<RunReport>);
    let _ = (copy::<RunStatus>, value::<Map>, value::<Obstacle>, value::<Shape>, value::<Polygon>);
    let _ = (value::<Location>, value::<ReadOptions>, value::<Robot>, value::<Script>);
    let _ = (value::<Path>, value::<Route>, value::<Trip>, value::<Risk>, value::<Simulation>);
    let _ = (value::<Device>, default::<Map>, default::<Script>, default::<Pose>);
    let _ = (default::<Point>, default::<RobotErrors>, default::<Algorithm>, default::<Objective>);
    let _ = (json::<Robot>, json::<Script>, json::<Risk>, json::<Pose>, json::<Device>);
    let _ = (error::<InputError>, error::<RouteError>, error::<BrickError>);
    let _ = (shared::<Planner>, shared::<FreeSpace>, shared::<Simulator>);
    let _: (fn(&str) -> _, fn() -> _) = (|port| Brick::open(Some(port)), Brick::list);
    let _ = |device: Device| -> (String, &str, Option<String>, Option<String>) {
        (device.port, device.link, device.name, device.address)
    };
    let names = [MotorPort::A, MotorPort::B, MotorPort::C].map(|port| match port {
        MotorPort::A | MotorPort::B | MotorPort::C => port.to_string(),
    });
    assert_eq!(names, ["A", "B", "C"]);
}

#[test]
fn maps() -> Outcome {
    let (a, b) = (Point::new(3.0, 4.0), Point::from([0.0, 0.0]));
    assert_eq!((a.distance(b), (a + a - b) * 0.5, Point::LIMIT), (5.0, a, 1e12));
    assert_eq!(Point { x: 3.0, y: 4.0 }.to_string(), "3,4");
    let square = [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]].map(Point::from).to_vec();
    let floor = Polygon::new(square.clone(), Vec::new());
    assert_eq!((floor.outline(), floor.holes().len(), floor.area()), (&square[..], 0, 81.0));

    let mut map = Map::default();
    (map.units, map.heading) = (Some(Units::M), Some(90.0));
    map.floor.push(floor);
    let shapes = [
        Shape::Rect { corner: a, width: 1.0, height: 1.0, rotate: 0.0 },
        Shape::Circle { centre: Point::new(7.0, 7.0), radius: 0.5 },
        Shape::Wall { points: vec![Point::new(1.0, 7.0), Point::new(2.0, 7.0)], thickness: 0.1 },
        Shape::Polygon(Polygon::new(square.iter().map(|&p| p * 0.1).collect(), Vec::new())),
    ];
    map.obstacles = shapes.map(Obstacle::new).to_vec();
    map.obstacles[0].name = Some("box".to_owned());
    map.places.push(("door".to_owned(), Point::new(8.0, 1.0)));
    (map.start, map.goal) = (Some("2,2".parse()?), Some(Location::Named("door".to_owned())));
    assert_eq!(map.start, Some(Location::At(Point::new(2.0, 2.0))));
    assert_eq!(map.locate(map.goal.as_ref().unwrap())?, map.place("door")?);
    assert_eq!(Map::from_json(&map.to_json())?.obstacles[0].shape, map.obstacles[0].shape);
    assert!(map.route_geojson(&[a, b]).contains("LineString") && Map::example("flat").is_some());
    let sizes = [Units::Mm, Units::Cm, "m".parse()?, Units::In, Units::Ft].map(Units::millimetres);
    assert_eq!((sizes, Units::Cm.to_string()), ([1.0, 10.0, 1000.0, 25.4, 304.8], "cm".into()));

    let mut options = ReadOptions::default();
    (options.units, options.scale, options.level, options.specks) = (None, None, None, 0);
    (options.resolution, options.wall_thickness) = (Some(Length::from(1.0)), Some("5cm".parse()?));
    (options.only, options.floor, options.ignore) = (vec![], vec![], vec!["sofa".to_owned()]);
    let whole = Map::read(saved("map.json"))?;
    let without = Map::read_with(saved("map.json"), &options)?;
    assert_eq!(without.obstacles.len() + 1, whole.obstacles.len());
    let error: InputError = Map::read(saved("robot.toml")).unwrap_err();
    let _: Option<usize> = error.line();
    assert!(error.file().unwrap().ends_with("robot.toml") && !error.help().is_empty());
    Ok(())
}

#[test]
fn free_space_and_coverage() -> Outcome {
    let map = l_room()?;
    let (space, eye) = (FreeSpace::new(&map)?, Point::new(1000.0, 1000.0));
    let bounds: Bounds = space.bounds().unwrap();
    assert_eq!((bounds.min, bounds.max.x), (Point::default(), 4000.0));
    assert_eq!((bounds.width(), bounds.height(), space.area()), (4000.0, 4000.0, 12e6));
    assert_eq!((space.is_open(), space.rings().count(), space.parts().len()), (false, 1, 1));
    assert_eq!((space.contains(eye), space.clearance(&[eye, eye])), (true, 1000.0));
    let triangles: [Vec<[Point; 3]>; 2] = [space.triangles()?, space.delaunay_triangles()?];
    let (monotone, pieces): (Vec<Vec<Point>>, Vec<Bounds>) =
        (space.monotone_pieces()?, space.pieces()?);
    let cells: Vec<(Vec<Point>, usize)> = space.visibility_cells()?;
    assert_eq!((triangles.map(|all| all.len()), pieces.len(), space.hull().len()), ([4, 4], 3, 5));
    assert!(!monotone.is_empty() && !cells.is_empty());

    let region = Region::new(&space, eye, None)?;
    assert!(region.area() == 12e6 && region.outline().len() >= 6);
    let wall = [[Point::new(0.0, 0.0), Point::new(2000.0, 0.0)]];
    assert!(Region::among_segments(&wall, eye, Some(1500.0))?.area() > 0.0);

    let stop = AtomicBool::new(false);
    let limit = || Limit::after(Duration::from_secs(60)).or_when(&stop);
    let guards = Guards::new(&space, limit())?;
    assert_eq!((guards.points().len(), guards.lower_bound(), guards.is_optimal()), (1, 1, true));
    let planner = Planner::new(&map, 0.0)?;
    let patrol = Patrol::new(&planner, Some(Point::new(3000.0, 1000.0)), None, limit())?;
    assert_eq!((patrol.seen_fraction(), patrol.unseen().len()), (1.0, 0));
    assert!(patrol.is_optimal() && (patrol.path().length() - 2000.0).abs() < 1.0);
    assert_eq!(patrol.route(&planner, 0.0, &Robot::default()).path(), patrol.path());
    Ok(())
}

#[test]
fn paths_routes_and_simulation() -> Outcome {
    let map = l_room()?;
    let (from, to) = (Point::new(3500.0, 1200.0), Point::new(1200.0, 3500.0));
    let point = Planner::new(&map, 0.0)?;
    assert!(point.map() == &map && point.radius() == 0.0 && point.reachable(from, to)?);
    let path: Path = point.shortest(from, to)?;
    assert_eq!((path.length(), path.points().len()), (3400.0, 3));
    assert!(point.prepare() && point.any(from, to)?.length() >= 3400.0);
    for algorithm in [Algorithm::Auto, Algorithm::Sweep, Algorithm::Naive] {
        assert_eq!(point.shortest_by(algorithm, from, to)?, path);
    }
    match point.shortest(from, Point::new(3000.0, 3000.0)) {
        Err(RouteError::Blocked(at)) => assert_eq!(at.x, 3000.0),
        Err(RouteError::NoRoute(..) | RouteError::Input(_)) | Ok(_) => panic!("not blocked"),
        Err(other) => panic!("{other}"),
    }

    let mut robot = Robot::load("tribot")?;
    assert_eq!(robot, Robot::parse("version = 1")?);
    (robot.left_wheel_diameter, robot.right_wheel_diameter, robot.track) = (56.0, 56.0, 112.0);
    (robot.left_motor, robot.right_motor, robot.reversed) = (MotorPort::A, MotorPort::C, false);
    (robot.speed, robot.turn_speed, robot.acceleration) = (200.0, 100.0, 500.0);
    robot.bumper = Some(1u8);
    let RobotErrors { wheel_error, track_error, slip, start_error, heading_error, .. } =
        &mut robot.errors;
    [*wheel_error, *track_error, *slip, *start_error, *heading_error] = [0.0; 5];
    assert!(robot.turn_seconds(90.0) > 0.9 && robot.drive_seconds(200.0) > 1.0);

    let planner = Planner::new(&map, robot.radius + robot.margin)?;
    let simulator = Simulator::new(planner.free_space(), Units::Mm, &robot);
    let mut trip = Trip::new(from, to);
    trip.stops.push(Point::new(1000.0, 1000.0));
    (trip.heading, trip.end_heading, trip.pause) = (90.0, Some(0.0), 1.0);
    (trip.best_order, trip.come_home, trip.algorithm) = (true, true, Algorithm::Auto);
    for objective in [Objective::Shortest, Objective::Fastest, Objective::Safest, Objective::Any] {
        trip.objective = objective;
        let route: Route = planner.plan(&trip, &robot)?;
        let script: &Script = route.script()?;
        assert_eq!((route.order().len(), route.order_is_optimal().is_some()), (2, true));
        assert_eq!(route.start(), Pose { x: trip.start.x, y: trip.start.y, heading: 90.0 });
        assert_eq!(route.seconds(), Some(script.seconds(&robot)));
        assert!(route.clearance() >= 139.999 && route.path().length() > 6800.0);
        let Simulation { end, seconds, track, collision, .. } =
            simulator.run(route.start(), script);
        assert!(Point::new(end.x, end.y).distance(from) < 1e-6 && collision.is_none());
        assert!(seconds > 0.0 && track.len() > 2);
        let risk: Risk = simulator.risk(route.start(), script, 10, 1);
        assert_eq!((risk.runs, risk.collision_rate, risk.worst_command), (10, 0.0, None));
        assert!(risk.end_spread.max(risk.end_spread_95).max(risk.heading_spread) < 1e-6);
    }

    let script = Script::new(vec![Command::Turn(0.0), Command::Wait(1.0), Command::Drive(900.0)]);
    assert_eq!(Script::parse(&script.to_string())?.commands(), script.commands());
    assert_eq!(Pose::new(1.0, 0.0, 0.0).after(Command::Drive(2.0)).x, 3.0);
    let run = simulator.run(Pose::new(from.x, from.y, 0.0), &script);
    let Collision { command, at, contact, .. } = run.collision.unwrap();
    assert_eq!((command, at.x.round(), contact.x), (3, 3890.0, 4000.0));
    Ok(())
}

#[test]
#[ignore = "needs the NXT firmware"]
fn driving() -> Outcome {
    let (robot, script) = (Robot::read(saved("robot.toml"))?, Script::read(saved("script.txt"))?);
    let emulator = Emulator::new(&robot, None)?.paced(1000.0);
    let mut brick: Brick = emulator.connect();
    let mut options = RunOptions::default();
    (options.start, options.reconnect) = (Some(true), Duration::from_secs(5));
    let mut last = None;
    let watch = |progress: Progress| match progress {
        Progress::Driving { pose, command } => last = Some((pose, command)),
        Progress::Transferring { what, fraction } => assert!(!what.is_empty() && fraction <= 1.0),
        Progress::Reconnecting => panic!("the link is sound"),
        _ => {}
    };
    let report = brick.run(&script, &robot, &options, &AtomicBool::new(false), watch);
    let RunReport { status, end, commands_done, seconds, .. } =
        report.map_err(|error: BrickError| error.help().to_owned())?;
    assert_eq!((status, commands_done), (RunStatus::Arrived, script.commands().len()));
    let truth: Pose = emulator.true_pose();
    assert!((truth.x - end.x).hypot(truth.y - end.y) < 10.0 && seconds > 1.0 && last.is_some());
    assert!(!brick.port().is_empty());
    use RunStatus::{Arrived, Bumped, LinkLost, Stalled, Stopped, Uploaded};
    let names = [Arrived, Uploaded, Bumped, Stalled, Stopped, LinkLost].map(RunStatus::name);
    assert_eq!(names, ["ok", "uploaded", "bumped", "stalled", "stopped", "link-lost"]);
    Ok(brick.stop()?)
}
