//! The profiles that the studio may read and write.
//!
//! Each goes by its path from the map's folder, which is how a trip names it. They are read afresh
//! for each page, since `calibrate` or an editor may have changed them.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;

use serde::Deserialize;

use super::failure::{Answer, Done, Failure};
use super::lock;
use crate::file::{InputError, read_text, write_atomically};
use crate::robot::{MAX_PROFILE_BYTES, Robot};

const USUAL_NAME: &str = "robot.toml";
/// More TOML files than this in one folder are not a person's robots.
const MAX_BESIDE_THE_MAP: usize = 100;

pub(super) struct ProfileFiles {
    folder: PathBuf,
    /// The preset or the file that the command line named.
    pub given: Option<String>,
    /// What is written when a request names no file: the given file, or else `robot.toml`.
    pub usual: String,
    /// The files that a page has been offered. Of those in other folders, only these are written.
    offered: Mutex<BTreeSet<String>>,
}

#[derive(Deserialize)]
pub(super) struct SaveRequest {
    name: Option<String>,
    robot: String,
    /// What the page believes that the file holds.
    replaces: Option<String>,
    #[serde(default)]
    overwrite: bool,
}

impl ProfileFiles {
    /// `given` is a file or a preset, and `folder` is the map's.
    pub fn new(given: Option<PathBuf>, folder: &Path) -> Result<Self, InputError> {
        given.iter().try_for_each(|given| Robot::load(given).map(drop))?;
        let folder = resolved(folder);
        let file = given.as_deref().filter(|path| path.is_file());
        let file = file.map(|path| path_from(&folder, path));
        let preset = given.map(|name| name.to_string_lossy().to_lowercase());
        Ok(Self {
            folder,
            given: file.clone().or(preset),
            usual: file.unwrap_or_else(|| USUAL_NAME.to_owned()),
            offered: Mutex::default(),
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The name and the text of each profile beside the map, and of those that its trips name.
    pub fn read_all(&self, of_trips: Vec<String>) -> Vec<(String, String)> {
        // A map may come from anyone, so it leads out of its folder only to a TOML file.
        let of_trips = of_trips.into_iter().filter(|name| is_bare(name) || is_toml(name));
        let names: BTreeSet<String> = self.beside_the_map().chain(of_trips).collect();
        let files: Vec<_> =
            names.into_iter().filter_map(|name| Some((name.clone(), self.read(&name)?))).collect();
        lock(&self.offered).extend(files.iter().map(|(name, _)| name.clone()));
        files
    }

    /// Every file whose change could alter what [`Self::read_all`] gives.
    pub fn watched(&self) -> Vec<PathBuf> {
        let mut names = lock(&self.offered).clone();
        names.extend(self.beside_the_map());
        names.into_iter().map(|name| self.folder.join(name)).collect()
    }

    pub fn save(&self, request: &SaveRequest) -> Answer<Done> {
        Robot::parse(&request.robot)?;
        let name = request.name.as_ref().unwrap_or(&self.usual);
        let path = self.folder.join(name);
        // The lock also keeps two saves from running at once.
        let offered = lock(&self.offered);
        let is_new = is_bare(name) && is_toml(name) && !path.exists();
        let is_profile = (is_bare(name) && is_toml(name)) && self.read(name).is_some();
        if !(*name == self.usual || offered.contains(name) || is_new || is_profile) {
            let message = format!("{} is not a profile that the studio may write", path.display());
            return Err(Failure::new(409, "error", message, "download the profile instead"));
        }
        let present = read_text(&path, MAX_PROFILE_BYTES).ok();
        let is_expected = present == request.replaces || present.as_ref() == Some(&request.robot);
        if !request.overwrite && path.exists() && (present.is_none() || !is_expected) {
            let message = format!(
                "{} holds another profile than the one that was changed here",
                path.display()
            );
            return Err(Failure::new(409, "changed", message, "overwrite it, or download a copy"));
        }
        write_atomically(&path, request.robot.as_bytes())?;
        Ok(Done {})
    }

    fn beside_the_map(&self) -> impl Iterator<Item = String> {
        let entries = std::fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        names.filter(|name| is_toml(name)).take(MAX_BESIDE_THE_MAP).chain([self.usual.clone()])
    }

    /// None unless it is a valid profile.
    fn read(&self, name: &str) -> Option<String> {
        let path = Some(self.folder.join(name)).filter(|path| path.is_file())?;
        read_text(&path, MAX_PROFILE_BYTES).ok().filter(|text| Robot::parse(text).is_ok())
    }
}

fn is_bare(name: &str) -> bool {
    !name.contains(['/', '\\', ':'])
}

fn is_toml(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|end| end.eq_ignore_ascii_case("toml"))
}

/// A folder's path from the root, with links followed, so that `..` leads where it seems to.
fn resolved(folder: &Path) -> PathBuf {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    // Windows would answer with a verbatim path, in which `/` and `..` mean nothing.
    let followed = cfg!(unix).then(|| folder.canonicalize().ok()).flatten();
    followed.or_else(|| std::path::absolute(folder).ok()).unwrap_or_else(|| folder.to_owned())
}

/// The path that leads from `folder` to `file`, with `/` on every system.
fn path_from(folder: &Path, file: &Path) -> String {
    let file = resolved(&file.with_file_name("")).join(file.file_name().unwrap_or_default());
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return file.display().to_string();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let parts = up.chain(file.components().skip(shared));
    parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}
