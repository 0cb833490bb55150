//! Run logs: that of the last run, and any that the page opens.

use serde::Serialize;

use super::failure::Answer;
use super::import::NamedRequest;
use crate::file::decode;
use crate::map::Map;
use crate::navigation::{Playback, Replay, RunSummary};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct LogText {
    /// As JSON Lines, the same as the command line records.
    pub text: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Replayed {
    /// The JSON of the map that the robot was given; none for a script.
    map: Option<String>,
    summary: RunSummary,
    playback: Playback,
    /// The whole run as SVG.
    picture: String,
}

pub(super) fn replay(request: &NamedRequest, bytes: &[u8]) -> Answer<Replayed> {
    let replay = Replay::parse(&decode(bytes)).map_err(|error| error.in_file(&request.name))?;
    Ok(Replayed {
        map: replay.map().map(Map::to_json),
        summary: replay.summary().clone(),
        playback: replay.playback(),
        picture: replay.to_svg(),
    })
}
