//! What hides parts of a drawing: wipeouts, the order that they are drawn in, and cropped blocks.

use std::collections::HashMap;

use super::records::{Record, Sections};
use crate::file::InputError;
use crate::formats::drawing::{Affine, Figure};
use crate::geometry::{Bounds, Point};

/// Two points are the corners of a box.
fn outline(points: Vec<Point>) -> Vec<Point> {
    if let [a, b] = points[..] { Bounds::at(a).with(b).ring() } else { points }
}

/// What a `WIPEOUT` or an `IMAGE` covers. Its boundary is in pixels, counted from the top.
pub(super) fn frame(record: Record) -> Result<Vec<Point>, InputError> {
    let size = record.points(13)?.first().copied().unwrap_or(Point::new(1.0, 1.0));
    let place = Affine::new(record.point(11)?, record.point(12)?, record.point(10)?);
    let boundary = Some(record.points(14)?).filter(|points| points.len() > 1);
    let boundary = boundary.unwrap_or(vec![Point::new(-0.5, -0.5), size - Point::new(0.5, 0.5)]);
    Ok(outline(boundary)
        .into_iter()
        .map(|at| place.apply(Point::new(at.x + 0.5, size.y - 0.5 - at.y)))
        .collect())
}

/// Where a cropped insert shows, in its block's coordinates.
pub(super) fn crop(sections: &Sections, insert: Record) -> Result<Option<Figure>, InputError> {
    let object = |handle: &str| sections.objects.get(handle).copied();
    let entry = |dictionary: Record, name: &str| {
        let mut pairs = dictionary.pairs().skip_while(|&(code, key)| code != 3 || key != name);
        object(pairs.nth(1)?.1)
    };
    let filter = insert
        .text(360)
        .and_then(object)
        .and_then(|own| entry(entry(own, "ACAD_FILTER")?, "SPATIAL"));
    let Some(filter) = filter.filter(|filter| filter.text(71) != Some("0")) else {
        return Ok(None);
    };
    // The last two matrices are the inverse of the insert's as it was then, and the boundary's own.
    let numbers = filter.numbers(40)?;
    let matrix = |m: &[f64]| {
        Affine::new(Point::new(m[0], m[4]), Point::new(m[1], m[5]), Point::new(m[3], m[7]))
    };
    let transform = numbers.last_chunk::<24>().map_or(Affine::identity(), |both| matrix(both));
    let ring = outline(filter.points(10)?);
    Ok((ring.len() > 2).then(|| Figure { transform, ..Figure::filled(&ring, insert.offset()) }))
}

/// The places in `entities` in the order of drawing. That is the file's, but for a sort table.
pub(super) fn drawing_order(entities: &[Record], sorted: &HashMap<&str, &str>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..entities.len()).collect();
    if !sorted.is_empty()
        && entities.iter().any(|entity| entity.is("WIPEOUT") || entity.is("INSERT"))
    {
        let handle = |index: usize| entities[index].text(5).unwrap_or_default();
        if order.iter().any(|&index| sorted.contains_key(handle(index))) {
            order.sort_by_cached_key(|&index| {
                u64::from_str_radix(sorted.get(handle(index)).unwrap_or(&handle(index)), 16).ok()
            });
        }
    }
    order
}
