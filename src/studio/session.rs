//! What a page is told of the studio and its files, and how it learns that they have changed.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde::Serialize;

use super::Menus;
use super::document::{Document, GivenFile};
use super::profile_files::ProfileFiles;
use crate::formats::EXAMPLES;
use crate::robot::Robot;

pub(super) const MAX_FILE_BYTES: u64 = 64 << 20;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Session {
    version: &'static str,
    /// Differs from one start of the studio to the next.
    launch: u32,
    menus: Menus,
    /// Each built-in room's name and JSON.
    examples: Vec<(&'static str, &'static str)>,
    /// The name and the TOML of each preset and each profile file.
    robots: Vec<(String, String)>,
    /// Whether the first of them was named on the command line.
    robot_given: bool,
    /// The name and the path of the profile that is written when a request names none.
    robot_file: (String, String),
    /// Which of `robots` are files.
    profile_files: Vec<String>,
    /// What their names start from.
    folder: String,
    file: Option<GivenFile>,
    #[serde(rename = "most_bytes")]
    max_bytes: u64,
}

/// Changes whenever the map's file or a profile does, and is found without reading them.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct FileStamp {
    stamp: String,
}

impl Session {
    pub fn new(
        launch: u32,
        menus: &Menus,
        document: Option<&Document>,
        profiles: &ProfileFiles,
    ) -> Self {
        let files = profiles.read_all(document.map(Document::robots).unwrap_or_default());
        let profile_files: Vec<String> = files.iter().map(|(name, _)| name.clone()).collect();
        let presets = Robot::presets().iter().map(|&(name, text)| (name.into(), text.into()));
        let mut robots: Vec<(String, String)> =
            presets.filter(|(name, _)| !profile_files.contains(name)).chain(files).collect();
        robots.sort_by_key(|(name, _)| Some(name) != profiles.given.as_ref());
        let usual_path = profiles.folder().join(&profiles.usual);
        Self {
            version: env!("CARGO_PKG_VERSION"),
            launch,
            menus: menus.clone(),
            examples: EXAMPLES.to_vec(),
            robot_given: profiles.given.as_ref() == Some(&robots[0].0),
            robots,
            robot_file: (profiles.usual.clone(), usual_path.display().to_string()),
            profile_files,
            folder: profiles.folder().display().to_string(),
            file: document.map(Document::describe),
            max_bytes: MAX_FILE_BYTES,
        }
    }
}

impl FileStamp {
    pub fn new(document: Option<&Document>, profiles: &ProfileFiles) -> Self {
        let map = document.and_then(Document::file).map(|(path, _)| path.to_owned());
        let mut hasher = DefaultHasher::new();
        for path in profiles.watched().into_iter().chain(map) {
            let facts = path.metadata().ok().map(|facts| (facts.len(), facts.modified().ok()));
            (path, facts).hash(&mut hasher);
        }
        Self { stamp: format!("{:x}", hasher.finish()) }
    }
}
