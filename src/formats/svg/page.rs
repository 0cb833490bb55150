//! The size of the page, and the scale at which it is read.

use svgtypes::LengthUnit;

use super::geometry::{self, PIXELS_AN_INCH, Viewport};
use super::style::Declared;
use crate::file::{InputError, Setting, message};
use crate::formats::drawing::Affine;
use crate::formats::{ReadOptions, Remarks};
use crate::geometry::Point;
use crate::map::Units;

/// The transform from the page's pixels to the map, the one from user units to those pixels, and
/// the page's size in user units.
pub(super) fn page(
    root: &Declared,
    maker: Option<(&str, f64)>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Affine, Affine, Viewport), InputError> {
    let view = geometry::view_box(root)?.map(|view| Point::new(view.w, view.h));
    let units = ["width", "height"].map(|name| geometry::unit(root, name));
    let stated = Viewport::new(Point::default()).extent(root, Point::default())?;
    let size = match (units.map(|unit| unit.is_some()), view) {
        ([true, false], Some(view)) => view * (stated.x / view.x),
        ([false, true], Some(view)) => view * (stated.y / view.y),
        ([false, false], Some(view)) => view,
        _ => stated,
    };
    let in_pixels =
        units.iter().flatten().all(|unit| matches!(unit, LengthUnit::None | LengthUnit::Px));
    let scale = options.scale.unwrap_or(1.0);
    let named = options.units.filter(|_| in_pixels);
    let mm = named.map_or(25.4 / PIXELS_AN_INCH, Units::millimetres) * scale;
    let (fit, viewport) = Viewport::new(size).open(root, size)?;
    let rounded = |value: f64| (value * 1e4).round() / 1e4;
    let real = match size.y {
        0.0 => "of no stated size".to_owned(),
        _ => format!("{} by {} mm", rounded(size.x * mm), rounded(size.y * mm)),
    };
    match named {
        Some(units) => remarks.note(format!("a pixel is read as 1 {units} at 1:{scale}, so the page is {real}")),
        None if in_pixels => remarks.say(
            options.scale.is_none(),
            message![format!(
                "it has only pixels, read at 96 to the inch and a scale of 1:{scale}, so a pixel is \
                 {} mm and the page {real}: ",
                rounded(mm)
            ), Setting::Scale, " or ", Setting::Units, " changes that"],
        ),
        None => {
            remarks.note(format!("read at a scale of 1:{scale}, so the page is {real}"));
            if let Some(given) = options.units.filter(|&given| given != Units::Mm) {
                remarks.warn(message![Setting::Units.set_to(given), " has no effect: its page has a real size"]);
            }
        }
    }
    if let Some((maker, an_inch)) = maker.filter(|_| in_pixels && named.is_none()) {
        remarks.warn(message![
            format!("{maker} saves {an_inch} pixels to the inch, not 96: "),
            Setting::Scale,
            format!(" must be {} times the scale on paper", rounded(PIXELS_AN_INCH / an_inch))
        ]);
    }
    if size.y == 0.0 {
        remarks.warn("it has no page size, so the origin is its top left corner and y is negative");
    }
    Ok((Affine::scale(mm, -mm) * Affine::shift(Point::new(0.0, -size.y)), fit, viewport))
}
