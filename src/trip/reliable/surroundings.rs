//! The room as the robot's sensors and body meet it. Lengths are in millimetres.

use crate::geometry::{Point, Segment};
use crate::localization::{PoseEstimate, PositionCovariance, beam, clutter_odds};
use crate::map::{Material, WallIndex};
use crate::robot::Robot;

/// How far a wall and a piece of furniture are taken to be from their places on the map, at least.
const WALL_SIGMA_MM: f64 = 10.0;
const FURNITURE_SIGMA_MM: f64 = 20.0;
const MAX_SIGMA_MM: f64 = 60.0;
/// How much flat wall the bar needs beyond each of its ends.
pub(super) const PUSH_LEEWAY_MM: f64 = 100.0;
/// How far steering lags behind the belief.
const STEERING_SIGMA_MM: f64 = 6.0;

/// A wall more standard deviations away is touched less than once in ten million.
const HORIZON_SIGMAS: f64 = 5.5;

/// What a home's walls are taken to stand out from the map's. Tuned in simulated homes.
const SKIRTING_MM: f64 = 30.0;

pub(super) struct Surroundings<'a> {
    pub walls: WallIndex,
    pub robot: &'a Robot,
    pub start: PoseEstimate,
    /// Degrees from +x to the way that most walls run.
    pub axis_deg: f64,
    /// The variance that counts against every gap, beside the robot's own.
    gap_variance: f64,
}

/// The nearest wall on one side of a piece of the way.
#[derive(Debug, Clone, Copy)]
pub(super) struct NearbyWall {
    towards: Point,
    gap: f64,
}

/// To the left, to the right and ahead.
pub(super) type NearbyWalls = [Option<NearbyWall>; 3];

/// The chance that a standard normal deviate exceeds `z`, to 0.3% (Börjesson and Sundberg).
fn tail(z: f64) -> f64 {
    if z < 0.0 {
        // Rising on for ever, so that a way out of an overlap is downhill.
        return 0.5 - 0.4 * z;
    }
    (-z * z / 2.0).exp()
        / (std::f64::consts::TAU.sqrt() * (0.661 * z + 0.339 * (z * z + 5.51).sqrt()))
}

impl<'a> Surroundings<'a> {
    pub fn new(walls: WallIndex, robot: &'a Robot, start: PoseEstimate) -> Self {
        let quadrupled = walls.walls().map(|wall| wall.face).fold(Point::default(), |sum, face| {
            sum + Point::from_angle(4.0 * (face.to - face.from).angle()) * face.length()
        });
        let of_map = robot.errors.map_error;
        let gap_variance = match robot.can_fix_position() {
            true => of_map.max(FURNITURE_SIGMA_MM).powi(2) + STEERING_SIGMA_MM.powi(2),
            false => of_map.powi(2) + 1.0,
        };
        Self { walls, robot, start, axis_deg: quadrupled.angle().to_degrees() / 4.0, gap_variance }
    }

    pub fn axes(&self) -> [Point; 2] {
        let first = Point::from_angle(self.axis_deg.to_radians());
        [first, first.left()]
    }

    /// The standard deviation of the place of the wall at `point`; none if no fix may rely on it.
    pub fn sigma_at(&self, point: Point) -> Option<f64> {
        match self.walls.material(point) {
            Material::Masonry => Some(WALL_SIGMA_MM),
            Material::Furniture => {
                Some(self.robot.errors.map_error.clamp(FURNITURE_SIGMA_MM, MAX_SIGMA_MM).round())
            }
            Material::Movable | Material::Soft => None,
        }
    }

    /// How far from the body a wall can still matter to a robot with this uncertainty.
    pub fn horizon(&self, covariance: PositionCovariance) -> f64 {
        HORIZON_SIGMAS * (covariance.major_variance() + self.gap_variance).sqrt()
    }

    /// Among the walls within `horizon` of the body that `counts`.
    pub fn nearby_walls(
        &self,
        piece: Segment,
        horizon: f64,
        counts: impl Fn(Segment) -> bool,
    ) -> NearbyWalls {
        let (mut nearby_walls, reach): (NearbyWalls, _) = ([None; 3], self.robot.radius + horizon);
        let ahead = (piece.to - piece.from).unit();
        for face in self.walls.walls_in(piece.bounds().padded(reach)).map(|wall| wall.face) {
            // A wall with its back to the whole piece is behind another.
            let along = face.to - face.from;
            if along.cross(piece.from - face.from).max(along.cross(piece.to - face.from)) <= 0.0
                || !counts(face)
            {
                continue;
            }
            let spans = [
                face.nearest_point(piece.from) - piece.from,
                face.nearest_point(piece.to) - piece.to,
                face.from - piece.nearest_point(face.from),
                face.to - piece.nearest_point(face.to),
            ];
            let span = spans
                .into_iter()
                .reduce(|a, b| if b.dot(b) < a.dot(a) { b } else { a })
                .unwrap_or_default();
            let length = span.dot(span).sqrt();
            let towards = span * length.max(f64::MIN_POSITIVE).recip();
            let side = match towards.dot(ahead) {
                // What is behind belongs to the piece before.
                ..-0.7 => continue,
                0.7.. => 2,
                _ => usize::from(ahead.cross(towards) < 0.0),
            };
            let gap = length - self.robot.radius;
            if gap < nearby_walls[side].map_or(horizon, |wall| wall.gap) {
                nearby_walls[side] = Some(NearbyWall { towards, gap });
            }
        }
        nearby_walls
    }

    /// The chance that the bar misses the flat part of a wall that it is sent to.
    pub fn miss_hazard(&self, normal: Point, covariance: PositionCovariance) -> f64 {
        tail(1.5 * PUSH_LEEWAY_MM / covariance.variance_along(normal.left()).sqrt().max(1.0))
    }

    fn skirting_mm(&self) -> f64 {
        if self.robot.can_fix_position() {
            SKIRTING_MM * self.robot.errors.clutter.min(1.0)
        } else {
            0.0
        }
    }

    /// The chance that a look at a wall at this range is answered by that wall.
    pub fn chance_to_hear(&self, range: f64) -> f64 {
        beam::audibility(range) / (1.0 + clutter_odds(self.robot))
    }

    /// The chance of touching one of them.
    pub fn hazard(&self, nearby_walls: &NearbyWalls, covariance: PositionCovariance) -> f64 {
        let chance = |wall: &NearbyWall| {
            tail(
                (wall.gap - self.skirting_mm())
                    / (covariance.variance_along(wall.towards) + self.gap_variance).sqrt(),
            )
        };
        nearby_walls.iter().flatten().map(chance).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::tail;

    #[test]
    fn the_tail_is_the_normal_distributions() {
        for (z, chance) in [(0.0, 0.5), (1.0, 0.158_66), (2.0, 0.022_75), (4.0, 3.167e-5)] {
            assert!((tail(z) / chance - 1.0).abs() < 0.004, "{z}");
        }
    }
}
