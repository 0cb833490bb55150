//! How the simulated world truly is, which need not be what the profile and the map say.

use crate::geometry::{Point, Polygon, legs};
use crate::map::FreeSpace;
use crate::robot::RobotErrors;
use crate::world::{Acoustics, Clutter, Random, Things};

/// Whoever plans a path this near to a wall has seen that no skirting is there.
const SEEN_CLEAR_MM: f64 = 5.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Conditions {
    pub errors: RobotErrors,
    /// The percentage by which one wheel, either, is larger than the other.
    pub wheel_mismatch: f64,
    pub acoustics: Acoustics,
    /// The true room's size over the map's, about the map's origin.
    pub room_scale: f64,
}

impl Conditions {
    pub fn of(errors: RobotErrors) -> Self {
        Self { errors, wheel_mismatch: 0.0, acoustics: Acoustics::real(), room_scale: 1.0 }
    }

    /// A home has clutter and a rug, and the robot in it a caster that swings.
    pub fn is_home(&self) -> bool {
        self.errors.clutter > 0.0
    }

    /// The true diameters of the left and the right wheel over the stated ones.
    pub fn wheel_scales(&self, seed: u64) -> [f64; 2] {
        let mut random = Random::new(seed, "wheels");
        let mut scales = [(); 2].map(|()| 1.0 + random.normal(self.errors.wheel_error / 100.0));
        scales[usize::from(random.chance(0.5))] *= 1.0 + self.wheel_mismatch / 100.0;
        scales
    }

    /// What the map lacks, clear of the `path` of a body of `radius`. The unit of `space` is `mm`
    /// long, and the path is in millimetres on the map.
    pub fn things(
        &self,
        space: &FreeSpace,
        mm: f64,
        path: &[Point],
        radius: f64,
        seed: u64,
    ) -> Things {
        if !self.is_home() {
            return Things::default();
        }
        let path: Vec<Point> = path.iter().map(|&at| at * self.room_scale).collect();
        let clutter = Clutter::new(space, mm, &path);
        let mut things = clutter.things(self.errors.clutter, seed);
        let is_passed_closely = |thing: &Polygon| {
            thing.edges().any(|edge| {
                let near = edge.bounds().padded(radius + SEEN_CLEAR_MM);
                legs(&path).any(|leg| {
                    near.overlaps(leg.bounds()) && leg.distance(edge) < radius + SEEN_CLEAR_MM
                })
            })
        };
        things.obstacles.retain(|thing| !is_passed_closely(thing));
        things.rugs.extend(clutter.rug(seed));
        things
    }
}
