//! Planning the rest of a trip round what has been found.

use std::sync::Arc;

use super::gave_up::GaveUp;
use super::itinerary::Itinerary;
use super::obstacle::{DetectedObstacle, EXTENTS};
use super::plan::{Plan, PlanRequest, plan};
use super::room::Room;
use crate::localization::PoseEstimate;
use crate::map::{Map, Obstacle};
use crate::path::RouteError;

/// A route round a large outline is passed over for one round a smaller if it is riskier than this.
const BEARABLE_RISK: f64 = 0.1;
/// The index of the extent that is reported, unless the route goes round a smaller one.
const USUAL_EXTENT: usize = 1;

pub(super) struct Detour {
    pub plan: Plan,
    pub itinerary: Itinerary,
    pub found: Vec<Obstacle>,
}

pub(super) fn with_obstacles(map: &Map, found: &[Obstacle]) -> Map {
    let mut map = map.clone();
    map.obstacles.extend_from_slice(found);
    map
}

fn outlines(room: &Room, detected: &[DetectedObstacle], extent: usize) -> Vec<Obstacle> {
    let mm = room.map().units.map_or(1.0, |units| units.millimetres());
    detected.iter().map(|obstacle| obstacle.outline(EXTENTS[extent], mm)).collect()
}

/// What is reported of them if there is no detour.
pub(super) fn usual_outlines(room: &Room, detected: &[DetectedObstacle]) -> Vec<Obstacle> {
    outlines(room, detected, USUAL_EXTENT)
}

/// From `here` through what is left of `itinerary`, in `room` with the `detected` things added.
pub(super) fn plan_detour(
    room: &Room,
    detected: &[DetectedObstacle],
    itinerary: &Itinerary,
    here: PoseEstimate,
) -> Result<Detour, GaveUp> {
    let risk = |plan: &Plan| plan.route.risk().unwrap_or(0.0);
    let (mut best, mut failure) = (None::<Detour>, GaveUp::NoWayRound);
    for extent in 0..EXTENTS.len() {
        let map = with_obstacles(room.map(), &outlines(room, detected, extent));
        match plan_rest(room, &map, itinerary.clone(), here) {
            // A smaller outline is only a guess too, so it must be much the safer.
            Ok((plan, itinerary))
                if best.as_ref().is_none_or(|best| 2.0 * risk(&plan) < risk(&best.plan)) =>
            {
                best = Some(Detour {
                    plan,
                    itinerary,
                    found: outlines(room, detected, extent.max(USUAL_EXTENT)),
                });
            }
            Ok(_) => {}
            Err(why) => failure = why,
        }
        if detected.is_empty()
            || best.as_ref().is_some_and(|best| risk(&best.plan) <= BEARABLE_RISK)
        {
            break;
        }
    }
    best.ok_or(failure)
}

fn plan_rest(
    first: &Room,
    map: &Map,
    mut itinerary: Itinerary,
    here: PoseEstimate,
) -> Result<(Plan, Itinerary), GaveUp> {
    let room = Room::new(map, first.robot.clone(), first.radius).map_err(|_| GaveUp::NoWayRound)?;
    let (units, room) = (room.units().map_err(|_| GaveUp::NoWayRound)?, Arc::new(room));
    let trip = |itinerary: &Itinerary| itinerary.rest().starting_from(here, units);
    if itinerary.is_patrol {
        let gate = room.gate(trip(&itinerary).start).map_err(|_| GaveUp::NoWayRound)?;
        let stops = &itinerary.trip.stops;
        itinerary.left.retain(|halt| {
            halt.stop.is_none_or(|stop| room.planner.reachable(gate, stops[stop]) == Ok(true))
        });
    }
    match plan(&room, PlanRequest::Trip(trip(&itinerary))) {
        Ok(planned) => Ok((planned, itinerary)),
        Err(failure) => {
            let is_covered =
                |&&halt: &&_| failure.error == RouteError::Blocked(itinerary.place_of(halt));
            let covered = itinerary.left.iter().find(is_covered);
            Err(covered.map_or(GaveUp::NoWayRound, |halt| GaveUp::Covered { stop: halt.stop }))
        }
    }
}
