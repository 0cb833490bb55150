//! Reads one page of a PDF, in millimetres from its lower left corner: its vector shapes, or its
//! picture if it is a scan.
//!
//! The `hayro-interpret` crate parses the file and runs the page's drawing instructions.

mod canvas;
mod expansion;
mod scan;

use std::panic::{AssertUnwindSafe, catch_unwind};

use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, TransformExt, interpret_page, kurbo,
};

use self::canvas::{Canvas, PaintedShape};
use super::drawing::{Drawing, Figure, Pen, Role};
use super::picker::{Pick, Picker};
use super::{ReadOptions, Remarks};
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::{Map, Units};

const MM_PER_POINT: f64 = 25.4 / 72.0;
/// The mark of a file's end must be within this many bytes of it. Some programs pad their files.
const END_MARK_WITHIN: usize = 4096;

pub(super) fn read(
    bytes: &[u8],
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    // The parser mends what it can, and would give half a plan for half a file.
    let tail = &bytes[bytes.len().saturating_sub(END_MARK_WITHIN)..];
    if !tail.windows(5).any(|mark| mark == b"%%EOF") {
        return Err(InputError::new("the PDF is cut short", "copy it again"));
    }
    expansion::check_unpacked_size(bytes)?;
    // The crate does not promise not to panic on a damaged file.
    let painted = catch_unwind(AssertUnwindSafe(|| paint(bytes, options, remarks)));
    let (canvas, page_number) = painted.unwrap_or_else(|_| Err(damaged()))?;
    let on_page = |error: InputError| error.after(format!("on page {page_number}, "));
    match scan::is_scan(&canvas, options) {
        true => scan::read(&canvas, options, remarks).map_err(on_page),
        false => read_shapes(canvas, options, remarks).map_err(on_page),
    }
}

fn damaged() -> InputError {
    InputError::new("the PDF is damaged", "open it in a viewer, and print it to a new PDF")
}

/// What the chosen page shows, and that page's number.
fn paint(
    bytes: &[u8],
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Canvas, usize), InputError> {
    let pdf = Pdf::new(bytes.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            InputError::new("the PDF needs a password", "save a copy that has none")
        }
        LoadPdfError::Invalid => damaged(),
    })?;
    let (page, number) = chosen_page(pdf.pages(), options, remarks)?;
    expansion::check_page(page)?;

    let user_unit = page.raw().get::<f64>(b"UserUnit").filter(|unit| *unit > 0.0).unwrap_or(1.0);
    let scale = options.scale.unwrap_or(1.0);
    let mm = MM_PER_POINT * user_unit * scale;
    let (width, height) = page.render_dimensions();
    let size = Point::new(width.into(), height.into()) * mm;
    if !size.in_range() {
        return Err(damaged());
    }
    remarks.note(format!(
        "read at a scale of 1:{scale}, so the page is {:.0} by {:.0} mm",
        size.x, size.y
    ));

    let to_map = kurbo::Affine::scale(mm) * page.initial_transform(false).to_kurbo();
    let sheet = kurbo::Rect::new(0.0, 0.0, size.x, size.y);
    let cache = InterpreterCache::new();
    let mut context =
        Context::new(to_map, sheet, &cache, pdf.xref(), InterpreterSettings::default());
    let mut canvas = Canvas::new(Bounds::at(Point::default()).with(size));
    interpret_page(page, &mut context, &mut canvas);
    match canvas.failure.take() {
        Some(error) => Err(error),
        None => Ok((canvas, number)),
    }
}

fn chosen_page<'a, 'p>(
    pages: &'a [Page<'p>],
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(&'a Page<'p>, usize), InputError> {
    let (count, number) = (pages.len(), options.page.unwrap_or(1));
    if count == 0 {
        return Err(damaged());
    } else if count > 1 && options.page.is_none() {
        remarks.warn(message![
            format!("it has {count} pages, and the first is read: "),
            Setting::Page,
            " picks another"
        ]);
    }
    let page = number.checked_sub(1).and_then(|index| pages.get(index)).ok_or_else(|| {
        let help = message!["give ", Setting::Page, format!(" a number from 1 to {count}")];
        InputError::new(format!("it has no page {number}"), help)
            .of_kind(InputErrorKind::UnknownName)
    })?;
    Ok((page, number))
}

fn read_shapes(
    canvas: Canvas,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let least_width = options.wall_thickness.map(|t| t.in_units(Some(Units::Mm))).transpose()?;
    let mut picker = Picker::new(options);
    let mut drawing = Drawing::new("", Some(Units::Mm), options);
    drawing.line_width = options.wall_thickness;
    for PaintedShape { mut figure, layers } in canvas.shapes {
        let colour = figure.look.fill.or(figure.look.stroke);
        let mut tags: Vec<_> = layers.iter().map(|layer| picker.tag("layer", layer)).collect();
        tags.extend(colour.map(|colour| picker.tag("colour", &colour.to_string())));
        match picker.pick(&tags) {
            Pick::Dropped => continue,
            Pick::Kept => {}
            Pick::Floor => figure.role = Role::Floor,
        }
        if let Some((pen, width)) = figure.pen.zip(least_width)
            && pen.width * figure.transform.stretch().1 < width
        {
            figure.pen = Some(Pen { width, transformed: false, ..pen });
        }
        picker.weigh(&tags, figure.edge_weight());
        drawing.add(Figure { name: layers.last().cloned(), ..figure })?;
    }
    picker.finish(remarks)?;
    (0..canvas.text_runs).for_each(|_| remarks.skip("text"));
    for picture in &canvas.pictures {
        remarks.skip("pictures");
        let outline = Polygon::new(picture.shown.ring(), Vec::new());
        remarks.leave_unread("an embedded picture", vec![outline]);
    }
    drawing.warn_of_odd_size(scale_advice(), remarks);
    drawing.floor_from_bottom =
        options.floor.is_empty().then_some(usize::from(!options.only.is_empty()));
    drawing.finish(remarks)
}

fn scale_advice() -> crate::file::Message {
    message!["if it is drawn to scale, say so, as in ", Setting::Scale.set_to(50)]
}
