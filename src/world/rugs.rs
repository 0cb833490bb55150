//! Rugs and sills: which wheel is on one, and what it loses at the edge. All figures are estimates.

use super::Random;
use crate::geometry::{Containment, Point, Polygon};

const HEIGHT_MM: f64 = 8.0;
/// The standard deviation of a tyre's slip on the edge.
const EDGE_SLIP_MM: f64 = 1.5;
/// A tyre has crossed once it is this far past the edge, so one that runs along it does not chatter.
const CONTACT_PATCH_MM: f64 = 4.0;
/// A loss is taken out of this share of what the wheel rolls next.
const SLOWING: f64 = 0.2;

pub(super) struct Rugs {
    polygons: Vec<Polygon>,
    /// How much farther a tyre rolls over the edge than its axle moves.
    edge_loss_mm: f64,
    /// Whether the left and the right tyre are on a rug; unknown until the robot is put down.
    on: [Option<bool>; 2],
    owed_mm: [f64; 2],
    random: Random,
}

impl Rugs {
    pub fn new(polygons: Vec<Polygon>, wheel_radius: f64, seed: u64) -> Self {
        // Up or down, the wheel pivots on the edge through this angle.
        let pivot = (1.0 - HEIGHT_MM / wheel_radius).max(0.0).acos();
        Self {
            polygons,
            edge_loss_mm: wheel_radius * (pivot - pivot.sin()),
            on: [None; 2],
            owed_mm: [0.0; 2],
            random: Random::new(seed, "rug"),
        }
    }

    /// Forgets where the tyres were, so that being put down elsewhere crosses no edge.
    pub fn lift(&mut self) {
        (self.on, self.owed_mm) = ([None; 2], [0.0; 2]);
    }

    /// Notes where the tyres are. Returns whether each is on a rug, and how far both can roll
    /// before anything changes.
    pub fn locate(&mut self, tyres: [Point; 2]) -> ([bool; 2], f64) {
        let mut steady_mm = f64::INFINITY;
        let on = [0, 1].map(|side| {
            let edges = self.polygons.iter().flat_map(Polygon::edges);
            let distances = edges.map(|edge| edge.distance_to_point(tyres[side]));
            let to_edge = distances.fold(f64::INFINITY, f64::min);
            let holds = |rug: &Polygon| rug.containment(tyres[side]) != Containment::Outside;
            let is_on = match self.on[side] {
                Some(was_on) if to_edge < CONTACT_PATCH_MM => was_on,
                _ => self.polygons.iter().any(holds),
            };
            if self.on[side].replace(is_on) == Some(!is_on) {
                self.owed_mm[side] =
                    (self.edge_loss_mm + self.random.normal(EDGE_SLIP_MM)).max(0.0);
            }
            steady_mm = steady_mm.min(if self.owed_mm[side] > 0.0 { 0.0 } else { to_edge });
            is_on
        });
        (on, steady_mm)
    }

    /// What the edges leave of the distance that each wheel has rolled.
    pub fn after_losses(&mut self, rolled: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|side| {
            let lost = self.owed_mm[side].min(SLOWING * rolled[side].abs());
            self.owed_mm[side] -= lost;
            rolled[side] - lost.copysign(rolled[side])
        })
    }
}
