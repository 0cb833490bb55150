//! A robot's body as the simulator moves it: in long steps, with no motors and no forces.

use crate::control::Hardware;
use crate::geometry::Point;
use crate::geometry::Pose;
use crate::robot::Robot;
use crate::world::{
    Acoustics, BAR_TRAVEL_MM, BarSkew, Footprint, Gap, Part, Random, Rolling, Sensor, TrueWorld,
};

/// The acceleration, in mm/s², that gives as much slip as a servo's starts, stops and jitter.
const USUAL_ACCELERATION: f64 = 300.0;
/// Beside a wall, steps are this short, so that no part passes through it.
const CLOSE_STEP_MM: f64 = 2.0;
/// A bar that meets a wall more askew than this does not come square.
const MAX_ASKEW_DEG: f64 = 20.0;
/// How far it slides along a wall as it comes square, as a standard deviation.
const SLIDE_MM: f64 = 2.0;
/// A robot that stands against something on purpose has this far to get clear of it.
pub(super) const GRACE_MM: f64 = 30.0;

/// The track keeps a place each so many mm.
const TRACK_SPACING_MM: f64 = 50.0;

/// Wheels on a floor.
pub(super) struct Wheels {
    /// The true diameters of the left and the right one over the stated ones.
    pub scales: [f64; 2],
    pub rolling: Rolling,
}

impl Wheels {
    /// The pose after the profile's wheels would have rolled `mm`.
    pub fn roll(&mut self, pose: Pose, mm: [f64; 2]) -> Pose {
        let rolled = [mm[0] * self.scales[0], mm[1] * self.scales[1]];
        self.rolling.motion(rolled, [USUAL_ACCELERATION; 2], pose).applied_to(pose)
    }
}

pub(super) struct SimulatedRobot<'a> {
    world: &'a TrueWorld,
    footprint: Footprint,
    wheels: Wheels,
    sensors: Vec<Sensor>,
    skew: BarSkew,
    random: Random,
    /// How far it can go before it might touch anything.
    slack: f64,
    pub pose: Pose,
    /// While set, the bar may touch.
    pressing: bool,
    /// While set, any part may touch, and is then `blocked`.
    gentle: bool,
    blocked: bool,
    /// How far it may go before a touch counts.
    pub grace: f64,
    touched: bool,
    /// The true places passed.
    pub track: Vec<Point>,
}

impl<'a> SimulatedRobot<'a> {
    pub fn new(
        world: &'a TrueWorld,
        robot: &Robot,
        wheels: Wheels,
        acoustics: Acoustics,
        pose: Pose,
        seed: u64,
    ) -> Self {
        Self {
            world,
            footprint: Footprint { radius: robot.radius, bar: robot.bar },
            wheels,
            sensors: robot
                .sonars
                .iter()
                .map(|&sonar| Sensor::new(sonar, acoustics, seed))
                .collect(),
            skew: BarSkew::new(seed),
            random: Random::new(seed, "slide"),
            slack: 0.0,
            pose,
            pressing: false,
            gentle: false,
            blocked: false,
            grace: 0.0,
            touched: false,
            track: vec![pose.position()],
        }
    }

    /// Rolls the wheels, and stops at the first touch.
    fn advance(&mut self, [left, right]: [f64; 2]) {
        let far = left.abs().max(right.abs());
        if self.slack <= far {
            self.slack = self.world.wall_distance(self.pose.position()) - self.footprint.reach();
        }
        let steps = if self.slack > far { 1.0 } else { (far / CLOSE_STEP_MM).ceil().max(1.0) };
        for _ in 0..steps as usize {
            if self.touched {
                return;
            }
            let (before, gap_before) = (self.pose, self.gentle.then(|| self.least_gap()));
            self.pose = self.wheels.roll(self.pose, [left / steps, right / steps]);
            let moved = before.position().distance(self.pose.position());
            self.slack -= moved;
            self.grace = if self.gentle { GRACE_MM } else { self.grace - moved };
            let is_straight = left * right > 0.0;
            if gap_before.is_some_and(|gap| is_straight && self.least_gap() < gap.min(0.0)) {
                (self.pose, self.blocked) = (before, true);
            } else if self.slack <= 0.0 && self.grace <= 0.0 {
                self.touched = self.least_gap() <= 0.0;
            }
        }
    }

    /// Of the parts that may not touch.
    fn least_gap(&self) -> f64 {
        let gaps =
            self.gaps().into_iter().filter(|gap| !(self.pressing && gap.part == Part::Bumper));
        gaps.map(|gap| gap.clearance()).fold(f64::INFINITY, f64::min)
    }

    fn gaps(&self) -> Vec<Gap> {
        self.footprint.gaps_in(self.world, self.pose, &self.skew, 1.0)
    }

    fn flatten(&mut self, gap: &Gap) {
        let Some(bar) = self.footprint.bar else { return };
        let askew = (gap.towards * bar.way()).angle().to_degrees();
        let normal = gap.towards.rotated(self.pose.facing());
        let to_wall = gap.at.dot(gap.towards) + gap.mm;
        let shift =
            Point::new(to_wall - (bar.ahead.abs() - BAR_TRAVEL_MM), self.random.normal(SLIDE_MM));
        let at = self.pose.position() + shift.rotated(normal);
        self.pose = Pose::new(at.x, at.y, self.pose.heading + askew - self.skew.degrees());
        self.skew.release();
        self.touched |= askew.abs() > MAX_ASKEW_DEG;
    }
}

impl Hardware for SimulatedRobot<'_> {
    fn roll(&mut self, mm: [f64; 2]) {
        self.advance(mm);
        let (at, last) = (self.pose.position(), self.track[self.track.len() - 1]);
        if self.touched || last.distance(at) > TRACK_SPACING_MM {
            self.track.push(at);
        }
    }

    fn ping(&mut self, sonar: usize) -> u8 {
        self.sensors[sonar].measure(self.world, self.pose)
    }

    fn press(&mut self, mm: f64) -> Option<f64> {
        self.pressing = true;
        let step = CLOSE_STEP_MM.copysign(mm);
        for steps in 1..=(mm / step) as u32 {
            self.advance([step; 2]);
            if self.touched {
                return None;
            }
            let gaps = if self.slack <= 0.0 { self.gaps() } else { Vec::new() };
            if let Some(gap) =
                gaps.iter().find(|gap| gap.part == Part::Bumper && gap.clearance() <= 0.0)
            {
                self.flatten(gap);
                return Some(step * f64::from(steps));
            }
        }
        None
    }

    fn leave_wall(&mut self) {
        self.pressing = false;
    }

    fn allow_touch(&mut self, allowed: bool) {
        self.gentle = allowed;
    }

    fn take_blocked(&mut self) -> bool {
        std::mem::take(&mut self.blocked)
    }

    fn has_collided(&self) -> bool {
        self.touched
    }
}
