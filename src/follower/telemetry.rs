//! What the navigator sends beside its reports: every sonar reading, and its estimate.

use super::messages::message;
use super::route_file::{RouteFile, motor_step};
use crate::constants::protocol::{ESTIMATE_BOX, NO_ECHO, READINGS_BOX, READINGS_PER_MESSAGE};
use crate::geometry::{Point, Pose, shortest_turn};
use crate::localization::PoseEstimate;
use crate::nxt::telegram::{self, Request, status};
use crate::nxt::{Brick, Fault};

/// The estimate is fetched with every so many messages of readings, which a slow link still carries.
const MESSAGES_PER_ESTIMATE: i32 = 2;

/// A timed measurement from the brick.
///
/// `seconds` are by the brick's clock, from the start of the route. `counts` are the degrees that
/// the left and the right motor have turned since then. Lengths are in millimetres.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields that all share are described above")]
pub enum Telemetry {
    /// From every report.
    #[non_exhaustive]
    Wheels { seconds: f64, counts: [i32; 2] },
    /// One reading of a sonar, on a route with fixes.
    #[non_exhaustive]
    Reading {
        seconds: f64,
        counts: [i32; 2],
        /// The robot's last estimate, moved by what the wheels have counted since.
        pose: Pose,
        /// The sonar's port.
        port: u8,
        /// None for no echo.
        range: Option<f64>,
    },
    /// What the brick's filter believes, on a route with fixes.
    #[non_exhaustive]
    Estimate { seconds: f64, counts: [i32; 2], estimate: PoseEstimate },
    /// The link was too slow or down, and about so many readings were lost.
    #[non_exhaustive]
    Gap { readings: usize },
}

impl Telemetry {
    /// The same, for a route that starts at `origin`.
    pub(crate) fn in_frame_of(mut self, origin: Pose) -> Self {
        match &mut self {
            Self::Reading { pose, .. } => *pose = origin.compose(*pose),
            Self::Estimate { estimate, .. } => *estimate = estimate.in_frame_of(origin),
            Self::Wheels { .. } | Self::Gap { .. } => {}
        }
        self
    }
}

/// The telemetry of one route so far.
pub(super) struct Receiver<'a> {
    route: &'a RouteFile,
    /// The newest estimate, and the wheel counts that it is of.
    pub estimate: PoseEstimate,
    counts: [i32; 2],
    /// The number of the last message of readings.
    sequence: Option<i32>,
    /// Where the newest echo seems to come from, until that is taken.
    pub echo: Option<Point>,
}

fn words(payload: &[u8]) -> Vec<i32> {
    message(payload).unwrap_or_default().chunks_exact(4).map(telegram::word).collect()
}

fn seconds(ms: i32) -> f64 {
    f64::from(ms) / 1000.0
}

impl<'a> Receiver<'a> {
    pub fn new(route: &'a RouteFile) -> Self {
        let estimate = PoseEstimate::at_start_of(&route.script, &route.robot);
        Self { route, estimate, counts: [0; 2], sequence: None, echo: None }
    }

    /// Passes on one message of readings. False if none was waiting.
    pub fn fetch_readings(
        &mut self,
        brick: &mut Brick,
        pass_on: &mut dyn FnMut(Telemetry),
    ) -> Result<bool, Fault> {
        let absent = [status::EMPTY_MAILBOX, status::NO_PROGRAM];
        let Some(payload) = brick.ask_unless(&Request::take(READINGS_BOX), &absent)? else {
            return Ok(false);
        };
        let words = words(&payload);
        let [sequence, ref readings @ .., check] = words[..] else { return Ok(true) };
        if readings.iter().copied().fold(sequence, i32::wrapping_add) != check {
            return Ok(true);
        }
        if let Some(missed @ 1..) = self.sequence.replace(sequence).map(|last| sequence - last - 1)
        {
            pass_on(Telemetry::Gap { readings: missed as usize * READINGS_PER_MESSAGE });
        }
        for reading in readings.chunks_exact(4) {
            self.take_reading(reading[0], [reading[1], reading[2]], reading[3], pass_on);
        }
        if sequence % MESSAGES_PER_ESTIMATE == 0
            && let Some(payload) = brick.ask_unless(&Request::peek(ESTIMATE_BOX), &absent)?
        {
            self.take_estimate(&payload, pass_on);
        }
        Ok(true)
    }

    /// Once the robot rests, the estimate is read twice, since no checksum guards it.
    pub fn fetch_last_estimate(
        &mut self,
        brick: &mut Brick,
        pass_on: &mut dyn FnMut(Telemetry),
    ) -> Result<(), Fault> {
        let payload = brick.ask_surely(&Request::peek(ESTIMATE_BOX))?;
        self.take_estimate(&payload, pass_on);
        Ok(())
    }

    /// `echo` is 256 times the port plus the cm, or 0 for a round with no reading.
    fn take_reading(
        &mut self,
        ms: i32,
        counts: [i32; 2],
        echo: i32,
        pass_on: &mut dyn FnMut(Telemetry),
    ) {
        let robot = &self.route.robot;
        let Some(sonar) = robot.sonars.iter().find(|sonar| i32::from(sonar.port) == echo / 256)
        else {
            return;
        };
        let cm = echo as u8;
        let range = (cm != 0 && cm != NO_ECHO).then(|| 10.0 * f64::from(cm));
        let steps = motor_step(robot);
        let [left, right] = [0, 1]
            .map(|side| f64::from(counts[side].wrapping_sub(self.counts[side])) * steps[side]);
        let pose = self.estimate.pose().rolled(left, right, robot.track);
        if let Some(range) = range {
            let face = sonar.pose_on(pose);
            self.echo = Some(face.position() + face.facing() * range);
        }
        pass_on(Telemetry::Reading { seconds: seconds(ms), counts, pose, port: sonar.port, range });
    }

    fn take_estimate(&mut self, payload: &[u8], pass_on: &mut dyn FnMut(Telemetry)) {
        let words = words(payload);
        let Some((&[route, ms, left, right], floats)) = words.split_first_chunk() else { return };
        let floats: Vec<f64> =
            floats.iter().map(|&word| f32::from_bits(word as u32).into()).collect();
        let [x, y, heading, xx, xy, xh, yy, yh, hh] = floats[..] else { return };
        let pose = Pose::new(x, y, shortest_turn(heading.to_degrees()));
        if let Ok(estimate) = PoseEstimate::new(pose, [[xx, xy, xh], [xy, yy, yh], [xh, yh, hh]])
            && route == self.route.checksum()
        {
            (self.estimate, self.counts) = (estimate, [left, right]);
            pass_on(Telemetry::Estimate { seconds: seconds(ms), counts: self.counts, estimate });
        }
    }
}
