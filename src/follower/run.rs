//! Running a script: check the brick, install the follower, upload the route and start it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::messages::{FOLLOWER_NAME, Report, State, Stopped, program_checksum};
use super::outcome::{RunReport, RunStatus};
use super::route_file::RouteFile;
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::motion::Script;
use crate::nxt::Brick;
use crate::nxt::{BrickError, Fault};
use crate::robot::Robot;

pub(crate) const ROUTE_NAME: &str = "nxtpath.nxr";
/// Just above where the brick shows an empty battery, since the motors pull it lower.
pub(super) const FLAT_MV: u16 = 6200;
pub(super) const LOW_MV: u16 = 6700;
pub(super) const RECHARGE: &str = "put in fresh batteries, or charge the pack";

/// How [`Brick::run`] goes about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RunOptions {
    /// Whether the robot starts at once, or waits for its orange button. By default it waits
    /// over USB, so that the cable can be pulled first.
    pub start: Option<bool>,
    /// How long to try to reach the robot again when the link drops in mid-run: 30 s by default.
    pub reconnect: Duration,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { start: None, reconnect: Duration::from_secs(30) }
    }
}

/// What a run is doing now.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// A file is being sent or read back.
    Transferring {
        /// For a person to read, such as "uploading the route".
        what: &'static str,
        /// From 0 to 1.
        fraction: f64,
    },
    /// The robot is on its way.
    Driving {
        /// As it believes, in millimetres from 0,0 with heading 0.
        pose: Pose,
        /// The index of the command under way.
        command: usize,
    },
    /// What a robot that fixes its position makes of it. This follows each [`Self::Driving`].
    #[non_exhaustive]
    Believing {
        /// The millimetres from its pose within which it is 95% sure to be.
        doubt: f64,
        /// Where it has just heard something, in the same frame as its pose.
        echo: Option<Point>,
    },
    /// The link has dropped, and the robot carries on.
    Reconnecting,
}

/// The caller's two lines to a run.
pub(super) struct Caller<'a> {
    stop: &'a AtomicBool,
    pub progress: &'a mut dyn FnMut(Progress),
}

impl Caller<'_> {
    pub fn wants_stop(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    fn transferred(&mut self, what: &'static str, done: usize, data: &[u8]) -> Result<(), Fault> {
        (self.progress)(Progress::Transferring { what, fraction: done as f64 / data.len() as f64 });
        if self.wants_stop() { Err(Fault::Interrupted) } else { Ok(()) }
    }
}

impl Brick {
    /// Uploads `script`, with the follower if the brick lacks it, and watches the robot drive it.
    ///
    /// Setting `stop`, from any thread, brakes the robot. An error means that the robot was
    /// never told to go; once it has been, every ending is a [`RunStatus`].
    pub fn run(
        &mut self,
        script: &Script,
        robot: &Robot,
        options: &RunOptions,
        stop: &AtomicBool,
        mut progress: impl FnMut(Progress),
    ) -> Result<RunReport, BrickError> {
        let route = RouteFile::new(script, robot)?;
        let mut caller = Caller { stop, progress: &mut progress };
        match self.prepare(&route, &mut caller) {
            Err(Fault::Interrupted) => return Ok(RunReport::unmoved(RunStatus::Stopped)),
            prepared => prepared?,
        }
        if caller.wants_stop() {
            self.stop()?;
            Ok(RunReport::unmoved(RunStatus::Stopped))
        } else if options.start.unwrap_or(!self.tethered) {
            Ok(self.watch(&route, options.reconnect, &mut caller))
        } else {
            Ok(RunReport::unmoved(RunStatus::Uploaded))
        }
    }

    /// Leaves the follower waiting, with this route checked.
    fn prepare(&mut self, route: &RouteFile, caller: &mut Caller) -> Result<(), Fault> {
        let follower = self.persist(Self::firmware)?.follower(route.guided.is_some())?;
        self.persist(Self::keep_awake)?;
        if let Stopped::Program(name) = self.persist(Self::halt)? {
            log::info!("stopped {name}, which was running on the brick");
        }
        // From here on, whatever fails, the brick's menu cannot drive the old route.
        self.persist(|brick| brick.delete(ROUTE_NAME))?;
        check_battery(self.persist(Self::battery_mv)?)?;

        let is_there = self.persist(|brick| brick.size_of(FOLLOWER_NAME))? == Some(follower.len());
        let is_sound = |report: &Report| {
            report.ms == program_checksum(follower) && report.state != State::Damaged
        };
        let report = match self.load(route, (!is_there).then_some(follower), false, caller) {
            Ok(report) if is_sound(&report) => report,
            Ok(_) | Err(Fault::NotStarted) => {
                self.persist(Self::halt)?;
                self.load(route, Some(follower), true, caller)?
            }
            Err(fault) => return Err(fault),
        };
        if report.state == State::Ready && report.route == route.checksum() && is_sound(&report) {
            return Ok(());
        }
        self.persist(Self::dismiss_follower)?;
        if let (State::BadSensor, Some(belief)) = (report.state, report.belief) {
            return Err(bad_sensor(&route.robot, belief.cause));
        }
        let cause = format!("the follower did not accept the route ({:?})", report.state);
        Err(Fault::unfit(cause, "switch the brick off and on, and run the command again"))
    }

    /// Uploads the route and any `follower`, starts that, and returns its first report, which has
    /// the checksums of both files. Reading them back as well is slow, but says which is damaged.
    fn load(
        &mut self,
        route: &RouteFile,
        follower: Option<&[u8]>,
        read_back: bool,
        caller: &mut Caller,
    ) -> Result<Report, Fault> {
        let bytes = route.to_bytes();
        let files = [
            (FOLLOWER_NAME, follower, ["installing the follower", "checking the follower"]),
            (ROUTE_NAME, Some(&bytes[..]), ["uploading the route", "checking the route"]),
        ];
        for (name, data, [sending, checking]) in files {
            let Some(data) = data else { continue };
            self.persist(|brick| {
                brick.upload(name, data, &mut |done| caller.transferred(sending, done, data))?;
                let mut observe = |done| caller.transferred(checking, done, data);
                match !read_back || brick.holds(name, data, &mut observe)? == Some(true) {
                    true => Ok(()),
                    false => Err(Fault::Mismatch { name }),
                }
            })?;
        }
        self.persist(Self::start_follower)
    }
}

pub(super) fn bad_sensor(robot: &Robot, port: i32) -> Fault {
    if robot.bumper.map(i32::from) == Some(port) {
        let cause = format!("the bumper on port {port} is pressed, though the robot has not moved");
        return Fault::unfit(cause, "free the bar, and check that a touch sensor is on that port");
    }
    Fault::silent_sonar(port)
}

fn check_battery(mv: u16) -> Result<(), Fault> {
    let volts = f64::from(mv) / 1000.0;
    if mv < FLAT_MV {
        return Err(Fault::unfit(
            format!("the battery is too low to drive: {volts:.1} V"),
            RECHARGE,
        ));
    }
    if mv < LOW_MV {
        log::warn!("the battery is low ({volts:.1} V), so the robot may be slower than planned");
    }
    Ok(())
}
