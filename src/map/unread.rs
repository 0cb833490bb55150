//! What a map's file held that was left out, though it may be a wall.

use std::sync::Arc;

use crate::geometry::{Containment, Point, Polygon, Segment, legs};

#[derive(Debug, Clone, Default)]
pub(crate) struct Unread(Arc<Vec<(String, Vec<Polygon>)>>);

/// It is no part of a map's value.
impl PartialEq for Unread {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Unread {
    /// With no polygons, it may be anywhere.
    pub fn add(&mut self, what: String, polygons: Vec<Polygon>) {
        Arc::make_mut(&mut self.0).push((what, polygons));
    }

    #[cfg(feature = "cli")]
    pub fn things(&self) -> &[(String, Vec<Polygon>)] {
        &self.0
    }

    /// The first thing that `path` enters, and where; or failing that one that may be anywhere.
    pub(super) fn met_by(&self, path: &[Point]) -> Option<(&str, Option<Point>)> {
        let entry = |leg: Segment, polygon: &Polygon| match polygon.containment(leg.from) {
            Containment::Inside => Some(leg.from),
            _ => {
                let crossings =
                    polygon.edges().filter(|edge| edge.crosses(leg)).map(|edge| edge.crossing(leg));
                crossings.min_by(|a, b| a.distance(leg.from).total_cmp(&b.distance(leg.from)))
            }
        };
        let on_leg = |leg: Segment| {
            self.0.iter().find_map(|(what, all)| {
                Some((what.as_str(), Some(all.iter().find_map(|one| entry(leg, one))?)))
            })
        };
        let anywhere =
            || self.0.iter().find(|(_, all)| all.is_empty()).map(|(what, _)| (what.as_str(), None));
        legs(path).find_map(on_leg).or_else(anywhere)
    }
}
