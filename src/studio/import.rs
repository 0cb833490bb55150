//! Maps that come from the page as bytes, or from a generator. No file system is touched.

use std::path::Path;

use serde::Deserialize;
use serde_json::json;

use super::failure::{Answer, Failure};
use super::menu::{Menus, pick};
use crate::file::InputError;
use crate::formats::{Guess, ReadOptions, Reading};
use crate::map::{Map, generate};

const MOST_RANDOM_VERTICES: usize = 100_000;

#[derive(Deserialize)]
pub(super) struct ImportRequest {
    /// The name and size of each file, in the order of their bytes: the map, then its companions.
    files: Vec<(String, usize)>,
    units: Option<String>,
    scale: Option<f64>,
    resolution: Option<String>,
    #[serde(default)]
    ignore: Vec<String>,
    #[serde(default)]
    floor: Vec<String>,
    #[serde(default)]
    only: Vec<String>,
    level: Option<String>,
    wall_thickness: Option<String>,
    specks: Option<usize>,
    threshold: Option<u8>,
    #[serde(default)]
    invert: bool,
    #[serde(default)]
    open: Vec<String>,
    #[serde(default)]
    no_guess: Vec<Guess>,
}

#[derive(Deserialize)]
pub(super) struct RandomRequest {
    kind: String,
    vertices: usize,
    seed: u64,
}

/// A map from the page. Its line numbers would mean nothing to the user, who never saw the text.
pub(super) fn parse_map(text: &[u8]) -> Result<Map, Failure> {
    Map::from_json(&String::from_utf8_lossy(text)).map_err(|error| {
        let message = error.to_string();
        Failure::new(422, "error", message.trim_start_matches("line 1: "), error.help())
    })
}

/// The page's map, checked and laid out as a file.
pub(super) fn tidy(text: &[u8]) -> Answer {
    Ok(json!({"map": parse_map(text)?.to_json()}))
}

pub(super) fn read(request: ImportRequest, mut bytes: &[u8]) -> Answer {
    let cut_short = || Failure::malformed(400, "the files do not have the sizes given");
    let mut files = Vec::new();
    for (name, size) in &request.files {
        files.push((name, bytes.split_off(..*size).ok_or_else(cut_short)?));
    }
    let (&(name, content), companions) = files.split_first().ok_or_else(cut_short)?;
    let companion = |wanted: &str| {
        let bare = wanted.rsplit(['/', '\\']).next().unwrap_or(wanted);
        let found = companions.iter().find(|(name, _)| name.eq_ignore_ascii_case(bare));
        found.map(|(_, content)| content.to_vec()).ok_or_else(|| {
            InputError::new(format!("it needs the file {bare:?}"), "open the two files together")
        })
    };
    let options = ReadOptions {
        units: request.units.map(|text| text.parse()).transpose()?,
        scale: request.scale,
        resolution: request.resolution.map(|text| text.parse()).transpose()?,
        only: request.only,
        ignore: request.ignore,
        floor: request.floor,
        level: request.level,
        wall_thickness: request.wall_thickness.map(|text| text.parse()).transpose()?,
        specks: request.specks.unwrap_or(0),
        threshold: request.threshold,
        invert: request.invert,
        open: request.open.iter().map(|text| text.parse()).collect::<Result<_, _>>()?,
        no_guess: request.no_guess,
    };
    let reading = Reading::from_bytes(Path::new(name), content, &options, &companion)?;
    Ok(json!({
        "map": reading.map.to_json(),
        "vertices": reading.map.vertex_count(),
        "format": reading.format,
        "notes": reading.notes,
        "layers": reading.layers,
    }))
}

pub(super) fn random(request: &RandomRequest, menus: &Menus) -> Answer {
    if request.vertices > MOST_RANDOM_VERTICES {
        let cause = format!("the studio makes maps of up to {MOST_RANDOM_VERTICES} vertices");
        return Err(InputError::new(cause, "`nxtpath generate` makes larger ones").into());
    }
    let map = generate(pick(&menus.generators, &request.kind)?, request.vertices, request.seed)?;
    Ok(json!({"map": map.to_json()}))
}
