//! The places at which a patrol may stop, and the floor that they see between them.
//!
//! They are a grid, the corners and edges of where the robot can go, and a place for each corner
//! of the floor that those miss and that the robot could see.

use std::collections::HashSet;

use super::Scene;
use super::sight::{Crossings, Floor, Patches};
use super::slits::drop_behind_slits;
use crate::cover::Limit;
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{Bounds, Point, Segment, Side, edges};

const MAX_SITES: usize = 100_000;
/// About how many points the grid has, unless the range asks for more.
const GRID_POINTS: f64 = 1200.0;
/// Floor that is seen only from further than this share of the range is not sought out. A straight
/// leg then sees as much as the sites along it.
const SOUGHT_RANGE: f64 = 0.97;
const SEARCH_ROUNDS: usize = 12;
const CELLS_IN_A_ROUND: usize = 300;

pub(super) struct Sites {
    /// The first is the start.
    pub points: Vec<Point>,
    /// What a patrol must see.
    pub target: Patches,
}

impl Sites {
    /// If time runs out, the target keeps floor that no site sees.
    pub fn new(scene: &Scene, limit: Limit) -> Result<Self, InputError> {
        let (floor, range) = (&scene.floor, scene.range * SOUGHT_RANGE);
        let mut points = spread(scene)?;
        let mut target = floor.whole();
        drop_behind_slits(scene, &mut target);
        let mut hidden = target.clone();
        for &at in &points {
            if limit.is_over() {
                return Ok(Self { points, target });
            }
            floor.erase(&mut hidden, &floor.eye(at, range));
        }
        let borders = floor.crossings(scene.borders().collect());
        let mut tried = HashSet::new();
        for _ in (0..SEARCH_ROUNDS).take_while(|_| !limit.is_over()) {
            floor.sift(&mut hidden);
            let mut cells: Vec<_> =
                hidden.cells().map(|cell| (cell.area(), cell.centre())).collect();
            cells.sort_by(|a, b| b.0.total_cmp(&a.0));
            let fresh =
                cells.into_iter().map(|(_, centre)| centre).filter(|c| tried.insert(c.key()));
            let in_time = fresh.take_while(|_| !limit.is_over());
            let found = in_time.filter_map(|centre| lookout(scene, floor, &borders, centre, range));
            for at in found.take(CELLS_IN_A_ROUND) {
                floor.erase(&mut hidden, &floor.eye(at, range));
                points.push(at);
            }
        }
        target.remove(&hidden, limit);
        floor.sift(&mut target);
        Ok(Self { points, target })
    }
}

fn spread(scene: &Scene) -> Result<Vec<Point>, InputError> {
    let mesh = scene.centres.mesh();
    let own = mesh.triangle_ids().filter(|&triangle| mesh.part(triangle) == scene.part);
    let triangles: Vec<[Point; 3]> = own.map(|triangle| mesh.corners(triangle)).collect();
    let area: f64 = triangles.iter().map(|[a, b, c]| (*b - *a).cross(*c - *a) / 2.0).sum();
    let perimeter: f64 = scene.borders().map(Segment::length).sum();
    let spacing = (area / GRID_POINTS).sqrt().max(perimeter / GRID_POINTS).min(scene.range / 3.0);
    let needed = (area / spacing + perimeter) / spacing + 2.0 * triangles.len() as f64;
    if needed > MAX_SITES as f64 {
        return Err(InputError::new(
            format!("a patrol would have to choose among more than {MAX_SITES} stops"),
            message!["crop or simplify the map, or give a longer ", Setting::Range],
        )
        .of_kind(InputErrorKind::LimitExceeded));
    }

    let mut points = vec![scene.start];
    for corners in &triangles {
        let Bounds { min, max } = Bounds::at(corners[0]).with(corners[1]).with(corners[2]);
        let lines = |low: f64, high: f64| {
            ((low / spacing).ceil() as i64..=(high / spacing).floor() as i64)
                .map(|k| k as f64 * spacing)
        };
        let grid =
            lines(min.x, max.x).flat_map(|x| lines(min.y, max.y).map(move |y| Point::new(x, y)));
        points.extend(grid.filter(|&p| edges(corners).all(|side| side.side_of(p) == Side::Left)));
    }
    for border in scene.borders() {
        let count = (border.length() / spacing).ceil() as u32;
        let along = (0..count).map(|step| border.at(f64::from(step) / f64::from(count)));
        points.extend(along.filter_map(|at| scene.centres.nearest_free(at)));
    }
    points.retain(|&at| at == scene.start || scene.can_stop(at));
    Ok(points)
}

/// A place that sees a point from as near as the robot can get, if there is one.
fn lookout(
    scene: &Scene,
    floor: &Floor,
    borders: &Crossings,
    point: Point,
    range: f64,
) -> Option<Point> {
    if scene.can_stop(point) {
        return Some(point);
    }
    let nearest = |(border, [low, high]): (Segment, [f64; 2])| {
        // Not the very end, from which the point is only grazed.
        let inset = (high - low) / 8.0;
        let inner = Segment::new(border.at(low + inset), border.at(high - inset));
        (low < high).then(|| inner.nearest_point(point))
    };
    let seen =
        floor.seen_stretches(&floor.eye(point, range), borders).into_iter().filter_map(nearest);
    let best = seen.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))?;
    let worthwhile = |&at: &Point| scene.can_stop(at) && at.distance(point) < range * SOUGHT_RANGE;
    scene.centres.nearest_free(best).filter(worthwhile)
}
