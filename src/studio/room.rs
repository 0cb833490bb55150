//! The current map with its planner, kept between requests, and the one route that may be driven.

use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};

use super::failure::{Answer, Failure};
use super::import::{parse_map, point};
use super::lock;
use crate::app::{Plan, Room};
use crate::file::InputError;
use crate::geometry::{Point, Polygon};
use crate::map::{Length, Map};
use crate::navigation::Itinerary;
use crate::robot::Robot;
use crate::trip::Objective;

#[derive(Deserialize)]
pub(super) struct RoomRequest {
    /// A profile's TOML.
    robot: String,
    /// In mm, in place of the profile's.
    margin: Option<f64>,
    /// Whether to plan for a point.
    #[serde(default)]
    point: bool,
    /// What the reader left out of the map's file, as `import` gave it.
    #[serde(default)]
    unread: Vec<(String, Vec<Rings>)>,
}

#[derive(Deserialize)]
struct Rings {
    outline: Vec<[f64; 2]>,
    holes: Vec<Vec<[f64; 2]>>,
}

impl Rings {
    fn polygon(&self) -> Result<Polygon, InputError> {
        let ring = |ring: &Vec<[f64; 2]>| ring.iter().copied().map(point).collect();
        Ok(Polygon::new(
            ring(&self.outline)?,
            self.holes.iter().map(ring).collect::<Result<_, _>>()?,
        ))
    }
}

/// What the page is told of the map that it sent.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct OpenedRoom {
    /// What later calls name it by.
    room: u64,
    robot: Robot,
    /// For a trip that names none.
    objective: Objective,
    /// Millimetres to the map's unit.
    mm: Option<f64>,
    radius: f64,
    vertices: usize,
    area: Option<f64>,
    /// The outlines of where the robot's centre may be.
    reach: Option<Vec<Vec<Point>>>,
}

#[derive(Default)]
pub(super) struct Rooms(Mutex<Current>);

struct Current {
    /// The id of the last room or route that was asked for. A slower, earlier one is dropped.
    last_room: u64,
    last_route: u64,
    /// Those of these ids, once they are ready.
    room: Option<Arc<Room>>,
    planned: Option<(Arc<Plan>, Option<Onward>)>,
    /// The last room that was ready, from which the next is made.
    latest: Option<Arc<Room>>,
}

/// What a route that goes on from the end of a run was planned for.
#[derive(Clone)]
pub(super) struct Onward {
    pub end: u64,
    /// The page's map, which lacks what was found.
    pub given: Map,
    /// Set if the route is the rest of that run's trip.
    pub itinerary: Option<Itinerary>,
}

/// Ids start at random, so that one from an earlier launch names nothing in this one.
impl Default for Current {
    fn default() -> Self {
        let first = fastrand::u64(..1 << 48);
        Self { last_room: first, last_route: first, room: None, planned: None, latest: None }
    }
}

impl Rooms {
    /// Makes a map the current one. The last route is void from now on, even if this fails.
    pub fn open(&self, request: &RoomRequest, text: &[u8]) -> Answer<OpenedRoom> {
        let id = {
            let mut current = lock(&self.0);
            (current.room, current.planned) = (None, None);
            current.last_room += 1;
            current.last_room
        };
        let mut map = parse_map(text)?;
        for (what, polygons) in &request.unread {
            map.unread
                .add(what.clone(), polygons.iter().map(Rings::polygon).collect::<Result<_, _>>()?);
        }
        let mut robot = Robot::parse(&request.robot)?;
        robot.margin = request.margin.unwrap_or(robot.margin);
        let mm = map.units.map(|units| units.millimetres());
        let as_point = request.point || mm.is_none();
        let radius = as_point.then_some(Length::ZERO);
        let room = match self.latest() {
            Ok(latest) => latest.updated(&map, robot, radius)?,
            Err(_) => Room::new(&map, robot, radius)?,
        };
        let Room { planner, robot, .. } = &room;
        let space = planner.free_space();
        let reach = || planner.centre_space().rings().map(<[Point]>::to_vec).collect();
        let answer = OpenedRoom {
            room: id,
            robot: robot.clone(),
            objective: room.usual_objective(),
            mm,
            radius: planner.radius(),
            vertices: map.vertex_count(),
            area: (!space.is_open()).then(|| space.area()),
            reach: (!as_point).then(reach),
        };
        let mut current = lock(&self.0);
        if current.last_room == id {
            current.room = Some(Arc::new(room));
            current.latest = current.room.clone();
        }
        Ok(answer)
    }

    pub fn room(&self, id: u64) -> Result<Arc<Room>, Failure> {
        let current = lock(&self.0);
        current.room.clone().filter(|_| current.last_room == id).ok_or_else(|| stale("map"))
    }

    pub fn latest(&self) -> Result<Arc<Room>, Failure> {
        lock(&self.0).latest.clone().ok_or_else(|| stale("map"))
    }

    /// Voids the last route, and gives the id of the next.
    pub fn begin_route(&self) -> u64 {
        let mut current = lock(&self.0);
        current.planned = None;
        current.last_route += 1;
        current.last_route
    }

    pub fn keep_route(&self, id: u64, room: u64, planned: Plan, onward: Option<Onward>) {
        let mut current = lock(&self.0);
        if current.last_route == id && current.last_room == room {
            current.planned = Some((Arc::new(planned), onward));
        }
    }

    pub fn route(&self, id: u64) -> Result<Arc<Plan>, Failure> {
        Ok(self.route_and_onward(id)?.0)
    }

    pub fn route_and_onward(&self, id: u64) -> Result<(Arc<Plan>, Option<Onward>), Failure> {
        let current = lock(&self.0);
        current.planned.clone().filter(|_| current.last_route == id).ok_or_else(|| stale("route"))
    }
}

fn stale(what: &str) -> Failure {
    let message = format!("this is no longer the current {what}");
    Failure::new(409, "stale", message, "look at the route as it is now, and try again")
}
