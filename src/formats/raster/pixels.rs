//! Decodes an image into a grid of free cells, the right way up.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use crate::file::InputError;
use crate::map::grid::Grid;
use crate::map::limits;

/// The most that an image may take once decoded.
const DECODED_BYTES: u64 = 4 * limits::PIXELS;

/// `is_free` is given each pixel's red, green, blue and alpha.
pub(super) fn grid(
    bytes: &[u8],
    mut is_free: impl FnMut([u8; 4]) -> bool,
) -> Result<Grid, InputError> {
    let image = decode(bytes)?;
    let (width, channels) = (image.width() as usize, usize::from(image.color().channel_count()));
    let samples = match channels {
        1 => image.into_luma8().into_raw(),
        2 => image.into_luma_alpha8().into_raw(),
        3 => image.into_rgb8().into_raw(),
        _ => image.into_rgba8().into_raw(),
    };
    let mut free = Vec::with_capacity(samples.len() / channels);
    for row in samples.chunks_exact(width * channels).rev() {
        free.extend(row.chunks_exact(channels).map(|pixel| {
            is_free(match *pixel {
                [grey, alpha] => [grey, grey, grey, alpha],
                [red, green, blue] => [red, green, blue, u8::MAX],
                [red, green, blue, alpha] => [red, green, blue, alpha],
                _ => [pixel[0], pixel[0], pixel[0], u8::MAX],
            })
        }));
    }
    Ok(Grid::new(width, free))
}

fn decode(bytes: &[u8]) -> Result<DynamicImage, InputError> {
    let help = "save it again as PNG, JPEG, PGM or BMP";
    let damaged = |error: ImageError| match error {
        ImageError::Limits(_) => InputError::new(
            format!(
                "the image is past the limit of {} pixels or {DECODED_BYTES} bytes",
                limits::PIXELS
            ),
            "crop it or scale it down",
        ),
        _ => InputError::new(format!("the image is damaged or cut short: {error}"), help),
    };
    let format =
        image::guess_format(bytes).map_err(|_| InputError::new("it is not an image", help))?;
    // The JPEG decoder fills in whatever is missing with grey.
    let last_marker = || bytes.windows(2).rfind(|pair| matches!(pair, [0xff, 0xd9 | 0xda]));
    let mut allowed = Limits::default();
    allowed.max_alloc = Some(DECODED_BYTES);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(allowed.clone());
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    limits::check_pixels(width.into(), height.into())?;
    allowed.reserve(decoder.total_bytes()).map_err(damaged)?;
    // No format packs pixels tighter than this, so a header cannot claim memory on its own.
    let most_pixels_a_byte = if format == ImageFormat::Pnm { 8 } else { 10_000 };
    if u64::from(width) * u64::from(height) > bytes.len() as u64 * most_pixels_a_byte
        || (format == ImageFormat::Jpeg && last_marker() != Some(&[0xff, 0xd9]))
    {
        return Err(InputError::new("the image is cut short", "copy it again"));
    }
    let orientation = decoder.orientation().map_err(damaged)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    Ok(image)
}
