//! A recorded run, read again.

use std::path::Path;

use super::reader::{Log, MAX_LOG_BYTES};
use super::sonar_fit::{Comparison, compare};
use super::summary::RunSummary;
use super::{picture, table};
use crate::file::{InputError, read_text};
use crate::map::{FreeSpace, Map, WallIndex};

/// A run from its log, with each sonar reading held against the map that the robot was given.
///
/// A log that stops early, even in the middle of a line, opens as an `unfinished` run.
#[derive(Debug)]
pub struct Replay {
    log: Log,
    /// The log's map, or an endless floor.
    map: Map,
    space: FreeSpace,
    /// One for each reading, in order.
    comparisons: Vec<Comparison>,
    summary: RunSummary,
}

impl Replay {
    /// Reads the log in a file.
    ///
    /// # Errors
    /// If the file cannot be read or is over 512 MB, or as [`Self::parse`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        Self::parse(&read_text(path, MAX_LOG_BYTES)?).map_err(|error| error.in_file(path))
    }

    /// Reads the text of a log.
    ///
    /// # Errors
    /// If it is no run log, is of a later version, or has a line that is unsound.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        let log = Log::parse(text)?;
        let map = Map { units: Some(log.units()), ..log.map.clone().unwrap_or_default() };
        let space = FreeSpace::new(&map)?;
        let walls = WallIndex::new(&space, Some(&map), log.units().millimetres());
        let comparisons: Vec<Comparison> =
            log.routes.iter().flat_map(|route| compare(route, &walls)).collect();
        let summary = RunSummary::of(&log, &comparisons);
        Ok(Self { log, map, space, comparisons, summary })
    }

    /// How the run ended, and how well the map and the models fit it.
    pub fn summary(&self) -> &RunSummary {
        &self.summary
    }

    /// The map that the robot was given; none for a script.
    pub fn map(&self) -> Option<&Map> {
        self.log.map.as_ref()
    }

    /// A picture of the map, the routes, the believed track, its 95% ellipses and the echoes.
    pub fn to_svg(&self) -> String {
        picture::draw(&self.log, &self.map, &self.space, &self.comparisons, &self.summary)
    }

    /// The run moment by moment.
    #[cfg(feature = "cli")]
    pub(crate) fn playback(&self) -> super::Playback {
        super::Playback::of(&self.log, &self.comparisons)
    }

    /// A table with a row for each timed line, in millimetres.
    pub fn to_csv(&self) -> String {
        table::to_csv(&self.log, &self.comparisons)
    }
}
