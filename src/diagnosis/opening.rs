//! Where to open doors that are drawn shut.
//!
//! Only thin lines in a doorway, and the swing before one, count as a door. The cheapest way
//! through those is found on a grid, and gets a round opening wherever it meets one. A wall is
//! never opened, and nor is a way out of the building unless the journey ends there.

use super::doorway::{Gap, LONGEST_LEAF, View, main_directions};
use super::journey::Journey;
use super::outdoors::Outdoors;
use super::solid_grid::SolidGrid;
use crate::formats::{Opening, Reading};
use crate::geometry::Point;
use crate::map::{FreeSpace, Length};
use crate::path::Queue;

/// All in metres. A point is given the way of a small robot, so that it keeps to real doors.
const LEAST_RADIUS: f64 = 0.1;
/// The radius of an opening whose width is not given.
const USUAL_RADIUS: f64 = 0.45;
/// What is thicker is no line of a door's symbol: in a drawing, and in a picture, which may be blurred.
const BROADEST_SYMBOL: f64 = 0.09;
const BROADEST_BLURRED_SYMBOL: f64 = 0.14;
/// On a coarser grid, a door's line cannot be told from a wall.
const COARSEST_CELL: f64 = 0.12;
/// What a step costs beside its length: where a door's line is in the way, and right at a wall.
const DOOR_COST: f64 = 25.0;
const WALL_COST: f64 = 4.0;
const MAX_OPENINGS: usize = 12;
/// This bounds the work on a picture that is no floor plan.
const MAX_GAPS: usize = 3000;

pub(super) struct DoorFinder {
    grid: SolidGrid,
    /// The solid cells that are taken for doors.
    is_door: Vec<bool>,
    /// In cells, the distance to the nearest solid cell that is not.
    wall_distance: Vec<f32>,
}

impl DoorFinder {
    pub fn new(reading: &Reading, space: &FreeSpace, journey: &Journey) -> Self {
        let metre = reading.metre();
        let grid = SolidGrid::of(space, Point::new(1.0, 0.0), metre);
        let outdoors = Outdoors::new(&grid, reading);
        let may_go_out = journey.points.iter().any(|&point| outdoors.holds(point));
        let broadest =
            if reading.sheet.is_some() { BROADEST_BLURRED_SYMBOL } else { BROADEST_SYMBOL };
        let is_stout = stout_cells(&grid, space, broadest);
        let mut is_door = vec![false; grid.solid.len()];
        let mut is_straight = vec![false; grid.solid.len()];
        let mut is_in_a_swing = vec![false; grid.solid.len()];
        for along in main_directions(space, metre) {
            let view = View::new(space, along, metre);
            let gaps = view
                .gaps()
                .into_iter()
                .filter(|gap| may_go_out || !outdoors.lies_beyond(&gap.doorway));
            for Gap { doorway, may_hold_a_door } in gaps.take(MAX_GAPS) {
                let (half_width, half_depth) =
                    (doorway.width() / 2.0, doorway.depth / 2.0 + 1.5 * grid.cell);
                let swing =
                    half_depth + doorway.width().min(LONGEST_LEAF * metre) + 4.0 * grid.cell;
                for at in grid
                    .cells_near(doorway.middle(), half_width.hypot(swing))
                    .filter(|&at| grid.solid[at])
                {
                    let place = grid.centre(at).seen_from(doorway.middle(), doorway.direction());
                    if place.x.abs() >= half_width - grid.cell / 2.0 || place.y.abs() > swing {
                        continue;
                    }
                    is_door[at] |= may_hold_a_door && place.y.abs() <= half_depth;
                    if !is_stout[at] {
                        is_in_a_swing[at] = true;
                        is_straight[at] =
                            is_straight[at] || view.is_on_a_straight_line(grid.centre(at));
                    }
                }
            }
        }
        for at in 0..is_door.len() {
            is_door[at] |= is_in_a_swing[at] && !is_straight[at];
        }
        let is_wall: Vec<bool> =
            grid.solid.iter().zip(&is_door).map(|(&solid, &door)| solid && !door).collect();
        Self { wall_distance: grid.distances(&is_wall), grid, is_door }
    }

    /// Openings that let the journey through on the grid, if it may come `slack` cells nearer to
    /// a wall than its radius.
    pub fn openings(&self, journey: &Journey, slack: f32) -> Option<Vec<Opening>> {
        let grid = &self.grid;
        if grid.cell > COARSEST_CELL * grid.metre {
            return None;
        }
        let radius = (journey.radius.max(LEAST_RADIUS * grid.metre) / grid.cell) as f32;
        let (mut is_shut, mut openings) = (self.is_door.clone(), Vec::new());
        for ends in journey.points.windows(2) {
            let door_distance = grid.distances(&is_shut);
            let way = self.cheapest_way(
                [grid.index_of(ends[0])?, grid.index_of(ends[1])?],
                radius - slack,
                &door_distance,
            )?;
            let mut pinched: Vec<usize> =
                way.into_iter().filter(|&at| door_distance[at] < radius).collect();
            pinched.sort_by(|&a, &b| door_distance[a].total_cmp(&door_distance[b]));
            for at in pinched {
                let centre = grid.centre(at);
                let within = |reach: f64| {
                    grid.cells_near(centre, reach)
                        .filter(move |&near| grid.centre(near).distance(centre) < reach)
                };
                if !within(f64::from(radius) * grid.cell).any(|near| is_shut[near]) {
                    continue;
                }
                // It reaches up to the nearest wall, and so cuts no hole in one.
                let reach = (f64::from(self.wall_distance[at].max(radius + 1.0)) * grid.cell)
                    .min((USUAL_RADIUS * grid.metre).max(1.5 * journey.radius));
                within(reach - grid.cell).for_each(|near| is_shut[near] = false);
                openings.push(self.opening(centre, reach));
            }
        }
        (openings.len() <= MAX_OPENINGS).then_some(openings)
    }

    /// With numbers that are short to type: about a centimetre is their last digit.
    fn opening(&self, centre: Point, radius: f64) -> Opening {
        let decimals = 2 - self.grid.metre.log10().round() as i32;
        let short = |value: f64| {
            let scale = 10f64.powi(decimals.abs());
            if decimals > 0 {
                (value * scale).round() / scale + 0.0
            } else {
                (value / scale).round() * scale + 0.0
            }
        };
        let width = Some(Length::from(short(2.0 * radius)));
        Opening { width, ..Opening::new(Point::new(short(centre.x), short(centre.y))) }
    }

    /// Dijkstra's search over the cells that are `radius` from every wall, or as near to an end.
    fn cheapest_way(
        &self,
        ends @ [start, goal]: [usize; 2],
        radius: f32,
        door_distance: &[f32],
    ) -> Option<Vec<usize>> {
        let (grid, width) = (&self.grid, self.grid.width);
        let roomy = (USUAL_RADIUS * grid.metre / grid.cell) as f32;
        let is_by_an_end = |at: usize| {
            ends.iter().any(|&end| {
                (at % width).abs_diff(end % width).max((at / width).abs_diff(end / width)) as f32
                    <= radius
            })
        };
        let mut best = vec![(f32::MAX, u32::MAX); grid.solid.len()];
        let mut queue = Queue::new();
        best[start].0 = 0.0;
        queue.push(0.0, start as u32);
        while let Some((cost, at)) = queue.pop() {
            let at = at as usize;
            if at == goal {
                let before = |&at: &usize| (at != start).then(|| best[at].1 as usize);
                return Some(std::iter::successors(Some(goal), before).collect());
            } else if cost > f64::from(best[at].0) {
                continue;
            }
            let sides = [
                (!at.is_multiple_of(width)).then(|| at - 1),
                (at % width + 1 < width).then_some(at + 1),
                at.checked_sub(width),
                Some(at + width).filter(|&above| above < best.len()),
            ];
            for next in sides.into_iter().flatten() {
                let room = self.wall_distance[next];
                if room == 0.0 || (room < radius && !is_by_an_end(next)) {
                    continue;
                }
                let door_cost = if door_distance[next] < radius { DOOR_COST } else { 0.0 };
                let total =
                    (cost + 1.0 + door_cost + WALL_COST * f64::from(1.0 - room / roomy).max(0.0))
                        as f32;
                if total < best[next].0 {
                    best[next] = (total, at as u32);
                    queue.push(total.into(), next as u32);
                }
            }
        }
        None
    }
}

/// The solid cells that are part of something too thick or too long to be a door's swing.
fn stout_cells(grid: &SolidGrid, space: &FreeSpace, broadest: f64) -> Vec<bool> {
    let half = (broadest * grid.metre / grid.cell / 2.0).max(1.0) as f32 + 0.5;
    let free: Vec<bool> = grid.solid.iter().map(|solid| !solid).collect();
    let cores: Vec<bool> = grid.distances(&free).into_iter().map(|depth| depth > half).collect();
    let mut is_stout: Vec<bool> =
        grid.distances(&cores).into_iter().map(|far| far <= half + 1.5).collect();
    for edge in space.edges().filter(|edge| edge.length() > LONGEST_LEAF * grid.metre) {
        let steps = (2.0 * edge.length() / grid.cell).ceil();
        let along = (0..=steps as u32).map(|step| edge.from.lerp(edge.to, f64::from(step) / steps));
        along.filter_map(|at| grid.index_of(at)).for_each(|at| is_stout[at] = true);
    }
    is_stout
}
