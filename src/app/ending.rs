//! Why a run ended early, and what to do then, in words.

use crate::follower::{Cause, RunReport, RunStatus};
use crate::motion::Script;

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
        (_, Some(Cause::Struck)) => (
            stopped("its motors' load shows that it ran into something"),
            "clear the way or add the obstacle to the map, and plan again from where the robot is",
        ),
        (_, Some(Cause::Attachment)) => (
            format!("the attachment was blocked in {place}, and its motor is off"),
            "free it, and check its port and how far it can turn",
        ),
        (RunStatus::Obstructed, _) => (
            stopped("its sonar hears something in the way that the map lacks"),
            "clear the way or add the obstacle to the map, and go on with --from here",
        ),
        (_, Some(Cause::TooMuchDoubt)) => (
            stopped("it heard too little to be sure of the way ahead"),
            "mark what is covered in cloth as \"soft\" in the map, so that the route relies on other walls",
        ),
        (_, Some(Cause::NoWall)) => (
            stopped("its bar did not meet the wall where it should have"),
            "check the bumper with `nxtpath doctor`, and the map against the room; then start again",
        ),
        (_, Some(Cause::Deaf)) => (
            stopped("its sonar heard no echo from any wall at the start"),
            "check the sonar with `nxtpath doctor`, and that the robot stands at the start",
        ),
        (_, Some(Cause::SonarGone)) => {
            (stopped("its sonar no longer answers"), "check the sonar's cable, and start again")
        }
        (RunStatus::Lost, _) => (stopped("the walls are not where it expects them"), START_AGAIN),
        (RunStatus::Bumped, _) => (
            format!("the bumper was pressed in {place}, and the robot braked"),
            "clear the way or add the obstacle to the map, and go on with --from here",
        ),
        (RunStatus::Stalled, _) => (
            format!("a wheel was blocked in {place}, and the motors are off"),
            "free the wheel or clear the way; if nothing held it, check that the motors are in the ports that the profile names",
        ),
        (RunStatus::Stopped, _) => (
            format!("the robot was stopped at {place}"),
            "go on with `drive --from here`, or put it back at the start",
        ),
        (RunStatus::LinkLost, _) => (
            format!(
                "the link dropped in {place} and was not back within {reconnect} s; the robot may still be moving"
            ),
            "it drives on to the end of its route; its orange button stops it",
        ),
    })
}
