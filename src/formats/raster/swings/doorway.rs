//! The gap in the wall that a swing must be hinged at, and the pixels that opening it frees.

use super::arc::{Door, Finder, STEP, steps};
use crate::geometry::{Bounds, Point};
use crate::map::grid::Cell;

/// In mm: the least leaf of a plain door, and the deepest doorway.
const PLAIN_LEAF: f64 = 570.0;
const DEEPEST: f64 = 600.0;
const THINNEST_WALL: f64 = 2.5;
const ACROSS: Point = Point::new(0.0, 1.0);

/// The hole in the wall, in a door's frame.
pub(super) struct Doorway {
    jambs: [f64; 2],
    /// The wall's far face and its near one.
    faces: [f64; 2],
    /// What crosses it and is broader may be a wall.
    broadest_line: f64,
}

impl Finder<'_> {
    /// Where a line along the doorway, at `y`, meets a jamb to each side.
    fn jambs(&self, door: &Door, span: f64, y: f64) -> Option<[f64; 2]> {
        let (middle, play) = (0.5 * door.width, 0.2 * door.width + 1.0);
        let meets = |jamb: f64, outwards: f64| {
            steps(middle, jamb + outwards)
                .find(|&x| !self.is_free(door, x, y))
                .filter(|x| (x - jamb).abs() <= play)
        };
        Some([meets(0.0, -play)?, meets(span, play)?])
    }

    pub fn doorway(&self, door: Door, span: f64) -> Option<Doorway> {
        let deepest = DEEPEST / self.pixel_mm;
        // Beside the leaf, its own stroke would pass for a jamb.
        let found = steps(-1.0, -0.5 * deepest)
            .chain(steps(0.0, 0.3 * deepest))
            .find_map(|y| Some((y, self.jambs(&door, span, y)?)));
        let (y, jambs @ [low, high]) = found?;
        let is_wall = |&y: &f64| {
            [(low, -1.0), (high, 1.0)].iter().all(|&(jamb, outwards)| {
                steps(jamb, jamb + 1.5 * outwards).any(|x| !self.is_free(&door, x, y))
            })
        };
        let far = steps(y, y - deepest).take_while(is_wall).last()?;
        let near = steps(y, y.max(0.0) + self.stroke).take_while(is_wall).last()?;
        // Lines across it are cut only for a plain door, whose jambs reach out of the swing and are
        // much thicker than those lines.
        let runs_on = |(jamb, outwards): (f64, f64)| {
            let is_face = |&y: &f64| {
                steps(jamb + outwards, jamb + outwards * self.stroke)
                    .all(|x| !self.is_free(&door, x, y))
            };
            let mut faces = steps(far, near).filter(is_face);
            faces.next().zip(faces.next_back()).map_or(0.0, |(far, near)| near - far + STEP)
        };
        let shares = || (2..9).map(|tenths| f64::from(tenths) / 10.0);
        let has_leaf = shares()
            .all(|y| steps(1.0, -self.stroke).any(|x| !self.is_free(&door, x, y * door.leaf)));
        let mut within = shares()
            .flat_map(|x| shares().map(move |y| Point::new(x, y)))
            .filter(|at| at.length() < 0.8);
        let is_plain = has_leaf
            && door.leaf * self.pixel_mm >= PLAIN_LEAF
            && within.all(|at| self.is_free(&door, at.x * door.width, at.y * door.leaf));
        let thicknesses = [(low, -1.0), (high, 1.0)].map(runs_on);
        let thickness = Some(thicknesses[0].min(thicknesses[1]))
            .filter(|_| thicknesses.iter().any(|&one| one >= THINNEST_WALL))?;
        let most = if y < 0.0 && is_plain { self.stroke.min(thickness / 2.0) } else { 0.0 };
        let is_passable = |share: &f64| {
            let mut line = steps(near + 1.0, far - self.stroke - 1.0)
                .map(|y| Point::new(share * door.width, y));
            line.all(|at| self.is_thinner(&door, at, ACROSS, most))
        };
        [0.25, 0.45, 0.65].iter().all(is_passable).then_some(Doorway {
            jambs,
            faces: [far, near],
            broadest_line: most,
        })
    }

    /// Whether a point is free, or in a line that measures under `most` in the direction `way`.
    fn is_thinner(&self, door: &Door, at: Point, way: Point, most: f64) -> bool {
        let is_solid = |step: &f64| !self.is_free(door, at.x + way.x * step, at.y + way.y * step);
        let run =
            |sign: f64| steps(0.0, sign * (most + STEP)).take_while(is_solid).count() as f64 * STEP;
        run(1.0) + run(-1.0) - STEP <= most
    }

    /// The solid pixels of the arc and of the lines across the doorway. The leaf stays: it may be a wall.
    pub fn strokes(
        &self,
        door: Door,
        &Doorway { jambs: [low, high], faces: [far, near], broadest_line }: &Doorway,
    ) -> Vec<Cell> {
        let slack = door.slack();
        let is_stroke = |at: Point| {
            let beyond_arc = at.length() - door.reach(at.unit());
            let is_in_gap = low + STEP < at.x && at.x < high - STEP;
            let is_arc =
                at.x > 0.0 && at.y > near && (-slack..=self.stroke + slack).contains(&beyond_arc);
            let is_across = (far - self.stroke..=near + 1.0).contains(&at.y);
            is_in_gap
                && ((is_arc && self.is_thinner(&door, at, at.unit(), 2.0 * self.stroke))
                    || (is_across && self.is_thinner(&door, at, ACROSS, broadest_line + STEP)))
        };
        let reach = 2.0 * self.stroke + slack;
        let [xs, ys] = [[low.min(0.0) - reach, high], [far - reach, door.leaf + reach]];
        let corners = xs.into_iter().flat_map(|x| ys.map(|y| door.at(x, y)));
        let Bounds { min, max } = corners.fold(Bounds::at(door.hinge), Bounds::with);
        let cells = (min.y as i32..=max.y as i32)
            .flat_map(|y| (min.x as i32..=max.x as i32).map(move |x| (x, y)));
        let in_frame = |(x, y): Cell| {
            let offset = Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5) - door.hinge;
            Point::new(offset.dot(door.axes[0]), offset.dot(door.axes[1]))
        };
        cells.filter(|&cell| !self.grid.is_free(cell) && is_stroke(in_frame(cell))).collect()
    }
}
