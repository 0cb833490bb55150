//! Decides which pixels of a plain picture are free.
//!
//! A picture is read in one of two ways: as marks on paper, light or dark, where all is floor but
//! the marks; or as a floor that is painted on a backdrop, where nothing else is.

use super::painted::{Backdrop, PaintedFloor, fills_the_plan, painted_floor};
use super::palette::{has_colour, named_colours, palette};
use super::pixel_grid::{Patch, Picture};
use crate::file::{InputError, Setting, message};
use crate::formats::colour::Colour;
use crate::formats::drawing::{DEEPEST_DOORWAY, DOORWAY_WIDTHS, Doorway, PALE_DOORWAY};
use crate::formats::{Guess, Layer, ReadOptions, Remarks};
use crate::geometry::Point;

const HALF_BRIGHT: u8 = 128;
/// In mm: the broadest pale strip that may be a wall, and the broadest light one on a dark ground.
const BROADEST_WALL: f64 = 500.0;
const BROADEST_LIGHT_WALL: f64 = 260.0;
/// A dark colour is a ground of its own if it has more than one pixel in so many.
const GROUND_SHARE: usize = 30;
/// The most that the paper's colour varies, and the least that a tint differs from it.
const PAPER_GRAIN: u8 = 6;
const LEAST_TINT: u8 = 13;
/// In mm: how far round a point the ground is looked at, to see past a letter or a line.
const ROUND_A_POINT: f64 = 100.0;

#[derive(Default)]
pub(super) struct FreePixels {
    pub free: Vec<bool>,
    /// Those of them that have a faint mark.
    pub faint: Vec<u32>,
    /// In pixels.
    pub pale_strips: Vec<Doorway>,
    /// What may be the ground round the plan rather than floor: the most of it first, then less.
    pub outsides: Vec<Vec<bool>>,
}

/// `seeds` are the pixels that are known to be floor. The picture's colours may be changed.
pub(super) fn free_pixels(
    picture: &mut Picture,
    seeds: &[usize],
    pixel_mm: f64,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<FreePixels, InputError> {
    let palette = palette(&picture.pixels);
    let layer = |&(colour, count): &(Colour, usize)| Layer {
        name: colour.to_string(),
        kind: "colour",
        count,
        edge_share: count as f64 / picture.pixels.len() as f64,
    };
    remarks.layers = palette.iter().map(layer).collect();
    let floors = named_colours(Setting::Floor, &options.floor, picture)?;
    let ignored = named_colours(Setting::Ignore, &options.ignore, picture)?;
    if !floors.is_empty() {
        let floors = [floors, ignored].concat();
        let free = picture.pixels.iter().map(|&pixel| has_colour(&floors, pixel)).collect();
        return Ok(FreePixels { free, ..FreePixels::default() });
    }

    let backdrop = Backdrop::of(picture, &palette);
    let is_left_to_us = !options.invert && options.threshold.is_none();
    let is_dark = is_left_to_us && is_light_on_dark(picture, pixel_mm);
    if is_left_to_us && options.guesses(Guess::Ground) {
        let painted =
            |seeds, assumed| painted_floor(picture, &palette, backdrop, seeds, assumed, pixel_mm);
        let floor = if options.trusts_ground {
            painted(seeds, None)
        } else if backdrop == Backdrop::Clear {
            painted(&[], None).filter(|floor| fills_the_plan(picture, &floor.free))
        } else {
            let explored =
                is_dark.then(|| second_dark_ground(picture, &palette, backdrop)).flatten();
            explored.and_then(|main| painted(&[], Some(main)))
        };
        if let Some(PaintedFloor { colours, mut free, faint }) = floor {
            let names: Vec<String> = colours.iter().map(Colour::to_string).collect();
            remarks.guess(
                Guess::Ground,
                format!(
                    "only {} and a track on that are floor, as in a robot vacuum's map",
                    names.join(", ")
                ),
            );
            free.iter_mut()
                .zip(&picture.pixels)
                .for_each(|(free, &pixel)| *free |= has_colour(&ignored, pixel));
            return Ok(FreePixels { free, faint, ..FreePixels::default() });
        }
    }
    if is_dark {
        remarks.note(message![
            "it has light walls on a dark ground, so it is inverted; ",
            Setting::Threshold.set_to(HALF_BRIGHT),
            " undoes that"
        ]);
    }

    let wants_outside = is_left_to_us && options.guesses(Guess::Ground);
    let mut outsides =
        if wants_outside { outsides(picture, backdrop, seeds, pixel_mm) } else { Vec::new() };
    let invert = options.invert || is_dark;
    for pixel in picture.pixels.iter_mut().filter(|_| invert || !ignored.is_empty()) {
        *pixel = match has_colour(&ignored, *pixel) {
            true => Colour::WHITE,
            false if invert => pixel.inverted(),
            false => *pixel,
        };
    }
    let threshold =
        options.threshold.map_or(HALF_BRIGHT, |given| if invert { 255 - given } else { given });
    let free: Vec<bool> =
        picture.pixels.iter().map(|pixel| pixel.brightness() >= threshold).collect();
    if options.threshold.is_some() {
        return Ok(FreePixels { free, ..FreePixels::default() });
    }
    // With no point to say so, only a plan that is painted all over shows that the rest is no floor.
    outsides.retain(|_| !seeds.is_empty() || fills_the_plan(picture, &free));
    Ok(FreePixels { outsides, ..less_marks(picture, free, pixel_mm, remarks) })
}

/// The light pixels, less the grey and coloured marks among them.
fn less_marks(
    picture: &Picture,
    is_light: Vec<bool>,
    pixel_mm: f64,
    remarks: &mut Remarks,
) -> FreePixels {
    let marks = picture.marks(&is_light, (BROADEST_WALL / pixel_mm).max(4.0));
    let mut is_marked = vec![false; is_light.len()];
    marks.solid.iter().for_each(|&at| is_marked[at as usize] = true);
    let strip = |patch: Patch| pale_strip(picture, &patch, &is_light, pixel_mm);
    let pale_strips = picture.patches_of(&is_marked).filter_map(strip).collect();
    let free: Vec<bool> = is_light
        .iter()
        .zip(is_marked)
        .map(|(&is_light, is_marked)| is_light && !is_marked)
        .collect();
    if let count @ 1.. = marks.solid.len() {
        remarks.note(message![
            format!("pixels of grey or coloured marks, read as solid: {count}; "),
            Setting::Threshold.set_to(HALF_BRIGHT),
            " undoes that"
        ]);
    }
    warn_of_odd_shades(picture, &free, remarks);
    FreePixels { free, faint: marks.faint, pale_strips, outsides: Vec::new() }
}

/// A mark as a doorway, if it is a level or upright strip of a door's size between dark pixels.
fn pale_strip(
    picture: &Picture,
    patch: &Patch,
    is_light: &[bool],
    pixel_mm: f64,
) -> Option<Doorway> {
    let ([width, height], [x, y]) = (patch.size, patch.corner);
    let (long, short) = (width.max(height), width.min(height));
    let middle = (y + height / 2) * picture.width + x + width / 2;
    let metres = |pixels: usize| pixels as f64 * pixel_mm / 1000.0;
    let ends = picture.around(middle, long / 2 + 3);
    let is_strip = DOORWAY_WIDTHS.contains(&metres(long))
        && metres(short) <= DEEPEST_DOORWAY
        && 10 * patch.pixels.len() >= 7 * width * height
        && picture.pixels[middle].brightness() >= PALE_DOORWAY
        && ends[if width > height { 0..2 } else { 2..4 }]
            .iter()
            .all(|end| end.is_some_and(|end| !is_light[end]));
    let centre = Point::new(x as f64 + width as f64 / 2.0, y as f64 + height as f64 / 2.0);
    let half =
        if width > height { Point::new(0.5, 0.0) } else { Point::new(0.0, 0.5) } * long as f64;
    is_strip.then_some(Doorway { jambs: [centre - half, centre + half], depth: short as f64 })
}

/// The backdrop's pixels, if none of `seeds` is on ground of that colour.
fn outsides(
    picture: &Picture,
    backdrop: Backdrop,
    seeds: &[usize],
    pixel_mm: f64,
) -> Vec<Vec<bool>> {
    let is_within = |at: usize, tolerance: u8| match backdrop {
        Backdrop::Plain(paper) => picture.pixels[at].distance(paper) <= tolerance,
        _ => picture.is_clear(at),
    };
    let is_on_paper = |&seed: &usize| {
        let near = || picture.square(seed, (ROUND_A_POINT / pixel_mm) as usize + 1);
        4 * near().filter(|&at| is_within(at, LEAST_TINT - 1)).count() >= near().count()
    };
    let is_known = backdrop == Backdrop::Clear || (backdrop != Backdrop::None && !seeds.is_empty());
    if !is_known || seeds.iter().any(is_on_paper) {
        return Vec::new();
    }
    let all = (backdrop == Backdrop::Clear && !seeds.is_empty()).then(|| picture.is_clear.clone());
    all.into_iter().chain([picture.flood(picture.rim(), |at| is_within(at, PAPER_GRAIN))]).collect()
}

fn warn_of_odd_shades(picture: &Picture, free: &[bool], remarks: &mut Remarks) {
    let shades = || {
        picture
            .pixels
            .iter()
            .zip(free)
            .filter(|(_, free)| **free)
            .map(|(pixel, _)| pixel.brightness())
    };
    let greys = shades().filter(|&shade| shade < 200).count();
    if free.iter().all(|&free| free) {
        remarks.warn("no pixel is dark, so the room is empty: draw walls dark on a light ground");
    } else if shades().filter(|&shade| shade == super::ros::UNKNOWN_GREY).count() * 10 > free.len()
    {
        remarks.warn(
            "grey 205 is read as free; if it is the unknown of a ROS map, name the .yaml file",
        );
    } else if greys * 50 > free.len() {
        let share = greys * 100 / free.len();
        remarks.warn(message![
            format!("{share}% of it is mid grey, and read as free; "),
            Setting::Threshold.set_to(200),
            " makes it solid"
        ]);
    }
}

/// Whether what is light is too little and too thin to be floor.
fn is_light_on_dark(picture: &Picture, pixel_mm: f64) -> bool {
    let is_light = |at: usize| picture.pixels[at].brightness() >= HALF_BRIGHT;
    let light = || (0..picture.pixels.len()).filter(|&at| is_light(at));
    let area = light().count();
    let edge = || {
        light()
            .flat_map(|at| picture.around(at, 1))
            .filter(|next| !next.is_some_and(is_light))
            .count()
    };
    let widest = BROADEST_LIGHT_WALL.min(pixel_mm * picture.width as f64 / 25.0);
    area > 0
        && 4 * area < picture.pixels.len()
        && 2.0 * area as f64 / edge() as f64 * pixel_mm <= widest
}

/// Of just two dark colours, the one that is not the backdrop, as its index in the palette.
fn second_dark_ground(
    picture: &Picture,
    palette: &[(Colour, usize)],
    backdrop: Backdrop,
) -> Option<usize> {
    let is_ground = |&main: &usize| {
        let (colour, count) = palette[main];
        colour.brightness() < HALF_BRIGHT && count * GROUND_SHARE > picture.pixels.len()
    };
    let [first, second] = Vec::from_iter((0..palette.len()).filter(is_ground))[..] else {
        return None;
    };
    Some(if backdrop == Backdrop::Plain(palette[first].0) { second } else { first })
}
