//! Refuses a PDF that would unpack or expand past the limits, before any of it is drawn.

use std::collections::HashMap;
use std::io::{Read, copy, sink};

use flate2::read::ZlibDecoder;
use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::content::ops::TypedInstruction;
use hayro_interpret::hayro_syntax::object::{Dict, Name, ObjectIdentifier, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Resources};

use crate::file::{InputError, InputErrorKind};
use crate::map::limits::{self, Expansion};

/// Of all the file's compressed streams together: what the largest image that is allowed takes.
const MAX_UNPACKED_BYTES: u64 = 4 * limits::PIXELS;

/// Works on the bare bytes, since the parser unpacks some streams as soon as it opens a file.
pub(super) fn check_unpacked_size(mut bytes: &[u8]) -> Result<(), InputError> {
    const KEYWORD: &[u8] = b"stream";
    let mut room = MAX_UNPACKED_BYTES;
    while let Some(at) = bytes.windows(KEYWORD.len()).position(|word| word == KEYWORD) {
        bytes = bytes[at + KEYWORD.len()..].trim_ascii_start();
        let mut decoder = ZlibDecoder::new(bytes);
        // A stream that is packed in another way fails at once, and counts for nothing.
        let _ = copy(&mut decoder.by_ref().take(room + 1), &mut sink());
        room = room.checked_sub(decoder.total_out()).ok_or_else(|| {
            let cause =
                format!("it unpacks past the limit of {} MB", MAX_UNPACKED_BYTES / 1_000_000);
            InputError::new(cause, "save the page with the plan as a PDF of its own")
                .of_kind(InputErrorKind::LimitExceeded)
        })?;
        bytes = &bytes[decoder.total_in() as usize..];
    }
    Ok(())
}

/// Counts what the page paints, with each copy that a form makes.
pub(super) fn check_page(page: &Page) -> Result<(), InputError> {
    let content = page.page_stream().unwrap_or_default();
    measure(content, page.resources(), 0, &mut HashMap::new()).map(|_| ())
}

fn measure(
    content: &[u8],
    resources: &Resources,
    depth: usize,
    measured: &mut HashMap<ObjectIdentifier, Expansion>,
) -> Result<Expansion, InputError> {
    // This also stops a form that draws itself.
    limits::check_nesting(2 * depth)?;
    let mut total = Expansion::of_element(0);
    total.include(Expansion::of_element(content.len()), 1)?;
    let mut instructions = TypedIter::new(content);
    while let Some(instruction) = instructions.next() {
        let TypedInstruction::XObject(call) = instruction else { continue };
        let Some(form) = resources.get_x_object(call.0).filter(is_form) else { continue };
        if !measured.contains_key(&form.obj_id()) {
            let own = form.dict().get::<Dict>(b"Resources").map(Resources::new);
            let content = form.decoded().map_err(|_| {
                InputError::new("a part of the page is damaged", "print it to a new PDF")
            })?;
            let size = measure(&content, own.as_ref().unwrap_or(resources), depth + 1, measured)?;
            measured.insert(form.obj_id(), size);
        }
        total.include(measured[&form.obj_id()], 1)?;
    }
    Ok(total)
}

fn is_form(stream: &Stream) -> bool {
    stream.dict().get::<Name>(b"Subtype").is_some_and(|kind| &*kind == b"Form")
}
