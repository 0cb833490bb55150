//! The brick's filter and its twin, fed one recorded sequence and compared step by step.

use std::fmt::Write;
use std::time::Duration;

use super::*;
use crate::constants::filter::USUAL_CLUTTER_ODDS;
use crate::geometry::{Point, Polygon};
use crate::localization::{Ekf, MotionNoise, Odometry, PoseEstimate, WallLandmark, WallTracker};
use crate::map::{FreeSpace, Map};
use crate::nxt::Medium;
use crate::world::{Acoustics, Sensor, Things, TrueWorld};

const ROOM: &str =
    r#"{"units": "mm", "boundary": [[-500, -450], [2600, -450], [2600, 1500], [-500, 1500]]}"#;
/// Both sides get whole numbers of this fraction of a radian.
const RADIAN: f64 = 4096.0;
/// The state, and then the covariance.
const NUMBERS: usize = 42;

#[derive(Clone, Copy, Debug)]
enum Step {
    Move {
        mm: i32,
        turn: i32,
    },
    /// The wall that is so many mm from the start, so many quarter turns to the left.
    Open {
        quarters: i32,
        mm: i32,
    },
    Hear {
        cm: u8,
    },
    Close,
}

/// Along a wall and past a radiator, with a look at the far wall in between and at the end.
fn record(robot: &Robot) -> Vec<Step> {
    let radiator = [(500.0, -430.0), (1300.0, -430.0), (1300.0, -330.0), (500.0, -330.0)]
        .map(|(x, y)| Point::new(x, y));
    let things = Things {
        overhangs: vec![Polygon::new(radiator.to_vec(), Vec::new())],
        ..Things::default()
    };
    let world = TrueWorld::new(
        &FreeSpace::new(&Map::from_json(ROOM).unwrap()).unwrap(),
        None,
        1.0,
        &things,
    );
    let mut sensor = Sensor::new(robot.sonars[0], Acoustics::real(), 3);
    let (mut truth, mut steps) = (Pose::new(10.0, 15.0, 1.5), Vec::new());
    let quarter = (RADIAN * std::f64::consts::FRAC_PI_2) as i32;
    let (beside, behind, ahead) = (
        Step::Open { quarters: -1, mm: 450 },
        Step::Open { quarters: 2, mm: 500 },
        Step::Open { quarters: 0, mm: 2600 },
    );
    for (turn, wall, mm, rounds) in [
        (0, beside, 40, 20),
        (-quarter, behind, 0, 4),
        (quarter, beside, 40, 28),
        (quarter, ahead, 0, 4),
    ] {
        steps.extend([Step::Move { mm: 0, turn }, Step::Move { mm: 0, turn: 0 }, wall]);
        truth.heading += (f64::from(turn) / RADIAN).to_degrees();
        for _ in 0..rounds {
            truth = truth.rolled(f64::from(mm), f64::from(mm) * 1.003, robot.track);
            steps.extend([
                Step::Move { mm, turn: 0 },
                Step::Hear { cm: sensor.measure(&world, truth) },
            ]);
        }
        steps.push(Step::Close);
    }
    steps
}

fn on_twin(robot: &Robot, mut ekf: Ekf, steps: &[Step]) -> Vec<Ekf> {
    let mut tracker = WallTracker::new(USUAL_CLUTTER_ODDS);
    let take = |&step: &Step| {
        match step {
            Step::Move { mm, turn } => {
                ekf.predict(Odometry {
                    turn_rad: f64::from(turn) / RADIAN,
                    ..Odometry::straight(mm.into())
                });
                tracker.driven += f64::from(mm);
            }
            Step::Open { quarters, mm } => {
                let normal = Point::from_angle(f64::from(quarters) * std::f64::consts::FRAC_PI_2);
                let wall = WallLandmark {
                    normal,
                    distance: mm.into(),
                    sigma_mm: 10.0,
                    sonar: robot.sonars[0],
                    sonar_index: 0,
                };
                tracker.open(wall, quarters.rem_euclid(2) as usize);
            }
            Step::Hear { cm } => tracker.hear(&mut ekf, cm),
            Step::Close => tracker.close(&mut ekf),
        }
        ekf
    };
    steps.iter().map(take).collect()
}

/// A program that takes the steps with the firmware's own files, and writes the filter after each.
fn program(robot: &Robot, start: &Ekf, steps: &[Step]) -> String {
    let mut words = String::new();
    for step in steps {
        _ = match *step {
            Step::Move { mm, turn } => write!(words, "0, {mm}, {turn},"),
            Step::Open { quarters, mm } => write!(words, "1, {quarters}, {mm},"),
            Step::Hear { cm } => write!(words, "2, {cm}, 0,"),
            Step::Close => write!(words, "3, 0, 0,"),
        };
        words.push('\n');
    }
    let includes = ["constants", "ekf", "sonar", "association", "wall_tracker"]
        .map(|name| format!("#include \"{}/firmware/{name}.nxc\"\n", env!("CARGO_MANIFEST_DIR")))
        .concat();
    let (noise, sonar, prior) =
        (MotionNoise::of(robot), robot.sonars[0], start.covariance.diagonal());
    // nbc keeps only a few decimals of a number, so small ones are given as a quotient.
    let number = |value: f64| format!("{:.4}; scale = 1000000000", value * 1e9);
    let settings = [
        ("positionNoise", noise.position_per_mm),
        ("slipNoise", noise.heading_per_mm),
        ("turnNoise", noise.heading_per_rad),
        ("rowHeading.heading", prior[2]),
        ("rowBias.bias", prior[3]),
    ];
    let settings = settings
        .map(|(name, value)| format!("  {name} = {}; {name} /= scale;\n", number(value)))
        .concat();
    format!(
        "{includes}long steps[] = {{ {words} 0 }};
byte file;
void Put(Row row) {{
  Write(file, row.x); Write(file, row.y); Write(file, row.heading);
  Write(file, row.bias); Write(file, row.offset); Write(file, row.wall);
}}
task main() {{
  float scale;
{settings}  rowX.x = {position}; rowY.y = {position};
  estimate.offset = SONAR_OFFSET_MM; rowOffset.offset = SONAR_OFFSET_VARIANCE;
  firstSonar.x = {x}; firstSonar.y = {y}; firstSonar.facing = {facing:.6};
  usualClutterOdds = USUAL_CLUTTER_ODDS;
  plateau.wallAt = NOWHERE;
  ArrayInit(suspects, plateau, 2);
  CreateFile(\"filter.dat\", {bytes}, file);
  for (int at = 0; at < {count}; at += 3) {{
    long kind = steps[at];
    long first = steps[at + 1];
    long second = steps[at + 2];
    float a = first;
    float b = second;
    if (kind == 0) {{ Predict(a, b / {RADIAN}, a); driven += a; }}
    if (kind == 1) {{
      long place = (first + 4) % 4 * BEARING_STEPS / 4 * 65536 + second + WALL_DISTANCE_OFFSET_MM;
      Unpack(place, 40 + (first + 4) % 2, 0, 0, 0);
      OpenWall();
    }}
    if (kind == 2) Hear(first, 0);
    if (kind == 3) CloseWall();
    Put(estimate); Put(rowX); Put(rowY); Put(rowHeading); Put(rowBias); Put(rowOffset); Put(rowWall);
  }}
  CloseFile(file);
}}
",
        position = prior[0],
        x = sonar.x,
        y = sonar.y,
        facing = sonar.facing.to_radians(),
        bytes = 4 * NUMBERS * steps.len(),
        count = 3 * steps.len(),
    )
}

fn on_brick(robot: &Robot, start: &Ekf, steps: &[Step]) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("twin.nxc");
    std::fs::write(&source, program(robot, start, steps)).unwrap();
    let mut brick = Emulator::new(robot, None).unwrap().connect_by(Medium::Usb);
    brick.upload("twin.rxe", &super::connecting::compile(&source, &[]), &mut |_| Ok(())).unwrap();
    brick.start_program("twin.rxe").unwrap();
    for _ in 0..60 {
        brick.link.sleep(Duration::from_millis(500));
        if brick.current_program().unwrap().is_none() {
            break;
        }
    }
    let bytes = brick.download("filter.dat", usize::MAX).unwrap().unwrap();
    bytes.chunks_exact(4).map(|word| f32::from_le_bytes(word.try_into().unwrap()).into()).collect()
}

#[test]
#[ignore = "needs nbc and the firmware"]
fn the_bricks_filter_and_its_twin_agree_after_every_step() {
    let robot = Robot::load("sonar").unwrap();
    let (steps, start) =
        (record(&robot), PoseEstimate::placed(Pose::default(), &robot).ekf(&robot));
    let (twins, numbers) = (on_twin(&robot, start, &steps), on_brick(&robot, &start, &steps));
    assert_eq!(numbers.len(), NUMBERS * steps.len());
    for (index, (twin, brick)) in twins.iter().zip(numbers.chunks(NUMBERS)).enumerate() {
        let sigmas = twin.covariance.diagonal().map(f64::sqrt);
        for row in 0..6 {
            let place = format!("step {index} ({:?}), row {row}", steps[index]);
            assert!(
                (brick[row] - twin.state[row]).abs() <= 0.01 * sigmas[row],
                "{place}: {} for {}",
                brick[row],
                twin.state[row]
            );
            for column in 0..6 {
                let (found, expected) =
                    (brick[6 + 6 * row + column], twin.covariance[(row, column)]);
                assert!(
                    (found - expected).abs() <= 0.01 * sigmas[row] * sigmas[column],
                    "{place}, column {column}: {found} for {expected}"
                );
            }
        }
    }
    // The sequence has a face that is not the wall, and the filter ends near the truth.
    assert!(twins.iter().any(|twin| twin.wall_shift() < -70.0));
    assert!(twins[twins.len() - 1].position_covariance().radius_95() < 60.0);
}
