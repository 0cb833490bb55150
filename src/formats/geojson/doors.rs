//! Openings in walls, where a door is only a point.

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::geometry::{Point, Segment, legs, orientation};
use crate::map::{Units, signed_length};

/// In metres. A bare 90 is more likely centimetres.
const WIDEST: f64 = 30.0;

/// Reads a width as OpenStreetMap has it: `0.9`, `0,9`, `90 cm`, `36"` or `2'6"`.
pub(super) fn width_in_metres(text: &str) -> Option<f64> {
    signed_length(&text.replace(',', "."), Some(Units::M))
        .ok()
        .filter(|&width| width > 0.0 && width <= WIDEST)
}

pub(super) struct Doors {
    /// Each with half its width.
    doors: RTree<GeomWithData<[f64; 2], f64>>,
    widest_half: f64,
    /// How far from a wall a door may be and still be in it.
    slack: f64,
}

impl Doors {
    /// `doors` are points with their widths.
    pub fn new(doors: Vec<(Point, f64)>, slack: f64) -> Self {
        let widest_half = doors.iter().map(|door| door.1 / 2.0).fold(slack, f64::max);
        let doors = doors.into_iter().map(|(at, width)| GeomWithData::new(at.into(), width / 2.0));
        Self { doors: RTree::bulk_load(doors.collect()), widest_half, slack }
    }

    /// The parts of a wall that are not doorways.
    pub fn cut(&self, wall: &[Point]) -> Vec<Vec<Point>> {
        let mut parts: Vec<Vec<Point>> = Vec::new();
        for leg in legs(wall).filter(|leg| leg.from != leg.to) {
            let mut reached = 0.0;
            for (opens, closes) in self.openings(leg).into_iter().chain([(1.0, 1.0)]) {
                if opens > reached {
                    let at =
                        |share| if share < 1.0 { leg.from.lerp(leg.to, share) } else { leg.to };
                    match parts.last_mut() {
                        Some(part) if part.last() == Some(&at(reached)) => part.push(at(opens)),
                        _ => parts.push(vec![at(reached), at(opens)]),
                    }
                }
                reached = closes.max(reached);
            }
        }
        parts
    }

    /// In order, as shares of the leg. A wall that only turns a corner near a door stays whole.
    fn openings(&self, leg: Segment) -> Vec<(f64, f64)> {
        let near = leg.bounds().padded(self.widest_half);
        let doors =
            self.doors.locate_in_envelope(AABB::from_corners(near.min.into(), near.max.into()));
        let (along, length) = (leg.to - leg.from, leg.length());
        let mut openings: Vec<(f64, f64)> = doors
            .map(|door| (Point::from(*door.geom()), door.data / length))
            .filter(|&(at, _)| orientation(leg.from, leg.to, at).abs() <= self.slack * length)
            .map(|(at, half)| ((at - leg.from).dot(along) / (length * length), half))
            .map(|(middle, half)| ((middle - half).min(1.0), middle + half))
            .collect();
        openings.sort_by(|a, b| a.0.total_cmp(&b.0));
        openings
    }
}
