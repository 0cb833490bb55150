//! What carries a robot on one level of a home, and where the floor drops or rises.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::home::{Home, Room, Wall};
use crate::file::InputError;
use crate::formats::Remarks;
use crate::formats::drawing::{Clip, Drawing, Figure, IN_THE_WAY_MM, Role};
use crate::geometry::{
    Bounds, Containment, Point, Polygon, Segment, close_pairs, convex_hull, signed_area,
};
use crate::map::{FreeSpace, limits};

/// All in cm. Floors within this of each other are one.
const SAME_HEIGHT: f64 = IN_THE_WAY_MM[0] / 10.0;
/// A floor that is less than this above another leaves no storey beneath it.
const LOWEST_STOREY: f64 = 150.0;
/// How far a room that was drawn by hand may stop short of its wall.
const SHORT_OF_A_WALL: f64 = 10.0;
/// Rooms that are this near touch.
const SEAM: f64 = 2.0;
/// Each pair of rooms' edges is compared with each wall.
const MAX_COMPARISONS: usize = 50_000_000;
const SAMPLES_ACROSS: u32 = 25;

pub(super) struct Storey<'a> {
    home: &'a Home<'a>,
    elevation: f64,
    pub rooms: Vec<&'a Room<'a>>,
}

impl<'a> Storey<'a> {
    pub fn at(home: &'a Home<'a>, elevation: f64) -> Self {
        let is_here = |room: &&Room| (room.item.heights[0] - elevation).abs() <= SAME_HEIGHT;
        Self { home, elevation, rooms: home.rooms.iter().filter(is_here).collect() }
    }

    /// Whether there is no ground under it.
    fn is_upstairs(&self) -> bool {
        let items = self
            .home
            .walls
            .iter()
            .map(|wall| &wall.item)
            .chain(self.home.rooms.iter().map(|room| &room.item));
        self.elevation > SAME_HEIGHT && { items }
            .any(|item| item.heights[0] < self.elevation - SAME_HEIGHT)
    }

    /// Adds the floor, and obstacles for the floors of other heights. `shell` holds the `walls`.
    pub fn lay_floor(
        &self,
        drawing: &mut Drawing,
        mut shell: Drawing,
        walls: &[&Wall],
        remarks: &mut Remarks,
    ) -> Result<(), InputError> {
        let floored: Vec<&Room> =
            self.rooms.iter().copied().filter(|room| room.has_floor).collect();
        let outlines = |rooms: &[&Room]| -> Result<Vec<Vec<Point>>, InputError> {
            Ok(rooms.iter().map(|room| room.corners.clone()).chain(sills(rooms, walls)?).collect())
        };
        let mut floors = outlines(&floored)?;
        if !self.is_upstairs() || floors.is_empty() {
            if self.is_upstairs() {
                remarks.warn("no room of this upper level has a floor, so all within its walls is taken to have one");
                remarks.leave_unread("an opening to the level below", Vec::new());
            }
            self.drops(&floors).try_for_each(|drop| drawing.add(drop))?;
            outlines(&self.rooms)?
                .iter()
                .try_for_each(|ring| shell.add(Figure::filled(ring, 0)))?;
            floors = enclosed(shell)?;
        }
        for floor in floors {
            drawing.add(Figure { role: Role::Floor, ..Figure::filled(&floor, 0) })?;
        }
        let is_raised = |room: &&Room| {
            let rise = room.item.heights[0] - self.elevation;
            room.has_floor && SAME_HEIGHT < rise && rise < LOWEST_STOREY
        };
        self.home
            .rooms
            .iter()
            .filter(is_raised)
            .try_for_each(|room| drawing.add(named("raised floor", room)))
    }

    /// The rooms that are sunk into the ground, as far as none of `floors` lies over them.
    fn drops(&self, floors: &[Vec<Point>]) -> impl Iterator<Item = Figure> + use<'_, 'a> {
        let is_sunk =
            |room: &&Room| room.has_floor && room.item.heights[0] < self.elevation - SAME_HEIGHT;
        // With no room drawn here, nothing says what covers a cellar.
        let sunk: Vec<&Room> =
            self.home.rooms.iter().filter(is_sunk).filter(|_| !floors.is_empty()).collect();
        let all = Bounds::of(sunk.iter().flat_map(|room| room.corners.iter().copied()));
        let covers =
            floors.iter().map(|floor| Figure { role: Role::Mask, ..Figure::filled(floor, 0) });
        let clip = all.map(|all| {
            let figures =
                [Figure::filled(&all.padded(1.0).ring(), 0)].into_iter().chain(covers).collect();
            Rc::new(Clip { figures, outer: None })
        });
        sunk.into_iter().map(move |room| Figure { clip: clip.clone(), ..named("drop", room) })
    }
}

fn named(name: &str, room: &Room) -> Figure {
    Figure { name: Some(name.to_owned()), ..Figure::filled(&room.corners, room.item.offset) }
}

/// The strips between rooms that face each other across a wall. In its doorways they are floor.
fn sills(rooms: &[&Room], walls: &[&Wall]) -> Result<Vec<Vec<Point>>, InputError> {
    let outline =
        |room: &&Room| Polygon::new(room.corners.clone(), Vec::new()).edges().collect::<Vec<_>>();
    let edges: Vec<Segment> = rooms.iter().flat_map(outline).collect();
    let widest =
        walls.iter().map(|wall| wall.thickness + 2.0 * SHORT_OF_A_WALL).fold(SEAM, f64::max);
    let (mut found, mut comparisons) = (Vec::new(), 0);
    let search = close_pairs(&edges, widest, |i, j| {
        if let Some(strip @ [a, b, c, d]) = strip_between(edges[i], edges[j]) {
            let (middle, width) =
                (Segment::new(a.lerp(d, 0.5), b.lerp(c, 0.5)), a.distance(d).max(b.distance(c)));
            let stands_in_it = |wall: &&Wall| {
                let chord = Segment::new(wall.line.start, wall.line.end());
                let is_along = (chord.to - chord.from).unit().cross((b - a).unit()).abs() < 0.3;
                width <= wall.thickness + 2.0 * SHORT_OF_A_WALL
                    && (!wall.line.is_straight()
                        || (is_along && chord.distance(middle) <= width / 2.0 + SHORT_OF_A_WALL))
            };
            comparisons += walls.len();
            found.extend((width <= SEAM || walls.iter().any(stands_in_it)).then(|| strip.to_vec()));
        }
        comparisons += 1;
        if comparisons > MAX_COMPARISONS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    if search.is_break() { Err(limits::too_many_elements()) } else { Ok(found) }
}

/// The ground between two edges that face each other, as far as both reach, and a seam into each room.
fn strip_between(first: Segment, second: Segment) -> Option<[Point; 4]> {
    let (along, other) = ((first.to - first.from).unit(), (second.to - second.from).unit());
    let [from, to] = [second.to, second.from].map(|end| first.nearest_point(end));
    let outwards = -along.left();
    let is_beyond = (second.nearest_point(from.lerp(to, 0.5)) - from).dot(outwards) > 0.0;
    let overlap = outwards * (SEAM / 100.0);
    (along.dot(other) < -0.98 && from.distance(to) > SEAM && is_beyond).then(|| {
        [
            from - overlap,
            to - overlap,
            second.nearest_point(to) + overlap,
            second.nearest_point(from) + overlap,
        ]
    })
}

/// The outlines of all that the walls and rooms of `shell` enclose. If they have gaps, their hull.
fn enclosed(shell: Drawing) -> Result<Vec<Vec<Point>>, InputError> {
    let Ok(shell) = shell.finish(&mut Remarks::default()) else { return Ok(Vec::new()) };
    let space = FreeSpace::new(&shell)?;
    // The rings with the free space outside them run clockwise.
    let outlines: Vec<Vec<Point>> =
        space.rings().filter(|ring| signed_area(ring) < 0.0).map(<[Point]>::to_vec).collect();
    let hull = convex_hull(outlines.concat());
    let enclosed: f64 = outlines.iter().map(|ring| -signed_area(ring)).sum();
    Ok(if enclosed >= signed_area(&hull).abs() / 2.0 { outlines } else { vec![hull] })
}

/// A room's name, its middle, and points at whole centimetres that are spread over it.
pub(super) fn samples<'a>(room: &Room<'a>) -> Option<(&'a str, Point, Vec<Point>)> {
    let (outline, bounds) =
        (Polygon::new(room.corners.clone(), Vec::new()), Bounds::of(room.corners.iter().copied())?);
    let share = |step: u32| (f64::from(step % SAMPLES_ACROSS) + 0.5) / f64::from(SAMPLES_ACROSS);
    let sample = |k: u32| {
        let at = bounds.min
            + Point::new(bounds.width() * share(k), bounds.height() * share(k / SAMPLES_ACROSS));
        Point::new(at.x.round(), at.y.round()).flushed()
    };
    let inside = (0..SAMPLES_ACROSS.pow(2))
        .map(sample)
        .filter(|&at| outline.containment(at) == Containment::Inside);
    Some((room.item.name, bounds.centre(), inside.collect()))
}
