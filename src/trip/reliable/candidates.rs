//! The fixes that a place offers: walls that a sonar is sure to hear, and walls to square on.

use super::surroundings::{NearbyWalls, PUSH_LEEWAY_MM, Surroundings};
use crate::geometry::{Bounds, Point, Segment};
use crate::localization::WallLandmark;
use crate::localization::beam::{Mirror, WIDEST_EXTRA_DEG, half_width_deg, may_scatter, mirrors};

/// Most sensors hear a wall between these ranges.
const RANGES_MM: [f64; 2] = [90.0, 1500.0];
/// The most degrees between a beam and the normal of the wall that it is to hear.
const MAX_ASKEW_DEG: f64 = 17.0;
/// The robot may be this far to either side of its place, so walls count as that much longer.
const LEEWAY_MM: f64 = 55.0;
/// An echo from another wall is no trouble if it is as near as this to the wanted one's.
const SAME_RANGE_MM: f64 = 5.0;
/// A wall that is up to this much farther may be the nearer one to a robot that is off its place.
const RIVAL_MM: f64 = 40.0;
const SHORTEST_FACE_MM: f64 = 150.0;
/// The longest detour to a wall.
const FARTHEST_PUSH_MM: f64 = 1100.0;
/// Walls whose normals are nearer than about 25° tell the same thing.
const SAME_WAY: f64 = 0.9;
const MAX_CANDIDATES: usize = 4;

/// A wall in earshot, and the point of it that answers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Heard {
    pub landmark: WallLandmark,
    pub source: Point,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Means {
    Look(WallLandmark),
    /// With what is beside the way to the wall.
    Square {
        gap: f64,
        nearby_walls: NearbyWalls,
    },
}

/// A fix that can be made by stopping and turning to `heading`, in degrees.
#[derive(Debug, Clone, Copy)]
pub(super) struct FixCandidate {
    pub means: Means,
    pub heading: f64,
    pub normal: Point,
    pub source: Point,
    pub sigma_mm: f64,
}

/// The foot of the perpendicular from `at`, if the wall reaches `leeway` to both sides of it.
fn foot(face: Segment, at: Point, leeway: f64) -> Option<Point> {
    let along = (face.to - face.from).unit();
    let place = at.seen_from(face.from, along);
    (place.y > 0.0 && (leeway..=face.length() - leeway).contains(&place.x))
        .then(|| face.from + along * place.x)
}

impl Surroundings<'_> {
    /// What the sonars hear from a pose, the surest first.
    pub fn heard(&self, at: Point, heading: f64) -> Option<Heard> {
        let all =
            (0..self.robot.sonars.len()).filter_map(|index| self.heard_by(index, at, heading));
        // Sideways tells the heading too.
        let rank = |heard: &Heard| {
            heard.landmark.sigma_mm + 5.0 * heard.landmark.sonar.facing.to_radians().cos().abs()
        };
        all.min_by(|a, b| rank(a).total_cmp(&rank(b)))
    }

    fn heard_by(&self, index: usize, at: Point, heading: f64) -> Option<Heard> {
        let sonar = self.robot.sonars[index];
        let origin = at + sonar.mount().rotated(Point::from_angle(heading.to_radians()));
        let facing = Point::from_angle((heading + sonar.facing).to_radians());
        // Soft things may answer a little, so they count as being in the way.
        let mut audible = mirrors(&self.walls, origin, RANGES_MM[1], LEEWAY_MM);
        audible.retain(|mirror| {
            mirror.degrees_off(facing) < half_width_deg(mirror.range) + WIDEST_EXTRA_DEG
        });
        let first = *audible.first()?;
        let is_rival = |other: &Mirror| {
            let is_in_line =
                other.normal == first.normal && other.range - first.range < SAME_RANGE_MM;
            !is_in_line && other.range - first.range < RIVAL_MM
        };
        if first.range < RANGES_MM[0]
            || first.face.length() < SHORTEST_FACE_MM
            || first.degrees_off(facing) > MAX_ASKEW_DEG
            || audible.iter().any(is_rival)
        {
            return None;
        }
        let (normal, source) = (first.normal, foot(first.face, origin, LEEWAY_MM)?);
        let sigma_mm = self.sigma_at(source)?;
        let is_alike = |aside: f64| {
            let shift = normal.left() * aside;
            self.sigma_at(source + shift) == Some(sigma_mm)
                && !first.is_hidden(&self.walls, origin + shift)
                && !may_scatter(&self.walls, origin + shift, facing, first.range - SAME_RANGE_MM)
        };
        let landmark = WallLandmark {
            normal,
            distance: normal.dot(source),
            sigma_mm,
            sonar,
            sonar_index: index,
        };
        (is_alike(-LEEWAY_MM) && is_alike(LEEWAY_MM)).then_some(Heard { landmark, source })
    }

    /// The best in each direction, the surest first.
    pub fn candidates(&self, at: Point) -> Vec<FixCandidate> {
        let mut all = Vec::new();
        let faces = self
            .walls
            .walls_in(Bounds::at(at).padded(RANGES_MM[1] + self.robot.radius))
            .map(|wall| wall.face);
        for face in faces.filter(|face| {
            face.length() >= SHORTEST_FACE_MM && foot(*face, at, -self.robot.radius).is_some()
        }) {
            let normal = (face.from - face.to).unit().left();
            all.extend(self.look(at, face, normal).or_else(|| self.square(at, face, normal)));
        }
        let rank = |candidate: &FixCandidate| {
            let detour = if matches!(candidate.means, Means::Look(_)) { 0.0 } else { 50.0 };
            candidate.sigma_mm + candidate.source.distance(at) / 150.0 + detour
        };
        let mut best: Vec<FixCandidate> = Vec::new();
        while let Some(next) = all.iter().copied().min_by(|a, b| rank(a).total_cmp(&rank(b))) {
            all.retain(|other| other.normal.dot(next.normal) < SAME_WAY);
            best.push(next);
        }
        best.truncate(MAX_CANDIDATES);
        best
    }

    /// Whether a look from `at` is answered by the same wall as this one.
    pub fn hears_from(&self, at: Point, look: &FixCandidate) -> bool {
        let heard = self.heard_by(0, at, look.heading);
        heard.is_some_and(
            |heard| matches!(look.means, Means::Look(wanted) if wanted.is_same(&heard.landmark)),
        )
    }

    fn look(&self, at: Point, face: Segment, normal: Point) -> Option<FixCandidate> {
        let heading = normal.angle().to_degrees() - self.robot.sonars.first()?.facing;
        let Heard { landmark, source } = self.heard_by(0, at, heading)?;
        let candidate = FixCandidate {
            means: Means::Look(landmark),
            heading,
            normal,
            source,
            sigma_mm: landmark.sigma_mm,
        };
        (face.distance_to_point(source) < 0.01).then_some(candidate)
    }

    fn square(&self, at: Point, face: Segment, normal: Point) -> Option<FixCandidate> {
        let bar = self.robot.bar?;
        let source = foot(face, at, bar.width / 2.0 + PUSH_LEEWAY_MM)?;
        let gap = source.distance(at) - bar.ahead.abs();
        if !(0.0..=FARTHEST_PUSH_MM).contains(&gap) {
            return None;
        }
        let aside = normal.left() * (bar.width / 2.0 + PUSH_LEEWAY_MM);
        let sigmas = [source - aside, source, source + aside].map(|point| self.sigma_at(point));
        let sigma_mm =
            sigmas.into_iter().try_fold(0.0, |most: f64, sigma_mm| Some(most.max(sigma_mm?)))?;
        let way = Segment::new(at, at + normal * gap.max(1.0));
        let stands_out = |other: Segment| {
            [other.from, other.to].iter().any(|&end| normal.dot(end - source) < -1.0)
        };
        let near = self.walls.walls_in(way.bounds().padded(self.robot.radius + self.robot.margin));
        let least = near
            .filter(|wall| stands_out(wall.face))
            .map(|wall| wall.face.distance(way))
            .fold(f64::INFINITY, f64::min);
        let nearby_walls = self.nearby_walls(way, 400.0, stands_out);
        let heading = (normal * bar.way()).angle().to_degrees();
        (least >= self.robot.radius + self.robot.margin).then_some(FixCandidate {
            means: Means::Square { gap, nearby_walls },
            heading,
            normal,
            source,
            sigma_mm,
        })
    }
}
