//! The route whose narrowest clearance is widest.
//!
//! The medial axis tells how wide a disc can make the trip. The route is the shortest path for a
//! disc a little smaller, polished to few turns. An end that has less room than that does not
//! lower it: the route leaves the wall there first.

use super::polish::polish;
use super::timing::Timing;
use crate::geometry::{Arcs, Point, Segment};
use crate::path::{MedialAxis, Passage, Path, PathFinder, RouteError};

/// The share of the room that is planned for. Fine arcs stand out by half of the rest.
const PLANNED_SHARE: f64 = 0.99;
/// The share that polishing must keep.
const KEPT_SHARE: f64 = 0.984;
/// A passage is a narrows if it has less than this share of the room on both sides of it.
const NARROWS_SHARE: f64 = 0.95;
/// With no narrows on the way, a route between ends near walls keeps this many radii from them.
const COMFORTABLE_RADII: f64 = 2.0;
/// Even the shortest trip goes through the middle of a door with this many radii on each side.
const WIDE_DOOR_RADII: f64 = 4.0;
/// A route gains distance from the wall at an end by at least this much a unit of its length.
const MIN_CLIMB: f64 = 0.5;

pub(super) fn safest(
    paths: &PathFinder,
    from: Point,
    to: Point,
    timing: Timing,
) -> Result<Path, RouteError> {
    let shortest = paths.shortest(from, to)?;
    let ends = [from, to].map(|at| Passage { at, room: paths.free_space().wall_distance(at) });
    if from == to || ends[0].room.is_infinite() {
        return Ok(shortest);
    }
    // An open plane is cut to a box that leaves as much room as either end could want.
    let plenty = ends[0].room.max(ends[1].room).max(COMFORTABLE_RADII * paths.radius());
    let at_frame = if paths.free_space().is_open() { plenty } else { f64::INFINITY };
    let Some(way) = widest_way(paths, ends, 2.0 * at_frame)? else { return Ok(shortest) };
    let least = way.iter().map(|passage| passage.room).fold(f64::INFINITY, f64::min);
    let wanted = wanted_room(&way, paths.radius(), shortest.length(), at_frame);
    // The least room on the way always leaves a route. More may not, where a wall is rough.
    let found =
        [wanted, least].into_iter().find_map(|room| keeping(paths, room, least, &way, timing));
    // Planning for a little less than the room must not lose what the shortest route has.
    let clearance = |path: &Path| paths.free_space().clearance(path.points());
    let found =
        found.map(Path::straightened).filter(|found| clearance(found) >= clearance(&shortest));
    Ok(found.unwrap_or(shortest))
}

/// The ends and the passages between them.
fn widest_way(
    paths: &PathFinder,
    [start, goal]: [Passage; 2],
    outside: f64,
) -> Result<Option<Vec<Passage>>, RouteError> {
    let space = paths.free_space();
    let way = match space.is_open().then(|| space.frame(&[start.at, goal.at]).padded(outside)) {
        Some(frame) => MedialAxis::new(&space.cut_to(frame)?)?.widest_way(start.at, goal.at),
        None => paths.medial_axis()?.widest_way(start.at, goal.at),
    };
    Ok(way.map(|way| [&[start], &way[..], &[goal]].concat()))
}

/// A chain that keeps nearly `room` from the walls, and nearly `least` close to its ends.
fn keeping(
    paths: &PathFinder,
    room: f64,
    least: f64,
    way: &[Passage],
    timing: Timing,
) -> Option<Vec<Point>> {
    let (start, goal) = (way[0], way[way.len() - 1]);
    let roomy = |passage: &Passage| passage.room >= room;
    let open = &way[way.iter().position(roomy)?..=way.iter().rposition(roomy)?];
    let room = open.iter().map(|passage| passage.room).fold(room, f64::min);
    let share = |share: f64, room: f64| (share * room).max(paths.radius());
    let wide = paths.resized(share(PLANNED_SHARE, room), Arcs::Fine).ok()?;

    let mut inner = open.iter().map(|passage| passage.at).filter(|&at| wide.enter(at).is_ok());
    let first = inner.next()?;
    let last = inner.next_back().unwrap_or(first);
    let gate = |end: Point, inner: Point| {
        let nearest =
            if wide.enter(end).is_ok() { Some(end) } else { wide.centre_space().nearest_free(end) };
        nearest.filter(|&nearest| wide.shortest(nearest, inner).is_ok()).unwrap_or(inner)
    };
    let (first, last) = (gate(start.at, first), gate(goal.at, last));
    let approach = |from: Point, to: Point| {
        let radius = share(PLANNED_SHARE, least);
        if paths.free_space().is_clear(Segment::new(from, to), radius) {
            return Some(Path::through(vec![from, to]));
        }
        paths.resized(radius, Arcs::Fine).ok()?.shortest(from, to).ok()
    };
    let pieces =
        [approach(start.at, first)?, wide.shortest(first, last).ok()?, approach(last, goal.at)?];
    let mut points: Vec<Point> = pieces.iter().flat_map(Path::points).copied().collect();
    points.dedup();

    let clear = |from: Point, to: Point| {
        let need = |at: Point| {
            [start, goal]
                .map(|end| end.room + MIN_CLIMB * end.at.distance(at))
                .into_iter()
                .fold(room, f64::min)
        };
        let leg = Segment::new(from, to);
        let keeps =
            |leg: Segment, room: f64| paths.free_space().is_clear(leg, share(KEPT_SHARE, room));
        keeps(leg, room) || (keeps(leg, least) && climbs(leg, room, &need, &keeps))
    };
    Some(polish(points, timing, clear))
}

/// Whether each piece of a leg keeps the room that it `need`s, which is less near the ends.
fn climbs(
    leg: Segment,
    room: f64,
    need: &impl Fn(Point) -> f64,
    keeps: &impl Fn(Segment, f64) -> bool,
) -> bool {
    let least = need(leg.from).min(need(leg.to));
    if keeps(leg, room) {
        return true;
    }
    if leg.length() <= room / 8.0 {
        return keeps(leg, least);
    }
    let middle = leg.from.lerp(leg.to, 0.5);
    [Segment::new(leg.from, middle), Segment::new(middle, leg.to)]
        .into_iter()
        .all(|half| climbs(half, room, need, keeps))
}

/// The room that the route should keep, away from its ends. From `at_frame` up, a passage may be
/// narrow only because an open plane was cut there.
fn wanted_room(way: &[Passage], radius: f64, shortest: f64, at_frame: f64) -> f64 {
    let rooms = || way.iter().map(|passage| passage.room);
    let raise = |most: &mut f64, room: f64| {
        *most = most.max(room);
        Some(*most)
    };
    let before: Vec<f64> = rooms().scan(0.0, raise).collect();
    let after: Vec<f64> = rooms().rev().scan(0.0, raise).collect();
    let sides = before.iter().zip(after.iter().rev()).map(|(before, after)| before.min(*after));
    let narrows =
        rooms().zip(sides).filter(|&(room, sides)| room < at_frame.min(NARROWS_SHARE * sides));

    let (widest, at_ends) = (after[way.len() - 1], way[0].room.min(way[way.len() - 1].room));
    // A short trip is not worth a long way out from the wall.
    let affordable = at_ends + shortest / 3.0;
    let comfortable = if radius > 0.0 { COMFORTABLE_RADII * radius } else { widest / 2.0 };
    match narrows.map(|(room, _)| room).reduce(f64::min) {
        Some(narrowest) => narrowest.min(affordable.max(WIDE_DOOR_RADII * radius)),
        None => comfortable.max(at_ends).min(widest).min(affordable),
    }
}
