//! What a lived-in room has and its map lacks: skirting, radiators, chairs, bins, shoes and a rug.
//!
//! All sizes and counts are estimates. Lengths are in millimetres.

use std::f64::consts::TAU;

use super::true_world::walls_of;
use super::{Random, Things};
use crate::geometry::{Point, Polygon, Segment, chain_length, legs};
use crate::map::FreeSpace;

const SKIRTING_DEPTH_MM: f64 = 15.0;
/// Shorter faces have no skirting.
const MIN_SKIRTED_MM: f64 = 500.0;
/// Whoever sends a robot on its way first clears this much to each side of its path.
const CLEAR_OF_PATH_MM: f64 = 230.0;
/// A thing stands this far off its wall, and at least this far from the wall's ends.
const OFF_WALL_MM: f64 = 20.0;
const OFF_ENDS_MM: f64 = 50.0;
/// The floor for which each kind's count is given: 40 m².
const USUAL_FLOOR_MM2: f64 = 40e6;
/// How many places are tried for each kind of thing.
const PLACES_TRIED: usize = 500;
/// The least and the greatest length of a rug, and its width as a share of that.
const RUG_LENGTH_MM: [f64; 2] = [1200.0, 2000.0];
const RUG_WIDTH_SHARE: f64 = 0.7;
/// A rug that finds no room is tried again, smaller by this factor.
const RUG_SHRINKING: f64 = 0.98;
const RUG_PLACES_TRIED: usize = 100;

/// A kind of thing that stands by a wall.
struct Kind {
    list: fn(&mut Things) -> &mut Vec<Polygon>,
    stops_robot: bool,
    /// The floor that it takes: x is along the wall, and y is out from it.
    size: Point,
    count: f64,
    /// It is made of equal boxes of this size, at these offsets from its middle.
    part_size: Point,
    parts: &'static [Point],
}

const RADIATOR: Kind = Kind {
    list: |things| &mut things.overhangs,
    stops_robot: false,
    size: Point::new(1000.0, 100.0),
    count: 5.0,
    part_size: Point::new(1000.0, 100.0),
    parts: &[Point::new(0.0, 0.0)],
};
const CHAIR: Kind = Kind {
    list: |things| &mut things.obstacles,
    stops_robot: true,
    size: Point::new(440.0, 440.0),
    count: 3.0,
    part_size: Point::new(35.0, 35.0),
    parts: &[
        Point::new(-200.0, -200.0),
        Point::new(-200.0, 200.0),
        Point::new(200.0, -200.0),
        Point::new(200.0, 200.0),
    ],
};
const BIN: Kind = Kind {
    size: Point::new(260.0, 260.0),
    count: 2.0,
    part_size: Point::new(260.0, 260.0),
    parts: &[Point::new(0.0, 0.0)],
    ..CHAIR
};
const BOOTS: Kind = Kind {
    size: Point::new(260.0, 280.0),
    count: 3.0,
    part_size: Point::new(95.0, 270.0),
    parts: &[Point::new(-80.0, 0.0), Point::new(80.0, 0.0)],
    ..CHAIR
};
const SLIPPERS: Kind = Kind { list: |things| &mut things.low, count: 2.0, ..BOOTS };

/// Places clutter in one room, for one seed after another.
#[derive(Debug, Clone)]
pub(crate) struct Clutter<'a> {
    space: &'a FreeSpace,
    mm: f64,
    path: &'a [Point],
    walls: Vec<Segment>,
    /// Running totals of the walls' squared lengths. Long faces are mostly the room's own walls,
    /// which is where such things stand.
    weights: Vec<f64>,
    floor_mm2: f64,
}

impl<'a> Clutter<'a> {
    /// `mm` is the length of the unit of `space`. The robot's `path` is in millimetres.
    pub fn new(space: &'a FreeSpace, mm: f64, path: &'a [Point]) -> Self {
        let walls: Vec<Segment> = walls_of(space.rings(), mm).map(|wall| wall.face).collect();
        let mut total = 0.0;
        let running_total = |wall: &Segment| {
            total += wall.length().powi(2);
            total
        };
        let weights = walls.iter().map(running_total).collect();
        // An endless floor has a negative area here, and so gets one thing of each kind.
        let floor_mm2 = walls.iter().map(|wall| wall.from.cross(wall.to)).sum::<f64>() / 2.0;
        Self { space, mm, path, walls, weights, floor_mm2 }
    }

    /// Skirting, and `density` times the usual number of other things. At 0 the room is bare.
    pub fn things(&self, density: f64, seed: u64) -> Things {
        let mut things = Things::default();
        if density <= 0.0 || self.walls.is_empty() {
            return things;
        }
        for wall in self.walls.iter().filter(|wall| wall.length() > MIN_SKIRTED_MM) {
            let out = direction(*wall).left() * SKIRTING_DEPTH_MM;
            let ring = vec![wall.from, wall.to, wall.to + out, wall.from + out];
            things.obstacles.push(Polygon::new(ring, Vec::new()));
        }
        let mut random = Random::new(seed, "clutter");
        let mut taken: Vec<(Point, f64)> = Vec::new();
        for kind in [RADIATOR, CHAIR, BIN, BOOTS, SLIPPERS] {
            let usual = (kind.count * self.floor_mm2 / USUAL_FLOOR_MM2).max(1.0);
            let mut wanted = (usual * density).round() as usize;
            let radius = kind.size.length() / 2.0;
            for _ in 0..PLACES_TRIED {
                if wanted == 0 {
                    break;
                }
                let Some((middle, along)) = self.place(&kind, &mut random) else { continue };
                let is_taken =
                    taken.iter().any(|&(at, other)| middle.distance(at) < radius + other);
                if is_taken || (kind.stops_robot && self.is_in_the_way(middle, radius)) {
                    continue;
                }
                taken.push((middle, radius));
                wanted -= 1;
                for part in kind.parts {
                    let polygon = rectangle(middle + part.rotated(along), kind.part_size, along);
                    (kind.list)(&mut things).push(polygon);
                }
            }
        }
        things
    }

    /// The middle of a thing by a random wall, and that wall's direction.
    fn place(&self, kind: &Kind, random: &mut Random) -> Option<(Point, Point)> {
        let drawn = random.between(0.0, *self.weights.last()?);
        let wall = *self.walls.get(self.weights.partition_point(|&total| total < drawn))?;
        let margin = kind.size.x / 2.0 + OFF_ENDS_MM;
        if wall.length() < 2.0 * margin {
            return None;
        }
        let along = random.between(margin, wall.length() - margin);
        let offset = Point::new(along, kind.size.y / 2.0 + OFF_WALL_MM);
        Some((wall.from + offset.rotated(direction(wall)), direction(wall)))
    }

    fn is_in_the_way(&self, middle: Point, radius: f64) -> bool {
        let clear = radius + CLEAR_OF_PATH_MM;
        self.path.first().is_some_and(|start| start.distance(middle) < clear)
            || legs(self.path).any(|leg| leg.distance_to_point(middle) < clear)
    }

    /// A rug that lies on the path, square to the nearest wall. `None` if there is no room for one.
    #[cfg_attr(not(test), allow(dead_code, reason = "only tests lay a rug by chance"))]
    pub fn rug(&self, seed: u64) -> Option<Polygon> {
        let mut random = Random::new(seed, "rug's place");
        let mut length = random.between(RUG_LENGTH_MM[0], RUG_LENGTH_MM[1]);
        for _ in 0..RUG_PLACES_TRIED {
            let size = Point::new(length, length * RUG_WIDTH_SHARE);
            let on_path = self.point_on_path(random.between(0.0, chain_length(self.path)))?;
            let aside = Point::from_angle(random.between(0.0, TAU));
            let middle = on_path + aside * random.between(0.0, size.y / 2.0);
            let wall = self.space.nearest_wall(middle * self.mm.recip());
            let rug = rectangle(middle, size, wall.map_or(aside, direction));
            let on_map = |at: Point| at * self.mm.recip();
            let is_free = |edge: Segment| {
                self.space.is_clear(Segment::new(on_map(edge.from), on_map(edge.to)), 0.0)
            };
            if self.space.contains(on_map(middle)) && rug.edges().all(is_free) {
                return Some(rug);
            }
            length *= RUG_SHRINKING;
        }
        None
    }

    fn point_on_path(&self, mut distance: f64) -> Option<Point> {
        for leg in legs(self.path) {
            if distance < leg.length() {
                return Some(leg.from + direction(leg) * distance);
            }
            distance -= leg.length();
        }
        self.path.last().copied()
    }
}

fn direction(segment: Segment) -> Point {
    (segment.to - segment.from).unit()
}

/// Its sides of length `size.x` run along the unit vector `along`.
fn rectangle(middle: Point, size: Point, along: Point) -> Polygon {
    let corner = |(x, y): (f64, f64)| middle + Point::new(x * size.x, y * size.y).rotated(along);
    let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(corner);
    Polygon::new(corners.to_vec(), Vec::new())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Containment;
    use crate::map::Map;

    const HALL: &str = r#"{"units": "mm", "boundary": [[0,0],[8000,0],[8000,5000],[0,5000]]}"#;
    const PATH: [Point; 3] =
        [Point::new(400.0, 400.0), Point::new(7600.0, 400.0), Point::new(4000.0, 4000.0)];

    fn hall() -> FreeSpace {
        FreeSpace::new(&Map::from_json(HALL).unwrap()).unwrap()
    }

    #[test]
    fn forty_square_metres_get_the_stated_things_clear_of_the_path() {
        let space = hall();
        let clutter = Clutter::new(&space, 1.0, &PATH);
        assert_eq!(clutter.things(0.0, 1), Things::default());
        assert_eq!(clutter.things(1.0, 1), clutter.things(1.0, 1));
        assert_ne!(clutter.things(1.0, 1), clutter.things(1.0, 2));
        for seed in 0..20 {
            let usual = clutter.things(1.0, seed);
            let counts = [usual.overhangs.len(), usual.obstacles.len(), usual.low.len()];
            assert_eq!(counts, [5, 4 + 3 * 4 + 2 + 3 * 2, 2 * 2]);
            let twice = clutter.things(2.0, seed);
            assert_eq!(twice.overhangs.len(), 10);
            for edge in twice.obstacles[4..].iter().chain(&twice.low).flat_map(Polygon::edges) {
                assert!(legs(&PATH).all(|leg| leg.distance(edge) >= CLEAR_OF_PATH_MM));
                assert!(space.is_clear(edge, 0.0));
            }
        }
    }

    #[test]
    fn a_rug_lies_on_the_floor_and_on_the_path() {
        let space = hall();
        for seed in 0..50 {
            let rug = Clutter::new(&space, 1.0, &PATH).rug(seed).unwrap();
            assert!(rug.points().all(|corner| space.contains(corner)));
            let crossed = legs(&PATH).any(|leg| rug.edges().any(|edge| edge.crosses(leg)));
            assert!(crossed || rug.containment(PATH[0]) == Containment::Inside);
        }
        assert_eq!(Clutter::new(&space, 1.0, &[]).rug(0), None);
    }
}
