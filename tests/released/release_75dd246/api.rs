//! A program that uses every public item that release 75dd246 added, with its types spelt out.

use std::error::Error;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use nxtpath::calibration::{
    Line, Movement, Spin, counted_spin_script, line_script, spin_script, wiring_script,
};
use nxtpath::{
    Algorithm, Bar, Brick, BrickError, BrickFile, Collision, Command, Emulator, ExportFormat, Fix,
    FixKind, FreeSpace, Guards, Guess, HubPort, InputError, LayerKind, Length, Limit, Location,
    Map, MotorPort, Objective, Opening, Patrol, Picture, Planner, Point, Polygon, Pose, Progress,
    ReadOptions, Region, Risk, Roadmap, Robot, RobotErrors, Route, RouteError, RunOptions,
    RunReport, RunStatus, SavedStop, SavedTrip, Script, Simulator, Sonar, Swing, TrapezoidalMap,
    Trip, Units, VisibilityGraph, Visit,
};

use super::saved;

type Outcome = Result<(), Box<dyn Error>>;

const DOOR: Point = Point::new(400.0, 400.0);
const DESK: Point = Point::new(1950.0, 400.0);

#[test]
fn types_keep_their_traits() {
    fn copy<T: Copy + PartialEq + std::fmt::Debug + Send + Sync>() {}
    fn plain<T: Copy + std::fmt::Debug + Send + Sync>() {}
    fn value<T: Clone + PartialEq + std::fmt::Debug + Send + Sync>() {}
    fn eq<T: Eq>() {}
    fn default<T: Default>() {}
    fn json<T: serde::Serialize>() {}
    fn from_json<T: serde::de::DeserializeOwned>() {}
    fn shared<T: Send + Sync + std::fmt::Debug>() {}
    fn handle<T: Clone + Send>() {}
    fn converts<A, B: From<A>>() {}
    let _ = (copy::<Bar>, copy::<Sonar>, copy::<Swing>, copy::<HubPort>, copy::<Opening>);
    let _ = (copy::<Fix>, copy::<FixKind>, copy::<Guess>, copy::<LayerKind>, copy::<ExportFormat>);
    let _ = (copy::<Movement>, plain::<Line>, plain::<Spin>, plain::<Limit>, plain::<Simulator>);
    let _ = (value::<SavedTrip>, value::<SavedStop>, value::<Visit>, value::<BrickFile>);
    let _ = (value::<Guards>, value::<Patrol>, value::<Region>, value::<VisibilityGraph>);
    let _ = (value::<InputError>, value::<RouteError>, eq::<InputError>, eq::<BrickFile>);
    let _ = (eq::<HubPort>, eq::<FixKind>, eq::<Guess>, eq::<LayerKind>, eq::<ExportFormat>);
    let _ = (eq::<Movement>, eq::<RunStatus>, eq::<Objective>, eq::<Algorithm>, eq::<Units>);
    let _ = (default::<SavedTrip>, default::<Visit>, shared::<Roadmap>, shared::<TrapezoidalMap>);
    let _ = (json::<Bar>, json::<Sonar>, json::<Swing>, json::<HubPort>, json::<Fix>);
    let _ = (json::<Guess>, json::<LayerKind>, json::<Movement>, json::<BrickFile>, json::<Point>);
    let _ = (json::<Polygon>, json::<Units>, json::<Collision>, json::<Command>, json::<Objective>);
    let _ = (json::<RobotErrors>, json::<MotorPort>, from_json::<MotorPort>, from_json::<Point>);
    let _ = (from_json::<Bar>, from_json::<Sonar>, from_json::<Guess>, from_json::<LayerKind>);
    let _ = (from_json::<Movement>, from_json::<Objective>, from_json::<Algorithm>);
    let _ = (handle::<Emulator>, handle::<RunOptions>, converts::<Point, [f64; 2]>);
    let _ = (converts::<InputError, BrickError>, converts::<InputError, RouteError>);
    let ports =
        [HubPort::from(MotorPort::A), HubPort::B, HubPort::C, HubPort::D, HubPort::E, HubPort::F];
    assert_eq!(ports.map(|port| port.to_string()).concat(), "ABCDEF");
    assert_eq!(
        [RunStatus::Lost, RunStatus::Obstructed].map(RunStatus::name),
        ["lost", "obstructed"]
    );
    assert_eq!(-DOOR, Point::new(-400.0, -400.0));
}

#[test]
fn maps_and_their_trips() -> Outcome {
    let map = Map::read(saved("map.json"))?;
    assert_eq!((map.obstacles[1].soft, map.obstacles[2].movable), (true, true));
    assert_eq!(map.doubt_about(&[DOOR, DESK]), None::<String>);
    assert!(map.to_wkt()?.starts_with("POLYGON"));

    let mut job = SavedTrip::default();
    let door = Location::Named("door".to_owned());
    (job.name, job.start, job.heading) = ("job".to_owned(), Some(door), Some(0.0));
    (job.robot, job.objective) = (Some("mirrored.toml".to_owned()), Some("shortest".to_owned()));
    (job.best_order, job.keep_last, job.come_home, job.reverse) = (true, true, true, true);
    (job.end_heading, job.pause) = (Some(90.0), Some(0.5));
    let mut lever = SavedStop::new(Location::At(Point::new(750.0, 400.0)));
    lever.heading = Some(0.0);
    lever.steps =
        ["drive 150", "motor A 90 speed 200", "beep", "drive -150"].map(String::from).to_vec();
    job.stops = vec![lever, SavedStop::new("lamp".parse()?)];
    assert_eq!((map.trip("job")?, &map.trips[0].stops[1].at), (&job, &job.stops[1].at));

    let mut opening = Opening::new(Point::new(1.5, 1.0));
    (opening.units, opening.width) = (Some(Units::M), Some("80cm".parse::<Length>()?));
    assert_eq!("1500,1000".parse::<Opening>()?.at, Point::new(1500.0, 1000.0));
    let mut options = ReadOptions::default();
    (options.threshold, options.invert, options.open) = (None::<u8>, false, vec![opening]);
    options.no_guess =
        vec![Guess::Swings, Guess::Tints, Guess::Paint, Guess::Rooms, Guess::Lettering];
    let shut = Planner::new(&Map::read(saved("shut.svg"))?, 0.0)?;
    let opened: Planner = shut.updated(&Map::read_with(saved("shut.svg"), &options)?)?;
    let (left, right) = (Point::new(500.0, 1000.0), Point::new(2500.0, 1000.0));
    assert!(!shut.reachable(left, right)? && opened.reachable(left, right)?);
    Ok(())
}

#[test]
fn structures_and_pictures() -> Outcome {
    let map = Map::read(saved("map.json"))?;
    let planner = Planner::new(&map, 140.0)?;
    let space: &FreeSpace = planner.free_space();
    assert!(planner.centre_space().area() < space.area());

    let trapezoids = TrapezoidalMap::new(space)?;
    let _: [Point; 4] = trapezoids.trapezoids()[trapezoids.locate(DOOR).unwrap()];
    assert!(trapezoids.connects(DOOR, DESK));
    let roadmap = Roadmap::new(space)?;
    let (nodes, edges): (&[Point], Vec<[Point; 2]>) = (roadmap.nodes(), roadmap.edges().collect());
    let path: Vec<Point> = roadmap.path(DOOR, DESK).unwrap();
    assert!(!nodes.is_empty() && !edges.is_empty() && path.len() > 2);
    let graph = VisibilityGraph::new(space)?;
    let (vertices, edges): (&[Point], &[[usize; 2]]) = (graph.vertices(), graph.edges());
    assert!(edges.len() > vertices.len());

    let mut picture = Picture::new(&map, space, &[DOOR]);
    use LayerKind::{
        Delaunay, Free, Hull, Monotone, Pieces, Slabs, Trapezoids, Triangles, VisibilityCells,
        Voronoi,
    };
    for kind in [
        Free,
        Slabs,
        Trapezoids,
        LayerKind::Roadmap,
        LayerKind::VisibilityGraph,
        Monotone,
        Triangles,
        Delaunay,
        Hull,
        Voronoi,
    ] {
        picture.show(kind)?;
    }
    let _: [Result<(), InputError>; 2] = [Pieces, VisibilityCells].map(|kind| picture.show(kind));
    let region = Region::new(space, DOOR, None)?;
    picture.region(DOOR, &region);
    picture.guards(&[(DOOR, region)]);
    picture.unseen(&[path]);
    assert!(picture.finish("All of it").contains("All of it"));
    Ok(())
}

#[test]
fn trips_with_steps_and_their_exports() -> Outcome {
    let (map, robot) = (Map::read(saved("map.json"))?, Robot::read(saved("mirrored.toml"))?);
    let planner = Planner::new(&map, 140.0)?;
    let mut trip: Trip = Trip::saved(&map, map.trip("job")?)?;
    let mut swing = Swing::new(HubPort::A, 90.0);
    swing.speed = Some(200.0);
    assert_eq!((swing.port, swing.degrees), (HubPort::A, 90.0));
    let steps =
        vec!["drive 150".parse()?, Command::Motor(swing), Command::Beep, Command::Drive(-150.0)];
    assert_eq!(trip.visits[0], Visit::new(Some(0.0), steps));
    (trip.visits[1].heading, trip.visits[1].steps) = (None, vec![Command::Button]);
    (trip.keep_last, trip.reverse, trip.laps, trip.use_margin) = (true, false, 1, true);
    let route: Route = planner.plan(&trip, &robot)?;
    assert_eq!(route.stops(), trip.stops);

    use ExportFormat::{Csv, Geojson, Json, Nxc, NxtPython, Pybricks};
    for format in [ExportFormat::Script, Json, Csv, Nxc, NxtPython, Pybricks, Geojson] {
        let texts: [String; 2] =
            [route.export(format, &map, &robot)?, route.script()?.export(format, &robot)?];
        assert!(texts.iter().all(|text| text.len() > 50), "{format:?}");
    }
    assert!(Picture::of_route(&planner, &route, &robot).finish("Job").contains("<svg"));
    Ok(())
}

#[test]
fn robots_with_sensors_and_reliable_routes() -> Outcome {
    let (map, mut robot) = (Map::read(saved("map.json"))?, Robot::read(saved("sensing.toml"))?);
    assert_eq!(
        (robot.sonars[0], robot.bar),
        (Sonar::new(4, 40.0, 0.0, 0.0), Some(Bar::new(70.0, 168.0)))
    );
    let (Sonar { port, x, y, facing, .. }, Bar { ahead, width, .. }) =
        (robot.sonars[1], robot.bar.unwrap());
    assert_eq!((port, [x, y, facing, ahead, width]), (3u8, [0.0, -60.0, -90.0, 70.0, 168.0]));
    (robot.hub_motors, robot.gear_ratio) = (None::<[HubPort; 2]>, 1.0);
    assert_eq!((robot.errors.map_error, robot.can_fix_position()), (2.0, true));
    const { assert!(RobotErrors::CARPET.drift > RobotErrors::HARD_FLOOR.drift) };

    let planner = Planner::new(&map, robot.radius + robot.margin)?;
    let mut trip = Trip::new(DOOR, DESK);
    (trip.objective, trip.risk) = (Objective::Reliable, 0.05);
    let route = planner.plan(&trip, &robot)?;
    let Fix { kind, at, wall, .. } = route.fixes()[0];
    assert!([FixKind::Look, FixKind::Square].contains(&kind) && at.distance(wall) > 0.0);
    assert!(route.risk() <= Some(0.05) && route.script()?.has_fixes());
    let simulator = Simulator::new(planner.free_space(), Units::Mm, &robot).furnished(&map);
    let Risk { lost_rate, .. } = simulator.risk(route.start(), route.script()?, 5, 1);
    assert!((0.0..=1.0).contains(&lost_rate));
    let fixes = [Command::Look, Command::Square(50.0), Command::Arrive(12.0)];
    assert_eq!(fixes.map(|fix| fix.to_string()), ["look", "square 50", "arrive 12"]);

    let hall = Map::from_json(
        r#"{"units": "mm", "boundary": [[0,0],[2000,0],[2000,1000],[1000,1000],[1000,2000],[0,2000]]}"#,
    )?;
    let (planner, limit) = (Planner::new(&hall, 140.0)?, Limit::after(Duration::from_secs(600)));
    let patrol = Patrol::new(&planner, Some(Point::new(1600.0, 500.0)), None, limit)?;
    let (patrol, route): (Patrol, Route) =
        patrol.reliable(&planner, 0.0, &robot, None, 0.05, limit)?;
    assert!(!patrol.is_cut_short() && route.risk().is_some());
    Ok(())
}

#[test]
fn calibration() -> Outcome {
    let scripts: [Script; 4] =
        [wiring_script(), line_script(2000.0), spin_script(), counted_spin_script()];
    assert!(scripts.iter().all(|script| !script.commands().is_empty()));
    let robot = Robot::default();
    assert_eq!(robot.rewired_for(Movement::Forwards, Movement::Left)?, robot.rewired(false, false));
    assert_eq!(robot.rewired_for(Movement::Backwards, Movement::Right)?, robot.rewired(true, true));

    let poses = [0.0, 1000.0, 2000.0].map(|x| Pose::new(x, 0.0, 0.0));
    let Line { asked, chord, bow, .. } = Line::read_off(2000.0, poses, 150.0);
    let Spin { pointer, gap, first_gap, .. } = Spin::read_off([poses[0]; 2], 150.0);
    assert_eq!(
        ([asked, chord, bow, pointer, gap], first_gap),
        ([2000.0, 2000.0, 0.0, 150.0, 0.0], None::<f64>)
    );
    let (line, spin) = (Line::new(2000.0, 1993.0, -42.0), Spin::new(150.0, -186.0));
    let text: String = robot.calibrated(Some(line), Some(spin))?.written_into("# mine\n")?;
    assert!(text.contains("# mine") && Robot::parse(&text)?.track > robot.track);

    let no_echo = |_: &Script| Ok::<Option<f64>, InputError>(None);
    assert!(Robot::load("sonar")?.calibrated_by_sonar(no_echo).is_err());
    Ok(())
}

#[test]
#[ignore = "needs the NXT firmware"]
fn driving_with_fixes_and_files_on_the_brick() -> Outcome {
    let (map, robot) = (Map::read(saved("map.json"))?, Robot::read(saved("sensing.toml"))?);
    let emulator = Emulator::in_room(&robot, None, &map, Pose::new(DOOR.x, DOOR.y, 90.0), 1)?;
    let mut brick: Brick = emulator.connect();
    let range: Option<f64> = brick.sonar_range(3)?;
    assert!(range.is_some_and(|mm| (mm - 540.0).abs() < 50.0), "{range:?}");

    let (script, stop) = (Script::read(saved("fixes.txt"))?, AtomicBool::new(false));
    let mut beliefs: Vec<(f64, Option<Point>)> = Vec::new();
    let report = brick.run(&script, &robot, &RunOptions::default(), &stop, |progress| {
        if let Progress::Believing { doubt, echo, .. } = progress {
            beliefs.push((doubt, echo));
        }
    })?;
    let RunReport { status, end_doubt, is_counted, .. } = report;
    assert_eq!((status, is_counted), (RunStatus::Arrived, false));
    assert!(end_doubt > Some(0.0) && !beliefs.is_empty());
    assert_eq!((emulator.contact_count(), emulator.attachment_degrees()), (0usize, 0.0));
    let _: fn(&Emulator) = Emulator::press_button;

    let files: Vec<BrickFile> = brick.files()?;
    let deleted: BrickFile = brick.delete_file("nxtpath.nxr")?;
    assert!(files.contains(&deleted) && deleted.name == "nxtpath.nxr" && deleted.bytes > 0);
    Ok(())
}
