//! Tells the outside of a building from its rooms, by looking for a wall in each direction.

use super::solid_grid::SolidGrid;
use crate::formats::{Doorway, Reading};
use crate::geometry::{Bounds, Point, Polygon, legs};

/// In metres: lines this near to each other are the two faces of one wall.
pub(super) const THICKEST_HOLLOW_WALL: f64 = 0.32;
/// A wall is at least this share as thick as the one that is looked from. Frames and dimension
/// lines are thinner.
const LEAST_THICKNESS: f64 = 0.4;

/// In metres: how often a path looks to its sides, and a stretch that is longer than any doorway.
const LOOK_EVERY: f64 = 0.25;
const LEAST_STRETCH: f64 = 3.0;
/// This bounds the work on a drawing whose scale is far too large.
const MAX_LOOKS: usize = 4000;

pub(super) struct Outdoors<'a> {
    grid: &'a SolidGrid,
    /// Round all that is drawn solid. The edge of the paper is no wall.
    built: Option<Bounds>,
}

impl<'a> Outdoors<'a> {
    pub fn new(grid: &'a SolidGrid, reading: &Reading) -> Self {
        let map = &reading.map;
        let solids = map.obstacles.iter().flat_map(|obstacle| obstacle.shape.polygons(map.units));
        let of_obstacles =
            || Bounds::of(solids.flat_map(|solid: Polygon| solid.outline().to_vec()));
        Self { grid, built: reading.sheet.map_or_else(of_obstacles, |sheet| sheet.inked) }
    }

    /// Whether a doorway has a room on one side and the outdoors on the other.
    pub fn lies_beyond(&self, doorway: &Doorway) -> bool {
        let is_outside = |side: f64| {
            let way = doorway.direction().left() * side;
            let escapes = |share: &f64| {
                let start = doorway.jambs[0].lerp(doorway.jambs[1], *share)
                    + way * (doorway.depth / 2.0 + 3.0 * self.grid.cell);
                self.escapes(start, way, LEAST_THICKNESS * doorway.depth)
            };
            [0.2, 0.35, 0.5, 0.65, 0.8].into_iter().filter(escapes).count() >= 2
        };
        is_outside(1.0) != is_outside(-1.0)
    }

    /// Whether nothing stands between a point and the edge of the plan, in two directions of four.
    pub fn holds(&self, point: Point) -> bool {
        let ways = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]].map(Point::from);
        ways.into_iter().filter(|&way| self.escapes(point, way, 0.0)).count() >= 2
    }

    /// Where a path begins its first long stretch with no wall on one of its sides.
    pub fn left_by(&self, path: &[Point]) -> Option<Point> {
        let step = LOOK_EVERY * self.grid.metre;
        let looks = legs(path).flat_map(|leg| {
            let (side, count) = ((leg.to - leg.from).unit().left(), (leg.length() / step).round());
            (0..count as usize)
                .map(move |look| (leg.from.lerp(leg.to, (look as f64 + 0.5) / count), side))
        });
        let looks: Vec<(Point, bool)> = looks
            .take(MAX_LOOKS)
            .map(|(at, side)| {
                (at, self.escapes(at, side, 0.0) || self.escapes(at, side * -1.0, 0.0))
            })
            .collect();
        let mut stretches = looks.windows((LEAST_STRETCH / LOOK_EVERY) as usize);
        stretches.find(|stretch| stretch.iter().all(|look| look.1)).map(|stretch| stretch[0].0)
    }

    /// Whether a ray leaves the plan without meeting a wall that is `thickness` thick.
    fn escapes(&self, start: Point, way: Point, thickness: f64) -> bool {
        let Some(built) = self.built.map(|built| built.padded(-self.grid.cell)) else {
            return false;
        };
        let hollow = THICKEST_HOLLOW_WALL * self.grid.metre;
        // How far along the ray the present wall began, and where it was last solid.
        let mut wall: Option<[f64; 2]> = None;
        for reach in (0..).map(|step| f64::from(step) * self.grid.cell) {
            let at = start + way * reach;
            let Some(index) = self.grid.index_of(at) else { break };
            if self.grid.solid[index] {
                let first =
                    wall.filter(|wall| reach - wall[1] <= hollow).map_or(reach, |wall| wall[0]);
                if reach - first >= thickness {
                    return false;
                }
                wall = Some([first, reach]);
            }
            if !built.contains(at) && wall.is_none_or(|wall| wall[1] < reach) {
                break;
            }
        }
        true
    }
}
