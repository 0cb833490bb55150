//! Something that the map lacks, from the few points of it that the robot heard or touched.

use crate::geometry::{Point, Polygon, Pose, convex_hull, shortest_turn};
use crate::localization::{PoseEstimate, Scan, ScanReading};
use crate::map::{Obstacle, Shape, WallIndex};

/// How far a thing is taken to reach beyond the points that are known of it, in mm.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extent {
    aside: f64,
    behind: f64,
}

/// A sonar hears only the nearest part of a face, so routes go round the largest of these that
/// leaves a way. They are an armchair's, a box's and a door's.
pub(super) const EXTENTS: [Extent; 3] = [
    Extent { aside: 200.0, behind: 450.0 },
    Extent { aside: 100.0, behind: 280.0 },
    Extent { aside: 15.0, behind: 50.0 },
];
/// What is farther cannot be what stopped the robot.
const FARTHEST_ECHO_MM: f64 = 600.0;
/// An echo within this of a wall's range, beside the estimate's own error, is that wall's. Tuned.
const MAPPED_MM: f64 = 45.0;
/// Readings that differ by less are of one face.
const SAME_FACE_MM: f64 = 25.0;
/// In a whole turn, fewer readings in a row may be wild ones.
const MIN_PLATEAU_READINGS: usize = 3;
/// An echo from farther beside the body's way did not stop it. Tuned.
const BESIDE_MM: f64 = 150.0;
/// Two findings are one long thing if they face the same way to within this cosine, are within
/// this many mm of one plane, and are this near. Estimates.
const PARALLEL_COSINE: f64 = 0.75;
const IN_PLANE_MM: f64 = 150.0;
const NEIGHBOUR_MM: f64 = 1000.0;

/// In millimetres.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct DetectedObstacle {
    pub points: Vec<Point>,
    /// The unit vector from its near face into it.
    inwards: Point,
    /// How often the robot has come up against it.
    meetings: u32,
}

impl DetectedObstacle {
    pub fn new(points: Vec<Point>, seen_from: Point) -> Self {
        let directions = points.iter().map(|&at| (at - seen_from).unit());
        let inwards = directions.fold(Point::default(), |sum, direction| sum + direction).unit();
        Self { points, inwards, meetings: 1 }
    }

    /// Both as one, if they seem to be parts of one face.
    pub fn joined(&self, later: &Self) -> Option<Self> {
        let between = later.points[0] - self.points[0];
        let is_one = self.inwards.dot(later.inwards) > PARALLEL_COSINE
            && between.dot(self.inwards).abs() < IN_PLANE_MM
            && self.points.iter().any(|at| at.distance(later.points[0]) < NEIGHBOUR_MM);
        let points = [&self.points[..], &later.points].concat();
        is_one.then_some(Self { points, inwards: self.inwards, meetings: self.meetings + 1 })
    }

    /// In a map whose unit is `mm` long. A thing that was met again is taken to be that much longer.
    pub fn outline(&self, Extent { aside, behind }: Extent, mm: f64) -> Obstacle {
        let aside = aside * f64::from(self.meetings);
        let offsets = [(0.0, -aside), (0.0, aside), (behind, -aside), (behind, aside)]
            .map(|(x, y)| Point::new(x, y).rotated(self.inwards));
        let on_map = |at: Point| Point::new(at.x.round() / mm, at.y.round() / mm).flushed();
        let corners = self.points.iter().flat_map(|&at| offsets.map(|offset| on_map(at + offset)));
        let shape = Shape::Polygon(Polygon::new(convex_hull(corners.collect()), Vec::new()));
        Obstacle { name: Some("found".to_owned()), movable: true, ..Obstacle::new(shape) }
    }
}

/// The echoes that the map does not explain, in the way of a body of `radius` that is going
/// `ahead` degrees from +x.
pub(super) fn unmapped_echoes(
    scan: &Scan,
    walls: &WallIndex,
    here: &PoseEstimate,
    ahead: f64,
    radius: f64,
) -> Vec<Point> {
    let pose = here.pose();
    let unexplained = scan.unexplained(walls, pose, MAPPED_MM + here.radius_95() / 2.0);
    let mut readings: Vec<(&ScanReading, bool)> = scan.readings.iter().zip(unexplained).collect();
    // In this order no plateau ahead is cut in two.
    let off_ahead = |reading: &ScanReading| shortest_turn(reading.face(pose).heading - ahead);
    readings.sort_by(|(a, _), (b, _)| {
        a.sonar.port.cmp(&b.sonar.port).then(off_ahead(a).total_cmp(&off_ahead(b)))
    });
    let is_same_face = |&(a, a_is_new): &(&ScanReading, bool),
                        &(b, b_is_new): &(&ScanReading, bool)| {
        let is_level = a.range.zip(b.range).is_some_and(|(a, b)| (a - b).abs() < SAME_FACE_MM);
        scan.is_whole_turn && a_is_new && b_is_new && is_level && a.sonar == b.sonar
    };
    let min_readings = if scan.is_whole_turn { MIN_PLATEAU_READINGS } else { 1 };
    let way = Pose { heading: ahead, ..pose };
    let source = |plateau: &[(&ScanReading, bool)]| {
        // A face echoes from its nearest point, which is in the middle of its plateau.
        let (middle, is_new) = plateau[plateau.len() / 2];
        let range = middle.range.filter(|&range| is_new && range < FARTHEST_ECHO_MM)?;
        let at = middle.face(pose).position() + middle.face(pose).facing() * range;
        let place = at.seen_from(way.position(), way.facing());
        (plateau.len() >= min_readings && place.x > 0.0 && place.y.abs() < radius + BESIDE_MM)
            .then_some(at)
    };
    readings.chunk_by(is_same_face).filter_map(source).collect()
}
