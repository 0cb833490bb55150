//! Decides which pixels of a plain picture are free.

use std::collections::HashMap;

use super::pale::Picture;
use crate::file::{InputError, InputErrorKind, Setting, excerpt, message};
use crate::formats::colour::Colour;
use crate::formats::{Layer, ReadOptions, Remarks};

const HALF_BRIGHT: u8 = 128;
/// A pixel this near to a colour that is picked has that colour.
const SAME_COLOUR: u8 = 20;
/// In mm: the broadest pale strip that may be a wall, and the broadest light one on a dark ground.
const BROADEST_WALL: f64 = 500.0;
const BROADEST_LIGHT_WALL: f64 = 260.0;
const TRACK_PIXELS: usize = 2;
const COLOURS_LISTED: usize = 12;
/// Colours are counted on so many pixels.
const SAMPLES: usize = 1 << 18;

/// The free pixels, and those of them that have a faint mark.
pub(super) fn free_pixels(
    mut picture: Picture,
    pixel_mm: f64,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Vec<bool>, Vec<u32>), InputError> {
    let palette = palette(&picture.pixels);
    remarks.layers = palette
        .iter()
        .map(|&(colour, count)| Layer {
            name: colour.to_string(),
            kind: "colour",
            count,
            edge_share: count as f64 / picture.pixels.len() as f64,
        })
        .collect();
    let (mut floors, ignored) = (
        colours(Setting::Floor, &options.floor, &picture)?,
        colours(Setting::Ignore, &options.ignore, &picture)?,
    );
    let mut invert = options.invert;
    if floors.is_empty()
        && !invert
        && options.threshold.is_none()
        && is_light_on_dark(&picture, pixel_mm)
    {
        floors.extend(explored(&picture, &palette));
        invert = floors.is_empty();
        let reading = floors.first().map_or("it is inverted".to_owned(), |floor| {
            format!("only {floor} and a track on it are floor, as in a robot vacuum's map")
        });
        remarks.note(message![
            format!("it has light walls on a dark ground, so {reading}; "),
            Setting::Threshold.set_to(HALF_BRIGHT),
            " undoes that"
        ]);
    }
    let has = |colours: &[Colour], pixel: Colour| {
        colours.iter().any(|colour| colour.distance(pixel) <= SAME_COLOUR)
    };
    if !floors.is_empty() {
        let is_guess = options.floor.is_empty();
        floors.extend(ignored);
        let floor: Vec<bool> = picture.pixels.iter().map(|&pixel| has(&floors, pixel)).collect();
        // A vacuum draws its track as a thin line, in another colour than its walls.
        let walls = palette
            .iter()
            .find(|(colour, _)| colour.brightness() >= HALF_BRIGHT)
            .map(|main| main.0);
        let is_near_floor = |at: usize| {
            (1..=TRACK_PIXELS)
                .flat_map(|steps| picture.around(at, steps))
                .flatten()
                .filter(|&near| floor[near])
                .count()
                > TRACK_PIXELS
        };
        let is_track = |at: usize| {
            picture.pixels[at].brightness() >= HALF_BRIGHT
                && !has(walls.as_slice(), picture.pixels[at])
                && is_near_floor(at)
        };
        return Ok((
            (0..floor.len()).map(|at| floor[at] || (is_guess && is_track(at))).collect(),
            Vec::new(),
        ));
    }
    for pixel in picture.pixels.iter_mut().filter(|_| invert || !ignored.is_empty()) {
        *pixel = match has(&ignored, *pixel) {
            true => Colour::WHITE,
            false if invert => pixel.inverted(),
            false => *pixel,
        };
    }
    let threshold =
        options.threshold.map_or(HALF_BRIGHT, |given| if invert { 255 - given } else { given });
    let mut free: Vec<bool> =
        picture.pixels.iter().map(|pixel| pixel.brightness() >= threshold).collect();
    if options.threshold.is_some() {
        return Ok((free, Vec::new()));
    }
    let marks = picture.marks(&free, (BROADEST_WALL / pixel_mm).max(4.0));
    marks.solid.iter().for_each(|&at| free[at as usize] = false);
    if let count @ 1.. = marks.solid.len() {
        remarks.note(message![
            format!("pixels of grey or coloured marks, read as solid: {count}; "),
            Setting::Threshold.set_to(HALF_BRIGHT),
            " undoes that"
        ]);
    }
    warn_of_odd_shades(&picture, &free, remarks);
    Ok((free, marks.faint))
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

fn colours(
    setting: Setting,
    names: &[String],
    picture: &Picture,
) -> Result<Vec<Colour>, InputError> {
    let colour = |name: &String| {
        let found = Colour::parse(name).filter(|&colour| {
            picture.pixels.iter().any(|pixel| pixel.distance(colour) <= SAME_COLOUR)
        });
        found.ok_or_else(|| {
            InputError::new(
                message![setting, format!(" {:?} is no colour of the image", excerpt(name))],
                "`nxtpath check` lists its colours",
            )
            .of_kind(InputErrorKind::UnknownName)
        })
    };
    names.iter().filter(|name| *name != "none").map(colour).collect()
}

/// The main colours, each with about how many pixels have it; the commonest first.
fn palette(pixels: &[Colour]) -> Vec<(Colour, usize)> {
    // An odd step does not keep to one column of a picture whose width is a power of two.
    let (step, mut counts) = ((pixels.len() / SAMPLES) | 1, HashMap::<Colour, usize>::new());
    pixels.iter().step_by(step).for_each(|&pixel| *counts.entry(pixel).or_default() += step);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(colour, count)| (std::cmp::Reverse(count), colour));
    let mut palette: Vec<(Colour, usize)> = Vec::new();
    for (colour, count) in counts {
        match palette.iter().position(|main| main.0.distance(colour) <= SAME_COLOUR) {
            Some(main) => palette[main].1 += count,
            None if palette.len() < COLOURS_LISTED => palette.push((colour, count)),
            None => {}
        }
    }
    palette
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

/// Of two dark colours, the one that does not lie round the picture's edge, which is the unknown.
fn explored(picture: &Picture, palette: &[(Colour, usize)]) -> Option<Colour> {
    let (width, count) = (picture.width, picture.pixels.len());
    let dark = palette
        .iter()
        .filter(|(colour, pixels)| colour.brightness() < HALF_BRIGHT && pixels * 30 > count);
    let [&(first, _), &(second, _)] = Vec::from_iter(dark)[..] else { return None };
    let rim = || {
        (0..width)
            .chain(count - width..count)
            .chain((0..count).step_by(width))
            .chain((width - 1..count).step_by(width))
    };
    let on_rim = |colour: Colour| {
        rim().filter(|&at| picture.pixels[at].distance(colour) <= SAME_COLOUR).count()
    };
    Some(if on_rim(first) < on_rim(second) { first } else { second })
}
