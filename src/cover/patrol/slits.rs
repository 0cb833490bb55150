//! A robot of real size does not labour over what it can see only through a slit.

use super::Scene;
use super::sight::Patches;
use crate::cover::Limit;
use crate::geometry::{Cell, Point, Segment, legs};

/// In radii. For the usual robot that is 4 mm.
const WIDEST_SLIT: f64 = 1.0 / 35.0;
/// With so many legs that are shorter than half a radius, a patrol is peering through a gap.
const MANY_SHORT_LEGS: usize = 8;
/// In radii: how far the sweep may be from the stops, the boldest first.
const SLACKS: [f64; 4] = [1.0, 0.3, 0.1, 0.02];

/// Takes from `patches` the tiles that only a slit leads to.
pub(super) fn drop_behind_slits(scene: &Scene, patches: &mut Patches) {
    let (mesh, slit) = (scene.floor.space.mesh(), WIDEST_SLIT * scene.radius);
    let Some(start) = scene.floor.space.locate(scene.start).filter(|_| slit > 0.0) else { return };
    let (mut is_open, mut entered) =
        (vec![false; mesh.triangle_ids().len()], std::collections::BTreeSet::new());
    is_open[start.triangles()[0].index()] = true;
    let mut exits = start.triangles()[0].edges().to_vec();
    while let Some(exit) = exits.pop() {
        let Some(entry) = mesh
            .twin(exit)
            .filter(|&entry| mesh.segment(entry).length() > slit && entered.insert(entry))
        else {
            continue;
        };
        is_open[entry.triangle().index()] = true;
        // The way from one side to another leads between their common corner and the third side.
        for (exit, third, corner) in [
            (entry.next(), entry.previous(), entry.next()),
            (entry.previous(), entry.next(), entry),
        ] {
            if mesh.twin(third).is_some()
                || mesh.segment(third).distance_to_point(mesh.point(mesh.origin(corner))) > slit
            {
                exits.push(exit);
            }
        }
    }
    patches.0.retain(|&tile, _| is_open[tile]);
}

fn short_legs(scene: &Scene, route: &[Point]) -> usize {
    legs(route).filter(|leg| leg.length() < scene.radius / 2.0).count()
}

pub(super) fn is_huddled(scene: &Scene, route: &[Point]) -> bool {
    short_legs(scene, route) >= (10 * MANY_SHORT_LEGS).max(route.len() * 3 / 4)
}

/// `route` with its huddles of stops made into sweeps, if that loses at most a `share` of the floor.
pub(super) fn swept(scene: &Scene, route: Vec<Point>, share: f64, limit: Limit) -> Vec<Point> {
    if limit.is_reached() || short_legs(scene, &route) < MANY_SHORT_LEGS {
        return route;
    }
    let unseen = |route: &[Point]| {
        scene.floor.unseen_from(route, scene.range, limit).cells().map(Cell::area).sum::<f64>()
    };
    let allowed = unseen(&route) + share * scene.floor.area;
    let tries = SLACKS
        .into_iter()
        .take_while(|_| !limit.is_reached())
        .map(|slack| straightened(scene, &route, slack * scene.radius));
    let mut fewer = tries.filter(|other| route.len() - other.len() >= MANY_SHORT_LEGS);
    fewer.find(|other| unseen(other) <= allowed).unwrap_or_else(|| route.clone())
}

/// Douglas and Peucker's simplification, with legs that can be driven.
fn straightened(scene: &Scene, route: &[Point], slack: f64) -> Vec<Point> {
    let (mut kept, mut waiting) = (vec![route[0]], vec![(0, route.len() - 1)]);
    while let Some((first, last)) = waiting.pop() {
        let leg = Segment::new(route[first], route[last]);
        let off = |index: usize| leg.distance_to_point(route[index]);
        match (first + 1..last).max_by(|&a, &b| off(a).total_cmp(&off(b))) {
            Some(farthest) if off(farthest) > slack || !scene.is_clear(leg) => {
                waiting.extend([(farthest, last), (first, farthest)])
            }
            _ => kept.push(route[last]),
        }
    }
    kept
}
