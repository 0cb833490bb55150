//! A room whose furniture is not quite where its map says.

use super::Random;
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::{Map, Shape};

/// Furniture that is this many mm out of place is also a degree askew.
const MM_TO_A_DEGREE: f64 = 20.0;

/// Shifts and turns each obstacle that is no wall; `deviation` is in mm.
pub(crate) fn with_furniture_moved(map: &Map, deviation: f64, seed: u64) -> Map {
    let (mut moved, mut random) = (map.clone(), Random::new(seed, "furniture"));
    let mm = map.units.map_or(1.0, |units| units.millimetres());
    for obstacle in &mut moved.obstacles {
        let shift = random.scatter(deviation / mm);
        let degrees = random.normal(deviation / MM_TO_A_DEGREE);
        match &mut obstacle.shape {
            Shape::Rect { corner, rotate, .. } => {
                (*corner, *rotate) = (*corner + shift, *rotate + degrees)
            }
            Shape::Circle { centre, .. } => *centre = *centre + shift,
            Shape::Polygon(polygon) => {
                let centre = Bounds::of(polygon.points()).map_or(Point::default(), Bounds::centre);
                let turn = Point::from_angle(degrees.to_radians());
                let ring = |ring: &[Point]| {
                    ring.iter().map(|&at| centre + shift + (at - centre).rotated(turn)).collect()
                };
                *polygon = Polygon::new(
                    ring(polygon.outline()),
                    polygon.holes().iter().map(|hole| ring(hole)).collect(),
                );
            }
            Shape::Wall { .. } => {}
        }
    }
    moved
}
