//! The guesses that are made on a finished reading, and only where a route needs them.

use super::drawing::{self, Doorway};
use super::{Guess, Reading, Remarks};
use crate::geometry::{Bounds, Polygon};

/// In metres: how far beyond its wall a doorway is cleared, which takes the wall's outline too.
const CLEARED_BEYOND: f64 = 0.04;

impl Reading {
    /// The length of a metre in the map's units, for guesses.
    pub fn metre(&self) -> f64 {
        let solids =
            self.map.obstacles.iter().flat_map(|obstacle| obstacle.shape.rough_bounds().corners());
        let bounds = Bounds::of(self.map.floor.iter().flat_map(Polygon::points).chain(solids));
        bounds.map_or(1.0, |bounds| drawing::metre(bounds, self.map.units))
    }

    pub fn warn(&mut self, text: String) {
        let mut remarks = Remarks::default();
        remarks.warn(text);
        self.notes.extend(remarks.notes);
    }

    /// None if it has no labels.
    pub fn without_labels(&self) -> Option<Self> {
        self.changed(|map, remarks| {
            let was_open = map.floor.is_empty();
            let count = drawing::remove_labels(map, self.metre()).ok()?;
            remarks.guess(
                Guess::Labels,
                format!("lines of lettering, left out since they close the way: {count}"),
            );
            (count > 0 && map.floor.is_empty() == was_open).then_some(())
        })
    }

    pub fn with_doorways(&self, doorways: &[Doorway]) -> Option<Self> {
        self.changed(|map, remarks| {
            let text = format!(
                "pale strips across walls, read as doorways since they close the way: {}",
                doorways.len()
            );
            remarks.guess(Guess::Doorways, text);
            let beyond = CLEARED_BEYOND * self.metre();
            drawing::open(map, doorways.iter().map(|doorway| doorway.outline(beyond)).collect())
                .ok()
        })
    }

    #[cfg(feature = "cli")]
    pub fn with_openings(&self, openings: &[super::Opening]) -> Option<Self> {
        self.changed(|map, remarks| super::opening::open_by_hand(map, openings, remarks).ok())
    }
}
