//! Changes a mesh within a window, and keeps all its other triangles.
//!
//! The triangles that meet the window are taken out, and the hole is triangulated again with the
//! new walls. Wherever the pieces do not fit exactly, there is no result. O(n), with a small factor.

use std::collections::HashMap;

use super::{Bounds, EdgeId, Mesh, Point, Segment, Side, TriangleId, edges, overlay};

/// The edges of a ring that winds round each point within `frame` as `ring` does. Those that come
/// near the frame are as they were, and the rest are a few.
pub(crate) fn near(ring: &[Point], frame: Bounds) -> Vec<Segment> {
    let (corners, mut kept) = (frame.corners(), Vec::new());
    let is_near: Vec<bool> = edges(ring).map(|edge| edge.bounds().overlaps(frame)).collect();
    for (index, &at) in ring.iter().enumerate() {
        // A far edge is wholly beyond one side, so its shadow on the frame runs along that side.
        let shadow = frame.clamp(at);
        match (is_near[index.checked_sub(1).unwrap_or(ring.len() - 1)], is_near[index]) {
            (true, true) => kept.push(at),
            (true, false) => kept.extend([at, shadow]),
            (false, true) => kept.extend([shadow, at]),
            (false, false) if corners.contains(&shadow) && kept.last() != Some(&shadow) => {
                kept.push(shadow)
            }
            (false, false) => {}
        }
    }
    edges(&kept).filter(|edge| edge.from != edge.to).collect()
}

fn meets(wall: Segment, window: Bounds) -> bool {
    let is_all = |side: Side| window.corners().iter().all(|&corner| wall.side_of(corner) == side);
    wall.bounds().overlaps(window) && !is_all(Side::Left) && !is_all(Side::Right)
}

/// Where a wall that meets the window enters it.
fn entry(wall: Segment, window: Bounds) -> Point {
    let (outside, along) = (window.clamp(wall.from) - wall.from, wall.to - wall.from);
    let share = |outside: f64, along: f64| if outside == 0.0 { 0.0 } else { outside / along };
    wall.from + along * share(outside.x, along.x).max(share(outside.y, along.y))
}

/// Gives each of the `new` walls that starts outside the window the start of the `old` one that
/// enters where it does, to within `slack`.
fn anchor(new: &mut [Segment], old: &[Segment], window: Bounds, slack: f64) -> Option<()> {
    let is_outside = |wall: &Segment| !window.contains(wall.from);
    let mut anchors: Vec<Segment> = old.iter().copied().filter(is_outside).collect();
    for wall in new.iter_mut().filter(|wall| is_outside(wall)) {
        let at = entry(*wall, window);
        let off = |index: &usize| entry(anchors[*index], window).distance(at);
        let nearest = (0..anchors.len()).min_by(|a, b| off(a).total_cmp(&off(b)))?;
        let anchor = anchors.swap_remove(nearest);
        wall.from = anchor.from;
        if [at, entry(anchor, window)].iter().any(|&at| wall.distance_to_point(at) > slack) {
            return None;
        }
    }
    anchors.is_empty().then_some(())
}

/// This mesh outside `window`, and `local` within it. Round the window's edge, their walls must
/// agree to within `slack`.
pub(crate) fn patched(mesh: &Mesh, local: &Mesh, window: Bounds, slack: f64) -> Option<Mesh> {
    // The two faces of a thin wall would cancel each other on the rim of the hole.
    if mesh.has_thin_walls() || local.has_thin_walls() {
        return None;
    }
    let is_taken = |triangle: TriangleId| {
        let corners @ [a, b, c] = mesh.corners(triangle);
        let parts =
            |side: Segment| window.corners().iter().all(|&at| side.side_of(at) == Side::Right);
        Bounds::at(a).with(b).with(c).overlaps(window) && !edges(&corners).any(parts)
    };
    let (taken, kept): (Vec<TriangleId>, Vec<TriangleId>) =
        mesh.triangle_ids().partition(|&triangle| is_taken(triangle));
    let mut numbers = vec![None; mesh.triangle_ids().len()];
    kept.iter()
        .zip(0..)
        .for_each(|(triangle, number)| numbers[triangle.index()] = Some(TriangleId(number)));
    let renumbered = |side: EdgeId| Some(numbers[side.triangle().index()]?.edges()[side.slot()]);

    // The rim of the hole, each side with the kept side that lies against it.
    let (mut rim, mut gone) = (Vec::new(), Vec::new());
    for side in taken.iter().flat_map(|triangle| triangle.edges()) {
        match (mesh.segment(side), mesh.twin(side)) {
            (wall, None) if meets(wall, window) => gone.push(wall),
            (wall, None) => rim.push((wall, None)),
            (line, Some(twin)) => rim.extend(renumbered(twin).map(|twin| (line, Some(twin)))),
        }
    }
    let walls = local.vertex_ids().map(|vertex| local.wall(vertex));
    let mut new: Vec<Segment> = walls.filter(|&wall| meets(wall, window)).collect();
    for _end in 0..2 {
        anchor(&mut new, &gone, window, slack)?;
        new.iter_mut().chain(&mut gone).for_each(|wall| *wall = Segment::new(wall.to, wall.from));
    }
    rim.extend(new.into_iter().map(|wall| (wall, None)));
    let filling = overlay(rim.iter().map(|side| side.0), std::iter::empty(), Vec::new).ok()?;

    let key = |line: Segment| [line.from.key(), line.to.key()];
    let mut rim: HashMap<_, _> = rim.into_iter().map(|(line, twin)| (key(line), twin)).collect();
    let kept_twin = |side: EdgeId| mesh.twin(side).and_then(renumbered).unwrap_or(EdgeId::NONE);
    let mut twins: Vec<[EdgeId; 3]> =
        kept.iter().map(|triangle| triangle.edges().map(kept_twin)).collect();
    let shifted =
        |side: EdgeId| TriangleId(kept.len() as u32 + side.triangle().0).edges()[side.slot()];
    twins.resize(kept.len() + filling.triangle_ids().len(), [EdgeId::NONE; 3]);
    for side in filling.triangle_ids().flat_map(TriangleId::edges) {
        let twin = match filling.twin(side) {
            Some(twin) => Some(shifted(twin)),
            None => rim.remove(&key(filling.segment(side)))?,
        };
        for [own, other] in
            twin.into_iter().flat_map(|twin| [[shifted(side), twin], [twin, shifted(side)]])
        {
            twins[own.triangle().index()][own.slot()] = other;
        }
    }
    let origin = |side: EdgeId| {
        let index = side.triangle().index();
        match kept.get(index) {
            Some(&triangle) => mesh.corners(triangle)[side.slot()],
            None => filling.corners(TriangleId((index - kept.len()) as u32))[side.slot()],
        }
    };
    rim.is_empty().then(|| Mesh::assembled(twins.into_iter(), origin).ok())?
}
