//! A free point in each named room of a home that is measured in centimetres.

use std::collections::HashMap;

use crate::file::InputError;
use crate::geometry::Point;
use crate::map::{FreeSpace, Map};

/// In cm: room beyond this makes a place no better than one nearer to the middle.
const AMPLE: f64 = 50.0;
/// What a centimetre from the room's middle costs, beside a centimetre of room.
const OFF_CENTRE_COST: f64 = 0.01;
const MAX_PLACES: usize = 1000;
const MAX_SAMPLES: usize = 2000;

/// Each room is its name, its middle and some points spread over it. A name that comes again gets a number.
pub(super) fn room_places<'a>(
    map: &Map,
    rooms: impl Iterator<Item = (&'a str, Point, Vec<Point>)>,
) -> Result<Vec<(String, Point)>, InputError> {
    let space = FreeSpace::new(map)?;
    let (mut counts, mut places) = (HashMap::<String, usize>::new(), Vec::<(String, Point)>::new());
    for (name, middle, samples) in rooms.filter(|(name, ..)| !name.is_empty()).take(MAX_PLACES) {
        let thinned = samples.iter().copied().step_by(samples.len() / MAX_SAMPLES + 1);
        let merits = thinned.filter(|&at| space.contains(at)).map(|at| {
            let off_centre = at.distance(middle);
            (space.wall_distance(at).min(AMPLE) - OFF_CENTRE_COST * off_centre, at)
        });
        let Some((_, at)) = merits.max_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        let count = counts.entry(name.to_lowercase()).or_default();
        let numbered =
            |number: usize| if number == 1 { name.to_owned() } else { format!("{name} {number}") };
        *count = (*count + 1..)
            .find(|&number| places.iter().all(|(known, _)| *known != numbered(number)))
            .unwrap_or(1);
        places.push((numbered(*count), at));
    }
    Ok(places)
}
