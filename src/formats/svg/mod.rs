//! Reads SVG, in millimetres from the page's lower left corner.
//!
//! XML, CSS and the syntax of attributes come from crates. The geometry is worked out here, since
//! the renderers work in `f32` and drop the labels of layers.

mod css;
mod document;
mod geometry;
mod paint;
mod path;
mod style;

use document::{INKSCAPE, Links, maker};
use geometry::{PIXELS_AN_INCH, SHAPES, Viewport};
use paint::{Paint, has_opacity};
use roxmltree::Node;
use style::{Declared, Sheet};
use svgtypes::LengthUnit;

use super::drawing::{Affine, Drawing, Figure, Pen, Role};
use super::picker::{Pick, Picker, Tag};
use super::{ReadOptions, Remarks};
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::{Map, Units, limits};

const SVG: &str = "http://www.w3.org/2000/svg";
const CONTAINERS: [&str; 6] = ["svg", "symbol", "g", "a", "switch", "use"];
/// Elements that draw nothing where they stand.
const UNDRAWN: &str = "defs symbol style script title desc metadata clipPath mask marker pattern \
    filter linearGradient radialGradient font font-face view color-profile cursor";

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let document = document::parse(text)?;
    let (links, sheet) = (Links::of(&document)?, Sheet::of(&document, remarks)?);
    let root = document.root_element();
    let skipped = text.len() - document.input_text().len();
    let page = sheet.declared(root).and_then(|own| page(&own, maker(&document), options, remarks));
    let (page, fit, viewport) =
        page.map_err(|e| e.at_offset(text, skipped + root.range().start))?;
    let least_width = options.wall_thickness.map(|t| t.in_units(Some(Units::Mm))).transpose()?;
    let mut walker = Walker {
        text,
        skipped,
        links,
        sheet,
        picker: Picker::new(options),
        drawing: Drawing::new(text, Some(Units::Mm)),
        remarks,
        tags: Vec::new(),
        pixel: page.stretch().1,
        least_width: least_width.unwrap_or(0.0),
        clipped: 0,
    };
    let (paint, transform) = (Paint::INITIAL, page * fit);
    let scope = Scope { transform, viewport, paint, name: None, hidden: false, size: [None; 2] };
    walker.visit(root, scope)?;
    let Walker { picker, mut drawing, clipped, .. } = walker;
    picker.finish(remarks)?;
    if clipped > 0 {
        remarks.warn(format!("clips and masks are not applied; elements read whole: {clipped}"));
    }
    drawing.doubt_size("if it is drawn to scale, say so, as in --scale 50", remarks);
    // A shape that was picked out alone is wanted as an obstacle.
    drawing.floor_from_bottom =
        options.floor.is_empty().then_some(usize::from(!options.only.is_empty()));
    drawing.finish(remarks)
}

/// The transform from the page's pixels to the map, the one from user units to those pixels, and
/// the page's size in user units.
fn page(
    root: &Declared,
    maker: Option<(&str, f64)>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Affine, Affine, Viewport), InputError> {
    let view = geometry::view_box(root)?.map(|view| Point::new(view.w, view.h));
    let units = [geometry::length(root, "width")?, geometry::length(root, "height")?]
        .map(|length| length.map(|length| length.unit).filter(|&unit| unit != LengthUnit::Percent));
    let stated = Viewport::new(Point::default()).extent(root, Point::default())?;
    let size = match (units.map(|unit| unit.is_some()), view) {
        ([true, false], Some(view)) => view * (stated.x / view.x),
        ([false, true], Some(view)) => view * (stated.y / view.y),
        ([false, false], Some(view)) => view,
        _ => stated,
    };
    let in_pixels =
        units.iter().flatten().all(|unit| matches!(unit, LengthUnit::None | LengthUnit::Px));
    let scale = options.scale.unwrap_or(1.0);
    let named = options.units.filter(|_| in_pixels);
    let mm = named.map_or(25.4 / PIXELS_AN_INCH, Units::millimetres) * scale;
    let (fit, viewport) = Viewport::new(size).open(root, size)?;
    let rounded = |value: f64| (value * 1e4).round() / 1e4;
    let real = match size.y {
        0.0 => "of no stated size".to_owned(),
        _ => format!("{} by {} mm", rounded(size.x * mm), rounded(size.y * mm)),
    };
    match named {
        Some(units) => remarks.note(format!("a pixel is read as 1 {units} at 1:{scale}, so the page is {real}")),
        None if in_pixels => remarks.say(
            options.scale.is_none(),
            format!(
                "it has only pixels, read at 96 to the inch and a scale of 1:{scale}, so a pixel is \
                 {} mm and the page {real}: --scale or --units changes that",
                rounded(mm)
            ),
        ),
        None => {
            remarks.note(format!("read at a scale of 1:{scale}, so the page is {real}"));
            if let Some(given) = options.units.filter(|&given| given != Units::Mm) {
                remarks.warn(format!("--units {given} has no effect: its page has a real size"));
            }
        }
    }
    if let Some((maker, an_inch)) = maker.filter(|_| in_pixels && named.is_none()) {
        remarks.warn(format!(
            "{maker} saves {an_inch} pixels to the inch, not 96: --scale must be {} times the scale on paper",
            rounded(PIXELS_AN_INCH / an_inch)
        ));
    }
    if size.y == 0.0 {
        remarks.warn("it has no page size, so the origin is its top left corner and y is negative");
    }
    Ok((Affine::scale(mm, -mm) * Affine::shift(Point::new(0.0, -size.y)), fit, viewport))
}

fn has_english(languages: &str) -> bool {
    languages.split(',').any(|language| language.trim().split('-').next() == Some("en"))
}

/// What an element takes over from those round it.
#[derive(Clone, Copy)]
struct Scope<'a> {
    transform: Affine,
    viewport: Viewport,
    paint: Paint,
    name: Option<&'a str>,
    hidden: bool,
    /// The width and height that a `use` gives its symbol.
    size: [Option<f64>; 2],
}

struct Walker<'a, 'r> {
    text: &'a str,
    /// The length of the blank start of `text`, which the XML parser has not seen.
    skipped: usize,
    links: Links<'a>,
    sheet: Sheet<'a>,
    picker: Picker<'a>,
    drawing: Drawing<'a>,
    remarks: &'r mut Remarks,
    tags: Vec<Tag>,
    /// The size on the map of a pixel of the page.
    pixel: f64,
    least_width: f64,
    clipped: usize,
}

impl<'a> Walker<'a, '_> {
    fn visit(&mut self, node: Node<'a, 'a>, scope: Scope<'a>) -> Result<(), InputError> {
        let depth = self.tags.len();
        let result = self.element(node, scope);
        self.tags.truncate(depth);
        result.map_err(|error| error.at_offset(self.text, self.skipped + node.range().start))
    }

    fn element(&mut self, node: Node<'a, 'a>, mut scope: Scope<'a>) -> Result<(), InputError> {
        let (kind, own) = (node.tag_name().name(), self.sheet.declared(node)?);
        let inherited_size = std::mem::take(&mut scope.size);
        if !SHAPES.contains(&kind) && !CONTAINERS.contains(&kind) {
            self.remarks.skip(&format!("<{kind}>"));
            return Ok(());
        }
        scope.name = self.name(node).or(scope.name);
        scope.hidden |= own.is("display", "none") || !own.get("opacity").is_none_or(has_opacity);
        scope.viewport = scope.viewport.with_font(&own);
        scope.paint = scope.paint.with(&own, scope.viewport)?;
        scope.transform = scope.transform * scope.viewport.transform(kind, &own)?;
        let clips =
            ["clip-path", "mask"].iter().any(|&key| own.get(key).is_some_and(|v| v != "none"));
        self.clipped += usize::from(clips && !scope.hidden);
        if SHAPES.contains(&kind) {
            return self.shape(node, &own, scope);
        }
        let outer = scope.viewport;
        let nested = node.parent_element().is_some() && matches!(kind, "svg" | "symbol");
        if nested || kind == "use" {
            scope.transform = scope.transform * Affine::shift(outer.point(&own, "x", "y")?);
        }
        if nested {
            let size = outer.extent(&own, outer.size)?;
            let [width, height] = inherited_size;
            let size = Point::new(width.unwrap_or(size.x), height.unwrap_or(size.y));
            let (fit, viewport) = outer.open(&own, size)?;
            (scope.transform, scope.viewport) = (scope.transform * fit, viewport);
        }
        if kind == "use" {
            use geometry::Axis::{X, Y};
            scope.size = [outer.size(&own, "width", X)?, outer.size(&own, "height", Y)?];
            match self.links.target(node) {
                Some(target) => self.visit(target, scope)?,
                None => self.remarks.skip("<use> of something that is not in the file"),
            }
            return Ok(());
        }
        let drawn = node.children().filter(|child| {
            let name = child.tag_name();
            child.is_element()
                && name.namespace().is_none_or(|space| space == SVG)
                && !UNDRAWN.split(' ').any(|undrawn| undrawn == name.name())
                && !child.has_attribute("requiredExtensions")
                && child.attribute("systemLanguage").is_none_or(has_english)
        });
        let most = if kind == "switch" { 1 } else { usize::MAX };
        drawn.take(most).try_for_each(|child| self.visit(child, scope))
    }

    /// Notes the names that pick an element, and gives the one that a person chose, if any.
    fn name(&mut self, node: Node<'a, 'a>) -> Option<&'a str> {
        let title = || node.children().find(|child| child.has_tag_name("title"))?.text();
        let label =
            node.attribute((INKSCAPE, "label")).or(node.attribute("data-name")).or_else(title);
        let is_layer = node.attribute((INKSCAPE, "groupmode")) == Some("layer");
        let id = node.attribute("id");
        node.parent_element()?;
        self.tags
            .extend(label.map(|l| self.picker.tag(if is_layer { "layer" } else { "label" }, l)));
        self.tags.extend(id.map(|id| self.picker.tag("id", id)));
        let classes = node.attribute("class").unwrap_or_default().split_whitespace().take(8);
        self.tags.extend(classes.map(|class| self.picker.tag("class", class)));
        let chosen = |name: &&str| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || " -_#".contains(c));
            !SHAPES.contains(&stem) && !["", "g", "use", "svg", "layer", "Layer"].contains(&stem)
        };
        label.filter(chosen).or(id.filter(chosen)).map(limits::short_name)
    }

    fn shape(&mut self, node: Node, own: &Declared, scope: Scope) -> Result<(), InputError> {
        let kind = node.tag_name().name();
        let fill = scope.paint.fill().filter(|_| kind != "line");
        let mut pen = scope.paint.pen();
        if scope.hidden || !scope.paint.visible || (fill.is_none() && pen.is_none()) {
            self.remarks.skip("hidden shapes");
            return Ok(());
        }
        let colour = scope.paint.colour(fill.is_some());
        self.tags.extend(colour.map(|colour| self.picker.tag("colour", &colour)));
        let role = match self.picker.pick(&self.tags) {
            Pick::Dropped => return Ok(()),
            Pick::Kept => Role::Obstacle,
            Pick::Floor => Role::Floor,
        };
        if let Some(pen) = &mut pen {
            if own.is("vector-effect", "non-scaling-stroke") {
                *pen = Pen { width: pen.width * self.pixel, transformed: false, ..*pen };
            }
            let scale = if pen.transformed { scope.transform.stretch().1 } else { 1.0 };
            if pen.width * scale < self.least_width {
                *pen = Pen { width: self.least_width, transformed: false, ..*pen };
            }
        }
        if scope.paint.markers && !matches!(kind, "rect" | "circle" | "ellipse") {
            self.remarks.skip("markers");
        }
        let (contours, radius) = scope.viewport.outlines(kind, own)?;
        let (name, transform) = (scope.name.map(str::to_owned), scope.transform);
        let blank = Figure::new(contours, self.skipped + node.range().start);
        self.drawing.add(Figure { name, role, transform, fill, pen, radius, ..blank })
    }
}
