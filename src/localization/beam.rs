//! Which of the map's walls a real sonar hears.
//!
//! A wall is a mirror: it echoes from the foot of the perpendicular, over a wide angle that
//! narrows with the range. Outside corners are heard only from close by, if at all. The numbers
//! are fitted to the plateaus of recorded scans; this is not the simulated world's model.

use crate::geometry::{Bounds, Point, Segment};
use crate::map::WallIndex;

/// The recorded plateaus reach 48° to each side at 0.3 m, 30° at 0.84 m and 15° at 1.4 m.
const HALF_WIDTH_DEG: f64 = 57.0;
const NARROWING_DEG_PER_MM: f64 = 0.028;
/// The widest of the recorded sonars reaches this much farther than the median one.
pub(crate) const WIDEST_EXTRA_DEG: f64 = 10.0;
/// Every recorded sonar hears a wall that it is square to up to this range. The share that do
/// then falls with the square of the excess, to none at this much more.
const SURE_RANGE_MM: f64 = 600.0;
const FADING_MM: f64 = 1700.0;
/// Corners and slanting walls may echo from within this range, and this many degrees of the aim.
/// From published calibrations.
const SCATTER_RANGE_MM: f64 = 400.0;
const SCATTER_DEG: f64 = 19.0;

/// A wall that echoes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Mirror {
    pub face: Segment,
    /// The unit vector from the sonar to it.
    pub normal: Point,
    pub range: f64,
}

/// How many degrees off its aim a usual sonar hears a wall at this range.
pub(crate) fn half_width_deg(range: f64) -> f64 {
    HALF_WIDTH_DEG - NARROWING_DEG_PER_MM * range
}

/// The chance that a sonar hears a hard wall that it is square to.
pub(crate) fn audibility(range: f64) -> f64 {
    (1.0 - ((range - SURE_RANGE_MM).max(0.0) / FADING_MM).powi(2)).max(0.0)
}

impl Mirror {
    /// `face` as heard from `origin`, if the foot is on it or at most `overhang` mm beyond an end.
    pub fn of(face: Segment, origin: Point, overhang: f64) -> Option<Self> {
        let along = (face.to - face.from).unit();
        let place = origin.seen_from(face.from, along);
        let is_beside = (-overhang..=face.length() + overhang).contains(&place.x);
        (place.y > 0.0 && is_beside).then_some(Self { face, normal: -along.left(), range: place.y })
    }

    /// Between the unit vector `aim` and the way to it.
    pub fn degrees_off(&self, aim: Point) -> f64 {
        self.normal.dot(aim).clamp(-1.0, 1.0).acos().to_degrees()
    }

    /// Whether another wall stands between it and `origin`.
    pub fn is_hidden(&self, walls: &WallIndex, origin: Point) -> bool {
        let ray = Segment::new(origin, origin + self.normal * self.range);
        walls.walls_in(ray.bounds()).any(|wall| wall.face != self.face && wall.face.crosses(ray))
    }
}

/// The walls within `reach` that echo to `origin`, the nearest first.
pub(crate) fn mirrors(walls: &WallIndex, origin: Point, reach: f64, overhang: f64) -> Vec<Mirror> {
    let near = walls.walls_in(Bounds::at(origin).padded(reach));
    let mut mirrors: Vec<Mirror> = near
        .filter_map(|wall| Mirror::of(wall.face, origin, overhang))
        .filter(|mirror| mirror.range <= reach && !mirror.is_hidden(walls, origin))
        .collect();
    mirrors.sort_by(|a, b| a.range.total_cmp(&b.range));
    mirrors
}

/// Whether a corner or a slanting wall that is nearer than `range` may echo to a sonar.
pub(crate) fn may_scatter(walls: &WallIndex, origin: Point, aim: Point, range: f64) -> bool {
    let reach = range.min(SCATTER_RANGE_MM);
    let edges = [SCATTER_DEG, -SCATTER_DEG].map(|degrees| {
        Segment::new(origin, origin + aim.rotated(Point::from_angle(degrees.to_radians())) * reach)
    });
    let is_in_beam = |at: Point| {
        at.distance(origin) < reach
            && (at - origin).unit().dot(aim) > SCATTER_DEG.to_radians().cos()
    };
    walls
        .walls_in(Bounds::at(origin).padded(reach))
        .any(|wall| is_in_beam(wall.face.from) || edges.iter().any(|&edge| wall.face.crosses(edge)))
}
