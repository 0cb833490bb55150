//! The emulated robot's world, with the motors and the sensors worked directly: no firmware runs.

use super::board::{Drive, SonarMode};
use super::chassis::{Chassis, ChassisConfig};
use super::chip::bus::Bus;
use super::chip::flash::FLASH_BYTES;
use super::micros;
use super::sonars::{Sonars, Turret};
use super::walker::Walker;
use super::world_config::WorldConfig;
use crate::geometry::{Bounds, Point, Polygon, Pose};
use crate::robot::{Bar, MotorPort, Robot, Sonar};
use crate::world::{Acoustics, NO_ECHO, Outline, Sensor, Things};

const SLICE_SECONDS: f64 = 0.000_25;

fn block(min: [f64; 2], max: [f64; 2]) -> Polygon {
    Polygon::new(Bounds::at(min.into()).with(max.into()).ring(), Vec::new())
}

/// A robot with a radius of 110 mm, at 0,0.
fn world(things: Things) -> WorldConfig {
    WorldConfig { things, ..WorldConfig::of(&Robot { radius: 110.0, ..Robot::default() }) }
}

fn obstacles(obstacles: Vec<Polygon>) -> WorldConfig {
    world(Things { obstacles, ..Things::default() })
}

fn chassis_in(world: &WorldConfig) -> Chassis {
    let mut chassis = Chassis::new(ChassisConfig::of(&Robot::default()), &[], 1);
    chassis.body = Some(world.body(1).unwrap());
    chassis
}

/// All three motors at 60%.
fn drive(chassis: &mut Chassis, seconds: f64) {
    for _ in 0..(seconds / SLICE_SECONDS) as u32 {
        chassis.step([Drive { pwm: 60, brake: true }; 3], 8.0, SLICE_SECONDS);
    }
}

#[test]
fn the_body_stops_at_low_things_with_its_own_front_and_passes_under_overhangs() {
    let across = || vec![block([400.0, -900.0], [500.0, 900.0])];
    let end_x = |world: &WorldConfig| {
        let mut chassis = chassis_in(world);
        drive(&mut chassis, 3.0);
        chassis.pose().x
    };
    let mut low = world(Things { low: across(), ..Things::default() });
    assert!((end_x(&low) - 290.0).abs() < 1.0);
    low.outline = Some(Outline::new(&block([-150.0, -70.0], [60.0, 70.0])));
    assert!((end_x(&low) - 340.0).abs() < 1.0);
    assert!(end_x(&world(Things { overhangs: across(), ..Things::default() })) > 600.0);
}

#[test]
fn a_body_does_not_fit_with_anything_in_it_or_through_it() {
    let fits = |world: &WorldConfig, x: f64| world.body(1).unwrap().fits(Pose::new(x, 0.0, 0.0));
    let large = obstacles(vec![block([400.0, -900.0], [2000.0, 900.0])]);
    assert_eq!([280.0, 300.0, 400.0, 1200.0].map(|x| fits(&large, x)), [true, false, false, false]);
    let mut post = obstacles(vec![block([40.0, -5.0], [50.0, 5.0])]);
    post.outline = Some(Outline::new(&block([-150.0, -70.0], [100.0, 70.0])));
    assert_eq!([-100.0, 0.0].map(|x| fits(&post, x)), [true, false]);
    let mut board = obstacles(vec![block([200.0, -900.0], [201.0, 900.0])]);
    board.footprint.bar = Some(Bar::new(300.0, 100.0));
    assert_eq!([-150.0, 0.0].map(|x| fits(&board, x)), [true, false]);
}

#[test]
fn a_robot_that_is_forced_into_a_wall_keeps_a_finite_pose() {
    let wall = obstacles(vec![block([400.0, -900.0], [500.0, 900.0])]);
    for x in [294.0, 350.0, 400.0, 450.0] {
        let mut chassis = chassis_in(&wall);
        chassis.place(Pose::new(x, 0.0, 0.0));
        drive(&mut chassis, 0.1);
        assert!(chassis.pose().position().in_range() && chassis.pose().heading.is_finite());
    }
}

#[test]
fn a_lifted_robot_spins_its_wheels_and_goes_on_from_where_it_is_put_down() {
    let mut chassis = chassis_in(&obstacles(Vec::new()));
    chassis.lift();
    drive(&mut chassis, 1.0);
    assert!(chassis.pose() == Pose::default() && chassis.wheel_degrees()[0] > 300.0);
    chassis.place(Pose::new(1000.0, 0.0, 90.0));
    drive(&mut chassis, 1.0);
    assert!((chassis.pose().x - 1000.0).abs() < 1.0 && chassis.pose().y > 200.0);
}

#[test]
fn stalled_motors_pull_the_battery_down_most() {
    let config = ChassisConfig { battery_ohms: 1.5, ..ChassisConfig::of(&Robot::default()) };
    let mut chassis = Chassis::new(config, &[], 1);
    drive(&mut chassis, 1.0);
    assert!((0.1..0.3).contains(&chassis.sag_volts()));
    chassis.blocked = [true, true, false];
    drive(&mut chassis, 1.0);
    assert!((1.2..1.6).contains(&chassis.sag_volts()));
}

/// Sonars on a robot that stands still, with power on every port.
struct Listening {
    sonars: Sonars,
    bus: Bus,
    chassis: Chassis,
}

impl Listening {
    /// There is a wall 40 cm to the right, and one 120 cm ahead.
    fn new() -> Self {
        let walls = vec![
            block([-900.0, -500.0], [900.0, -400.0]),
            block([1200.0, -300.0], [1300.0, 900.0]),
        ];
        let mut bus = Bus::new(vec![0; FLASH_BYTES].into_boxed_slice().try_into().unwrap());
        bus.avr.command(&[0, 0, 0, 0, 0, 0, 0, 0xF0, !0xF0]);
        Self { sonars: Sonars::new(1), bus, chassis: chassis_in(&obstacles(walls)) }
    }

    fn plug_in(&mut self, port: u8, facing: f64, turret: Option<Turret>, mode: SonarMode) {
        let faultless = Acoustics { noise: 0.0, ..Acoustics::default() };
        let sensor = Sensor::new(Sonar::new(port, 0.0, 0.0, facing), faultless, 1);
        self.sonars.plug_in(sensor, turret, mode, &mut self.bus, &self.chassis);
    }

    /// The reading on port 1 after this long.
    fn after(&mut self, ms: u64) -> u8 {
        for _ in 0..ms {
            self.bus.now += micros(1000);
            self.sonars.update(&mut self.bus, &self.chassis, 0);
        }
        self.bus.ultrasonics[0].as_ref().unwrap().1.centimetres()
    }
}

#[test]
fn two_sonars_disturb_each_other_only_while_their_pings_overlap() {
    for (other_mode, disturbs) in [(SonarMode::Continuous, true), (SonarMode::SingleShot, false)] {
        let mut robot = Listening::new();
        robot.plug_in(1, 0.0, None, SonarMode::Continuous);
        robot.plug_in(2, -90.0, None, other_mode);
        let wrong = (0..100).filter(|_| robot.after(30).abs_diff(120) > 4).count();
        let overlaps = robot.sonars.overlaps_ms.len();
        if disturbs {
            assert!((30..70).contains(&wrong) && overlaps >= 95, "{wrong}, {overlaps}");
        } else {
            assert_eq!((wrong, overlaps), (0, 0));
        }
    }
}

#[test]
fn a_sonar_that_was_left_idle_repeats_its_last_reading() {
    for (mode, cm) in
        [(SonarMode::Continuous, 70), (SonarMode::SingleShot, 120), (SonarMode::Off, 120)]
    {
        let mut robot = Listening::new();
        robot.plug_in(1, 0.0, None, mode);
        robot.chassis.place(Pose::new(500.0, 0.0, 0.0));
        assert!(robot.after(100).abs_diff(cm) <= 4, "{mode:?}");
    }
}

#[test]
fn a_turret_turns_the_sonar_by_its_ratio_and_a_lifted_one_hears_nothing() {
    let mut robot = Listening::new();
    robot.plug_in(1, 0.0, Some(Turret { motor: MotorPort::A, ratio: -5.0 }), SonarMode::Continuous);
    assert!(robot.after(100).abs_diff(120) <= 4);
    robot.chassis.blocked = [true, true, false];
    while robot.chassis.motor_degrees(MotorPort::A) < 450.0 {
        drive(&mut robot.chassis, 0.01);
    }
    assert!(robot.after(100).abs_diff(40) <= 4);
    robot.chassis.lift();
    assert_eq!(robot.after(100), NO_ECHO);
}

#[test]
fn a_walker_is_heard_only_while_crossing_the_beam() {
    let walker =
        Walker { start_ms: 1000, from: Point::new(500.0, -1200.0), to: Point::new(500.0, 1200.0) };
    for acoustics in [Acoustics::default(), Acoustics::real()] {
        let mut body = obstacles(Vec::new()).body(1).unwrap();
        let faultless = Acoustics { noise: 0.0, ..acoustics };
        let mut sensor = Sensor::new(Sonar::new(1, 0.0, 0.0, 0.0), faultless, 1);
        let [before, during, after] = [0, 2500, 4500].map(|ms| {
            body.set_legs(&walker.legs(ms));
            (0..9).map(|_| sensor.measure(body.world(), Pose::default())).min().unwrap()
        });
        assert_eq!((before, after), (NO_ECHO, NO_ECHO));
        assert!(during.abs_diff(37) <= 3, "{during}");
    }
}
