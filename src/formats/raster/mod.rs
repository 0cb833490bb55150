//! Maps made of pixels: plain images and ROS maps.

mod painted;
mod pale;
mod palette;
mod picture;
mod pixel_grid;
mod pixels;
mod ros;
mod simplify;
mod swings;
mod yaml;

use self::picture::FreePixels;
pub(super) use self::pixel_grid::Picture;
use super::colour::Colour;
use super::drawing::{Affine, Doorway, Snap};
use super::options::Sheet;
use super::{Companion, Guess, ReadOptions, Remarks};
use crate::file::{InputError, InputErrorKind, Message, Setting, message};
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::grid::{Grid, Region, polygons};
use crate::map::validate::check_points;
use crate::map::{Map, Units};

/// With no units, a picture is taken to be so many mm across.
const USUAL_PLAN: f64 = 15_000.0;
/// A pixel that is less opaque than this has not been painted.
const CLEAR: u8 = 16;
/// In pixels. What is shorter is noise.
const SHORTEST_FAINT_WALL: i32 = 30;
/// Obstacles of up to this many pixels are pointed out, once there are so many of them.
const SPECK_HINT: (i64, usize) = (4, 20);

pub(super) fn read_image(
    bytes: &[u8],
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let mut is_clear = Vec::new();
    let (width, pixels) = pixels::read(bytes, |colour, alpha| {
        is_clear.push(alpha < CLEAR);
        colour.on_paper(alpha)
    })?;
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
    read_picture(
        Picture { width, pixels, is_clear },
        (Point::default(), size),
        units,
        options,
        remarks,
    )
}

/// The picture's lower left corner is at `origin`, and a pixel is `size` wide.
pub(super) fn read_picture(
    mut picture: Picture,
    (origin, size): (Point, f64),
    units: Option<Units>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let (width, frame) = (picture.width, Affine::shift(origin) * Affine::scale(size, size));
    let pixel_mm = units.map_or(USUAL_PLAN / width as f64, |units| size * units.millimetres());
    let pixel_at = |point: Point| {
        let at = (point - origin) * size.recip();
        picture.moved(0, at.x.floor() as isize, at.y.floor() as isize)
    };
    let seeds: Vec<usize> = options.floor_points(units).into_iter().filter_map(pixel_at).collect();
    let FreePixels { free, faint, pale_strips, outsides } =
        picture::free_pixels(&mut picture, &seeds, pixel_mm, options, remarks)?;
    let on_map = |strip: Doorway| Doorway {
        jambs: strip.jambs.map(|at| frame.apply(at)),
        depth: strip.depth * size,
    };
    remarks.pale_strips = pale_strips.into_iter().map(on_map).collect();
    remarks.sheet = Some(Sheet { pixels: free.len(), inked: inked(width, &free, frame) });
    if !faint.is_empty() {
        let mut is_faint = vec![false; free.len()];
        faint.iter().for_each(|&at| is_faint[at as usize] = true);
        leave_unread("a faint mark of the image", Grid::new(width, is_faint), frame, remarks);
    }

    let mut grid = Grid::new(width, free);
    let help =
        || message!["light pixels are free: try ", Setting::Invert, " or ", Setting::Threshold];
    let mut regions = regions(&mut grid, options, help(), remarks)?;
    simplify::simplify(&grid, &mut regions);
    let mut is_changed = false;
    if options.guesses(Guess::Swings)
        && let count @ 1.. = swings::open_doors(&mut grid, &regions, pixel_mm)
    {
        remarks.guess(Guess::Swings, format!("door swings, read as open doors: {count}"));
        is_changed = true;
    }
    let cell = |at: usize| ((at % width) as i32, (at / width) as i32);
    let keeps_the_seeds_joined = |outside: &&Vec<bool>| {
        let reached = picture
            .flood(seeds.first().copied().into_iter(), |at| !outside[at] && grid.is_free(cell(at)));
        seeds.iter().all(|&seed| reached[seed])
    };
    if let Some(outside) = outsides.iter().find(keeps_the_seeds_joined) {
        remarks
            .guess(Guess::Ground, "the floor is painted, so the ground round the plan is no floor");
        (0..outside.len()).filter(|&at| outside[at]).for_each(|at| grid.set(cell(at), false));
        is_changed = true;
    } else if let Some(outside) = outsides.into_iter().next_back() {
        leave_unread(
            "the unpainted ground round the plan",
            Grid::new(width, outside),
            frame,
            remarks,
        );
    }
    if is_changed {
        regions = grid.checked_regions(help())?;
        simplify::simplify(&grid, &mut regions);
    }
    placed(&grid, regions, frame, units)
}

/// The box round the pixels that are not free.
fn inked(width: usize, free: &[bool], frame: Affine) -> Option<Bounds> {
    let ends = free.chunks(width).zip(0..).filter_map(|(row, y)| {
        let (first, last) =
            (row.iter().position(|free| !free)?, row.iter().rposition(|free| !free)?);
        Some([
            Point::new(first as f64, y.into()),
            Point::new(last as f64 + 1.0, f64::from(y) + 1.0),
        ])
    });
    Bounds::of(ends.flatten().map(|at| frame.apply(at)))
}

/// Notes the larger patches of a grid's free cells, so that a route over one gets a warning.
fn leave_unread(what: &str, patches: Grid, frame: Affine, remarks: &mut Remarks) {
    let mut regions = patches.checked_regions("").unwrap_or_default();
    regions.retain(|region| is_long(&region[0]));
    let outlines: Vec<Polygon> =
        polygons(regions, |(x, y)| frame.apply(Point::new(x.into(), y.into())));
    if !outlines.is_empty() {
        remarks.leave_unread(what, outlines);
    }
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

pub(super) fn regions(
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
