//! Decodes an image into its pixels, the right way up.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use crate::file::{InputError, InputErrorKind};
use crate::formats::colour::Colour;
use crate::map::limits;

/// The most that an image may take once decoded.
const DECODED_BYTES: u64 = 4 * limits::PIXELS;

/// The width, and `seen` of each pixel's colour and alpha, in rows from the bottom up.
pub(super) fn read<T>(
    bytes: &[u8],
    mut seen: impl FnMut(Colour, u8) -> T,
) -> Result<(usize, Vec<T>), InputError> {
    let image = decode(bytes)?;
    let (width, channels) = (image.width() as usize, usize::from(image.color().channel_count()));
    let samples = match channels {
        1 => image.into_luma8().into_raw(),
        2 => image.into_luma_alpha8().into_raw(),
        3 => image.into_rgb8().into_raw(),
        _ => image.into_rgba8().into_raw(),
    };
    let mut pixels = Vec::with_capacity(samples.len() / channels);
    for row in samples.chunks_exact(width * channels).rev() {
        pixels.extend(row.chunks_exact(channels).map(|pixel| match *pixel {
            [grey, alpha] => seen(Colour([grey; 3]), alpha),
            [red, green, blue] => seen(Colour([red, green, blue]), u8::MAX),
            [red, green, blue, alpha] => seen(Colour([red, green, blue]), alpha),
            _ => seen(Colour([pixel[0]; 3]), u8::MAX),
        }));
    }
    Ok((width, pixels))
}

/// Whether a JPEG's picture has its end. The decoder fills in whatever is missing with grey.
/// A thumbnail may end before the picture begins, and a phone may put a video after it.
fn is_whole_jpeg(bytes: &[u8]) -> bool {
    let mut rest = &bytes[2..];
    loop {
        rest = match *rest {
            [0xff, 0xda, ..] => return rest.windows(2).any(|pair| pair == [0xff, 0xd9]),
            [0xff, 0xc0..=0xfe, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            [_, ref after @ ..] => after,
            [] => return false,
        };
    }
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
        )
        .of_kind(InputErrorKind::LimitExceeded),
        _ => InputError::new(format!("the image is damaged or cut short: {error}"), help),
    };
    let format = image::guess_format(bytes).map_err(|_| {
        InputError::new("it is not an image", help).of_kind(InputErrorKind::UnknownFormat)
    })?;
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
        || (format == ImageFormat::Jpeg && !is_whole_jpeg(bytes))
    {
        return Err(InputError::new("the image is cut short", "copy it again"));
    }
    let orientation = decoder.orientation().map_err(damaged)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    Ok(image)
}
