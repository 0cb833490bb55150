//! The map that the studio was given: the only map that it reads or writes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::failure::{Answer, Failure};
use super::import::{Unread, parse_map};
use super::lock;
use crate::app::as_flag;
use crate::file::{InputError, write_atomically};
use crate::formats::{Format, ReadOptions, Reading};
use crate::map::Map;

pub(crate) enum Source {
    /// A file. One that ends in `.json` need not exist yet.
    File(PathBuf, ReadOptions),
    /// A built-in room and its name.
    Example(String, Map),
}

pub(super) struct Document {
    source: Source,
    saving: Mutex<()>,
}

#[derive(Deserialize)]
pub(super) struct SaveRequest {
    /// What the file held when the page read it.
    revision: Option<String>,
    #[serde(default)]
    overwrite: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Saved {
    revision: Option<String>,
}

/// The given map as the page is told of it.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct GivenFile {
    /// What the browser keeps its drafts under.
    key: String,
    name: String,
    writable: bool,
    revision: Option<String>,
    /// As JSON; none for a file that is yet to be made, or cannot be read.
    map: Option<String>,
    unread: Option<Unread>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    error: Option<Failure>,
}

/// The file as it is now.
struct Content {
    /// None for a file that is yet to be made.
    map: Option<Map>,
    writable: bool,
}

impl Content {
    fn revision(&self) -> Option<String> {
        self.map.as_ref().map(revision)
    }
}

fn revision(map: &Map) -> String {
    let mut hasher = DefaultHasher::new();
    map.to_json().hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

impl Document {
    /// Refuses a map that cannot be read, while there is still a terminal to say so in.
    pub fn new(source: Source) -> Result<Self, InputError> {
        let document = Self { source, saving: Mutex::new(()) };
        document.read(|reading| reading.worded(as_flag).logged())?;
        Ok(document)
    }

    pub fn folder(&self) -> PathBuf {
        match &self.source {
            Source::File(path, _) => path.with_file_name(""),
            Source::Example(..) => PathBuf::new(),
        }
    }

    /// The robots that its trips name.
    pub fn robots(&self) -> Vec<String> {
        let map = self.read(|reading| reading.map).ok().and_then(|content| content.map);
        map.unwrap_or_default().trips.into_iter().filter_map(|trip| trip.robot).collect()
    }

    pub fn file(&self) -> Option<(&Path, &ReadOptions)> {
        match &self.source {
            Source::File(path, options) => Some((path, options)),
            Source::Example(..) => None,
        }
    }

    pub fn given(document: Option<&Self>) -> Result<&Self, Failure> {
        document.ok_or_else(read_only)
    }

    fn read(&self, take: impl Fn(Reading) -> Map) -> Result<Content, InputError> {
        match &self.source {
            Source::Example(_, map) => Ok(Content { map: Some(map.clone()), writable: false }),
            Source::File(path, _) if matches!(path.try_exists(), Ok(false)) => {
                let writable = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
                Ok(Content { map: None, writable })
            }
            Source::File(path, options) => {
                let reading = Reading::from_file(path, options)?;
                // Saving over a drawing, or over a map read in part, would lose the rest of it.
                let whole = *options == ReadOptions { units: options.units, ..Default::default() };
                let writable = whole && reading.format == Format::Json;
                Ok(Content { map: Some(take(reading)), writable })
            }
        }
    }

    /// Reads the file afresh, so that a reload shows what an editor has saved meanwhile.
    pub fn describe(&self) -> GivenFile {
        let (key, name) = match &self.source {
            Source::Example(name, _) => (name.clone(), name.clone()),
            Source::File(path, _) => (
                std::path::absolute(path).unwrap_or_else(|_| path.clone()).display().to_string(),
                path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            ),
        };
        match self.read(|reading| reading.map) {
            Ok(content) => GivenFile {
                key,
                name,
                writable: content.writable,
                revision: content.revision(),
                map: content.map.as_ref().map(Map::to_json),
                unread: content.map.as_ref().map(|map| map.unread.things().to_vec()),
                error: None,
            },
            Err(error) => GivenFile { key, name, error: Some(error.into()), ..Default::default() },
        }
    }

    pub fn save(&self, request: &SaveRequest, text: &[u8]) -> Answer<Saved> {
        let Source::File(path, _) = &self.source else { return Err(read_only()) };
        let map = parse_map(text)?;
        let _one_at_a_time = lock(&self.saving);
        let present = self.read(|reading| reading.map)?;
        if !present.writable {
            return Err(read_only());
        }
        if !request.overwrite && present.map.is_some() && present.revision() != request.revision {
            let message = format!("{} has changed since it was opened", path.display());
            return Err(Failure::new(409, "changed", message, "overwrite it, or download a copy"));
        }
        write_atomically(path, map.to_json().as_bytes())?;
        Ok(Saved { revision: self.read(|reading| reading.map)?.revision() })
    }
}

fn read_only() -> Failure {
    Failure::new(409, "error", "the studio was given no JSON map to write", "download a copy")
}
