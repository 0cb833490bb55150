//! Maps made of pixels: plain images and ROS maps.

mod pixels;
mod ros;
mod simplify;

use super::drawing::{Affine, Snap};
use super::{Companion, ReadOptions, Remarks};
use crate::file::InputError;
use crate::geometry::{Bounds, Point};
use crate::map::grid::{Grid, Region, polygons};
use crate::map::validate::check_points;
use crate::map::{Map, Units};

/// The grey in which ROS saves what it has not seen.
const UNKNOWN_GREY: u8 = 205;
/// Obstacles of up to this many pixels are pointed out, once there are so many of them.
const SPECK_HINT: (i64, usize) = (4, 20);

pub(super) fn read_image(
    bytes: &[u8],
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let (mut greys, mut unknown, mut any_dark) = (0_usize, 0_usize, false);
    let mut grid = pixels::grid(bytes, |[red, green, blue, alpha]| {
        let luma = (299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue)) / 1000;
        // As it looks on white paper.
        let shade = 255 - (255 - luma) * u32::from(alpha) / 255;
        greys += usize::from((128..200).contains(&shade));
        unknown += usize::from(shade == u32::from(UNKNOWN_GREY));
        any_dark |= shade < 128;
        shade >= 128
    })?;
    let resolution = options.resolution.ok_or_else(|| {
        InputError::new(
            "an image does not say how large a pixel is",
            "give --resolution, such as --resolution 5mm; for a ROS map, name its .yaml file",
        )
    })?;
    let units = options.units.or(resolution.units);
    let size = resolution.in_units(units)?;
    let pixels = grid.width as usize * grid.height as usize;
    if !any_dark {
        remarks.warn("no pixel is dark, so the room is empty: draw walls dark on a light ground");
    } else if unknown * 10 > pixels {
        remarks.warn(
            "grey 205 is read as free; if it is the unknown of a ROS map, name the .yaml file",
        );
    } else if greys * 50 > pixels {
        let share = greys * 100 / pixels;
        remarks.warn(format!("{share}% of it is mid grey, and read as free; darken what is solid"));
    }
    let mut regions =
        regions(&mut grid, options, "light pixels are free: invert or brighten it", remarks)?;
    simplify::simplify(&grid, &mut regions);
    placed(&grid, regions, Affine::scale(size, size), units)
}

/// Its cells are measurements, so their outlines are kept as they are.
pub(super) fn read_ros(
    text: &str,
    options: &ReadOptions,
    companion: Companion,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let settings = ros::Settings::parse(text, remarks)?;
    let of_image = |error: InputError| {
        let cause = format!("its image cannot be used: {}", error.clone().in_file(settings.image));
        InputError::new(cause, error.help()).at_part(text, settings.image)
    };
    let free: Vec<bool> = (0..=3 * 255).map(|sum| settings.is_free(sum)).collect();
    let is_free = |[red, green, blue, alpha]: [u8; 4]| {
        alpha == u8::MAX && free[usize::from(red) + usize::from(green) + usize::from(blue)]
    };
    let mut grid = companion(settings.image)
        .and_then(|bytes| pixels::grid(&bytes, is_free))
        .map_err(of_image)?;
    if free[3 * usize::from(UNKNOWN_GREY)] {
        remarks.warn(
            "its thresholds make grey 205, which means unknown, free, so routes may lead where \
             nothing was seen; the usual free_thresh is 0.196",
        );
    }
    let regions = regions(&mut grid, options, "check negate, mode and free_thresh", remarks)?;
    let size = Affine::scale(settings.resolution, settings.resolution);
    placed(
        &grid,
        regions,
        Affine::shift(settings.origin) * Affine::turn(settings.yaw) * size,
        Some(Units::M),
    )
}

fn regions(
    grid: &mut Grid,
    options: &ReadOptions,
    help: &str,
    remarks: &mut Remarks,
) -> Result<Vec<Region>, InputError> {
    if options.specks > 0 {
        let dropped = grid.drop_specks(options.specks);
        remarks.warn(format!("dropped {dropped} specks of up to {} pixels", options.specks));
    }
    let regions = grid.checked_regions(help)?;
    let (small, many) = SPECK_HINT;
    let area = |ring: &[(i32, i32)]| -> i64 {
        let edges = ring.iter().zip(ring.iter().cycle().skip(1));
        edges.map(|(a, b)| i64::from(a.0) * i64::from(a.1 - b.1)).sum()
    };
    let specks =
        regions.iter().flat_map(|region| &region[1..]).filter(|hole| area(hole) <= small).count();
    if specks >= many {
        remarks.note(format!(
            "{specks} obstacles have {small} pixels or fewer: --specks {small} drops them"
        ));
    }
    Ok(regions)
}

fn placed(
    grid: &Grid,
    regions: Vec<Region>,
    frame: Affine,
    units: Option<Units>,
) -> Result<Map, InputError> {
    let whole =
        Bounds::at(Point::default()).with(Point::new(grid.width.into(), grid.height.into()));
    let corners: Vec<Point> = whole.ring().into_iter().map(|corner| frame.apply(corner)).collect();
    check_points("the image", &corners)?;
    let snap = Snap::within(Bounds::of(corners).unwrap_or(whole));
    let floor = polygons(regions, |(x, y)| snap.point(frame.apply(Point::new(x.into(), y.into()))));
    let mut map = Map { units, floor, ..Map::default() };
    map.validate()?;
    map.mark_polygons_valid();
    Ok(map)
}
