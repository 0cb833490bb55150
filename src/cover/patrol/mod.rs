//! Patrols: closed routes from which the whole floor is seen.
//!
//! For a point that sees any distance, from a given start, in a polygon without holes or thin walls,
//! `touring` finds the shortest. All else is NP-hard: `sites` lists places to stop, `stops` chooses among
//! them, and `tighten` pulls the route taut. Either way, `sight` then measures what it sees.

mod cuts;
mod distances;
mod geodesic;
mod reliable;
mod sight;
mod sites;
mod slits;
mod stops;
mod tighten;
mod touring;

use std::collections::HashSet;

use super::Limit;
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{
    Cell, Point, Position, Segment, TriangleId, legs, orientation, strictly_between,
};
use crate::map::FreeSpace;
use crate::path::{Path, RouteError};
use crate::planner::Planner;
use crate::robot::Robot;
use crate::trip::{Course, Route};
use crate::visibility::check_range;
use geodesic::{Spot, Tree};
use sight::Floor;
use sites::Sites;

/// The share of the floor that a patrol may leave unseen, to sweep past a gap and not peer through it.
const SLIVERS: f64 = 0.005;
/// How far a point keeps off thin walls, as a share of the map's size: ten times the step of the
/// grid on which walls are grown, and less than a printed length shows.
const OFF_THIN_WALLS: f64 = 1e-7;

/// A closed route from which a robot that looks all round sees all the floor that it can.
///
/// ```
/// use std::time::Duration;
/// use nxtpath::{Limit, Map, Patrol, Planner, Point, Polygon};
///
/// let corners = [[0., 0.], [10., 0.], [10., 4.], [4., 4.], [4., 10.], [0., 10.]];
/// let mut map = Map::default();
/// map.floor.push(Polygon::new(corners.map(Point::from).to_vec(), Vec::new()));
/// let (start, limit) = (Point::new(9.0, 1.0), Limit::after(Duration::from_secs(60)));
/// let patrol = Patrol::new(&Planner::new(&map, 0.0)?, Some(start), None, limit)?;
/// assert!(patrol.is_optimal() && (patrol.path().length() - 10.0).abs() < 1e-9);
/// # Ok::<(), nxtpath::RouteError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Patrol {
    path: Path,
    unseen: Vec<Vec<Point>>,
    seen_fraction: f64,
    optimal: bool,
    cut_short: bool,
}

impl Patrol {
    /// Plans a patrol that keeps the planner's radius from the walls, and sees as far as `range`.
    /// With no `start` it chooses one. An open plane is cut to a box round its obstacles.
    ///
    /// It ends at the time limit, or after 2 s if that is later; see [`Self::is_cut_short`].
    ///
    /// # Errors
    /// If the start is blocked, the range is not above zero or is tiny for the map, or the
    /// limit's flag is set before a route is complete.
    pub fn new(
        planner: &Planner,
        start: Option<Point>,
        range: Option<f64>,
        limit: Limit,
    ) -> Result<Self, RouteError> {
        check_range(range)?;
        if planner.radius() == 0.0 && planner.free_space().mesh().has_thin_walls() {
            return Self::off_thin_walls(planner, start, range, limit);
        }
        let range = range.unwrap_or(f64::INFINITY);
        if let Some(start) = start {
            return Self::through(planner, start, range, limit);
        }
        // Any start may be a detour, but the far end of a patrol is not.
        let roomy = roomiest_point(planner)?;
        let first = Self::through(planner, roomy, range, limit.share(0.5))?;
        if first.cut_short && limit.is_reached() {
            return Ok(first);
        }
        let points = first.path.points().iter().copied();
        let far = points.max_by(|a, b| a.distance(roomy).total_cmp(&b.distance(roomy)));
        let second = Self::through(planner, far.unwrap_or(roomy), range, limit).ok();
        let is_better = |second: &Self| {
            second.path.length() < first.path.length()
                && second.seen_fraction >= first.seen_fraction
        };
        let best = second.filter(is_better).unwrap_or(first);
        Ok(Self { optimal: best.optimal && best.path.length() == 0.0, ..best })
    }

    /// A waypoint on a thin wall would be on both sides of it, and the route could look or pass
    /// through. So the point is given the least of radii.
    fn off_thin_walls(
        planner: &Planner,
        start: Option<Point>,
        range: Option<f64>,
        limit: Limit,
    ) -> Result<Self, RouteError> {
        let radius = OFF_THIN_WALLS * planner.free_space().frame(&[]).extent();
        let disc = Planner::new(planner.map(), radius)?;
        let Some(start) = start else { return Self::new(&disc, None, range, limit) };
        planner.paths().enter(start)?;
        let entry = disc.centre_space().nearest_free(start).ok_or(RouteError::Blocked(start))?;
        let patrol = Self::new(&disc, Some(entry), range, limit)?;
        Ok(Self {
            path: Path::through([&[start], patrol.path.points(), &[start]].concat()),
            ..patrol
        })
    }

    /// The waypoints. The last is the first.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The patrol as a route to simulate or drive, for a robot that starts facing `heading`.
    pub fn route(&self, planner: &Planner, heading: f64, robot: &Robot) -> Route {
        Route::along(planner.paths(), &Course::round(self.path.clone(), heading), robot)
    }

    /// The share of the floor's area that is seen from the route. With a range it errs low.
    pub fn seen_fraction(&self) -> f64 {
        self.seen_fraction
    }

    /// The rest of the floor, as convex polygons.
    pub fn unseen(&self) -> &[Vec<Point>] {
        &self.unseen
    }

    /// Whether it is proven that no shorter route through the start sees as much.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    /// Whether time ran out before the route was complete, or before all that it sees was
    /// measured. [`Self::seen_fraction`] then errs low.
    pub fn is_cut_short(&self) -> bool {
        self.cut_short
    }

    fn through(
        planner: &Planner,
        start: Point,
        range: f64,
        limit: Limit,
    ) -> Result<Self, RouteError> {
        let entry = planner.paths().enter(start)?.point;
        let [space, centres] = [planner.free_space(), planner.centre_space()];
        let frame: Vec<Point> =
            centres.bounds().iter().flat_map(|b| [b.min, b.max]).chain([entry]).collect();
        let framed = [space.framed(&frame)?, centres.framed(&frame)?];
        let centres = framed[1].as_ref().unwrap_or(centres);
        let position = centres.locate(entry).ok_or(RouteError::Blocked(start))?;
        let scene = Scene {
            floor: Floor::new(framed[0].as_ref().unwrap_or(space)),
            centres,
            start: entry,
            part: centres.mesh().part(position.triangles()[0]),
            pinches: pinches(centres),
            radius: planner.radius(),
            range,
        };
        let spot = Spot { at: entry, triangle: position.triangles()[0] };
        let exact =
            scene.tree(&position).and_then(|tree| touring::shortest_tour(&tree, spot, limit));
        let (mut points, shortest, is_complete) = match exact {
            Some((points, shortest)) => (points, shortest, true),
            None => {
                let sites = Sites::new(&scene, limit.share(0.25))?;
                let (mut stops, is_complete) =
                    stops::choose_stops(&scene, &sites, limit.share(0.6));
                stops.push(entry);
                let mut route = joined(planner, &stops)?;
                let tighten = |route, spare| {
                    tighten::tighten(&scene, &sites.target, route, spare, limit.share(0.6))
                };
                if is_complete && slits::is_huddled(&scene, &route) {
                    // Pulling hundreds of stops taut would take seconds, and most would then go.
                    route = slits::swept(&scene, route, SLIVERS / 2.0, limit.share(0.3));
                    route = tighten(route, SLIVERS / 2.0 * scene.floor.area);
                } else if is_complete {
                    route = slits::swept(&scene, tighten(route, 0.0), SLIVERS, limit.share(0.3));
                }
                (route, false, is_complete)
            }
        };
        if planner.radius() > 0.0 || points.len() == 1 {
            points = [&[start], &points[..], &[start]].concat();
        }
        let last = points.len() - 1;
        (points[0], points[last]) = (start, start);
        points.dedup();
        let unseen = scene.floor.unseen_from(&points, range, limit);
        check_not_cancelled(limit)?;
        let path = Path::through(without_straight_waypoints(points));
        let mesh = scene.floor.space.mesh();
        let is_elsewhere = |&tile: &usize| mesh.part(TriangleId(tile as u32)) != scene.part;
        let needs_no_move = unseen.0.is_empty() && path.length() == 0.0;
        Ok(Self {
            path,
            seen_fraction: (1.0 - unseen.cells().map(Cell::area).sum::<f64>() / scene.floor.area)
                .max(0.0),
            optimal: needs_no_move || (shortest && unseen.0.keys().all(is_elsewhere)),
            cut_short: !is_complete || limit.is_over(),
            unseen: unseen.cells().map(Cell::ring).collect(),
        })
    }
}

fn check_not_cancelled(limit: Limit) -> Result<(), InputError> {
    match limit.is_cancelled() {
        true => Err(InputError::new("the patrol was cancelled", "start it again")
            .of_kind(InputErrorKind::Cancelled)),
        false => Ok(()),
    }
}

/// What every step of the search needs to know.
struct Scene<'a> {
    /// The true walls, for sight.
    floor: Floor<'a>,
    /// Where the robot's centre may be.
    centres: &'a FreeSpace,
    start: Point,
    /// Of `centres`: the one that holds the start.
    part: usize,
    /// A stop on one could be left by another angle than it was reached by.
    pinches: HashSet<[u64; 2]>,
    radius: f64,
    /// Infinite if there is none.
    range: f64,
}

impl Scene<'_> {
    /// The tree of triangles, if the exact method applies.
    fn tree(&self, start: &Position) -> Option<Tree<'_>> {
        let applies = self.radius == 0.0
            && self.range >= 1.5 * self.floor.extent
            && !self.pinches.contains(&self.start.key());
        applies.then(|| Tree::new(self.centres.mesh(), start.triangles()[0])).flatten()
    }

    fn can_stop(&self, at: Point) -> bool {
        let mesh = self.centres.mesh();
        at.in_range()
            && mesh.locate(at).is_some_and(|found| mesh.part(found.triangles()[0]) == self.part)
            && !self.pinches.contains(&at.key())
    }

    fn is_clear(&self, leg: Segment) -> bool {
        self.floor.space.is_clear(leg, self.radius)
    }

    /// The edges of where the robot can go.
    fn borders(&self) -> impl Iterator<Item = Segment> {
        let mesh = self.centres.mesh();
        let own = mesh.vertex_ids().filter(|&vertex| mesh.part_of_vertex(vertex) == self.part);
        own.map(|vertex| mesh.wall(vertex))
    }
}

/// Shortest paths from each stop to the next.
fn joined(planner: &Planner, stops: &[Point]) -> Result<Vec<Point>, RouteError> {
    let mut route = Vec::new();
    for leg in legs(stops) {
        route.extend(planner.shortest(leg.from, leg.to)?.points());
    }
    route.dedup();
    Ok(route)
}

fn without_straight_waypoints(points: Vec<Point>) -> Vec<Point> {
    let mut kept = Vec::new();
    for point in points {
        if matches!(kept[..], [.., before, at] if strictly_between(before, point, at)) {
            kept.pop();
        }
        kept.push(point);
    }
    kept
}

fn pinches(space: &FreeSpace) -> HashSet<[u64; 2]> {
    let mut known = HashSet::new();
    space.rings().flatten().map(|point| point.key()).filter(|&key| !known.insert(key)).collect()
}

/// The middle of the largest triangle of the largest part in which the robot fits.
fn roomiest_point(planner: &Planner) -> Result<Point, InputError> {
    let framed = planner.centre_space().framed(&[])?;
    let mesh = framed.as_ref().unwrap_or(planner.centre_space()).mesh();
    let size = |[a, b, c]: [Point; 3]| orientation(a, b, c);
    let mut parts = vec![0.0; mesh.part_count()];
    mesh.triangle_ids()
        .for_each(|triangle| parts[mesh.part(triangle)] += size(mesh.corners(triangle)));
    let rank = |&triangle: &_| Point::new(parts[mesh.part(triangle)], size(mesh.corners(triangle)));
    let largest = mesh.triangle_ids().max_by(|a, b| rank(a).order(rank(b))).ok_or_else(|| {
        InputError::new(
            "the robot fits nowhere in this map",
            message!["check its units, and ", Setting::Radius],
        )
        .of_kind(InputErrorKind::Unsuitable)
    })?;
    Ok(Cell::new(&mesh.corners(largest)).centre())
}
