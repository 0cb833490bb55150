//! Which wall or corner answers a ping.

use super::true_world::{Height, TrueWorld};
use crate::geometry::{Bounds, Point, Segment};
use crate::map::Wall;

/// How far from square a ray may strike a wall and still be heard, at close range.
/// Beyond that range the angle falls in inverse proportion.
const SLANT_DEG: f64 = 30.0;
const CLOSE_MM: f64 = 250.0;
/// Outside corners scatter a little sound; round things return more.
const EDGE_RANGE_MM: f64 = 400.0;
const CURVE_RANGE_MM: f64 = 1200.0;
/// Walls that meet at more than this angle stand for a curve.
const CURVE_DEG: f64 = 145.0;
const SENSOR: Point = Point::new(0.0, 0.0);

#[derive(Debug, Clone, Copy)]
pub(crate) struct Beam {
    pub origin: Point,
    pub facing: Point,
    pub half_width_deg: f64,
    pub reach: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Echo {
    pub range: f64,
    #[cfg_attr(not(test), expect(dead_code, reason = "a test checks that it is in sight"))]
    pub source: Point,
}

impl Beam {
    /// The range of the nearest thing in the beam that returns sound and is not hidden.
    pub(super) fn range_in(self, world: &TrueWorld) -> Option<f64> {
        let faces = || world.echoing_faces_in(self.bounds());
        let range = |with_overhangs: bool| {
            let met = faces().filter(|face| with_overhangs || face.height != Height::Overhang);
            let echo = self.nearest_echo(met.map(|face| face.wall), |at| !world.is_soft(at));
            echo.map(|echo| echo.range)
        };
        // Only the top of the beam meets overhangs; the rest passes under them.
        let has_overhang = faces().any(|face| face.height == Height::Overhang);
        let above = has_overhang.then(|| range(true)).flatten();
        range(false).into_iter().chain(above).min_by(f64::total_cmp)
    }

    /// The unit vectors of its left and its right edge, for a sensor that looks along +x.
    fn edges(self) -> [Point; 2] {
        let left = Point::from_angle(self.half_width_deg.to_radians());
        [left, Point::new(left.x, -left.y)]
    }

    fn bounds(self) -> Bounds {
        let far = |edge: Point| self.origin + edge.rotated(self.facing) * (self.reach / edge.x);
        self.edges().map(far).into_iter().fold(Bounds::at(self.origin), Bounds::with)
    }

    fn nearest_echo(
        self,
        walls: impl Iterator<Item = Wall>,
        returns_sound: impl Fn(Point) -> bool,
    ) -> Option<Echo> {
        let Self { origin, facing, .. } = self;
        let [left, right] = self.edges();
        // From here on the sensor is at the origin and looks along +x.
        let (mut lit, mut sources) = (Vec::new(), Vec::new());
        for wall in walls {
            let seen = wall.seen_from(origin, facing);
            let Some(part) = left_of(seen.face, right).and_then(|part| left_of(part, left * -1.0))
            else {
                continue;
            };
            lit.push(part);
            sources.extend(from_face(part).map(|at| (at.length(), at)));
            let corner = seen.face.from;
            if part.from == corner && corner_answers(&seen) {
                sources.push((corner.length(), corner));
            }
        }
        loop {
            let nearest =
                (0..sources.len()).min_by(|&a, &b| sources[a].0.total_cmp(&sources[b].0))?;
            let (range, at) = sources.swap_remove(nearest);
            let source = origin + at.rotated(facing);
            // Just short of the source, and a hair inside the beam where that is on its edge.
            let ray = Segment::new(SENSOR, Point::new(at.x * 0.999, at.y * 0.998_99));
            if range > self.reach {
                return None;
            } else if !lit.iter().any(|part| part.crosses(ray)) && returns_sound(source) {
                return Some(Echo { range, source });
            }
        }
    }
}

/// The part to the left of the line through the origin along `direction`.
fn left_of(segment: Segment, direction: Point) -> Option<Segment> {
    let (first, last) = (direction.cross(segment.from), direction.cross(segment.to));
    let cut = || segment.from.lerp(segment.to, first / (first - last));
    match (first >= 0.0, last >= 0.0) {
        (true, true) => Some(segment),
        (true, false) => Some(Segment::new(segment.from, cut())),
        (false, true) => Some(Segment::new(cut(), segment.to)),
        (false, false) => None,
    }
}

fn from_face(lit: Segment) -> Option<Point> {
    let (source, along) = (lit.nearest_point(SENSOR), lit.to - lit.from);
    let limit = (SLANT_DEG * (CLOSE_MM / source.length()).min(1.0)).to_radians();
    let faces_sensor = along.cross(source) < 0.0;
    (faces_sensor && source.unit().dot(along.unit()).abs() <= limit.sin()).then_some(source)
}

fn corner_answers(wall: &Wall) -> bool {
    let corner = wall.face.from;
    let [one, other, sensor] = [wall.before, wall.face.to, SENSOR].map(|to| (to - corner).unit());
    let sense = one.cross(other);
    if one.dot(other) < CURVE_DEG.to_radians().cos() {
        one.dot(sensor) <= 0.0 && other.dot(sensor) <= 0.0 && corner.length() <= CURVE_RANGE_MM
    } else if one.cross(sensor) * sense > 0.0 && sensor.cross(other) * sense > 0.0 {
        // Two bounces in a square corner send sound straight back.
        one.dot(other).abs() <= 5f64.to_radians().sin()
    } else {
        corner.length() <= EDGE_RANGE_MM
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{FreeSpace, Map, WallIndex};
    use crate::world::Random;

    #[test]
    fn a_wall_of_no_thickness_answers_from_both_sides_and_hides_what_is_behind_it() {
        let map = r#"{"boundary": [[0, 0], [3000, 0], [3000, 2000], [0, 2000]],
            "obstacles": [{"wall": [[1500, 500], [1500, 1500]], "thickness": 0}]}"#;
        let room =
            WallIndex::new(&FreeSpace::new(&Map::from_json(map).unwrap()).unwrap(), None, 1.0);
        for (x, way) in [(900.0, 1.0), (2100.0, -1.0)] {
            let origin = Point::new(x, 1000.0);
            let beam =
                Beam { origin, facing: Point::new(way, 0.0), half_width_deg: 15.0, reach: 2500.0 };
            assert_eq!(
                beam.nearest_echo(room.walls(), |_| true).map(|echo| echo.range),
                Some(600.0)
            );
        }
    }

    /// No ray of the beam that strikes a wall squarely enough is shorter than the echo, and the
    /// echo's source is in plain sight.
    #[test]
    fn an_echo_agrees_with_a_fan_of_rays() {
        let space = FreeSpace::new(&Map::example("living-room").unwrap()).unwrap();
        let (room, mut random, mut heard) =
            (WallIndex::new(&space, None, 1.0), Random::new(1, ""), 0);
        for case in 0..400 {
            let origin = Point::new(random.between(1.0, 4599.0), random.between(1.0, 3599.0));
            let degrees =
                if case % 2 == 0 { f64::from(case * 45) } else { random.between(0.0, 360.0) };
            if !space.contains(origin) {
                continue;
            }
            let beam = Beam {
                origin,
                facing: Point::from_angle(degrees.to_radians()),
                half_width_deg: 15.0,
                reach: 2000.0,
            };
            let echo = beam.nearest_echo(room.walls(), |_| true);
            for step in -29..30 {
                let way = Point::from_angle((degrees + f64::from(step) / 2.0).to_radians());
                let ray = Segment::new(origin, origin + way * beam.reach);
                let hits = space.edges().filter(|edge| edge.crosses(ray));
                let hits = hits.map(|edge| (edge.crossing(ray).distance(origin), edge));
                let Some((range, edge)) = hits.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
                let foot = edge.nearest_point(origin);
                if foot != edge.from
                    && foot != edge.to
                    && (foot - origin).unit().dot(way) > 0.999_99
                {
                    assert!(echo.is_some_and(|echo| echo.range <= range + 1e-6), "{beam:?}");
                }
            }
            if let Some(echo) = echo {
                assert!(space.is_clear(Segment::new(origin, origin.lerp(echo.source, 0.99)), 0.0));
                assert!(space.wall_distance(echo.source) < 1e-6);
                heard += 1;
            }
        }
        assert!(heard > 100);
    }
}
