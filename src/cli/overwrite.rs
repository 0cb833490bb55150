//! Keeps a command from writing its result over a file that it reads.

use std::fs::canonicalize;
use std::path::PathBuf;

use clap::ArgMatches;

use super::args::robot::from_environment;
use crate::file::InputError;
use crate::formats::{ReadOptions, Reading};

/// The names of the arguments, in whichever command has them.
const READ: [&str; 6] = ["map", "room", "script", "robot", "firmware", "log"];
const WRITTEN: [&str; 6] = ["output", "save_map", "trace", "lcd", "flash", "log"];
/// These may update what they read: a profile, and a JSON map, which its commands check for themselves.
const UPDATED: [(&str, &str, &str); 3] =
    [("drive", "save_map", "map"), ("calibrate", "output", "robot"), ("convert", "output", "map")];

pub(super) fn check(matches: &ArgMatches) -> Result<(), InputError> {
    let Some((command, arguments)) = matches.subcommand() else { return Ok(()) };
    let robot = from_environment();
    let given = |name: &str| arguments.try_get_one::<PathBuf>(name).ok()?;
    let may_replace = WRITTEN.into_iter().filter_map(given).any(|output| output.is_file());
    let robot = may_replace.then(|| robot_of_trip(arguments)).flatten().or(robot);
    let path = |name: &str| given(name).or(robot.as_ref().filter(|_| name == "robot"));
    let file = |name: &str| canonicalize(path(name)?).ok().filter(|file| file.is_file());
    for (written, read) in WRITTEN.into_iter().flat_map(|w| READ.map(|r| (w, r))) {
        let updates = written == read || UPDATED.contains(&(command, written, read));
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
    // The log is written all through the run, so no other output may share its file.
    let full = |name: &str| std::path::absolute(given(name)?).ok();
    let shares_log =
        |name: &&str| *name != "log" && full(name).is_some_and(|own| full("log") == Some(own));
    if let Some(other) = WRITTEN.into_iter().find(shares_log) {
        let cause = format!("--{} names the file of the log", other.replace('_', "-"));
        return Err(InputError::new(cause, "give each its own name"));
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
