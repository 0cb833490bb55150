//! The floor of a home, and a free point in each of its named rooms.

use std::collections::HashMap;

use crate::file::InputError;
use crate::formats::Remarks;
use crate::formats::drawing::Drawing;
use crate::geometry::{Bounds, Containment, Point, Polygon, convex_hull, signed_area};
use crate::map::{FreeSpace, Map};

/// In cm: room beyond this makes a place no better than one nearer to the middle.
const AMPLE: f64 = 50.0;
const SAMPLES_ACROSS: u32 = 25;
const MAX_PLACES: usize = 1000;

/// The outlines of all that the walls and rooms of `shell` enclose. If they have gaps, their hull.
pub(super) fn floor(shell: Drawing) -> Result<Vec<Vec<Point>>, InputError> {
    let Ok(shell) = shell.finish(&mut Remarks::default()) else { return Ok(Vec::new()) };
    let space = FreeSpace::new(&shell)?;
    // The rings with the free space outside them run clockwise.
    let outlines: Vec<Vec<Point>> =
        space.rings().filter(|ring| signed_area(ring) < 0.0).map(<[Point]>::to_vec).collect();
    let hull = convex_hull(outlines.concat());
    let enclosed: f64 = outlines.iter().map(|ring| -signed_area(ring)).sum();
    Ok(if enclosed >= signed_area(&hull).abs() / 2.0 { outlines } else { vec![hull] })
}

/// A name that comes again gets a number.
pub(super) fn places<'a>(
    map: &Map,
    rooms: impl Iterator<Item = (&'a str, &'a [Point])>,
) -> Result<Vec<(String, Point)>, InputError> {
    let (space, mut counts, mut places) =
        (FreeSpace::new(map)?, HashMap::<String, usize>::new(), Vec::<(String, Point)>::new());
    for (name, corners) in rooms.filter(|(name, _)| !name.is_empty()).take(MAX_PLACES) {
        let (room, Some(bounds)) =
            (Polygon::new(corners.to_vec(), Vec::new()), Bounds::of(corners.iter().copied()))
        else {
            continue;
        };
        let share =
            |step: u32| (f64::from(step % SAMPLES_ACROSS) + 0.5) / f64::from(SAMPLES_ACROSS);
        let sample = |k: u32| {
            bounds.min
                + Point::new(bounds.width() * share(k), bounds.height() * share(k / SAMPLES_ACROSS))
        };
        let samples = (0..SAMPLES_ACROSS.pow(2))
            .map(sample)
            .map(|at| Point::new(at.x.round(), at.y.round()).flushed());
        let free =
            samples.filter(|&at| space.contains(at) && room.containment(at) == Containment::Inside);
        let merits = free.map(|at| {
            (space.wall_distance(at).min(AMPLE) - at.distance(bounds.centre()) / 100.0, at)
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
