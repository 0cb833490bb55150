//! The three questions: is there a path, give me any, give me the shortest.

use std::sync::{Arc, OnceLock};

use super::auto::{Auto, Hold};
use super::shortest::by_all_vertices;
use super::tidy::tidy;
use super::{MedialAxis, Path, Roadmap, RouteError};
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{Arcs, Point, Polygon, Position, Segment};
use crate::map::{Change, FreeSpace, MAX_TYPED_CORNERS, Map, Shape};
use crate::visibility::{Method, TextbookGraph};

/// A distance that is typed as the difference of two numbers may fall short by this share.
const ROUNDING: f64 = 1e-13;
const NO_STEP: f64 = 1e-3;
const SAMPLED_QUERIES: usize = 16;
const MAX_NAIVE_VERTICES: usize = 5_000;
const MAX_SWEEP_VERTICES: usize = 50_000;

/// How the visibility graph is found. All give the same length.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Algorithm {
    /// Only what a shortest path can use, and only as much as the queries repay
    #[default]
    Auto,
    /// The rotational sweep, O(n² log n), for up to 50,000 vertices
    Sweep,
    /// Every pair against every edge, O(n³), for up to 5,000 vertices
    Naive,
}

/// Finds paths for a disc, or a point, through one map.
///
/// It builds what a query needs when the query comes, and keeps it. Threads can share it.
#[derive(Debug)]
pub(crate) struct PathFinder {
    map: Arc<Map>,
    space: Arc<FreeSpace>,
    radius: f64,
    /// None for a point.
    eroded: Option<Arc<FreeSpace>>,
    auto: Auto,
    naive: OnceLock<TextbookGraph>,
    swept: OnceLock<TextbookGraph>,
    roadmap: OnceLock<Roadmap>,
    /// Shared between radii, on which it does not depend.
    medial_axis: Arc<OnceLock<Result<MedialAxis, InputError>>>,
}

impl PathFinder {
    /// A planner whose paths keep `radius`, in the map's units, from every obstacle and wall.
    /// With a radius of 0 they are exact.
    pub fn new(map: &Map, radius: f64) -> Result<Self, InputError> {
        Self::in_space(Arc::new(map.clone()), Arc::new(FreeSpace::new(map)?), radius, Arcs::Coarse)
    }

    /// A planner for another disc in the same map.
    pub fn resized(&self, radius: f64, arcs: Arcs) -> Result<Self, InputError> {
        let resized = Self::in_space(Arc::clone(&self.map), Arc::clone(&self.space), radius, arcs)?;
        Ok(Self { medial_axis: Arc::clone(&self.medial_axis), ..resized })
    }

    fn in_space(
        map: Arc<Map>,
        space: Arc<FreeSpace>,
        radius: f64,
        arcs: Arcs,
    ) -> Result<Self, InputError> {
        if !(0.0..=Point::LIMIT).contains(&radius) {
            return Err(InputError::new(
                format!("{radius} is not a radius"),
                "give a number from 0 to 1e12",
            ));
        }
        let eroded = (radius > 0.0).then(|| space.eroded(radius, arcs)).transpose()?;
        Ok(Self::of_parts(map, space, radius, eroded.map(Arc::new)))
    }

    /// The same disc in `map`, with what can be kept of this one's work.
    pub fn updated(&self, map: &Map) -> Result<Self, InputError> {
        // A small map is built in no time, and the corners of a typed one are welded as a whole.
        let is_large = |map: &Map| map.vertex_count() > MAX_TYPED_CORNERS;
        let patched = (is_large(map) && is_large(&self.map)).then(|| self.patched(map)).flatten();
        patched.map_or_else(|| Self::new(map, self.radius), Ok)
    }

    pub(crate) fn patched(&self, map: &Map) -> Option<Self> {
        let (change, radius) = (Change::between(&self.map, map)?, self.radius);
        let (mut space, mut eroded) = (Arc::clone(&self.space), self.eroded.clone());
        if !change.is_empty() {
            space = Arc::new(change.free_space(&self.space)?);
            if let Some(eroded) = &mut eroded {
                let local = change.eroded(eroded, &space, radius, Arcs::Coarse);
                *eroded = Arc::new(local.or_else(|| space.eroded(radius, Arcs::Coarse).ok())?);
            }
        }
        Some(Self::of_parts(Arc::new(map.clone()), space, radius, eroded))
    }

    fn of_parts(
        map: Arc<Map>,
        space: Arc<FreeSpace>,
        radius: f64,
        eroded: Option<Arc<FreeSpace>>,
    ) -> Self {
        let auto = Auto::new(eroded.as_ref().unwrap_or(&space).mesh());
        let (naive, swept, roadmap, medial_axis) = Default::default();
        Self { map, space, radius, eroded, auto, naive, swept, roadmap, medial_axis }
    }

    /// The map that it was made for.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The map's own free space, whatever the radius.
    pub fn free_space(&self) -> &FreeSpace {
        &self.space
    }

    /// The distance that paths keep from obstacles and walls.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Where the disc's centre may be.
    pub fn centre_space(&self) -> &FreeSpace {
        self.eroded.as_ref().unwrap_or(&self.space)
    }

    /// For a map with a floor.
    pub fn medial_axis(&self) -> Result<&MedialAxis, InputError> {
        self.medial_axis.get_or_init(|| MedialAxis::new(&self.space)).as_ref().map_err(Clone::clone)
    }

    /// Whether there is a path, by point location in the trapezoidal map.
    pub fn reachable(&self, from: Point, to: Point) -> Result<bool, RouteError> {
        let (start, goal) = (self.enter(from)?.point, self.enter(to)?.point);
        Ok(self.with_roadmap([start, goal], |roadmap| roadmap.trapezoids().connects(start, goal))?)
    }

    /// Some path, by the road map through the trapezoids.
    pub fn any(&self, from: Point, to: Point) -> Result<Path, RouteError> {
        let (start, goal) = (self.enter(from)?.point, self.enter(to)?.point);
        let points = self.with_roadmap([start, goal], |roadmap| roadmap.path(start, goal))?;
        Ok(Path::straightened(self.with_ends(
            from,
            points.ok_or(RouteError::NoRoute(from, to))?,
            to,
        )))
    }

    /// The shortest path. For a disc it is within about 1% of the optimum, with few turns.
    pub fn shortest(&self, from: Point, to: Point) -> Result<Path, RouteError> {
        self.shortest_by(Algorithm::Auto, from, to)
    }

    /// [`Self::shortest`] by a chosen algorithm.
    pub fn shortest_by(
        &self,
        algorithm: Algorithm,
        from: Point,
        to: Point,
    ) -> Result<Path, RouteError> {
        let (start, goal) = (self.enter(from)?, self.enter(to)?);
        let mesh = self.centre_space().mesh();
        self.check_size(algorithm)?;
        let textbook = |graph: &OnceLock<_>, method| {
            by_all_vertices(
                mesh,
                graph.get_or_init(|| TextbookGraph::new(mesh, method)),
                start.point,
                goal.point,
            )
        };
        let points = match algorithm {
            Algorithm::Auto => self.auto.path(mesh, [&start, &goal]),
            Algorithm::Sweep => textbook(&self.swept, Method::Sweep),
            Algorithm::Naive => textbook(&self.naive, Method::Naive),
        };
        let points = self.with_ends(from, points.ok_or(RouteError::NoRoute(from, to))?, to);
        Ok(Path::straightened(if self.radius > 0.0 {
            tidy(&self.space, self.radius, points)
        } else {
            points
        }))
    }

    /// Builds the index of shortest paths now, rather than once enough queries have come to
    /// repay it. Returns false if it would take more than about 2 GB; queries are then searched.
    pub fn prepare(&self) -> bool {
        self.auto.prepare(self.centre_space().mesh())
    }

    #[cfg(feature = "cli")]
    pub fn has_index(&self) -> bool {
        self.auto.has_index()
    }

    /// Decides from a sample whether these queries repay the index, and holds to that.
    pub fn commit_to(&self, queries: impl Iterator<Item = [Point; 2]> + Clone) -> Hold<'_> {
        let stride = queries.clone().count().div_ceil(SAMPLED_QUERIES).max(1);
        self.auto.hold(self.centre_space().mesh(), stride as u64, || {
            queries.step_by(stride).for_each(|[from, to]| _ = self.shortest(from, to));
        })
    }

    /// Refuses a map on which an algorithm would take hours.
    #[inline]
    pub fn check_size(&self, algorithm: Algorithm) -> Result<(), InputError> {
        let vertices = self.centre_space().mesh().points().len();
        let limit = match algorithm {
            Algorithm::Auto => usize::MAX,
            Algorithm::Sweep => MAX_SWEEP_VERTICES,
            Algorithm::Naive => MAX_NAIVE_VERTICES,
        };
        if vertices > limit {
            let cause = format!(
                "the free space has {vertices} vertices, and this algorithm takes at most {limit}"
            );
            return Err(InputError::new(
                cause,
                message!["use ", Setting::Algorithm.set_to("auto")],
            )
            .of_kind(InputErrorKind::LimitExceeded));
        }
        Ok(())
    }

    /// Runs the search for the shortest path, and shows `observe` each corner that it settles.
    #[cfg(feature = "cli")]
    pub fn observe_search(
        &self,
        from: Point,
        to: Point,
        observe: impl FnMut(super::Settled),
    ) -> Result<(), RouteError> {
        let (start, goal) = (self.enter(from)?, self.enter(to)?);
        let mesh = self.centre_space().mesh();
        if !mesh.sees(&start, goal.point) {
            self.auto
                .search(mesh, [&start, &goal], observe)
                .ok_or(RouteError::NoRoute(from, to))?;
        }
        Ok(())
    }

    /// Where a path from `point` enters the space of centres. That is the point itself, unless
    /// the disc just fits there and only the polygons that stand for arcs cover it.
    #[inline]
    pub fn enter(&self, point: Point) -> Result<Position, RouteError> {
        let step_out = || {
            let entry =
                self.eroded.as_ref().filter(|_| self.space.contains(point))?.nearest_free(point)?;
            self.space
                .is_clear(Segment::new(point, entry), self.room_needed(point))
                .then(|| self.centre_space().locate(entry))?
        };
        self.centre_space().locate(point).or_else(step_out).ok_or(RouteError::Blocked(point))
    }

    /// What a way out from `point` must keep: the radius, less what only rounding or the polygon
    /// round a circle takes from it.
    fn room_needed(&self, point: Point) -> f64 {
        let needed = self.radius - ROUNDING * self.radius.max(point.magnitude());
        let has = self.space.wall_distance(point);
        let is_clear_of =
            |polygon: &Polygon| polygon.edges().all(|edge| edge.distance_to_point(point) >= needed);
        let fits = |shape: &Shape| match *shape {
            Shape::Circle { centre, radius } => point.distance(centre) - radius >= needed,
            _ => shape.polygons(self.map.units).iter().all(is_clear_of),
        };
        let is_by_a_circle = (0.9 * needed..needed).contains(&has)
            && self.map.floor.iter().all(is_clear_of)
            && self.map.obstacles.iter().all(|obstacle| fits(&obstacle.shape));
        if is_by_a_circle { has * (1.0 - ROUNDING) } else { needed }
    }

    /// Makes a chain between two entries start and end at the points asked for.
    pub fn with_ends(&self, from: Point, mut points: Vec<Point>, to: Point) -> Vec<Point> {
        if self.radius > 0.0 {
            points.insert(0, from);
            points.push(to);
            points.dedup();
            // From just one radius off a wall, the step into the space of centres has next to no length.
            for _ in 0..2 {
                points.reverse();
                if let [end, entry, next, ..] = points[..]
                    && end.distance(entry) < NO_STEP * self.radius
                    && self.space.is_clear(
                        Segment::new(end, next),
                        self.room_needed(from).min(self.room_needed(to)),
                    )
                {
                    points.remove(1);
                }
            }
        } else if let [first, .., last] = &mut points[..] {
            (*first, *last) = (from, to);
        }
        points
    }

    /// An open plane gets a road map for each query, in a box that holds its ends.
    fn with_roadmap<T>(
        &self,
        ends: [Point; 2],
        ask: impl FnOnce(&Roadmap) -> T,
    ) -> Result<T, InputError> {
        Ok(match self.centre_space().framed(&ends)? {
            Some(framed) => ask(&Roadmap::within(framed.edges(), 0)),
            None => {
                ask(self.roadmap.get_or_init(|| Roadmap::within(self.centre_space().edges(), 0)))
            }
        })
    }
}
