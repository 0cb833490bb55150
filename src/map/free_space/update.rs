//! The free space after a few obstacles have changed, worked out only where they were and are.

use super::{FreeSpace, is_slanted, thin_walls_of};
use crate::geometry::{Arcs, Bounds, Lattice, Mesh, Polygon, Segment, edges, near, patched};
use crate::map::Map;

const MAX_CHANGED: usize = 4;
/// As a share of an obstacle's size. It is no round number, so that no wall lies on a window's edge.
const SPARE: f64 = 0.0137;
/// A change moves the eroded walls this many radii away, if it narrows a gap.
const INFLUENCE: f64 = 3.3;
/// In the lattice's steps: less than the margin that erosion leaves.
const SLACK_STEPS: f64 = 3.0;

/// The places at which a map differs from an earlier one.
pub(crate) struct Change<'a> {
    map: &'a Map,
    places: Vec<Bounds>,
}

impl<'a> Change<'a> {
    /// None unless `map` is valid, and differs from `before` in a few obstacles at most.
    pub fn between(before: &Map, map: &'a Map) -> Option<Self> {
        let (old, new) = (&before.obstacles, &map.obstacles);
        let head = old.iter().zip(new).take_while(|(a, b)| a.shape == b.shape).count();
        let (old, new) = (&old[head..], &new[head..]);
        let tail =
            old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a.shape == b.shape).count();
        let (old, new) = (&old[..old.len() - tail], &new[..new.len() - tail]);
        let is_small = old.len().max(new.len()) <= MAX_CHANGED;
        if !is_small
            || map.units != before.units
            || map.floor != before.floor
            || map.validate_with(new).is_err()
        {
            return None;
        }
        // A patch knows no thin walls.
        let fresh: Vec<Polygon> =
            new.iter().flat_map(|new| new.shape.polygons(map.units)).collect();
        if !thin_walls_of(fresh.iter()).is_empty() {
            return None;
        }
        let places = old.iter().chain(new).map(|obstacle| obstacle.shape.rough_bounds());
        Some(Self {
            map,
            places: places.map(|place| place.padded(SPARE * place.extent())).collect(),
        })
    }

    /// Boxes that hold all within `reach` of the places, and are apart.
    fn windows(&self, reach: f64) -> Vec<Bounds> {
        let mut windows: Vec<Bounds> = Vec::new();
        for mut window in self.places.iter().map(|place| place.padded(reach)) {
            while let Some(index) = windows.iter().position(|other| other.overlaps(window)) {
                let other = windows.swap_remove(index);
                window = window.with(other.min).with(other.max);
            }
            windows.push(window);
        }
        windows
    }

    /// The edges of the floor and of the obstacles, as they are within `frame`.
    fn edges_near(&self, frame: Bounds) -> [Vec<Segment>; 2] {
        let Map { floor, obstacles, units, .. } = self.map;
        let shapes = obstacles.iter().map(|obstacle| &obstacle.shape);
        let solids: Vec<Polygon> = shapes
            .filter(|shape| shape.rough_bounds().overlaps(frame))
            .flat_map(|shape| shape.polygons(*units))
            .collect();
        let [own, solid]: [Vec<Segment>; 2] = [floor, &solids].map(|polygons| {
            polygons.iter().flat_map(Polygon::rings).flat_map(|ring| near(ring, frame)).collect()
        });
        [if floor.is_empty() { edges(&frame.ring()).collect() } else { own }, solid]
    }

    /// A space that is the map's within `frame`.
    fn space_near(&self, frame: Bounds) -> Option<FreeSpace> {
        let [floor, solid] = self.edges_near(frame);
        FreeSpace::from_edges(floor.into_iter(), solid.into_iter(), Vec::new, false).ok()
    }

    /// `before` is the earlier map's free space. None where it has to be built anew.
    pub fn free_space(&self, before: &FreeSpace) -> Option<FreeSpace> {
        if before.draws_thin_walls {
            return None;
        }
        let (mut mesh, mut slanted) = (None::<Mesh>, before.slanted.clone());
        for window in self.windows(0.0) {
            let frame = window.padded(window.extent() / 8.0);
            let rounding = 16.0 * f64::EPSILON * frame.min.magnitude().max(frame.max.magnitude());
            let local = self.space_near(frame)?;
            mesh = Some(patched(
                mesh.as_ref().unwrap_or(&before.mesh),
                &local.mesh,
                window,
                rounding,
            )?);
            let is_inside = |edge: &Segment| window.contains(edge.from) && window.contains(edge.to);
            slanted.retain(|edge| !is_inside(edge));
            slanted.extend(
                self.edges_near(frame).concat().into_iter().filter(is_inside).filter(is_slanted),
            );
        }
        Some(FreeSpace { slanted, ..FreeSpace::of_mesh(mesh?, before.open) })
    }

    /// The same for `before`, the earlier space eroded. `space` is the new one.
    pub fn eroded(
        &self,
        before: &FreeSpace,
        space: &FreeSpace,
        radius: f64,
        arcs: Arcs,
    ) -> Option<FreeSpace> {
        let (mut mesh, whole, is_detailed) =
            (None::<Mesh>, space.bounds()?, space.is_detailed(radius));
        for window in self.windows(INFLUENCE * radius) {
            let local = self.space_near(window.padded(2.0 * INFLUENCE * radius))?;
            let lattice =
                Lattice::new(local.rings().flatten().copied().fold(whole, Bounds::with), radius);
            let local = local.eroded_on(Some(lattice), is_detailed, radius, arcs).ok()?;
            let slack = SLACK_STEPS * lattice.step;
            mesh =
                Some(patched(mesh.as_ref().unwrap_or(&before.mesh), &local.mesh, window, slack)?);
        }
        Some(FreeSpace::of_mesh(mesh?, before.open))
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }
}
