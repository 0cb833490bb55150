//! Keeps what a PDF page paints, as figures and pictures in the map's frame.

use std::rc::Rc;

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::{Dict, String as PdfString};
use hayro_interpret::kurbo::{self, BezPath, PathEl};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageData, ImageDrawProps, Paint,
    SoftMask, StrokeProps,
};

use crate::file::{InputError, decode_in_place};
use crate::formats::colour::Colour;
use crate::formats::drawing::{Affine, Cap, Clip, Contour, Figure, FillRule, Join, Look, Pen};
use crate::geometry::{Bounds, Point};
use crate::map::limits;
use crate::map::validate::check_points;

/// Paint that lets less than a twentieth through hides what is beneath it.
const OPAQUE: f64 = 0.95;
/// Beyond this many widths a mitre is bevelled, whatever the file allows.
const LONGEST_MITRE: f64 = 1000.0;

pub(super) struct PaintedShape {
    pub figure: Figure,
    /// The layers that it is on, the outermost first.
    pub layers: Vec<String>,
}

pub(super) struct PaintedPicture {
    pub width: usize,
    /// In rows from the top, each with its opacity.
    pub pixels: Vec<(Colour, u8)>,
    /// From its pixels to the map.
    pub transform: kurbo::Affine,
    /// Round what its clips let show.
    pub shown: Bounds,
}

pub(super) struct Canvas {
    pub shapes: Vec<PaintedShape>,
    pub pictures: Vec<PaintedPicture>,
    pub text_runs: usize,
    /// The first fault. The interpreter cannot be stopped, so the rest is passed over.
    pub failure: Option<InputError>,
    sheet: Bounds,
    /// Each with the box round what it lets show.
    clips: Vec<(Rc<Clip>, Option<Bounds>)>,
    /// The opacity of each open group, and whether it is blended with what is beneath.
    groups: Vec<(f64, bool)>,
    /// For each open stretch of marked content, its name if it is a layer.
    marks: Vec<Option<String>>,
    point_count: usize,
    pixel_count: u64,
}

impl Canvas {
    pub fn new(sheet: Bounds) -> Self {
        let (shapes, pictures, clips, groups, marks) = Default::default();
        let (text_runs, point_count, pixel_count) = Default::default();
        let failure = None;
        Self {
            shapes,
            pictures,
            text_runs,
            failure,
            sheet,
            clips,
            groups,
            marks,
            point_count,
            pixel_count,
        }
    }

    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<(), InputError>) {
        if self.failure.is_none() {
            self.failure = step(self).err();
        }
    }

    fn count_points(&mut self, figure: &Figure) -> Result<(), InputError> {
        let points: Vec<Point> = figure.points().collect();
        self.point_count += points.len();
        check_points("a shape", &points).and(limits::check_vertices(self.point_count))
    }

    /// The part of `bounds` that the page and the clips let show, if any.
    fn shown(&self, bounds: Option<Bounds>) -> Option<Bounds> {
        let window = self.clips.last().map_or(Some(self.sheet), |clip| clip.1)?;
        let bounds = bounds.filter(|bounds| bounds.overlaps(window))?;
        Some(Bounds { min: window.clamp(bounds.min), max: window.clamp(bounds.max) })
    }

    /// A paint as it looks on white paper, unless it is a pattern; and how much it covers.
    fn ink(&self, paint: &Paint) -> (Option<Colour>, f64) {
        let opacity: f64 = self.groups.iter().map(|group| group.0).product();
        let Paint::Color(colour) = paint else { return (None, opacity) };
        let [red, green, blue, alpha] = colour.to_rgba().to_rgba8();
        let cover = opacity * f64::from(alpha) / 255.0;
        (Some(Colour([red, green, blue]).on_paper((255.0 * cover).round() as u8)), cover)
    }

    fn add_shape(
        &mut self,
        path: &BezPath,
        props: &DrawProps,
        mode: &DrawMode,
    ) -> Result<(), InputError> {
        let (fill, stroke) = match mode {
            DrawMode::Fill(rule) => (Some(fill_rule(*rule)), None),
            DrawMode::Stroke(stroke) => (None, Some(stroke)),
            DrawMode::FillAndStroke(rule, stroke) => (Some(fill_rule(*rule)), Some(stroke)),
            DrawMode::Invisible => return Ok(()),
        };
        let (colour, cover) = self.ink(&props.paint);
        let is_blended = props.soft_mask.is_some()
            || props.blend_mode != BlendMode::Normal
            || self.groups.iter().any(|group| group.1);
        let figure = Figure {
            transform: affine(props.transform),
            fill,
            pen: stroke.and_then(pen),
            look: Look {
                fill: colour.filter(|_| fill.is_some()),
                stroke: colour.filter(|_| stroke.is_some()),
                opaque: colour.is_some() && cover > OPAQUE && !is_blended,
                is_plain: fill.is_some() && stroke.is_some(),
            },
            clip: self.clips.last().map(|clip| Rc::clone(&clip.0)),
            ..Figure::new(contours(path), 0)
        };
        self.count_points(&figure)?;
        let reach = figure.pen.map_or(0.0, |pen| pen.width) * figure.transform.stretch().1;
        if !reach.is_finite() || self.shapes.len() as u64 >= limits::ELEMENTS {
            return Err(limits::too_many_elements());
        }
        let bounds = Bounds::of(figure.points()).map(|bounds| bounds.padded(reach));
        if cover > 0.0 && self.shown(bounds).is_some() && !self.outlines_the_last(&figure) {
            let layers = self.marks.iter().flatten().cloned().collect();
            self.shapes.push(PaintedShape { figure, layers });
        }
        Ok(())
    }

    /// A path that is filled and stroked comes as two, which this makes one figure again.
    fn outlines_the_last(&mut self, stroke: &Figure) -> bool {
        let Some(PaintedShape { figure: filled, .. }) = self.shapes.last_mut() else {
            return false;
        };
        let is_twin = filled.fill.is_some()
            && filled.pen.is_none()
            && stroke.fill.is_none()
            && stroke.pen.is_some()
            && filled.transform == stroke.transform
            && filled.clip.as_ref().map(Rc::as_ptr) == stroke.clip.as_ref().map(Rc::as_ptr)
            && filled.points().eq(stroke.points());
        if is_twin {
            filled.contours.clone_from(&stroke.contours);
            filled.pen = stroke.pen;
            filled.look.stroke = stroke.look.stroke;
            filled.look.is_plain = filled.look.fill == stroke.look.stroke;
        }
        is_twin
    }

    fn add_picture(&mut self, image: &Image, transform: kurbo::Affine) -> Result<(), InputError> {
        let (width, height) = (image.width(), image.height());
        let whole = Bounds::at(Point::default()).with(Point::new(width.into(), height.into()));
        let corners = whole.corners().map(|corner| affine(transform).apply(corner));
        check_points("a picture", &corners)?;
        let Some(shown) = self.shown(Bounds::of(corners)) else { return Ok(()) };
        limits::check_pixels(width.into(), height.into())?;
        self.pixel_count += u64::from(width) * u64::from(height);
        limits::check_pixels(self.pixel_count, 1)?;
        let (columns, pixels) = self.decoded(image).ok_or_else(|| {
            InputError::new("a picture on the page is damaged", "save the page as a PNG")
        })?;
        // The decoder may find another size than the page states.
        let rows = pixels.len() / columns;
        let fit = kurbo::Affine::scale_non_uniform(
            whole.width() / columns as f64,
            whole.height() / rows as f64,
        );
        self.pictures.push(PaintedPicture {
            width: columns,
            pixels,
            transform: transform * fit,
            shown,
        });
        Ok(())
    }

    /// Its width and its pixels, of which there are some.
    fn decoded(&self, image: &Image) -> Option<(usize, Vec<(Colour, u8)>)> {
        let (mut width, mut pixels) = (0, Vec::new());
        match image {
            Image::Stencil(stencil) => stencil.with_stencil(
                |mask, paint| {
                    let colour = self.ink(paint).0.unwrap_or(Colour::BLACK);
                    width = mask.width as usize;
                    pixels = mask.data.iter().map(|&alpha| (colour, alpha)).collect();
                },
                None,
            ),
            Image::Raster(raster) => raster.with_rgba(
                |data, mask| {
                    width = data.width() as usize;
                    let height = data.height() as usize;
                    pixels = match data {
                        ImageData::Luma(grey) => {
                            grey.data.iter().map(|&value| (Colour([value; 3]), u8::MAX)).collect()
                        }
                        ImageData::Rgb(rgb) => rgb
                            .data
                            .as_chunks()
                            .0
                            .iter()
                            .map(|&rgb| (Colour(rgb), u8::MAX))
                            .collect(),
                    };
                    // A mask may have a size of its own.
                    let Some(mask) = mask.filter(|_| width * height > 0) else { return };
                    let (columns, rows) = (mask.width as usize, mask.height as usize);
                    for (at, (_, alpha)) in pixels.iter_mut().enumerate() {
                        let (x, y) = (at % width * columns / width, at / width * rows / height);
                        *alpha = mask.data.get(y * columns + x).copied().unwrap_or(u8::MAX);
                    }
                },
                None,
            ),
        }
        (width > 0 && pixels.len() >= width).then_some((width, pixels))
    }
}

impl<'a> Device<'a> for Canvas {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.attempt(|canvas| canvas.add_shape(path, &props, mode));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        let window =
            Figure { fill: Some(fill_rule(clip.fill)), ..Figure::new(contours(&clip.path), 0) };
        self.attempt(|canvas| {
            canvas.count_points(&window).and(limits::check_nesting(canvas.clips.len()))
        });
        let shown =
            self.failure.is_none().then(|| self.shown(Bounds::of(window.points()))).flatten();
        let outer =
            self.clips.last().filter(|_| self.failure.is_none()).map(|clip| Rc::clone(&clip.0));
        self.clips.push((Rc::new(Clip { figures: vec![window], outer }), shown));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        blend_mode: BlendMode,
    ) {
        self.groups.push((opacity.into(), mask.is_some() || blend_mode != BlendMode::Normal));
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {
        self.text_runs += 1;
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.attempt(|canvas| canvas.add_picture(&image, props.transform));
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let name =
            properties.filter(|_| tag == b"OC").and_then(|layer| layer.get::<PdfString>(b"Name"));
        let text =
            |name: PdfString| limits::short_name(&decode_in_place(name.as_bytes())).to_owned();
        self.marks.push(name.filter(|_| self.marks.len() < limits::NESTING).map(text));
    }

    fn end_marked_content(&mut self) {
        self.marks.pop();
    }
}

fn affine(transform: kurbo::Affine) -> Affine {
    let [a, b, c, d, x, y] = transform.as_coeffs();
    Affine::new(Point::new(a, b), Point::new(c, d), Point::new(x, y))
}

fn fill_rule(rule: hayro_interpret::FillRule) -> FillRule {
    match rule {
        hayro_interpret::FillRule::NonZero => FillRule::NonZero,
        hayro_interpret::FillRule::EvenOdd => FillRule::EvenOdd,
    }
}

/// None for a width of 0, which means the thinnest line that can be shown.
fn pen(stroke: &StrokeProps) -> Option<Pen> {
    let cap = match stroke.line_cap {
        kurbo::Cap::Butt => Cap::Butt,
        kurbo::Cap::Square => Cap::Square,
        kurbo::Cap::Round => Cap::Round,
    };
    let join = match stroke.line_join {
        kurbo::Join::Bevel => Join::Mitre(1.0),
        kurbo::Join::Miter => Join::Mitre(f64::from(stroke.miter_limit).clamp(1.0, LONGEST_MITRE)),
        kurbo::Join::Round => Join::Round,
    };
    let width = f64::from(stroke.line_width);
    (width > 0.0).then_some(Pen { width, transformed: true, cap, join })
}

fn contours(path: &BezPath) -> Vec<Contour> {
    let point = |at: kurbo::Point| Point::new(at.x, at.y);
    let mut contours: Vec<Contour> = Vec::new();
    for &element in path.elements() {
        match (element, contours.last()) {
            (PathEl::MoveTo(at), _) => contours.push(Contour::at(point(at))),
            // What follows a closed contour starts where that one did.
            (_, Some(last)) if last.closed => contours.push(Contour::at(last.start)),
            _ => {}
        }
        let Some(contour) = contours.last_mut() else { continue };
        match element {
            PathEl::MoveTo(_) => {}
            PathEl::LineTo(end) => contour.line_to(point(end)),
            PathEl::QuadTo(control, end) => contour.curve_to(&[(point(control), 1.0)], point(end)),
            PathEl::CurveTo(first, second, end) => {
                contour.curve_to(&[(point(first), 1.0), (point(second), 1.0)], point(end));
            }
            PathEl::ClosePath => contour.closed = true,
        }
    }
    contours.retain(|contour| contour.points().nth(1).is_some());
    contours
}
