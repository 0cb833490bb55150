//! What both route files share: the word that tells the controller what to do while it stands.

use crate::constants::protocol::{ACTION_BEEP, ACTION_BUTTON, ACTION_SWING, PACE_ACTION};
use crate::file::{InputError, Message, Setting, message};
use crate::motion::Command;

/// The most degrees a second that an attachment is asked for.
const TOP_SPEED: f64 = 630.0;

/// For a wait its milliseconds, and for an action its code; with the degrees of a motor.
pub(super) fn standing(command: Command) -> Result<(i32, i32), InputError> {
    let refusal =
        |fault: &str, help: Message| Err(InputError::new(format!("`{command}` {fault}"), help));
    match command {
        Command::Wait(seconds) if (0.0..=86_400.0).contains(&seconds) => {
            Ok(((seconds * 1000.0).round() as i32, 0))
        }
        Command::Wait(_) => refusal("is out of range", "wait from 0 to 86400 seconds".into()),
        Command::Motor(swing) if !swing.is_in_range() => {
            refusal("is out of range", "turn up to 36000 degrees, at 10 to 1000 a second".into())
        }
        Command::Motor(swing) => match swing.port.on_nxt() {
            Some(port) => Ok((
                PACE_ACTION
                    + ACTION_SWING
                    + 4 * port as i32
                    + 16 * swing.speed().min(TOP_SPEED) as i32,
                swing.degrees.round() as i32,
            )),
            None => refusal(
                "names a port that an NXT lacks",
                message!["use A, B or C, or export it with ", Setting::Format.set_to("pybricks")],
            ),
        },
        Command::Beep => Ok((PACE_ACTION + ACTION_BEEP, 0)),
        Command::Button => Ok((PACE_ACTION + ACTION_BUTTON, 0)),
        Command::Turn(_)
        | Command::Drive(_)
        | Command::Look
        | Command::Square(_)
        | Command::Arrive(_) => Ok((0, 0)),
    }
}
