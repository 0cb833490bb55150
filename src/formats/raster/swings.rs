//! Door swings in a picture: a leaf, and a thin quarter ellipse from its tip to a gap in a wall.
//!
//! Any straight piece of an outline may be a leaf. Rays from where its hinge
//! would be then find the arc. All sizes are in pixels, and in doubt a mark stays solid.

use crate::geometry::{Bounds, Point, Segment};
use crate::map::grid::{Cell, Grid, Region};

/// In mm: the least and the greatest leaf, the least of a plain door, the broadest stroke, and the
/// deepest doorway.
const LEAF: [f64; 2] = [500.0, 1600.0];
const PLAIN_LEAF: f64 = 570.0;
const STROKE: f64 = 60.0;
const DEEPEST: f64 = 600.0;
const LEAST_LEAF: f64 = 11.0;
const LEAST_STROKE: f64 = 3.0;
/// How far a straight outline strays from its chord, and how many of its corners are looked at.
const STAIRS: f64 = 1.3;
const MOST_CORNERS: usize = 12;
/// From the leaf. Nearer to the wall, the arcs of a double door run together.
const RAY_DEGREES: [f64; 9] = [12.0, 44.0, 28.0, 60.0, 20.0, 36.0, 52.0, 68.0, 76.0];
/// A faint arc has gaps, and other marks cross it.
const MOST_MISSES: usize = 2;
/// The doorway's width, as a share of the leaf's length.
const WIDTH: std::ops::RangeInclusive<f64> = 0.72..=1.45;
const THINNEST_WALL: f64 = 2.5;
const ACROSS: Point = Point::new(0.0, 1.0);
/// A leaf may be so many times as long as its straight part.
const LONGEST_GUESS: f64 = 1.5;
/// These bound the work on a picture that is no floor plan.
const MOST_LEAVES: usize = 100_000;
const MOST_DOORS: usize = 5000;
const STEP: f64 = 0.5;

/// A door, in a frame whose origin is the hinge. x runs along the doorway, and y along the leaf.
#[derive(Clone, Copy)]
struct Door {
    hinge: Point,
    axes: [Point; 2],
    width: f64,
    leaf: f64,
}

/// The hole in the wall, in a door's frame.
struct Doorway {
    jambs: [f64; 2],
    /// The wall's far face and its near one.
    faces: [f64; 2],
    /// What crosses it and is broader may be a wall.
    broadest_line: f64,
}

struct Finder<'a> {
    grid: &'a Grid,
    pixel_mm: f64,
    stroke: f64,
}

/// Frees the pixels of the doors, and counts them. `regions` are the grid's.
pub(super) fn open_doors(grid: &mut Grid, regions: &[Region], pixel_mm: f64) -> usize {
    let finder = Finder { grid, pixel_mm, stroke: (STROKE / pixel_mm).max(LEAST_STROKE) };
    let corners =
        regions.iter().flatten().flat_map(|ring| (0..ring.len()).map(move |tip| (ring, tip)));
    let leaves = corners.flat_map(|(ring, tip)| {
        [true, false].map(|is_forward| (straight_from(ring, tip, is_forward), is_forward))
    });
    let long = leaves.filter(|(piece, _)| LONGEST_GUESS * piece.length() >= finder.least_leaf());
    let doors: Vec<Door> = long
        .take(MOST_LEAVES)
        .filter_map(|(piece, is_forward)| finder.door_along(piece, is_forward))
        .take(MOST_DOORS)
        .collect();
    let (mut cells, mut opened) = (Vec::new(), Vec::<Door>::new());
    for &door in &doors {
        let is_twin = |other: &Door| {
            other.axes[0].dot(door.axes[0]) < 0.0
                && other.at(other.width, 0.0).distance(door.at(door.width, 0.0)) < 0.4 * door.width
        };
        let is_same = |other: &Door| {
            other.at(0.0, other.leaf).distance(door.at(0.0, door.leaf)) < 0.15 * door.leaf
                && other.axes[0].dot(door.axes[0]) > 0.0
        };
        let twin = doors.iter().find(|other| is_twin(other));
        let span = door.width + twin.map_or(0.0, |twin| twin.width);
        if let Some(doorway) = finder.doorway(door, span).filter(|_| !opened.iter().any(is_same)) {
            cells.extend(finder.strokes(door, &doorway));
            opened.push(door);
        }
    }
    cells.into_iter().for_each(|cell| grid.set(cell, true));
    opened.len()
}

/// As much of a ring as runs straight from one of its corners.
fn straight_from(ring: &[Cell], first: usize, is_forward: bool) -> Segment {
    let corner = |steps: usize| {
        let (x, y) =
            ring[(first + steps * if is_forward { 1 } else { ring.len() - 1 }) % ring.len()];
        Point::new(x.into(), y.into())
    };
    let chord = |last: usize| Segment::new(corner(0), corner(last));
    let is_straight =
        |&last: &usize| (1..last).all(|step| chord(last).distance_to_point(corner(step)) <= STAIRS);
    chord((1..MOST_CORNERS.min(ring.len())).take_while(is_straight).last().unwrap_or(0))
}

fn steps(from: f64, to: f64) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..((to - from).abs() / STEP) as u32 + 1)
        .map(move |step| from + (STEP * f64::from(step)).copysign(to - from))
}

impl Door {
    fn at(&self, x: f64, y: f64) -> Point {
        self.hinge + self.axes[0] * x + self.axes[1] * y
    }

    /// How far the inside of the arc is from the hinge, in a direction of its frame.
    fn reach(&self, way: Point) -> f64 {
        (way.x / self.width).hypot(way.y / self.leaf).recip()
    }

    fn slack(&self) -> f64 {
        1.0 + 0.03 * self.leaf
    }
}

impl Finder<'_> {
    fn is_free(&self, door: &Door, x: f64, y: f64) -> bool {
        let at = door.at(x, y);
        self.grid.is_free((at.x.floor() as i32, at.y.floor() as i32))
    }

    fn least_leaf(&self) -> f64 {
        (LEAF[0] / self.pixel_mm).max(LEAST_LEAF)
    }

    /// The door whose leaf runs along a piece of outline, from its tip, if its arc is there.
    fn door_along(
        &self,
        Segment { from: tip, to: end }: Segment,
        is_free_on_left: bool,
    ) -> Option<Door> {
        let along = (tip - end).unit();
        let axes = [if is_free_on_left { -along.left() } else { along.left() }, along];
        let (least, most) =
            (self.least_leaf(), (LEAF[1] / self.pixel_mm).min(LONGEST_GUESS * tip.distance(end)));
        let leaves = std::iter::successors(Some(least), |leaf| Some(leaf * 1.03))
            .take_while(|&leaf| leaf <= most);
        // A handle may hide the tip, and a jamb the hinge.
        let doors = leaves.flat_map(|leaf| {
            [tip - along * leaf, end].map(|hinge| Door { hinge, axes, width: leaf, leaf })
        });
        let fits = doors.filter_map(|door| self.fit(door));
        fits.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(door, _)| door)
    }

    /// The door with the width that its arc shows, and how badly that fits.
    fn fit(&self, mut door: Door) -> Option<(Door, f64)> {
        let mut hits: Vec<Point> = Vec::new();
        for (ray, degrees) in RAY_DEGREES.into_iter().enumerate() {
            hits.extend(self.hit(&door, degrees));
            if hits.len() + MOST_MISSES <= ray {
                return None;
            }
        }
        let sum = |term: &dyn Fn(Point) -> f64| hits.iter().copied().map(term).sum::<f64>();
        door.width = (sum(&|at| at.x.powi(4))
            / sum(&|at| at.x.powi(2) * (1.0 - (at.y / door.leaf).powi(2))))
        .sqrt();
        let error =
            (sum(&|at| (at.length() - door.reach(at.unit())).powi(2)) / hits.len() as f64).sqrt();
        // Over a few pixels, a straight line or a corner fits an arc fairly well too.
        hits.sort_by(|a, b| a.angle().total_cmp(&b.angle()));
        let chord = Segment::new(hits[0], hits[hits.len() - 1]);
        let bulge = hits.iter().map(|&at| chord.distance_to_point(at)).fold(0.0, f64::max);
        let expected = 0.5 * chord.length() * ((chord.to.angle() - chord.from.angle()) / 4.0).tan();
        let is_arc =
            error <= 0.5 * door.slack() && (0.6 * expected..=1.5 * expected).contains(&bulge);
        let flaws = error / door.slack()
            + (door.width / door.leaf).ln().abs()
            + 0.1 * (RAY_DEGREES.len() - hits.len()) as f64;
        (is_arc && WIDTH.contains(&(door.width / door.leaf))).then_some((door, flaws))
    }

    /// Where a ray from the hinge meets a thin line about as far off as the leaf is long.
    fn hit(&self, door: &Door, degrees: f64) -> Option<Point> {
        let way = Point::from_angle((90.0 - degrees).to_radians());
        let is_free = |reach: &f64| self.is_free(door, way.x * reach, way.y * reach);
        let limit = |width: &f64| Door { width: width * door.leaf, ..*door }.reach(way);
        let reach = steps(0.5 * door.leaf, limit(WIDTH.end()) + door.slack())
            .find(|reach| !is_free(reach))?;
        let is_thin = steps(reach, reach + self.stroke + 1.5).any(|reach| is_free(&reach));
        (reach >= limit(WIDTH.start()) - door.slack() && (is_thin || degrees > 60.0))
            .then_some(way * reach)
    }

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

    fn doorway(&self, door: Door, span: f64) -> Option<Doorway> {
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
    fn strokes(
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
