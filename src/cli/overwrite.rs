//! Keeps a command from writing its result over a file that it reads.

use std::fs::canonicalize;
use std::path::PathBuf;

use clap::ArgMatches;

use super::args::robot::from_environment;
use crate::file::InputError;

/// The names of the arguments, in whichever command has them.
const READ: [&str; 5] = ["map", "room", "script", "robot", "firmware"];
const WRITTEN: [&str; 5] = ["output", "save_map", "trace", "lcd", "flash"];
/// These may update what they read: a profile, and a JSON map, which its commands check for themselves.
const UPDATED: [(&str, &str); 3] = [("drive", "map"), ("calibrate", "robot"), ("convert", "map")];

pub(super) fn check(matches: &ArgMatches) -> Result<(), InputError> {
    let Some((command, arguments)) = matches.subcommand() else { return Ok(()) };
    let robot = from_environment();
    let path = |name: &str| {
        arguments.try_get_one::<PathBuf>(name).ok()?.or(robot.as_ref().filter(|_| name == "robot"))
    };
    let file = |name: &str| canonicalize(path(name)?).ok().filter(|file| file.is_file());
    for (written, read) in WRITTEN.into_iter().flat_map(|w| READ.map(|r| (w, r))) {
        let updates =
            ["output", "save_map"].contains(&written) && UPDATED.contains(&(command, read));
        if let Some(output) = path(written)
            && !updates
            && file(written).is_some_and(|same| file(read) == Some(same))
        {
            let cause = format!(
                "--{} would replace the {read} that this command reads",
                written.replace('_', "-")
            );
            return Err(InputError::new(cause, "give it another name").in_file(output));
        }
    }
    Ok(())
}
