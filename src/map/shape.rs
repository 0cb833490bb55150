//! The shapes of obstacles, and the polygons that cover them.

use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

use super::Units;
use super::decimal::as_typed;
use crate::geometry::{Bounds, Point, Polygon, Side, legs, side};

/// How far the polygon round a circle may stand out from it.
const CIRCLE_TOLERANCE_MM: f64 = 0.2;
/// The same as a share of the radius, for a map without units.
const CIRCLE_TOLERANCE_SHARE: f64 = 1e-3;
const FEWEST_CIRCLE_SIDES: f64 = 32.0;
const MAX_CIRCLE_SIDES: f64 = 720.0;

/// The ground that an obstacle covers.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// Any polygon, with or without holes.
    Polygon(Polygon),
    /// A rectangle.
    Rect {
        /// The lower left corner before it is turned.
        corner: Point,
        /// The size along x before it is turned.
        width: f64,
        /// The size along y before it is turned.
        height: f64,
        /// Degrees counter-clockwise about its centre.
        rotate: f64,
    },
    /// A disc.
    Circle {
        /// Its centre.
        centre: Point,
        /// Its radius.
        radius: f64,
    },
    /// A thick line, cut off square at its two end points and filled in at its bends.
    Wall {
        /// Its centre line. It is closed if the last point repeats the first.
        points: Vec<Point>,
        /// Its whole width. With 0 it is a line that nothing crosses or sees through.
        thickness: f64,
    },
}

impl Shape {
    /// The corners of its outline.
    pub(crate) fn vertex_count(&self, units: Option<Units>) -> usize {
        match *self {
            Self::Polygon(ref polygon) => polygon.rings().map(<[Point]>::len).sum(),
            Self::Rect { .. } => 4,
            Self::Circle { radius, .. } => circle_sides(radius, units) as usize,
            Self::Wall { ref points, thickness: 0.0 } => points.len(),
            Self::Wall { ref points, .. } => {
                2 * (points.len()
                    - usize::from(points.len() > 3 && points.first() == points.last()))
            }
        }
    }

    /// A box that holds its polygons.
    pub(crate) fn rough_bounds(&self) -> Bounds {
        let round = |points: &[Point]| {
            Bounds::of(points.iter().copied()).unwrap_or(Bounds::at(Point::default()))
        };
        match *self {
            Self::Polygon(ref polygon) => round(polygon.outline()),
            Self::Rect { corner, width, height, rotate } => {
                round(&rect(corner, width, height, rotate)).padded(width.min(height) / 64.0)
            }
            Self::Circle { centre, radius } => Bounds::at(centre).padded(1.1 * radius),
            Self::Wall { ref points, thickness } => round(points).padded(thickness),
        }
    }

    /// Whether it has corners that are worked out with a sine or a root, and so are not as typed.
    pub(crate) fn is_slanted(&self) -> bool {
        match self {
            Self::Rect { rotate, .. } => rotate % 90.0 != 0.0,
            // Its ends are as typed, but no thickness hides that one misses a slanted edge.
            Self::Wall { thickness: 0.0, .. } => true,
            Self::Wall { points, .. } => {
                legs(points).any(|leg| leg.from.x != leg.to.x && leg.from.y != leg.to.y)
            }
            _ => false,
        }
    }

    /// Polygons, which may overlap, whose union covers the shape. Curves only grow. Each leg of a
    /// wall of no thickness is a ring of two points.
    pub(crate) fn polygons(&self, units: Option<Units>) -> Vec<Polygon> {
        let rings = match *self {
            Self::Polygon(ref polygon) => return vec![polygon.clone()],
            Self::Rect { corner, width, height, rotate } => {
                let size = corner.magnitude().max(width).max(height);
                let along = |value: f64, given: f64| {
                    if value == given { value } else { as_typed(value, size) }
                };
                let typed = |at: Point| Point::new(along(at.x, corner.x), along(at.y, corner.y));
                vec![rect(corner, width, height, rotate).into_iter().map(typed).collect()]
            }
            Self::Circle { centre, radius } => vec![circle(centre, radius, units)],
            Self::Wall { ref points, thickness: 0.0 } => {
                let long_legs = legs(points).filter(|leg| leg.from != leg.to);
                long_legs.map(|leg| vec![leg.from, leg.to]).collect()
            }
            Self::Wall { ref points, thickness } => {
                let size = points.iter().map(|point| point.magnitude()).fold(thickness, f64::max);
                let given: HashSet<u64> = points.iter().flat_map(|point| point.key()).collect();
                let along = |value: f64| {
                    if given.contains(&value.to_bits()) { value } else { as_typed(value, size) }
                };
                let corner = |at: Point| Point::new(along(at.x), along(at.y));
                wall(points, thickness / 2.0)
                    .into_iter()
                    .map(|ring| ring.into_iter().map(corner).collect())
                    .collect()
            }
        };
        rings.into_iter().map(|ring| Polygon::new(ring, Vec::new())).collect()
    }
}

fn rect(corner: Point, width: f64, height: f64, degrees: f64) -> Vec<Point> {
    let upright = Bounds::at(corner).with(corner + Point::new(width, height));
    // Quarter turns are exact, so that a turned box still meets the wall it stands against.
    let along = match degrees.rem_euclid(180.0) {
        0.0 => return upright.ring(),
        90.0 => Point::new(0.0, 1.0),
        other => Point::from_angle(other.to_radians()),
    };
    let centre = upright.centre();
    let turned = |p: Point| centre + along * (p.x - centre.x) + along.left() * (p.y - centre.y);
    upright.ring().into_iter().map(turned).collect()
}

fn circle_sides(radius: f64, units: Option<Units>) -> f64 {
    let excess = units.map_or(CIRCLE_TOLERANCE_SHARE, |units| {
        CIRCLE_TOLERANCE_MM / (radius * units.millimetres())
    });
    let needed = (PI / (1.0 + excess).recip().acos()).clamp(FEWEST_CIRCLE_SIDES, MAX_CIRCLE_SIDES);
    (needed / 4.0).ceil() * 4.0
}

/// The polygon round the circle whose sides touch it due east, north, west and south.
fn circle(centre: Point, radius: f64, units: Option<Units>) -> Vec<Point> {
    let sides = circle_sides(radius, units);
    // The last term outweighs the rounding of the corners.
    let reach = radius / (PI / sides).cos() + (radius + centre.magnitude()) * 8.0 * f64::EPSILON;
    (0..sides as u32)
        .map(|k| centre + Point::from_angle((f64::from(k) + 0.5) * TAU / sides) * reach)
        .collect()
}

/// A box for each leg, and a patch for each bend.
fn wall(points: &[Point], half: f64) -> Vec<Vec<Point>> {
    let mut line = points.to_vec();
    line.dedup();
    let mut rings: Vec<Vec<Point>> = legs(&line)
        .map(|leg| {
            let out = (leg.to - leg.from).unit().left() * half;
            if out.x == 0.0 || out.y == 0.0 {
                return vec![leg.from - out, leg.to - out, leg.to + out, leg.from + out];
            }
            // A slanted box is rounded. With the centre line's own points as corners, walls that
            // share one still meet exactly.
            vec![leg.from - out, leg.to - out, leg.to, leg.to + out, leg.from + out, leg.from]
        })
        .collect();
    if line.len() > 3 && line.first() == line.last() {
        line.push(line[1]);
    }
    rings.extend(line.windows(3).filter_map(|bend| joint([bend[0], bend[1], bend[2]], half)));
    rings
}

/// Fills the outside of a bend: mitred up to a right angle, and squared off beyond that.
fn joint([before, at, after]: [Point; 3], half: f64) -> Option<Vec<Point>> {
    let (arriving, leaving) = ((at - before).unit(), (after - at).unit());
    let outward = match side(before, at, after) {
        Side::Left => -half,
        Side::Right => half,
        Side::On => return None,
    };
    let (first, last) = (at + arriving.left() * outward, at + leaving.left() * outward);
    let cosine = arriving.dot(leaving);
    Some(if cosine >= 0.0 {
        vec![at, first, at + (arriving.left() + leaving.left()) * (outward / (1.0 + cosine)), last]
    } else {
        vec![at, first, first + arriving * half, last - leaving * half, last]
    })
}
