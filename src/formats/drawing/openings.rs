//! Clears patches of a finished map, whatever it has there.

use super::Snap;
use super::cover::{Cut, Cutter, bounds_of};
use crate::file::InputError;
use crate::geometry::{Polygon, Segment, orientation, retraced};
use crate::map::{Map, Obstacle, Shape};

/// Makes floor of `doorways`, which are convex.
pub(in super::super) fn open(map: &mut Map, doorways: Vec<Polygon>) -> Result<(), InputError> {
    let solids = map.obstacles.iter().flat_map(|obstacle| obstacle.shape.polygons(map.units));
    let all: Vec<Polygon> = solids.chain(doorways.iter().cloned()).collect();
    let Some(bounds) = bounds_of(&all) else { return Ok(()) };
    let mut cutter = Cutter::new(Snap::within(bounds), map.units);
    let cut = |door: &Polygon| Cut { polygons: vec![door.clone()], order: 1, hairline: 0.0 };
    cutter.set_cuts(doorways.iter().map(cut).collect());
    let is_near = |polygon: &Polygon| {
        let [own, all] = [std::slice::from_ref(polygon), &doorways].map(bounds_of);
        own.zip(all).is_some_and(|(own, all)| own.overlaps(all))
    };

    // The clipper knows only areas, and would lose a thin wall whole. So those are cut apart.
    let mut obstacles = Vec::new();
    for obstacle in std::mem::take(&mut map.obstacles) {
        let polygons = obstacle.shape.polygons(map.units);
        let mut parts = Vec::new();
        match polygons
            .iter()
            .any(is_near)
            .then(|| thin_walls(&polygons))
            .filter(|walls| !walls.is_empty())
        {
            Some(walls) => {
                parts.extend(left_of_thin_walls(walls, &doorways));
                for area in areas(&polygons)? {
                    parts.extend(cutter.uncovered(Shape::Polygon(area), 0, None)?);
                }
            }
            None => parts = cutter.uncovered(obstacle.shape.clone(), 0, None)?,
        }
        obstacles.extend(parts.into_iter().map(|shape| Obstacle { shape, ..obstacle.clone() }));
    }
    for floor in std::mem::take(&mut map.floor) {
        let floor = [floor];
        match is_near(&floor[0]).then(|| thin_walls(&floor)).filter(|walls| !walls.is_empty()) {
            Some(walls) => {
                obstacles.extend(left_of_thin_walls(walls, &doorways).map(Obstacle::new));
                map.floor.extend(areas(&floor)?);
            }
            None => map.floor.extend(floor),
        }
    }
    map.obstacles = obstacles;
    if !map.floor.is_empty() {
        map.floor.extend(doorways);
    }
    Ok(())
}

fn thin_walls(polygons: &[Polygon]) -> Vec<Segment> {
    polygons.iter().flat_map(Polygon::rings).flat_map(retraced).collect()
}

/// The polygons less their thin walls.
fn areas(polygons: &[Polygon]) -> Result<Vec<Polygon>, InputError> {
    bounds_of(polygons).map_or(Ok(Vec::new()), |bounds| Snap::within(bounds).unite(polygons))
}

fn left_of_thin_walls(
    mut walls: Vec<Segment>,
    doorways: &[Polygon],
) -> impl Iterator<Item = Shape> + use<> {
    for doorway in doorways {
        walls = walls.into_iter().flat_map(|wall| outside(wall, doorway)).collect();
    }
    walls.into_iter().map(|wall| Shape::Wall { points: vec![wall.from, wall.to], thickness: 0.0 })
}

/// The up to two pieces of a wall that lie outside a convex polygon.
fn outside(wall: Segment, convex: &Polygon) -> Vec<Segment> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for side in convex.edges() {
        let [near, far] = [wall.from, wall.to].map(|end| orientation(side.from, side.to, end));
        match (near > 0.0, far > 0.0) {
            (true, true) => {}
            (true, false) => leaves = leaves.min(near / (near - far)),
            (false, true) => enters = enters.max(near / (near - far)),
            (false, false) => return vec![wall],
        }
    }
    if enters >= leaves {
        return vec![wall];
    }
    let pieces = [Segment::new(wall.from, wall.at(enters)), Segment::new(wall.at(leaves), wall.to)];
    pieces.into_iter().filter(|piece| piece.from != piece.to).collect()
}
