//! Getting a route onto the brick: check the brick, install the follower, and have it check the route.

use super::messages::{
    CHECK_TIME, FOLLOWER_NAME, Mail, POLL_TIME, Report, State, Stopped, program_checksum,
};
use super::progress::Caller;
use super::route_file::RouteFile;
use crate::constants::protocol::{FLAT_BATTERY_MV, ORDER_NEXT};
use crate::nxt::{Brick, Fault};
use crate::robot::Robot;

pub(crate) const ROUTE_NAME: &str = "nxtpath.nxr";
/// Below this, the motors may not reach the planned speed. An estimate.
pub(crate) const LOW_MV: u16 = 6700;
pub(crate) const RECHARGE: &str = "put in fresh batteries, or charge the pack";

impl Brick {
    /// Leaves the follower waiting, with this route checked.
    pub(super) fn prepare(&mut self, route: &RouteFile, caller: &mut Caller) -> Result<(), Fault> {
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
        Err(refusal(&report, &route.robot))
    }

    /// Gives the follower, which has stayed since its last route, another one to wait with.
    /// Returns its report on that, or none if a button has called the drive off.
    pub(super) fn prepare_next(
        &mut self,
        route: &RouteFile,
        caller: &mut Caller,
    ) -> Result<Option<Report>, Fault> {
        let bytes = route.to_bytes();
        self.persist(|brick| {
            brick.upload(ROUTE_NAME, &bytes, &mut |done| {
                caller.transferred("uploading the route", done, &bytes)
            })
        })?;
        self.persist(|brick| {
            let deadline = brick.link.now() + CHECK_TIME;
            while brick.link.now() < deadline {
                brick.order(ORDER_NEXT)?;
                brick.link.sleep(POLL_TIME);
                match brick.mail()? {
                    Mail::NoProgram => return Ok(None),
                    Mail::Report(report) if report.is_called_off => return Ok(None),
                    Mail::Report(report) if report.is_before_start() => return Ok(Some(report)),
                    Mail::Report(_) | Mail::Empty => {}
                }
            }
            Err(Fault::NotStarted)
        })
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

/// Why the follower is not ready to drive a route that it was given.
pub(super) fn refusal(report: &Report, robot: &Robot) -> Fault {
    if report.state != State::BadSensor {
        let cause = format!("the follower did not accept the route ({:?})", report.state);
        return Fault::unfit(cause, "switch the brick off and on, and run the command again");
    }
    let port = report.cause;
    if robot.bumper.map(i32::from) == Some(port) {
        let cause = format!("the bumper on port {port} is pressed, though the robot has not moved");
        return Fault::unfit(cause, "free the bar, and check that a touch sensor is on that port");
    }
    Fault::silent_sonar(port)
}

fn check_battery(mv: u16) -> Result<(), Fault> {
    let volts = f64::from(mv) / 1000.0;
    if mv < FLAT_BATTERY_MV {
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
