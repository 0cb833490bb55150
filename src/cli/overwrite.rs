//! Keeps a command from writing its result over a file that it reads.

use std::fs::canonicalize;
use std::path::PathBuf;

use clap::ArgMatches;

use super::args::robot::from_environment;
use crate::file::InputError;
use crate::formats::{ReadOptions, Reading};

/// The names of the arguments, in whichever command has them.
const READ: [&str; 5] = ["map", "room", "script", "robot", "firmware"];
const WRITTEN: [&str; 5] = ["output", "save_map", "trace", "lcd", "flash"];
/// These may update what they read: a profile, and a JSON map, which its commands check for themselves.
const UPDATED: [(&str, &str); 3] = [("drive", "map"), ("calibrate", "robot"), ("convert", "map")];

pub(super) fn check(matches: &ArgMatches) -> Result<(), InputError> {
    let Some((command, arguments)) = matches.subcommand() else { return Ok(()) };
    let robot = from_environment();
    let given = |name: &str| arguments.try_get_one::<PathBuf>(name).ok()?;
    let may_replace = WRITTEN.into_iter().filter_map(given).any(|output| output.is_file());
    let robot = may_replace.then(|| robot_of_trip(arguments)).flatten().or(robot);
    let path = |name: &str| given(name).or(robot.as_ref().filter(|_| name == "robot"));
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

fn robot_of_trip(arguments: &ArgMatches) -> Option<PathBuf> {
    let name = arguments.try_get_one::<String>("trip").ok()??;
    let file = arguments.try_get_one::<PathBuf>("map").ok()?.filter(|file| file.is_file())?;
    let map = Reading::from_file(file, &ReadOptions::default()).ok()?.map;
    Some(file.with_file_name("").join(map.trip(name).ok()?.robot.as_ref()?))
        .filter(|file| file.is_file())
}
