//! The stops of a trip: those that are done, and those that are left.

use serde::{Deserialize, Serialize};

use super::plan::{Plan, Purpose};
use crate::geometry::Point;
use crate::motion::Command;
use crate::trip::{Objective, Trip, Visit};

/// A place that the robot has still to halt at.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Leftover {
    /// The index of the trip's stop; none for the way home.
    pub stop: Option<usize>,
    /// As first planned, so that steps which move the robot go the same way from any approach.
    pub heading: Option<f64>,
}

/// The route that goes with it has a halt for each of `left`, unless it is a patrol's first.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Itinerary {
    /// As it was first asked for. A patrol's stops are the ends of its drives.
    pub(super) trip: Trip,
    /// The indices of the stops that are done, in order.
    pub(super) done: Vec<usize>,
    pub(super) left: Vec<Leftover>,
    /// A patrol may leave out a stop that it cannot reach.
    pub(super) is_patrol: bool,
}

impl Itinerary {
    pub(super) fn of(planned: &Plan) -> Self {
        let Purpose::Trip(trip) = &planned.purpose else { return Self::of_patrol(planned) };
        let trip: &Trip = trip;
        let halts = planned.route.halts();
        let left =
            halts.map(|(halt, _)| Leftover { stop: halt.stop, heading: halt.heading }).collect();
        Self { trip: trip.clone(), done: Vec::new(), left, is_patrol: false }
    }

    fn of_patrol(planned: &Plan) -> Self {
        let (route, mm) =
            (&planned.route, planned.room.map().units.map_or(1.0, |units| units.millimetres()));
        let waypoints = route
            .script()
            .map(|script| script.waypoints(route.start().scaled(mm)))
            .unwrap_or_default();
        // The first and the last are the start.
        let bends = waypoints.iter().skip(1).take(waypoints.len().saturating_sub(2));
        let stops: Vec<Point> = bends.map(|&at| (at * mm.recip()).flushed()).collect();
        let halts = (0..stops.len()).map(Some).chain([None]);
        let left = halts.map(|stop| Leftover { stop, heading: None }).collect();
        let objective =
            if route.risk().is_some() { Objective::Reliable } else { Objective::Shortest };
        let home = route.start().position();
        let trip = Trip { stops, objective, risk: planned.risk, ..Trip::new(home, home) };
        Self { trip, done: Vec::new(), left, is_patrol: true }
    }

    /// Once so many commands of its route are done.
    pub(super) fn after(&self, planned: &Plan, commands_done: usize) -> Self {
        let commands = planned.route.script().map_or(&[][..], |script| script.commands());
        let passed = match planned.purpose {
            Purpose::Patrol(_) => commands
                .iter()
                .take(commands_done)
                .filter(|command| command.primitive().travels())
                .count(),
            Purpose::Trip(_) => {
                // An attachment is not worked twice, so a stop counts once one has been.
                let has_acted = |first: usize| {
                    (first..commands_done).any(|index| matches!(commands[index], Command::Motor(_)))
                };
                let halts = planned.route.halts();
                halts
                    .take_while(|(_, span)| span.end <= commands_done || has_acted(span.start))
                    .count()
            }
        };
        let (passed, left) = self.left.split_at(passed.min(self.left.len()));
        let done = self.done.iter().copied().chain(passed.iter().filter_map(|halt| halt.stop));
        Self { done: done.collect(), left: left.to_vec(), ..self.clone() }
    }

    pub(super) fn place_of(&self, halt: Leftover) -> Point {
        halt.stop.map_or(self.trip.start, |stop| self.trip.stops[stop])
    }

    /// The trip through what is left. Its start is still to be set.
    pub fn rest(&self) -> Trip {
        let visit = |halt: &Leftover| {
            let own = halt.stop.and_then(|stop| self.trip.visits.get(stop));
            let mut steps = own.map(|visit| visit.steps.clone()).unwrap_or_default();
            if halt.stop.is_some() && self.trip.pause > 0.0 {
                steps.push(Command::Wait(self.trip.pause));
            }
            Visit::new(halt.heading, steps)
        };
        Trip {
            stops: self.left.iter().map(|&halt| self.place_of(halt)).collect(),
            visits: self.left.iter().map(visit).collect(),
            best_order: false,
            keep_last: false,
            come_home: false,
            laps: 1,
            pause: 0.0,
            ..self.trip.clone()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::Map;
    use crate::navigation::CheckedRun;
    use crate::robot::Robot;

    #[test]
    fn after_any_command_each_stop_is_either_done_or_left_and_home_is_the_trips_own() {
        let map =
            Map::from_json(r#"{"units": "mm", "boundary": [[0,0],[3000,0],[3000,2000],[0,2000]]}"#)
                .unwrap();
        let [home, first, second] =
            [(400.0, 400.0), (2500.0, 400.0), (2500.0, 1500.0)].map(|(x, y)| Point::new(x, y));
        let steps = ["drive 100", "motor A 90", "drive -100"].map(|line| line.parse().unwrap());
        let visits = vec![Visit::new(None, steps.to_vec())];
        let trip = Trip {
            stops: vec![first, second],
            visits,
            come_home: true,
            laps: 2,
            ..Trip::new(home, home)
        };
        let run = CheckedRun::plan(&map, &Robot::default(), &trip).unwrap();
        let commands = run.script().commands();
        let swings = |commands: &[Command]| {
            commands.iter().filter(|command| matches!(command, Command::Motor(_))).count()
        };
        for done in 0..commands.len() {
            let itinerary = run.itinerary_after(done).unwrap();
            let left = itinerary.left.iter().filter_map(|halt| halt.stop);
            assert_eq!(
                itinerary.done.iter().copied().chain(left).collect::<Vec<_>>(),
                [0, 1, 0, 1]
            );
            let rest = itinerary.rest();
            assert_eq!(rest.stops.last(), Some(&home));
            let to_do: usize = rest.visits.iter().map(|visit| swings(&visit.steps)).sum();
            assert_eq!(swings(&commands[..done]) + to_do, 2, "after {done}");
        }
        assert!(run.itinerary_after(commands.len()).unwrap().left.is_empty());
    }
}
