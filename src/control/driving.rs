//! Following a line, past the walls that it lists and up to what is in the way.

use super::Hardware;
use super::navigator::Navigator;
use super::steering::{pursuit_heading, wheel_lead};
use crate::constants::filter::TOUCH_SLIP_VARIANCE;
use crate::constants::navigator::*;
use crate::motion::{ExpectedWall, Guide};

/// What a round of counting and listening takes on the brick. Measured on the emulated one.
const ROUND_SECONDS: f64 = 0.072;
/// A slow robot is simulated in steps no shorter than this.
const MIN_STEP_MM: f64 = 10.0;
/// A line is done within a tachometer's degree of its end.
const END_MM: f64 = 0.5;

/// What the robot attends to on a leg of the route.
pub(super) struct Lookout<'a> {
    walls: &'a [ExpectedWall],
    /// From this far along, it may stop short to look about.
    look_from_mm: f64,
    /// Where the open wall goes out of earshot.
    open_until_mm: f64,
    /// The last reading ahead, in cm, if that showed something in the way.
    echo_ahead: Option<u8>,
}

/// Why the robot stopped short.
#[derive(Clone, Copy)]
pub(super) enum Interruption {
    NeedsFix,
    /// In cm: what the forward sonar has twice heard in the way.
    Alarm(u8),
}

impl<'a, H: Hardware> Navigator<'a, H> {
    /// The heading that leads onto the line, with `to_go` mm left; negative is backwards.
    pub(super) fn aim(&self, to_go: f64) -> f64 {
        pursuit_heading(self.line.course, self.place().y, to_go)
    }

    pub(super) fn drive(&mut self, length: f64, guide: &'a Guide) {
        (self.leg, self.spares, self.limits) = (self.line, &guide.spares, guide.limits());
        (self.quiet, self.travelled) = (guide.quiet, 0.0);
        // The robot does not leave its spot before it knows that the sonar hears.
        if !self.tracker.ever_heard && self.spares_in_reach().next().is_some() {
            self.look_around(MISSES_TO_ABORT);
            self.is_lost |= !self.tracker.ever_heard;
        }
        let mut look_from_mm = 0.0;
        while self.is_driving() {
            if self.should_look() {
                // Before the first drive, only the hand that put it down speaks for the estimate.
                let to_widen = if self.has_driven { MISSES_TO_RELOCALIZE } else { MISSES_TO_LOOK };
                self.relocalize(MISSES_TO_LOOK, to_widen);
                look_from_mm = self.travelled + LOOK_SPACING_MM;
            }
            self.give_up_if_lost();
            self.face(self.aim(length - self.place().x), DRIVE_SLACK_RAD);
            self.has_driven = true;
            let lookout = Lookout {
                walls: &guide.listens,
                look_from_mm,
                open_until_mm: 0.0,
                echo_ahead: None,
            };
            match self.follow(length, Some(lookout)) {
                None => break,
                Some(Interruption::Alarm(cm)) => self.answer_alarm(cm),
                Some(Interruption::NeedsFix) => {}
            }
        }
        if self.may_touch {
            self.ekf.inflate(self.line.direction(), TOUCH_SLIP_VARIANCE);
        }
        self.travel_to(length.abs());
        self.line.origin = self.line.origin + self.line.direction() * length;
    }

    /// Steers along the line to `end`. With no `lookout`, the move is no leg of the route.
    pub(super) fn follow(
        &mut self,
        end: f64,
        mut lookout: Option<Lookout>,
    ) -> Option<Interruption> {
        let (way, speed) = ((end - self.place().x).signum(), self.robot.wheel_drive_speed());
        let braking_mm = speed * speed / (2.0 * self.robot.wheel_acceleration());
        let (mut rolled, mut lead, mut stop_after, mut interruption) =
            (0.0, 0.0, f64::INFINITY, None);
        self.hardware.take_blocked();
        while self.is_driving() && !(self.robot.bumper.is_some() && self.hardware.take_blocked()) {
            let to_go = (way * (end - self.place().x)).min(stop_after - rolled);
            if to_go < END_MM {
                break;
            }
            let step = to_go.min((speed * ROUND_SECONDS).max(MIN_STEP_MM));
            self.roll([way * step * (1.0 - lead), way * step * (1.0 + lead)]);
            rolled += step;
            let is_guarding = lookout.is_some() && way > 0.0 && !self.may_touch;
            let ahead_cm =
                self.sense(self.robot.guard().filter(|_| is_guarding).map(|guard| guard.index));
            if interruption.is_some() {
                continue;
            }
            let turn = self.aim(way * (end - self.place().x).abs()) - self.ekf.heading();
            lead = wheel_lead(turn, self.ekf.curvature_bias(), way, self.robot.track);
            interruption =
                lookout.as_mut().and_then(|lookout| self.look_out(lookout, ahead_cm, end));
            if interruption.is_some() {
                stop_after = rolled + braking_mm;
            }
        }
        self.tracker.close(&mut self.ekf);
        self.seconds += self.robot.drive_seconds(rolled);
        interruption
    }

    fn look_out(
        &mut self,
        lookout: &mut Lookout,
        ahead_cm: Option<u8>,
        end: f64,
    ) -> Option<Interruption> {
        self.travel_to(self.place().x.abs());
        self.pass_walls(lookout);
        if let Some(cm) = ahead_cm {
            let echo = self.is_in_the_way(cm, end - self.place().x).then_some(cm);
            let before = std::mem::replace(&mut lookout.echo_ahead, echo);
            if echo.is_some()
                && before.is_some_and(|before| cm.abs_diff(before) < ALARM_AGREEMENT_CM)
            {
                return Some(Interruption::Alarm(cm));
            }
        }
        if self.travelled >= lookout.look_from_mm {
            if self.should_look() {
                return Some(Interruption::NeedsFix);
            }
            self.give_up_if_lost();
        }
        None
    }

    fn travel_to(&mut self, along: f64) {
        self.tracker.driven += along - self.travelled;
        self.travelled = along;
    }

    /// Opens and closes the leg's walls as the robot passes them.
    fn pass_walls(&mut self, lookout: &mut Lookout) {
        if self.travelled > lookout.open_until_mm {
            self.tracker.close(&mut self.ekf);
        }
        if self.tracker.echoes().is_some() {
            return;
        }
        let is_beside = |wall: &&ExpectedWall| (wall.from..=wall.to).contains(&self.travelled);
        if let Some(wall) = lookout.walls.iter().find(is_beside) {
            lookout.open_until_mm = wall.to;
            self.open_wall(wall, self.leg, self.sonar_for(wall));
        }
    }
}
