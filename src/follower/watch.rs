//! Telling the robot to go, and following it to the end through a link that may fail.

use std::time::Duration;

use super::messages::{Mail, POLL_TIME, Report, State, is_follower};
use super::outcome::{RunReport, RunStatus};
use super::progress::{Caller, Progress};
use super::route_file::RouteFile;
use super::telemetry::{Receiver, Telemetry};
use crate::constants::protocol::{ORDER_GO, ORDER_STOP};
use crate::nxt::Brick;
use crate::nxt::Fault;

/// A follower whose report stays the same for this long has hung.
const FROZEN_TIME: Duration = Duration::from_secs(10);
/// The wheels rest by then, and the firmware clears their counts again after 0.7 s.
const BRAKING_TIME: Duration = Duration::from_millis(250);

/// A program that ended longer ago may have had its counts cleared already.
const COUNTS_LAST: Duration = Duration::from_millis(500);
/// No more messages of readings are fetched between two reports: a mailbox holds five.
const MAX_QUEUED: usize = 5;
/// The estimate lags the robot by up to a round, and the wheels roll on as they brake. An estimate.
const ABORT_SIGMA_MM: f64 = 20.0;

struct Watch<'a> {
    route: &'a RouteFile,
    last: Report,
    telemetry: Receiver<'a>,
    /// When a report was last read, and when it last differed from the one before.
    read_at: Duration,
    changed_at: Duration,
    /// Whether the robot may have moved since its last report.
    unseen: bool,
}

impl Brick {
    /// Starts the waiting follower and watches it until its route ends, one way or another.
    pub(super) fn watch(
        &mut self,
        route: &RouteFile,
        patience: Duration,
        caller: &mut Caller,
    ) -> RunReport {
        let last = Report {
            state: State::Ready,
            done: 0,
            counts: [0; 2],
            ms: 0,
            route: route.checksum(),
            is_called_off: false,
            estimated: None,
            cause: 0,
        };
        let now = self.link.now();
        let mut watch = Watch {
            route,
            last,
            telemetry: Receiver::new(route),
            read_at: now,
            changed_at: now,
            unseen: false,
        };
        let status = loop {
            match self.look(&mut watch, caller) {
                Ok(Some(status)) => break status,
                Ok(None) => {}
                Err(fault) => {
                    log::debug!("{fault}; reconnecting");
                    (caller.progress)(Progress::Reconnecting);
                    let lost_at = self.link.now();
                    if !self.reconnect(watch.read_at + patience) {
                        break RunStatus::LinkLost;
                    }
                    watch.changed_at += self.link.now() - lost_at;
                }
            }
        };
        let report = RunReport::of(status, route, &watch.last, watch.telemetry.estimate);
        if watch.unseen { report.with_estimate(None) } else { report }
    }

    /// One round of giving the order that is due and reading the report.
    fn look(&mut self, watch: &mut Watch, caller: &mut Caller) -> Result<Option<RunStatus>, Fault> {
        // Orders are repeated until they show, since a reply can be lost on either side of one.
        if caller.wants_stop() {
            self.order(ORDER_STOP)?;
        } else if watch.last.state == State::Ready {
            self.order(ORDER_GO)?;
        }
        let report = match self.mail()? {
            Mail::Report(report) if report.route == watch.last.route => report,
            Mail::Empty => watch.last,
            Mail::Report(_) | Mail::NoProgram => return self.catch_abort(watch),
        };
        watch.read_at = self.link.now();
        if report != watch.last {
            (watch.last, watch.changed_at) = (report, watch.read_at);
            if report.state != State::Ready {
                let (seconds, counts) = (f64::from(report.ms) / 1000.0, report.counts);
                (caller.progress)(Progress::Telemetry(Telemetry::Wheels { seconds, counts }));
            }
        } else if watch.read_at.saturating_sub(watch.changed_at) > FROZEN_TIME {
            log::warn!("the follower no longer reports, so it was ended");
            watch.unseen = true;
            return self.abort_program().map(|()| Some(RunStatus::Stopped));
        }
        let status = match report.state {
            State::Ready | State::Driving => {
                return self.show_progress(watch, caller).map(|()| None);
            }
            State::Arrived => RunStatus::Arrived,
            State::Struck if report.estimated.is_some() => RunStatus::Lost,
            State::Bumped | State::Struck => RunStatus::Bumped,
            State::Lost => RunStatus::Lost,
            State::Stalled | State::Jammed => RunStatus::Stalled,
            State::Obstructed => RunStatus::Obstructed,
            State::Stopped
            | State::NoRoute
            | State::WrongVersion
            | State::Damaged
            | State::BadSensor => RunStatus::Stopped,
        };
        if report.estimated.is_some() {
            self.fetch_telemetry(watch, caller, |_| true)?;
            let mut pass_on = |telemetry| (caller.progress)(Progress::Telemetry(telemetry));
            match watch.telemetry.fetch_last_estimate(self, &mut pass_on) {
                // The grey button has ended the program since its last report.
                Err(Fault::Refused { .. }) => {}
                fetched => fetched?,
            }
        }
        Ok(Some(status))
    }

    /// Passes on the readings that are waiting, while `goes_on`. True if there were any.
    fn fetch_telemetry(
        &mut self,
        watch: &mut Watch,
        caller: &mut Caller,
        goes_on: impl Fn(&Caller) -> bool,
    ) -> Result<bool, Fault> {
        let mut fetched = 0;
        while fetched < MAX_QUEUED && goes_on(caller) {
            let mut pass_on = |telemetry| (caller.progress)(Progress::Telemetry(telemetry));
            if !watch.telemetry.fetch_readings(self, &mut pass_on)? {
                break;
            }
            fetched += 1;
        }
        Ok(fetched > 0)
    }

    fn show_progress(&mut self, watch: &mut Watch, caller: &mut Caller) -> Result<(), Fault> {
        let report = watch.last;
        (caller.progress)(Progress::Driving {
            pose: report.pose(watch.route),
            command: report.done,
        });
        let mut was_busy = false;
        if report.estimated.is_some() {
            let (doubt, echo) = (watch.telemetry.estimate.radius_95(), watch.telemetry.echo.take());
            (caller.progress)(Progress::Believing { doubt, echo });
            // An order to stop does not wait for telemetry.
            was_busy = self.fetch_telemetry(watch, caller, |caller| !caller.wants_stop())?;
        }
        if !was_busy && !caller.wants_stop() {
            self.link.sleep(POLL_TIME);
        }
        Ok(())
    }

    /// The follower seems to be gone, as after the grey button: the firmware then ends it before
    /// it can act, and lets the motors coast. So the brake has to come from here.
    fn catch_abort(&mut self, watch: &mut Watch) -> Result<Option<RunStatus>, Fault> {
        let just_now = self.link.now() - watch.read_at < COUNTS_LAST;
        self.brake()?;
        if self.current_program()?.is_some_and(|name| is_follower(&name)) {
            // Another route, or a garbled status. Braking has upset it, so it may not go on.
            self.dismiss_follower()?;
        } else if just_now {
            // The counts restarted from zero when the program ended.
            self.link.sleep(BRAKING_TIME);
            let robot = &watch.route.robot;
            let rolled =
                [self.rotation_count(robot.left_motor)?, self.rotation_count(robot.right_motor)?];
            watch.last.counts =
                [0, 1].map(|side| watch.last.counts[side].wrapping_add(rolled[side]));
            watch.telemetry.estimate =
                watch.telemetry.estimate.inflated(ABORT_SIGMA_MM, ABORT_SIGMA_MM / robot.track);
            return Ok(Some(RunStatus::Stopped));
        }
        log::warn!("the follower ended unseen, so the robot may have gone beyond the pose given");
        watch.unseen = true;
        Ok(Some(RunStatus::Stopped))
    }
}
