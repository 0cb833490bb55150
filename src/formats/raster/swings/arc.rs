//! Finds what looks like a leaf with its arc.
//!
//! Any straight piece of an outline may be a leaf. Rays from where its hinge would be then find the arc.

use crate::geometry::{Point, Segment};
use crate::map::grid::{Cell, Grid};

/// In mm: the least and the greatest leaf, and the broadest stroke.
const LEAF: [f64; 2] = [500.0, 1600.0];
const STROKE: f64 = 60.0;
const MIN_LEAF: f64 = 12.0;
const MIN_STROKE: f64 = 3.0;
/// How far a straight outline strays from its chord, and how many of its corners are looked at.
const STAIRS: f64 = 1.3;
const MAX_CORNERS: usize = 12;
/// From the leaf. Nearer to the wall, the arcs of a double door run together.
const RAY_DEGREES: [f64; 9] = [12.0, 44.0, 28.0, 60.0, 20.0, 36.0, 52.0, 68.0, 76.0];
/// A faint arc has gaps, and other marks cross it.
const MAX_MISSES: usize = 2;
/// The doorway's width, as a share of the leaf's length.
const WIDTH: std::ops::RangeInclusive<f64> = 0.72..=1.45;
/// A leaf may be so many times as long as its straight part.
pub(super) const LONGEST_GUESS: f64 = 1.5;
/// Two lines have more freedom than an arc, so they fit even a true one up to this much better.
const LOOSER: f64 = 1.9;
pub(super) const STEP: f64 = 0.5;

/// A door, in a frame whose origin is the hinge. x runs along the doorway, and y along the leaf.
#[derive(Clone, Copy)]
pub(super) struct Door {
    pub hinge: Point,
    pub axes: [Point; 2],
    pub width: f64,
    pub leaf: f64,
}

pub(super) struct Finder<'a> {
    pub grid: &'a Grid,
    pub pixel_mm: f64,
    pub stroke: f64,
}

/// As much of a ring as runs straight from one of its corners.
pub(super) fn straight_from(ring: &[Cell], first: usize, is_forward: bool) -> Segment {
    let corner = |steps: usize| {
        let (x, y) =
            ring[(first + steps * if is_forward { 1 } else { ring.len() - 1 }) % ring.len()];
        Point::new(x.into(), y.into())
    };
    let chord = |last: usize| Segment::new(corner(0), corner(last));
    let is_straight =
        |&last: &usize| (1..last).all(|step| chord(last).distance_to_point(corner(step)) <= STAIRS);
    chord((1..MAX_CORNERS.min(ring.len())).take_while(is_straight).last().unwrap_or(0))
}

/// The sum of the squared distances to the line that fits best.
fn off_line(points: &[Point]) -> f64 {
    let middle = points.iter().fold(Point::default(), |sum, &at| sum + at)
        * (points.len().max(1) as f64).recip();
    let sum = |term: fn(Point) -> f64| points.iter().map(|&at| term(at - middle)).sum::<f64>();
    (sum(|at| at.dot(at)) - sum(|at| at.x * at.x - at.y * at.y).hypot(sum(|at| 2.0 * at.x * at.y)))
        / 2.0
}

pub(super) fn steps(from: f64, to: f64) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..((to - from).abs() / STEP) as u32 + 1)
        .map(move |step| from + (STEP * f64::from(step)).copysign(to - from))
}

impl Door {
    pub fn at(&self, x: f64, y: f64) -> Point {
        self.hinge + self.axes[0] * x + self.axes[1] * y
    }

    /// How far the inside of the arc is from the hinge, in a direction of its frame.
    pub fn reach(&self, way: Point) -> f64 {
        (way.x / self.width).hypot(way.y / self.leaf).recip()
    }

    pub fn slack(&self) -> f64 {
        1.0 + 0.03 * self.leaf
    }
}

impl<'a> Finder<'a> {
    pub fn new(grid: &'a Grid, pixel_mm: f64) -> Self {
        Self { grid, pixel_mm, stroke: (STROKE / pixel_mm).max(MIN_STROKE) }
    }

    pub fn is_free(&self, door: &Door, x: f64, y: f64) -> bool {
        let at = door.at(x, y);
        self.grid.is_free((at.x.floor() as i32, at.y.floor() as i32))
    }

    pub fn least_leaf(&self) -> f64 {
        (LEAF[0] / self.pixel_mm).max(MIN_LEAF)
    }

    /// The door whose leaf runs along a piece of outline, from its tip, if its arc is there.
    pub fn door_along(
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
            if hits.len() + MAX_MISSES <= ray {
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

    /// Whether the arc fits many rays about as well as two straight lines do: a blunt corner does not.
    pub fn is_round(&self, door: &Door) -> bool {
        let hits: Vec<Point> =
            (4..40).filter_map(|step| self.hit(door, 2.0 * f64::from(step))).collect();
        let off_arc: f64 =
            hits.iter().map(|at| (at.length() - door.reach(at.unit())).powi(2)).sum();
        let mut corners =
            (0..hits.len()).map(|corner| off_line(&hits[..corner]) + off_line(&hits[corner..]));
        hits.len() >= 27
            && door.width >= MIN_LEAF
            && corners.all(|off_corner| off_arc < LOOSER * off_corner)
    }
}
