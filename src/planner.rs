//! The public door to `path/` and `trip/`.

use crate::file::InputError;
use crate::geometry::Point;
use crate::map::{FreeSpace, Map};
use crate::path::{Algorithm, Explanation, Path, PathFinder, RouteError, explain};
use crate::robot::Robot;
use crate::trip::{Route, Router, Trip};

/// Finds paths for a disc, or a point, through one map.
///
/// It builds what a query needs when the query comes, and keeps it. Threads can share it.
#[derive(Debug)]
pub struct Planner(Router);

impl Planner {
    /// A planner whose paths keep `radius`, in the map's units, from every obstacle and wall.
    /// With a radius of 0 they are exact.
    ///
    /// # Errors
    /// If the map is invalid, or the radius is negative or out of range.
    pub fn new(map: &Map, radius: f64) -> Result<Self, InputError> {
        PathFinder::new(map, radius).map(Self::on)
    }

    /// A planner for the same disc in `map`. Where that is a large map in which only a few obstacles
    /// have moved, come or gone, this is much faster than [`Self::new`].
    ///
    /// # Errors
    /// If the map is invalid.
    pub fn updated(&self, map: &Map) -> Result<Self, InputError> {
        self.paths().updated(map).map(Self::on)
    }

    pub(crate) fn on(paths: PathFinder) -> Self {
        Self(Router::new(paths))
    }

    pub(crate) fn paths(&self) -> &PathFinder {
        &self.0.paths
    }

    /// The map that it was made for.
    pub fn map(&self) -> &Map {
        self.paths().map()
    }

    /// The map's own free space, whatever the radius.
    pub fn free_space(&self) -> &FreeSpace {
        self.paths().free_space()
    }

    /// Where the disc's centre may be: the free space, less the radius along every wall.
    pub fn centre_space(&self) -> &FreeSpace {
        self.paths().centre_space()
    }

    /// The distance that paths keep from obstacles and walls.
    pub fn radius(&self) -> f64 {
        self.paths().radius()
    }

    /// Whether there is a path, by point location in the trapezoidal map.
    ///
    /// # Errors
    /// [`RouteError::Blocked`] if the disc cannot stand at an end.
    pub fn reachable(&self, from: Point, to: Point) -> Result<bool, RouteError> {
        self.paths().reachable(from, to)
    }

    /// Some path, by the road map through the trapezoids.
    ///
    /// # Errors
    /// If an end is blocked or there is no route.
    pub fn any(&self, from: Point, to: Point) -> Result<Path, RouteError> {
        self.paths().any(from, to)
    }

    /// The shortest path. For a disc it is within about 1% of the optimum, with few turns.
    ///
    /// # Errors
    /// If an end is blocked or there is no route.
    pub fn shortest(&self, from: Point, to: Point) -> Result<Path, RouteError> {
        self.paths().shortest(from, to)
    }

    /// [`Self::shortest`] by a chosen algorithm.
    ///
    /// # Errors
    /// Also if the map is too large for the algorithm.
    pub fn shortest_by(
        &self,
        algorithm: Algorithm,
        from: Point,
        to: Point,
    ) -> Result<Path, RouteError> {
        self.paths().shortest_by(algorithm, from, to)
    }

    /// Builds the index of shortest paths now, rather than once enough queries have come to
    /// repay it. Returns false if it would take more than about 2 GB; queries are then searched.
    pub fn prepare(&self) -> bool {
        self.paths().prepare()
    }

    /// Plans a whole trip. The robot gives the timing; its size is the planner's radius.
    ///
    /// # Errors
    /// If a point is blocked or out of reach, or the trip or the robot cannot be used.
    pub fn plan(&self, trip: &Trip, robot: &Robot) -> Result<Route, RouteError> {
        self.0.plan(trip, robot)
    }

    /// Why a query from `start` to `goal` failed with `error`, and where. For a trip, give its start
    /// and its first stop. This tries smaller robots, so it takes longer than the query did.
    ///
    /// ```
    /// use nxtpath::{Map, NoRouteKind, Planner, Point};
    ///
    /// // Two rooms, and a door between them that is 2 wide.
    /// let rooms = "POLYGON ((0 0, 9 0, 9 4, 11 4, 11 0, 20 0, 20 10, 11 10, 11 6, 9 6, 9 10, 0 10, 0 0))";
    /// let planner = Planner::new(&Map::from_wkt(rooms)?, 1.5)?;
    /// let (start, goal) = (Point::new(4.0, 5.0), Point::new(16.0, 5.0));
    /// let why = planner.explain(start, goal, &planner.shortest(start, goal).unwrap_err());
    /// assert_eq!(why.kind(), NoRouteKind::TooNarrow);
    /// assert!(why.closed_at().unwrap().distance(Point::new(10.0, 5.0)) < 1.5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain(&self, start: Point, goal: Point, error: &RouteError) -> Explanation {
        explain(self.paths(), start, Some(goal).filter(|&goal| goal != start), error)
    }
}
