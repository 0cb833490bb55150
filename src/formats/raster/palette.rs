//! A picture's main colours, and those that the user names.

use std::collections::HashMap;

use super::pixel_grid::Picture;
use crate::file::{InputError, InputErrorKind, Setting, excerpt, message};
use crate::formats::colour::Colour;

/// A pixel this near to a colour has that colour.
pub(super) const SAME_COLOUR: u8 = 20;
const COLOURS_LISTED: usize = 12;
/// Colours are counted on so many pixels.
const SAMPLES: usize = 1 << 18;

pub(super) fn has_colour(colours: &[Colour], pixel: Colour) -> bool {
    colours.iter().any(|colour| colour.distance(pixel) <= SAME_COLOUR)
}

pub(super) fn named_colours(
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
pub(super) fn palette(pixels: &[Colour]) -> Vec<(Colour, usize)> {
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
