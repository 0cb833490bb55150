//! `--log`, which every command that moves the robot takes.

use std::fs::File;
use std::path::PathBuf;

use crate::cli::report::Report;
use crate::file::InputError;
use crate::map::Map;
use crate::navigation::{DriveOutcome, Recorder};
use crate::robot::Robot;

#[derive(clap::Args)]
pub(in crate::cli) struct LogArgs {
    /// Record the run, with its map, profile and route, for `nxtpath replay`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    log: Option<PathBuf>,
}

impl LogArgs {
    /// Starts the log, if one is asked for. Call it before the robot moves.
    pub fn open(
        &self,
        map: Option<&Map>,
        robot: &Robot,
    ) -> Result<Option<Recorder<File>>, InputError> {
        self.log.as_ref().map(|path| Recorder::create(path, map, robot)).transpose()
    }

    /// Ends the log, and adds to `report` whether it is whole. How the run ended matters more than
    /// a full disk, so the status stays as it is.
    pub fn close(
        &self,
        recorder: Option<Recorder<File>>,
        outcome: &DriveOutcome,
        report: Report,
    ) -> Report {
        let Some((mut recorder, path)) = recorder.zip(self.log.as_ref()) else { return report };
        let name = path.display().to_string();
        match recorder.finish(outcome) {
            Ok(()) => report.and_line(format!("wrote {name}")).with("log", name),
            Err(error) => report.and_line(Report::from(error).text()).with("log", ()),
        }
    }
}
