//! What is left of a route that was cut short, and a new plan for it.

use std::sync::Arc;

use super::plan::{Plan, PlanRequest, Purpose, plan};
use super::room::Room;
use super::whereabouts::Whereabouts;
use crate::geometry::Point;
use crate::map::Map;
use crate::motion::Command;
use crate::trip::{Halt, Objective, Trip, Visit};

pub(super) struct Remainder {
    /// Its start is still to be set.
    trip: Trip,
    /// Whether its stops are only the bends of a patrol, which may be left out.
    is_patrol: bool,
}

impl Remainder {
    /// After `done` commands of a route, which itself may be the remainder of a patrol.
    pub fn of(planned: &Plan, done: usize, is_patrol: bool) -> Option<Self> {
        let (route, mm) = (&planned.route, planned.room.map().units?.millimetres());
        let trip = match &planned.purpose {
            Purpose::Trip(trip) => {
                let halts = route
                    .halts()
                    .filter(|(_, span)| span.end > done && !has_acted(planned, span.start..done));
                let visit = |(halt, _): (&Halt, _)| {
                    let pause = (halt.pause > 0.0).then_some(Command::Wait(halt.pause));
                    (
                        halt.at,
                        Visit::new(halt.heading, halt.steps.iter().copied().chain(pause).collect()),
                    )
                };
                let (stops, visits) = halts.map(visit).unzip();
                Trip {
                    stops,
                    visits,
                    best_order: false,
                    come_home: false,
                    laps: 1,
                    pause: 0.0,
                    ..trip.clone()
                }
            }
            Purpose::Patrol(_) => {
                let (mut pose, mut stops) = (route.start().scaled(mm), Vec::new());
                for (index, &command) in route.script().ok()?.commands().iter().enumerate() {
                    pose = pose.after(command);
                    stops.extend(
                        (index >= done && matches!(command, Command::Drive(_)))
                            .then(|| (pose.position() * mm.recip()).flushed()),
                    );
                }
                stops.pop();
                stops.push(route.start().position());
                let objective =
                    if route.risk().is_some() { Objective::Reliable } else { Objective::Shortest };
                Trip {
                    stops,
                    objective,
                    risk: planned.risk,
                    ..Trip::new(Point::default(), Point::default())
                }
            }
        };
        (!trip.stops.is_empty()).then_some(Self { trip, is_patrol })
    }

    /// From `here` in `map`, for the robot of `first`.
    pub fn plan(&self, first: &Room, map: &Map, here: Whereabouts) -> Option<Plan> {
        let room = Arc::new(Room::new(map, here.put_down(&first.robot), first.radius).ok()?);
        let start = (here.pose.position() * room.units().ok()?.millimetres().recip()).flushed();
        let mut trip = Trip { start, heading: here.pose.heading, ..self.trip.clone() };
        if self.is_patrol {
            let (gate, home) = (room.gate(start).ok()?, trip.stops.pop()?);
            trip.stops.retain(|&stop| room.planner.reachable(gate, stop) == Ok(true));
            trip.stops.push(home);
            trip.visits.clear();
        }
        plan(&room, PlanRequest::Trip(trip)).ok()
    }
}

/// Whether any of these commands is a stop's own step, which is not to be done twice.
fn has_acted(planned: &Plan, commands: std::ops::Range<usize>) -> bool {
    let steps = planned.route.script().into_iter().flat_map(|script| script.steps());
    steps
        .take(commands.end)
        .skip(commands.start)
        .any(|(command, guide)| guide.touch || command.is_action())
}
