//! The one run at a time, on a thread of its own.
//!
//! Stop only sets a flag, which that thread reads between telegrams. The lock here is held for
//! no longer than it takes to copy the state.

mod route;
mod run;
mod workshop;
mod world;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::failure::{Answer, Failure};
use super::lock;
use super::menu::unknown;
use crate::app::as_label;
use crate::follower::RunStatus;
use crate::nxt::{Brick, BrickError};
pub(super) use run::RunState;
use run::{EMULATOR, Shared};
use world::World;

/// What every call that reaches a brick has.
#[derive(Deserialize, Clone)]
struct Order {
    /// The run's number as the page knew it. A Stop that overtook this request has raised it.
    after: u64,
    port: String,
    #[serde(default)]
    label: String,
    #[serde(flatten)]
    world: World,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Devices {
    /// Each port with its title.
    ports: Vec<(String, String)>,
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

    pub fn devices(&self) -> Devices {
        Devices { ports: self.ports() }
    }

    pub fn status(&self) -> RunState {
        lock(&self.shared.run).clone()
    }

    fn check_port(&self, port: &str) -> Result<(), Failure> {
        let is_listed = port == EMULATOR || self.ports().iter().any(|(known, _)| known == port);
        is_listed.then_some(()).ok_or_else(|| unknown(port))
    }

    fn launch(
        &self,
        task: &'static str,
        order: &Order,
        work: impl FnOnce(&Shared) -> Result<(), BrickError> + Send + 'static,
    ) -> Answer<RunState> {
        let mut run = lock(&self.shared.run);
        if run.active || self.shared.closed.load(Ordering::Relaxed) {
            return Err(Failure::new(409, "busy", "the robot is already in use", "stop it first"));
        }
        if run.number != order.after {
            return Err(Failure::new(409, "error", "Stop was pressed", "press Drive again"));
        }
        self.shared.stop.store(false, Ordering::Relaxed);
        *run = RunState {
            number: run.number + 1,
            // JavaScript's numbers hold 53 bits.
            id: Some(fastrand::u64(..1 << 53)),
            label: order.label.clone(),
            task,
            stage: "connecting",
            may_be_moving: run.may_be_moving,
            unwatched: run.unwatched.take(),
            ..RunState::default()
        };
        *lock(&self.shared.end) = None;
        self.begin(&mut run, work);
        Ok(run.clone())
    }

    /// Brakes the robot that is being watched, or else one that was left to drive by itself.
    pub fn stop(&self) -> RunState {
        let mut run = lock(&self.shared.run);
        self.shared.stop.store(true, Ordering::Relaxed);
        if run.active {
            run.stopping = true;
            return run.clone();
        }
        run.number += 1;
        if let Some(port) = run.unwatched.clone() {
            (run.stopping, run.stage, run.status) = (true, "connecting", None);
            self.begin(&mut run, move |shared| {
                Brick::open(Some(&port))?.stop()?;
                let mut run = lock(&shared.run);
                (run.status, run.unwatched) = (Some(RunStatus::Stopped.name()), None);
                (run.message, run.help) = Default::default();
                Ok(())
            });
        }
        run.clone()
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
        run: &mut RunState,
        work: impl FnOnce(&Shared) -> Result<(), BrickError> + Send + 'static,
    ) {
        run.active = true;
        let shared = Arc::clone(&self.shared);
        thread::spawn(move || {
            let problem = match catch_unwind(AssertUnwindSafe(|| work(&shared))) {
                Ok(result) => result
                    .err()
                    .map(|error| error.worded(as_label))
                    .map(|error| (error.to_string(), error.help().into())),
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
            let is_out_of_reach = matches!(run.status, Some("error" | "link-lost"));
            run.may_be_moving = run.unwatched.is_some() && (run.may_be_moving || is_out_of_reach);
        });
    }
}
