//! How large a map may be. Each limit is far above real use, and is listed in `docs/maps.md`.

use crate::file::{InputError, InputErrorKind, Setting, message};

pub(crate) const FILE_BYTES: u64 = 128 << 20;
pub(crate) const VERTICES: usize = 2_000_000;
pub(crate) const PIXELS: u64 = 100_000_000;
/// Of groups, blocks and references within one another.
pub(crate) const NESTING: usize = 100;
/// Elements of a drawing, counting each copy that a block or a `use` makes.
pub(crate) const ELEMENTS: u64 = 500_000;

/// The most of a group's name that each shape in the group keeps.
pub(crate) fn short_name(name: &str) -> &str {
    name.char_indices().nth(255).map_or(name, |(end, _)| &name[..end])
}

pub(crate) fn check_vertices(count: usize) -> Result<(), InputError> {
    if count <= VERTICES {
        return Ok(());
    }
    let cause = format!("the map has more vertices than the limit of {VERTICES}");
    Err(InputError::new(
        cause,
        message!["crop or simplify it, or leave layers out with ", Setting::Ignore],
    )
    .of_kind(InputErrorKind::LimitExceeded))
}

pub(crate) fn check_pixels(width: u64, height: u64) -> Result<(), InputError> {
    match width.saturating_mul(height) {
        0 => Err(InputError::new(format!("it is empty: {width} by {height}"), "save it again")),
        1..=PIXELS => Ok(()),
        _ => Err(InputError::new(
            format!("{width} by {height} is more pixels than the limit of {PIXELS}"),
            "crop it or scale it down",
        )
        .of_kind(InputErrorKind::LimitExceeded)),
    }
}

pub(crate) fn check_nesting(depth: usize) -> Result<(), InputError> {
    if depth <= NESTING {
        return Ok(());
    }
    let cause = format!("its parts are nested deeper than the limit of {NESTING}");
    Err(InputError::new(cause, "ungroup or explode them, and save it again")
        .of_kind(InputErrorKind::LimitExceeded))
}

pub(crate) fn too_many_elements() -> InputError {
    let megabytes = FILE_BYTES >> 20;
    let cause = format!("it expands past the limit of {ELEMENTS} elements or {megabytes} MB");
    InputError::new(cause, "save a copy that holds only the walls and furniture")
        .of_kind(InputErrorKind::LimitExceeded)
}

/// The size of a part of a drawing with all its copies made, found without making them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Expansion {
    elements: u64,
    bytes: u64,
    depth: usize,
}

impl Expansion {
    /// One element that takes `bytes` in the file.
    pub fn of_element(bytes: usize) -> Self {
        Self { elements: 1, bytes: bytes as u64, depth: 0 }
    }

    pub fn include(&mut self, part: Self, copies: u64) -> Result<(), InputError> {
        self.elements = self.elements.saturating_add(part.elements.saturating_mul(copies));
        self.bytes = self.bytes.saturating_add(part.bytes.saturating_mul(copies));
        self.depth = self.depth.max(part.depth + 1);
        check_nesting(self.depth)?;
        if self.elements > ELEMENTS || self.bytes > FILE_BYTES {
            Err(too_many_elements())
        } else {
            Ok(())
        }
    }
}
