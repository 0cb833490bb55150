//! Why a run ended early, and what to do then, in words.

use crate::follower::{RunCause, RunReport, RunStatus};
use crate::geometry::Point;
use crate::map::Map;
use crate::motion::Script;
use crate::navigation::{DriveOutcome, GaveUp};

pub(crate) const CLEAR_THE_WAY: &str =
    "clear the way or add the obstacle to the map, and go on with --from here";
pub(crate) const GO_ON: &str = "go on with `drive --from here`, or put it back at the start";
const CHECK_CABLE: &str = "check the sonar's cable, and start again";
const START_AGAIN: &str =
    "check the map against the room, put the robot back at the start, and drive again";

/// The message and the help; none for a run that went well. `reconnect` is in seconds.
pub(crate) fn mishap(
    run: &RunReport,
    script: &Script,
    reconnect: f64,
) -> Option<(String, &'static str)> {
    let (done, total) = (run.commands_done, script.commands().len());
    let place = match script.commands().get(done) {
        Some(command) => format!("command {} of {total} ({command:.1})", done + 1),
        None => "the end of the route".to_owned(),
    };
    let stopped = |why: &str| format!("the robot stopped in {place}, since {why}");
    Some(match (run.status, run.cause) {
        (RunStatus::Arrived | RunStatus::Uploaded, _) => return None,
        (_, Some(RunCause::Struck)) => (
            stopped("its motor load shows that it ran into something"),
            "clear the way or add the obstacle to the map, and plan again from where the robot is",
        ),
        (_, Some(RunCause::Attachment)) => (
            format!("the attachment was blocked in {place}, and its motor is off"),
            "free it, and check its port and how far it can turn",
        ),
        (RunStatus::Obstructed, _) => {
            (stopped("its sonar hears something in the way that the map lacks"), CLEAR_THE_WAY)
        }
        (_, Some(RunCause::TooUncertain)) => (
            stopped("it heard too little to be sure of the way ahead"),
            "mark what is covered in cloth as \"soft\" in the map, so that the route relies on other walls",
        ),
        (_, Some(RunCause::NoWall)) => (
            stopped("its bar did not meet the wall where it should have"),
            "check the bumper with `nxtpath doctor`, and the map against the room; then start again",
        ),
        (_, Some(RunCause::Deaf)) => (
            stopped("its sonar heard no echo from any wall at the start"),
            "check the sonar with `nxtpath doctor`, and that the robot stands at the start",
        ),
        (_, Some(RunCause::SonarGone)) => (stopped("its sonar no longer answers"), CHECK_CABLE),
        (RunStatus::Lost, _) => (stopped("the walls are not where it expects them"), START_AGAIN),
        (RunStatus::Bumped, _) => {
            (format!("the bumper was pressed in {place}, and the robot braked"), CLEAR_THE_WAY)
        }
        (RunStatus::Stalled, _) => (
            format!("a wheel was blocked in {place}, and the motors are off"),
            "free the wheel or clear the way; if nothing held it, check that the motors are in the ports that the profile names",
        ),
        (RunStatus::Stopped, _) => (format!("the robot was stopped at {place}"), GO_ON),
        (RunStatus::LinkLost, _) => (
            format!(
                "the link dropped in {place} and was not back within {reconnect} s; the robot may still be moving"
            ),
            "it drives on to the end of its route; its orange button stops it",
        ),
    })
}

/// A place's name in the map, or else its coordinates.
pub(crate) fn stop_name(map: &Map, at: Point) -> String {
    let place = map.places.iter().find(|(_, place)| *place == at);
    place.map_or_else(|| at.to_string(), |(name, _)| name.clone())
}

/// As [`mishap`], for a drive that may have gone round things.
pub(crate) fn outcome_mishap(
    outcome: &DriveOutcome,
    reconnect: f64,
) -> Option<(String, &'static str)> {
    let Some(gave_up) = outcome.gave_up() else {
        return mishap(&outcome.report, outcome.last.script(), reconnect);
    };
    let stopped = |why: &str| format!("the robot stopped: {why}");
    let at_obstacle = "as the robot was getting round something in its way";
    Some(match (gave_up, outcome.status()) {
        (GaveUp::NoWayRound, _) => {
            (stopped("there is no way round what it has found"), CLEAR_THE_WAY)
        }
        (GaveUp::Covered { stop }, _) => {
            let name =
                outcome.last.map().zip(outcome.place_of(stop)).map(|(map, at)| stop_name(map, at));
            let which = if stop.is_some() { "the stop" } else { "the start" };
            (
                stopped(&format!("something stands on {which} at {}", name.unwrap_or_default())),
                CLEAR_THE_WAY,
            )
        }
        (GaveUp::InStep, _) => (
            stopped("something that the map lacks is in the way of a step at a stop"),
            CLEAR_THE_WAY,
        ),
        (GaveUp::TooManyReplans, _) => (
            stopped(&format!("the way is still closed after {} new routes", outcome.replans())),
            CLEAR_THE_WAY,
        ),
        (GaveUp::Unfit, _) => (stopped("the way round does not suit it"), CLEAR_THE_WAY),
        (GaveUp::Unlocated, _) => (
            stopped("something was in its way, and the walls then did not show where it stands"),
            START_AGAIN,
        ),
        (GaveUp::Interrupted, RunStatus::Stopped) => {
            (format!("the drive was stopped {at_obstacle}"), GO_ON)
        }
        (GaveUp::Interrupted, RunStatus::LinkLost) => (
            format!(
                "the link dropped {at_obstacle}, and was not back within {reconnect} s; the robot stays there"
            ),
            "bring the computer nearer, put the robot back at the start, and drive again",
        ),
        (GaveUp::Interrupted, _) if outcome.cause() == Some(RunCause::SonarGone) => {
            (stopped("its sonar no longer answers"), CHECK_CABLE)
        }
        (GaveUp::Interrupted, _) => match outcome.error() {
            Some(error) => (stopped(&format!("it cannot go on, since {error}")), START_AGAIN),
            None => (format!("a move was cut short {at_obstacle}"), START_AGAIN),
        },
    })
}
