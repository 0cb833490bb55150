//! What stands in a room and is not on its map.

use crate::geometry::Polygon;

/// Unmapped things, by how a robot meets them. Coordinates are in millimetres.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Things {
    /// They stop the body and echo.
    pub obstacles: Vec<Polygon>,
    /// They stop the body, and the beam passes over them.
    pub low: Vec<Polygon>,
    /// They echo, and the robot and part of the beam pass under them.
    pub overhangs: Vec<Polygon>,
    /// Whatever lies within these returns no sound.
    pub soft: Vec<Polygon>,
    /// Rugs and sills, which only the wheels feel.
    pub rugs: Vec<Polygon>,
}

impl Things {
    pub fn extend(&mut self, more: Self) {
        self.obstacles.extend(more.obstacles);
        self.low.extend(more.low);
        self.overhangs.extend(more.overhangs);
        self.soft.extend(more.soft);
        self.rugs.extend(more.rugs);
    }
}
