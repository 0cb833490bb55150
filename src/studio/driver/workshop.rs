//! A robot with no map: reading its sensors, and driving its calibration's tests.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use serde::Deserialize;

use super::run::{EMULATOR, RunState, Shared};
use super::{Driver, Order};
use crate::app::{Test, Unfinished, check_shuttle, emulated_wall, shuttle};
use crate::emulator::Emulator;
use crate::file::InputError;
use crate::follower::{Progress, RunStatus};
use crate::navigation::{CheckedRun as Job, DriveOptions, Event};
use crate::nxt::{Brick, BrickError};
use crate::robot::Robot;
use crate::studio::failure::Answer;
use crate::studio::lock;
use crate::studio::profile::LINE_LENGTHS;

/// So that a page which was closed does not keep the brick for ever.
const SENSING_TIME: Duration = Duration::from_secs(300);
const SENSING_PAUSE: Duration = Duration::from_millis(150);
/// A calibration by sonar takes about ten readings to find the wall, and one after each of 22 legs.
const SHUTTLE_READINGS: f64 = 33.0;

#[derive(Deserialize)]
pub(in crate::studio) struct WorkshopRequest {
    /// A profile's TOML.
    robot: String,
    #[serde(flatten)]
    order: Order,
    /// With none, the robot calibrates itself before a wall.
    test: Option<Test>,
    /// Of the line, in mm.
    #[serde(default)]
    length: f64,
}

type Work =
    fn(&Shared, &mut Brick, Option<&Emulator>, &Robot, &WorkshopRequest) -> Result<(), BrickError>;

impl Driver {
    pub fn sense(&self, request: WorkshopRequest) -> Answer<RunState> {
        self.in_workshop("sense", request, |shared, brick, _, robot, _| {
            brick.stop()?;
            lock(&shared.run).unwatched = None;
            let began = Instant::now();
            while !shared.stop.load(Ordering::Relaxed) && began.elapsed() < SENSING_TIME {
                let ranges = robot
                    .sonars
                    .iter()
                    .map(|sonar| brick.sonar_range(sonar.port))
                    .collect::<Result<_, _>>()?;
                let pressed = robot.bumper.map(|port| brick.is_pressed(port)).transpose()?;
                let mut run = lock(&shared.run);
                (run.stage, run.ranges, run.pressed) = ("reading the sensors", ranges, pressed);
                drop(run);
                std::thread::sleep(SENSING_PAUSE);
            }
            Ok(())
        })
    }

    pub fn test(&self, request: WorkshopRequest) -> Answer<RunState> {
        if matches!(request.test, Some(Test::Line)) && !LINE_LENGTHS.contains(&request.length) {
            return Err(InputError::new(
                "the line is too short or too long",
                "make it from 300 to 20,000 mm",
            )
            .into());
        }
        self.in_workshop("test", request, |shared, brick, emulator, robot, request| {
            match request.test {
                Some(test) => shared.drive_test(brick, emulator, robot, test, request.length),
                None => shared.shuttle(brick, emulator.is_some(), robot, &request.robot),
            }
        })
    }

    fn in_workshop(
        &self,
        task: &'static str,
        request: WorkshopRequest,
        work: Work,
    ) -> Answer<RunState> {
        let (robot, firmware) = (Robot::parse(&request.robot)?, self.firmware.clone());
        self.check_port(&request.order.port)?;
        self.launch(task, &request.order.clone(), move |shared| {
            let Order { port, world, .. } = &request.order;
            let boot = || {
                let mut setup = world.setup(&robot, firmware)?;
                let needs_wall = request.test.is_none() && !robot.sonars.is_empty();
                setup.world.map = needs_wall.then(|| emulated_wall(&robot)).transpose()?;
                Ok::<_, InputError>(Emulator::with(setup)?.paced(world.speed()))
            };
            let emulator = (port == EMULATOR).then(boot).transpose()?;
            let mut brick = shared.connect(port, emulator.as_ref())?;
            work(shared, &mut brick, emulator.as_ref(), &robot, &request)
        })
    }
}

impl Shared {
    fn drive_test(
        &self,
        brick: &mut Brick,
        emulator: Option<&Emulator>,
        robot: &Robot,
        test: Test,
        length: f64,
    ) -> Result<(), BrickError> {
        let (script, truth) = (test.script(length), || emulator.map(Emulator::true_pose));
        let (first, mut middle) = (truth(), None);
        let report = Job::of_script(&script, robot)?
            .drive(brick, &DriveOptions::default(), &self.stop, |_, event| {
                let Event::Progress(&progress) = event else { return };
                if matches!(progress, Progress::Driving { command: 1, .. }) {
                    middle = middle.or_else(truth);
                }
                lock(&self.run).note(progress, &script);
            })?
            .report;
        let poses = first.zip(middle).zip(truth()).filter(|_| report.status == RunStatus::Arrived);
        let mut run = lock(&self.run);
        run.finish(&report, &script, emulator.is_some());
        run.tape =
            poses.map(|((first, middle), last)| test.read_off(length, [first, middle, last]));
        Ok(())
    }

    fn shuttle(
        &self,
        brick: &mut Brick,
        is_emulated: bool,
        robot: &Robot,
        text: &str,
    ) -> Result<(), BrickError> {
        check_shuttle(brick, robot)?;
        let mut readings = 0.0;
        let found = shuttle(brick, robot, &self.stop, |range| {
            readings += 1.0;
            let mut run = lock(&self.run);
            (run.stage, run.ranges) = ("shuttling along the wall", vec![range]);
            run.fraction = f64::min(readings / SHUTTLE_READINGS, 0.99);
        });
        let mut run = lock(&self.run);
        match found {
            Ok(found) => {
                (run.status, run.calibrated) =
                    (Some(RunStatus::Arrived.name()), Some(found.written_into(text)?));
                run.unwatched = run.unwatched.take().filter(|_| is_emulated);
            }
            Err(Unfinished::Run(report, script)) => run.finish(&report, &script, is_emulated),
            Err(Unfinished::Brick(error)) => return Err(error),
        }
        Ok(())
    }
}
