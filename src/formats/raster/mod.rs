//! Maps made of pixels: plain images and ROS maps.

mod pale;
mod picture;
mod pixels;
mod ros;
mod simplify;
mod swings;
mod yaml;

use super::colour::Colour;
use super::drawing::{Affine, Snap};
use super::{Companion, Guess, ReadOptions, Remarks};
use crate::file::{InputError, InputErrorKind, Message, Setting, message};
use crate::geometry::{Bounds, Point};
use crate::map::grid::{Grid, Region, polygons};
use crate::map::validate::check_points;
use crate::map::{Map, Units};

/// With no units, a picture is taken to be so many mm across.
const USUAL_PLAN: f64 = 15_000.0;
/// In pixels. What is shorter is noise.
const SHORTEST_FAINT_WALL: i32 = 30;
/// Obstacles of up to this many pixels are pointed out, once there are so many of them.
const SPECK_HINT: (i64, usize) = (4, 20);

pub(super) fn read_image(
    bytes: &[u8],
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let (width, pixels) = pixels::read(bytes, Colour::on_paper)?;
    let resolution = options.resolution.ok_or_else(|| {
        InputError::new(
            "an image does not say how large a pixel is",
            message![
                "give ",
                Setting::Resolution,
                ", such as ",
                Setting::Resolution.set_to("5mm"),
                "; for a ROS map, name its .yaml file"
            ],
        )
        .of_kind(InputErrorKind::MissingUnits)
    })?;
    let units = options.units.or(resolution.units);
    let size = resolution.in_units(units)?;
    let pixel_mm = units.map_or(USUAL_PLAN / width as f64, |units| size * units.millimetres());
    let (free, faint) =
        picture::free_pixels(pale::Picture { width, pixels }, pixel_mm, options, remarks)?;
    let frame = Affine::scale(size, size);
    if !faint.is_empty() {
        let mut marks = Grid::new(width, vec![false; free.len()]);
        faint.iter().for_each(|&at| {
            marks.set(((at as usize % width) as i32, (at as usize / width) as i32), true)
        });
        let large = marks
            .checked_regions("")
            .unwrap_or_default()
            .into_iter()
            .filter(|region| is_long(&region[0]));
        let outlines =
            polygons(large.collect(), |(x, y)| frame.apply(Point::new(x.into(), y.into())));
        if !outlines.is_empty() {
            remarks.leave_unread("a faint mark of the image", outlines);
        }
    }
    let mut grid = Grid::new(width, free);
    let help = message!["light pixels are free: try ", Setting::Invert, " or ", Setting::Threshold];
    let mut regions = regions(&mut grid, options, help, remarks)?;
    simplify::simplify(&grid, &mut regions);
    if options.guesses(Guess::Swings)
        && let count @ 1.. = swings::open_doors(&mut grid, &regions, pixel_mm)
    {
        remarks.guess(Guess::Swings, format!("door swings, read as open doors: {count}"));
        regions = grid.checked_regions("")?;
        simplify::simplify(&grid, &mut regions);
    }
    placed(&grid, regions, frame, units)
}

fn is_long(ring: &[(i32, i32)]) -> bool {
    ring.iter()
        .any(|at| (at.0 - ring[0].0).abs().max((at.1 - ring[0].1).abs()) >= SHORTEST_FAINT_WALL)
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
        error
            .in_file(&settings.image)
            .after("its image cannot be used: ")
            .at_line(settings.image_line)
    };
    let free: Vec<bool> = (0..=3 * 255).map(|sum| settings.is_free(sum)).collect();
    let is_free = |Colour([red, green, blue]), alpha: u8| {
        alpha == u8::MAX && free[usize::from(red) + usize::from(green) + usize::from(blue)]
    };
    let mut grid = companion(&settings.image)
        .and_then(|bytes| pixels::read(&bytes, is_free))
        .map(|(width, free)| Grid::new(width, free))
        .map_err(of_image)?;
    if free[3 * usize::from(ros::UNKNOWN_GREY)] {
        remarks.warn(
            "its thresholds make grey 205, which means unknown, free, so routes may lead where \
             nothing was seen; the usual free_thresh is 0.196",
        );
    }
    let regions =
        regions(&mut grid, options, "check negate, mode and free_thresh".into(), remarks)?;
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
    help: Message,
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
        remarks.note(message![
            format!("{specks} obstacles have {small} pixels or fewer: "),
            Setting::Specks.set_to(small),
            " drops them"
        ]);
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
