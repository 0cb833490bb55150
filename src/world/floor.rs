//! How rolling wheels move the robot on each kind of floor.
//!
//! Errors are drawn by distance and not by time, so a seed gives nearly the same run however the
//! commands are timed.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::Random;
use super::caster::Caster;
use super::rugs::Rugs;
use crate::geometry::{Point, Polygon, Pose};
use crate::robot::RobotErrors;

/// A wheel's slip is constant over this distance.
const PATCH_MM: f64 = 10.0;
/// Slip is twice as large at this acceleration, in mm/s².
const HARD_ACCELERATION: f64 = 2000.0;
/// A rug's pile resists turning, as if the track were wider by this share. An estimate.
const RUG_WIDENS_TRACK: f64 = 0.02;
/// A long move is cut into steps of this length at a rug's edge, and while the caster swings.
const EDGE_STEP_MM: f64 = 2.0;
const SWING_STEP_MM: f64 = 15.0;

/// Every error is one standard deviation.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Surface {
    /// Of each wheel's travel over a metre at steady speed; it grows with the root of the distance.
    pub slip_mm: f64,
    /// Of the effective track, in mm: once for the whole run, and again each quarter turn.
    pub track_error: f64,
    /// The pile carries the robot one way, by this share of the distance that the wheels roll.
    pub drift: f64,
}

/// A small movement in the robot's frame: mm ahead (x) and to the left (y), and radians.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Motion {
    pub shift: Point,
    pub turn: f64,
}

impl Surface {
    pub fn of(errors: RobotErrors) -> Self {
        Self {
            slip_mm: 10.0 * errors.slip,
            track_error: errors.track_error,
            drift: errors.drift / 100.0,
        }
    }

    #[cfg(feature = "cli")]
    pub fn times(self, factor: f64) -> Self {
        Self {
            slip_mm: self.slip_mm * factor,
            track_error: self.track_error * factor,
            drift: self.drift * factor,
        }
    }
}

impl Motion {
    /// The motion that, applied to `start`, gives `end`.
    fn between(start: Pose, end: Pose) -> Self {
        let turn = (end.heading - start.heading).to_radians();
        let midway = Point::from_angle(start.heading.to_radians() + turn / 2.0);
        Self { shift: end.position().seen_from(start.position(), midway), turn }
    }

    /// The heading is not wrapped. This shares no code with the odometry, which it is to judge.
    pub fn applied_to(self, pose: Pose) -> Pose {
        let midway = Point::from_angle(pose.heading.to_radians() + self.turn / 2.0);
        let at = pose.position() + self.shift.rotated(midway);
        Pose::new(at.x, at.y, pose.heading + self.turn.to_degrees())
    }
}

/// A normal deviate that is drawn afresh after every `length` of travel.
struct Patches {
    length: f64,
    left: f64,
    value: f64,
    random: Random,
}

impl Patches {
    fn new(length: f64, random: Random) -> Self {
        Self { length, left: 0.0, value: 0.0, random }
    }

    /// Its mean over the next stretch.
    fn mean(&mut self, travel: f64) -> f64 {
        let (travel, before) = (travel.abs(), self.left * self.value);
        if travel <= self.left {
            self.left -= travel;
            return self.value;
        }
        let beyond = travel - self.left;
        let (whole, part) = ((beyond / self.length).floor(), beyond % self.length);
        (self.left, self.value) = (self.length - part, self.random.normal(1.0));
        (before + self.random.normal(self.length * whole.sqrt()) + part * self.value) / travel
    }
}

pub(crate) struct Rolling {
    surface: Surface,
    track: f64,
    pile: Point,
    slips: [Patches; 2],
    scrub: Patches,
    caster: Option<Caster>,
    rugs: Option<Rugs>,
    seed: u64,
}

impl Rolling {
    pub fn new(surface: Surface, track: f64, seed: u64) -> Self {
        let mut random = Random::new(seed, "floor");
        Self {
            surface,
            track: (track + random.normal(surface.track_error)).max(track / 2.0),
            pile: Point::from_angle(random.between(0.0, TAU)),
            slips: ["left", "right"].map(|side| Patches::new(PATCH_MM, Random::new(seed, side))),
            scrub: Patches::new(FRAC_PI_2, random),
            caster: None,
            rugs: None,
            seed,
        }
    }

    /// With a swivelling third wheel, which kicks the heading after a turn or a reversal.
    pub fn with_caster(self) -> Self {
        Self { caster: Some(Caster::new(self.seed)), ..self }
    }

    /// With rugs on the floor, in the frame of the poses that [`Self::motion`] is given.
    pub fn with_rugs(self, rugs: &[Polygon], wheel_diameter: f64) -> Self {
        let laid = || Rugs::new(rugs.to_vec(), wheel_diameter / 2.0, self.seed);
        Self { rugs: (!rugs.is_empty()).then(laid), ..self }
    }

    /// The robot has been picked up.
    pub fn lift(&mut self) {
        if let Some(rugs) = &mut self.rugs {
            rugs.lift();
        }
    }

    /// What results when the left and the right tyre roll this far, at these accelerations.
    pub fn motion(&mut self, rolled: [f64; 2], accelerations: [f64; 2], start: Pose) -> Motion {
        let travel = rolled[0].abs().max(rolled[1].abs());
        let (mut pose, mut share_left) = (start, 1.0);
        while travel > 0.0 && share_left > 0.0 {
            let (on_rug, max_step) = self.survey(pose, rolled);
            let share = (max_step / travel).min(share_left);
            let motion = self.step(rolled.map(|mm| mm * share), accelerations, pose, on_rug);
            if share == 1.0 {
                return motion;
            }
            pose = motion.applied_to(pose);
            share_left -= share;
        }
        Motion::between(start, pose)
    }

    /// Which wheels are on a rug, and how long the next step may be.
    fn survey(&mut self, pose: Pose, rolled: [f64; 2]) -> ([bool; 2], f64) {
        let swings = |caster: &Caster| caster.would_swing(rolled[0] + rolled[1]);
        let max_step =
            if self.caster.as_ref().is_some_and(swings) { SWING_STEP_MM } else { f64::INFINITY };
        let Some(rugs) = &mut self.rugs else { return ([false; 2], max_step) };
        let half_axle = pose.facing().left() * (self.track / 2.0);
        let (on_rug, steady_mm) =
            rugs.locate([pose.position() + half_axle, pose.position() - half_axle]);
        (on_rug, max_step.min(steady_mm.max(EDGE_STEP_MM)))
    }

    fn step(
        &mut self,
        rolled: [f64; 2],
        accelerations: [f64; 2],
        pose: Pose,
        on_rug: [bool; 2],
    ) -> Motion {
        let rolled = self.rugs.as_mut().map_or(rolled, |rugs| rugs.after_losses(rolled));
        let under =
            on_rug.map(|on| if on { Surface::of(RobotErrors::CARPET) } else { self.surface });
        let [left, right] = [0, 1].map(|side| {
            let steady = under[side].slip_mm / (1000.0 * PATCH_MM).sqrt();
            let deviation = steady * (1.0 + accelerations[side].abs() / HARD_ACCELERATION);
            rolled[side] * (1.0 + deviation * self.slips[side].mean(rolled[side]))
        });
        let track_error = f64::midpoint(under[0].track_error, under[1].track_error);
        let scrub = track_error * self.scrub.mean((rolled[1] - rolled[0]) / self.track);
        let share_on_rug = f64::midpoint(on_rug[0].into(), on_rug[1].into());
        let track = (self.track + scrub).max(self.track / 2.0);
        let mut turn = (right - left) / (track * (1.0 + RUG_WIDENS_TRACK * share_on_rug));
        let mut shift = Point::new((left + right) / 2.0, 0.0);
        let drift = f64::midpoint(under[0].drift, under[1].drift);
        if drift > 0.0 {
            let carried = self.pile * (drift * (rolled[0].abs() + rolled[1].abs()) / 2.0);
            shift =
                shift + carried.rotated(Point::from_angle(-pose.heading.to_radians() - turn / 2.0));
        }
        if let Some(caster) = &mut self.caster {
            turn += caster.kick(shift, turn);
        }
        Motion { shift, turn }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The simulator takes long steps and the emulator tiny ones.
    #[test]
    fn a_metre_slips_as_stated_in_steps_of_any_length() {
        let surface = Surface { slip_mm: 0.8, ..Surface::default() };
        for steps in [1, 7, 60, 900] {
            let slip = |seed: u64| {
                let mut rolling = Rolling::new(surface, 112.0, seed);
                let step =
                    |_| rolling.motion([1000.0 / f64::from(steps); 2], [0.0; 2], Pose::default());
                112.0 * (0..steps).map(step).map(|motion| motion.turn).sum::<f64>()
            };
            let of_one_wheel =
                ((0..1000).map(|seed| slip(seed).powi(2)).sum::<f64>() / 2000.0).sqrt();
            assert!((of_one_wheel - 0.8).abs() < 0.06, "{steps}: {of_one_wheel}");
        }
    }

    /// The pose after each move in turn, made in this many steps.
    fn after(mut rolling: Rolling, moves: &[[f64; 2]], steps: u32) -> Pose {
        let mut pose = Pose::default();
        for rolled in moves {
            for _ in 0..steps {
                let step = rolled.map(|mm| mm / f64::from(steps));
                pose = rolling.motion(step, [0.0; 2], pose).applied_to(pose);
            }
        }
        pose
    }

    fn mean(of_seed: impl Fn(u64) -> f64) -> f64 {
        (0..200).map(of_seed).sum::<f64>() / 200.0
    }

    #[test]
    fn the_caster_kicks_after_a_turn_and_a_reversal_in_steps_of_any_length() {
        let (ahead, back, quarter) = ([300.0; 2], [-300.0; 2], [-88.0, 88.0]);
        for steps in [1, 4, 300] {
            let kick = |seed: u64, moves: &[[f64; 2]]| {
                let rolling = || Rolling::new(Surface::default(), 112.0, seed).with_caster();
                let before = after(rolling(), &moves[..moves.len() - 1], steps);
                after(rolling(), moves, steps).heading - before.heading
            };
            assert!(mean(|seed| kick(seed, &[ahead, ahead]).abs()) < 0.03);
            // The caster ends a turn 100° out of line, and a quarter swing kicks by 1°.
            assert!((mean(|seed| kick(seed, &[ahead, quarter, ahead])) - 1.1).abs() < 0.1);
            assert!((mean(|seed| kick(seed, &[ahead, back]).abs()) - 2.0).abs() < 0.15);
            assert!(mean(|seed| kick(seed, &[ahead, back])).abs() < 0.5);
        }
    }

    #[test]
    fn a_rug_turns_the_robot_at_its_edge_and_shortens_turns_in_steps_of_any_length() {
        let on_rug = |x: [f64; 2], y: [f64; 2], seed: u64| {
            let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(i, j)| Point::new(x[i], y[j]));
            let rug = Polygon::new(corners.to_vec(), Vec::new());
            Rolling::new(Surface::default(), 112.0, seed).with_rugs(&[rug], 56.0)
        };
        for steps in [1, 5, 300] {
            let under_left = |seed| on_rug([100.0, 900.0], [0.0, 500.0], seed);
            let veer = mean(|seed| after(under_left(seed), &[[150.0; 2]], steps).heading);
            assert!((veer - 1.1).abs() < 0.2, "{steps}: {veer}");
            let sill = |seed| on_rug([100.0, 120.0], [-500.0, 500.0], seed);
            let lost = mean(|seed| 150.0 - after(sill(seed), &[[150.0; 2]], steps).x);
            assert!((lost - 4.2).abs() < 0.5, "{steps}: {lost}");
            let under_both = |seed| on_rug([-500.0, 500.0], [-500.0, 500.0], seed);
            let turned = mean(|seed| after(under_both(seed), &[[-88.0, 88.0]], steps).heading);
            assert!((turned - 88.3).abs() < 0.2, "{steps}: {turned}");
        }
    }
}
