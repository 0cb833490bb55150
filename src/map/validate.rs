//! Whether a map can be planned in.
//!
//! A polygon is valid if its rings wind once round its inside and not at all round the rest. They
//! may touch, but not cross. Without crossings, the winding number beside a ring changes only
//! where something touches it, so it is enough to look round those points and one more a ring.
//!
//! Cost: O(n log n), plus the edges that a level line through each such point meets.

use std::ops::ControlFlow;

use super::{Location, Map, Obstacle, Shape, limits};
use crate::file::InputError;
use crate::geometry::{
    Bounds, Point, Polygon, Segment, Side, angular_order, close_groups, edges, side, signed_area,
    strictly_between,
};

/// How many edges in a row share one box.
const RUN: usize = 8;

/// What is wrong with a polygon, and where.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Fault {
    OutOfRange(Point),
    /// A ring whose points are all in one line, or that comes back the way it went.
    Flat(Option<Point>),
    CrossesItself(Point),
    /// A hole that leaves the outline or overlaps another hole.
    StrayHole(Point),
}

impl Fault {
    /// The error for this fault in the polygon that messages call `what`.
    pub fn in_polygon(self, what: &str) -> InputError {
        let (cause, help) = match self {
            Self::OutOfRange(point) => return out_of_range(what, point),
            Self::Flat(at) => (
                format!(
                    "{what} has an outline{} that encloses nothing",
                    at.map(|at| format!(" at {at}")).unwrap_or_default()
                ),
                "give at least three corners that are not in one line; a line is a \"wall\", whose \"thickness\" may be 0",
            ),
            Self::CrossesItself(at) => (
                format!("{what} crosses itself at {at}"),
                "list its corners in order, once round the outline",
            ),
            Self::StrayHole(at) => (
                format!("a hole of {what} leaves its outline or overlaps another hole at {at}"),
                "keep each hole inside the outline and apart from the others",
            ),
        };
        InputError::new(cause, help)
    }
}

/// A fingerprint of the polygons last found valid, so that a map is not checked twice.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Checked(Option<u64>);

/// It is no part of a map's value.
impl PartialEq for Checked {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Map {
    /// Refuses numbers out of range, sizes that are not positive and outlines that cross.
    pub(crate) fn validate(&self) -> Result<(), InputError> {
        limits::check_vertices(self.vertex_count())?;
        let known_valid = self.checked.0 == Some(self.fingerprint());
        for polygon in self.floor.iter().filter(|_| !known_valid) {
            check_polygon(polygon).map_err(|fault| fault.in_polygon("the boundary"))?;
        }
        for (index, obstacle) in self.obstacles.iter().enumerate() {
            if !(known_valid && matches!(obstacle.shape, Shape::Polygon(_))) {
                check_shape(&obstacle.shape, &obstacle.title(index))?;
            }
        }
        self.validate_places()
    }

    /// The same, for a map that was valid before it got the `fresh` obstacles.
    pub(super) fn validate_with(&self, fresh: &[Obstacle]) -> Result<(), InputError> {
        limits::check_vertices(self.vertex_count())?;
        fresh.iter().try_for_each(|obstacle| check_shape(&obstacle.shape, "an obstacle"))?;
        self.validate_places()
    }

    fn validate_places(&self) -> Result<(), InputError> {
        for (name, point) in &self.places {
            check_points(&format!("the place {name:?}"), &[*point])?;
        }
        for (what, location) in [("the start", &self.start), ("the goal", &self.goal)] {
            if let Some(Location::At(point)) = location {
                check_points(what, &[*point])?;
            }
        }
        match self.heading {
            Some(heading) if !heading.is_finite() => {
                Err(InputError::new("the heading is not a finite number", "give it in degrees"))
            }
            _ => Ok(()),
        }
    }

    /// For a reader that has checked each polygon itself, or built it valid.
    pub(crate) fn mark_polygons_valid(&mut self) {
        self.checked = Checked(Some(self.fingerprint()));
    }

    fn fingerprint(&self) -> u64 {
        let mix = |hash: u64, word: u64| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            (product >> 64) as u64 ^ product as u64
        };
        let solids = self.obstacles.iter().filter_map(|obstacle| match &obstacle.shape {
            Shape::Polygon(polygon) => Some(polygon),
            _ => None,
        });
        self.floor.iter().chain(solids).fold(1, |hash, polygon| {
            polygon.rings().fold(mix(hash, polygon.holes().len() as u64), |hash, ring| {
                ring.iter().flat_map(|p| p.key()).fold(mix(hash, ring.len() as u64), mix)
            })
        })
    }
}

fn out_of_range(what: &str, point: Point) -> InputError {
    InputError::new(
        format!("{what} has a point out of range: {:?},{:?}", point.x, point.y),
        "coordinates must be finite and no larger than 1e12",
    )
}

pub(crate) fn check_points(what: &str, points: &[Point]) -> Result<(), InputError> {
    points.iter().find(|p| !p.in_range()).map_or(Ok(()), |&p| Err(out_of_range(what, p)))
}

pub(crate) fn check_shape(shape: &Shape, what: &str) -> Result<(), InputError> {
    // A size that rounding swallows where the shape stands would leave no obstacle at all.
    let positive = |name: &str, size: f64, near: f64| {
        if size > (near * 4.0 * f64::EPSILON).max(1e-30) && size <= Point::LIMIT {
            return Ok(());
        }
        let help = "give a size above 0 and below 1e12 that shows at the shape's coordinates";
        Err(InputError::new(format!("{what} has a {name} of {size:?}"), help))
    };
    match *shape {
        Shape::Polygon(ref polygon) => check_polygon(polygon).map_err(|f| f.in_polygon(what)),
        Shape::Rect { corner, width, height, rotate } => {
            check_points(what, &[corner])?;
            positive("width", width, corner.magnitude())?;
            positive("height", height, corner.magnitude())?;
            if !rotate.is_finite() {
                return Err(InputError::new(
                    format!("{what} is turned by {rotate}"),
                    "give degrees",
                ));
            }
            check_points(what, &[corner + Point::new(width, height)])
        }
        Shape::Circle { centre, radius } => {
            check_points(what, &[centre])?;
            positive("radius", radius, centre.magnitude() * 256.0)
        }
        Shape::Wall { ref points, thickness } => {
            check_points(what, points)?;
            if points.iter().all(|p| p.flushed() == points[0].flushed()) {
                let help = "give a wall at least two different points";
                return Err(InputError::new(format!("{what} is a wall of no length"), help));
            }
            if thickness == 0.0 {
                return Ok(());
            }
            positive("thickness", thickness, points.iter().fold(0.0, |m, p| p.magnitude().max(m)))
        }
    }
}

pub(crate) fn check_polygon(polygon: &Polygon) -> Result<(), Fault> {
    if let Some(point) = polygon.points().find(|point| !point.in_range()) {
        return Err(Fault::OutOfRange(point));
    }
    // A hole that encloses nothing is a thin wall, unless it is a mere point.
    let outline = Some(polygon.outline()).filter(|outline| encloses_nothing(outline));
    let dot = || polygon.rings().find(|ring| ring.len() < 2);
    if let Some(ring) = outline.or_else(dot) {
        return Err(Fault::Flat(ring.first().copied()));
    }
    let rings: Vec<&[Point]> = polygon.rings().collect();
    let Some(at) = misturn(&rings, 0) else { return Ok(()) };
    let lone =
        |(index, ring): (usize, &&[Point])| misturn(&[ring], if index == 0 { 0 } else { -1 });
    Err(rings.iter().enumerate().find_map(lone).map_or(Fault::StrayHole(at), Fault::CrossesItself))
}

pub(crate) fn encloses_nothing(ring: &[Point]) -> bool {
    if ring.iter().skip(2).all(|&p| side(ring[0], ring[1], p) == Side::On) {
        return true;
    }
    // An area far beyond its own rounding spares the exact test.
    let extent = Bounds::of(ring.iter().copied()).map_or(0.0, Bounds::extent);
    if signed_area(ring).abs() > 1e-6 * extent * extent {
        return false;
    }
    let mut corners = ring.to_vec();
    sort_by_height(&mut corners);
    let mut fans = fans(&edges(ring).collect::<Vec<_>>(), &corners);
    corners.iter().zip(&mut fans).all(|(&corner, fan)| fan.range(corner) == (0, 0))
}

/// A point where the rings cross, or beside which they wind neither `least` nor `least + 1` times.
fn misturn(rings: &[&[Point]], least: i32) -> Option<Point> {
    let mut segments = Vec::with_capacity(rings.iter().map(|ring| ring.len()).sum());
    let mut next: Vec<u32> = Vec::with_capacity(segments.capacity());
    for ring in rings {
        let first = segments.len() as u32;
        segments.extend(edges(ring));
        next.extend((first + 1..segments.len() as u32).chain([first]));
    }
    let mut touches = Vec::new();
    let crossing = close_edges(rings, &segments, |i, j| {
        if next[i] as usize == j || next[j] as usize == i {
            return ControlFlow::Continue(());
        }
        let (a, b) = (segments[i], segments[j]);
        if a.crosses(b) {
            return ControlFlow::Break(a.crossing(b));
        }
        for (edge, end) in [(a, b.from), (a, b.to), (b, a.from), (b, a.to)] {
            if edge.contains(end) && touches.last() != Some(&end) {
                touches.push(end);
            }
        }
        if touches.len() > 8 * segments.len() {
            sort_by_height(&mut touches);
        }
        ControlFlow::Continue(())
    });
    if let ControlFlow::Break(point) = crossing {
        return Some(point);
    }
    if touches.is_empty() && rings.len() == 1 {
        return None;
    }
    sort_by_height(&mut touches);
    let mut probes: Vec<Point> = rings.iter().map(|ring| ring[0]).chain(touches).collect();
    sort_by_height(&mut probes);
    let mut fans = fans(&segments, &probes);
    // A point where the winding jumps is the crossing itself, so it is the better one to name.
    let ranges: Vec<_> = probes.iter().zip(&mut fans).map(|(&p, fan)| (p, fan.range(p))).collect();
    let jump = ranges.iter().find(|(_, (low, high))| high - low > 1);
    let stray = || ranges.iter().find(|(_, (low, high))| *low < least || *high > least + 1);
    jump.or_else(stray).map(|&(point, _)| point)
}

/// Visits every two of the rings' `segments` that may touch. Sorting runs of them is quicker.
fn close_edges<B>(
    rings: &[&[Point]],
    segments: &[Segment],
    mut visit: impl FnMut(usize, usize) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let boxes: Vec<Bounds> = segments.iter().map(|segment| segment.bounds()).collect();
    let (mut runs, mut start) = (Vec::new(), 0);
    for points in rings.iter().flat_map(|ring| ring.chunks(RUN)) {
        let run = start..start + points.len();
        start = run.end;
        let all = points.iter().fold(boxes[run.end - 1], |all, &point| all.with(point));
        for i in run.clone() {
            (run.start..i)
                .filter(|&j| boxes[i].overlaps(boxes[j]))
                .try_for_each(|j| visit(i, j))?;
        }
        runs.push((run, all));
    }
    let run = |index: usize| &segments[runs[index].0.clone()];
    close_groups(runs.len(), run, 0.0, |a, b| {
        let ((first, _), (second, reach)) = (&runs[a], &runs[b]);
        for i in first.clone().filter(|&i| boxes[i].overlaps(*reach)) {
            second
                .clone()
                .filter(|&j| boxes[i].overlaps(boxes[j]))
                .try_for_each(|j| visit(i, j))?;
        }
        ControlFlow::Continue(())
    })
}

fn sort_by_height(points: &mut Vec<Point>) {
    points.sort_unstable_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)));
    points.dedup();
}

/// The surroundings of a point.
#[derive(Clone, Default)]
struct Fan {
    /// The winding number just to the right of the point and a hair above it.
    winding: i32,
    /// The far end of each edge at the point, with 1 if it leaves and -1 if it arrives.
    spokes: Vec<(Point, i32)>,
}

impl Fan {
    /// The least and greatest winding number round `centre`.
    fn range(&mut self, centre: Point) -> (i32, i32) {
        self.spokes.sort_unstable_by(|a, b| angular_order(centre, a.0, b.0));
        let (mut winding, mut range) = (self.winding, (self.winding, self.winding));
        for together in self.spokes.chunk_by(|a, b| angular_order(centre, a.0, b.0).is_eq()) {
            let far = together[0].0;
            // Spokes along +x come last, on the way back to where the count began.
            if far.y != centre.y || far.x < centre.x {
                winding += together.iter().map(|spoke| spoke.1).sum::<i32>();
                range = (range.0.min(winding), range.1.max(winding));
            }
        }
        range
    }
}

/// The fan of each of `probes`, which are sorted by height.
fn fans(segments: &[Segment], probes: &[Point]) -> Vec<Fan> {
    let mut fans = vec![Fan::default(); probes.len()];
    let (mut first, mut reached) = (0, None);
    for edge in segments {
        let (bounds, upward) = (edge.bounds(), edge.from.y < edge.to.y);
        // Along a ring, the first probe that is high enough is seldom far from the one before.
        if reached.replace(edge.to) != Some(edge.from) {
            first = probes.partition_point(|p| p.y < bounds.min.y);
        }
        first -= probes[..first].iter().rev().take_while(|p| p.y >= bounds.min.y).count();
        first += probes[first..].iter().take_while(|p| p.y < bounds.min.y).count();
        for (&p, fan) in probes[first..].iter().zip(&mut fans[first..]) {
            if (p.y, p.x) > (bounds.max.y, bounds.max.x) {
                break;
            }
            if p.x > bounds.max.x {
                continue;
            }
            if p.x >= bounds.min.x {
                let through = strictly_between(edge.from, edge.to, p);
                fan.spokes.extend((through || p == edge.from).then_some((edge.to, 1)));
                fan.spokes.extend((through || p == edge.to).then_some((edge.from, -1)));
            }
            let facing = if upward { Side::Left } else { Side::Right };
            if p.y < bounds.max.y && (p.x < bounds.min.x || edge.side_of(p) == facing) {
                fan.winding += if upward { 1 } else { -1 };
            }
        }
    }
    fans
}
