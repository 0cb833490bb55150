//! What to do when something that the map lacks stops the robot: back off, check the pose, look at
//! the thing, and plan again.
//!
//! [`Recovery::next`] is a pure function of the state and of what has just happened.

use super::gave_up::GaveUp;
use super::obstacle::{DetectedObstacle, unmapped_echoes};
use super::room::Room;
use crate::follower::{RunCause, RunReport, RunStatus};
use crate::geometry::{Point, Segment};
use crate::localization::{PoseEstimate, Scan};
use crate::map::WallIndex;
use crate::motion::{Command, Primitive};
use crate::robot::Robot;

pub(super) const MAX_REPLANS: usize = 8;
/// The robot backs off by the first of these that the map has room for.
const BACKING_MM: [f64; 3] = [160.0, 100.0, 50.0];
/// From a nearer echo, it backs off to have room to turn.
const CLOSE_ECHO_MM: i32 = 250;
/// How long something that closes the only way is given to move.
const PATIENCE_SECONDS: f64 = 5.0;
/// With a wider estimate than this after its scan, the robot is lost. Tuned.
const MAX_RADIUS_95_MM: f64 = 300.0;
const MAX_HEADING_SIGMA_DEG: f64 = 12.0;

/// What a kind of stop does to the estimate. Measured on the emulated brick.
#[derive(Debug, Clone, Copy)]
struct Jolt {
    /// How far the wheels count on while the robot stands against the thing.
    overrun_mm: f64,
    position_sigma_mm: f64,
    heading_sigma_deg: f64,
}

const BUMP: Jolt = Jolt { overrun_mm: 10.0, position_sigma_mm: 10.0, heading_sigma_deg: 4.0 };
/// After a glancing hit the robot pivots on the thing until its load gives it away.
const STRIKE: Jolt = Jolt { overrun_mm: 90.0, position_sigma_mm: 45.0, heading_sigma_deg: 22.0 };
/// The same for a robot with no sonar, which has no way to find its heading again.
const UNCHECKED_STRIKE: Jolt = Jolt { heading_sigma_deg: 12.0, ..STRIKE };
/// An echo moves nothing, but may be a mapped wall's to a robot that is off its estimate. Tuned.
const ECHO: Jolt = Jolt { overrun_mm: 0.0, position_sigma_mm: 40.0, heading_sigma_deg: 4.0 };

/// What has just happened. Poses are in millimetres on the map.
#[derive(Debug)]
pub(super) enum Event {
    /// A route ended in this move, which may be one of a stop's own steps.
    RouteEnded {
        report: Box<RunReport>,
        during: Primitive,
        is_in_step: bool,
    },
    Moved(PoseEstimate),
    Scanned(PoseEstimate, Scan),
    NoDetour(GaveUp),
}

/// What is to be done next.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Action {
    /// The drive ends as its last route did.
    Finish,
    Move(Command),
    /// With no whole turn, about this direction.
    Scan {
        ahead: f64,
    },
    /// Plan the rest, and drive it.
    Replan,
    GiveUp(GaveUp),
}

/// One stop at something.
#[derive(Debug, Clone, Copy)]
struct Encounter {
    /// The way that the robot was going, in degrees to the left of its heading now.
    ahead: f64,
    /// From the axle to what it touched, along that way.
    touched_mm: Option<f64>,
    heard_mm: Option<f64>,
    has_waited: bool,
}

pub(super) struct Recovery<'a> {
    room: &'a Room,
    walls: WallIndex,
    /// Whether the robot can scan a whole turn, and so check its pose.
    can_match: bool,
    /// None once the robot cannot say where it is.
    pub here: Option<PoseEstimate>,
    pub detected: Vec<DetectedObstacle>,
    /// As it was before this encounter.
    detected_before: Vec<DetectedObstacle>,
    pub replans: usize,
    encounter: Option<Encounter>,
    /// Where the last stop for an echo showed nothing.
    false_alarm_at: Option<Point>,
}

impl<'a> Recovery<'a> {
    pub fn new(room: &'a Room, can_match: bool) -> Self {
        let mm = room.map().units.map_or(1.0, |units| units.millimetres());
        Self {
            room,
            walls: WallIndex::new(room.planner.free_space(), Some(room.map()), mm),
            can_match,
            here: None,
            detected: Vec::new(),
            detected_before: Vec::new(),
            replans: 0,
            encounter: None,
            false_alarm_at: None,
        }
    }

    fn robot(&self) -> &'a Robot {
        &self.room.robot
    }

    pub fn next(&mut self, event: Event) -> Action {
        match (event, self.encounter) {
            (Event::RouteEnded { report, during, is_in_step }, _) => {
                self.meet(&report, during, is_in_step)
            }
            (Event::Moved(here), Some(encounter)) => self.look_about(here, encounter),
            (Event::Scanned(here, scan), Some(encounter)) => self.judge(here, &scan, encounter),
            (Event::NoDetour(why), Some(encounter)) => self.wait_or_give_up(why, encounter),
            (_, None) => Action::Finish,
        }
    }

    fn meet(&mut self, report: &RunReport, during: Primitive, is_in_step: bool) -> Action {
        (self.here, self.encounter) = (report.estimate, None);
        let robot = self.robot();
        let bar_way = robot.bar.map_or(1.0, |bar| bar.way());
        let (jolt, way, touched_mm, heard_mm) = match (report.status, report.cause) {
            (RunStatus::Obstructed, Some(RunCause::Heard(mm))) => (ECHO, 1.0, None, Some(mm)),
            // With odometry alone, nothing tells where the robot is once its wheels have spun.
            (_, Some(RunCause::Struck)) if report.is_counted => return Action::Finish,
            (_, Some(RunCause::Struck)) => {
                let way = match during {
                    Primitive::Straight { mm } => mm.signum(),
                    Primitive::Push { .. } | Primitive::Spin { .. } | Primitive::Rest => bar_way,
                };
                (
                    if self.can_match { STRIKE } else { UNCHECKED_STRIKE },
                    way,
                    Some(robot.radius),
                    None,
                )
            }
            (RunStatus::Bumped, _) => {
                (BUMP, bar_way, Some(robot.bar.map_or(robot.radius, |bar| bar.ahead.abs())), None)
            }
            _ => return Action::Finish,
        };
        let Some(counted) = report.counted_estimate else { return Action::Finish };
        if is_in_step {
            return Action::GiveUp(GaveUp::InStep);
        }
        let pose = counted.pose().after(Command::Drive(-way * jolt.overrun_mm));
        let mut here = counted.moved_to(pose);
        if touched_mm.is_some() || self.can_match {
            here = here.inflated(jolt.position_sigma_mm, jolt.heading_sigma_deg.to_radians());
        }
        let ahead = if way < 0.0 { 180.0 } else { 0.0 };
        let mut encounter =
            Encounter { ahead, touched_mm, heard_mm: heard_mm.map(f64::from), has_waited: false };
        self.detected_before.clone_from(&self.detected);
        if heard_mm.is_some_and(|mm| mm >= CLOSE_ECHO_MM) {
            return self.look_about(here, encounter);
        }
        let backing = self.backing(here, way);
        encounter.touched_mm = touched_mm.map(|mm| mm + backing);
        encounter.heard_mm = encounter.heard_mm.map(|mm| mm + backing);
        (self.here, self.encounter) = (Some(here), Some(encounter));
        Action::Move(Command::Drive(-way * backing))
    }

    fn backing(&self, here: PoseEstimate, way: f64) -> f64 {
        let mm = self.room.map().units.map_or(1.0, |units| units.millimetres());
        let has_room = |&backing: &f64| {
            let [from, to] = [backing / 2.0, backing]
                .map(|back| here.pose().after(Command::Drive(-way * back)).position() * mm.recip());
            self.room
                .planner
                .free_space()
                .is_clear(Segment::new(from, to), self.robot().radius / mm)
        };
        BACKING_MM.into_iter().find(has_room).unwrap_or(BACKING_MM[BACKING_MM.len() - 1])
    }

    fn look_about(&mut self, here: PoseEstimate, encounter: Encounter) -> Action {
        (self.here, self.encounter) = (Some(here), Some(encounter));
        if self.robot().sonars.is_empty() {
            return self.judge(here, &Scan::default(), encounter);
        }
        Action::Scan { ahead: here.pose().heading + encounter.ahead }
    }

    /// Checks the pose first, and blames the room only for what the map then does not explain.
    fn judge(&mut self, counted: PoseEstimate, scan: &Scan, mut encounter: Encounter) -> Action {
        // The scan has turned the robot.
        encounter.ahead -= counted.pose().heading - self.here.unwrap_or(counted).pose().heading;
        let here = scan.matched(&self.walls, &counted);
        let heading_sigma = here.covariance()[2][2].sqrt().to_degrees();
        if scan.is_whole_turn
            && (here.radius_95() > MAX_RADIUS_95_MM || heading_sigma > MAX_HEADING_SIGMA_DEG)
        {
            self.here = None;
            return Action::GiveUp(GaveUp::Unlocated);
        }
        (self.here, self.encounter) = (Some(here), Some(encounter));

        let (at, ahead) = (here.pose().position(), here.pose().heading + encounter.ahead);
        let (onwards, radius) = (Point::from_angle(ahead.to_radians()), self.robot().radius);
        let mut points = unmapped_echoes(scan, &self.walls, &here, ahead, radius);
        if let Some(mm) = encounter.touched_mm {
            let aside = onwards.left() * (radius / 2.0);
            points.extend([at + onwards * mm - aside, at + onwards * mm + aside]);
        }
        let is_second_alarm =
            self.false_alarm_at.take().is_some_and(|last| last.distance(at) < 2.0 * radius);
        if let Some(mm) = encounter.heard_mm.filter(|_| points.is_empty() && is_second_alarm) {
            // Twice in one place is no passer-by, though the echo seems to be a wall's.
            points.push(
                at + onwards
                    * (mm + self.robot().guard().map_or(0.0, |guard| radius - guard.reach)),
            );
        }

        self.detected.clone_from(&self.detected_before);
        if points.is_empty() {
            self.false_alarm_at = Some(at);
        } else {
            self.add(DetectedObstacle::new(points, at));
        }
        if self.replans == MAX_REPLANS {
            return Action::GiveUp(GaveUp::TooManyReplans);
        }
        Action::Replan
    }

    fn add(&mut self, new: DetectedObstacle) {
        for known in &mut self.detected {
            if let Some(joined) = known.joined(&new) {
                *known = joined;
                return;
            }
        }
        self.detected.push(new);
    }

    /// What was only heard may be a person, or a door that will open.
    fn wait_or_give_up(&mut self, why: GaveUp, encounter: Encounter) -> Action {
        if encounter.has_waited
            || encounter.touched_mm.is_some()
            || self.detected == self.detected_before
        {
            return Action::GiveUp(why);
        }
        self.encounter = Some(Encounter { has_waited: true, ..encounter });
        Action::Move(Command::Wait(PATIENCE_SECONDS))
    }
}
