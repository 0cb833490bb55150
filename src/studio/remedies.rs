//! Other readings of a drawing, for a trip that has no route in this one.

use serde::{Deserialize, Serialize};

use super::document::Document;
use super::failure::Answer;
use super::import::{ImportRequest, Unread, point};
use super::room::Rooms;
use crate::app::{ImportSuggestion, import_suggestions, import_suggestions_of_file};

#[derive(Deserialize)]
pub(super) struct RemediesRequest {
    room: u64,
    /// The start, and then each stop.
    through: Vec<[f64; 2]>,
    /// With none, the drawing is the one that the studio was given.
    import: Option<ImportRequest>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Remedies {
    remedies: Vec<OtherReading>,
}

/// A reading of the drawing in which the trip has a route.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct OtherReading {
    flags: Vec<String>,
    length: f64,
    map: String,
    unread: Unread,
}

pub(super) fn find(
    request: RemediesRequest,
    bytes: &[u8],
    rooms: &Rooms,
    given: Option<&Document>,
) -> Answer<Remedies> {
    let room = rooms.room(request.room)?;
    let stops: Vec<_> = request.through.into_iter().map(point).collect::<Result<_, _>>()?;
    let found = match (&request.import, given.and_then(Document::file)) {
        (Some(import), _) => {
            let upload = import.upload(bytes)?;
            import_suggestions(
                &room,
                &stops,
                &import.options()?,
                upload.content.len(),
                &|options| upload.read(options).ok(),
            )
        }
        (None, Some((path, options))) => import_suggestions_of_file(&room, &stops, options, path),
        (None, None) => Vec::new(),
    };
    let described = |ImportSuggestion { flags, length, map }| OtherReading {
        flags,
        length,
        map: map.to_json(),
        unread: map.unread.things().to_vec(),
    };
    Ok(Remedies { remedies: found.into_iter().map(described).collect() })
}
