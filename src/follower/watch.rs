//! Telling the robot to go, and following it to the end through a link that may fail.

use std::time::Duration;

use super::messages::{Mail, Order, POLL_TIME, Report, State, is_follower};
use super::outcome::{RunReport, RunStatus};
use super::route_file::RouteFile;
use super::run::{Caller, Progress};
use crate::nxt::Brick;
use crate::nxt::Fault;

/// A follower whose report stays the same for this long has hung.
const FROZEN_TIME: Duration = Duration::from_secs(10);
/// The wheels rest by then, and the firmware clears their counts again after 0.7 s.
const BRAKING_TIME: Duration = Duration::from_millis(250);

struct Watch<'a> {
    route: &'a RouteFile,
    last: Report,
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
            belief: None,
        };
        let now = self.link.now();
        let mut watch = Watch { route, last, read_at: now, changed_at: now, unseen: false };
        let status = loop {
            match self.look(&mut watch, caller) {
                Ok(Some(status)) => break status,
                Ok(None) => self.link.sleep(POLL_TIME),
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
        let report = RunReport::of(status, route, &watch.last);
        if watch.unseen {
            RunReport { end_doubt: None, deviations: None, ..report }
        } else {
            report
        }
    }

    /// One round of giving the order that is due and reading the report.
    fn look(&mut self, watch: &mut Watch, caller: &mut Caller) -> Result<Option<RunStatus>, Fault> {
        // Orders are repeated until they show, since a reply can be lost on either side of one.
        if caller.wants_stop() {
            self.order(Order::Stop)?;
        } else if watch.last.state == State::Ready {
            self.order(Order::Go)?;
        }
        let report = match self.mail()? {
            Mail::Report(report) if report.route == watch.last.route => report,
            Mail::Empty => watch.last,
            Mail::Report(_) | Mail::NoProgram => return self.catch_abort(watch),
        };
        watch.read_at = self.link.now();
        if report != watch.last {
            (watch.last, watch.changed_at) = (report, watch.read_at);
        } else if watch.read_at.saturating_sub(watch.changed_at) > FROZEN_TIME {
            log::warn!("the follower no longer reports, so it was ended");
            watch.unseen = true;
            return self.abort_program().map(|()| Some(RunStatus::Stopped));
        }
        let status = match report.state {
            State::Ready | State::Driving => {
                let pose = report.pose(watch.route);
                (caller.progress)(Progress::Driving { pose, command: report.done });
                if let Some(belief) = report.belief {
                    (caller.progress)(Progress::Believing {
                        doubt: belief.doubt(),
                        echo: belief.echo(&watch.route.robot),
                    });
                }
                return Ok(None);
            }
            State::Arrived => RunStatus::Arrived,
            State::Struck if report.belief.is_some() => RunStatus::Lost,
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
        // The result is in hand, and a follower that misses this leaves by itself.
        _ = self.dismiss_follower();
        Ok(Some(status))
    }

    /// The follower seems to be gone, as after the grey button: the firmware then ends it before
    /// it can act, and lets the motors coast. So the brake has to come from here.
    fn catch_abort(&mut self, watch: &mut Watch) -> Result<Option<RunStatus>, Fault> {
        let just_now = self.link.now() - watch.read_at < Duration::from_millis(500);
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
            return Ok(Some(RunStatus::Stopped));
        }
        log::warn!("the follower ended unseen, so the robot may have gone beyond the pose given");
        watch.unseen = true;
        Ok(Some(RunStatus::Stopped))
    }
}
