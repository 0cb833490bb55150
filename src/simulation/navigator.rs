//! Drives a script with fixes, as the brick does: the twin of `firmware/navigator.nxc`.
//!
//! The belief is in the script's own frame, which starts at 0,0 with heading 0.

use super::simulated_robot::SimulatedRobot;
use crate::geometry::Point;
use crate::geometry::shortest_turn;
use crate::localization::{Ekf, MotionNoise, WallLandmark, WallTracker};
use crate::motion::{
    Command, ExpectedWall, Guide, LOOK_SECONDS, Limits, PUSH_MM, aim_before, nearer_axis,
};
use crate::robot::Robot;

/// Between two rounds of counting and listening.
const THINK_SECONDS: f64 = 0.072;
/// The weights of evidence at which the robot looks about, doubts its belief, and is lost.
const UNEASY: u32 = 2;
const WORRYING: u32 = 4;
const DAMNING: u32 = 8;
/// It does not stop to look again within this many mm.
const RESCUE_SPACING: f64 = 400.0;
/// An end is only counted if an axis was last checked longer ago than this, in mm.
const MAX_UNCHECKED: f64 = 800.0;
/// A heading's error is steered out over this many mm, and a place's over up to four times that.
const STEERING_MM: f64 = 80.0;
/// The share by which one wheel may lead.
const MAX_LEAD: f64 = 0.15;

/// Where the route puts the robot as a command starts. The course is in radians.
#[derive(Clone, Copy, Default)]
struct Mark {
    origin: Point,
    course: f64,
}

pub(super) struct Navigator<'a> {
    robot: &'a Robot,
    axis_deg: f64,
    pub body: SimulatedRobot<'a>,
    pub filter: Ekf,
    pub seconds: f64,
    pub lost: bool,
    /// The true places passed, if it starts with one.
    pub track: Vec<Point>,
    has_driven: bool,
    arriving: bool,
    /// In cm: what the sonar that looks ahead has twice heard in the way.
    alarm: Option<u8>,
    hearing: WallTracker,
    mark: Mark,
    /// Of the last drive.
    leg: Mark,
    listens: &'a [ExpectedWall],
    spares: &'a [ExpectedWall],
    travelled: f64,
    limits: Limits,
}

fn wrapped(radians: f64) -> f64 {
    shortest_turn(radians.to_degrees()).to_radians()
}

impl<'a> Navigator<'a> {
    pub fn new(robot: &'a Robot, axis_deg: f64, body: SimulatedRobot<'a>) -> Self {
        Self {
            robot,
            axis_deg,
            body,
            filter: Ekf::new(MotionNoise::of(robot), Point::default(), 0.0),
            seconds: 0.0,
            lost: false,
            track: Vec::new(),
            has_driven: false,
            arriving: false,
            alarm: None,
            hearing: WallTracker::new(robot.guard().map(|guard| guard.index)),
            mark: Mark::default(),
            leg: Mark::default(),
            listens: &[],
            spares: &[],
            travelled: 0.0,
            limits: Guide::default().limits(),
        }
    }

    pub fn is_driving(&self) -> bool {
        !self.lost && !self.body.touched
    }

    pub fn obey(&mut self, command: Command, guide: &'a Guide, next: Option<&Command>) {
        self.body.gentle = guide.touch;
        match (command, guide.listens.first()) {
            (Command::Turn(degrees), _) => {
                self.mark.course += degrees.to_radians();
                let aim = aim_before(next);
                self.turn_to(if aim == 0.0 {
                    self.mark.course
                } else {
                    self.aim(aim - self.place().x)
                });
            }
            (Command::Drive(mm), _) => {
                (self.listens, self.spares) = (&guide.listens, &guide.spares);
                (self.leg, self.limits) = (self.mark, guide.limits());
                self.drive(mm);
            }
            (Command::Look, Some(face)) => self.listen(face, self.mark, false),
            (Command::Square(gap), Some(face)) => self.square(gap, face.doubt),
            (Command::Arrive(within), _) => {
                self.limits = guide.limits();
                self.arrive(within);
            }
            _ => self.seconds += self.robot.seconds(command),
        }
        if next.is_none() {
            self.lost |= self.hearing.misses.iter().any(|&misses| misses >= WORRYING);
        }
    }

    /// The belief along the course and across it.
    fn place(&self) -> Point {
        self.filter.position().seen_from(self.mark.origin, Point::from_angle(self.mark.course))
    }

    fn roll(&mut self, [left, right]: [f64; 2]) {
        self.body.roll([left, right]);
        self.filter.predict(
            (left + right) / 2.0,
            (right - left) / self.robot.track,
            (left.abs() + right.abs()) / 2.0,
        );
        self.hear();
        let at = self.body.pose.position();
        if self.track.last().is_some_and(|last| self.body.touched || last.distance(at) > 50.0) {
            self.track.push(at);
        }
    }

    fn hear(&mut self) {
        self.hearing.hear(&mut self.filter, |sonar| self.body.ping(sonar));
    }

    fn turn_to(&mut self, heading: f64) {
        let degrees = (heading - self.filter.heading()).to_degrees();
        let arc = self.robot.turn_arc(degrees);
        if arc.abs() > 0.5 && self.is_driving() {
            self.roll([-arc, arc]);
            self.seconds += self.robot.turn_seconds(degrees);
        }
    }

    /// Takes a heading by the shorter way round, unless it is within `slack` of it.
    fn face(&mut self, heading: f64, slack: f64) {
        let turn = wrapped(heading - self.filter.heading());
        if turn.abs() > slack {
            self.turn_to(self.filter.heading() + turn);
        }
        self.mark.course =
            self.filter.heading() - wrapped(self.filter.heading() - self.mark.course);
    }

    /// The heading that leads onto the line, with `to_go` mm left; negative is backwards.
    fn aim(&self, to_go: f64) -> f64 {
        let reach = to_go.abs().clamp(120.0, 300.0).copysign(to_go);
        self.mark.course - (self.place().y / reach).clamp(-0.3, 0.3)
    }

    fn axis_of(&self, face: &ExpectedWall, mark: Mark) -> usize {
        nearer_axis(mark.course.to_degrees() + face.bearing - self.axis_deg)
    }

    fn target(&self, face: &ExpectedWall, mark: Mark, spare: bool) -> WallLandmark {
        let normal = Point::from_angle(mark.course + face.bearing.to_radians());
        let index =
            self.robot.sonar_towards(face.bearing).filter(|_| !spare).map_or(0, |(index, _)| index);
        WallLandmark {
            normal,
            at: normal.dot(mark.origin) + face.distance,
            doubt: face.doubt,
            sonar: self.robot.sonars[index],
            index,
        }
    }

    fn open(&mut self, face: &ExpectedWall, mark: Mark, spare: bool) {
        let (target, axis) = (self.target(face, mark, spare), self.axis_of(face, mark));
        self.hearing.open(&mut self.filter, target, axis);
    }

    fn listen(&mut self, face: &ExpectedWall, mark: Mark, spare: bool) {
        self.open(face, mark, spare);
        for _ in 0..8 {
            if self.hearing.heard() < Some(3) {
                self.hear();
            }
        }
        self.hearing.close(&mut self.filter);
        self.seconds += LOOK_SECONDS;
    }

    fn axis(&self, axis: usize) -> Point {
        Point::from_angle((self.axis_deg + 90.0 * axis as f64).to_radians())
    }

    fn wants(&self, axis: usize, level: u32) -> bool {
        self.hearing.misses[axis] >= level
            || (self.arriving
                && self.hearing.driven - self.hearing.checked_at[axis] > MAX_UNCHECKED)
            || self.filter.doubt().along(self.axis(axis)) > self.limits.axes[axis].powi(2)
    }

    fn spares_in_reach(&self) -> impl Iterator<Item = &'a ExpectedWall> + use<'a> {
        let cm = (self.travelled / 10.0).floor();
        self.spares.iter().filter(move |face| {
            ((face.from / 10.0).floor()..=(face.to / 10.0).floor()).contains(&cm)
        })
    }

    fn can_rescue(&self) -> bool {
        let wants = [0, 1].map(|axis| self.wants(axis, UNEASY));
        wants != [false; 2]
            && self.spares_in_reach().any(|face| wants[self.axis_of(face, self.leg)])
    }

    fn look_around(&mut self, level: u32) {
        for face in self.spares_in_reach() {
            let target = self.target(face, self.leg, true);
            let has_failed = self.hearing.failed_at.is_some_and(|at| (at - target.at).abs() < 3.0);
            let is_wanted =
                !self.hearing.ever_heard || self.wants(self.axis_of(face, self.leg), level);
            if is_wanted && !has_failed && self.is_driving() {
                self.turn_to(target.heading_near(self.filter.heading()));
                self.listen(face, self.leg, true);
            }
        }
    }

    /// Looks at the spare faces; and if the evidence then weighs `level`, again with a more open mind.
    fn rescue(&mut self, level: u32) {
        self.look_around(level.min(UNEASY));
        let doubted = self.hearing.misses.map(|misses| misses >= level);
        if doubted != [false; 2] {
            for axis in (0..2).filter(|&axis| doubted[axis]) {
                self.filter.widen(self.axis(axis), 10_000.0);
            }
            self.filter.widen_heading(0.005);
            self.hearing.failed_at = None;
            self.look_around(1);
        }
    }

    fn check_hope(&mut self) {
        let across = self.filter.doubt().along(Point::from_angle(self.mark.course).left());
        self.lost |= across > self.limits.hopeless.powi(2)
            || self.hearing.misses.iter().any(|&misses| misses >= DAMNING);
    }

    fn travel_to(&mut self, along: f64) {
        self.hearing.driven += along - std::mem::replace(&mut self.travelled, along);
    }

    /// Opens and closes the leg's faces as the robot passes them. `open` is the end of the last.
    fn pass_faces(&mut self, open: &mut f64) {
        if self.travelled > *open {
            self.hearing.close(&mut self.filter);
        }
        let passing =
            self.listens.iter().find(|face| (face.from..=face.to).contains(&self.travelled));
        if let Some(face) = passing.filter(|_| self.hearing.heard().is_none()) {
            *open = face.to;
            self.open(face, self.leg, false);
        }
    }

    /// The reading, if it shows something within the next `to_go` mm of the way.
    fn guard(&mut self, to_go: f64) -> Option<u8> {
        let guard = self.robot.guard().filter(|_| !self.body.gentle)?;
        let is_askew = (self.filter.heading() - self.mark.course).abs() > 0.1;
        let limit = (guard.range / if is_askew { 2.0 } else { 1.0 }).min(to_go + guard.reach);
        Some(self.body.ping(guard.index)).filter(|&cm| 10.0 * f64::from(cm) <= limit)
    }

    /// Whether what raised the alarm is heard from a standstill. A corner may have left the beam since.
    fn is_still_there(&mut self, cm: u8) -> bool {
        let (ahead, index) =
            (self.filter.heading(), self.robot.guard().map_or(0, |guard| guard.index));
        [0.0, 0.14, -0.14].into_iter().any(|aside| {
            self.turn_to(ahead + aside);
            (0..3).filter(|_| self.body.ping(index) <= cm + 2).count() >= 2
        })
    }

    /// Steers along the course to `end`. From `watch_from` mm on it may stop short to look about,
    /// and is then false. With none, the move is no leg of the route.
    fn follow(&mut self, end: f64, watch_from: Option<f64>) -> bool {
        let (way, speed) = ((end - self.place().x).signum(), self.robot.wheel_drive_speed());
        let (mut rolled, mut lead, mut open, mut cut_to) = (0.0, 0.0, 0.0, None::<f64>);
        let mut echo = None::<u8>;
        self.body.blocked = false;
        while self.is_driving() && !(self.body.blocked && self.robot.bumper.is_some()) {
            let left = (way * (end - self.place().x))
                .min(cut_to.map_or(f64::INFINITY, |cut| cut - rolled));
            if left < 0.5 {
                break;
            }
            let step = left.min((speed * THINK_SECONDS).max(10.0));
            self.roll([way * step * (1.0 - lead), way * step * (1.0 + lead)]);
            rolled += step;
            if cut_to.is_some() {
                continue;
            }
            let aim = self.aim(way * (end - self.place().x).abs());
            let curve = (aim - self.filter.heading()) / STEERING_MM - way * self.filter.bend();
            lead = way * (curve * self.robot.track / 2.0).clamp(-MAX_LEAD, MAX_LEAD);
            let Some(watch_from) = watch_from else { continue };
            self.travel_to(self.place().x.abs());
            self.pass_faces(&mut open);
            let before = std::mem::replace(
                &mut echo,
                if way > 0.0 { self.guard(end - self.place().x) } else { None },
            );
            self.alarm = echo.filter(|&cm| before.is_some_and(|before| before.abs_diff(cm) < 6));
            if self.alarm.is_some() || (self.travelled >= watch_from && self.can_rescue()) {
                cut_to = Some(rolled + speed * speed / (2.0 * self.robot.wheel_acceleration()));
            } else if self.travelled >= watch_from {
                self.check_hope();
            }
        }
        self.hearing.close(&mut self.filter);
        self.seconds += self.robot.drive_seconds(rolled);
        cut_to.is_none()
    }

    fn drive(&mut self, length: f64) {
        self.travelled = 0.0;
        // The robot does not leave its spot before it knows that the sonar hears.
        if !self.hearing.ever_heard && self.spares_in_reach().next().is_some() {
            self.look_around(DAMNING);
            self.lost |= !self.hearing.ever_heard;
        }
        let mut watch_from = 0.0;
        while self.is_driving() {
            if self.can_rescue() {
                // Before the first drive, nothing speaks for the belief but the hand that put it down.
                self.rescue(if self.has_driven { WORRYING } else { UNEASY });
                watch_from = self.travelled + RESCUE_SPACING;
            }
            self.check_hope();
            self.face(self.aim(length - self.place().x), 0.1);
            self.has_driven = true;
            if self.follow(length, Some(watch_from)) {
                break;
            }
            // It stops as obstructed, which in a room that is as mapped means that it is lost.
            self.lost |= self.alarm.take().is_some_and(|cm| self.is_still_there(cm));
        }
        if self.body.gentle {
            // The wheels may have spun.
            self.filter.widen(Point::from_angle(self.mark.course), 100.0);
        }
        self.travel_to(length.abs());
        self.mark.origin = self.mark.origin + Point::from_angle(self.mark.course) * length;
    }

    fn square(&mut self, gap: f64, doubt: f64) {
        let way = self.robot.bar.map_or(1.0, |bar| bar.way());
        let normal = Point::from_angle(self.mark.course) * way;
        self.filter.approach_wall(doubt);
        self.hearing.known = None;
        let creep = 3.5 * (self.filter.doubt().along(normal) + doubt * doubt).sqrt() + 15.0;
        if gap - creep - way * self.place().x > 40.0 {
            self.follow(way * (gap - creep), None);
        }
        let (expected, farthest) = (way * gap - self.place().x, way * (creep + PUSH_MM));
        self.body.pressing = true;
        let met = self.body.press(expected + farthest).filter(|_| self.robot.bumper.is_some());
        let crept = met.map_or(expected + farthest, |mm| mm + way * PUSH_MM);
        self.seconds += crept.abs() / self.robot.creep_speed() + 0.2;
        self.lost |= met.is_none() && self.robot.bar_has_switch() && !self.body.touched;
        let counted = met.unwrap_or(expected);
        self.filter.predict(counted, 0.0, counted.abs());
        let late = met.map(|_| way * self.place().x - gap);
        self.lost |= !self.filter.square(normal, late, self.mark.course);
        self.hearing.checked_at[nearer_axis(self.mark.course.to_degrees() - self.axis_deg)] =
            self.hearing.driven;
        self.follow(0.0, None);
        self.body.pressing = false;
    }

    fn arrive(&mut self, within: f64) {
        self.arriving = true;
        self.rescue(1);
        self.arriving = false;
        self.lost |= self.hearing.misses != [0; 2];
        self.check_hope();
        let off = self
            .mark
            .origin
            .seen_from(self.filter.position(), Point::from_angle(self.filter.heading()));
        if off.length() > within && self.is_driving() {
            self.turn_to(self.filter.heading() + (off * off.x.signum()).angle());
            self.roll([off.length().copysign(off.x); 2]);
            self.seconds += self.robot.drive_seconds(off.length());
        }
        self.face(self.mark.course, 0.04);
    }
}
