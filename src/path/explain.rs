//! Says why a point is blocked or out of reach, and what would help.

use std::fmt;

use serde::Serialize;

use super::closure::{door_width, narrowest, thinnest};
use super::{PathFinder, RouteError};
use crate::file::{Hint, Message, Setting, message};
use crate::geometry::{Arcs, Containment, Point};
use crate::map::{measure, rounded};

/// Halvings in the search for the largest radius that gets through.
const RADIUS_STEPS: u32 = 7;

/// What keeps a robot from a route.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum NoRouteKind {
    /// A start, stop or goal is inside an obstacle.
    InsideObstacle,
    /// A start, stop or goal is not on the floor.
    OutsideRoom,
    /// A start, stop or goal is on free floor, but nearer to a wall than the robot's radius.
    TooNearWall,
    /// There is a way, but it is too narrow for this robot.
    TooNarrow,
    /// There is no way for a robot of any size.
    WalledOff,
    /// The request itself cannot be used: see [`RouteError::Input`].
    InvalidRequest,
}

/// Why there is no route, and where: see [`Planner::explain`](crate::Planner::explain).
///
/// It displays as a sentence. Points and lengths are in the map's units.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Explanation {
    /// `blocked`, `no-route` or `error`.
    pub(crate) status: &'static str,
    pub(crate) kind: NoRouteKind,
    pub(crate) message: Message,
    pub(crate) help: Message,
    /// `start` or `goal`, whichever is at fault. Every stop is a goal.
    pub(crate) which: Option<&'static str>,
    pub(crate) at: Option<Point>,
    pub(crate) obstacle: Option<String>,
    pub(crate) nearest: Option<Point>,
    pub(crate) largest_radius: Option<f64>,
    pub(crate) closed_at: Option<Point>,
}

impl Explanation {
    fn new(kind: NoRouteKind, message: impl Into<Message>, help: impl Into<Message>) -> Self {
        use NoRouteKind::*;
        let status = match kind {
            InsideObstacle | OutsideRoom | TooNearWall => "blocked",
            TooNarrow | WalledOff => "no-route",
            InvalidRequest => "error",
        };
        Self {
            status,
            kind,
            message: message.into(),
            help: help.into(),
            which: None,
            at: None,
            obstacle: None,
            nearest: None,
            largest_radius: None,
            closed_at: None,
        }
    }

    /// What keeps the robot from a route.
    pub fn kind(&self) -> NoRouteKind {
        self.kind
    }

    /// The point that is blocked, or that cannot be reached.
    pub fn at(&self) -> Option<Point> {
        self.at
    }

    /// What a blocked point is in or too near to, as the sentence names it. The room's own edge has
    /// no name.
    pub fn obstacle(&self) -> Option<&str> {
        self.obstacle.as_deref()
    }

    /// For a blocked point, the nearest at which the robot can stand and reach the other end.
    pub fn nearest_free(&self) -> Option<Point> {
        self.nearest
    }

    /// For a way that is too narrow, a radius that gets through and is close to the largest.
    pub fn largest_radius(&self) -> Option<f64> {
        self.largest_radius
    }

    /// The gap that is too narrow, or the thinnest wall in the way.
    pub fn closed_at(&self) -> Option<Point> {
        self.closed_at
    }

    /// What to do about it.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// The settings that its sentence and its help name.
    pub fn hints(&self) -> Vec<&Hint> {
        self.message.hints().chain(self.help.hints()).collect()
    }

    /// The same explanation, with each setting named as `wording` does.
    #[must_use]
    pub fn worded(self, wording: impl Fn(&Hint) -> String) -> Self {
        Self { message: self.message.worded(&wording), help: self.help.worded(&wording), ..self }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Every point but `start` is called a goal. A free point that is offered is joined to the other end.
pub(crate) fn explain(
    paths: &PathFinder,
    start: Point,
    goal: Option<Point>,
    error: &RouteError,
) -> Explanation {
    match *error {
        RouteError::Blocked(at) | RouteError::NoRoute(at, _) | RouteError::NoRoute(_, at)
            if !at.in_range() =>
        {
            let message = format!("the point {:?},{:?} is out of range", at.x, at.y);
            let help = "coordinates must be finite and no larger than 1e12";
            Explanation {
                at: Some(at),
                ..Explanation::new(NoRouteKind::OutsideRoom, message, help)
            }
        }
        RouteError::Blocked(at) => {
            let (which, other) = if at == start { ("start", goal) } else { ("goal", Some(start)) };
            explain_blocked(paths, which, at, other.filter(|other| other.in_range()))
        }
        RouteError::NoRoute(from, to) => explain_no_route(paths, from, to),
        RouteError::Input(ref error) => {
            let (message, help) = error.messages();
            Explanation::new(NoRouteKind::InvalidRequest, message, help)
        }
    }
}

fn explain_blocked(
    paths: &PathFinder,
    which: &'static str,
    at: Point,
    other: Option<Point>,
) -> Explanation {
    let (space, units) = (paths.free_space(), paths.map().units);
    let obstacle = obstacle_at(paths, at);
    let what = obstacle.as_deref().unwrap_or("a wall");
    let (kind, fault) = if space.contains(at) {
        let (room, needed) = (space.wall_distance(at), paths.radius());
        // With as many digits as tell the two apart.
        let digits =
            (4..16).find(|&digits| rounded(room, digits) != rounded(needed, digits)).unwrap_or(4);
        let unit = units.map(|units| format!(" {units}")).unwrap_or_default();
        let [room, needed] = [room, needed].map(|length| {
            if digits == 4 { measure(length, units) } else { rounded(length, digits) + &unit }
        });
        (NoRouteKind::TooNearWall, format!("is {room} from {what}, and the robot needs {needed}"))
    } else if obstacle.is_some() {
        (NoRouteKind::InsideObstacle, format!("is inside {what}"))
    } else {
        (NoRouteKind::OutsideRoom, "is outside the room".to_owned())
    };
    let nearest = nearest_free(paths, at, other);
    let help = nearest.map_or_else(
        || message!["the robot fits nowhere in this map: check its units, and ", Setting::Radius],
        |nearest| format!("the nearest free point is {nearest}").into(),
    );
    let message = format!("the {which} {} {fault}", point_name(paths, at));
    Explanation {
        which: Some(which),
        at: Some(at),
        obstacle,
        nearest,
        ..Explanation::new(kind, message, help)
    }
}

fn explain_no_route(paths: &PathFinder, from: Point, to: Point) -> Explanation {
    let units = paths.map().units;
    let mut message =
        format!("there is no way from {} to {}", point_name(paths, from), point_name(paths, to));
    let largest_radius = largest_radius(paths, from, to);
    let closed_at = match largest_radius.filter(|&radius| radius > 0.0) {
        Some(radius) => paths
            .resized(radius, Arcs::Coarse)
            .ok()
            .and_then(|smaller| narrowest(&smaller, from, to, paths.radius())),
        None if largest_radius.is_some() => thinnest(paths.centre_space(), from, to, 0.0),
        None => thinnest(paths.free_space(), from, to, door_width(paths)),
    };
    let help = match largest_radius {
        Some(0.0) => "only a hairline gap leads there; check the map for a missing door".to_owned(),
        Some(radius) => {
            message += &format!(" for a radius of {}", measure(paths.radius(), units));
            format!("a smaller robot would get through: a radius of {}, margin included", measure(radius, units))
        }
        None => "walls or obstacles close it off for a robot of any size; check the map for a missing door".to_owned(),
    };
    let kind = match largest_radius {
        Some(_) => NoRouteKind::TooNarrow,
        None => NoRouteKind::WalledOff,
    };
    if let Some(at) = closed_at {
        message += &format!("; it is closed at {},{}", rounded(at.x, 4), rounded(at.y, 4));
    }
    Explanation {
        closed_at,
        which: Some("goal"),
        at: Some(to),
        largest_radius,
        ..Explanation::new(kind, message, help)
    }
}

fn largest_radius(paths: &PathFinder, from: Point, to: Point) -> Option<f64> {
    let passes = |radius: f64| {
        paths.resized(radius, Arcs::Coarse).is_ok_and(|smaller| {
            let ends = smaller.enter(from).ok().zip(smaller.enter(to).ok());
            ends.is_some_and(|(start, goal)| smaller.centre_space().mesh().connects(&start, &goal))
        })
    };
    let (mut low, mut high) = passes(0.0).then_some((0.0, paths.radius()))?;
    for _ in 0..RADIUS_STEPS {
        // The number that is printed is the one that is tried.
        let middle = rounded(f64::midpoint(low, high), 3).parse().unwrap_or(low);
        *(if passes(middle) { &mut low } else { &mut high }) = middle;
    }
    Some(low)
}

/// The nearest point at which the disc can stand and from which it can reach `other`, with as few
/// digits as keep it so.
fn nearest_free(paths: &PathFinder, point: Point, other: Option<Point>) -> Option<Point> {
    let (space, mesh) = (paths.centre_space(), paths.centre_space().mesh());
    let other = other.and_then(|other| {
        paths.enter(other).ok().or_else(|| space.locate(space.nearest_free(other)?))
    });
    let is_joined = |near: &Point| {
        paths
            .enter(*near)
            .is_ok_and(|near| other.as_ref().is_none_or(|other| mesh.connects(&near, other)))
    };
    let in_its_part = || {
        let part = mesh.part(other.as_ref()?.triangles()[0]);
        let walls = mesh.vertex_ids().filter(|&vertex| mesh.part_of_vertex(vertex) == part);
        let feet = walls.map(|vertex| mesh.wall(vertex).nearest_point(point));
        space.nearest_free(feet.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))?)
    };
    let exact = space.nearest_free(point).filter(is_joined).or_else(in_its_part)?;
    let coarsest = 3 - space.frame(&[point]).extent().log10().floor() as i32;
    let on_grid = |decimals: i32| {
        let scale = 10f64.powi(decimals.max(0));
        let round = move |value: f64| {
            [f64::round, f64::floor, f64::ceil]
                .map(|whole| whole(value * scale) / scale)
                .into_iter()
        };
        round(exact.x).flat_map(move |x| round(exact.y).map(move |y| Point::new(x, y).flushed()))
    };
    (coarsest..coarsest + 3).flat_map(on_grid).find(is_joined).or(Some(exact))
}

fn point_name(paths: &PathFinder, point: Point) -> String {
    let place = paths.map().places.iter().find(|(_, at)| *at == point);
    place.map_or_else(|| point.to_string(), |(name, _)| format!("{name:?} ({point})"))
}

/// What covers a point or, if it is free, is nearest to it. None for the room's own edge.
pub(crate) fn obstacle_at(paths: &PathFinder, point: Point) -> Option<String> {
    let map = paths.map();
    let to_edges = |ring: &[Point]| {
        crate::geometry::edges(ring)
            .map(|edge| edge.distance_to_point(point))
            .fold(f64::INFINITY, f64::min)
    };
    let mut candidates = Vec::new();
    for (obstacle, number) in map.obstacles.iter().zip(1..) {
        let name = obstacle
            .name
            .as_ref()
            .map_or_else(|| format!("obstacle {number}"), |name| format!("{name:?}"));
        for polygon in obstacle.shape.polygons(map.units) {
            if polygon.containment(point) != Containment::Outside {
                return Some(name);
            }
            candidates.extend(polygon.rings().map(|ring| (to_edges(ring), Some(name.clone()))));
        }
    }
    if !paths.free_space().contains(point) {
        candidates.clear();
    }
    for (hole, number) in map.floor.iter().flat_map(|floor| floor.holes()).zip(1..) {
        candidates.push((to_edges(hole), Some(format!("hole {number} of the floor"))));
    }
    candidates.extend(map.floor.iter().map(|floor| (to_edges(floor.outline()), None)));
    candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?.1
}
