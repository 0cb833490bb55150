//! One step of a robot that is against a wall: stalling, wheelspin and squaring up.
//!
//! The body, the two motors, the tyres and the walls exchange impulses until nothing enters a wall
//! and no friction exceeds its limit (projected Gauss-Seidel). Units are kg, mm and seconds.

use crate::geometry::Point;
use crate::world::{Gap, Motion};

const MASS_KG: f64 = 0.75;
const GYRATION_RADIUS_MM: f64 = 60.0;
/// The weight on each driven wheel. The caster takes a fifth of the whole.
const WHEEL_LOAD: f64 = 0.4 * MASS_KG * GRAVITY_MM_PER_S2;
const GRAVITY_MM_PER_S2: f64 = 9810.0;
/// Coefficient of friction of plastic on a wall.
const WALL_FRICTION: f64 = 0.3;
/// The speed at which a wall expels something that overlaps it.
const EXPEL_SPEED: f64 = 10.0;
const SWEEPS: usize = 60;

/// The body's speeds ahead, to the left and round, then those of the left and right treads.
type Speeds = [f64; 5];

pub(super) struct Tyres {
    pub track_mm: f64,
    pub grip: f64,
    /// A motor's inertia, as a mass at the tread.
    pub motor_kg: f64,
    /// How far the motors would roll each tread in this step, if nothing held them back.
    pub rolled: [f64; 2],
}

pub(super) struct Skid {
    pub motion: Motion,
    /// How much less far each tread rolls.
    pub held_back: [f64; 2],
    /// Both tyres hold the floor.
    pub gripping: bool,
}

struct System {
    speeds: Speeds,
    inverse_masses: Speeds,
}

impl System {
    fn speed(&self, row: &Speeds) -> f64 {
        row.iter().zip(self.speeds).map(|(a, b)| a * b).sum()
    }

    /// How much a unit impulse along `row` changes the speed along it.
    fn response(&self, row: &Speeds) -> f64 {
        let terms = row.iter().zip(self.inverse_masses);
        terms.map(|(a, inverse)| a * a * inverse).sum()
    }

    /// Changes the impulse along `row` from `applied` to `wanted`.
    fn apply(&mut self, row: &Speeds, applied: &mut f64, wanted: f64) {
        for ((speed, a), inverse) in self.speeds.iter_mut().zip(row).zip(self.inverse_masses) {
            *speed += a * inverse * (wanted - *applied);
        }
        *applied = wanted;
    }

    /// Returns whether the tyre holds.
    fn rub_tyre(&mut self, rows: &[Speeds; 2], impulse: &mut Point, limit: f64) -> bool {
        // One response for both directions makes the friction oppose the sliding exactly.
        let response = self.response(&rows[0]).max(self.response(&rows[1]));
        let sliding = Point::new(self.speed(&rows[0]), self.speed(&rows[1]));
        let needed = *impulse - sliding * (1.0 / response);
        let wanted = needed * (limit / needed.length().max(limit));
        self.apply(&rows[0], &mut impulse.x, wanted.x);
        self.apply(&rows[1], &mut impulse.y, wanted.y);
        needed.length() <= limit
    }

    fn press_wall(&mut self, gap: &Gap, impulse: &mut Point, seconds: f64) {
        // A wall that passes through the very core of a part pushes it no way.
        if gap.towards == Point::default() {
            return;
        }
        let away = row(gap.at, gap.towards * -1.0);
        let allowed = (gap.mm / seconds).max(-EXPEL_SPEED);
        let push = (impulse.x - (self.speed(&away) + allowed) / self.response(&away)).max(0.0);
        self.apply(&away, &mut impulse.x, push);
        let along = row(gap.at, gap.towards.left());
        let needed = impulse.y - self.speed(&along) / self.response(&along);
        let limit = WALL_FRICTION * push;
        self.apply(&along, &mut impulse.y, needed.clamp(-limit, limit));
    }
}

/// Picks out the speed of the body's point `at` along `direction`.
fn row(at: Point, direction: Point) -> Speeds {
    [direction.x, direction.y, at.cross(direction), 0.0, 0.0]
}

/// `coasting` is the body's motion in the step before.
pub(super) fn solve(coasting: Motion, tyres: &Tyres, gaps: &[Gap], seconds: f64) -> Skid {
    let Motion { shift, turn } = coasting;
    let inertia = MASS_KG * GYRATION_RADIUS_MM.powi(2);
    let mut system = System {
        speeds: [shift.x, shift.y, turn, tyres.rolled[0], tyres.rolled[1]].map(|d| d / seconds),
        inverse_masses: [MASS_KG, MASS_KG, inertia, tyres.motor_kg, tyres.motor_kg].map(f64::recip),
    };
    let tyre_rows = [(0, 0.5), (1, -0.5)].map(|(side, across)| {
        let at = Point::new(0.0, across * tyres.track_mm);
        let mut ahead = row(at, Point::new(1.0, 0.0));
        ahead[3 + side] = -1.0;
        [ahead, row(at, Point::new(0.0, 1.0))]
    });
    let mut tyre_impulses = [Point::default(); 2];
    let mut wall_impulses = vec![Point::default(); gaps.len()];
    let mut gripping = true;
    for _ in 0..SWEEPS {
        gripping = true;
        for (rows, impulse) in tyre_rows.iter().zip(&mut tyre_impulses) {
            gripping &= system.rub_tyre(rows, impulse, tyres.grip * WHEEL_LOAD * seconds);
        }
        for (gap, impulse) in gaps.iter().zip(&mut wall_impulses) {
            system.press_wall(gap, impulse, seconds);
        }
    }
    let [ahead, aside, turn, left, right] = system.speeds.map(|speed| speed * seconds);
    Skid {
        motion: Motion { shift: Point::new(ahead, aside), turn },
        held_back: [tyres.rolled[0] - left, tyres.rolled[1] - right],
        gripping,
    }
}
