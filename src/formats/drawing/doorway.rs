//! A doorway, and the pale strips of a drawing that may be one.

use super::floors::Body;
use crate::formats::colour::Colour;
use crate::geometry::{Bounds, Point, Polygon, Segment, convex_hull, edges};

/// In metres: from a narrow door to a double one, and the thickest wall that has one.
pub(in super::super) const DOORWAY_WIDTHS: std::ops::RangeInclusive<f64> = 0.55..=2.0;
pub(in super::super) const DEEPEST_DOORWAY: f64 = 0.4;
/// The least brightness of a strip that may be a doorway, and by how much its wall is darker.
pub(in super::super) const PALE_DOORWAY: u8 = 170;
const DARKER: u8 = 60;
/// In metres: how far beyond a strip's end its wall is looked for.
const INTO_THE_JAMB: f64 = 0.04;
/// The share of the box round it that a rectangle fills, at the least.
const RECTANGULAR: f64 = 0.85;
/// Each strip is compared with every figure.
const MAX_STRIPS: usize = 1000;

/// A gap in a wall.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Doorway {
    /// The middles of the two wall ends.
    pub jambs: [Point; 2],
    /// The wall's thickness.
    pub depth: f64,
}

impl Doorway {
    pub fn middle(&self) -> Point {
        self.jambs[0].lerp(self.jambs[1], 0.5)
    }

    pub fn width(&self) -> f64 {
        self.jambs[0].distance(self.jambs[1])
    }

    /// The unit vector along its wall.
    pub fn direction(&self) -> Point {
        (self.jambs[1] - self.jambs[0]).unit()
    }

    /// Its ground, and as much again as `beyond` before each face of the wall.
    pub(in super::super) fn outline(&self, beyond: f64) -> Polygon {
        let ([from, to], out) = (self.jambs, self.direction().left() * (self.depth / 2.0 + beyond));
        Polygon::new(vec![from - out, to - out, to + out, from + out], Vec::new())
    }
}

/// The rectangles among `solids` that have a door's size, and end on something much darker.
pub(super) fn pale_strips(solids: &[&Body], metre: f64) -> Vec<Doorway> {
    let colour = |body: &Body| {
        if body.figure.has_inside() { body.figure.look.fill } else { body.figure.look.stroke }
    };
    let strip = |body: &&Body| {
        let brightness = colour(body).map(Colour::brightness).filter(|&own| own >= PALE_DOORWAY)?;
        let doorway = rectangle(body)?;
        let has_its_size = DOORWAY_WIDTHS.contains(&(doorway.width() / metre))
            && doorway.depth <= DEEPEST_DOORWAY * metre;
        has_its_size.then_some((doorway, brightness))
    };
    let is_in_a_dark_wall = |&(doorway, brightness): &(Doorway, u8)| {
        let reach = doorway.direction() * (INTO_THE_JAMB * metre);
        [doorway.jambs[0] - reach, doorway.jambs[1] + reach].into_iter().all(|probe| {
            let top = solids.iter().rfind(|body| body.covers(probe));
            top.and_then(|body| colour(body))
                .is_some_and(|wall| wall.brightness() <= brightness - DARKER)
        })
    };
    solids
        .iter()
        .filter_map(strip)
        .take(MAX_STRIPS)
        .filter(is_in_a_dark_wall)
        .map(|strip| strip.0)
        .collect()
}

fn rectangle(body: &Body) -> Option<Doorway> {
    let hull = convex_hull(body.polygons.iter().flat_map(Polygon::points).collect());
    let longest: Segment = edges(&hull).max_by(|a, b| a.length().total_cmp(&b.length()))?;
    let (origin, along) = (longest.from, (longest.to - longest.from).unit());
    let bounds = Bounds::of(hull.iter().map(|corner| corner.seen_from(origin, along)))?;
    let jambs = [bounds.min.x, bounds.max.x]
        .map(|x| origin + Point::new(x, bounds.centre().y).rotated(along));
    (body.area >= RECTANGULAR * bounds.width() * bounds.height())
        .then_some(Doorway { jambs, depth: bounds.height() })
}
