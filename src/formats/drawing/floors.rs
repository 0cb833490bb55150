//! Which filled figures are floor: the one at the bottom, and the tints that fill rooms.

use std::collections::HashMap;

use i_overlay::core::overlay_rule::OverlayRule;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Figure, Role, Snap};
use crate::formats::colour::Colour;
use crate::geometry::{Bounds, Containment, Point, Polygon, Segment};
use crate::map::{FreeSpace, Map};

/// In metres: the widest fill that may be a wall, and how far from a room's edge its wall may be.
pub(super) const THICKEST_WALL: f64 = 0.5;
pub(super) const WALL_REACH: f64 = 0.25;
/// In square metres. It is more than a double bed.
pub(super) const SMALLEST_MAIN_ROOM: f64 = 4.0;
/// The least brightness of a tint, and of a floor that has shapes beside it.
const DARKEST_TINT: u8 = 110;
const PALE: u8 = 190;
/// The share of a room's edge that walls or other rooms must line. A bed in a niche has less.
const WALLED: f64 = 0.8;
const PROBES: usize = 48;
/// Only the largest fills are tried as rooms, and only for so many tests of an edge.
const MAX_ROOMS: usize = 2000;
const MAX_STEPS: usize = 200_000_000;

/// The ground that a figure covers.
pub(super) struct Body<'a> {
    pub figure: &'a Figure,
    pub polygons: Vec<Polygon>,
    pub bounds: Option<Bounds>,
    pub area: f64,
    /// Whether the next figure strokes the outline of this fill, as printers' files have it.
    pub is_outlined: bool,
}

impl<'a> Body<'a> {
    pub fn new(figure: &'a Figure, next: Option<&Figure>, polygons: Vec<Polygon>) -> Self {
        let is_twin = |next: &Figure| {
            let bounds = || figure.bounds().zip(next.bounds());
            figure.fill.is_some()
                && next.fill.is_none()
                && next.look.stroke != figure.look.fill
                && bounds().is_some_and(|(a, b)| {
                    a.min.distance(b.min) + a.max.distance(b.max)
                        <= 0.02 * a.width().min(a.height())
                })
        };
        Self {
            figure,
            bounds: Bounds::of(polygons.iter().flat_map(Polygon::points)),
            area: polygons.iter().map(Polygon::area).sum(),
            is_outlined: next.is_some_and(is_twin),
            polygons,
        }
    }

    fn edges(&self) -> impl Iterator<Item = Segment> {
        self.polygons.iter().flat_map(Polygon::edges)
    }

    /// The width of a strip with its area and its outline; half the side of a square.
    pub fn breadth(&self) -> f64 {
        2.0 * self.area / self.edges().map(Segment::length).sum::<f64>()
    }

    pub fn covers(&self, point: Point) -> bool {
        self.bounds.is_some_and(|bounds| bounds.contains(point))
            && self
                .polygons
                .iter()
                .any(|polygon| polygon.containment(point) != Containment::Outside)
    }

    /// Points spread evenly round it, each with the way out.
    pub fn rim(&self, count: usize) -> Vec<(Point, Point)> {
        let step = self.edges().map(Segment::length).sum::<f64>() / count as f64;
        let (mut rim, mut next) = (Vec::new(), step / 2.0);
        for edge in self.edges() {
            while next < edge.length() && rim.len() < count {
                rim.push((
                    edge.from.lerp(edge.to, next / edge.length()),
                    -(edge.to - edge.from).unit().left(),
                ));
                next += step;
            }
            next -= edge.length();
        }
        rim
    }

    fn brightness(&self) -> Option<u8> {
        self.figure.look.fill.map(Colour::brightness)
    }

    pub fn is_crossed_by(&self, line: Segment) -> bool {
        self.bounds.is_some_and(|bounds| bounds.overlaps(line.bounds()))
            && self.edges().any(|edge| edge.crosses(line))
    }

    pub fn is_fill(&self) -> bool {
        self.bounds.is_some() && self.figure.has_inside()
    }
}

fn box_area(bounds: Bounds) -> f64 {
    bounds.width() * bounds.height()
}

fn box_round<'a>(bodies: impl Iterator<Item = &'a Body<'a>>) -> Option<Bounds> {
    Bounds::of(bodies.filter_map(|body| body.bounds).flat_map(Bounds::corners))
}

/// The largest filled figure, if it is at the bottom and the others lie on it. A pale one that
/// has the size of a room may have small things beside it, such as a legend.
pub(super) fn bottom(
    bodies: &[Body],
    fewest_others: usize,
    metre: f64,
    snap: Snap,
) -> Option<usize> {
    let drawn = || (0..bodies.len()).filter(|&index| bodies[index].bounds.is_some());
    let fills = || drawn().filter(|&index| bodies[index].is_fill());
    let bottom = fills().rev().max_by(|&a, &b| bodies[a].area.total_cmp(&bodies[b].area))?;
    let (floor, frame) = (&bodies[bottom], bodies[bottom].bounds?);
    let ground = FreeSpace::new(&Map { floor: floor.polygons.clone(), ..Map::default() }).ok()?;
    let inside = |p: Point| {
        ground.contains(p) && ground.nearest_wall(p).is_some_and(|edge| !edge.contains(p))
    };
    let lies_on_it = |&index: &usize| {
        let other = &bodies[index];
        other.bounds.is_some_and(|bounds| bounds.overlaps(frame))
            && (other.polygons.iter().flat_map(Polygon::points).any(inside)
                || snap.combine(&other.polygons, OverlayRule::Intersect, &floor.polygons)
                    != Ok(Vec::new()))
    };
    let (on, beside): (Vec<usize>, Vec<usize>) =
        drawn().filter(|&index| index != bottom).partition(lies_on_it);
    let strays: f64 = beside.iter().filter_map(|&index| bodies[index].bounds).map(box_area).sum();
    let spanned = box_round(on.iter().map(|&index| &bodies[index])).map_or(0.0, Bounds::extent);
    let is_room = floor.brightness() >= Some(PALE)
        && floor.area >= (SMALLEST_MAIN_ROOM * metre * metre).max(4.0 * strays)
        && spanned >= frame.extent() / 4.0;
    let around = box_round(on.iter().map(|&index| &bodies[index])).map_or(0.0, box_area);
    let is_wall = floor.breadth() < THICKEST_WALL * metre && around > 1.5 * box_area(frame);
    let is_beneath = !is_wall && !on.iter().any(|&index| index < bottom && bodies[index].is_fill());
    (drawn().count() > fewest_others && is_beneath && (beside.is_empty() || is_room))
        .then_some(bottom)
}

/// Whether the bottom figure is a dark building with pale rooms painted over most of it.
pub(super) fn is_walls(bodies: &[Body], bottom: usize, metre: f64) -> bool {
    let is_room = |body: &&Body| body.figure.look.opaque && may_be_room(body, metre);
    bodies[bottom].brightness().is_some_and(|brightness| brightness < DARKEST_TINT)
        && bodies.iter().filter(is_room).map(|body| body.area).sum::<f64>()
            >= 0.6 * bodies[bottom].area
}

fn may_be_room(body: &Body, metre: f64) -> bool {
    let is_tint = match body.figure.role {
        Role::Hatch { .. } => true,
        role => role == Role::Obstacle && body.brightness() >= Some(DARKEST_TINT),
    };
    is_tint && body.is_fill() && body.breadth() >= THICKEST_WALL * metre
}

#[derive(Default)]
pub(super) struct Tints {
    pub rooms: Vec<usize>,
    /// Whether no wall lines some of their outer edge, so that only they say where the floor ends.
    pub are_bare: bool,
}

/// A fill that may be a room, and the figures that each probe of its edge meets.
struct Candidate {
    index: usize,
    probes: Vec<Vec<usize>>,
    /// The probes that leave the floor.
    off_floor: Vec<bool>,
    lies_on_a_fill: bool,
}

/// The pale fills that reach from wall to wall, or that tile the plan between them.
/// `floor` is the bottom figure if that is floor, and `walls` if it is not.
pub(super) fn tints(
    bodies: &[Body],
    floor: Option<usize>,
    walls: Option<usize>,
    metre: f64,
) -> Tints {
    let candidates = candidates(bodies, floor, walls, metre);
    let tiles = tiles(bodies, &candidates, floor, metre);
    let mut lines = vec![true; bodies.len()];
    let is_walled = |candidate: &Candidate, lines: &[bool]| {
        let probes = candidate.probes.iter().zip(&candidate.off_floor);
        let lined = probes.filter(|(met, off)| **off || met.iter().any(|&other| lines[other]));
        lined.count() as f64 >= WALLED * PROBES as f64
    };
    // A fill that turns out to be furniture lines no room.
    for _ in 0..PROBES {
        let is_furniture =
            |c: &&Candidate| lines[c.index] && !tiles.contains(&c.index) && !is_walled(c, &lines);
        let furniture: Vec<usize> =
            candidates.iter().filter(is_furniture).map(|c| c.index).collect();
        if furniture.is_empty() {
            break;
        }
        furniture.into_iter().for_each(|index| lines[index] = false);
    }
    let rooms = || candidates.iter().filter(|candidate| lines[candidate.index]);
    let is_room =
        |candidate: &Candidate| bodies[candidate.index].area >= SMALLEST_MAIN_ROOM * metre * metre;
    if !rooms().any(is_room) {
        return Tints::default();
    }
    Tints {
        rooms: rooms().map(|room| room.index).collect(),
        are_bare: rooms().any(|room| !is_walled(room, &lines)),
    }
}

fn candidates(
    bodies: &[Body],
    floor: Option<usize>,
    walls: Option<usize>,
    metre: f64,
) -> Vec<Candidate> {
    // A colour that is mostly in strips is that of the walls, however thick one of them is.
    let mut strips: HashMap<Colour, f64> = HashMap::new();
    for body in bodies.iter().filter(|body| body.is_fill()) {
        let weight = if body.breadth() < THICKEST_WALL * metre { 2.0 } else { -1.0 };
        body.figure
            .look
            .fill
            .into_iter()
            .for_each(|colour| *strips.entry(colour).or_default() += weight * body.area);
    }
    let is_candidate = |&index: &usize| {
        let body = &bodies[index];
        Some(index) != floor
            && may_be_room(body, metre)
            && body.figure.look.fill.is_none_or(|colour| strips[&colour] < 0.0)
    };
    let mut indices: Vec<usize> = (0..bodies.len()).filter(is_candidate).collect();
    if indices.is_empty() {
        return Vec::new();
    }
    indices.sort_by(|&a, &b| bodies[b].area.total_cmp(&bodies[a].area));
    let boxed = |(index, body): (usize, &Body)| {
        body.bounds
            .map(|b| GeomWithData::new(Rectangle::from_corners(b.min.into(), b.max.into()), index))
    };
    let tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>> =
        RTree::bulk_load(bodies.iter().enumerate().filter_map(boxed).collect());
    let sizes: Vec<usize> = bodies
        .iter()
        .map(|body| body.polygons.iter().flat_map(Polygon::rings).map(<[Point]>::len).sum())
        .collect();
    let (mut candidates, mut steps) = (Vec::new(), 0);
    for index in indices.into_iter().take(MAX_ROOMS) {
        let (body, rim) = (&bodies[index], bodies[index].rim(PROBES));
        let mut near = |bounds: Bounds| -> Vec<usize> {
            let found = tree.locate_in_envelope_intersecting(AABB::from_corners(
                bounds.min.into(),
                bounds.max.into(),
            ));
            let is_own = |other: usize| other == index || (body.is_outlined && other == index + 1);
            found
                .map(|found| found.data)
                .filter(|&other| !is_own(other))
                .inspect(|&other| steps += sizes[other])
                .collect()
        };
        let mut beneath: HashMap<usize, usize> = HashMap::new();
        for inner in rim.iter().map(|&(at, out)| at - out * (WALL_REACH * metre)) {
            let fills = near(Bounds::at(inner))
                .into_iter()
                .filter(|&other| bodies[other].is_fill() && bodies[other].covers(inner));
            fills.for_each(|other| *beneath.entry(other).or_default() += 1);
        }
        beneath.retain(|&other, count| {
            2 * *count > PROBES
                && Some(other) != walls
                && bodies[other].breadth() >= THICKEST_WALL * metre
        });
        let probe = |&(at, out): &(Point, Point)| {
            Segment::new(at - out * (WALL_REACH * metre / 4.0), at + out * (WALL_REACH * metre))
        };
        let met = |probe: Segment| -> Vec<usize> {
            let meets = |other: &usize| {
                bodies[*other].covers(probe.from) || bodies[*other].is_crossed_by(probe)
            };
            near(probe.bounds())
                .into_iter()
                .filter(|other| !beneath.contains_key(other) && Some(*other) != floor)
                .filter(meets)
                .collect()
        };
        candidates.push(Candidate {
            index,
            probes: rim.iter().map(probe).map(met).collect(),
            off_floor: rim
                .iter()
                .map(|at| floor.is_some_and(|floor| !bodies[floor].covers(probe(at).to)))
                .collect(),
            lies_on_a_fill: beneath.keys().any(|&other| Some(other) != floor),
        });
        if steps > MAX_STEPS {
            break;
        }
    }
    candidates
}

/// The fills that are joined to the largest, side by side, if they make up most of the plan.
fn tiles(
    bodies: &[Body],
    candidates: &[Candidate],
    floor: Option<usize>,
    metre: f64,
) -> Vec<usize> {
    let mut waiting: HashMap<usize, &Candidate> =
        candidates.iter().filter(|c| !c.lies_on_a_fill).map(|c| (c.index, c)).collect();
    let mut group =
        Vec::from_iter(candidates.iter().find_map(|largest| waiting.remove(&largest.index)));
    let mut done = 0;
    while let Some(&member) = group.get(done) {
        group.extend(member.probes.iter().flatten().filter_map(|other| waiting.remove(other)));
        done += 1;
    }
    let members = || group.iter().map(|member| &bodies[member.index]);
    let Some(frame) = box_round(members()) else { return Vec::new() };
    let touching = bodies.iter().filter(|body| {
        body.bounds.is_some_and(|bounds| bounds.overlaps(frame.padded(WALL_REACH * metre)))
    });
    let whole = floor.map_or_else(
        || box_round(touching).map_or(0.0, box_area) * 0.8,
        |floor| bodies[floor].area,
    );
    let is_plan = group.len() > 1 && members().map(|body| body.area).sum::<f64>() >= whole / 2.0;
    group.iter().filter(|_| is_plan).map(|member| member.index).collect()
}
