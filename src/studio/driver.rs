//! The one run at a time, on a thread of its own.
//!
//! Stop only sets a flag, which that thread reads between telegrams. The lock here is held for
//! no longer than it takes to copy the state.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::failure::{Answer, Failure};
use super::lock;
use super::menu::unknown;
use super::planning::unfit;
use super::room::Rooms;
use crate::app::{Run as Job, Unfit, mishap};
use crate::emulator::{Emulator, Setup};
use crate::nxt::{Brick, BrickError, Progress, RunOptions, RunStatus};
use crate::robot::Pose;

const EMULATOR: &str = "emulator";

#[derive(Deserialize)]
pub(super) struct DriveRequest {
    route: u64,
    /// The run's number as the page knew it. A Stop that overtook this request has raised it.
    after: u64,
    port: String,
    /// Whether to go at once, or wait for the orange button. By default, USB waits.
    start: Option<bool>,
    /// How many times real time the emulator runs at.
    speed: Option<f64>,
}

/// What the page shows of a run. Poses are in the map's units.
#[derive(Clone, Default, Serialize)]
struct Run {
    /// Counts the runs of this launch, and the Stops between them.
    number: u64,
    active: bool,
    stopping: bool,
    stage: &'static str,
    fraction: f64,
    pose: Option<Pose>,
    true_pose: Option<Pose>,
    command: Option<usize>,
    /// How it ended: a [`RunStatus`] by name, or `error`.
    status: Option<&'static str>,
    seconds: f64,
    end_doubt: Option<f64>,
    message: String,
    help: String,
    /// The port of a brick that may be moving although nobody watches it.
    #[serde(skip)]
    unwatched: Option<String>,
}

#[derive(Default)]
struct Shared {
    run: Mutex<Run>,
    stop: AtomicBool,
    closed: AtomicBool,
}

pub(super) struct Driver {
    shared: Arc<Shared>,
    given_port: Option<String>,
    firmware: Option<PathBuf>,
}

impl Driver {
    pub fn new(given_port: Option<String>, firmware: Option<PathBuf>) -> Self {
        Self { shared: Arc::default(), given_port, firmware }
    }

    /// Each port with its title. The page can name no other, so it cannot have any file opened.
    fn ports(&self) -> Vec<(String, String)> {
        let given = self.given_port.iter().filter(|port| *port != EMULATOR);
        let mut ports: Vec<_> = given.map(|port| (port.clone(), port.clone())).collect();
        for device in Brick::list() {
            if Some(&device.port) != self.given_port.as_ref() {
                let link = if device.link == "usb" { "USB" } else { "Bluetooth" };
                let name = device.name.as_deref().unwrap_or("NXT");
                ports.push((device.port.clone(), format!("{name} by {link} ({})", device.port)));
            }
        }
        let place = if self.given_port.as_deref() == Some(EMULATOR) { 0 } else { ports.len() };
        ports.insert(place, (EMULATOR.to_owned(), "Emulated brick".to_owned()));
        ports
    }

    pub fn devices(&self) -> Value {
        json!({"ports": self.ports()})
    }

    pub fn status(&self) -> Value {
        json!(*lock(&self.shared.run))
    }

    pub fn drive(&self, request: &DriveRequest, rooms: &Rooms) -> Answer {
        let port = request.port.clone();
        if port != EMULATOR && !self.ports().iter().any(|(known, _)| *known == port) {
            return Err(unknown(&port));
        }
        let job = Job::of_route(&*rooms.route(request.route)?, false).map_err(|why| match why {
            Unfit::Body(misfit) => unfit(&misfit),
            Unfit::Input(error) => error.into(),
        })?;

        let mut run = lock(&self.shared.run);
        if run.active || self.shared.closed.load(Ordering::Relaxed) {
            return Err(Failure::new(409, "busy", "the robot is already in use", "stop it first"));
        }
        if run.number != request.after {
            return Err(Failure::new(409, "error", "Stop was pressed", "press Drive again"));
        }
        self.shared.stop.store(false, Ordering::Relaxed);
        let (number, unwatched) = (run.number + 1, run.unwatched.take());
        *run = Run { number, unwatched, stage: "connecting", ..Run::default() };
        let options = RunOptions { start: request.start, ..RunOptions::default() };
        let (firmware, speed) = (self.firmware.clone(), request.speed.unwrap_or(1.0));
        self.begin(&mut run, move |shared| {
            let emulator = (port == EMULATOR)
                .then(|| {
                    let mut setup = Setup { firmware, ..Setup::of(job.robot()) };
                    setup.chassis.start = job.start();
                    setup.scenery.map =
                        job.map().filter(|_| job.robot().can_fix_position()).cloned();
                    Emulator::with(setup)
                })
                .transpose()?
                .map(|emulator| emulator.paced(speed.clamp(0.1, 100.0)));
            shared.follow(&job, &port, emulator.as_ref(), &options)
        });
        Ok(json!(*run))
    }

    /// Brakes the robot that is being watched, or else one that was left to drive by itself.
    pub fn stop(&self) -> Value {
        let mut run = lock(&self.shared.run);
        self.shared.stop.store(true, Ordering::Relaxed);
        if run.active {
            run.stopping = true;
            return json!(*run);
        }
        run.number += 1;
        if let Some(port) = run.unwatched.clone() {
            (run.stopping, run.stage, run.status) = (true, "connecting", None);
            self.begin(&mut run, move |shared| {
                Brick::open(Some(&port))?.stop()?;
                let mut run = lock(&shared.run);
                (run.status, run.unwatched) = (Some(RunStatus::Stopped.name()), None);
                Ok(())
            });
        }
        json!(*run)
    }

    pub fn close(&self) {
        self.shared.closed.store(true, Ordering::Relaxed);
        while lock(&self.shared.run).active {
            self.shared.stop.store(true, Ordering::Relaxed);
            thread::sleep(Duration::from_millis(20));
        }
    }

    /// The run is active until `work` ends, however it does.
    fn begin(
        &self,
        run: &mut Run,
        work: impl FnOnce(&Shared) -> Result<(), BrickError> + Send + 'static,
    ) {
        run.active = true;
        let shared = Arc::clone(&self.shared);
        thread::spawn(move || {
            let problem = match catch_unwind(AssertUnwindSafe(|| work(&shared))) {
                Ok(result) => result.err().map(|error| (error.to_string(), error.help().into())),
                Err(_) => Some((
                    "nxtpath failed, and the robot may be moving".to_owned(),
                    "press Stop, or the brick's orange button".to_owned(),
                )),
            };
            let mut run = lock(&shared.run);
            (run.active, run.stopping) = (false, false);
            if let Some((message, help)) = problem {
                (run.status, run.message, run.help) = (Some("error"), message, help);
            }
        });
    }
}

impl Shared {
    fn follow(
        &self,
        job: &Job,
        port: &str,
        emulator: Option<&Emulator>,
        options: &RunOptions,
    ) -> Result<(), BrickError> {
        let truth = || emulator.map(|emulator| job.on_map(emulator.true_pose()));
        let mut brick = emulator.map_or_else(|| Brick::open(Some(port)), |e| Ok(e.connect()))?;
        if emulator.is_none() {
            lock(&self.run).unwatched = Some(port.to_owned());
        }

        let mut pressed = None;
        let trek = job.drive_on(&mut brick, options, &self.stop, false, |_, progress| {
            if let Some(emulator) =
                emulator.filter(|_| job.has_come_to_button(progress, &mut pressed))
            {
                emulator.press_button();
            }
            let true_pose = truth();
            let mut run = lock(&self.run);
            match progress {
                Progress::Transferring { what, fraction } => {
                    (run.stage, run.fraction) = (what, fraction)
                }
                Progress::Driving { pose, command } => {
                    (run.stage, run.command) = ("driving", Some(command));
                    (run.pose, run.true_pose) = (Some(pose), true_pose);
                    run.fraction = command as f64 / job.script().commands().len().max(1) as f64;
                }
                Progress::Reconnecting => run.stage = "the link dropped; reconnecting",
            }
        })?;
        let (report, true_pose) = (trek.report, truth());
        let mut run = lock(&self.run);
        (run.pose, run.true_pose) = (Some(report.end), true_pose);
        (run.status, run.seconds) = (Some(report.status.name()), report.seconds);
        (run.command, run.end_doubt) = (Some(report.commands_done), report.end_doubt);
        if let Some((message, help)) =
            mishap(&report, job.script(), options.reconnect.as_secs_f64())
        {
            (run.message, run.help) = (message, help.to_owned());
        }
        if emulator.is_none() && !matches!(report.status, RunStatus::Uploaded | RunStatus::LinkLost)
        {
            run.unwatched = None;
        }
        Ok(())
    }
}
