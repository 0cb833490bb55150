//! The true world, with what it takes to tell whether a robot may be put down in it.

use crate::geometry::{Containment, Point, Polygon};
use crate::map::{FreeSpace, Map};
use crate::world::{Things, TrueWorld};

pub struct Surroundings {
    pub world: TrueWorld,
    space: FreeSpace,
    /// The length of the unit of `space`.
    mm: f64,
    /// The unmapped things that stop the body.
    solids: Vec<Polygon>,
}

impl Surroundings {
    pub fn new(space: FreeSpace, map: Option<&Map>, mm: f64, things: Things) -> Self {
        let world = TrueWorld::new(&space, map, mm, &things);
        Self { world, space, mm, solids: [things.obstacles, things.low].concat() }
    }

    /// Whether `point`, in mm, is on the floor and in nothing solid.
    pub fn is_free(&self, point: Point) -> bool {
        self.space.contains(point * self.mm.recip())
            && self.solids.iter().all(|solid| solid.containment(point) == Containment::Outside)
    }
}
