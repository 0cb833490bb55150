//! Where an obstacle's name fits on it.

use super::svg::text_width;
use crate::geometry::{Bounds, Containment, Point, Polygon};

const LARGEST_TEXT: f64 = 14.0;
const SMALLEST_TEXT: f64 = 10.0;
/// Spots are tried on a grid of this many steps each way from the middle.
const STEPS: i32 = 4;

/// A place for text, in the map's coordinates, with its size in pixels.
pub(super) struct Spot {
    pub centre: Point,
    pub size: f64,
    pub upright: bool,
}

/// None on a thin wall, or where the name would stand far out. `scale` is pixels to a unit.
pub(super) fn spot(polygon: &Polygon, name: &str, scale: f64) -> Option<Spot> {
    let bounds = Bounds::of(polygon.points())?;
    let depth = |at: Point| {
        polygon.edges().map(|edge| edge.distance_to_point(at)).fold(f64::INFINITY, f64::min)
    };
    let step = Point::new(bounds.width(), bounds.height()) * f64::from(2 * STEPS + 2).recip();
    let grid = (-STEPS..=STEPS).flat_map(|x| {
        (-STEPS..=STEPS).map(move |y| Point::new(step.x * f64::from(x), step.y * f64::from(y)))
    });
    let inside = grid
        .map(|offset| bounds.centre() + offset)
        .filter(|&at| polygon.containment(at) == Containment::Inside);
    // Deep inside, and of equal spots the one nearest the middle.
    let merit = |at: &Point| depth(*at) - at.distance(bounds.centre()) / 100.0;
    let centre = inside.max_by(|a, b| merit(a).total_cmp(&merit(b)))?;

    let fitting = |room: f64| room * scale / text_width(name, 1.0);
    let upright = fitting(bounds.width()) < SMALLEST_TEXT && bounds.height() > bounds.width();
    let size = fitting(if upright { bounds.height() } else { bounds.width() }).min(LARGEST_TEXT);
    let fits = size >= SMALLEST_TEXT / 2.0 && 2.0 * depth(centre) * scale >= LARGEST_TEXT;
    fits.then_some(Spot { centre, size: size.max(SMALLEST_TEXT), upright })
}
