//! A PDF page whose plan is a picture.

use hayro_interpret::kurbo;

use super::canvas::{Canvas, PaintedPicture};
use crate::file::InputError;
use crate::formats::colour::Colour;
use crate::formats::drawing::Affine;
use crate::formats::raster::{Picture, read_picture};
use crate::formats::{ReadOptions, Remarks};
use crate::geometry::{Bounds, Point, Polygon, legs};
use crate::map::{Map, Units, limits};

/// Shapes with more corners than this over a picture are a plan of their own, and no mere notes.
const MAX_NOTE_CORNERS: usize = 200;
/// A finer scan is thinned to this many pixels, which is an A3 sheet at 300 to the inch.
const MAX_PIXELS: f64 = 18e6;

fn area(bounds: Bounds) -> f64 {
    bounds.width() * bounds.height()
}

/// Whether the plan is in the page's pictures. It is if they hold the user's points, or failing
/// those take more of the page than its shapes do, and if little is drawn over them.
pub(super) fn is_scan(canvas: &Canvas, options: &ReadOptions) -> bool {
    let is_pictured =
        |at: &Point| canvas.pictures.iter().any(|picture| picture.shown.contains(*at));
    let corners = || canvas.shapes.iter().flat_map(|shape| shape.figure.points());
    let pictured: f64 = canvas.pictures.iter().map(|picture| area(picture.shown)).sum();
    let holds_the_plan = match &options.floor_points(Some(Units::Mm))[..] {
        [] => {
            let drawn = Bounds::of(corners()).map_or(0.0, area);
            pictured > 0.0
                && (pictured >= drawn / 2.0
                    || corners().count() <= MAX_NOTE_CORNERS && pictured >= drawn / 8.0)
        }
        points => points.iter().all(is_pictured),
    };
    holds_the_plan && corners().filter(is_pictured).count() <= MAX_NOTE_CORNERS
}

/// Lays the pictures on one sheet, since a scanner may save a page in strips or in layers.
pub(super) fn read(
    canvas: &Canvas,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let corners = canvas.pictures.iter().flat_map(|picture| picture.shown.corners());
    let sheet = Bounds::of(corners).unwrap_or(Bounds::at(Point::default()));
    let pixel_size = |picture: &PaintedPicture| picture.transform.determinant().abs().sqrt();
    let finest = canvas.pictures.iter().map(pixel_size).fold(f64::INFINITY, f64::min);
    let size = finest.max((area(sheet) / MAX_PIXELS).sqrt());
    let [width, height] =
        [sheet.width(), sheet.height()].map(|side| (side / size).round() as usize);
    limits::check_pixels(width as u64, height as u64)?;

    let mut pixels = vec![Colour::WHITE; width * height];
    let place = Affine::shift(sheet.min) * Affine::scale(size, size);
    for picture in &canvas.pictures {
        let [first, last] =
            [picture.shown.min, picture.shown.max].map(|at| (at - sheet.min) * size.recip());
        let to_picture = picture.transform.inverse();
        for y in first.y.round() as usize..(last.y.round() as usize).min(height) {
            for x in first.x.round() as usize..(last.x.round() as usize).min(width) {
                let at = place.apply(Point::new(x as f64 + 0.5, y as f64 + 0.5));
                if let Some((colour, alpha)) =
                    pixel_at(picture, to_picture * kurbo::Point::new(at.x, at.y))
                {
                    pixels[y * width + x] = colour.over(pixels[y * width + x], alpha);
                }
            }
        }
    }

    remarks.note(format!("the page is a picture, of which a pixel is {size:.1} mm"));
    crate::formats::drawing::warn_of_odd_size(sheet, Units::Mm, super::scale_advice(), remarks);
    for shape in canvas.shapes.iter().filter(|shape| shape.figure.look.fill != Some(Colour::WHITE))
    {
        remarks.skip("shapes beside or over the picture");
        let points: Vec<Point> = shape.figure.points().collect();
        let outlines = legs(&points).map(|leg| Polygon::new(vec![leg.from, leg.to], Vec::new()));
        remarks.leave_unread("a shape that is drawn over the picture", outlines.collect());
    }
    let picture = Picture { width, pixels, is_clear: Vec::new() };
    read_picture(picture, (sheet.min, size), Some(Units::Mm), options, remarks)
}

fn pixel_at(picture: &PaintedPicture, at: kurbo::Point) -> Option<(Colour, u8)> {
    let is_within = at.x >= 0.0 && at.y >= 0.0 && at.x < picture.width as f64;
    let index = (at.y as usize).checked_mul(picture.width)?.checked_add(at.x as usize)?;
    picture.pixels.get(index).copied().filter(|_| is_within)
}
