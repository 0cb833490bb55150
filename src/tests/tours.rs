//! Tours of the built-in rooms, and the ways to drive one: simulated, emulated, or on a bench.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::emulator::{Emulator, Setup};
use crate::follower::{RunOptions, RunReport, RunStatus};
use crate::geometry::Pose;
use crate::map::{FreeSpace, Map, Units};
use crate::motion::{Command, Script};
use crate::navigation::{CheckedRun, DriveOptions, DriveOutcome, Plan, Purpose, Room};
use crate::nxt::Brick;
use crate::planner::Planner;
use crate::robot::{Robot, RobotErrors};
use crate::simulation::{Conditions, Ending, Simulator};
use crate::trip::{Objective, Route, Trip};
use crate::world::{Part, Surface, Things, with_furniture_moved};

pub const ROOMS: [&str; 6] = ["flat", "living-room", "classroom", "maze", "slalom", "table-top"];

pub struct Tour {
    pub planner: Planner,
    pub robot: Robot,
    pub trip: Trip,
    pub route: Route,
}

/// How one run went. Lengths are in mm.
#[derive(Debug, Clone, Copy)]
pub struct Fate {
    pub touched: bool,
    pub arrived: bool,
    pub miss: f64,
    pub seconds: f64,
    /// Whether the true end was within the 95% radius that the robot gave.
    pub is_within_radius: bool,
    pub radius_95: Option<f64>,
    /// Whether it planned again, or would have, with nothing in its way.
    pub has_false_alarm: bool,
}

/// A preset on a floor.
pub fn robot(name: &str, errors: RobotErrors) -> Robot {
    Robot { errors, ..Robot::load(name).unwrap() }
}

/// That floor in a room that is just as mapped.
pub const fn bare(errors: RobotErrors) -> RobotErrors {
    RobotErrors { clutter: 0.0, ..errors }
}

/// Wheels 0.5% apart and furniture 20 mm off the map, which the profile does not know.
pub fn rough(errors: RobotErrors) -> Conditions {
    Conditions { wheel_mismatch: 0.5, ..Conditions::of(RobotErrors { map_error: 20.0, ..errors }) }
}

impl Tour {
    /// From the start to every place in the best order and back, `laps` times.
    pub fn new(map: &Map, robot: &Robot, objective: Objective, laps: usize) -> Self {
        let planner = Planner::new(map, robot.radius + robot.margin).unwrap();
        let start = map.locate(map.start.as_ref().unwrap()).unwrap();
        let stops = map.place_points().into_iter().filter(|&place| place != start).collect();
        let heading = map.heading.unwrap_or(0.0);
        let lap =
            Trip { stops, heading, best_order: true, come_home: true, ..Trip::new(start, start) };
        let stops = [planner.plan(&lap, robot).unwrap().stops(), &[start]].concat().repeat(laps);
        let trip = Trip { stops, heading, objective, ..Trip::new(start, start) };
        Self { route: planner.plan(&trip, robot).unwrap(), planner, robot: robot.clone(), trip }
    }

    pub fn reliable(room: &str, robot: &Robot) -> Self {
        Self::new(&Map::example(room).unwrap(), robot, Objective::Reliable, 1)
    }

    pub fn script(&self) -> &Script {
        self.route.script().unwrap()
    }

    /// The seconds of the blind `safest` route.
    pub fn blind_seconds(&self) -> f64 {
        let trip = Trip { objective: Objective::Safest, ..self.trip.clone() };
        self.planner.plan(&trip, &self.robot).unwrap().seconds().unwrap()
    }

    /// `map` is the room as it is, but for the furniture's being moved.
    pub fn simulated_in(&self, map: &Map, conditions: &Conditions, runs: usize) -> Vec<Fate> {
        let simulator =
            Simulator::new(self.planner.free_space(), Units::Mm, &self.robot).furnished(map);
        let trials = simulator.trials(self.route.start(), self.script(), conditions, runs, 1);
        let fate = |trial: crate::simulation::Trial| {
            // A room that is out of scale has its places where the map has them among its walls.
            let end = trial.end.position() * conditions.room_scale.recip();
            let miss = end.distance(self.trip.start);
            let touched = matches!(trial.ending, Ending::Touched(_));
            let is_within_radius = trial.estimate.is_none_or(|estimate| {
                estimate.pose().position().distance(end) <= estimate.radius_95()
            });
            Fate {
                touched,
                arrived: trial.ending == Ending::Arrived,
                miss,
                seconds: trial.seconds,
                is_within_radius,
                radius_95: trial.estimate.map(|estimate| estimate.radius_95()),
                has_false_alarm: matches!(trial.ending, Ending::FalseAlarm(_)),
            }
        };
        trials.into_iter().map(fate).collect()
    }

    pub fn simulated(&self, conditions: &Conditions, runs: usize) -> Vec<Fate> {
        self.simulated_in(self.planner.map(), conditions, runs)
    }

    /// The room as it is in this run.
    pub fn true_room(&self, conditions: &Conditions, seed: u64) -> Map {
        with_furniture_moved(self.planner.map(), conditions.errors.map_error, seed)
    }

    /// The clutter and the rug of this run.
    pub fn things(&self, conditions: &Conditions, seed: u64) -> Things {
        let space = FreeSpace::new(&self.true_room(conditions, seed)).unwrap();
        conditions.things(&space, 1.0, self.route.path().points(), self.robot.radius, seed)
    }

    pub fn setup(&self, conditions: &Conditions, seed: u64) -> Setup {
        let mut setup = Setup::in_room(
            &self.robot,
            &self.true_room(conditions, seed),
            self.route.start(),
            seed,
        );
        let scales = conditions.wheel_scales(seed);
        setup.chassis.wheel_mm = [0, 1].map(|side| setup.chassis.wheel_mm[side] * scales[side]);
        setup.chassis.surface = Surface::of(conditions.errors);
        if conditions.errors.drift > 0.0 {
            setup.chassis.friction_ncm = CARPET_DRAG_NCM;
        }
        if conditions.is_home() && self.script().has_fixes() {
            setup = setup.at_home();
            setup.world.things = self.things(conditions, seed);
        }
        setup.world.acoustics = conditions.acoustics;
        setup.faults.from_motion = true;
        setup
    }

    pub fn drive(&self, setup: Setup) -> (RunReport, Emulator) {
        let emulator = Emulator::with(setup).unwrap();
        let report = emulator.connect().run(
            self.script(),
            &self.robot,
            &RunOptions::default(),
            &AtomicBool::new(false),
            |_| {},
        );
        (report.unwrap(), emulator)
    }

    /// As `drive` does it, with new routes round what is in the way.
    pub fn drive_to_end(&self, brick: &mut Brick) -> DriveOutcome {
        let room = Arc::new(Room::new(self.planner.map(), self.robot.clone(), None).unwrap());
        let plan = Plan {
            room,
            purpose: Purpose::Trip(Box::new(self.trip.clone())),
            route: self.route.clone(),
            risk: self.trip.risk,
        };
        let options =
            DriveOptions { replan: self.route.risk().is_some(), ..DriveOptions::default() };
        CheckedRun::of_route(&plan, false)
            .unwrap()
            .drive(brick, &options, &AtomicBool::new(false), |_, _| {})
            .unwrap()
    }

    pub fn emulated(&self, conditions: &Conditions, seed: u64) -> Fate {
        let emulator = Emulator::with(self.setup(conditions, seed)).unwrap();
        let outcome = self.drive_to_end(&mut emulator.connect());
        let contacts = emulator
            .contacts()
            .unwrap()
            .into_iter()
            .map(|contact| (contact.part == Part::Body, contact.speed));
        self.fate(&outcome, emulator.true_pose(), &contacts.collect::<Vec<_>>())
    }

    /// A contact is whether it was the body's, and its speed. The bar may meet a wall gently once
    /// for each planned push.
    pub fn fate(&self, outcome: &DriveOutcome, truth: Pose, contacts: &[(bool, f64)]) -> Fate {
        let report = &outcome.report;
        let is_push = |command: &&Command| matches!(command, Command::Square(_));
        let pushes = self.script().commands().iter().filter(is_push).count();
        let touched =
            contacts.len() > pushes || contacts.iter().any(|&(body, speed)| body || speed > 100.0);
        let off = report.end.position().distance(truth.position());
        let fate = Fate {
            touched,
            arrived: report.status == RunStatus::Arrived && !touched,
            miss: truth.position().distance(self.trip.start),
            seconds: report.seconds,
            is_within_radius: report.end_doubt.is_some_and(|radius| off <= radius),
            radius_95: report.end_doubt,
            has_false_alarm: !touched && (outcome.replans() > 0 || outcome.gave_up().is_some()),
        };
        if !fate.arrived {
            println!(
                "  {:?}, {:?}, {:?} at {truth:.0?}, after {contacts:?}",
                report.status,
                report.cause,
                outcome.gave_up()
            );
        }
        fate
    }
}

/// Twice that of a hard floor.
pub const CARPET_DRAG_NCM: f64 = 2.0;
